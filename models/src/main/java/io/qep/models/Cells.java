package io.qep.models;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The cells of a patch in the order of their numbers, and where a step from one of them leads.
 *
 * <p>A box is numbered with its last axis fastest. The translations of a tilted torus are a product
 * of cyclic groups too, so it is numbered as the box of those, and a solver finds its translations
 * in the numbers as it does for any torus. A tilted patch with an open side is numbered in the
 * order of the cells' places along its periods.
 */
final class Cells {
  /**
   * A link as it lies in the patch.
   *
   * @param turns how often it goes round each periodic axis
   */
  record Hop(int from, int to, UnitCell.Link link, int[] turns) {
    Lattice.Bond bond() {
      return new Lattice.Bond(from, to);
    }
  }

  private final Supercell patch;
  private final int basis;
  private final int count;
  private final int axes;
  private final int[] periodicAxes;

  /** Row a, times a cell's coordinates, is its place along period a, in units of 1 / count. */
  private final long[][] dual;

  private final List<int[]> coordinates = new ArrayList<>();

  /** The keys of the cells in ascending order, and the number of each. */
  private final long[] sorted;

  private final int[] numbers;

  Cells(UnitCell cell, Supercell patch) {
    requireFit(cell, patch);
    this.patch = patch;
    basis = cell.basis().length;
    axes = patch.axes();
    periodicAxes = patch.periodicAxes();
    double determinant = patch.determinant();
    count = (int) Math.abs(determinant);
    dual = new long[axes][axes];
    for (int a = 0; a < axes; a++) {
      for (int b = 0; b < axes; b++) {
        dual[a][b] = (long) (Math.signum(determinant) * patch.cofactor(a, b));
      }
    }
    long[] keys = alongCycles();
    sorted = Arrays.stream(keys).sorted().toArray();
    numbers = new int[count];
    for (long key : periodicAxes.length < axes ? sorted : keys) {
      numbers[Arrays.binarySearch(sorted, key)] = coordinates.size();
      coordinates.add(inPatch(key));
    }
  }

  /** Refuses a patch of another dimension than the cell's, or one of too many sites. */
  static void requireFit(UnitCell cell, Supercell patch) {
    requireAxes(cell, patch.axes());
    Lattice.requireSites((long) (Math.abs(patch.determinant()) * cell.basis().length));
  }

  static void requireAxes(UnitCell cell, int axes) {
    if (axes != cell.vectors().length) {
      throw new BadInputException(
          "the size takes a number of cells for each of the "
              + cell.vectors().length
              + " vectors, and has "
              + axes);
    }
  }

  int sites() {
    return count * basis;
  }

  /** Of the cell that holds a site, along each vector of the unit cell. */
  int[] coordinates(int site) {
    return coordinates.get(site / basis);
  }

  /** The links of each cell in turn, but for those that leave by an open side. */
  Stream<Hop> hops(List<UnitCell.Link> links) {
    return IntStream.range(0, count)
        .boxed()
        .mapMulti((cell, found) -> links.forEach(link -> hop(cell, link).ifPresent(found)));
  }

  private Optional<Hop> hop(int cell, UnitCell.Link link) {
    int[] start = coordinates.get(cell);
    long[] target = new long[axes];
    Arrays.setAll(target, b -> (long) start[b] + link.steps()[b]);
    int[] turns = new int[periodicAxes.length];
    for (int a = 0, joined = 0; a < axes; a++) {
      int past = (int) Math.floorDiv(place(a, target), count);
      if (patch.periodic().get(a)) {
        turns[joined++] = past;
      } else if (past != 0) {
        return Optional.empty();
      }
    }
    int other = numbers[Arrays.binarySearch(sorted, key(target))];
    return Optional.of(new Hop(cell * basis + link.from(), other * basis + link.to(), link, turns));
  }

  private long place(int period, long[] cell) {
    long place = 0;
    for (int b = 0; b < axes; b++) {
      place += dual[period][b] * cell[b];
    }
    return place;
  }

  /** The places along the periods as digits, which a cell shares with its images alone. */
  private long key(long[] cell) {
    long key = 0;
    for (int a = 0; a < axes; a++) {
      key = key * count + Math.floorMod(place(a, cell), count);
    }
    return key;
  }

  private int[] inPatch(long key) {
    long[] sum = new long[axes];
    long rest = key;
    for (int a = axes - 1; a >= 0; a--, rest /= count) {
      for (int b = 0; b < axes; b++) {
        sum[b] += rest % count * patch.periods().get(a).get(b);
      }
    }
    return Arrays.stream(sum).mapToInt(times -> (int) (times / count)).toArray();
  }

  /**
   * The key of every cell, counted along translations that generate cyclic factors of the torus.
   * Euclid's steps on the rows and columns of the periods make them diagonal, as for Smith's normal
   * form, and those on the columns change the generators. So many steps as there are cells lead
   * back along any translation, so all is taken modulo that number.
   */
  private long[] alongCycles() {
    long[][] periods = new long[axes][axes];
    long[][] generators = new long[axes][axes];
    for (int a = 0; a < axes; a++) {
      List<Integer> period = patch.periods().get(a);
      Arrays.setAll(periods[a], b -> Math.floorMod(period.get(b), count));
      generators[a][a] = 1;
    }
    for (int pivot = 0; pivot < axes; pivot++) {
      boolean changed = true;
      while (changed) {
        clearColumn(periods, pivot, new long[axes][axes]);
        transpose(periods);
        changed = clearColumn(periods, pivot, generators);
        transpose(periods);
      }
    }
    int[] lengths =
        IntStream.range(0, axes)
            .map(a -> BigInteger.valueOf(periods[a][a]).gcd(BigInteger.valueOf(count)).intValue())
            .toArray();
    long[] keys = new long[count];
    for (int number = 0; number < count; number++) {
      long[] cell = new long[axes];
      for (int a = axes - 1, rest = number; a >= 0; rest /= lengths[a--]) {
        add(rest % lengths[a], generators[a], cell);
      }
      keys[number] = key(cell);
    }
    return keys;
  }

  /** Below a pivot, by steps on the rows. Their inverse transposes act on the generators. */
  private boolean clearColumn(long[][] matrix, int pivot, long[][] generators) {
    boolean changed = false;
    for (int row = pivot + 1; row < axes; row++) {
      while (matrix[row][pivot] != 0) {
        changed = true;
        if (matrix[pivot][pivot] == 0 || matrix[row][pivot] < matrix[pivot][pivot]) {
          swap(matrix, pivot, row);
          swap(generators, pivot, row);
        } else {
          long times = matrix[row][pivot] / matrix[pivot][pivot];
          add(-times, matrix[pivot], matrix[row]);
          add(times, generators[row], generators[pivot]);
        }
      }
    }
    return changed;
  }

  private void add(long times, long[] vector, long[] sum) {
    Arrays.setAll(sum, b -> Math.floorMod(sum[b] + times * vector[b], count));
  }

  private static void swap(long[][] rows, int first, int second) {
    long[] kept = rows[first];
    rows[first] = rows[second];
    rows[second] = kept;
  }

  private static void transpose(long[][] matrix) {
    long[][] given = Arrays.stream(matrix).map(long[]::clone).toArray(long[][]::new);
    for (int a = 0; a < matrix.length; a++) {
      int column = a;
      Arrays.setAll(matrix[a], b -> given[b][column]);
    }
  }
}
