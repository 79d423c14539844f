package io.qep.vmc.internal.gaussian;

import static io.qep.samplers.Chains.LANES;

import io.qep.models.ParticleDetector;
import io.qep.models.ParticleOperator;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import io.qep.vmc.internal.core.ChainGroups;
import io.qep.vmc.internal.core.ChainShots;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * Shots of particles from Markov chains, whose configurations are true joint outcomes of the
 * positions. Each momentum is a Gaussian of its own, with ⟨p²⟩ from the local estimator.
 */
final class PositionDetector extends ParticleDetector {
  private static final Warning MOMENTA =
      new Warning(
          "modelled shots",
          "VMC samples positions alone, so each momentum is drawn as an independent Gaussian with"
              + " its estimated variance. the Exact solver draws joint outcomes of momenta too");

  private final ChainGroups<?> chains;
  private final int particles;
  private final double[] squaredMomenta;
  private final Measurement doubt;

  PositionDetector(
      State<ParticleOperator> state,
      ChainGroups<?> chains,
      int particles,
      List<ParticleOperator> observables) {
    super(observables);
    this.chains = chains;
    this.particles = particles;
    observables.forEach(operator -> operator.requireSites(particles));
    if (observables.stream().allMatch(operator -> operator.kinetic().isEmpty())) {
      squaredMomenta = new double[particles];
      doubt = Measurement.exact(new double[observables.size()]);
      return;
    }
    Measurement measured =
        state.measure(
            IntStream.range(0, particles)
                .mapToObj(i -> ParticleOperator.parse(particles, "p" + i + "^2"))
                .toList());
    squaredMomenta = measured.means();
    doubt =
        measured
            .map(squares -> observables.stream().mapToDouble(o -> kinetic(o, squares)).toArray())
            .withWarnings(List.of(MOMENTA));
  }

  private static double kinetic(ParticleOperator operator, double[] squares) {
    return operator.kinetic().stream()
        .mapToDouble(term -> term.coefficient() * squares[term.particle()])
        .sum();
  }

  @Override
  protected void drawPositions(
      int batches, int shotsEach, UniformRandomProvider random, ObjIntConsumer<double[]> shot) {
    double[] positions = new double[particles];
    ChainShots.draw(
        chains,
        batches,
        shotsEach,
        (batch, configurations, lane) -> {
          Arrays.setAll(positions, i -> configurations[i * LANES + lane]);
          shot.accept(positions, batch);
        });
  }

  @Override
  protected double[] drawMomenta(UniformRandomProvider random) {
    ContinuousSampler gaussian = ZigguratSampler.NormalizedGaussian.of(random);
    return Arrays.stream(squaredMomenta)
        .map(square -> Math.sqrt(Math.max(0, square)) * gaussian.sample())
        .toArray();
  }

  @Override
  public Measurement doubt() {
    return doubt;
  }
}
