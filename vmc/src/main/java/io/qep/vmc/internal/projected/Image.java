package io.qep.vmc.internal.projected;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One term of a projected wavefunction: (coefficient + i imaginary) × φ(g s).
 *
 * @param copy which of the wavefunctions φ it is of
 * @param sites where g takes the spin of each site
 * @param flipped whether g also turns every spin over
 */
record Image(int copy, int[] sites, boolean flipped, double coefficient, double imaginary)
    implements Serializable {
  Image(int copy, int[] sites, boolean flipped, double coefficient) {
    this(copy, sites, flipped, coefficient, 0);
  }

  /** So many from the first on. The last one is repeated to make up the number. */
  static List<Image> block(List<Image> images, int first, int count) {
    return IntStream.range(first, first + count)
        .mapToObj(k -> images.get(Math.min(k, images.size() - 1)))
        .toList();
  }

  /** Whether it is the same term as another, but for its coefficient. */
  boolean isAt(Image other) {
    return copy == other.copy && flipped == other.flipped && Arrays.equals(sites, other.sites);
  }

  /** The configuration g s. */
  byte[] of(byte[] spins) {
    byte[] image = new byte[spins.length];
    for (int i = 0; i < spins.length; i++) {
      image[sites[i]] = (byte) (flipped ? -spins[i] : spins[i]);
    }
    return image;
  }

  /** The configuration s of which this is g s. */
  byte[] source(byte[] image) {
    byte[] spins = new byte[image.length];
    for (int i = 0; i < spins.length; i++) {
      spins[i] = (byte) (flipped ? -image[sites[i]] : image[sites[i]]);
    }
    return spins;
  }

  /** +1 for an even permutation, and −1 for an odd one. */
  int parity() {
    boolean[] seen = new boolean[sites.length];
    int parity = 1;
    for (int start = 0; start < sites.length; start++) {
      for (int i = sites[start]; !seen[start] && i != start; i = sites[i]) {
        seen[i] = true;
        parity = -parity;
      }
      seen[start] = true;
    }
    return parity;
  }
}
