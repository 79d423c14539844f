package io.qep.reference.internal.exact;

import io.qep.numerics.Vectorization;
import java.util.List;

/** The inner loop of the product of a {@link PauliMatrix} with a vector. */
interface RowKernel {
  /**
   * Sets some rows of y to factor × A x + keep × y, and returns their share of x · y. The number of
   * rows is a power of two that divides {@code from}.
   */
  double accumulate(double factor, double[] x, double keep, double[] y, int from, int to);

  /** The fastest kernel for this diagonal plus these off-diagonal strings. */
  static RowKernel of(double[] diagonal, List<PauliMask> strings) {
    return Vectorization.enabled()
        ? VectorRows.of(diagonal, strings)
        : new ScalarRows(diagonal, strings);
  }
}
