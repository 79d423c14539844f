package io.qep.vmc.internal.state;

import io.qep.vmc.internal.core.Supervision;
import io.qep.vmc.internal.core.Tuning;
import java.util.Optional;

/**
 * Explicit steps along a way from 0 to 1, on which they get gentler and take more samples. The way
 * is measured by the clock where that has a limit, and otherwise in steps. It ends early on a state
 * that meets the tolerance.
 */
public final class Annealing implements Schedule {
  /** The successive steps whose variance must be under the tolerance. */
  private static final int CONFIRMATIONS = 4;

  private final Tuning tuning;
  private final Supervision clock;
  private final double from;
  private final double to;
  private final double pace;
  private final boolean grows;
  private final double secondsLeft;
  private double done;
  private int stepsLeft;

  /**
   * A stretch of the way.
   *
   * @param clock whose time is up at the end of the whole way
   * @param pace how much of the way a step covers, if there is no limit of time
   * @param grows whether it may have more samples than the first steps
   * @param steps the most that it takes
   */
  public Annealing(
      Tuning tuning,
      Supervision clock,
      double from,
      double to,
      double pace,
      boolean grows,
      int steps) {
    stepsLeft = steps;
    this.tuning = tuning;
    this.clock = clock;
    this.from = from;
    this.to = to;
    this.pace = pace;
    this.grows = grows;
    secondsLeft = Math.max(1e-9, clock.secondsLeft());
    done = from;
  }

  public static int firstSamples(Tuning tuning) {
    return Math.max(1, tuning.stepSamples() / 8);
  }

  /** Whether the variance has been under the tolerance in all recent steps. */
  public static boolean isExact(Descent<?, ?> descent) {
    return descent.goodSteps() >= CONFIRMATIONS;
  }

  @Override
  public int samples() {
    return firstSamples(tuning) * (!grows || done < 0.6 ? 1 : done < 0.9 ? 2 : 4);
  }

  @Override
  public double done() {
    return done;
  }

  @Override
  public double annealed() {
    return done;
  }

  @Override
  public Supervision clock() {
    return clock;
  }

  @Override
  public Optional<End> after(Descent<?, ?> descent) {
    done = clock.isTimed() ? 1 - (1 - from) * clock.secondsLeft() / secondsLeft : done + pace;
    boolean over = (done >= to - 1e-9 || --stepsLeft == 0 || isExact(descent));
    return over ? Optional.of(End.HERE) : Optional.empty();
  }
}
