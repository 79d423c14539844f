package io.qep.app.internal.result;

import io.qep.models.solver.Estimate;
import io.qep.numerics.Vectors;
import java.util.List;

/**
 * How some values stand to a reference's.
 *
 * @param distance the length of their difference
 * @param relativeError that over the length of the reference, or 0 or 1 if it has none
 * @param deviation the root mean square of the differences, each in its standard errors
 */
record Agreement(
    int count, double distance, double relativeError, double cosine, double deviation) {
  /** A difference below this share of the values' size is rounding, even without an error bar. */
  private static final double ROUNDING = 1e-7;

  /** Components share their samples, so more than this many count as no more. */
  private static final int MOST_INDEPENDENT = 8;

  static Agreement of(List<Estimate> values, List<Estimate> reference) {
    double[] own = values.stream().mapToDouble(Estimate::mean).toArray();
    double[] other = reference.stream().mapToDouble(Estimate::mean).toArray();
    double size = Vectors.norm(other);
    double squares = 0;
    double deviations = 0;
    for (int k = 0; k < own.length; k++) {
      double difference = own[k] - other[k];
      double error =
          Math.max(
              Math.hypot(values.get(k).error(), reference.get(k).error()),
              ROUNDING * Math.max(size, 1e-3));
      squares += difference * difference;
      deviations += (difference / error) * (difference / error);
    }
    double distance = Math.sqrt(squares);
    double lengths = size * Vectors.norm(own);
    return new Agreement(
        own.length,
        distance,
        size > 0 ? distance / size : Math.signum(distance),
        lengths > 0 ? Vectors.dot(own, other) / lengths : 0,
        Math.sqrt(deviations / own.length));
  }

  /**
   * Noise alone fails this about once in a thousand times: at 4.1 errors for one value, 2.2 for
   * many.
   */
  boolean isNoise() {
    return deviation <= 1.1 + 3 / Math.sqrt(Math.min(count, MOST_INDEPENDENT));
  }
}
