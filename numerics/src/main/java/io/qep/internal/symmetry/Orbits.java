package io.qep.internal.symmetry;

import io.qep.models.PauliSum;
import io.qep.numerics.Parallel;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.LongStream;

/**
 * The basis of a sector of a symmetry group. Each orbit of configurations is one state, and is
 * known by its least member (Sandvik 2010, arXiv:1101.3281, section 4).
 *
 * <p>An image of a configuration is kept as a key: its bits, then the number of the symmetry, then
 * whether it has been flipped to bring the last spin up. Keys are linear in the bits, so those of
 * all images change by one exclusive or when some spins are turned over.
 */
public final class Orbits {
  /** The bits of a key under those of its configuration. */
  static final int TAG = 13;

  public static final int MOST_SPINS = Long.SIZE - 1 - TAG;

  /** The spins whose values make up the pieces of work of the listing. */
  private static final int LEADING = 10;

  private static final long TAG_MASK = (1L << TAG) - 1;

  private final int spins;
  private final int down;
  private final LittleGroup little;
  private final int flip;

  /** The keys of no spin down, and the change that each spin makes, for every symmetry. */
  private final long[] origin;

  private final long[][] changes;

  /** The bits that the spins under each one can set. */
  private final long[][] reach;

  /** By tag, the two parts of ψ(s) over ψ(image). */
  private final double[] cosines;

  private final double[] sines;

  /** The least members in rising order, each above the symmetries that keep it, less one. */
  private final long[] members;

  /** An open hash table of their places, plus one. */
  private final int[] table;

  private final int tableShift;

  /**
   * Lists them.
   *
   * @param down the spins that are down, or −1 for any number
   * @param flip the sign under the flip of all spins, or 0
   */
  public Orbits(LittleGroup little, int down, int flip) {
    this.little = little;
    this.down = down;
    this.flip = flip;
    int order = little.group().order();
    spins = little.group().element(0).length;
    origin = new long[(order + LeastImage.PADDING - 1) / LeastImage.PADDING * LeastImage.PADDING];
    Arrays.setAll(origin, g -> 2L * (g % order));
    changes = new long[spins][origin.length];
    reach = new long[spins + 1][origin.length];
    for (int i = 0; i < spins; i++) {
      for (int g = 0; g < origin.length; g++) {
        int image = little.group().element(g % order)[i];
        changes[i][g] =
            flip != 0 && image == spins - 1 ? ((1L << image) - 1) << TAG | 1 : 1L << image << TAG;
        reach[i + 1][g] = reach[i][g] | changes[i][g];
      }
    }
    cosines = new double[2 * order];
    sines = new double[2 * order];
    for (int tag = 0; tag < 2 * order; tag++) {
      int sign = tag % 2 == 0 ? 1 : flip;
      cosines[tag] = sign * rounded(Math.cos(little.phases()[tag / 2]));
      sines[tag] = sign * rounded(Math.sin(little.phases()[tag / 2]));
    }
    int leading = Math.min(LEADING, spins);
    members =
        joined(
            Parallel.map(
                1 << leading,
                prefix -> listed((long) prefix << (spins - leading), spins - leading)));
    int bits = Math.min(30, Integer.SIZE + 1 - Integer.numberOfLeadingZeros(members.length));
    table = new int[1 << bits];
    tableShift = Long.SIZE - bits;
    for (int k = 0; k < members.length; k++) {
      int slot = slot(member(k));
      while (table[slot] != 0) {
        slot = (slot + 1) & (table.length - 1);
      }
      table[slot] = k + 1;
    }
  }

  private static double rounded(double value) {
    return Math.abs(value - Math.rint(value)) < 1e-12 ? Math.rint(value) : value;
  }

  private static long[] joined(List<long[]> parts) {
    long[] all = new long[parts.stream().mapToInt(part -> part.length).reduce(0, Math::addExact)];
    int next = 0;
    for (long[] part : parts) {
      System.arraycopy(part, 0, all, next, part.length);
      next += part.length;
    }
    return all;
  }

  private long[] listed(long prefix, int open) {
    long[][] keys = new long[open + 2][origin.length];
    keys(prefix, keys[open]);
    LongStream.Builder found = LongStream.builder();
    int missing = down - Long.bitCount(prefix);
    if (down < 0 || (missing >= 0 && missing <= open)) {
      descend(prefix, open, keys[open], keys, found);
    }
    return found.build().toArray();
  }

  /**
   * A branch ends as soon as some image is lower whatever the open spins do. The keys have a row
   * for each depth, and one of scratch.
   */
  private void descend(long prefix, int open, long[] own, long[][] keys, LongStream.Builder found) {
    int missing = down - Long.bitCount(prefix);
    int left = down >= 0 && missing == 0 ? 0 : open;
    if (LeastImage.BEST.ofOr(own, reach[left], keys[keys.length - 1]) >>> TAG < prefix) {
      return;
    }
    if (left == 0) {
      add(prefix, own, found);
      return;
    }
    if (down < 0 || missing < open) {
      descend(prefix, open - 1, own, keys, found);
    }
    long[] next = keys[open - 1];
    long[] change = changes[open - 1];
    for (int g = 0; g < next.length; g++) {
      next[g] = own[g] ^ change[g];
    }
    descend(prefix | (1L << (open - 1)), open - 1, next, keys, found);
  }

  /** An orbit has no state if a symmetry that keeps it has a phase. */
  private void add(long configuration, long[] keys, LongStream.Builder found) {
    int keeping = 0;
    for (int g = 0; g < cosines.length / 2; g++) {
      if (keys[g] >>> TAG == configuration) {
        if (cosines[tag(keys[g])] != 1) {
          return;
        }
        keeping++;
      }
    }
    found.add((configuration << TAG) | (keeping - 1));
  }

  public int size() {
    return members.length;
  }

  /** The entries of an array of keys. */
  int images() {
    return origin.length;
  }

  public boolean isComplex() {
    return little.isComplex();
  }

  public long member(int orbit) {
    return members[orbit] >>> TAG;
  }

  /** The symmetries that keep a member as it is. */
  int stabilizer(int orbit) {
    return tag(members[orbit]) + 1;
  }

  static int tag(long key) {
    return (int) (key & TAG_MASK);
  }

  double cosine(int tag) {
    return cosines[tag];
  }

  double sine(int tag) {
    return sines[tag];
  }

  /** Writes the keys of a configuration's images. */
  void keys(long configuration, long[] keys) {
    System.arraycopy(origin, 0, keys, 0, keys.length);
    turn(configuration, keys);
  }

  /** Changes some keys as the turning over of some spins does. */
  void turn(long turned, long[] keys) {
    for (long rest = turned; rest != 0; rest &= rest - 1) {
      long[] change = changes[Long.numberOfTrailingZeros(rest)];
      for (int g = 0; g < keys.length; g++) {
        keys[g] ^= change[g];
      }
    }
  }

  private int slot(long configuration) {
    return (int) ((configuration * 0x9E3779B97F4A7C15L) >>> tableShift);
  }

  /** The orbit whose least member this is, or −1 if it has no state. */
  int find(long configuration) {
    int slot = slot(configuration);
    while (table[slot] != 0 && member(table[slot] - 1) != configuration) {
      slot = (slot + 1) & (table.length - 1);
    }
    return table[slot] - 1;
  }

  /** The two parts of a vector's amplitude on any configuration. */
  public double[] amplitude(double[] vector, long configuration) {
    long[] keys = new long[origin.length];
    turn(configuration, keys);
    long least = LeastImage.BEST.ofXor(origin, keys, new long[LeastImage.PADDING]);
    int orbit = find(least >>> TAG);
    if (orbit < 0) {
      return new double[2];
    }
    double size = share(orbit);
    double real = size * vector[orbit];
    double imaginary = vector.length > size() ? size * vector[size() + orbit] : 0;
    int tag = tag(least);
    return new double[] {
      cosines[tag] * real - sines[tag] * imaginary, cosines[tag] * imaginary + sines[tag] * real
    };
  }

  /** The size of each configuration's amplitude in the state of an orbit. */
  private double share(int orbit) {
    return Math.sqrt((double) stabilizer(orbit) / little.group().order() / (flip == 0 ? 1 : 2));
  }

  /** The same state on so many configurations, given the place of each. */
  public double[] expand(double[] vector, int size, IntUnaryOperator place) {
    boolean complex = vector.length > size() || isComplex();
    double[] all = new double[complex ? 2 * size : size];
    long[] keys = new long[origin.length];
    for (int orbit = 0; orbit < size(); orbit++) {
      keys(member(orbit), keys);
      double real = share(orbit) * vector[orbit];
      double imaginary = vector.length > size() ? share(orbit) * vector[size() + orbit] : 0;
      for (int k = 0; k < cosines.length; k += flip == 0 ? 2 : 1) {
        int tag = tag(keys[k / 2]) ^ (k & 1);
        int image = (int) (keys[k / 2] >>> TAG) ^ (k & 1) * ((1 << spins) - 1);
        int at = place.applyAsInt(image);
        all[at] = cosines[tag] * real + sines[tag] * imaginary;
        if (complex) {
          all[size + at] = cosines[tag] * imaginary - sines[tag] * real;
        }
      }
    }
    return all;
  }

  /** The part of an operator that these symmetries leave as it is. */
  public PauliSum symmetric(PauliSum operator) {
    PauliSum even =
        flip == 0 || Invariance.isEven(operator)
            ? operator
            : PauliSum.of(
                spins,
                operator.terms().stream()
                    .filter(term -> term.string().readSites().length % 2 == 0)
                    .toList());
    var invariance = new Invariance(even, new BitSet());
    return little.group().generators().stream().allMatch(invariance::under)
        ? even
        : little.group().average(even);
  }
}
