package io.qep.vmc.internal.core;

import io.qep.models.Operator;
import io.qep.models.solver.Warning;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * A Hamiltonian with the ansatz that is to hold its state.
 *
 * @param compiled the Hamiltonian, compiled by the ansatz
 * @param scale the typical quantum energy of one site, which makes the settings dimensionless
 * @param ceiling an energy that the true state is known not to exceed
 * @param doubts what is already known to be doubtful about the answer
 * @param size a bound on how far an operator is from its mean, which is infinite if there is none
 */
public record Problem<O extends Operator<O>, C>(
    O hamiltonian,
    C compiled,
    Ansatz<O, C> ansatz,
    double scale,
    double ceiling,
    List<Warning> doubts,
    ToDoubleFunction<O> size) {
  /** What a nearly converged state has too much of lies about so many energy scales above it. */
  public static final double TYPICAL_EXCITATION = 4;

  public static <O extends Operator<O>, C> Problem<O, C> of(
      O hamiltonian,
      Ansatz<O, C> ansatz,
      double scale,
      double ceiling,
      List<Warning> doubts,
      ToDoubleFunction<O> size) {
    return new Problem<>(
        hamiltonian, ansatz.compile(hamiltonian), ansatz, scale, ceiling, doubts, size);
  }

  /**
   * Under a nudge, of whose energy nothing is known, and on an ansatz that is wide enough for it.
   */
  public Problem<O, C> nudged(O total, Ansatz<O, C> wide) {
    return of(total, wide, scale, Double.POSITIVE_INFINITY, List.of(), size);
  }

  /** The same for another ansatz, which compiles operators alike. */
  public Problem<O, C> on(Ansatz<O, C> other) {
    return new Problem<>(hamiltonian, compiled, other, scale, ceiling, doubts, size);
  }

  /** By how much an energy with this variance is too high, roughly. */
  public double bias(double variance) {
    return variance / (TYPICAL_EXCITATION * scale);
  }

  /** The variance for each site, over the squared energy scale, as a tolerance has it. */
  public double reduced(double variance) {
    return variance / (hamiltonian.sites() * scale * scale);
  }
}
