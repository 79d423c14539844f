package io.qep.vmc.internal.projected;

import io.qep.vmc.internal.kernels.ImageKernels;
import io.qep.vmc.internal.kernels.PfaffianKernels;
import java.util.Arrays;

/**
 * The Pfaffians of F on the orbitals of one configuration, and of all near it. Spin i fills orbital
 * 2i if it is up and 2i + 1 if it is down, and any further orbitals are always filled. It belongs
 * to one thread.
 *
 * <p>It holds the principal pivot transform M of F on a set B, for which Pf F[X] = ± Pf F[B] × Pf
 * M[X Δ B]. With B the filled orbitals, a flip of k spins is a Pfaffian of order 2k. Orbitals whose
 * pivots would be small are left out of B, so a node is no special case.
 */
final class Pfaffian {
  private static final PfaffianKernels KERNELS = PfaffianKernels.BEST;

  /** The square of the least pivot, as a share of the length of its row. */
  private static final float THRESHOLD = 1e-4f;

  /** The rows of F are of about unit length, so a pivot of this square needs no such test. */
  private static final float SAFE = 0.01f;

  /** Stands for a last pivot of zero, so that a singular matrix still has its adjugate. */
  private static final float SMALLEST = 1e-12f;

  private final int orbitals;
  private final int stride;
  private final float[] matrix;
  private final float[] first;
  private final float[] second;
  private final float[] ones;

  /** 1 on B, and otherwise 0. */
  private final float[] pivoted;

  /** For each orbital, whether an odd number of those after it are in B. */
  private final boolean[] odd;

  /** X Δ B of the configuration, ascending. */
  private final int[] left;

  private int leftCount;
  private final int[] set;
  private final SmallPfaffian small = new SmallPfaffian();
  private double baseReal;
  private double baseImaginary;

  /** The result of the last call of {@link #flipped}. */
  double real;

  double imaginary;

  Pfaffian(int orbitals) {
    this.orbitals = orbitals;
    stride = stride(orbitals);
    matrix = new float[2 * orbitals * stride];
    first = new float[2 * stride];
    second = new float[2 * stride];
    ones = new float[stride];
    Arrays.fill(ones, 1);
    pivoted = new float[stride];
    odd = new boolean[orbitals];
    left = new int[orbitals];
    set = new int[orbitals];
  }

  /** Of the rows of F, as {@link PfaffianKernels} have them. */
  static int stride(int orbitals) {
    int width = ImageKernels.BEST.width();
    return (orbitals + width - 1) / width * width;
  }

  void reset(float[] pairs, byte[] spins) {
    System.arraycopy(pairs, 0, matrix, 0, matrix.length);
    Arrays.fill(pivoted, 0);
    Arrays.fill(odd, false);
    baseReal = 1;
    baseImaginary = 0;
    leftCount = orbitals - spins.length;
    for (int k = 0; k < leftCount; k++) {
      left[k] = k < spins.length ? 2 * k + (1 - spins[k]) / 2 : spins.length + k;
    }
    reduce();
  }

  /** Pivots on as much of what is left as is safe. */
  private void reduce() {
    for (int k = 0; k + 1 < leftCount; ) {
      int row = 2 * left[k] * stride;
      int best = k + 1;
      float size = 0;
      for (int other = k + 1; other < leftCount; other++) {
        float own = square(row + left[other]);
        best = own > size ? other : best;
        size = own > size ? own : size;
      }
      float whole = 0;
      for (int s = 0; s < orbitals && size < SAFE; s++) {
        whole += square(row + s);
      }
      if (size > THRESHOLD * whole + SMALLEST * SMALLEST) {
        pivot(left[k], left[best]);
        System.arraycopy(left, best + 1, left, best, --leftCount - best);
        System.arraycopy(left, k + 1, left, k, --leftCount - k);
      } else {
        k++;
      }
    }
  }

  private float square(int at) {
    return matrix[at] * matrix[at] + matrix[at + stride] * matrix[at + stride];
  }

  /**
   * With u and v the rows p and q, and m their common element, M gains (v uᵀ − u vᵀ)/m. A 1 on the
   * diagonal of each makes that hold for the rows p and q too.
   */
  private void pivot(int p, int q) {
    float x = matrix[2 * p * stride + q];
    float y = matrix[(2 * p + 1) * stride + q];
    float inverse = 1 / (x * x + y * y);
    matrix[2 * p * stride + p] = 1;
    matrix[(2 * p + 1) * stride + p] = 0;
    Arrays.fill(first, 0);
    KERNELS.addRow(matrix, p, stride, x * inverse, -y * inverse, ones, first, 0);
    matrix[2 * p * stride + p] = 0;
    System.arraycopy(matrix, 2 * q * stride, second, 0, 2 * stride);
    second[q] = 1;
    second[stride + q] = 0;
    KERNELS.addWedge(matrix, orbitals, stride, first, second);
    // The sign of sorting p and then q into B. As p < q, the first does not count for the second.
    int sign = odd[p] == odd[q] ? 1 : -1;
    for (int s = p; s < q; s++) {
      odd[s] = !odd[s];
    }
    pivoted[p] = 1 - pivoted[p];
    pivoted[q] = 1 - pivoted[q];
    double product = sign * (baseReal * x - baseImaginary * y);
    baseImaginary = sign * (baseReal * y + baseImaginary * x);
    baseReal = product;
  }

  /** Sets {@link #set} to X Δ B after a flip, and returns its size. */
  private int difference(int[] sites, int[] places) {
    System.arraycopy(left, 0, set, 0, leftCount);
    int count = leftCount;
    for (int k = 0; k < 2 * sites.length; k++) {
      int orbital = 2 * places[sites[k / 2]] + k % 2;
      int at = count;
      while (at > 0 && set[at - 1] > orbital) {
        at--;
      }
      if (at > 0 && set[at - 1] == orbital) {
        System.arraycopy(set, at, set, at - 1, count-- - at);
      } else {
        for (int later = count++; later > at; later--) {
          set[later] = set[later - 1];
        }
        set[at] = orbital;
      }
    }
    return count;
  }

  /**
   * Finds the Pfaffian with some spins turned over, or with none.
   *
   * @param places the spin of F for each site
   */
  void flipped(int[] sites, int[] places) {
    boolean negative = false;
    if (leftCount == 0 && sites.length == 2) {
      // The two orbitals of a spin are neighbours, so the order of the spins does not matter.
      int a = 2 * places[sites[0]];
      int b = 2 * places[sites[1]];
      small.ofFour(matrix, stride, a, a + 1, b, b + 1);
      negative = odd[a] ^ odd[a + 1] ^ odd[b] ^ odd[b + 1];
    } else {
      int count = difference(sites, places);
      small.of(matrix, stride, set, count);
      for (int k = 0; k < count; k++) {
        negative ^= odd[set[k]];
      }
    }
    double sign = negative ? -1 : 1;
    real = sign * (baseReal * small.real - baseImaginary * small.imaginary);
    imaginary = sign * (baseReal * small.imaginary + baseImaginary * small.real);
  }

  /** Goes on to the configuration with some spins turned over. */
  void flip(int[] sites, int[] places) {
    leftCount = difference(sites, places);
    System.arraycopy(set, 0, left, 0, leftCount);
    reduce();
  }

  /**
   * Pivots on all that is left, however small, and leaves the Pfaffian as the result. It is 0 if
   * the derivatives vanish too.
   */
  void complete() {
    while (leftCount > 0) {
      int best = 1;
      for (int k = 2; k < leftCount; k++) {
        int row = 2 * left[0] * stride;
        best = square(row + left[k]) > square(row + left[best]) ? k : best;
      }
      int p = left[0];
      int q = left[best];
      if (!(square(2 * p * stride + q) > SMALLEST * SMALLEST)) {
        if (leftCount > 2) {
          real = 0;
          imaginary = 0;
          return;
        }
        matrix[2 * p * stride + q] = SMALLEST;
        matrix[2 * q * stride + p] = -SMALLEST;
      }
      pivot(p, q);
      System.arraycopy(left, best + 1, left, best, --leftCount - best);
      System.arraycopy(left, 1, left, 0, --leftCount);
    }
    real = baseReal;
    imaginary = baseImaginary;
  }

  /** Adds weight × ∂ log Pf/∂F = −weight × M[B, B] to a matrix like F, after {@link #complete}. */
  void addDerivative(float weightReal, float weightImaginary, float[] sums, int offset) {
    for (int p = 0; p < orbitals; p++) {
      if (pivoted[p] != 0) {
        KERNELS.addRow(
            matrix,
            p,
            stride,
            -weightReal,
            -weightImaginary,
            pivoted,
            sums,
            offset + 2 * p * stride);
      }
    }
  }
}
