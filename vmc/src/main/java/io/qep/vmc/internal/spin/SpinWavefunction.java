package io.qep.vmc.internal.spin;

import static io.qep.samplers.Chains.LANES;

import io.qep.models.BadInputException;
import io.qep.models.solver.Amplitudes;
import io.qep.numerics.Parallel;
import io.qep.samplers.Chains;
import io.qep.vmc.internal.analysis.ConnectedElements;
import io.qep.vmc.internal.analysis.Sector;
import io.qep.vmc.internal.core.Batch;
import io.qep.vmc.internal.core.Wavefunction;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/** A wavefunction of spins. Its configurations have a row for each spin, and a row of ones. */
public interface SpinWavefunction extends Wavefunction<ConnectedElements> {

  /** The most spins for which repeated samples are looked for. */
  int MOST_MERGED = 16;

  SpinAnsatz ansatz();

  @Override
  SpinTile on(double[] configurations);

  /** The chains sample |ψ|² to this power. Under 1, they see more of its rare configurations. */
  default double guidePower() {
    return 1;
  }

  @Override
  default boolean isGuided() {
    return guidePower() != 1;
  }

  @Override
  default Chains startChains(UniformRandomProvider random) {
    return ansatz().space().sampler().start(this, random);
  }

  @Override
  default Chains continueChains(Chains previous, UniformRandomProvider random) {
    return ansatz().space().sampler().resume(this, previous, random);
  }

  /** A few spins have fewer configurations than there are samples. */
  @Override
  default Batch<ConnectedElements> merged(Batch<ConnectedElements> batch) {
    int spins = ansatz().space().spins();
    if (spins > MOST_MERGED || (1 << spins) > 4 * batch.samples()) {
      return batch;
    }
    double[] totals = new double[1 << spins];
    for (int t = 0; t < batch.tiles().size(); t++) {
      double[] rows = ((SpinTile) batch.tiles().get(t)).configurations();
      for (int l = 0; l < LANES; l++) {
        int down = 0;
        for (int i = 0; i < spins; i++) {
          down |= ((1 - (int) rows[i * LANES + l]) / 2) << i;
        }
        totals[down] += batch.weights()[t][l];
      }
    }
    int[] seen = IntStream.range(0, totals.length).filter(down -> totals[down] > 0).toArray();
    if (seen.length == 0) {
      return batch;
    }
    double[][] weights = new double[(seen.length - 1) / LANES + 1][LANES];
    for (int k = 0; k < seen.length; k++) {
      weights[k / LANES][k % LANES] = totals[seen[k]];
    }
    List<double[]> configurations =
        IntStream.range(0, weights.length)
            .mapToObj(t -> tileOf(spins, l -> seen[(t * LANES + l) % seen.length]))
            .toList();
    return new Batch<>(this, Batch.evaluate(this, configurations), weights);
  }

  @Override
  default double[] logPsi(double[] configurations) {
    requireSpins(configurations);
    SpinSpace space = ansatz().space();
    double[] log = Arrays.copyOf(on(configurations).logModulus(), 2 * LANES);
    for (int l = 0; l < LANES; l++) {
      BitSet down = Sector.downIn(configurations, space.spins(), l);
      if (!space.sector().contains(down)) {
        log[l] = Double.NEGATIVE_INFINITY;
      }
      down.and(space.gauge().spins());
      log[LANES + l] += Math.PI * down.cardinality();
    }
    return log;
  }

  @Override
  default Optional<Amplitudes> amplitudes() {
    return amplitudesOf(this, ansatz().space().spins());
  }

  static void requireSpins(double[] configurations) {
    for (double spin : configurations) {
      if (Math.abs(spin) != 1) {
        throw new BadInputException("a spin is +1 or -1, not " + spin);
      }
    }
  }

  /** Those of any wavefunction of so many spins. */
  static Optional<Amplitudes> amplitudesOf(Wavefunction<?> wavefunction, int spins) {
    if (spins > Amplitudes.MOST_SPINS) {
      return Optional.empty();
    }
    // These hold log |ψ| and the phase at first.
    double[] real = new double[1 << spins];
    double[] imaginary = new double[1 << spins];
    Parallel.forEach(
        (real.length - 1) / LANES + 1,
        t -> {
          double[] log = wavefunction.logPsi(tileOf(spins, l -> (t * LANES + l) % real.length));
          System.arraycopy(log, 0, real, t * LANES, Math.min(LANES, real.length));
          System.arraycopy(log, LANES, imaginary, t * LANES, Math.min(LANES, real.length));
        });
    double top = Arrays.stream(real).max().orElse(0);
    for (int k = 0; k < real.length; k++) {
      double modulus = Math.exp(real[k] - top);
      real[k] = modulus * Math.cos(imaginary[k]);
      imaginary[k] = modulus * Math.sin(imaginary[k]);
    }
    return Optional.of(new Amplitudes(real, imaginary));
  }

  /** The configurations whose down spins are, in each lane, the bits of a number. */
  private static double[] tileOf(int spins, IntUnaryOperator down) {
    double[] rows = new double[(spins + 1) * LANES];
    Arrays.setAll(rows, k -> 1 - 2 * ((down.applyAsInt(k % LANES) >> (k / LANES)) & 1));
    return rows;
  }
}
