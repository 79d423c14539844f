package io.qep.vmc.internal.state;

import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import io.qep.vmc.internal.core.Diagnostics;
import io.qep.vmc.internal.core.Plateau;
import io.qep.vmc.internal.core.Supervision;
import io.qep.vmc.internal.core.Tuning;
import java.util.List;
import java.util.Optional;

/**
 * Steps until the variance is under the tolerance, or only noise still moves the state. If it
 * starts on few samples, it doubles them whenever they no longer bring the variance down.
 */
final class Convergence implements Schedule {
  private static final int FEWEST_SAMPLES = 256;

  /** A variance above this share of the last one calls for more samples. */
  private static final double SLOW = 0.75;

  /** Over more steps the parameters drift along a curved valley, and their mean lies off it. */
  private static final int MOST_AVERAGED = 32;

  /** The fewest iterates whose scatter is worth an error bar. */
  private static final int FEWEST_ITERATES = 3;

  private final Tuning tuning;
  private int samples;
  private int steps;
  private int stepsOnAllSamples;
  private int confirmed;

  /** With so many samples in its first step. */
  Convergence(Tuning tuning, int samples) {
    this.tuning = tuning;
    this.samples = samples;
  }

  /** The samples that so many independent parameters need while they are far from their end. */
  static int fewSamples(Tuning tuning, int parameters) {
    long wanted = Math.max(FEWEST_SAMPLES, 4 * Long.highestOneBit(parameters));
    return tuning.isPrecise() ? (int) Math.min(wanted, tuning.stepSamples()) : tuning.stepSamples();
  }

  @Override
  public int samples() {
    return samples;
  }

  @Override
  public double done() {
    return Math.max((double) steps / tuning.maxSteps(), clock().spent());
  }

  @Override
  public Supervision clock() {
    return tuning.supervision();
  }

  @Override
  public Optional<End> after(Descent<?, ?> descent) {
    List<State.Step> recent = descent.recent();
    double variance = recent.get(recent.size() - 1).variance();
    boolean all = samples >= tuning.stepSamples();
    steps++;
    stepsOnAllSamples += all ? 1 : 0;
    // Samples can miss the rare configurations where a state is wrong, so a start is never trusted.
    boolean good = descent.goodSteps() > 0 && steps > 1;
    confirmed = good && (stepsOnAllSamples > 1 || tuning.accuracy() > 0) ? confirmed + 1 : 0;
    if (confirmed == tuning.confirmations() || (variance == 0 && all)) {
      return Optional.of(new End(variance == 0 ? 1 : FEWEST_ITERATES, false, List.of()));
    }
    if (Math.min(stepsOnAllSamples - 1, recent.size()) >= 2 * tuning.patience()
        && isStalled(recent)) {
      return Optional.of(new End(Math.min(tuning.patience(), MOST_AVERAGED), true, List.of()));
    }
    if (clock().isUp()) {
      return Optional.of(cutOff(descent));
    }
    if (steps >= tuning.maxSteps()) {
      return Optional.of(unfinished(descent, Diagnostics.notConverged("the energy", steps)));
    }
    if (descent.goodSteps() > 0 && tuning.accuracy() == 0) {
      samples = tuning.stepSamples();
    } else if (!good
        && recent.size() > 1
        && variance >= SLOW * recent.get(recent.size() - 2).variance()) {
      samples = (int) Math.min(2L * samples, tuning.stepSamples());
    }
    return Optional.empty();
  }

  private boolean isStalled(List<State.Step> recent) {
    int window = tuning.patience();
    List<Double> energies = recent.stream().map(step -> step.energy().mean()).toList();
    List<Double> variances = recent.stream().map(State.Step::variance).toList();
    double noise = Math.sqrt(2 * Plateau.mean(variances, window, 0) / ((double) window * samples));
    return Plateau.betweenWindows(variances, window)
        && Plateau.mean(energies, window, 0) > Plateau.mean(energies, window, 1) - 2 * noise;
  }

  @Override
  public End cutOff(Descent<?, ?> descent) {
    return unfinished(descent, Diagnostics.outOfTime(steps));
  }

  private End unfinished(Descent<?, ?> descent, Warning why) {
    return new End(Math.min(MOST_AVERAGED, (descent.recent().size() + 3) / 4), true, List.of(why));
  }
}
