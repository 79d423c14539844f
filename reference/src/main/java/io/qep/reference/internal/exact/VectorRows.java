package io.qep.reference.internal.exact;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The product on the Vector API. A tile of four vectors of rows stays in registers while every
 * string is added to it, so y is written once.
 *
 * <p>A string that reads no bit within a tile and flips none within a vector is one number times
 * four vectors of x. The others are summed into bands: a pattern of elements times vectors of x
 * that are displaced by a few lanes. On Java 17 that is several times faster than permuting lanes.
 *
 * <p>Stretches of x that lie a large power of two apart compete for the same cache sets. So strings
 * that reach outside a block of rows are applied to the block first, a few at a time.
 */
final class VectorRows implements RowKernel {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();
  private static final int TILE = 4 * LANES;
  private static final int BLOCK = 1 << 14;

  /** The tiles in a run. */
  private static final int RUN = 64;

  /** The number of distant stretches of x that are read side by side. */
  private static final int STREAMS = 4;

  /** The flips above a vector, the reads above a tile, and column − row within a vector. */
  private record Place(int flip, int read, int offset) {}

  /** The elements over a tile, and then their negatives, for rows that read an odd sign. */
  private record Band(int flip, int read, int offset, double[] elements) {}

  /**
   * Strings with one flip, summed for each of a run of tiles. {@code read} is of the bits above.
   */
  private record Near(int flip, int read, double[] elements) {}

  private final double[] diagonal;
  private final Near[] near;
  private final PauliMask[] far;
  private final Band[] bands;

  /** Takes over a tile whose displaced vectors would pass an end of x. */
  private final ScalarRows edges;

  private VectorRows(double[] diagonal, List<PauliMask> strings) {
    this.diagonal = diagonal;
    List<PauliMask> others = strings.stream().filter(string -> !isFar(string)).toList();
    edges = new ScalarRows(diagonal, others);
    far = strings.stream().filter(VectorRows::isFar).toArray(PauliMask[]::new);
    Map<Place, double[]> runs = new LinkedHashMap<>();
    for (PauliMask string : others.stream().filter(VectorRows::isUniform).toList()) {
      double[] elements =
          runs.computeIfAbsent(
              new Place(string.flip(), string.read() & -(RUN * TILE), 0),
              unseen -> new double[RUN]);
      Arrays.setAll(elements, tile -> elements[tile] + string.element(tile * TILE));
    }
    near =
        runs.entrySet().stream()
            .map(e -> new Near(e.getKey().flip, e.getKey().read, e.getValue()))
            .toArray(Near[]::new);
    Map<Place, double[]> sums = new LinkedHashMap<>();
    for (PauliMask string : strings) {
      for (int lane = 0; lane < LANES && !isUniform(string); lane++) {
        int offset = ((lane ^ string.flip()) & (LANES - 1)) - lane;
        var place = new Place(string.flip() & -LANES, string.read() & -TILE, offset);
        double[] elements = sums.computeIfAbsent(place, unseen -> new double[2 * TILE]);
        for (int row = lane; row < TILE; row += LANES) {
          elements[row] += string.element(row);
          elements[TILE + row] = -elements[row];
        }
      }
    }
    bands =
        sums.entrySet().stream()
            .filter(e -> Arrays.stream(e.getValue()).anyMatch(element -> element != 0))
            .map(e -> new Band(e.getKey().flip, e.getKey().read, e.getKey().offset, e.getValue()))
            .toArray(Band[]::new);
  }

  /** This kernel, unless there are so few tiles that most lie at an edge. */
  static RowKernel of(double[] diagonal, List<PauliMask> strings) {
    return diagonal.length < 8 * TILE
        ? new ScalarRows(diagonal, strings)
        : new VectorRows(diagonal, strings);
  }

  private static boolean isUniform(PauliMask string) {
    return string.flip() % LANES == 0 && string.read() % TILE == 0;
  }

  private static boolean isFar(PauliMask string) {
    return (string.flip() | string.read()) % BLOCK == 0;
  }

  @Override
  public double accumulate(double factor, double[] x, double keep, double[] y, int from, int to) {
    double dot = 0;
    int block = Math.min(BLOCK, to - from);
    for (int start = from; start < to; start += block) {
      double kept = keep;
      for (int first = 0; first < far.length; first += STREAMS) {
        addFar(first, factor, x, kept, y, start);
        kept = 1;
      }
      for (int row = start; row < start + block; row += TILE) {
        dot += tile(factor, x, kept, y, row);
      }
    }
    return dot;
  }

  /** Applies four distant strings to a block. Past the last string, they have no weight. */
  private void addFar(int first, double factor, double[] x, double keep, double[] y, int start) {
    DoubleVector k = broadcast(SPECIES, keep);
    DoubleVector e0 = broadcast(SPECIES, factor * farElement(first, start));
    DoubleVector e1 = broadcast(SPECIES, factor * farElement(first + 1, start));
    DoubleVector e2 = broadcast(SPECIES, factor * farElement(first + 2, start));
    DoubleVector e3 = broadcast(SPECIES, factor * farElement(first + 3, start));
    int c0 = farColumn(first, start);
    int c1 = farColumn(first + 1, start);
    int c2 = farColumn(first + 2, start);
    int c3 = farColumn(first + 3, start);
    for (int i = 0; i < BLOCK; i += LANES) {
      DoubleVector sum =
          fromArray(SPECIES, x, c0 + i).fma(e0, fromArray(SPECIES, y, start + i).mul(k));
      sum = fromArray(SPECIES, x, c1 + i).fma(e1, sum);
      sum = fromArray(SPECIES, x, c2 + i).fma(e2, sum);
      fromArray(SPECIES, x, c3 + i).fma(e3, sum).intoArray(y, start + i);
    }
  }

  private double farElement(int string, int row) {
    return string < far.length ? far[string].element(row) : 0;
  }

  private int farColumn(int string, int row) {
    return string < far.length ? row ^ far[string].flip() : row;
  }

  private double tile(double factor, double[] x, double keep, double[] y, int row) {
    int d = row & (diagonal.length - 1);
    DoubleVector x0 = fromArray(SPECIES, x, row);
    DoubleVector x1 = fromArray(SPECIES, x, row + LANES);
    DoubleVector x2 = fromArray(SPECIES, x, row + 2 * LANES);
    DoubleVector x3 = fromArray(SPECIES, x, row + 3 * LANES);
    DoubleVector s0 = fromArray(SPECIES, diagonal, d).mul(x0);
    DoubleVector s1 = fromArray(SPECIES, diagonal, d + LANES).mul(x1);
    DoubleVector s2 = fromArray(SPECIES, diagonal, d + 2 * LANES).mul(x2);
    DoubleVector s3 = fromArray(SPECIES, diagonal, d + 3 * LANES).mul(x3);
    int place = (row / TILE) & (RUN - 1);
    for (Near strings : near) {
      DoubleVector element =
          broadcast(SPECIES, PauliMask.signed(strings.elements[place], row & strings.read));
      int column = row ^ strings.flip;
      s0 = fromArray(SPECIES, x, column).fma(element, s0);
      s1 = fromArray(SPECIES, x, column ^ LANES).fma(element, s1);
      s2 = fromArray(SPECIES, x, column ^ (2 * LANES)).fma(element, s2);
      s3 = fromArray(SPECIES, x, column ^ (3 * LANES)).fma(element, s3);
    }
    for (Band band : bands) {
      int column = row ^ band.flip;
      int offset = band.offset;
      int first = (column & -TILE) + offset;
      if (first < 0 || first > x.length - TILE) {
        return edges.accumulate(factor, x, keep, y, row, row + TILE);
      }
      double[] elements = band.elements;
      int e = (Integer.bitCount(row & band.read) & 1) * TILE;
      s0 = fromArray(SPECIES, x, column + offset).fma(fromArray(SPECIES, elements, e), s0);
      s1 =
          fromArray(SPECIES, x, (column ^ LANES) + offset)
              .fma(fromArray(SPECIES, elements, e + LANES), s1);
      s2 =
          fromArray(SPECIES, x, (column ^ (2 * LANES)) + offset)
              .fma(fromArray(SPECIES, elements, e + 2 * LANES), s2);
      s3 =
          fromArray(SPECIES, x, (column ^ (3 * LANES)) + offset)
              .fma(fromArray(SPECIES, elements, e + 3 * LANES), s3);
    }
    DoubleVector f = broadcast(SPECIES, factor);
    DoubleVector k = broadcast(SPECIES, keep);
    s0 = s0.fma(f, fromArray(SPECIES, y, row).mul(k));
    s1 = s1.fma(f, fromArray(SPECIES, y, row + LANES).mul(k));
    s2 = s2.fma(f, fromArray(SPECIES, y, row + 2 * LANES).mul(k));
    s3 = s3.fma(f, fromArray(SPECIES, y, row + 3 * LANES).mul(k));
    s0.intoArray(y, row);
    s1.intoArray(y, row + LANES);
    s2.intoArray(y, row + 2 * LANES);
    s3.intoArray(y, row + 3 * LANES);
    return s0.fma(x0, s1.mul(x1)).add(s2.fma(x2, s3.mul(x3))).reduceLanes(VectorOperators.ADD);
  }
}
