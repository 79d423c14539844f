package io.qep.numerics;

/**
 * A real matrix that lies within an array, with entry (i, j) at offset + i × rowStride + j ×
 * columnStride. One of the strides is 1, and swapping them transposes it.
 */
public record Strided(double[] values, int offset, int rowStride, int columnStride) {
  /** The multiplications from which a call to OpenBLAS repays its cost. */
  private static final long SMALL_PRODUCT = 200;

  public double get(int row, int column) {
    return values[offset + row * rowStride + column * columnStride];
  }

  /**
   * Adds factor × A B to this m × n matrix, whose rows must each lie in one piece. A has k columns.
   */
  public void addProduct(double factor, int m, int n, int k, Strided a, Strided b) {
    if ((long) m * n * k < SMALL_PRODUCT) {
      addScalarProduct(factor, m, n, k, a, b);
    } else {
      BlasProduct.add(factor, m, n, k, a, b, this);
    }
  }

  private void addScalarProduct(double factor, int m, int n, int k, Strided a, Strided b) {
    for (int i = 0; i < m; i++) {
      for (int j = 0; j < n; j++) {
        double sum = 0;
        for (int p = 0; p < k; p++) {
          sum += a.get(i, p) * b.get(p, j);
        }
        values[offset + i * rowStride + j] += factor * sum;
      }
    }
  }
}
