package io.qep.vmc.internal.core;

import io.qep.models.solver.Estimate;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Warning;
import java.util.List;
import java.util.Locale;

/** The checks that a sampled state must pass, and what to do when it fails one. */
public final class Diagnostics {
  public static final Warning SINGULAR =
      new Warning(
          "singular metric",
          "the metric of a step had no inverse, so the step kept to the directions that the samples"
              + " determine. Set VmcSettings.diagonalShift above 0");

  /** The variance per site, over the squared energy scale, that is never accepted in silence. */
  private static final double HIGH_VARIANCE = 0.002;

  /**
   * R-hat² is near 1 + (τ − 1)/n for halves of n samples, so a fixed limit would condemn short
   * chains that mix well. The limit is the usual 1.1, or the R-hat that this τ would give if that
   * is more.
   */
  private static final double TOLERATED_TIME = 4;

  /**
   * In chains of so few samples, one that lingers on a rare configuration has a large R-hat too. It
   * leaves a relative error under {@code STRAY}, where chains that are split between wells leave a
   * larger one.
   */
  private static final int SHORT = 4;

  private static final double STRAY = 0.05;

  private Diagnostics() {}

  public static Warning notConverged(String what, int steps) {
    return new Warning(
        "not converged",
        what
            + " was still changing after "
            + steps
            + " steps, so the energy may be too high, and outputs and gradients off. Raise VmcSettings.maxSteps");
  }

  public static Warning nearlyDegenerate(String what) {
    return new Warning(
        "nearly degenerate",
        what
            + " have almost the same energy, so outputs that tell them apart may be wrong, and gradients too. This says nothing of the energy. Check with the Exact solver");
  }

  static List<Warning> highVariance(
      String state, double variance, int sites, double scale, Tuning tuning, String remedy) {
    if (variance <= Math.max(HIGH_VARIANCE, 5 * tuning.tolerance()) * sites * scale * scale) {
      return List.of();
    }
    return List.of(
        new Warning(
            "rough state",
            String.format(
                Locale.ROOT,
                "%s has an energy variance of %.2g per site, so it is not yet an eigenstate: its energy is too high, and outputs and gradients may be off by more than their errors. %s",
                state,
                variance / sites,
                remedy)));
  }

  /** Whether the chains found no state as low as one that is known to exist. */
  public static List<Warning> stuck(
      Estimate energy, double ceiling, double scale, double acceptance) {
    if (!(energy.mean() > ceiling + 5 * energy.error() + 1e-2 * scale)) {
      return List.of();
    }
    return List.of(
        new Warning(
            "stuck",
            String.format(
                Locale.ROOT,
                "the energy %s is above %.8g, which a product state reaches, and the chains accepted"
                    + " %.2g%% of their moves. No number of this state holds. Start afresh, with another seed or a smaller VmcSettings.timeStep",
                energy,
                ceiling,
                100 * acceptance)));
  }

  public static List<Warning> disagreement(Measurement measurement, int length) {
    double worst =
        measurement.estimates().stream()
            .filter(
                value ->
                    length > SHORT || value.error() > STRAY * Math.max(1, Math.abs(value.mean())))
            .mapToDouble(Estimate::rHat)
            .max()
            .orElse(1);
    if (worst <= Math.max(1.1, Math.sqrt(1 + (TOLERATED_TIME - 1) / (length / 2.0)))) {
      return List.of();
    }
    return List.of(
        new Warning(
            "chains disagree",
            String.format(
                Locale.ROOT,
                "split R-hat is %.2f, so the chains have not each explored the whole state and the"
                    + " means may be off by more than their errors. Raise VmcSettings.samples",
                worst)));
  }

  public static List<Warning> collapsed(double effectiveFraction) {
    if (effectiveFraction > 0.1) {
      return List.of();
    }
    return List.of(
        new Warning(
            "collapsed weights",
            String.format(
                Locale.ROOT,
                "only %.2g%% of the shared samples count for a nudged state. Lower Nudge's beta",
                100 * effectiveFraction)));
  }
}
