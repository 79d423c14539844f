package io.qep.vmc.internal.core;

import io.qep.models.solver.Effort;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.State;
import java.util.Locale;
import java.util.function.Supplier;

/**
 * The settings of one search, with every default filled in.
 *
 * @param groups of chains, each with a random stream of its own
 * @param accuracy the relative error of the energy that is enough, or 0 to go by the tolerance
 * @param budget the nominal seconds that the pilot may take
 * @param implicitStep the step with the stiffness, for a linear problem, whatever was asked for
 */
public record Tuning(
    Effort effort,
    int samples,
    int stepSamples,
    int groups,
    int maxSteps,
    int patience,
    double tolerance,
    double accuracy,
    double momentum,
    double budget,
    boolean singlePrecision,
    StepTuning step,
    StepTuning implicitStep,
    Supervision supervision) {
  /** The share of an accuracy that a search aims to leave as bias, and the most that it accepts. */
  public static final double BIAS_SHARE = 0.4;

  public static final double MOST_BIAS = 0.72;

  /** What the bias leaves of the accuracy is to hold so many standard errors. */
  private static final double ERRORS = 2.7;

  /** The samples times the spins up to which a step is enlarged, which keeps it under 1 GB. */
  private static final int ENLARGED_SPINS = 1 << 22;

  private static final int LOCAL_WINDOWS = 3;

  private static final double GENTLE_SHIFT = 5e-4;
  private static final int GENTLE_WINDOWS = 4;

  public <T> T byEffort(T training, T prediction, T precise) {
    return switch (effort) {
      case TRAINING -> training;
      case PREDICTION -> prediction;
      case PRECISE -> precise;
    };
  }

  public boolean isPrecise() {
    return effort == Effort.PRECISE;
  }

  /**
   * The samples of a precise measurement over those of a step. It is 1 where a quick answer is
   * wanted, whose state may be too rough to deserve more.
   */
  public double fineness() {
    return isPrecise() ? Math.max(1, (double) samples / stepSamples) : 1;
  }

  /**
   * For a search that is to cost less: with at most so many steps, windows and samples in a step.
   */
  public Tuning shortened(int steps, int window, int mostSamples) {
    return limited(
        Math.min(maxSteps, steps), Math.min(patience, window), Math.min(stepSamples, mostSamples));
  }

  private Tuning limited(int steps, int window, int mostSamples) {
    return new Tuning(
        effort,
        samples,
        mostSamples,
        groups,
        steps,
        window,
        tolerance,
        accuracy,
        momentum,
        budget,
        singlePrecision,
        step,
        implicitStep,
        supervision);
  }

  /**
   * For steps that were too noisy: with a larger shift, unless one was given, and longer windows.
   */
  public Tuning gentler() {
    return with(step.withShift(step.diagonalShift().orElse(GENTLE_SHIFT)), samples)
        .limited(maxSteps, GENTLE_WINDOWS * patience, stepSamples);
  }

  /**
   * For a local ansatz, whose steps cost little more on further samples: with four for each
   * parameter, as far as that is within four times its own. So many parameters improve slowly, and
   * get longer windows.
   */
  public Tuning forLocal(int parameters, int sites) {
    long wanted = Math.min(4L * Math.min(parameters, stepSamples), ENLARGED_SPINS / sites);
    return isPrecise() && step.implicit() && wanted > stepSamples
        ? limited(maxSteps, LOCAL_WINDOWS * patience, (int) wanted)
        : this;
  }

  /** With another kind of step, and other samples in a measurement. */
  public Tuning with(StepTuning other, int measured) {
    return with(other, measured, groups, tolerance);
  }

  /** With a quarter of the chains, and of the samples in a measurement. */
  public Tuning quartered() {
    return with(step, Math.max(1, samples / 4), Math.max(1, groups / 4), tolerance);
  }

  private Tuning with(StepTuning other, int measured, int chainGroups, double enough) {
    return new Tuning(
        effort,
        measured,
        stepSamples,
        chainGroups,
        maxSteps,
        patience,
        enough,
        accuracy,
        momentum,
        budget,
        singlePrecision,
        other,
        implicitStep,
        supervision);
  }

  /** With the tolerance that the accuracy takes, for a state of about this energy. */
  public Tuning fittedTo(Problem<?, ?> problem, State.Step found) {
    double allowed = accuracy * Math.abs(found.energy().mean());
    return accuracy == 0
        ? this
        : with(step, samples, groups, problem.reduced(BIAS_SHARE * allowed / problem.bias(1)));
  }

  /** By what factor the samples behind an energy with this bias must grow to meet the accuracy. */
  public double shortfall(Estimate energy, double bias) {
    double allowed = accuracy * Math.abs(energy.mean());
    // A state that has missed the accuracy is measured only as finely as it deserves.
    double error = (Math.max(allowed, bias / MOST_BIAS) - bias) / ERRORS;
    return accuracy == 0 || energy.error() == 0 ? 0 : Math.pow(energy.error() / error, 2);
  }

  /** Whether averages are sums over every configuration. */
  public boolean isSummed() {
    return step.use() == StepTuning.Use.SUMS;
  }

  /** The successive steps whose variance must be under the tolerance. */
  public int confirmations() {
    return byEffort(1, 1, accuracy > 0 ? 2 : 3);
  }

  public int burnIn() {
    return byEffort(2, 4, 16);
  }

  /** For chains that go on to equilibrate while the optimizer works. */
  public int briefBurnIn() {
    return byEffort(2, 4, 4);
  }

  /** The error of a nudged state at which to stop, relative to its distance from the free state. */
  public double nudgeTolerance() {
    return isSummed() ? 1e-3 : byEffort(0.35, 0.1, 0.02);
  }

  /** Tells that a stage of a precise search begins. The others are too short to follow. */
  public void begin(String stage) {
    if (isPrecise()) {
      supervision.supervisor().stage(stage);
    }
  }

  /** Passes a line on, if the search is precise. */
  public void tell(Supplier<String> line) {
    if (isPrecise()) {
      supervision.lines().accept(line.get());
    }
  }

  /** Tells of a sweep, whose energy is not sampled. */
  public void report(String stage, int sweep, double energy) {
    tell(() -> String.format(Locale.ROOT, "%s, sweep %d: energy %.10g", stage, sweep, energy));
  }

  /** Tells of a step, with the share of its stage that is done. */
  public void report(String stage, int number, double done, State.Step found) {
    if (isPrecise()) {
      supervision.supervisor().step(stage, Math.min(1, done), found);
      tell(
          () ->
              String.format(
                  Locale.ROOT,
                  "%s, step %d: energy %s, variance %.2g",
                  stage,
                  number,
                  found.energy(),
                  found.variance()));
    }
  }
}
