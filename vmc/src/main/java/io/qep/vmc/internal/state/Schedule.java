package io.qep.vmc.internal.state;

import io.qep.models.solver.Warning;
import io.qep.vmc.internal.core.Supervision;
import java.util.List;
import java.util.Optional;

/** The samples of a {@link Descent}'s steps, and when it ends. */
public interface Schedule {
  /**
   * How a descent ends.
   *
   * @param iterates the last ones, which differ by the optimizer's noise. With none, the descent
   *     takes its last step and ends there
   * @param averaged whether the state is their mean, and not just the last of them
   */
  record End(int iterates, boolean averaged, List<Warning> warnings) {
    public static final End HERE = new End(0, false, List.of());
  }

  /** Of the next step. */
  int samples();

  /** From 0 to 1. */
  double done();

  /** How far the steps are to be annealed, from 0 to 1. */
  default double annealed() {
    return 0;
  }

  /** The clock, which may abandon a step. */
  Supervision clock();

  /** Takes note that a descent has sampled another state. Empty if it is to go on. */
  Optional<End> after(Descent<?, ?> descent);

  /** The end of a descent whose step was abandoned. */
  default End cutOff(Descent<?, ?> descent) {
    return End.HERE;
  }
}
