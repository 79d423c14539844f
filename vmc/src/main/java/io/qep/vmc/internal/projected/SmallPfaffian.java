package io.qep.vmc.internal.projected;

/** The Pfaffian of a few rows and columns of a {@link Pfaffian}'s matrix, in doubles. */
final class SmallPfaffian {
  private double[] x = new double[0];
  private double[] y = new double[0];

  /** The last result. */
  double real;

  double imaginary;

  /** M_ab M_cd − M_ac M_bd + M_ad M_bc. */
  void ofFour(float[] matrix, int stride, int a, int b, int c, int d) {
    real = 0;
    imaginary = 0;
    addProduct(matrix, stride, 2 * a * stride + b, 2 * c * stride + d);
    addProduct(matrix, stride, 2 * a * stride + c, 2 * d * stride + b);
    addProduct(matrix, stride, 2 * a * stride + d, 2 * b * stride + c);
  }

  private void addProduct(float[] m, int stride, int first, int second) {
    real += (double) m[first] * m[second] - (double) m[first + stride] * m[second + stride];
    imaginary += (double) m[first] * m[second + stride] + (double) m[first + stride] * m[second];
  }

  /** By elimination with pivoting, on the first n of some orbitals. */
  void of(float[] matrix, int stride, int[] orbitals, int n) {
    if (x.length < n * n) {
      x = new double[n * n];
      y = new double[n * n];
    }
    for (int r = 0; r < n; r++) {
      for (int s = 0; s < n; s++) {
        x[r * n + s] = matrix[2 * orbitals[r] * stride + orbitals[s]];
        y[r * n + s] = matrix[(2 * orbitals[r] + 1) * stride + orbitals[s]];
      }
    }
    real = 1;
    imaginary = 0;
    for (int p = 0; p < n; p += 2) {
      int best = p + 1;
      for (int s = p + 2; s < n; s++) {
        best = square(p * n + s) > square(p * n + best) ? s : best;
      }
      if (best != p + 1) {
        swap(x, n, p + 1, best);
        swap(y, n, p + 1, best);
      }
      int at = p * n + p + 1;
      double sign = best == p + 1 ? 1 : -1;
      double product = sign * (real * x[at] - imaginary * y[at]);
      imaginary = sign * (real * y[at] + imaginary * x[at]);
      real = product;
      if (square(at) == 0) {
        return;
      }
      eliminate(n, p, x[at] / square(at), -y[at] / square(at));
    }
  }

  private double square(int at) {
    return x[at] * x[at] + y[at] * y[at];
  }

  private void eliminate(int n, int p, double inverseX, double inverseY) {
    int u = p * n;
    int v = u + n;
    for (int r = p + 2; r < n; r++) {
      for (int s = r + 1; s < n; s++) {
        double a =
            x[v + r] * x[u + s] - y[v + r] * y[u + s] - x[u + r] * x[v + s] + y[u + r] * y[v + s];
        double b =
            x[v + r] * y[u + s] + y[v + r] * x[u + s] - x[u + r] * y[v + s] - y[u + r] * x[v + s];
        x[r * n + s] += a * inverseX - b * inverseY;
        y[r * n + s] += a * inverseY + b * inverseX;
        x[s * n + r] = -x[r * n + s];
        y[s * n + r] = -y[r * n + s];
      }
    }
  }

  /** Two rows, and the same columns. */
  private static void swap(double[] matrix, int n, int first, int second) {
    for (int k = 0; k < 2 * n; k++) {
      int a = k < n ? first * n + k : (k - n) * n + first;
      int b = k < n ? second * n + k : (k - n) * n + second;
      double held = matrix[a];
      matrix[a] = matrix[b];
      matrix[b] = held;
    }
  }
}
