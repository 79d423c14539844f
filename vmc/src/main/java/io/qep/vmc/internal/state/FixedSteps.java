package io.qep.vmc.internal.state;

import io.qep.vmc.internal.core.Supervision;
import java.util.Optional;

/** So many steps of one size, or as many as a clock allows. */
public final class FixedSteps implements Schedule {
  private final int count;
  private final int samples;
  private final Supervision clock;
  private final boolean endsOnExact;
  private int taken;

  /** If it {@code endsOnExact}, a state that meets the tolerance takes no more. */
  public FixedSteps(int count, int samples, Supervision clock, boolean endsOnExact) {
    this.count = count;
    this.samples = samples;
    this.clock = clock;
    this.endsOnExact = endsOnExact;
  }

  @Override
  public int samples() {
    return samples;
  }

  @Override
  public double done() {
    return (double) taken / count;
  }

  @Override
  public Supervision clock() {
    return clock;
  }

  @Override
  public Optional<End> after(Descent<?, ?> descent) {
    boolean over = ++taken >= count || clock.isUp() || (endsOnExact && Annealing.isExact(descent));
    return over ? Optional.of(End.HERE) : Optional.empty();
  }
}
