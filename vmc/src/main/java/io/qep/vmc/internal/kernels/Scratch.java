package io.qep.vmc.internal.kernels;

import static io.qep.samplers.Chains.LANES;

/** A work array that each thread keeps, so that hot loops allocate nothing. */
public final class Scratch {
  @SuppressWarnings("ThreadLocalUsage") // Every instance is a static constant.
  private final ThreadLocal<double[]> arrays = ThreadLocal.withInitial(() -> new double[0]);

  /** This thread's array of exactly so many rows, holding whatever was left in it. */
  public double[] rows(int rows) {
    return ofLength(rows * LANES);
  }

  /** This thread's array, as a copy of a range of another. */
  public double[] copy(double[] source, int from, int length) {
    double[] array = ofLength(length);
    System.arraycopy(source, from, array, 0, length);
    return array;
  }

  public double[] ofLength(int length) {
    double[] array = arrays.get();
    if (array.length != length) {
      array = new double[length];
      arrays.set(array);
    }
    return array;
  }
}
