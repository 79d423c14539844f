package io.qep.vmc.internal.kernels;

import static io.qep.samplers.Chains.LANES;

import java.util.Arrays;

/** The single-precision kernels as plain loops. */
final class ScalarFloatKernels implements FloatKernels {
  @Override
  public void sumProducts(float[] t, float[] change, int rows, float[] sum) {
    Arrays.fill(sum, 0);
    for (int k = 0; k < rows * LANES; k++) {
      sum[k % LANES] += t[k] * change[k];
    }
  }

  @Override
  public void addWeighted(float[] t, int rows, float[] weights, float[] pull) {
    for (int k = 0; k < rows * LANES; k++) {
      pull[k] += weights[k % LANES] * t[k];
    }
  }

  @Override
  public void flipChange(
      float[] t, float[] g, int rows, float[] coth, float[] spins, int site, float[] d) {
    for (int k = 0; k < rows * LANES; k++) {
      d[k] = g[k] / (t[k] - spins[site * LANES + k % LANES] * coth[site * rows + k / LANES]);
    }
  }

  @Override
  public void sumFlipped(
      float[] t, float[] d, int rows, float[] direction, int offset, float[] sum) {
    Arrays.fill(sum, 0);
    for (int k = 0; k < rows * LANES; k++) {
      sum[k % LANES] += (t[k] + d[k]) * direction[offset + k / LANES];
    }
  }

  @Override
  public void addLaneSums(
      float[] t, float[] d, int rows, float[] weights, double[] result, int offset) {
    for (int j = 0; j < rows; j++) {
      float sum = 0;
      for (int l = 0; l < LANES; l++) {
        sum += weights[l] * (t[j * LANES + l] + d[j * LANES + l]);
      }
      result[offset + j] += sum;
    }
  }
}
