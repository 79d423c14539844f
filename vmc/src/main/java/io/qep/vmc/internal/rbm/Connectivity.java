package io.qep.vmc.internal.rbm;

import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Which entries an RBM's matrix [W a; b 0] has. It has a row for each spin and one for the hidden
 * biases, and a column for each hidden unit and one for the visible biases. Entries are stored row
 * by row.
 */
public final class Connectivity {
  private final int[][] columns;
  private final int[][] spinsOfUnits;
  private final long[] starts;
  private final boolean local;

  private Connectivity(int[][] columns, int[][] spinsOfUnits, boolean local) {
    this.columns = columns;
    this.spinsOfUnits = spinsOfUnits;
    this.local = local;
    starts = new long[columns.length + 1];
    for (int row = 0; row < columns.length; row++) {
      starts[row + 1] = starts[row] + columns[row].length;
    }
  }

  /** Every unit sees every spin. */
  public static Connectivity full(int spins, int units) {
    int[][] columns = new int[spins + 1][];
    Arrays.fill(columns, IntStream.rangeClosed(0, units).toArray());
    int[][] seen = new int[units][];
    Arrays.fill(seen, IntStream.range(0, spins).toArray());
    return new Connectivity(columns, seen, false);
  }

  /**
   * Each unit sees the neighbourhood of its anchor. One more sees every spin, and can hold a second
   * well.
   */
  static Connectivity local(int[][] neighbourhoods, int[] anchors) {
    int spins = neighbourhoods.length;
    int units = anchors.length + 1;
    int[][] seen = new int[units][];
    Arrays.setAll(
        seen,
        j -> j < anchors.length ? neighbourhoods[anchors[j]] : IntStream.range(0, spins).toArray());
    List<IntStream.Builder> rows =
        IntStream.rangeClosed(0, spins).mapToObj(row -> IntStream.builder()).toList();
    for (int j = 0; j < units; j++) {
      for (int spin : seen[j]) {
        rows.get(spin).add(j);
      }
      rows.get(spins).add(j);
    }
    return new Connectivity(
        rows.stream().map(row -> row.add(units).build().toArray()).toArray(int[][]::new),
        seen,
        true);
  }

  /** For each spin, those that stand beside it in some terms, once for each term. */
  static List<List<Integer>> neighbours(int spins, List<PauliSum.Term> terms) {
    List<List<Integer>> neighbours =
        Stream.<List<Integer>>generate(ArrayList::new).limit(spins).toList();
    for (PauliSum.Term term : terms) {
      PauliString string = term.string();
      for (int k = 1; k < string.size(); k++) {
        neighbours.get(string.site(k - 1)).add(string.site(k));
        neighbours.get(string.site(k)).add(string.site(k - 1));
      }
    }
    return neighbours;
  }

  /**
   * The spins within one distance of each spin: the largest distance at which no ball has more than
   * so many. Whole shells keep every symmetry of the graph. Empty if not even the nearest
   * neighbours fit.
   */
  static Optional<int[][]> balls(List<List<Integer>> neighbours, int most) {
    int[][] balls =
        IntStream.range(0, neighbours.size()).mapToObj(i -> new int[] {i}).toArray(int[][]::new);
    for (int radius = 1; ; radius++) {
      List<int[]> wider = new ArrayList<>();
      for (int[] ball : balls) {
        Set<Integer> reached = new TreeSet<>();
        for (int spin : ball) {
          reached.add(spin);
          reached.addAll(neighbours.get(spin));
        }
        if (reached.size() > most) {
          return radius == 1 ? Optional.empty() : Optional.of(balls);
        }
        wider.add(reached.stream().mapToInt(Integer::intValue).toArray());
      }
      if (Arrays.deepEquals(balls, wider.toArray(int[][]::new))) {
        return Optional.of(balls);
      }
      balls = wider.toArray(int[][]::new);
    }
  }

  public boolean isLocal() {
    return local;
  }

  int spins() {
    return columns.length - 1;
  }

  int units() {
    return spinsOfUnits.length;
  }

  long entries() {
    return starts[columns.length];
  }

  /** In rising order, so that the visible bias comes last. */
  int[] columnsOf(int row) {
    return columns[row];
  }

  int[] spinsOf(int unit) {
    return spinsOfUnits[unit];
  }

  /** The index of a row's first entry. */
  int start(int row) {
    return (int) starts[row];
  }

  /** An entry that the matrix lacks is sent to the corner, which stays zero. */
  int index(int row, int column) {
    int place = local ? Arrays.binarySearch(columns[row], column) : column;
    return place < 0 ? (int) entries() - 1 : start(row) + place;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Connectivity that
        && local == that.local
        && Arrays.deepEquals(columns, that.columns);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(columns[0]);
  }
}
