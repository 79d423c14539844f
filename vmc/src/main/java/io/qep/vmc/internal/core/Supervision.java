package io.qep.vmc.internal.core;

import io.qep.models.solver.Supervisor;
import io.qep.numerics.Parallel;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * What one search owes to the world outside it.
 *
 * @param seconds by the clock, after which it is to end. They may be infinite
 * @param began in the nanoseconds of {@link System#nanoTime}
 */
public record Supervision(
    Consumer<String> lines, Supervisor supervisor, double seconds, long began) {
  /** Work that is in hand when its time is up gets so many seconds to finish. */
  private static final double GRACE = 0.5;

  public boolean isTimed() {
    return Double.isFinite(seconds);
  }

  public boolean isUp() {
    return secondsLeft() <= 0;
  }

  /** The same clock for a stage that is to end once a share of the time is spent. */
  public Supervision until(double share) {
    return new Supervision(lines, supervisor, share * seconds, began);
  }

  /** A clock that starts now, and has the time that is left. */
  public Supervision rest() {
    return new Supervision(lines, supervisor, secondsLeft(), System.nanoTime());
  }

  /** For work that the limit does not bind. */
  public Supervision untimed() {
    return new Supervision(lines, supervisor, Double.POSITIVE_INFINITY, began);
  }

  /** The result of some work, or empty if it had to be abandoned because the time was up. */
  public <T> Optional<T> attempt(Supplier<T> work) {
    return isTimed() ? Parallel.within(secondsLeft() + GRACE, work) : Optional.of(work.get());
  }

  /** What one measurement may take on top of the search. */
  public double secondsToMeasure() {
    return 0.06 * seconds + 1;
  }

  /** Until the search and a first look at its result are due. */
  public double secondsToAnswer() {
    return Math.max(0, secondsLeft()) + 4 * GRACE + 2 * secondsToMeasure();
  }

  public double secondsLeft() {
    return seconds - (System.nanoTime() - began) / 1e9;
  }

  /** The share of its time that is spent, which is 0 if there is no limit. */
  public double spent() {
    return isTimed() ? 1 - secondsLeft() / seconds : 0;
  }

  /** On the supervisor's machines, or else on this one's threads. */
  public <T extends Serializable> List<T> run(List<? extends Supervisor.Job<T>> jobs) {
    return supervisor.run(jobs).orElseGet(() -> Parallel.map(jobs.size(), k -> jobs.get(k).run()));
  }
}
