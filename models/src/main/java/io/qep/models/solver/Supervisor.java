package io.qep.models.solver;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Stands by a long search: it shows its steps, keeps its checkpoints, and may lend it other
 * machines. Threads may call it at once.
 */
public interface Supervisor {
  /**
   * Work that depends on nothing but what it holds, so that it can be sent away, and done again
   * after a failure.
   */
  interface Job<T extends Serializable> extends Serializable {
    T run();
  }

  /**
   * After each step of the optimizer.
   *
   * @param done the share of this stage's steps or time that is spent. A stage may end early
   */
  default void step(String stage, double done, State.Step step) {}

  /**
   * Offers a state from which the search can go on, by {@link Solver#settle(Operator, Snapshot,
   * long)}. It is made only if it is asked for, during this call.
   */
  default void checkpoint(Supplier<Snapshot> state) {}

  /**
   * The results of some jobs in their order, or empty to leave them to the solver's own threads.
   */
  default <T extends Serializable> Optional<List<T>> run(List<? extends Job<T>> jobs) {
    return Optional.empty();
  }

  /** When a stage of the work begins, which may be long and have no steps. */
  default void stage(String name) {}

  /** As {@link #checkpoint}, for the state of a search whose time is up. No other will follow. */
  default void lastCheckpoint(Supplier<Snapshot> state) {
    checkpoint(state);
  }
}
