package io.qep.vmc.internal.kernels;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link ImageKernels} on the Vector API, written as {@link VectorKernels} are. An entry is one
 * vector.
 */
final class VectorImageKernels implements ImageKernels {
  static final VectorSpecies<Float> SPECIES =
      FloatVector.SPECIES_PREFERRED.length() > 16
          ? FloatVector.SPECIES_512
          : FloatVector.SPECIES_PREFERRED;
  private static final int W = SPECIES.length();

  /** Adding it rounds to an integer n, and leaves the exponent field of 2ⁿ in the low bits. */
  private static final float ROUNDER = 0x1.8p23f + 127;

  private static final float LOG2_HIGH = 0x1.62e4p-1f;
  private static final float LOG2_LOW = 0x1.7f7d1cp-20f;
  private static final float[] TAYLOR = {
    1f / 5040, 1f / 720, 1f / 120, 1f / 24, 1f / 6, 0.5f, 1, 1
  };

  static ImageKernels create() {
    return new VectorImageKernels();
  }

  @Override
  public int width() {
    return W;
  }

  @Override
  public void gather(float[] table, int[] rows, int[] columns, float[] matrix, int order) {
    for (int r = 0; r < rows.length; r++) {
      int row = rows[r];
      for (int c = 0; c < columns.length; c++) {
        fromArray(SPECIES, table, (row + columns[c]) * W).intoArray(matrix, (r * order + c) * W);
      }
    }
  }

  @Override
  public void multiplyAdd(
      int order, float[] a, int first, int depth, float[] b, float[] c, int from, int to) {
    for (int row = 0; row < order; row += BLOCK) {
      for (int column = from; column < to; column += BLOCK) {
        multiplyBlock(
            order * W,
            a,
            (row * order + first) * W,
            depth,
            b,
            column * W,
            c,
            (row * order + column) * W);
      }
    }
  }

  private static void multiplyBlock(
      int stride, float[] a, int aStart, int depth, float[] b, int bStart, float[] c, int at) {
    FloatVector c00 = fromArray(SPECIES, c, at);
    FloatVector c01 = fromArray(SPECIES, c, at + W);
    FloatVector c02 = fromArray(SPECIES, c, at + 2 * W);
    FloatVector c10 = fromArray(SPECIES, c, at + stride);
    FloatVector c11 = fromArray(SPECIES, c, at + stride + W);
    FloatVector c12 = fromArray(SPECIES, c, at + stride + 2 * W);
    FloatVector c20 = fromArray(SPECIES, c, at + 2 * stride);
    FloatVector c21 = fromArray(SPECIES, c, at + 2 * stride + W);
    FloatVector c22 = fromArray(SPECIES, c, at + 2 * stride + 2 * W);
    for (int k = 0; k < depth; k++) {
      int left = aStart + k * W;
      int right = bStart + k * stride;
      FloatVector b0 = fromArray(SPECIES, b, right);
      FloatVector b1 = fromArray(SPECIES, b, right + W);
      FloatVector b2 = fromArray(SPECIES, b, right + 2 * W);
      FloatVector a0 = fromArray(SPECIES, a, left);
      c00 = a0.fma(b0, c00);
      c01 = a0.fma(b1, c01);
      c02 = a0.fma(b2, c02);
      FloatVector a1 = fromArray(SPECIES, a, left + stride);
      c10 = a1.fma(b0, c10);
      c11 = a1.fma(b1, c11);
      c12 = a1.fma(b2, c12);
      FloatVector a2 = fromArray(SPECIES, a, left + 2 * stride);
      c20 = a2.fma(b0, c20);
      c21 = a2.fma(b1, c21);
      c22 = a2.fma(b2, c22);
    }
    c00.intoArray(c, at);
    c01.intoArray(c, at + W);
    c02.intoArray(c, at + 2 * W);
    c10.intoArray(c, at + stride);
    c11.intoArray(c, at + stride + W);
    c12.intoArray(c, at + stride + 2 * W);
    c20.intoArray(c, at + 2 * stride);
    c21.intoArray(c, at + 2 * stride + W);
    c22.intoArray(c, at + 2 * stride + 2 * W);
  }

  @Override
  public void columnMaximum(float[] matrix, int order, int column, float[] maximum) {
    FloatVector largest = broadcast(SPECIES, 0);
    for (int row = column; row < order; row++) {
      FloatVector size = fromArray(SPECIES, matrix, (row * order + column) * W).abs();
      largest = largest.blend(size, largest.lt(size));
    }
    largest.intoArray(maximum, 0);
  }

  @Override
  public void eliminate(float[] matrix, int order, int pivot) {
    int first = pivot - pivot % BLOCK;
    int own = pivot * W;
    int second = (first + (pivot + 1) % BLOCK) * W;
    int third = (first + (pivot + 2) % BLOCK) * W;
    int top = pivot * order * W;
    FloatVector inverse = broadcast(SPECIES, -1).div(fromArray(SPECIES, matrix, top + own));
    FloatVector u = fromArray(SPECIES, matrix, top + second).mul(inverse);
    FloatVector v = fromArray(SPECIES, matrix, top + third).mul(inverse);
    for (int row = 0; row < order * order * W; row += order * W) {
      FloatVector factor = fromArray(SPECIES, matrix, row + own);
      factor.fma(u, fromArray(SPECIES, matrix, row + second)).intoArray(matrix, row + second);
      factor.fma(v, fromArray(SPECIES, matrix, row + third)).intoArray(matrix, row + third);
      factor.mul(inverse).intoArray(matrix, row + own);
    }
    inverse.neg().intoArray(matrix, top + own);
    u.neg().intoArray(matrix, top + second);
    v.neg().intoArray(matrix, top + third);
  }

  @Override
  public void exchange(
      int order,
      float[] c,
      float[] y,
      float[] f,
      int up,
      int down,
      float[] table,
      int corner,
      float[] ratios,
      int at) {
    FloatVector x0 = broadcast(SPECIES, 0);
    FloatVector x1 = broadcast(SPECIES, 0);
    FloatVector x2 = broadcast(SPECIES, 0);
    FloatVector z0 = broadcast(SPECIES, 0);
    FloatVector z1 = broadcast(SPECIES, 0);
    FloatVector z2 = broadcast(SPECIES, 0);
    int left = down * order * W;
    int right = up * order * W;
    for (int d = 0; d < order * W; d += BLOCK * W) {
      FloatVector f0 = fromArray(SPECIES, f, left + d);
      x0 = f0.fma(fromArray(SPECIES, c, right + d), x0);
      z0 = f0.fma(fromArray(SPECIES, y, right + d), z0);
      FloatVector f1 = fromArray(SPECIES, f, left + d + W);
      x1 = f1.fma(fromArray(SPECIES, c, right + d + W), x1);
      z1 = f1.fma(fromArray(SPECIES, y, right + d + W), z1);
      FloatVector f2 = fromArray(SPECIES, f, left + d + 2 * W);
      x2 = f2.fma(fromArray(SPECIES, c, right + d + 2 * W), x2);
      z2 = f2.fma(fromArray(SPECIES, y, right + d + 2 * W), z2);
    }
    z0.add(z1)
        .add(z2)
        .sub(fromArray(SPECIES, table, corner * W))
        .mul(fromArray(SPECIES, c, right + down * W))
        .sub(x0.add(x1).add(x2).mul(fromArray(SPECIES, y, right + down * W)))
        .mul(fromArray(SPECIES, ratios, at * W))
        .intoArray(ratios, at * W);
  }

  @Override
  public void sumRows(float[] table, int[] rows, int length, float[] sums) {
    for (int j = 0; j < length; j++) {
      FloatVector sum = broadcast(SPECIES, 0);
      for (int row : rows) {
        sum = sum.add(fromArray(SPECIES, table, (row * length + j) * W));
      }
      sum.intoArray(sums, j * W);
    }
  }

  @Override
  public void activate(float[] p, float[] q, int units, float[] size) {
    for (int k = 0; k < units * W; k += W) {
      decay(p, q, k);
    }
    split(p, q, units, size);
  }

  /** Sets the vector at k of q to exp −2|p|. */
  static void decay(float[] p, float[] q, int k) {
    FloatVector x =
        fromArray(SPECIES, p, k).abs().min(broadcast(SPECIES, 30)).mul(broadcast(SPECIES, -2));
    FloatVector rounded =
        x.fma(broadcast(SPECIES, 1 / (LOG2_HIGH + LOG2_LOW)), broadcast(SPECIES, ROUNDER));
    FloatVector n = rounded.sub(broadcast(SPECIES, ROUNDER));
    FloatVector r = n.fma(broadcast(SPECIES, -LOG2_LOW), n.fma(broadcast(SPECIES, -LOG2_HIGH), x));
    FloatVector series = broadcast(SPECIES, TAYLOR[0]);
    for (int term = 1; term < 8; term++) {
      series = series.fma(r, broadcast(SPECIES, TAYLOR[term]));
    }
    series
        .mul(rounded.reinterpretAsInts().lanewise(VectorOperators.LSHL, 23).reinterpretAsFloats())
        .intoArray(q, k);
  }

  /** With θ in p, and exp −2|θ| in q. */
  private static void split(float[] p, float[] q, int units, float[] size) {
    FloatVector sum = broadcast(SPECIES, 0);
    FloatVector product = broadcast(SPECIES, 1);
    for (int k = 0; k < units * W; k += W) {
      FloatVector theta = fromArray(SPECIES, p, k);
      FloatVector e = fromArray(SPECIES, q, k);
      FloatVector half = e.fma(broadcast(SPECIES, 0.5f), broadcast(SPECIES, 0.5f));
      FloatVector large = broadcast(SPECIES, 0.5f).div(half);
      FloatVector small = large.mul(e);
      VectorMask<Float> negative = theta.lt(broadcast(SPECIES, 0));
      large.blend(small, negative).intoArray(p, k);
      small.blend(large, negative).intoArray(q, k);
      sum = sum.add(theta.abs());
      product = product.mul(half);
    }
    sum.intoArray(size, 0);
    product.intoArray(size, W);
  }

  @Override
  public void flipProduct(
      float[] p,
      float[] q,
      int units,
      float[] table,
      int first,
      int second,
      float[] ratios,
      int at) {
    int u = first * (units + 1) * W;
    int v = second * (units + 1) * W;
    FloatVector product =
        fromArray(SPECIES, table, u + units * W).mul(fromArray(SPECIES, table, v + units * W));
    for (int k = 0; k < units * W; k += W) {
      product =
          product.mul(
              fromArray(SPECIES, table, u + k)
                  .mul(fromArray(SPECIES, table, v + k))
                  .fma(fromArray(SPECIES, p, k), fromArray(SPECIES, q, k)));
    }
    product.intoArray(ratios, at * W);
  }

  @Override
  public void combine(float[] ratios, int[] which, float[] factors, float[] sum) {
    FloatVector total = broadcast(SPECIES, 0);
    for (int k = 0; k < factors.length; k++) {
      total = fromArray(SPECIES, ratios, which[k] * W).fma(broadcast(SPECIES, factors[k]), total);
    }
    total.intoArray(sum, 0);
  }

  @Override
  public void addAt(float[] run, int[] places, float[] sums) {
    for (int k = 0; k < run.length; k += W) {
      FloatVector part = fromArray(SPECIES, run, k);
      for (int place : places) {
        part.add(fromArray(SPECIES, sums, place + k)).intoArray(sums, place + k);
      }
    }
  }
}
