package io.qep.vmc.internal.kernels;

import static io.qep.samplers.Chains.LANES;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels on the Vector API. No method of ours takes or returns a vector, not even a wrapper of
 * one line: the JIT stops inlining those in a long kernel, and the vector is then allocated on the
 * heap.
 */
final class VectorKernels implements Kernels {
  static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() > 8
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;
  static final int STEP = SPECIES.length();

  /** Adding it rounds to an integer n, and leaves the exponent field of 2ⁿ in the low bits. */
  private static final double ROUNDER = 0x1.8p52 + 1023;

  private static final double LOG2_HIGH = 0x1.62e42fee00000p-1;
  private static final double LOG2_LOW = 0x1.a39ef35793c76p-33;

  /** 1/k! for k = 13 down to 0: enough for exp r with |r| ≤ ½ log 2. */
  private static final double[] TAYLOR = new double[14];

  static {
    TAYLOR[13] = 1;
    for (int k = 1; k <= 13; k++) {
      TAYLOR[13 - k] = TAYLOR[14 - k] / k;
    }
  }

  /** Typed as the interface, so that a caller can be linked without the vector module. */
  static Kernels create() {
    return new VectorKernels();
  }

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
    for (int l = 0; l < LANES; l += STEP) {
      fromArray(SPECIES, x, xRow * LANES + l)
          .mul(fromArray(SPECIES, y, yRow * LANES + l))
          .mul(fromArray(SPECIES, z, zRow * LANES + l))
          .fma(broadcast(SPECIES, factor), fromArray(SPECIES, sum, row * LANES + l))
          .intoArray(sum, row * LANES + l);
    }
  }

  @Override
  public void addOuterProduct(double[] factors, int offset, double[] row, int rows, double[] sums) {
    for (int k = 0; k < rows; k++) {
      DoubleVector factor = broadcast(SPECIES, factors[offset + k]);
      for (int l = 0; l < LANES; l += STEP) {
        fromArray(SPECIES, row, l)
            .fma(factor, fromArray(SPECIES, sums, k * LANES + l))
            .intoArray(sums, k * LANES + l);
      }
    }
  }

  @Override
  public void addScattered(
      double[] factors, int offset, int[] rows, double[] spins, int site, double[] sums) {
    for (int l = 0; l < LANES; l += 4 * STEP) {
      DoubleVector s0 = fromArray(SPECIES, spins, site * LANES + l);
      DoubleVector s1 = fromArray(SPECIES, spins, site * LANES + l + STEP);
      DoubleVector s2 = fromArray(SPECIES, spins, site * LANES + l + 2 * STEP);
      DoubleVector s3 = fromArray(SPECIES, spins, site * LANES + l + 3 * STEP);
      for (int j = 0; j < rows.length; j++) {
        int k = rows[j] * LANES + l;
        DoubleVector factor = broadcast(SPECIES, factors[offset + j]);
        s0.fma(factor, fromArray(SPECIES, sums, k)).intoArray(sums, k);
        s1.fma(factor, fromArray(SPECIES, sums, k + STEP)).intoArray(sums, k + STEP);
        s2.fma(factor, fromArray(SPECIES, sums, k + 2 * STEP)).intoArray(sums, k + 2 * STEP);
        s3.fma(factor, fromArray(SPECIES, sums, k + 3 * STEP)).intoArray(sums, k + 3 * STEP);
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
    for (int j = 0; j < rows.length; j++) {
      DoubleVector total = broadcast(SPECIES, 0);
      int k = rows[j] * LANES;
      for (int l = 0; l < LANES; l += STEP) {
        total =
            fromArray(SPECIES, values, k + l)
                .fma(fromArray(SPECIES, spins, site * LANES + l), total);
      }
      total.intoArray(work, j * LANES);
    }
    addLaneSums(1, work, rows.length, result, offset);
  }

  /** Adds factor × the sum of the first vector of each row to {@code result[offset + row]}. */
  static void addLaneSums(double factor, double[] folded, int rows, double[] result, int offset) {
    for (int j = 0; j < rows; j++) {
      double sum = 0;
      for (int l = 0; l < STEP; l++) {
        sum += folded[j * LANES + l];
      }
      result[offset + j] += factor * sum;
    }
  }

  @Override
  public void multiplyByChoice(double up, double down, double[] spins, int site, double[] value) {
    for (int l = 0; l < LANES; l += STEP) {
      DoubleVector s = fromArray(SPECIES, spins, site * LANES + l);
      broadcast(SPECIES, up)
          .blend(broadcast(SPECIES, down), s.lt(broadcast(SPECIES, 0)))
          .mul(fromArray(SPECIES, value, l))
          .intoArray(value, l);
    }
  }

  @Override
  public void sumCouplings(
      double[] coefficients, int[] rows, double[] spins, double[] sum, int row) {
    for (int l = 0; l < LANES; l += 4 * STEP) {
      DoubleVector sum0 = broadcast(SPECIES, 0);
      DoubleVector sum1 = broadcast(SPECIES, 0);
      DoubleVector sum2 = broadcast(SPECIES, 0);
      DoubleVector sum3 = broadcast(SPECIES, 0);
      for (int k = 0; k < coefficients.length; k++) {
        int a = rows[2 * k] * LANES + l;
        int b = rows[2 * k + 1] * LANES + l;
        DoubleVector c = broadcast(SPECIES, coefficients[k]);
        sum0 = fromArray(SPECIES, spins, a).mul(c).fma(fromArray(SPECIES, spins, b), sum0);
        sum1 =
            fromArray(SPECIES, spins, a + STEP)
                .mul(c)
                .fma(fromArray(SPECIES, spins, b + STEP), sum1);
        sum2 =
            fromArray(SPECIES, spins, a + 2 * STEP)
                .mul(c)
                .fma(fromArray(SPECIES, spins, b + 2 * STEP), sum2);
        sum3 =
            fromArray(SPECIES, spins, a + 3 * STEP)
                .mul(c)
                .fma(fromArray(SPECIES, spins, b + 3 * STEP), sum3);
      }
      sum0.intoArray(sum, row * LANES + l);
      sum1.intoArray(sum, row * LANES + l + STEP);
      sum2.intoArray(sum, row * LANES + l + 2 * STEP);
      sum3.intoArray(sum, row * LANES + l + 3 * STEP);
    }
  }

  @Override
  public void exp(double[] values, int rows) {
    for (int k = 0; k < rows * LANES; k += STEP) {
      // Java's min and max take several instructions each, to treat NaN and −0.
      DoubleVector given = fromArray(SPECIES, values, k);
      DoubleVector low = broadcast(SPECIES, -700);
      DoubleVector high = broadcast(SPECIES, 700);
      DoubleVector x = given.blend(low, given.lt(low)).blend(high, high.lt(given));
      DoubleVector rounded =
          x.fma(broadcast(SPECIES, 1 / (LOG2_HIGH + LOG2_LOW)), broadcast(SPECIES, ROUNDER));
      DoubleVector n = rounded.sub(broadcast(SPECIES, ROUNDER));
      DoubleVector r =
          n.fma(broadcast(SPECIES, -LOG2_LOW), n.fma(broadcast(SPECIES, -LOG2_HIGH), x));
      // As a loop, which the JIT does not unroll, this takes several times as long.
      DoubleVector series =
          broadcast(SPECIES, TAYLOR[0])
              .fma(r, broadcast(SPECIES, TAYLOR[1]))
              .fma(r, broadcast(SPECIES, TAYLOR[2]))
              .fma(r, broadcast(SPECIES, TAYLOR[3]))
              .fma(r, broadcast(SPECIES, TAYLOR[4]))
              .fma(r, broadcast(SPECIES, TAYLOR[5]))
              .fma(r, broadcast(SPECIES, TAYLOR[6]))
              .fma(r, broadcast(SPECIES, TAYLOR[7]))
              .fma(r, broadcast(SPECIES, TAYLOR[8]))
              .fma(r, broadcast(SPECIES, TAYLOR[9]))
              .fma(r, broadcast(SPECIES, TAYLOR[10]))
              .fma(r, broadcast(SPECIES, TAYLOR[11]))
              .fma(r, broadcast(SPECIES, TAYLOR[12]))
              .fma(r, broadcast(SPECIES, TAYLOR[13]));
      DoubleVector power =
          rounded.reinterpretAsLongs().lanewise(VectorOperators.LSHL, 52).reinterpretAsDoubles();
      series.mul(power).intoArray(values, k);
    }
  }
}
