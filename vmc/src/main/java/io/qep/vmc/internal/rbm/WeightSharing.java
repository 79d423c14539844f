package io.qep.vmc.internal.rbm;

import io.qep.vmc.internal.analysis.SpaceGroup;
import io.qep.vmc.internal.analysis.SpaceGroup.Generator;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The sets of parameters that symmetry makes equal, and those that it makes zero.
 *
 * <p>Hidden units come in filters of one unit for each element of the space group, so a symmetry of
 * the spins permutes each filter within itself. Units that are left over are each symmetric on
 * their own.
 */
final class WeightSharing {
  /**
   * For each parameter, the first one of its set. Number {@code size} stands for the constant 0.
   */
  private final int[] first;

  private final int[] members;
  private final int zero;
  private final int dimension;
  private final int images;
  private @Nullable TiedRbmJacobian jacobian;

  /**
   * Finds the sets.
   *
   * @param even whether ψ is unchanged by the global flip, and so has no biases
   */
  WeightSharing(RbmLayout layout, SpaceGroup group, boolean even) {
    zero = layout.size();
    first = new int[zero + 1];
    Arrays.setAll(first, k -> k);
    tieMatrix(layout, 0, group, even);
    if (layout.complex()) {
      tieMatrix(layout, layout.imaginary(), group, even);
    }
    if (layout.pairs()) {
      tiePairs(layout, group, even);
    }
    members = new int[zero + 1];
    for (int k = 0; k < zero; k++) {
      first[k] = root(k);
      members[first[k]]++;
    }
    dimension = (int) Arrays.stream(members, 0, zero).filter(count -> count > 0).count();
    images = Math.max(1, members[first[layout.weight(0, layout.units() - 1)]]);
  }

  private void tieMatrix(RbmLayout layout, int offset, SpaceGroup group, boolean even) {
    int filtered = layout.units() / group.order() * group.order();
    for (int i = 0; i <= layout.spins(); i++) {
      for (int j : layout.columnsOf(i)) {
        int here = offset + layout.weight(i, j);
        int constants = (i == layout.spins() ? 1 : 0) + (j == layout.units() ? 1 : 0);
        if (constants == 2 || (even && constants == 1)) {
          join(here, zero);
        }
        for (Generator generator : group.generators()) {
          int element = j % group.order();
          int unit = j < filtered ? j - element + generator.ofElements()[element] : j;
          join(here, offset + layout.weight(image(generator, i), unit));
        }
      }
    }
  }

  private void tiePairs(RbmLayout layout, SpaceGroup group, boolean even) {
    for (int i = 0; i <= layout.spins(); i++) {
      for (int k = 0; k <= i; k++) {
        int here = layout.pair(i, k);
        join(here, i == k || (even && i == layout.spins()) ? zero : here);
        join(here, layout.pair(k, i));
        for (Generator generator : group.generators()) {
          join(here, layout.pair(image(generator, i), image(generator, k)));
        }
      }
    }
  }

  private static int image(Generator generator, int row) {
    return row < generator.ofSpins().length ? generator.ofSpins()[row] : row;
  }

  private int root(int k) {
    int at = k;
    while (first[at] != at) {
      first[at] = first[first[at]];
      at = first[at];
    }
    return at;
  }

  private void join(int a, int b) {
    int low = Math.min(root(a), root(b));
    int high = Math.max(root(a), root(b));
    if (high == zero) {
      first[low] = zero;
    } else {
      first[high] = low;
    }
  }

  /** For each parameter the first of its set, or their number if it is held at zero. */
  int[] sets() {
    return Arrays.copyOf(first, zero);
  }

  /** The members of each set that is not held at zero. */
  List<int[]> members() {
    int[][] sets = new int[zero][];
    int[] left = members.clone();
    for (int k = 0; k < zero; k++) {
      int set = first[k];
      if (set == k) {
        sets[k] = new int[members[k]];
      }
      if (set < zero) {
        sets[set][--left[set]] = k;
      }
    }
    return Arrays.stream(sets).filter(Objects::nonNull).toList();
  }

  /** Made when it is first needed, for the layout that these sets are of. */
  synchronized TiedRbmJacobian jacobian(RbmLayout layout) {
    if (jacobian == null) {
      jacobian = new TiedRbmJacobian(layout, this);
    }
    return jacobian;
  }

  /** The number of independent parameters. */
  int dimension() {
    return dimension;
  }

  /** How many spins the imposed symmetries take the first one to. */
  int images() {
    return images;
  }

  /** Sets each parameter to the mean of its set: the orthogonal projection on symmetric vectors. */
  void project(double[] vector) {
    for (int k = 0; k < zero; k++) {
      if (first[k] < k) {
        vector[first[k]] += vector[k];
      }
    }
    for (int k = 0; k < zero; k++) {
      vector[k] = first[k] == zero ? 0 : first[k] == k ? vector[k] / members[k] : vector[first[k]];
    }
  }

  /** Sets each parameter to the first of its set, which unlike the mean keeps the size of noise. */
  void copyFirst(double[] vector) {
    for (int k = 0; k < zero; k++) {
      vector[k] = first[k] == zero ? 0 : vector[first[k]];
    }
  }
}
