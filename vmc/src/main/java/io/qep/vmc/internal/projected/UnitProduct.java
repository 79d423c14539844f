package io.qep.vmc.internal.projected;

import io.qep.vmc.internal.kernels.ImageKernels;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/** The RBM factor of a {@link Layout} on a block of images. It is one thread's work space. */
final class UnitProduct {
  private static final ImageKernels KERNELS = ImageKernels.BEST;
  private static final int W = KERNELS.width();

  /**
   * A block's parameters in the frame of the sample.
   *
   * @param angles for each site, what turning it down adds to each θⱼ and to the exponent; and then
   *     those when all spins are up
   * @param flips as {@link Copy#flips}, and then a row of ones
   */
  record Tables(float[] angles, float[] flips) {}

  private final Layout layout;
  private final int units;
  private final float[] p;
  private final float[] q;
  private final float[] size = new float[2 * W];
  private final float[] slopes;
  private int[] places = new int[0];

  UnitProduct(Layout layout) {
    this.layout = layout;
    units = layout.units();
    p = new float[(units + 1) * W];
    q = new float[units * W];
    slopes = new float[rowLength(layout)];
  }

  /** The floats in a row of derivatives. */
  static int rowLength(Layout layout) {
    return (layout.units() + W) / W * W;
  }

  static Tables tables(Layout layout, List<Image> images, List<Copy> copies) {
    return tables(layout.spins(), images, k -> copies.get(k).weights, k -> copies.get(k).flips);
  }

  /** From the {@link Copy#weights} and the {@link Copy#flips} of each copy. */
  static Tables tables(
      int spins,
      List<Image> images,
      IntFunction<double[][]> allWeights,
      IntFunction<double[][]> allFlips) {
    int length = allWeights.apply(0)[0].length;
    var tables =
        new Tables(new float[(spins + 1) * length * W], new float[(2 * spins + 1) * length * W]);
    Arrays.fill(tables.flips, 2 * spins * length * W, tables.flips.length, 1);
    for (int l = 0; l < W; l++) {
      Image image = images.get(l);
      double[][] rows = allWeights.apply(image.copy());
      double[][] flips = allFlips.apply(image.copy());
      int up = image.flipped() ? -1 : 1;
      double[] allUp = rows[spins].clone();
      for (int i = 0; i < spins; i++) {
        int site = image.sites()[i];
        double[] weights = rows[site];
        double[] downwards = flips[Copy.flipRow(site, up)];
        double[] upwards = flips[Copy.flipRow(site, -up)];
        for (int j = 0; j < length; j++) {
          allUp[j] += up * weights[j];
          tables.angles[(i * length + j) * W + l] = (float) (-2 * up * weights[j]);
          tables.flips[(2 * i * length + j) * W + l] = (float) downwards[j];
          tables.flips[((2 * i + 1) * length + j) * W + l] = (float) upwards[j];
        }
      }
      for (int j = 0; j < length; j++) {
        tables.angles[(spins * length + j) * W + l] = (float) allUp[j];
      }
    }
    return tables;
  }

  /** Multiplies each lane's value by its factor. */
  void evaluate(Tables tables, List<Image> images, Sample sample, double[] values) {
    KERNELS.sumRows(tables.angles, sample.negative, units + 1, p);
    KERNELS.activate(p, q, units, size);
    for (int l = 0; l < W; l++) {
      values[l] *= Math.exp((double) size[l] + p[units * W + l]) * size[W + l];
    }
    for (int l = 0; l < W && !layout.gauge().isEmpty(); l++) {
      Image image = images.get(l);
      for (int i = 0; i < layout.spins(); i++) {
        if ((sample.spins[i] < 0) != image.flipped() && layout.gauge().get(image.sites()[i])) {
          values[l] = -values[l];
        }
      }
    }
  }

  /** Sets the ratios of some flips of one or two spins, after {@link #evaluate}. */
  void setRatios(Tables tables, Sample sample, int[][] flips, float[] ratios) {
    for (int f = 0; f < flips.length; f++) {
      int[] sites = flips[f];
      int first = Copy.flipRow(sites[0], sample.spins[sites[0]]);
      int second =
          sites.length == 1 ? 2 * layout.spins() : Copy.flipRow(sites[1], sample.spins[sites[1]]);
      KERNELS.flipProduct(p, q, units, tables.flips, first, second, ratios, f);
    }
  }

  /**
   * Adds weight × (tanh θ, 1) of one lane to the rows of the sites that are negative in the image,
   * and to a last row. The derivative in a site's W and a is then the last row less twice its own.
   */
  void addDerivative(Sample sample, Image image, int lane, float weight, float[] sums, int offset) {
    for (int j = 0; j < units; j++) {
      slopes[j] = weight * (p[j * W + lane] - q[j * W + lane]);
    }
    slopes[units] = weight;
    int spins = layout.spins();
    int count = image.flipped() ? spins + 2 - sample.negative.length : sample.negative.length;
    places = places.length == count ? places : new int[count];
    int wanted = image.flipped() ? 1 : -1;
    int[] sites = image.sites();
    for (int i = 0, k = 0; k < count - 1; i++) {
      places[k] = offset + sites[i] * slopes.length;
      k += (1 + wanted * sample.spins[i]) >> 1;
    }
    places[count - 1] = offset + spins * slopes.length;
    KERNELS.addAt(slopes, places, sums);
  }

  /**
   * Writes scale × the derivatives in W, b, a and c, from the rows that {@link #addDerivative} has
   * summed.
   *
   * @param shift 1 if each unit has two places in a row, and else 0
   */
  static void unpack(
      Layout layout,
      float[] sums,
      int from,
      int length,
      int shift,
      float scale,
      float[] row,
      int to) {
    int spins = layout.spins();
    int count = layout.units();
    int total = from + spins * length;
    int visible = count << shift;
    for (int i = 0; i < spins; i++) {
      int own = from + i * length;
      int first = to + layout.weight(i, 0);
      for (int j = 0; j < count; j++) {
        row[first + j] = scale * (sums[total + (j << shift)] - 2 * sums[own + (j << shift)]);
      }
      if (layout.biased()) {
        row[to + layout.field(i)] = scale * (sums[total + visible] - 2 * sums[own + visible]);
      }
    }
    for (int j = 0; j < count && layout.biased(); j++) {
      row[to + layout.weight(spins, j)] = scale * sums[total + (j << shift)];
    }
    row[to + layout.constant()] = scale * sums[total + visible];
  }
}
