package io.qep.samplers;

import static io.qep.samplers.Chains.LANES;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * MALA (Roberts and Tweedie, Bernoulli 2, 341, 1996): proposes x' = x + ½ε² ∇log p(x) + εξ for a
 * unit Gaussian ξ. The way back would take the noise −ξ', where ξ' = ξ + ½ε (∇log p(x) + ∇log
 * p(x')), so the Hastings factor is exp ½(ξ² − ξ'²).
 */
final class LangevinChains extends ContinuousChains {
  /** In d Gaussian dimensions the best step is 1.65 d^(−1/6), which gives this acceptance. */
  private static final double ACCEPTANCE = 0.574;

  /** Moves in a sweep, which grow as d^(1/3) like the time that a chain takes to forget. */
  private final int moves;

  private final double[] gradient;
  private final double[] noise;
  private final double[] proposed;
  private final double[] proposedGradient;
  private final double[] logDensity = new double[LANES];
  private final double[] proposedLogDensity = new double[LANES];
  private final double[] hastings = new double[LANES];

  LangevinChains(ContinuousDensity density, double[] start, UniformRandomProvider random) {
    super(
        density,
        start,
        new double[] {1.65 / Math.pow(density.dimension(), 1.0 / 6)},
        ACCEPTANCE,
        random);
    moves = (int) Math.ceil(2 * Math.cbrt(density.dimension()));
    gradient = new double[points.length];
    noise = new double[points.length];
    proposed = new double[points.length];
    proposedGradient = new double[points.length];
    density.logDensity(points, logDensity);
    density.gradient(points, gradient);
  }

  @Override
  public void sweep() {
    for (int move = 0; move < moves; move++) {
      propose(step(0));
      int accepted = 0;
      for (int l = 0; l < LANES; l++) {
        if (accepts(proposedLogDensity[l] - logDensity[l] + hastings[l])) {
          logDensity[l] = proposedLogDensity[l];
          for (int k = l; k < points.length; k += LANES) {
            points[k] = proposed[k];
            gradient[k] = proposedGradient[k];
          }
          accepted++;
        }
      }
      tally(0, accepted);
    }
  }

  private void propose(double step) {
    for (int k = 0; k < points.length; k++) {
      noise[k] = gaussian.sample();
      proposed[k] = points[k] + step * (noise[k] + step / 2 * gradient[k]);
    }
    density.logDensity(proposed, proposedLogDensity);
    density.gradient(proposed, proposedGradient);
    Arrays.fill(hastings, 0);
    for (int row = 0; row < points.length; row += LANES) {
      for (int l = 0; l < LANES; l++) {
        double kick = step / 2 * (gradient[row + l] + proposedGradient[row + l]);
        hastings[l] -= kick * (noise[row + l] + kick / 2);
      }
    }
  }
}
