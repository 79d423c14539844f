package io.qep.numerics;

/**
 * A real matrix that lies within an array, with entry (i, j) at offset + i × rowStride + j ×
 * columnStride. Swapping the strides transposes it.
 */
public record Strided(double[] values, int offset, int rowStride, int columnStride) {
  /** The multiplications from which OpenBLAS repays the copies that a call to it takes. */
  private static final long LARGE_PRODUCT = 1L << 28;

  /** Without the vector kernel, that is so for all but the smallest products. */
  private static final long SMALL_PRODUCT = 1L << 10;

  public double get(int row, int column) {
    return values[offset + row * rowStride + column * columnStride];
  }

  /**
   * Adds factor × A B to this m × n matrix, whose rows must each lie in one piece. A has k columns.
   */
  public void addProduct(double factor, int m, int n, int k, Strided a, Strided b) {
    long work = (long) m * n * k;
    if (Vectorization.enabled() && work < LARGE_PRODUCT) {
      VectorProduct.add(factor, m, n, k, a, b, this);
    } else if (work < SMALL_PRODUCT) {
      addScalarProduct(factor, m, n, k, a, b);
    } else {
      addBlasProduct(factor, m, n, k, a, b);
    }
  }

  void addScalarProduct(double factor, int m, int n, int k, Strided a, Strided b) {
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

  void addBlasProduct(double factor, int m, int n, int k, Strided a, Strided b) {
    double[] product = new double[m * n];
    Dense.multiply(Dense.Product.PLAIN, m, n, k, a.copy(m, k), b.copy(k, n), 0, product);
    for (int i = 0; i < m; i++) {
      for (int j = 0; j < n; j++) {
        values[offset + i * rowStride + j] += factor * product[i * n + j];
      }
    }
  }

  /** Its first so many rows and columns, row by row. */
  public double[] copy(int rows, int columns) {
    double[] copy = new double[rows * columns];
    for (int i = 0; i < rows; i++) {
      if (columnStride == 1) {
        System.arraycopy(values, offset + i * rowStride, copy, i * columns, columns);
      } else {
        for (int j = 0; j < columns; j++) {
          copy[i * columns + j] = get(i, j);
        }
      }
    }
    return copy;
  }
}
