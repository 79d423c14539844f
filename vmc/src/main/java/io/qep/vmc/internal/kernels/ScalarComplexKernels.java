package io.qep.vmc.internal.kernels;

import static io.qep.samplers.Chains.LANES;

/** The complex kernels as plain loops, for a JVM without the Vector API. */
final class ScalarComplexKernels implements ComplexKernels {
  @Override
  public void flipProduct(
      double[] tanh, int units, double[] table, double[] spins, int site, double[] product) {
    for (int j = 0; j < units; j++) {
      for (int l = 0; l < LANES; l++) {
        double s = spins[site * LANES + l];
        double tRe = tanh[2 * j * LANES + l];
        double tIm = tanh[(2 * j + 1) * LANES + l];
        double dRe = table[4 * j] - s * (table[4 * j + 2] * tRe - table[4 * j + 3] * tIm);
        double dIm = table[4 * j + 1] - s * (table[4 * j + 2] * tIm + table[4 * j + 3] * tRe);
        double re = product[l];
        product[l] = re * dRe - product[LANES + l] * dIm;
        product[LANES + l] = re * dIm + product[LANES + l] * dRe;
      }
    }
  }

  @Override
  public void flip(
      double[] tanh, double[] flipped, int units, double[] table, double[] signs, int row) {
    for (int j = 0; j < units; j++) {
      for (int l = 0; l < LANES; l++) {
        double s = signs[row * LANES + l];
        double cRe = 1 + s * s * (table[4 * j] - 1);
        double cIm = s * s * table[4 * j + 1];
        double sRe = s * table[4 * j + 2];
        double sIm = s * table[4 * j + 3];
        double tRe = tanh[2 * j * LANES + l];
        double tIm = tanh[(2 * j + 1) * LANES + l];
        double dRe = cRe - sRe * tRe + sIm * tIm;
        double dIm = cIm - sRe * tIm - sIm * tRe;
        double nRe = cRe * tRe - cIm * tIm - sRe;
        double nIm = cRe * tIm + cIm * tRe - sIm;
        double inverse = 1 / (dRe * dRe + dIm * dIm + Double.MIN_NORMAL);
        flipped[2 * j * LANES + l] = (nRe * dRe + nIm * dIm) * inverse;
        flipped[(2 * j + 1) * LANES + l] = (nIm * dRe - nRe * dIm) * inverse;
      }
    }
  }

  @Override
  public void addProducts(double factor, double[] x, double[] y, int units, double[] sum) {
    for (int j = 0; j < units; j++) {
      for (int l = 0; l < LANES; l++) {
        int k = 2 * j * LANES + l;
        sum[l] += factor * (x[k] * y[k] - x[k + LANES] * y[k + LANES]);
        sum[LANES + l] += factor * (x[k] * y[k + LANES] + x[k + LANES] * y[k]);
      }
    }
  }

  @Override
  public void addConjugateProducts(double[] x, int units, double[] value, double[] sums) {
    for (int j = 0; j < units; j++) {
      for (int l = 0; l < LANES; l++) {
        int k = 2 * j * LANES + l;
        sums[k] += x[k] * value[l] + x[k + LANES] * value[LANES + l];
        sums[k + LANES] += x[k] * value[LANES + l] - x[k + LANES] * value[l];
      }
    }
  }
}
