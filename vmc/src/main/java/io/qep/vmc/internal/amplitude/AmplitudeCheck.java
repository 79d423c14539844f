package io.qep.vmc.internal.amplitude;

import static io.qep.samplers.Chains.LANES;

import io.qep.numerics.Vectors;
import io.qep.samplers.Move;
import io.qep.vmc.ansatz.FlipCache;
import io.qep.vmc.ansatz.LogAmplitude;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Holds a user's derivatives and flip cache to their own log ψ. A slip there would give a wrong
 * gradient or wrong samples, and no other sign of it.
 */
final class AmplitudeCheck {
  /** The configurations on which derivatives are compared. */
  private static final int SAMPLES = 16;

  /** One of these suits doubles and stays off any kink, and another suits floats. */
  private static final double[] DIFFERENCES = {1e-6, 1e-4, 1e-2};

  private static final double TOLERANCE = 1e-2;
  private static final int FLIPS = 8;

  private final AmplitudeWavefunction wavefunction;
  private final LogAmplitude amplitude;
  private final double[] spins;
  private final UniformRandomProvider random;

  /** At parameters in general position, on configurations of the sector. */
  AmplitudeCheck(AmplitudeWavefunction wavefunction, double[] spins, UniformRandomProvider random) {
    this.wavefunction = wavefunction;
    this.spins = spins;
    this.random = random;
    amplitude = wavefunction.ansatz().amplitude();
  }

  /** Throws if anything disagrees. */
  void run() {
    for (double value : wavefunction.logPsi(wavefunction.rows(spins))) {
      if (!Double.isFinite(value)) {
        throw GuardedAmplitude.fault(
            amplitude, "gives " + value + " as log ψ near its initial parameters");
      }
    }
    derivatives(Arrays.copyOf(wavefunction.rows(spins), SAMPLES));
    double[] live = spins.clone();
    wavefunction
        .guarded()
        .flipCache(live)
        .ifPresent(
            cache -> GuardedAmplitude.call(amplitude, "its flip cache", () -> flips(cache, live)));
  }

  private void derivatives(double[][] rows) {
    GuardedAmplitude.Samples samples = wavefunction.guarded().on(rows);
    double[] direction = random.doubles(wavefunction.parameters().length, -1, 1).toArray();
    double[] change = samples.jvp(direction);
    if (Arrays.stream(DIFFERENCES)
        .noneMatch(step -> agree(change, difference(rows, direction, step)))) {
      throw GuardedAmplitude.fault(
          amplitude, "has a jvp that is not the derivative of its log ψ, by finite differences");
    }
    double[] values = random.doubles(change.length, -1, 1).toArray();
    double[] gradient = new double[direction.length];
    samples.addVjp(values, gradient);
    double miss = Vectors.dot(gradient, direction) - Vectors.dot(values, change);
    if (!(Math.abs(miss) <= TOLERANCE / 100 * Vectors.norm(values) * Vectors.norm(change))) {
      throw GuardedAmplitude.fault(amplitude, "has a vjp that is not the transpose of its jvp");
    }
  }

  private double[] difference(double[][] rows, double[] direction, double step) {
    double[] slopes = logAt(rows, direction, step);
    Vectors.addScaled(-1, logAt(rows, direction, -step), slopes);
    for (int k = rows.length; k < slopes.length; k++) {
      slopes[k] = Math.IEEEremainder(slopes[k], 2 * Math.PI);
    }
    Vectors.scale(0.5 / step, slopes);
    return slopes;
  }

  private double[] logAt(double[][] rows, double[] direction, double step) {
    double[] moved = wavefunction.parameters().clone();
    Vectors.addScaled(step, direction, moved);
    return new GuardedAmplitude(amplitude, moved).on(rows).logPsi();
  }

  /** Takes some of the chains' moves, each in half of the lanes, and returns how many. */
  private int flips(FlipCache cache, double[] live) {
    List<Move> moves = wavefunction.ansatz().space().sampler().moves();
    int taken = 0;
    for (int k = 0; k < FLIPS && !moves.isEmpty(); k++) {
      int[] sites = moves.get(random.nextInt(moves.size())).sites();
      if (!cache.canUpdate(sites)) {
        continue;
      }
      double[] expected = new double[wavefunction.parts() * LANES];
      Arrays.fill(expected, 0, LANES, 1);
      double[] found = expected.clone();
      new RecomputedRatios(wavefunction, live).multiplyRatio(sites, expected);
      cache.multiplyRatio(sites, found);
      double[] accepted = new double[LANES];
      for (int l = 0; l < LANES; l++) {
        double[] wanted = lane(expected, l);
        // A ratio of 0 leads out of the sector.
        if (Vectors.norm(wanted) > 0 && !agree(lane(found, l), wanted)) {
          throw GuardedAmplitude.fault(
              amplitude,
              "has a flip cache whose ratio for the sites "
                  + Arrays.toString(sites)
                  + " is "
                  + Arrays.toString(lane(found, l))
                  + " after "
                  + taken
                  + " flips, and its log ψ gives "
                  + Arrays.toString(wanted));
        }
        accepted[l] = Vectors.norm(wanted) > 0 && random.nextBoolean() ? 1 : 0;
      }
      cache.flip(sites, accepted);
      for (int site : sites) {
        for (int l = 0; l < LANES; l++) {
          live[site * LANES + l] *= 1 - 2 * accepted[l];
        }
      }
      taken++;
    }
    return taken;
  }

  private static double[] lane(double[] value, int lane) {
    return IntStream.range(0, value.length / LANES)
        .mapToDouble(part -> value[part * LANES + lane])
        .toArray();
  }

  private static boolean agree(double[] found, double[] expected) {
    double[] miss = found.clone();
    Vectors.addScaled(-1, expected, miss);
    return Vectors.norm(miss) <= TOLERANCE * Vectors.norm(expected);
  }
}
