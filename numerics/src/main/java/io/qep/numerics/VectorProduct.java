package io.qep.numerics;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Small matrix products on the Vector API, where a native call would spend its time on copies. A
 * panel of B, two vectors wide, is packed, and four rows of the product stay in registers.
 */
final class VectorProduct {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();
  private static final int WIDTH = 2 * LANES;
  private static final int ROWS = 4;

  /** The rows of a panel, which then stays in the first cache. */
  private static final int DEPTH = 192;

  /** A panel, and after it a tile for the edges of the product. */
  private static final ThreadLocal<double[]> SCRATCH =
      ThreadLocal.withInitial(() -> new double[(DEPTH + ROWS) * WIDTH]);

  private VectorProduct() {}

  static void add(double factor, int m, int n, int k, Strided a, Strided b, Strided c) {
    double[] scratch = SCRATCH.get();
    for (int p = 0; p < k; p += DEPTH) {
      int depth = Math.min(DEPTH, k - p);
      for (int j = 0; j < n; j += WIDTH) {
        int width = Math.min(WIDTH, n - j);
        pack(b, p, depth, j, width, scratch);
        for (int i = 0; i < m; i += ROWS) {
          int rows = Math.min(ROWS, m - i);
          tile(a, a.offset() + i * a.rowStride() + p * a.columnStride(), rows, depth, scratch);
          store(factor, scratch, rows, width, c, c.offset() + i * c.rowStride() + j);
        }
      }
    }
  }

  /** Columns past the width keep what they held, and their products are never stored. */
  private static void pack(Strided b, int row, int depth, int column, int width, double[] panel) {
    double[] values = b.values();
    int from = b.offset() + row * b.rowStride() + column * b.columnStride();
    if (b.columnStride() == 1 && from + (depth - 1) * b.rowStride() + WIDTH <= values.length) {
      for (int p = 0; p < depth; p++, from += b.rowStride()) {
        fromArray(SPECIES, values, from).intoArray(panel, p * WIDTH);
        fromArray(SPECIES, values, from + LANES).intoArray(panel, p * WIDTH + LANES);
      }
      return;
    }
    for (int j = 0; j < width; j++) {
      for (int p = 0, at = from + j * b.columnStride(); p < depth; p++, at += b.rowStride()) {
        panel[p * WIDTH + j] = values[at];
      }
    }
  }

  /** Missing rows repeat the last one. */
  private static void tile(Strided a, int first, int rows, int depth, double[] scratch) {
    double[] values = a.values();
    int step = a.columnStride();
    int second = Math.min(1, rows - 1) * a.rowStride();
    int third = Math.min(2, rows - 1) * a.rowStride();
    int fourth = (rows - 1) * a.rowStride();
    DoubleVector c00 = DoubleVector.zero(SPECIES);
    DoubleVector c01 = c00;
    DoubleVector c10 = c00;
    DoubleVector c11 = c00;
    DoubleVector c20 = c00;
    DoubleVector c21 = c00;
    DoubleVector c30 = c00;
    DoubleVector c31 = c00;
    for (int p = 0, at = first; p < depth * WIDTH; p += WIDTH, at += step) {
      DoubleVector low = fromArray(SPECIES, scratch, p);
      DoubleVector high = fromArray(SPECIES, scratch, p + LANES);
      DoubleVector entry = broadcast(SPECIES, values[at]);
      c00 = entry.fma(low, c00);
      c01 = entry.fma(high, c01);
      entry = broadcast(SPECIES, values[at + second]);
      c10 = entry.fma(low, c10);
      c11 = entry.fma(high, c11);
      entry = broadcast(SPECIES, values[at + third]);
      c20 = entry.fma(low, c20);
      c21 = entry.fma(high, c21);
      entry = broadcast(SPECIES, values[at + fourth]);
      c30 = entry.fma(low, c30);
      c31 = entry.fma(high, c31);
    }
    int to = DEPTH * WIDTH;
    c00.intoArray(scratch, to);
    c01.intoArray(scratch, to + LANES);
    c10.intoArray(scratch, to + 2 * LANES);
    c11.intoArray(scratch, to + 3 * LANES);
    c20.intoArray(scratch, to + 4 * LANES);
    c21.intoArray(scratch, to + 5 * LANES);
    c30.intoArray(scratch, to + 6 * LANES);
    c31.intoArray(scratch, to + 7 * LANES);
  }

  private static void store(
      double factor, double[] scratch, int rows, int width, Strided c, int first) {
    double[] values = c.values();
    DoubleVector scale = broadcast(SPECIES, factor);
    for (int i = 0; i < rows; i++) {
      int from = (DEPTH + i) * WIDTH;
      int to = first + i * c.rowStride();
      if (width == WIDTH) {
        scale.fma(fromArray(SPECIES, scratch, from), fromArray(SPECIES, values, to)).intoArray(values, to);
        scale
            .fma(fromArray(SPECIES, scratch, from + LANES), fromArray(SPECIES, values, to + LANES))
            .intoArray(values, to + LANES);
      } else {
        for (int j = 0; j < width; j++) {
          values[to + j] += factor * scratch[from + j];
        }
      }
    }
  }
}
