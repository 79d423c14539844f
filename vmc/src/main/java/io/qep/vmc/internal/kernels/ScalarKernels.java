package io.qep.vmc.internal.kernels;

import static io.qep.samplers.Chains.LANES;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/** The kernels as plain loops, for a JVM without the Vector API. */
final class ScalarKernels implements Kernels {
  private static final double[] ONES = DoubleStream.generate(() -> 1).limit(LANES).toArray();

  @Override
  public void addProduct(
      double factor,
      double[] x,
      int xRow,
      double[] y,
      int yRow,
      double[] z,
      int zRow,
      double[] sum,
      int row) {
    for (int l = 0; l < LANES; l++) {
      sum[row * LANES + l] +=
          factor * x[xRow * LANES + l] * y[yRow * LANES + l] * z[zRow * LANES + l];
    }
  }

  @Override
  public void addOuterProduct(double[] factors, int offset, double[] row, int rows, double[] sums) {
    for (int k = 0; k < rows * LANES; k++) {
      sums[k] += factors[offset + k / LANES] * row[k % LANES];
    }
  }

  @Override
  public void addScattered(
      double[] factors, int offset, int[] rows, double[] spins, int site, double[] sums) {
    for (int k = 0; k < rows.length; k++) {
      for (int l = 0; l < LANES; l++) {
        sums[rows[k] * LANES + l] += factors[offset + k] * spins[site * LANES + l];
      }
    }
  }

  @Override
  public void addGathered(
      double[] values,
      int[] rows,
      double[] spins,
      int site,
      double[] work,
      double[] result,
      int offset) {
    for (int k = 0; k < rows.length; k++) {
      result[offset + k] += LaneSums.dot(values, rows[k], spins, site);
    }
  }

  @Override
  public void multiplyByChoice(double up, double down, double[] spins, int site, double[] value) {
    for (int l = 0; l < LANES; l++) {
      double s = spins[site * LANES + l];
      value[l] *= ((1 + s) * up + (1 - s) * down) / 2;
    }
  }

  @Override
  public void sumCouplings(
      double[] coefficients, int[] rows, double[] spins, double[] sum, int row) {
    Arrays.fill(sum, row * LANES, (row + 1) * LANES, 0);
    for (int k = 0; k < coefficients.length; k++) {
      addProduct(coefficients[k], spins, rows[2 * k], spins, rows[2 * k + 1], ONES, 0, sum, row);
    }
  }

  @Override
  public void exp(double[] values, int rows) {
    for (int k = 0; k < rows * LANES; k++) {
      values[k] = Math.exp(Math.max(-700, Math.min(700, values[k])));
    }
  }

  @Override
  public void activate(double[] p, double[] q, int units, double[] logCosh) {
    for (int k = 0; k < units * LANES; k++) {
      double theta = p[k];
      double small = Math.exp(Math.max(-700, -2 * Math.abs(theta)));
      logCosh[k % LANES] += Math.abs(theta) + Math.log((1 + small) / 2);
      p[k] = (theta < 0 ? small : 1) / (1 + small);
      q[k] = (theta < 0 ? 1 : small) / (1 + small);
    }
  }

  @Override
  public void normalize(double[] p, double[] q, int units) {
    for (int k = 0; k < units * LANES; k++) {
      double inverse = 1 / (p[k] + q[k]);
      p[k] *= inverse;
      q[k] *= inverse;
    }
  }

  @Override
  public void flipProduct(
      double[] p,
      double[] q,
      int units,
      double[] table,
      double[] spins,
      int site,
      double[] product) {
    Arrays.fill(product, 0, LANES, 1);
    for (int j = 0; j < units; j++) {
      for (int l = 0; l < LANES; l++) {
        double x = table[2 * j] + spins[site * LANES + l] * table[2 * j + 1];
        product[l] *= p[j * LANES + l] * x + q[j * LANES + l];
      }
    }
  }

  @Override
  public void flip(
      double[] p, double[] flipped, int units, double[] table, double[] signs, int row) {
    for (int j = 0; j < units; j++) {
      for (int l = 0; l < LANES; l++) {
        double s = signs[row * LANES + l];
        double x = 1 + s * s * (table[2 * j] - 1) + s * table[2 * j + 1];
        flipped[j * LANES + l] = p[j * LANES + l] * x;
      }
    }
  }

  @Override
  public void addTanhProduct(double[] p, double[] q, int units, double[] change, double[] sum) {
    for (int k = 0; k < units * LANES; k++) {
      sum[k % LANES] += (p[k] - q[k]) * change[k];
    }
  }

  @Override
  public void addWeightedTanh(double[] p, double[] q, int units, double[] weights, double[] pull) {
    for (int k = 0; k < units * LANES; k++) {
      pull[k] += weights[k % LANES] * (p[k] - q[k]);
    }
  }

  @Override
  public void addFlippedTanhProduct(
      double[] p,
      double[] q,
      int units,
      double[] table,
      double[] spins,
      int site,
      double[] change,
      double[] direction,
      int offset,
      double[] tanh,
      double[] sum) {
    for (int j = 0; j < units; j++) {
      for (int l = 0; l < LANES; l++) {
        int k = j * LANES + l;
        double s = spins[site * LANES + l];
        double flipped = p[k] * (table[2 * j] + s * table[2 * j + 1]);
        tanh[k] = (flipped - q[k]) / (flipped + q[k]);
        sum[l] += tanh[k] * (change[k] - 2 * s * direction[offset + j]);
      }
    }
  }

  @Override
  public void addFlippedPull(
      double[] tanh,
      int units,
      double[] weights,
      double[] spins,
      int site,
      double[] pull,
      double[] result,
      int offset) {
    for (int j = 0; j < units; j++) {
      double sum = 0;
      for (int l = 0; l < LANES; l++) {
        double weighted = weights[l] * tanh[j * LANES + l];
        pull[j * LANES + l] += weighted;
        sum += weighted * spins[site * LANES + l];
      }
      result[offset + j] -= 2 * sum;
    }
  }
}
