package io.qep.internal.mps;

import io.qep.numerics.Dense;
import io.qep.numerics.Dense.Product;

/**
 * A row-major matrix with its shape. A site's tensor is one too: its rows are (outer bond, spin),
 * and its columns the inner bond, which faces the centre of the sweep.
 */
public record Matrix(int rows, int columns, double[] values) {
  static Matrix zeros(int rows, int columns) {
    return new Matrix(rows, columns, new double[rows * columns]);
  }

  static Matrix identity(int order) {
    Matrix identity = zeros(order, order);
    for (int k = 0; k < order; k++) {
      identity.values[k * order + k] = 1;
    }
    return identity;
  }

  /** The same values in so many rows. */
  public Matrix reshaped(int newRows) {
    return new Matrix(newRows, values.length / newRows, values);
  }

  Matrix transposed() {
    Matrix transposed = zeros(columns, rows);
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        transposed.values[j * rows + i] = values[i * columns + j];
      }
    }
    return transposed;
  }

  /** A site's tensor as the other side sees it: from (a, spin) × b to (b, spin) × a. */
  Matrix mirrored() {
    Matrix mirrored = zeros(2 * columns, rows / 2);
    for (int row = 0; row < rows; row++) {
      for (int b = 0; b < columns; b++) {
        mirrored.values[(2 * b + (row & 1)) * mirrored.columns + (row >> 1)] =
            values[row * columns + b];
      }
    }
    return mirrored;
  }

  Matrix times(Matrix right) {
    return product(Product.PLAIN, rows, right.columns, columns, right);
  }

  Matrix timesTransposed(Matrix right) {
    return product(Product.RIGHT_TRANSPOSED, rows, right.rows, columns, right);
  }

  Matrix transposedTimes(Matrix right) {
    return product(Product.LEFT_TRANSPOSED, columns, right.columns, rows, right);
  }

  private Matrix product(Product form, int m, int n, int k, Matrix right) {
    Matrix product = zeros(m, n);
    Dense.multiply(form, m, n, k, values, right.values, 0, product.values);
    return product;
  }

  /**
   * For rows (bond, spin): adds factor × another's rows of one spin to this one's rows of a spin.
   */
  void addSpinRows(int spin, double factor, Matrix other, int otherSpin) {
    for (int bond = 0; bond < rows / 2; bond++) {
      int to = (2 * bond + spin) * columns;
      int from = (2 * bond + otherSpin) * columns;
      for (int k = 0; k < columns; k++) {
        values[to + k] += factor * other.values[from + k];
      }
    }
  }
}
