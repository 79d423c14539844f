package io.qep.models.solver;

import io.qep.models.Require;
import java.util.Arrays;
import java.util.List;

/**
 * The entanglement of some spins with the rest of a pure state.
 *
 * @param spectrum the eigenvalues of their density matrix, from the largest down. They add up to 1
 * @param warnings reasons to doubt them, beyond those of the state
 */
public record Entanglement(double[] spectrum, List<Warning> warnings) {
  /** The Rényi entropy log Tr ρⁿ / (1 − n) of an order n, in nats. Order 1 is von Neumann's. */
  public double entropy(double order) {
    Require.positive("the order of an entropy", order);
    double[] weights = Arrays.stream(spectrum).filter(weight -> weight > 0).toArray();
    if (order == 1) {
      return Math.max(0, -Arrays.stream(weights).map(weight -> weight * Math.log(weight)).sum());
    }
    // Powers of a high order would underflow.
    double rest = Arrays.stream(weights).map(weight -> Math.pow(weight / weights[0], order)).sum();
    return Math.max(0, Math.log(weights[0]) / (1 / order - 1) + Math.log(rest) / (1 - order));
  }
}
