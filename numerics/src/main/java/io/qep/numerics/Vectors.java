package io.qep.numerics;

import java.util.List;

/** Whole-array arithmetic in a fixed order, so that results repeat bit for bit. */
public final class Vectors {
  private Vectors() {}

  public static double dot(double[] x, double[] y) {
    return dot(x, y, 0, x.length);
  }

  /** The share of x · y from the indices {@code from} up to but without {@code to}. */
  public static double dot(double[] x, double[] y, int from, int to) {
    // Four sums, since one would wait on each addition.
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = from;
    for (; i < to - 3; i += 4) {
      s0 += x[i] * y[i];
      s1 += x[i + 1] * y[i + 1];
      s2 += x[i + 2] * y[i + 2];
      s3 += x[i + 3] * y[i + 3];
    }
    for (; i < to; i++) {
      s0 += x[i] * y[i];
    }
    return (s0 + s1) + (s2 + s3);
  }

  public static double norm(double[] x) {
    return Math.sqrt(dot(x, x));
  }

  /** y += factor × x. */
  public static void addScaled(double factor, double[] x, double[] y) {
    addScaled(factor, x, y, 0, x.length);
  }

  static void addScaled(double factor, double[] x, double[] y, int from, int to) {
    for (int i = from; i < to; i++) {
      y[i] += factor * x[i];
    }
  }

  /** x ×= factor. */
  public static void scale(double factor, double[] x) {
    for (int i = 0; i < x.length; i++) {
      x[i] *= factor;
    }
  }

  /** x − y, as a new array. */
  public static double[] difference(double[] x, double[] y) {
    double[] difference = x.clone();
    addScaled(-1, y, difference);
    return difference;
  }

  /** The mean of one or more vectors, as a new array. */
  public static double[] mean(List<double[]> vectors) {
    double[] mean = new double[vectors.get(0).length];
    vectors.forEach(vector -> addScaled(1.0 / vectors.size(), vector, mean));
    return mean;
  }
}
