package io.qep.samplers;

import static io.qep.samplers.Chains.LANES;

import io.qep.models.BadInputException;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Offers a {@link SpinProposal} to every chain, and accepts it with the probability min(1, p(s′)
 * q(s | s′) / p(s) q(s′ | s)) of Hastings, Biometrika 57, 97 (1970). The lanes change different
 * spins, so the density is evaluated afresh.
 */
final class HastingsStep {
  private HastingsStep() {}

  /** Returns how many chains moved, on this power of the density. */
  static int take(
      SpinProposal proposal, SpinDensity density, double power, UniformRandomProvider random) {
    double[] spins = density.spins();
    double[] before = spins.clone();
    double[] logBefore = density.logDensity();
    double[] corrections = new double[LANES];
    double[] chain = new double[density.sites()];
    for (int lane = 0; lane < LANES; lane++) {
      for (int i = 0; i < chain.length; i++) {
        chain[i] = before[i * LANES + lane];
      }
      corrections[lane] = proposal.propose(chain, random);
      requireValid(chain, corrections[lane]);
      for (int i = 0; i < chain.length; i++) {
        spins[i * LANES + lane] = chain[i];
      }
    }
    density.reload();
    double[] logAfter = density.logDensity();
    int moved = 0;
    for (int lane = 0; lane < LANES; lane++) {
      double logRatio = power * (logAfter[lane] - logBefore[lane]) + corrections[lane];
      if (Math.log(random.nextDouble()) < logRatio) {
        moved++;
      } else {
        for (int k = lane; k < spins.length; k += LANES) {
          spins[k] = before[k];
        }
      }
    }
    density.reload();
    return moved;
  }

  private static void requireValid(double[] spins, double correction) {
    for (int i = 0; i < spins.length; i++) {
      if (Math.abs(spins[i]) != 1) {
        throw new BadInputException(
            "a proposal set spin " + i + " to " + spins[i] + ", and a spin is +1 or -1");
      }
    }
    if (!(correction < Double.POSITIVE_INFINITY)) {
      throw new BadInputException(
          "a proposal gave " + correction + " as the logarithm of its Hastings correction");
    }
  }
}
