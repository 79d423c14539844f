package io.qep.vmc.internal.projected;

import io.qep.internal.symmetry.PermutationGroup;
import io.qep.vmc.internal.analysis.Sector;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The orbits of the configurations under the symmetries that a projected state shares with some
 * operators. Such a symmetry u only reorders the images, so |ψ|, the guide, the local values and ∂
 * log ψ are the same all along an orbit, and its first configuration can stand for it.
 */
final class Orbits implements Serializable {
  private static final long serialVersionUID = 1;

  /** It serves no state, so every sample is evaluated for itself. */
  static final Orbits NONE = new Orbits(List.of(), 0, 0);

  /** Among more than about so many orbits, the samples of a step seldom meet. */
  private static final double MOST = 1 << 18;

  private final List<Image> images;
  private final int ownParity;

  /** The coefficient of each is ψ(u s)/ψ(s). */
  private final List<Image> symmetries = new ArrayList<>();

  /** The bit to which each symmetry takes each spin, as [spin][symmetry]. */
  private final long[][] bits;

  private Orbits(List<Image> images, int ownParity, int spins) {
    this.images = images;
    this.ownParity = ownParity;
    bits = new long[spins][];
  }

  /** Whether samples may meet under a group that is at most so large. */
  static boolean areFew(Sector sector, int order) {
    return sector.spins() < Long.SIZE && sector.size() <= MOST * order;
  }

  /**
   * Under permutations that take ψ to ± itself.
   *
   * @param even whether the global flip does so too
   */
  static Orbits of(Projection projection, PermutationGroup group, boolean even) {
    List<Image> images = projection.images();
    var orbits = new Orbits(images, projection.form().ownParity(), projection.spins());
    for (boolean flipped : even ? List.of(false, true) : List.of(false)) {
      for (int[] sites : group.elements()) {
        int place = orbits.place(0, new Image(0, sites, flipped, 1));
        double sign = Math.signum(images.get(0).coefficient() * images.get(place).coefficient());
        orbits.symmetries.add(
            new Image(0, sites, flipped, flipped && orbits.ownParity < 0 ? -sign : sign));
      }
    }
    Arrays.setAll(
        orbits.bits, i -> orbits.symmetries.stream().mapToLong(u -> 1L << u.sites()[i]).toArray());
    return orbits;
  }

  /** Whether these are the orbits of a state, which may be a copy that a job has brought back. */
  boolean serve(Projection projection) {
    List<Image> others = projection.images();
    return others.size() == images.size()
        && IntStream.range(0, others.size())
            .allMatch(
                k ->
                    images.get(k).isAt(others.get(k))
                        && images.get(k).coefficient() == others.get(k).coefficient()
                        && images.get(k).imaginary() == others.get(k).imaginary());
  }

  /**
   * The first configuration of an orbit.
   *
   * @param number whose bits are its down spins
   * @param symmetry which leads to it from a sample
   */
  record First(long number, Image symmetry) {}

  First first(byte[] spins) {
    long[] numbers = new long[symmetries.size()];
    for (int i = 0; i < spins.length; i++) {
      if (spins[i] < 0) {
        long[] own = bits[i];
        for (int u = 0; u < numbers.length; u++) {
          numbers[u] |= own[u];
        }
      }
    }
    int least = 0;
    for (int u = 0; u < numbers.length; u++) {
      numbers[u] ^= symmetries.get(u).flipped() ? (1L << spins.length) - 1 : 0;
      least = numbers[u] < numbers[least] ? u : least;
    }
    return new First(numbers[least], symmetries.get(least));
  }

  /** The number of the image g u, which has on s the value that an image g has on u s. */
  int place(int image, Image symmetry) {
    Image own = images.get(image);
    int[] sites = PermutationGroup.product(own.sites(), symmetry.sites());
    // A φ with a parity of its own has no flipped images.
    boolean flipped = ownParity == 0 && own.flipped() != symmetry.flipped();
    var product = new Image(own.copy(), sites, flipped, 1);
    return IntStream.range(0, images.size())
        .filter(k -> images.get(k).isAt(product))
        .findFirst()
        .orElseThrow();
  }
}
