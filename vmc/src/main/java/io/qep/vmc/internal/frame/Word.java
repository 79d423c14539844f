package io.qep.vmc.internal.frame;

import io.qep.models.Pauli;
import io.qep.models.PauliString;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/** A Pauli string with a phase, as bits: i^turns Π X^x Π Z^z. Immutable. */
final class Word {
  private final long[] x;
  private final long[] z;
  private final int turns;

  private Word(long[] x, long[] z, int turns) {
    this.x = x;
    this.z = z;
    this.turns = turns & 3;
  }

  /** The product of Pauli matrices that flips some spins and reads some, with Y where both. */
  static Word of(int spins, BitSet flips, BitSet reads) {
    int length = (spins + 63) / 64;
    long[] x = Arrays.copyOf(flips.toLongArray(), length);
    long[] z = Arrays.copyOf(reads.toLongArray(), length);
    return new Word(x, z, common(x, z));
  }

  static Word of(int spins, PauliString string) {
    var flips = new BitSet();
    var reads = new BitSet();
    Arrays.stream(string.flippedSites()).forEach(flips::set);
    Arrays.stream(string.readSites()).forEach(reads::set);
    return of(spins, flips, reads);
  }

  static Word of(int spins, Pauli factor, int site) {
    return of(spins, PauliString.of(factor, site));
  }

  private static int common(long[] a, long[] b) {
    int count = 0;
    for (int k = 0; k < a.length; k++) {
      count += Long.bitCount(a[k] & b[k]);
    }
    return count;
  }

  BitSet flips() {
    return BitSet.valueOf(x);
  }

  BitSet reads() {
    return BitSet.valueOf(z);
  }

  int turns() {
    return turns;
  }

  /** ±1, by which a Hermitian word differs from its {@link #string}. */
  int sign() {
    return 1 - ((turns - common(x, z)) & 3);
  }

  boolean commutesWith(Word other) {
    return (common(x, other.z) + common(z, other.x)) % 2 == 0;
  }

  Word times(Word right) {
    var product = new Word(x.clone(), z.clone(), turns + right.turns + 2 * common(z, right.x));
    for (int k = 0; k < x.length; k++) {
      product.x[k] ^= right.x[k];
      product.z[k] ^= right.z[k];
    }
    return product;
  }

  /** Without its phase. */
  Word bare() {
    return new Word(x, z, common(x, z));
  }

  /** V P V† for the quarter turn V = exp(−iπ axis/4). */
  Word turnedAbout(Word axis) {
    if (commutesWith(axis)) {
      return this;
    }
    Word product = times(axis);
    return new Word(product.x, product.z, product.turns + 1);
  }

  PauliString string() {
    Map<Integer, Pauli> factors = new HashMap<>();
    flips().stream().forEach(i -> factors.put(i, Pauli.X));
    reads().stream().forEach(i -> factors.merge(i, Pauli.Z, (flip, read) -> Pauli.Y));
    return PauliString.of(factors);
  }
}
