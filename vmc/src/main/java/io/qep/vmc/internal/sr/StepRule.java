package io.qep.vmc.internal.sr;

import io.qep.models.solver.Warning;
import io.qep.vmc.internal.core.Batch;
import io.qep.vmc.internal.core.LocalValues;
import java.util.List;
import java.util.Optional;

/**
 * How one state moves from step to step: the linear solve, its trust region, and what it remembers.
 * {@link ImplicitStep} works from products with the Jacobian, and {@link Spring} and {@link
 * SubspaceStep} from its rows.
 */
public interface StepRule<C> extends AutoCloseable {
  /**
   * The parameters after a step from the wavefunction of a batch.
   *
   * @param annealed how far, from 0 to 1, a schedule has come that makes the steps gentler
   */
  double[] step(Batch<C> batch, LocalValues localEnergy, Objective<C> objective, double annealed);

  /** The samples of its next step, where so many are on offer. */
  default int samples(int offered) {
    return offered;
  }

  /** Damps the next steps, since the last went wrong. False if it cannot, and that step stands. */
  default boolean backOff() {
    return false;
  }

  /** Once it has ended a descent itself: the change of the parameters that it has left undone. */
  default Optional<double[]> remaining() {
    return Optional.empty();
  }

  default List<Warning> warnings() {
    return List.of();
  }

  /** Frees what it holds outside the heap. It can still be used. */
  @Override
  default void close() {}
}
