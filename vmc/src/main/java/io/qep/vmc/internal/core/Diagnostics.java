package io.qep.vmc.internal.core;

import io.qep.models.solver.Estimate;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Warning;
import io.qep.numerics.Vectors;
import java.util.List;

/** The checks that a sampled state must pass, and what to do when it fails one. */
public final class Diagnostics {
  public static final String NOT_CONVERGED = "not converged";

  public static final Warning SINGULAR =
      new Warning(
          "singular metric",
          "the metric of a step had no inverse, so the step kept to the directions that the samples"
              + " determine. Set VmcSettings.diagonalShift above 0");

  public static final Warning DEGENERATE =
      new Warning(
          "degenerate ground state",
          "another state has the same energy, as far as it is known. The energy holds, and so does any output that the two share. Other outputs and the gradients are those of an arbitrary one. Add a field that splits them");

  public static final Warning BROKEN_SYMMETRY =
      new Warning(
          "nudge breaks symmetries",
          "this nudge breaks most symmetries of a projected state, and noise ended its steps, so its shifts and gradients may fall short by more than their errors. The energy and the outputs hold. Use a cost and weights that are sums over the lattice, or check with the Exact solver");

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
        NOT_CONVERGED,
        what
            + " was still changing after "
            + steps
            + " steps, so the energy may be too high, and outputs and gradients off. Raise VmcSettings.maxSteps");
  }

  /** Whether an energy may be further off than was asked. */
  public static List<Warning> inaccurate(
      Estimate energy, double bias, double accuracy, String remedy) {
    double reached = (bias + energy.error()) / Math.abs(energy.mean());
    if (accuracy == 0 || !(reached > accuracy)) {
      return List.of();
    }
    return List.of(
        Warning.of(
            "accuracy not reached",
            "the energy may be off by a share of %.1e, where %.1e was asked for. %s",
            reached,
            accuracy,
            remedy));
  }

  public static Warning outOfTime(int steps) {
    return Warning.of(
        NOT_CONVERGED,
        "the energy was still changing when the time was up, after %d steps, so it may be too high, and outputs and gradients off. Raise VmcSettings.time",
        steps);
  }

  public static Warning nearlyDegenerate(String what) {
    return new Warning(
        "nearly degenerate",
        what
            + " have almost the same energy, so outputs that tell them apart may be wrong, and gradients too. This says nothing of the energy. Check with the Exact solver");
  }

  public static List<Warning> highVariance(
      String state, double variance, int sites, double scale, Tuning tuning, String remedy) {
    if (variance <= Math.max(HIGH_VARIANCE, 5 * tuning.tolerance()) * sites * scale * scale) {
      return List.of();
    }
    return List.of(
        Warning.of(
            "rough state",
            "%s has an energy variance of %.2g per site, so it is not yet an eigenstate: its energy is too high, and outputs and gradients may be off by more than their errors. %s",
            state,
            variance / sites,
            remedy));
  }

  /** Whether the chains found no state as low as one that is known to exist. */
  public static List<Warning> stuck(
      Estimate energy, double ceiling, double scale, double acceptance) {
    if (!(energy.mean() > ceiling + 5 * energy.error() + 1e-2 * scale)) {
      return List.of();
    }
    return List.of(
        Warning.of(
            "stuck",
            "the energy %s is above %.8g, which a product state reaches, and the chains accepted"
                + " %.2g%% of their moves. No number of this state holds. Start afresh, with another seed or a smaller VmcSettings.timeStep",
            energy,
            ceiling,
            100 * acceptance));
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
        Warning.of(
            "chains disagree",
            "split R-hat is %.2f, so the chains have not each explored the whole state and the"
                + " means may be off by more than their errors. Raise VmcSettings.samples",
            worst));
  }

  /**
   * Whether a response is lost in its noise, as it is over a small gap.
   *
   * @param typical the length that it would have over a gap of one energy scale
   */
  public static List<Warning> noisy(Measurement response, double typical) {
    if (noisiness(response, typical) <= 1) {
      return List.of();
    }
    return List.of(
        Warning.of(
            "noisy response",
            "a response of size %.2g has an error of %.2g, as a small gap causes, so gradients may be off by that much. The energy and the outputs hold. Raise VmcSettings.samples and VmcSettings.stepSamples",
            Vectors.norm(response.means()),
            error(response)));
  }

  /** The error of a response, over the most that passes without a warning. */
  public static double noisiness(Measurement response, double typical) {
    double error = error(response);
    // Only a constant has no typical size, and what it gives is rounding.
    return error == 0 || typical == 0
        ? 0
        : error / (0.1 * Vectors.norm(response.means()) + 0.01 * typical);
  }

  private static double error(Measurement values) {
    return Vectors.norm(values.estimates().stream().mapToDouble(Estimate::error).toArray());
  }

  /** Whether the samples saw less of a fidelity susceptibility than there is known to be. */
  public static List<Warning> unseen(Estimate sampled, double known) {
    if (known <= 1.1 * sampled.mean() + 4 * sampled.error() + 1e-6) {
      return List.of();
    }
    return List.of(
        Warning.of(
            "unseen response",
            "a fidelity susceptibility is sampled as %s, and the pilot has %.3g: the state moves to where it has few samples, so that susceptibility is too small. Use the Exact solver or DMRG",
            sampled,
            known));
  }

  public static List<Warning> collapsed(double effectiveFraction) {
    if (effectiveFraction > 0.1) {
      return List.of();
    }
    return List.of(
        Warning.of(
            "collapsed weights",
            "only %.2g%% of the shared samples count for a nudged state. Lower Nudge's beta",
            100 * effectiveFraction));
  }
}
