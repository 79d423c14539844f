package io.qep.internal.mps;

import io.qep.numerics.ComplexDense;
import io.qep.numerics.Dense;
import io.qep.numerics.Parallel;
import io.qep.numerics.Strided;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The eigenvectors of a density matrix that have the most weight, whichever sectors they lie in.
 *
 * @param isometry with a column for each of them
 * @param weights theirs, from the largest down
 * @param discarded the weight of the others
 */
record Truncation(BlockMatrix isometry, double[] weights, double discarded) {
  /** The states of a bond from which its work is worth several threads. */
  static final int THREADED_BOND = 32;

  /** The vectors are rows, with real and imaginary parts in turn. */
  private record Spectrum(double[] weights, double[] vectors) {}

  /**
   * Keeps between so many states.
   *
   * @param cutoff the weight that may be dropped while there are fewer than the most
   */
  static Truncation of(BlockMatrix density, int least, int most, double cutoff) {
    Space space = density.rows();
    // The largest go first, so that the threads end together.
    List<Integer> bySize =
        IntStream.range(0, space.sectors())
            .boxed()
            .sorted(Comparator.comparing(sector -> -space.sizes()[sector]))
            .toList();
    List<Spectrum> sorted =
        map(space.size(), bySize.size(), k -> diagonalized(density, bySize.get(k)));
    List<Spectrum> spectra =
        IntStream.range(0, bySize.size())
            .mapToObj(sector -> sorted.get(bySize.indexOf(sector)))
            .toList();
    int[] kept = space.sizes().clone();
    double[] weights = new double[space.size()];
    int count = weights.length;
    double discarded = 0;
    for (int left = count; left > 0; left--) {
      int lightest = -1;
      double weight = Double.POSITIVE_INFINITY;
      for (int sector = 0; sector < kept.length; sector++) {
        double[] own = spectra.get(sector).weights;
        if (kept[sector] > 0 && own[own.length - kept[sector]] < weight) {
          lightest = sector;
          weight = own[own.length - kept[sector]];
        }
      }
      if (left <= least || (left <= most && discarded + weight > cutoff)) {
        break;
      }
      kept[lightest]--;
      count--;
      discarded += Math.max(0, weight);
    }
    Map<Integer, Integer> sizes = new TreeMap<>();
    for (int sector = 0, next = 0; sector < kept.length; next += kept[sector++]) {
      sizes.put(space.charges()[sector], kept[sector]);
      double[] own = spectra.get(sector).weights;
      System.arraycopy(own, own.length - kept[sector], weights, next, kept[sector]);
    }
    var isometry = new BlockMatrix(space, Space.of(space.charge(), sizes), 0, density.parts());
    for (int sector = 0; sector < kept.length; sector++) {
      fill(isometry, sector, spectra.get(sector));
    }
    return new Truncation(
        isometry,
        Arrays.stream(weights, 0, count).map(w -> -w).sorted().map(w -> -w).toArray(),
        discarded);
  }

  /** On several threads if a bond is large. */
  static <T> List<T> map(int bond, int count, IntFunction<T> function) {
    return bond < THREADED_BOND
        ? IntStream.range(0, count).mapToObj(function).toList()
        : Parallel.map(count, function);
  }

  private static Spectrum diagonalized(BlockMatrix density, int sector) {
    int order = density.width(sector);
    int parts = density.parts();
    double[] matrix = new double[parts * order * order];
    for (int part = 0; part < parts; part++) {
      Strided block = density.block(sector, part);
      for (int k = 0; k < order * order; k++) {
        matrix[parts * k + part] = block.values()[block.offset() + k];
      }
    }
    return new Spectrum(
        parts == 1 ? Dense.diagonalize(order, matrix) : ComplexDense.diagonalize(order, matrix),
        matrix);
  }

  private static void fill(BlockMatrix isometry, int sector, Spectrum spectrum) {
    int order = spectrum.weights.length;
    int width = isometry.width(sector);
    int parts = isometry.parts();
    for (int part = 0; part < parts; part++) {
      int offset = isometry.block(sector, part).offset();
      for (int column = 0; column < width; column++) {
        for (int row = 0; row < order; row++) {
          isometry.values()[offset + row * width + column] =
              spectrum.vectors[parts * ((order - 1 - column) * order + row) + part];
        }
      }
    }
  }
}
