package io.qep.models;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The patch of a crystal that a finite system is: the cells in the parallelogram that its periods
 * span, and which of its opposite sides are joined.
 *
 * @param periods a row for each axis, in whole cells along each vector of the unit cell
 * @param periodic for each axis, whether the patch closes on itself after that period
 */
public record Supercell(List<List<Integer>> periods, List<Boolean> periodic) {
  /** It keeps the arithmetic of a tilted patch exact. */
  private static final int LONGEST_TILTED = 1000;

  public Supercell {
    periods = periods.stream().map(List::copyOf).toList();
    periodic = List.copyOf(periodic);
    int axes = periods.size();
    if (axes < 1 || axes > 3 || periods.stream().anyMatch(row -> row.size() != axes)) {
      throw new BadInputException(
          "the periods are from 1 to 3 rows, each with as many numbers as there are rows, not "
              + periods);
    }
    if (periodic.size() != axes) {
      throw new BadInputException(
          "each of the " + axes + " axes is periodic or open, and " + periodic.size() + " are");
    }
    if (!isBox(periods)
        && periods.stream()
            .flatMap(List::stream)
            .anyMatch(cells -> cells < -LONGEST_TILTED || cells > LONGEST_TILTED)) {
      throw new BadInputException(
          "a tilted period has up to " + LONGEST_TILTED + " cells along a vector, not " + periods);
    }
    if (determinant(periods) == 0) {
      throw new BadInputException(
          "the periods " + periods + " enclose no cell. Each needs a direction of its own");
    }
  }

  /** So many cells along each vector, as a torus or with every side open. */
  public static Supercell box(boolean periodic, int... cells) {
    int[][] periods = new int[cells.length][cells.length];
    for (int a = 0; a < cells.length; a++) {
      periods[a][a] = Require.atLeast("a side", cells[a], 1);
    }
    return new Supercell(rows(periods), Collections.nCopies(cells.length, periodic));
  }

  /** The torus with these periods, such as {3, 1} and {−1, 3} for the tilted square of 10 cells. */
  public static Supercell torus(int[]... periods) {
    return new Supercell(rows(periods), Collections.nCopies(periods.length, true));
  }

  private static List<List<Integer>> rows(int[][] periods) {
    return Arrays.stream(periods).map(row -> Arrays.stream(row).boxed().toList()).toList();
  }

  /** The same cells, joined along some axes only, as a cylinder is. */
  public Supercell withPeriodic(boolean... axes) {
    return new Supercell(periods, IntStream.range(0, axes.length).mapToObj(a -> axes[a]).toList());
  }

  public int axes() {
    return periods.size();
  }

  /** The numbers of the axes that are periodic. */
  public int[] periodicAxes() {
    return IntStream.range(0, axes()).filter(periodic::get).toArray();
  }

  /** The cells along each vector, or nothing if the patch is tilted. */
  public List<Integer> sides() {
    return isBox(periods)
        ? IntStream.range(0, axes()).mapToObj(a -> periods.get(a).get(a)).toList()
        : List.of();
  }

  private static boolean isBox(List<List<Integer>> periods) {
    for (int a = 0; a < periods.size(); a++) {
      for (int b = 0; b < periods.size(); b++) {
        if (a == b ? periods.get(a).get(b) <= 0 : periods.get(a).get(b) != 0) {
          return false;
        }
      }
    }
    return true;
  }

  /** Up to its sign, the number of cells. That of a box may be past any whole type. */
  double determinant() {
    return determinant(periods);
  }

  private static double determinant(List<List<Integer>> rows) {
    return IntStream.range(0, rows.size())
        .mapToDouble(b -> rows.get(0).get(b) * cofactor(rows, 0, b))
        .sum();
  }

  double cofactor(int row, int column) {
    return cofactor(periods, row, column);
  }

  private static double cofactor(List<List<Integer>> rows, int row, int column) {
    List<List<Integer>> minor =
        without(rows, row).stream().map(entries -> without(entries, column)).toList();
    return ((row + column) % 2 == 0 ? 1 : -1) * (minor.isEmpty() ? 1 : determinant(minor));
  }

  private static <T> List<T> without(List<T> list, int index) {
    return IntStream.range(0, list.size()).filter(k -> k != index).mapToObj(list::get).toList();
  }
}
