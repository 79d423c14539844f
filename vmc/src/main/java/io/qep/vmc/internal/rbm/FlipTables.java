package io.qep.vmc.internal.rbm;

import static io.qep.samplers.Chains.LANES;

import io.qep.vmc.internal.kernels.Kernels;
import org.jspecify.annotations.Nullable;

/**
 * What a real RBM's weights contribute to the flip of each spin, in the form of {@link Kernels}.
 */
final class FlipTables {
  /** The largest logarithm that a flip, or all flips since the last rescaling, may bring in. */
  static final double LARGEST_EXPONENT = 300;

  /** Past it, cosh 4W − sinh 4W has lost ten of its digits. */
  private static final double LARGEST_WEIGHT = 3;

  /** For a weight of zero, whose flip changes nothing. */
  private static final double LARGEST_COTH = 1e12;

  private final double[][] tables;

  /**
   * exp(Σⱼ 2Wᵢⱼ − 2aᵢ): the flip of spin s multiplies ψ by this to the power s, times Πⱼ (pⱼ xⱼ +
   * qⱼ).
   */
  private final double[] tilts;

  /** A bound on the logarithm of each part of that product; infinite where digits are lost. */
  private final double[] reach;

  private float @Nullable [] coth;

  FlipTables(RbmLayout layout, double[] parameters) {
    tables = new double[layout.spins()][];
    tilts = new double[layout.spins()];
    reach = new double[layout.spins()];
    double[] growths = new double[(layout.matrixSize() / LANES + 1) * LANES];
    for (int k = 0; k < layout.matrixSize(); k++) {
      growths[k] = 4 * parameters[k];
    }
    Kernels.BEST.exp(growths, growths.length / LANES);
    for (int i = 0; i < layout.spins(); i++) {
      int start = layout.connectivity().start(i);
      int units = layout.columnsOf(i).length - 1;
      tables[i] = new double[2 * units];
      double tilt = -2 * parameters[start + units];
      reach[i] = Math.abs(tilt);
      for (int j = 0; j < units; j++) {
        double weight = parameters[start + j];
        double growth = growths[start + j];
        tables[i][2 * j] = (1 / growth + growth) / 2;
        tables[i][2 * j + 1] = (1 / growth - growth) / 2;
        tilt += 2 * weight;
        reach[i] +=
            Math.abs(weight) > LARGEST_WEIGHT ? Double.POSITIVE_INFINITY : 4 * Math.abs(weight);
      }
      tilts[i] = Math.exp(tilt);
    }
  }

  /** (cosh 4W, −sinh 4W) for each unit that sees a spin. */
  double[] of(int site) {
    return tables[site];
  }

  double reach(int[] sites) {
    double sum = 0;
    for (int site : sites) {
      sum += reach[site];
    }
    return sum;
  }

  void multiplyTilt(int[] sites, double[] spins, double[] value) {
    for (int site : sites) {
      Kernels.BEST.multiplyByChoice(tilts[site], 1 / tilts[site], spins, site, value);
    }
  }

  /** coth 2W, for a full matrix and in its layout. */
  synchronized float[] coth() {
    if (coth == null) {
      int columns = tables[0].length / 2 + 1;
      coth = new float[tables.length * columns];
      for (int i = 0; i < tables.length; i++) {
        for (int j = 0; j < columns; j++) {
          double value =
              j + 1 < columns ? -(1 + tables[i][2 * j]) / tables[i][2 * j + 1] : LARGEST_COTH;
          coth[i * columns + j] = (float) (Math.abs(value) < LARGEST_COTH ? value : LARGEST_COTH);
        }
      }
    }
    return coth;
  }
}
