package io.qep.vmc.internal.state;

import io.qep.models.Operator;
import io.qep.models.solver.State;
import io.qep.vmc.internal.core.Diagnostics;
import io.qep.vmc.internal.core.Problem;
import io.qep.vmc.internal.core.Tuning;
import java.util.List;

/** The steps that led to a state, and what they tell of it without further samples. */
public record SearchLog<O extends Operator<O>>(
    Problem<O, ?> problem, Tuning tuning, List<State.Step> steps) {
  private State.Step last() {
    return steps.get(steps.size() - 1);
  }

  private double reducedVariance() {
    return problem.reduced(last().variance());
  }

  private boolean isRough() {
    return !problem.ansatz().highVariance("", last().variance(), problem, tuning).isEmpty();
  }

  private boolean endedEarly() {
    return !steps.isEmpty() && steps.size() < tuning.maxSteps();
  }

  /** Whether it took no step, or its last one was rough or above a product state. */
  boolean isDoubtful() {
    return steps.isEmpty()
        || isRough()
        || !Diagnostics.stuck(last().energy(), problem.ceiling(), problem.scale(), 0).isEmpty();
  }

  /** Whether it had steps and time left, and yet ended far from an eigenstate. */
  public boolean stalledRough() {
    return endedEarly() && tuning.supervision().secondsLeft() > 0 && isRough();
  }

  /** Whether noise ended it, with no limit in sight, above a variance per site. */
  public boolean stalledAbove(double reduced) {
    return endedEarly()
        && !tuning.supervision().isTimed()
        && reducedVariance() > Math.max(reduced, tuning.tolerance());
  }

  /** Whether its last step leaves some of an accuracy for the error of a measurement. */
  public boolean isWithinAccuracy() {
    return !steps.isEmpty()
        && reducedVariance() <= Tuning.MOST_BIAS / Tuning.BIAS_SHARE * tuning.tolerance();
  }

  /** The mean over its last window, which leaves the fresh samples unseen. */
  public double closingEnergy() {
    return steps.stream()
        .skip(Math.max(0, steps.size() - tuning.patience()))
        .mapToDouble(step -> step.energy().mean())
        .average()
        .orElse(Double.POSITIVE_INFINITY);
  }
}
