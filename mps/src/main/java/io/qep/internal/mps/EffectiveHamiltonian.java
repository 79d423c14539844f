package io.qep.internal.mps;

import io.qep.numerics.Dense;
import io.qep.numerics.Dense.Product;
import io.qep.numerics.Parallel;
import io.qep.numerics.SymmetricMap;
import io.qep.numerics.Vectors;
import java.util.List;
import java.util.stream.IntStream;

/**
 * H on the two sites of a DMRG step: x → Σₖ leftₖ x rightₖᵀ over the channels. The channels of a
 * group are stacked, so that they take two matrix products in all, and each group can have a
 * thread.
 */
final class EffectiveHamiltonian implements SymmetricMap {
  /** The order of a block from which its channels are worth several threads. */
  static final int THREADED_ORDER = 64;

  private static final int MOST_GROUPS = 4;

  /** The left parts as [row][column, channel], and the right ones as [channel, row][column]. */
  private record Group(
      int channels, double[] left, double[] right, double[] work, double[] image) {}

  private final int rows;
  private final int columns;
  private final List<Group> groups;

  EffectiveHamiltonian(List<Matrix> left, List<Matrix> right) {
    rows = left.get(0).rows();
    columns = right.get(0).rows();
    int count = rows < THREADED_ORDER ? 1 : Math.min(MOST_GROUPS, left.size());
    groups =
        IntStream.range(0, count)
            .mapToObj(
                g -> {
                  int from = g * left.size() / count;
                  int to = (g + 1) * left.size() / count;
                  return stack(left.subList(from, to), right.subList(from, to));
                })
            .toList();
  }

  private Group stack(List<Matrix> left, List<Matrix> right) {
    int channels = left.size();
    var group =
        new Group(
            channels,
            new double[rows * rows * channels],
            new double[channels * columns * columns],
            new double[rows * channels * columns],
            new double[rows * columns]);
    for (int k = 0; k < channels; k++) {
      double[] values = left.get(k).values();
      for (int i = 0; i < values.length; i++) {
        group.left[i * channels + k] = values[i];
      }
      System.arraycopy(
          right.get(k).values(), 0, group.right, k * columns * columns, columns * columns);
    }
    return group;
  }

  @Override
  public double accumulate(double factor, double[] x, double keep, double[] y) {
    Parallel.forEach(
        groups.size(),
        g -> {
          Group group = groups.get(g);
          Dense.multiply(
              Product.RIGHT_TRANSPOSED,
              rows,
              group.channels * columns,
              columns,
              x,
              group.right,
              0,
              group.work);
          Dense.multiply(
              Product.PLAIN,
              rows,
              columns,
              rows * group.channels,
              group.left,
              group.work,
              0,
              group.image);
        });
    Vectors.scale(keep, y);
    groups.forEach(group -> Vectors.addScaled(factor, group.image, y));
    return Vectors.dot(x, y);
  }
}
