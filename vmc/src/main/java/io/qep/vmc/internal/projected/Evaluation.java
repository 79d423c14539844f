package io.qep.vmc.internal.projected;

import java.util.List;
import java.util.stream.IntStream;

/**
 * A projected state on one configuration. An array of complex numbers has the real parts, and then
 * the imaginary ones.
 *
 * @param logGuide log √q
 * @param shares of the images in q
 * @param values the local value of each operator, one after the other
 * @param row O × |ψ|/√q, which is finite on a node. It is empty unless it was asked for
 */
record Evaluation(
    double logModulus,
    double phase,
    double logGuide,
    double[] shares,
    double[] values,
    float[] row) {
  /** Stands for ψ/√q on a node. A weight times a local value is then what it tends to there. */
  private static final double TINY = 1e-60;

  /** Of some configurations, in one pass over the images. */
  static List<Evaluation> all(
      ProjectedWavefunction wavefunction, byte[][] samples, LocalTerms operators, boolean derive) {
    Images.Terms found = wavefunction.images().apply(operators, samples, derive);
    return IntStream.range(0, samples.length)
        .mapToObj(s -> of(wavefunction.projection(), found, s, derive))
        .toList();
  }

  private static Evaluation of(Projection projection, Images.Terms found, int s, boolean derive) {
    int parts = projection.form().parts();
    double[] terms = found.values()[s];
    double guide = projection.guide(terms);
    double x = projection.sum(terms, 0) / guide;
    double y = projection.sum(terms, 1) / guide;
    x = Math.hypot(x, y) < TINY ? TINY : x;
    double size = Math.hypot(x, y);
    double[] values = new double[parts * found.applied()[s].length];
    for (int a = 0; a < found.applied()[s].length; a++) {
      double real = projection.sum(found.applied()[s][a], 0) / guide;
      double imaginary = projection.sum(found.applied()[s][a], 1) / guide;
      values[parts * a] = (real * x + imaginary * y) / (size * size);
      if (parts == 2) {
        values[2 * a + 1] = (imaginary * x - real * y) / (size * size);
      }
    }
    float[] row = new float[derive ? parts * projection.size() : 0];
    if (derive) {
      found.derivatives().write(s, x / size / guide, -y / size / guide, row);
    }
    return new Evaluation(
        Math.log(guide) + Math.log(size),
        Math.atan2(y, x),
        Math.log(guide),
        projection.shares(terms),
        values,
        row);
  }

  long bytes() {
    return 8L * (shares.length + values.length) + 4L * row.length;
  }
}
