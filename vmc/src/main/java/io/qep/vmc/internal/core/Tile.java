package io.qep.vmc.internal.core;

import java.util.List;

/**
 * A wavefunction evaluated on one configuration in each of its lanes. A value is a row of so many
 * numbers, followed by a row of imaginary parts when the wavefunction is complex. The Jacobian O is
 * applied, never stored.
 */
public interface Tile<C> {
  /** The row of log |ψ|. */
  double[] logModulus();

  /** Sets value k of {@code values} to the k-th of the compiled estimators. */
  void localValues(C operators, double[] values);

  /** Sets the value {@code change} to O · direction. */
  void jvp(double[] direction, double[] change);

  /** Adds Re Σ O* × value, summed over the lanes, to {@code result}. */
  void vjp(double[] value, double[] result);

  /**
   * This tile's share of A + overlap × ⟨O* O⟩, with a weight for each lane. The stiffness A = ⟨Ō*
   * (H − E) Ō⟩ is taken in the form that it has in an eigenstate, which is positive on any sample:
   * ½ Σ |Hₛₛ' ψ(s')/ψ(s)| ΔO* ΔO for spins, and Σᵢ ∂ᵢO ∂ᵢO / 2mᵢ for particles.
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
