package io.qep.vmc.internal.kernels;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorSpecies;

/** {@link PfaffianKernels} on the Vector API, written as {@link VectorKernels} are. */
final class VectorPfaffianKernels implements PfaffianKernels {
  private static final VectorSpecies<Float> SPECIES = VectorImageKernels.SPECIES;
  private static final int W = SPECIES.length();

  /** Adding it and taking it off again rounds to an integer. */
  private static final float ROUNDER = 0x1.8p23f;

  private static final float PI_HIGH = 0x1.92p1f;
  private static final float PI_LOW = (float) (Math.PI - PI_HIGH);

  /** Of sin x / x and of cos x, in x², the highest first. */
  private static final float[] SINE = {
    1f / 6227020800L, -1f / 39916800, 1f / 362880, -1f / 5040, 1f / 120, -1f / 6, 1
  };

  private static final float[] COSINE = {
    1f / 479001600, -1f / 3628800, 1f / 40320, -1f / 720, 1f / 24, -0.5f, 1
  };

  static PfaffianKernels create() {
    return new VectorPfaffianKernels();
  }

  @Override
  public void addWedge(float[] matrix, int rows, int stride, float[] u, float[] v) {
    for (int s = 0; s < stride; s += W) {
      addWedgeToColumns(matrix, rows, stride, u, v, s);
    }
  }

  private static void addWedgeToColumns(
      float[] matrix, int rows, int stride, float[] u, float[] v, int s) {
    FloatVector ux = fromArray(SPECIES, u, s);
    FloatVector uy = fromArray(SPECIES, u, stride + s);
    FloatVector minusUy = uy.neg();
    FloatVector vy = fromArray(SPECIES, v, stride + s);
    FloatVector minusVx = fromArray(SPECIES, v, s).neg();
    FloatVector minusVy = vy.neg();
    for (int r = 0; r < rows; r++) {
      int at = 2 * r * stride + s;
      FloatVector a = broadcast(SPECIES, v[r]);
      FloatVector b = broadcast(SPECIES, v[stride + r]);
      FloatVector c = broadcast(SPECIES, u[r]);
      FloatVector d = broadcast(SPECIES, u[stride + r]);
      d.fma(vy, c.fma(minusVx, b.fma(minusUy, a.fma(ux, fromArray(SPECIES, matrix, at)))))
          .intoArray(matrix, at);
      d.fma(minusVx, c.fma(minusVy, b.fma(ux, a.fma(uy, fromArray(SPECIES, matrix, at + stride)))))
          .intoArray(matrix, at + stride);
    }
  }

  @Override
  public void addRow(
      float[] matrix,
      int row,
      int stride,
      float real,
      float imaginary,
      float[] mask,
      float[] sums,
      int to) {
    FloatVector a = broadcast(SPECIES, real);
    FloatVector b = broadcast(SPECIES, imaginary);
    for (int s = 0; s < stride; s += W) {
      FloatVector kept = fromArray(SPECIES, mask, s);
      FloatVector x = fromArray(SPECIES, matrix, 2 * row * stride + s).mul(kept);
      FloatVector y = fromArray(SPECIES, matrix, (2 * row + 1) * stride + s).mul(kept);
      a.fma(x, fromArray(SPECIES, sums, to + s)).sub(b.mul(y)).intoArray(sums, to + s);
      a.fma(y, b.fma(x, fromArray(SPECIES, sums, to + stride + s)))
          .intoArray(sums, to + stride + s);
    }
  }

  @Override
  public void activate(float[] p, float[] q, int units, float[] size) {
    for (int k = 0; k < 2 * units * W; k += 2 * W) {
      VectorImageKernels.decay(p, q, k);
      turn(p, q, k);
    }
    Arrays.fill(size, 0);
    Arrays.fill(size, 2 * W, 3 * W, 1);
    for (int k = 0; k < 2 * units * W; k += 2 * W) {
      split(p, q, k, size);
    }
  }

  /** With exp −2|Re θ| in q, it leaves exp −2θ′ there, by the sine and cosine of Im θ modulo π. */
  private static void turn(float[] p, float[] q, int k) {
    FloatVector y = fromArray(SPECIES, p, k + W);
    y = y.neg().blend(y, fromArray(SPECIES, p, k).lt(broadcast(SPECIES, 0)));
    FloatVector n =
        y.fma(broadcast(SPECIES, (float) (1 / Math.PI)), broadcast(SPECIES, ROUNDER))
            .sub(broadcast(SPECIES, ROUNDER));
    FloatVector x = n.fma(broadcast(SPECIES, -PI_LOW), n.fma(broadcast(SPECIES, -PI_HIGH), y));
    FloatVector square = x.mul(x);
    FloatVector sine = broadcast(SPECIES, SINE[0]);
    FloatVector cosine = broadcast(SPECIES, COSINE[0]);
    for (int term = 1; term < 7; term++) {
      sine = sine.fma(square, broadcast(SPECIES, SINE[term]));
      cosine = cosine.fma(square, broadcast(SPECIES, COSINE[term]));
    }
    sine = sine.mul(x);
    FloatVector size = fromArray(SPECIES, q, k);
    cosine.sub(sine).mul(cosine.add(sine)).mul(size).intoArray(q, k);
    sine.add(sine).mul(cosine).mul(size).intoArray(q, k + W);
  }

  private static void split(float[] p, float[] q, int k, float[] size) {
    FloatVector x = fromArray(SPECIES, p, k);
    FloatVector y = fromArray(SPECIES, p, k + W);
    VectorMask<Float> negative = x.lt(broadcast(SPECIES, 0));
    fromArray(SPECIES, size, 0).add(x.abs()).intoArray(size, 0);
    fromArray(SPECIES, size, W).add(y.blend(y.neg(), negative)).intoArray(size, W);
    FloatVector half = broadcast(SPECIES, 0.5f);
    FloatVector ex = fromArray(SPECIES, q, k);
    FloatVector ey = fromArray(SPECIES, q, k + W);
    FloatVector hx = ex.fma(half, half);
    FloatVector hy = ey.mul(half);
    FloatVector a = fromArray(SPECIES, size, 2 * W);
    FloatVector b = fromArray(SPECIES, size, 3 * W);
    a.mul(hx).sub(b.mul(hy)).intoArray(size, 2 * W);
    a.fma(hy, b.mul(hx)).intoArray(size, 3 * W);
    FloatVector inverse = half.div(hx.fma(hx, hy.mul(hy)));
    FloatVector lx = hx.mul(inverse);
    FloatVector ly = hy.mul(inverse).neg();
    FloatVector sx = lx.mul(ex).sub(ly.mul(ey));
    FloatVector sy = lx.fma(ey, ly.mul(ex));
    lx.blend(sx, negative).intoArray(p, k);
    ly.blend(sy, negative).intoArray(p, k + W);
    sx.blend(lx, negative).intoArray(q, k);
    sy.blend(ly, negative).intoArray(q, k + W);
  }

  @Override
  public void flipProduct(
      float[] p,
      float[] q,
      int units,
      float[] table,
      int[] rows,
      int count,
      float[] ratios,
      int at) {
    int length = 2 * units * W;
    FloatVector x = broadcast(SPECIES, 1);
    FloatVector y = broadcast(SPECIES, 0);
    for (int k = 0; k < length; k += 2 * W) {
      FloatVector a = fromArray(SPECIES, p, k);
      FloatVector b = fromArray(SPECIES, p, k + W);
      for (int r = 0; r < count; r++) {
        FloatVector c = fromArray(SPECIES, table, rows[r] * length + k);
        FloatVector d = fromArray(SPECIES, table, rows[r] * length + k + W);
        FloatVector real = a.mul(c).sub(b.mul(d));
        b = a.fma(d, b.mul(c));
        a = real;
      }
      a = a.add(fromArray(SPECIES, q, k));
      b = b.add(fromArray(SPECIES, q, k + W));
      FloatVector real = x.mul(a).sub(y.mul(b));
      y = x.fma(b, y.mul(a));
      x = real;
    }
    x.intoArray(ratios, 2 * at * W);
    y.intoArray(ratios, (2 * at + 1) * W);
  }
}
