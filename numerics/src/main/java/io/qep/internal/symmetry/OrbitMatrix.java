package io.qep.internal.symmetry;

import io.qep.models.PauliSum;
import io.qep.numerics.Parallel;
import io.qep.numerics.SymmetricMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * A symmetric operator between {@link Orbits}, without its constant term. Its elements are dear to
 * find, so they are stored, at four bytes each, as far as the heap allows. The rest are found again
 * in each product.
 */
public final class OrbitMatrix implements SymmetricMap {
  /** The keys of all the rows of a piece, which then stay in the second cache while it is built. */
  private static final int KEYS = 1 << 16;

  /** The strings that turn the same spins over, with the two parts of their coefficients. */
  private record Flip(
      long turned, long[] change, long[] reads, double[] real, double[] imaginary) {}

  /**
   * Some rows. Elements of one value lie together, so that a product is a few long loops.
   *
   * @param entries each a column above the bits of a row
   * @param ends where those of each value end
   * @param values their real and imaginary parts in turn
   */
  private record Piece(double[] diagonal, int[] entries, int[] ends, double[] values) {
    long bytes() {
      return 8L * diagonal.length + 4L * entries.length + 20L * ends.length;
    }
  }

  private final Orbits orbits;
  private final List<Flip> flips = new ArrayList<>();
  private final Flip unturned;
  private final int rowBits;
  private final AtomicReferenceArray<Piece> pieces;
  private final AtomicLong room;

  /** Of an operator over a scale, with so many bytes to store it in. */
  public OrbitMatrix(Orbits orbits, PauliSum operator, double scale, long bytes) {
    this.orbits = orbits;
    Map<Long, List<PauliSum.Term>> byFlip = new LinkedHashMap<>(Map.of(0L, new ArrayList<>()));
    for (PauliSum.Term term : orbits.symmetric(operator).terms()) {
      if (term.string().size() > 0) {
        byFlip
            .computeIfAbsent(mask(term.string().flippedSites()), flip -> new ArrayList<>())
            .add(term);
      }
    }
    byFlip.forEach((turned, terms) -> flips.add(flip(turned, terms, scale)));
    unturned = flips.remove(0);
    int forKeys =
        Integer.numberOfTrailingZeros(
            Integer.highestOneBit(
                Math.max(1, KEYS / Math.max(64, orbits.images() + flips.size() / 2))));
    rowBits = Math.min(forKeys, Integer.numberOfLeadingZeros(orbits.size()));
    pieces = new AtomicReferenceArray<>(((orbits.size() - 1) >> rowBits) + 1);
    room = new AtomicLong(bytes);
  }

  private static long mask(int[] sites) {
    return Arrays.stream(sites).mapToLong(site -> 1L << site).sum();
  }

  /** A string has the phase i for each Y, and reads the spins before it turns them over. */
  private Flip flip(long turned, List<PauliSum.Term> terms, double scale) {
    int count = terms.size();
    var flip =
        new Flip(
            turned,
            new long[orbits.images()],
            new long[count],
            new double[count],
            new double[count]);
    orbits.turn(turned, flip.change);
    for (int k = 0; k < count; k++) {
      int turns = terms.get(k).string().yCount() % 4;
      flip.reads[k] = mask(terms.get(k).string().readSites());
      double[] part = turns % 2 == 0 ? flip.real : flip.imaginary;
      part[k] = (turns < 2 ? 1 : -1) * terms.get(k).coefficient() / scale;
    }
    return flip;
  }

  private static double element(long[] reads, double[] coefficients, long column) {
    double sum = 0;
    for (int k = 0; k < reads.length; k++) {
      long sign = (long) Long.bitCount(column & reads[k]) << 63;
      sum += Double.longBitsToDouble(Double.doubleToRawLongBits(coefficients[k]) ^ sign);
    }
    return sum;
  }

  public double[] diagonal() {
    return Parallel.map(pieces.length(), p -> piece(p).diagonal).stream()
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  private Piece piece(int number) {
    Piece piece = pieces.get(number);
    if (piece == null) {
      piece = new Builder(number << rowBits).build();
      if (room.addAndGet(-piece.bytes()) > 0) {
        pieces.set(number, piece);
      }
    }
    return piece;
  }

  /** On a real vector, only the real part of the matrix acts. */
  @Override
  public double accumulate(double factor, double[] x, double keep, double[] y) {
    double[] shares = new double[pieces.length()];
    int size = orbits.size();
    Parallel.forEach(
        shares.length,
        p -> {
          Piece piece = piece(p);
          double[] real = new double[1 << rowBits];
          double[] imaginary = new double[x.length > size ? real.length : 0];
          for (int v = 0, from = 0; v < piece.ends.length; from = piece.ends[v++]) {
            if (x.length > size) {
              addComplex(piece, v, from, x, real, imaginary);
            } else {
              addReal(piece.entries, from, piece.ends[v], piece.values[2 * v], x, real);
            }
          }
          for (int start = p << rowBits; start < x.length; start += size) {
            shares[p] +=
                finish(piece.diagonal, start < size ? real : imaginary, factor, x, keep, y, start);
          }
        });
    return Arrays.stream(shares).sum();
  }

  private void addReal(int[] entries, int from, int to, double value, double[] x, double[] sums) {
    int shift = rowBits;
    for (int k = from; k < to; k++) {
      sums[entries[k] & (sums.length - 1)] += value * x[entries[k] >>> shift];
    }
  }

  private void addComplex(
      Piece piece, int v, int from, double[] x, double[] real, double[] imaginary) {
    int[] entries = piece.entries;
    int shift = rowBits;
    int size = orbits.size();
    double re = piece.values[2 * v];
    double im = piece.values[2 * v + 1];
    for (int k = from, to = piece.ends[v]; k < to; k++) {
      double first = x[entries[k] >>> shift];
      double second = x[size + (entries[k] >>> shift)];
      real[entries[k] & (real.length - 1)] += re * first - im * second;
      imaginary[entries[k] & (imaginary.length - 1)] += re * second + im * first;
    }
  }

  private static double finish(
      double[] diagonal,
      double[] sums,
      double factor,
      double[] x,
      double keep,
      double[] y,
      int start) {
    double product = 0;
    for (int row = 0; row < diagonal.length; row++) {
      double value = keep * y[start + row] + factor * (sums[row] + diagonal[row] * x[start + row]);
      y[start + row] = value;
      product += value * x[start + row];
    }
    return product;
  }

  /** Finds the elements of one piece. */
  private final class Builder {
    private final int first;
    private final double[] diagonal;

    /** The keys of each row's images. */
    private final long[][] keys;

    /** For one flip: the rows that have an element, its two parts, and its key and column. */
    private final int[] rows;

    private final double[] real;
    private final double[] imaginary;
    private final long[] targets;
    private final int[] columns;
    private final ElementGroups groups;
    private final long[] scratch = new long[LeastImage.PADDING];

    Builder(int first) {
      this.first = first;
      int count = Math.min(1 << rowBits, orbits.size() - first);
      diagonal = new double[count];
      keys = new long[count][orbits.images()];
      rows = new int[count + 1];
      real = new double[count + 1];
      imaginary = new double[count + 1];
      targets = new long[count];
      columns = new int[count];
      groups = new ElementGroups(count, flips.size());
    }

    Piece build() {
      long before = 0;
      orbits.keys(before, keys[0]);
      for (int row = 0; row < diagonal.length; row++) {
        long member = orbits.member(first + row);
        System.arraycopy(keys[Math.max(0, row - 1)], 0, keys[row], 0, keys[row].length);
        orbits.turn(member ^ before, keys[row]);
        diagonal[row] = element(unturned.reads, unturned.real, member);
        before = member;
      }
      for (Flip flip : flips) {
        int count = select(flip);
        locate(flip, count);
        store(count);
      }
      return new Piece(diagonal, groups.entries(), groups.ends(), groups.values());
    }

    private int select(Flip flip) {
      boolean complex = Arrays.stream(flip.imaginary).anyMatch(part -> part != 0);
      int count = 0;
      for (int row = 0; row < diagonal.length; row++) {
        long column = orbits.member(first + row) ^ flip.turned;
        double re = element(flip.reads, flip.real, column);
        double im = complex ? element(flip.reads, flip.imaginary, column) : 0;
        rows[count] = row;
        real[count] = re;
        imaginary[count] = im;
        // Half of these vanish under an exchange, and a branch would guess wrong.
        count += (int) (-Double.doubleToRawLongBits(Math.abs(re) + Math.abs(im)) >>> 63);
      }
      return count;
    }

    /** In two loops, so that the loads from the hash table overlap. */
    private void locate(Flip flip, int count) {
      for (int k = 0; k < count; k++) {
        targets[k] = LeastImage.BEST.ofXor(keys[rows[k]], flip.change, scratch);
      }
      for (int k = 0; k < count; k++) {
        columns[k] = orbits.find(targets[k] >>> Orbits.TAG);
      }
    }

    private void store(int count) {
      for (int k = 0; k < count; k++) {
        int row = first + rows[k];
        if (columns[k] < 0) {
          continue;
        }
        int own = orbits.stabilizer(row);
        int other = orbits.stabilizer(columns[k]);
        double size = own == other ? 1 : Math.sqrt((double) other / own);
        double cosine = size * orbits.cosine(Orbits.tag(targets[k]));
        double sine = size * orbits.sine(Orbits.tag(targets[k]));
        double re = cosine * real[k] - sine * imaginary[k];
        if (columns[k] == row) {
          diagonal[rows[k]] += re;
        } else {
          groups.add(columns[k] << rowBits | rows[k], re, cosine * imaginary[k] + sine * real[k]);
        }
      }
      groups.close();
    }
  }
}
