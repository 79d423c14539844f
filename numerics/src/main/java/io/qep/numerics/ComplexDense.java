package io.qep.numerics;

import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;
import static org.bytedeco.openblas.global.openblas.LAPACK_ROW_MAJOR;

import io.qep.models.ComputationException;
import org.bytedeco.openblas.global.openblas;

/** Dense complex matrices, as flat row-major arrays of real and imaginary parts in turn. */
public final class ComplexDense {
  private ComplexDense() {}

  /**
   * Diagonalizes a Hermitian matrix. Row k of it is replaced by the k-th unit eigenvector.
   *
   * @return the eigenvalues, ascending
   */
  public static double[] diagonalize(int n, double[] matrix) {
    requireSquare(n, matrix);
    // LAPACK reads by columns, and so would see the conjugate.
    for (int k = 1; k < matrix.length; k += 2) {
      matrix[k] = -matrix[k];
    }
    double[] values = new double[n];
    int info =
        openblas.LAPACKE_zheevd(LAPACK_COL_MAJOR, (byte) 'V', (byte) 'U', n, matrix, n, values);
    if (info != 0) {
      throw new ComputationException(
          "LAPACK could not diagonalize a matrix (zheevd: " + info + ")");
    }
    return values;
  }

  /**
   * Replaces B by A⁻¹ B, and spoils A.
   *
   * @return false if A is singular
   */
  public static boolean solve(int n, double[] a, double[] b) {
    requireSquare(n, a);
    requireSquare(n, b);
    return openblas.LAPACKE_zgesv(LAPACK_ROW_MAJOR, n, n, a, n, new int[n], b, n) == 0;
  }

  private static void requireSquare(int n, double[] matrix) {
    NativeLibraries.requireOpenBlas();
    if (matrix.length != 2L * n * n) {
      throw new IllegalArgumentException(
          matrix.length + " numbers are no complex matrix of order " + n);
    }
  }
}
