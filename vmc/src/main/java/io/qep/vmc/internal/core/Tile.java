package io.qep.vmc.internal.core;

import io.qep.samplers.Chains;
import java.util.Arrays;
import java.util.List;

/**
 * A wavefunction evaluated on one configuration in each of its lanes. A value is a row of so many
 * numbers, followed by a row of imaginary parts when the wavefunction is complex. The Jacobian O is
 * applied, never stored.
 */
public interface Tile<C> {
  /** Those that it was evaluated on. */
  double[] configurations();

  /** The row of log |ψ|. A wavefunction with signs or phases of its own follows it with those. */
  double[] logModulus();

  /** The row of log √q, for the density q that this wavefunction's chains sample. */
  default double[] logGuide() {
    return logModulus();
  }

  /** Tells the chains that gave its configurations whatever they need for their next step. */
  default void steer(Chains chains) {}

  /** Sets value k of {@code values} to the k-th of the compiled estimators. */
  void localValues(C operators, double[] values);

  /** Sets the value {@code change} to O · direction. */
  void jvp(double[] direction, double[] change);

  /** Adds Re Σ O* × value, summed over the lanes, to {@code result}. */
  void vjp(double[] value, double[] result);

  /**
   * Writes O times a factor for each lane, as a row over the parameters for each number of a value.
   * Any tile can do so slowly.
   */
  default void rows(double[] factors, int parameters, float[] rows) {
    double[] value = new double[rows.length / parameters];
    for (int r = 0; r < value.length; r++) {
      double[] row = new double[parameters];
      Arrays.fill(value, 0);
      value[r] = factors[r % factors.length];
      vjp(value, row);
      for (int k = 0; k < parameters; k++) {
        rows[r * parameters + k] = (float) row[k];
      }
    }
  }

  /** This tile's share of factor × ⟨O* O⟩, with a weight for each lane. */
  default Metric overlap(double[] weights, int parts, double factor) {
    double[] change = new double[parts * weights.length];
    return (direction, result) -> {
      jvp(direction, change);
      for (int k = 0; k < change.length; k++) {
        change[k] *= factor * weights[k % weights.length];
      }
      vjp(change, result);
    };
  }

  /**
   * This tile's share of A + overlap × ⟨O* O⟩, with a weight for each lane. The stiffness A = ⟨Ō*
   * (H − E) Ō⟩ is taken in the form that it has in an eigenstate, which is positive on any sample:
   * ½ Σ |Hₛₛ' ψ(s')/ψ(s)| ΔO* ΔO for spins, and Σᵢ ∂ᵢO ∂ᵢO / 2mᵢ for particles. An ansatz that
   * steps by its {@link #rows} may leave A out.
   */
  Metric stiffness(C hamiltonian, double[] weights, double overlap);

  /**
   * A cheaper estimate of the same, good enough to steer a step. It holds only when the tiles of a
   * batch, each with its own number, are summed and then projected on the symmetric parameters.
   */
  default Metric subsampledStiffness(C hamiltonian, double[] weights, double overlap, int number) {
    return stiffness(hamiltonian, weights, overlap);
  }

  /**
   * Sets of rows whose outer product, in each lane, is O. None, unless the ansatz is real, has that
   * form, and ties no parameters together.
   */
  default List<double[]> jacobianFactors() {
    return List.of();
  }

  /** A symmetric matrix over the parameters. */
  interface Metric {
    /** Adds the matrix times {@code direction} to {@code result}. */
    void addProduct(double[] direction, double[] result);

    /** Frees what it holds outside the heap. */
    default void release() {}
  }
}
