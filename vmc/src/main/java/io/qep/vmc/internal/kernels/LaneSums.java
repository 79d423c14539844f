package io.qep.vmc.internal.kernels;

import static io.qep.samplers.Chains.LANES;

/** Sums over the lanes of a row, in a fixed order. */
public final class LaneSums {
  private LaneSums() {}

  public static double dot(double[] x, int xRow, double[] y, int yRow) {
    return dot(x, xRow * LANES, y, yRow * LANES, LANES);
  }

  /** Over so many lanes, a multiple of four, from two offsets. */
  public static double dot(double[] x, int i, double[] y, int j, int lanes) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    for (int l = 0; l < lanes; l += 4) {
      s0 += x[i + l] * y[j + l];
      s1 += x[i + l + 1] * y[j + l + 1];
      s2 += x[i + l + 2] * y[j + l + 2];
      s3 += x[i + l + 3] * y[j + l + 3];
    }
    return (s0 + s1) + (s2 + s3);
  }
}
