package io.qep.vmc.internal.projected;

import io.qep.vmc.internal.kernels.ImageKernels;
import io.qep.vmc.internal.kernels.PfaffianKernels;
import java.util.Arrays;
import java.util.List;

/**
 * The RBM factor of a complex {@link Layout} on a block of images, as {@link UnitProduct} is of a
 * real one. It is one thread's work space.
 */
final class ComplexUnits {
  private static final PfaffianKernels KERNELS = PfaffianKernels.BEST;
  private static final int W = ImageKernels.BEST.width();

  private final int spins;
  private final int units;

  /** Each ends on the visible factor, which has p = 1 and q = 0. */
  private final float[] p;

  private final float[] q;
  private final float[] size = new float[4 * W];
  private final int[] rows;
  private final float[] slopes;
  private final int[] places;

  ComplexUnits(Layout layout) {
    spins = layout.spins();
    units = layout.units();
    p = new float[2 * (units + 1) * W];
    q = new float[p.length];
    rows = new int[spins];
    slopes = new float[rowLength(layout)];
    places = new int[spins + 1];
  }

  /** The floats in a row of derivatives. */
  static int rowLength(Layout layout) {
    return (2 * layout.units() + 1 + W) / W * W;
  }

  static UnitProduct.Tables tables(Layout layout, List<Image> images, List<ComplexCopy> copies) {
    return UnitProduct.tables(
        layout.spins(), images, k -> copies.get(k).weights, k -> copies.get(k).flips);
  }

  /** Sets each lane's factor, with the two parts in turn. */
  void evaluate(UnitProduct.Tables tables, int[] negative, double[] values) {
    ImageKernels.BEST.sumRows(tables.angles(), negative, 2 * units + 2, p);
    KERNELS.activate(p, q, units, size);
    int last = 2 * units * W;
    for (int l = 0; l < W; l++) {
      ComplexCopy.exp(
          (double) size[l] + p[last + l], (double) size[W + l] + p[last + W + l], values, 2 * l);
      double real = values[2 * l] * size[2 * W + l] - values[2 * l + 1] * size[3 * W + l];
      values[2 * l + 1] = values[2 * l] * size[3 * W + l] + values[2 * l + 1] * size[2 * W + l];
      values[2 * l] = real;
    }
    Arrays.fill(p, last, last + W, 1);
    Arrays.fill(p, last + W, p.length, 0);
  }

  /** Sets the ratios of some flips, after {@link #evaluate}. */
  void setRatios(UnitProduct.Tables tables, byte[] sample, int[][] flips, float[] ratios) {
    for (int f = 0; f < flips.length; f++) {
      int[] sites = flips[f];
      for (int k = 0; k < sites.length; k++) {
        rows[k] = Copy.flipRow(sites[k], sample[sites[k]]);
      }
      KERNELS.flipProduct(p, q, units + 1, tables.flips(), rows, sites.length, ratios, f);
    }
  }

  /** As {@link UnitProduct#addDerivative}, for the spins of the image. */
  void addDerivative(
      byte[] image, int lane, float real, float imaginary, float[] sums, int offset) {
    for (int j = 0; j <= units; j++) {
      int at = 2 * j * W + lane;
      float x = p[at] - q[at];
      float y = p[at + W] - q[at + W];
      slopes[2 * j] = real * x - imaginary * y;
      slopes[2 * j + 1] = real * y + imaginary * x;
    }
    int count = 0;
    for (int i = 0; i < spins; i++) {
      places[count] = offset + i * slopes.length;
      count += (1 - image[i]) >> 1;
    }
    places[count] = offset + spins * slopes.length;
    ImageKernels.BEST.addAt(slopes, Arrays.copyOf(places, count + 1), sums);
  }
}
