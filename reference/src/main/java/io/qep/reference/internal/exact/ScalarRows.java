package io.qep.reference.internal.exact;

import io.qep.numerics.Vectors;
import java.util.List;

/** The product in plain Java: string by string, over a block of rows that stays in the cache. */
record ScalarRows(double[] diagonal, List<PauliMask> strings) implements RowKernel {
  private static final int BLOCK = 1 << 10;

  @Override
  public double accumulate(double factor, double[] x, double keep, double[] y, int from, int to) {
    int block = Math.min(BLOCK, to - from);
    int spinBits = diagonal.length - 1;
    double dot = 0;
    for (int start = from; start < to; start += block) {
      for (int i = start; i < start + block; i++) {
        y[i] = keep * y[i] + factor * diagonal[i & spinBits] * x[i];
      }
      for (int s = 0; s < strings.size(); s++) {
        add(factor, strings.get(s), x, y, start, block);
      }
      dot += Vectors.dot(x, y, start, start + block);
    }
    return dot;
  }

  private static void add(
      double factor, PauliMask string, double[] x, double[] y, int start, int block) {
    double element = factor * string.element(start);
    int flip = string.flip();
    int read = string.read() & (block - 1);
    if (read == 0) {
      for (int i = start; i < start + block; i++) {
        y[i] += element * x[i ^ flip];
      }
    } else {
      for (int i = start; i < start + block; i++) {
        y[i] += PauliMask.signed(element, i & read) * x[i ^ flip];
      }
    }
  }
}
