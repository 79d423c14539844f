package io.qep.reference.internal.exact;

import io.qep.numerics.Chunks;
import io.qep.numerics.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Numbers the configurations of a sector by two tables (Lin 1990, Phys. Rev. B 42, 6561). The high
 * bits of a configuration pick a row, and its low bits a place in that row. Rows with equally many
 * low spins down lie together. The bit above the spins picks the imaginary half, as in {@link
 * StateVector}.
 */
final class SectorIndex {
  /** A row, and the matrix that acts within it, then stay in the first cache. */
  private static final int MOST_LOW = 10;

  /** Successive rows of one length, which make a piece of work for a thread. */
  record Piece(int lowDown, int[] highs) {}

  private final Basis basis;
  private final int size;
  private final int lowBits;

  /**
   * The low bits with each number of spins down, in rising order, and the place of each among its
   * like.
   */
  private final int[][] lows;

  private final int[] places;

  /** Where the row of each high part starts, or −1. */
  private final int[] starts;

  private final List<Piece> pieces = new ArrayList<>();

  SectorIndex(Basis basis) {
    this.basis = basis;
    lowBits = Math.min(MOST_LOW, (basis.spins() + 1) / 2);
    lows = new int[lowBits + 1][];
    places = new int[1 << lowBits];
    starts = new int[1 << (basis.spins() - lowBits)];
    Arrays.fill(starts, -1);
    int start = 0;
    for (int k = 0; k <= lowBits; k++) {
      lows[k] = withBits(lowBits, k);
      for (int place = 0; place < lows[k].length; place++) {
        places[lows[k][place]] = place;
      }
      int[] highs = withBits(basis.spins() - lowBits, basis.down() - k);
      for (int high : highs) {
        starts[high] = start;
        start += lows[k].length;
      }
      int rows = (Chunks.LENGTH / lows[k].length + 3) / 4 * 4;
      for (int from = 0; from < highs.length; from += rows) {
        pieces.add(
            new Piece(k, Arrays.copyOfRange(highs, from, Math.min(highs.length, from + rows))));
      }
    }
    size = start;
  }

  private static int[] withBits(int bits, int set) {
    return IntStream.range(0, 1 << bits).filter(value -> Integer.bitCount(value) == set).toArray();
  }

  int size() {
    return size;
  }

  int lowBits() {
    return lowBits;
  }

  int[] lows(int lowDown) {
    return lows[lowDown];
  }

  int place(int low) {
    return places[low];
  }

  /** The low spins that must be down beside a high part. There may be no such row. */
  int lowDown(int high) {
    return basis.down() - Integer.bitCount(high & (starts.length - 1));
  }

  /** The number of one of its configurations. */
  int of(int configuration) {
    return starts[configuration >> lowBits] + places[configuration & (places.length - 1)];
  }

  /** Negative if the sector has no such row. */
  int start(int high) {
    int start = starts[high & (starts.length - 1)];
    return start < 0 || high < starts.length ? start : size + start;
  }

  /**
   * Runs some work on each piece of a real or a complex vector, and returns its results in their
   * fixed order.
   */
  <T> List<T> map(int length, Function<Piece, T> work) {
    return Parallel.map(
        length / size * pieces.size(),
        p -> {
          Piece piece = pieces.get(p % pieces.size());
          return work.apply(
              p < pieces.size()
                  ? piece
                  : new Piece(
                      piece.lowDown(),
                      Arrays.stream(piece.highs()).map(high -> high | starts.length).toArray()));
        });
  }

  /** The amplitudes of all 2ᴺ configurations. */
  double[] expand(double[] amplitudes) {
    double[] all = new double[(amplitudes.length / size) << basis.spins()];
    for (int high = 0; high < all.length >> lowBits; high++) {
      for (int c = 0; start(high) >= 0 && c < lows[lowDown(high)].length; c++) {
        all[(high << lowBits) | lows[lowDown(high)][c]] = amplitudes[start(high) + c];
      }
    }
    return all;
  }

  /**
   * The diagonal of some diagonal strings. Those that read the same high bits share a table over
   * the low ones, and those that read no low bit need none.
   */
  double[] diagonal(List<PauliMask> strings) {
    int low = (1 << lowBits) - 1;
    List<PauliMask> uniform =
        strings.stream().filter(string -> (string.read() & low) == 0).toList();
    Map<Integer, double[]> tables = new LinkedHashMap<>();
    for (PauliMask string : strings) {
      if ((string.read() & low) != 0) {
        double[] table =
            tables.computeIfAbsent(string.read() >> lowBits, unseen -> new double[low + 1]);
        Arrays.setAll(table, bits -> table[bits] + string.element(bits));
      }
    }
    double[] diagonal = new double[size];
    map(
        size,
        piece -> {
          int[] row = lows[piece.lowDown()];
          for (int high : piece.highs()) {
            double common = 0;
            for (PauliMask string : uniform) {
              common += string.element(high << lowBits);
            }
            int start = starts[high];
            Arrays.fill(diagonal, start, start + row.length, common);
            tables.forEach(
                (read, table) -> {
                  double sign = PauliMask.signed(1, high & read);
                  for (int c = 0; c < row.length; c++) {
                    diagonal[start + c] += sign * table[row[c]];
                  }
                });
          }
          return piece;
        });
    return diagonal;
  }
}
