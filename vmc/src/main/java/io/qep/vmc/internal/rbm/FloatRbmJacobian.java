package io.qep.vmc.internal.rbm;

import static io.qep.samplers.Chains.LANES;

import io.qep.numerics.Dense;
import io.qep.numerics.Dense.Product;
import io.qep.vmc.internal.kernels.FloatKernels;
import io.qep.vmc.internal.kernels.Kernels;
import java.util.Arrays;

/**
 * The derivatives of a full, real RBM in single precision, for flips of one spin. They serve the
 * metric alone, which steers a step and has no say in where the steps end. The visible biases count
 * as one more unit, with tanh θ = 1.
 */
final class FloatRbmJacobian implements Factor.Jacobian {
  private static final FloatKernels KERNELS = FloatKernels.BEST;

  /** A unit that is this close to saturation does not move, which keeps subnormal numbers out. */
  private static final double SATURATED = 1e-12;

  private static final ThreadLocal<Work> WORK = ThreadLocal.withInitial(() -> new Work(0, 0));

  /** The arrays of one thread's pass. */
  private static final class Work {
    final float[] matrix;
    final float[] change;
    final float[] pull;
    final float[] difference;
    final float[] row = new float[LANES];
    final float[] other = new float[LANES];

    Work(int parameters, int rows) {
      matrix = new float[parameters];
      change = new float[rows * LANES];
      pull = new float[rows * LANES];
      difference = new float[rows * LANES];
    }
  }

  private final int sites;
  private final int rows;
  private final float[] coth;
  private final float[] spins;
  private final float[] t;
  private final float[] g;
  private Work work = WORK.get();

  /** From the caches of {@link Kernels}, with p + q = 1. */
  FloatRbmJacobian(
      RbmLayout layout, float[] coth, double[] configurations, double[] p, double[] q) {
    sites = layout.spins() + 1;
    rows = layout.units() + 1;
    this.coth = coth;
    spins = new float[configurations.length];
    narrow(configurations, spins);
    t = new float[rows * LANES];
    g = new float[rows * LANES];
    for (int k = 0; k < q.length; k++) {
      double slope = 4 * p[k] * q[k];
      t[k] = (float) (p[k] - q[k]);
      g[k] = slope < SATURATED ? 0 : (float) slope;
    }
    Arrays.fill(t, q.length, t.length, 1);
  }

  private static void narrow(double[] from, float[] to) {
    for (int k = 0; k < to.length; k++) {
      to[k] = (float) from[k];
    }
  }

  @Override
  public void jvp(double[] direction, double[] value) {
    work = WORK.get();
    if (work.matrix.length != sites * rows || work.change.length != t.length) {
      work = new Work(sites * rows, rows);
      WORK.set(work);
    }
    narrow(direction, work.matrix);
    Dense.multiply(Product.LEFT_TRANSPOSED, rows, LANES, sites, work.matrix, spins, work.change);
    Arrays.fill(work.pull, 0);
    float[] row = work.row;
    KERNELS.sumProducts(t, work.change, rows, row);
    for (int l = 0; l < LANES; l++) {
      value[l] += row[l];
    }
  }

  @Override
  public void jvpDifference(int[] flipped, double[] direction, double[] value) {
    int site = flipped[0];
    float[] row = work.row;
    float[] other = work.other;
    KERNELS.flipChange(t, g, rows, coth, spins, site, work.difference);
    KERNELS.sumProducts(work.difference, work.change, rows, row);
    KERNELS.sumFlipped(t, work.difference, rows, work.matrix, site * rows, other);
    for (int l = 0; l < LANES; l++) {
      value[l] += row[l] - 2 * spins[site * LANES + l] * other[l];
    }
  }

  @Override
  public void vjpDifference(int[] flipped, double[] value, double[] result) {
    int site = flipped[0];
    float[] row = work.row;
    narrow(value, row);
    KERNELS.addWeighted(work.difference, rows, row, work.pull);
    for (int l = 0; l < LANES; l++) {
      row[l] *= -2 * spins[site * LANES + l];
    }
    KERNELS.addLaneSums(t, work.difference, rows, row, result, site * rows);
  }

  /** Only ever closes a pass. */
  @Override
  public void vjp(double[] value, double[] result, boolean open) {
    float[] matrix = work.matrix;
    narrow(value, work.row);
    KERNELS.addWeighted(t, rows, work.row, work.pull);
    Dense.multiply(Product.RIGHT_TRANSPOSED, sites, rows, LANES, spins, work.pull, matrix);
    for (int k = 0; k < matrix.length; k++) {
      result[k] += matrix[k];
    }
  }
}
