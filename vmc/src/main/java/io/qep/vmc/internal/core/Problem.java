package io.qep.vmc.internal.core;

import io.qep.models.Operator;
import io.qep.models.solver.Warning;
import java.util.List;

/**
 * A Hamiltonian with the ansatz that is to hold its state.
 *
 * @param compiled the Hamiltonian, compiled by the ansatz
 * @param scale the typical quantum energy of one site, which makes the settings dimensionless
 * @param ceiling an energy that the true state is known not to exceed
 * @param doubts what is already known to be doubtful about the answer
 */
public record Problem<O extends Operator<O>, C>(
    O hamiltonian,
    C compiled,
    Ansatz<O, C> ansatz,
    double scale,
    double ceiling,
    List<Warning> doubts) {

  public static <O extends Operator<O>, C> Problem<O, C> of(
      O hamiltonian, Ansatz<O, C> ansatz, double scale, double ceiling, List<Warning> doubts) {
    return new Problem<>(hamiltonian, ansatz.compile(hamiltonian), ansatz, scale, ceiling, doubts);
  }

  /**
   * Under a nudge, of whose energy nothing is known, and on an ansatz that is wide enough for it.
   */
  public Problem<O, C> nudged(O total, Ansatz<O, C> wide) {
    return of(total, wide, scale, Double.POSITIVE_INFINITY, List.of());
  }

  /** The same for another ansatz, which compiles operators alike. */
  public Problem<O, C> on(Ansatz<O, C> other) {
    return new Problem<>(hamiltonian, compiled, other, scale, ceiling, doubts);
  }
}
