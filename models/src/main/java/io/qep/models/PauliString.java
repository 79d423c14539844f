package io.qep.models;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A product of Pauli matrices on distinct spins, stored by its support, so that the number of spins
 * is unlimited.
 *
 * <p>On a basis state with spins sᵢ = ±1, P|s⟩ = i^{@link #yCount} (Π sᵢ over {@link #readSites})
 * |s with {@link #flippedSites} turned over⟩.
 */
public final class PauliString {
  public static final PauliString IDENTITY = new PauliString(new int[0], new Pauli[0]);

  private final int[] sites;
  private final Pauli[] factors;
  private final int[] flipped;
  private final int[] read;
  private final int hash;

  /** From distinct sites in ascending order. */
  private PauliString(int[] sites, Pauli[] factors) {
    if (sites.length > 0) {
      Require.atLeast("a spin's number", sites[0], 0);
    }
    this.sites = sites;
    this.factors = factors;
    flipped = where(Pauli::flips);
    read = where(Pauli::reads);
    // With a small multiplier, the pairs of a thousand spins would share a few thousand hashes.
    int mixed = 0;
    for (int k = 0; k < sites.length; k++) {
      mixed =
          0x9E3779B1 * mixed
              + 4 * sites[k]
              + (factors[k].flips() ? 2 : 0)
              + (factors[k].reads() ? 1 : 0);
    }
    hash = mixed;
  }

  private int[] where(Predicate<Pauli> test) {
    int[] found = new int[sites.length];
    int count = 0;
    for (int k = 0; k < sites.length; k++) {
      if (test.test(factors[k])) {
        found[count++] = sites[k];
      }
    }
    return count == sites.length ? sites : Arrays.copyOf(found, count);
  }

  /** The product of the given matrix on each given spin. */
  public static PauliString of(Map<Integer, Pauli> bySite) {
    var sorted = new TreeMap<>(bySite);
    return new PauliString(
        sorted.keySet().stream().mapToInt(Integer::intValue).toArray(),
        sorted.values().toArray(Pauli[]::new));
  }

  /** The same matrix on each of some distinct spins. */
  public static PauliString of(Pauli factor, int... sites) {
    int[] sorted = sites.clone();
    Arrays.sort(sorted);
    for (int k = 1; k < sorted.length; k++) {
      if (sorted[k] == sorted[k - 1]) {
        throw new BadInputException(
            "spin " + sorted[k] + " is repeated in " + Arrays.toString(sites));
      }
    }
    Pauli[] factors = new Pauli[sorted.length];
    Arrays.fill(factors, factor);
    return new PauliString(sorted, factors);
  }

  /** The number of spins that it acts on. */
  public int size() {
    return sites.length;
  }

  /** The spin of the k-th factor, in ascending order. */
  public int site(int k) {
    return sites[k];
  }

  public Pauli factor(int k) {
    return factors[k];
  }

  /** The spins under an X or a Y, ascending. */
  public int[] flippedSites() {
    return flipped.clone();
  }

  /** The spins under a Z or a Y, ascending. */
  public int[] readSites() {
    return read.clone();
  }

  /** The number of Y factors. The matrix is real when this is even. */
  public int yCount() {
    return flipped.length + read.length - sites.length;
  }

  public boolean isDiagonal() {
    return flipped.length == 0;
  }

  public boolean commutesWith(PauliString other) {
    int clashes = 0;
    for (int k = 0; k < sites.length; k++) {
      int at = Arrays.binarySearch(other.sites, sites[k]);
      clashes += at >= 0 && other.factors[at] != factors[k] ? 1 : 0;
    }
    return clashes % 2 == 0;
  }

  /** i^quarterTurns × string. */
  record Product(int quarterTurns, PauliString string) {}

  Product times(PauliString right) {
    var bySite = new TreeMap<Integer, Pauli>();
    for (int k = 0; k < sites.length; k++) {
      bySite.put(sites[k], factors[k]);
    }
    int quarterTurns = 0;
    for (int k = 0; k < right.sites.length; k++) {
      Pauli a = bySite.remove(right.sites[k]);
      Pauli b = right.factors[k];
      if (a == null) {
        bySite.put(right.sites[k], b);
      } else if (a != b) {
        boolean cyclic = next(a) == b; // XY = iZ, and YX = −iZ
        bySite.put(right.sites[k], cyclic ? next(b) : next(a));
        quarterTurns += cyclic ? 1 : 3;
      }
    }
    return new Product(quarterTurns % 4, of(bySite));
  }

  /** In the cyclic order X, Y, Z. */
  static Pauli next(Pauli factor) {
    return switch (factor) {
      case X -> Pauli.Y;
      case Y -> Pauli.Z;
      case Z -> Pauli.X;
    };
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof PauliString that
        && Arrays.equals(sites, that.sites)
        && Arrays.equals(factors, that.factors);
  }

  @Override
  public int hashCode() {
    return hash;
  }

  /** As it is typed: {@code X0 Z2}, or {@code 1} for the identity. */
  @Override
  public String toString() {
    return sites.length == 0
        ? "1"
        : IntStream.range(0, sites.length)
            .mapToObj(k -> factors[k].name() + sites[k])
            .collect(Collectors.joining(" "));
  }
}
