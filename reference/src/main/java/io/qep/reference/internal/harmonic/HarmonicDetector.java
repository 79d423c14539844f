package io.qep.reference.internal.harmonic;

import io.qep.models.ParticleDetector;
import io.qep.models.ParticleOperator;
import io.qep.models.solver.Measurement;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * Shots from a harmonic ground state. Its normal modes are independent and exactly Gaussian: the
 * coordinate of each has the variance 1/2ω, and its momentum ω/2.
 */
final class HarmonicDetector extends ParticleDetector {
  private final double[] mean;
  private final double[] masses;
  private final double[] frequencies;
  private final double[] modes;
  private final int count;

  /** The arrays are those of {@link HarmonicState}, and are not copied. */
  HarmonicDetector(
      List<ParticleOperator> observables,
      double[] mean,
      double[] masses,
      double[] frequencies,
      double[] modes) {
    super(observables);
    observables.forEach(operator -> operator.requireSites(mean.length));
    this.mean = mean;
    this.masses = masses;
    this.frequencies = frequencies;
    this.modes = modes;
    count = observables.size();
  }

  @Override
  public Measurement doubt() {
    return Measurement.exact(new double[count]);
  }

  @Override
  protected void drawPositions(
      int batches, int shotsEach, UniformRandomProvider random, ObjIntConsumer<double[]> shot) {
    for (long t = 0; t < (long) batches * shotsEach; t++) {
      shot.accept(displace(mean.clone(), random, false), (int) (t / shotsEach));
    }
  }

  @Override
  protected double[] drawMomenta(UniformRandomProvider random) {
    double[] velocities = displace(new double[mean.length], random, true);
    Arrays.setAll(velocities, i -> masses[i] * velocities[i]);
    return velocities;
  }

  private double[] displace(double[] sum, UniformRandomProvider random, boolean momentum) {
    ContinuousSampler gaussian = ZigguratSampler.NormalizedGaussian.of(random);
    int n = sum.length;
    for (int a = 0; a < n; a++) {
      double variance = momentum ? frequencies[a] / 2 : 0.5 / frequencies[a];
      double amplitude = Math.sqrt(variance) * gaussian.sample();
      for (int i = 0; i < n; i++) {
        sum[i] += amplitude * modes[a * n + i];
      }
    }
    return sum;
  }
}
