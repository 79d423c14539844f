package io.qep.vmc.internal.analysis;

import static io.qep.samplers.Chains.LANES;

import io.qep.models.BadInputException;
import io.qep.vmc.internal.analysis.MeanField.Minimum;
import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The configurations that a Hamiltonian connects to one given configuration. It may keep the
 * magnetization, and the parity of some sets of spins: of a single spin, if nothing turns it over.
 * An eigenstate lies within one sector, and an RBM cannot vanish outside it, so the chains stay
 * inside.
 *
 * @param flips the sites that each term of the Hamiltonian turns over
 * @param span the span of those
 * @param down the spins that are down in one configuration of the sector
 */
public record Sector(
    int spins, List<int[]> flips, ParityBasis span, boolean fixedMagnetization, BitSet down)
    implements Serializable {
  /**
   * The sector of the configuration that is nearest to a product state, in its magnetization too.
   */
  public static Sector around(Minimum well, List<OffDiagonalTerm> hoppings) {
    int spins = well.field().length;
    var span = new ParityBasis(spins);
    hoppings.forEach(hopping -> span.require(hopping.sites(), false));
    boolean fixed =
        !hoppings.isEmpty() && hoppings.stream().allMatch(OffDiagonalTerm::keepsMagnetization);
    var down = new BitSet();
    double owed = 1e-3;
    for (int i = 0; i < spins; i++) {
      down.set(i, Math.abs(well.z(i)) > 0.9 ? well.z(i) < 0 : owed + well.z(i) < 0);
      owed += well.z(i) - (down.get(i) ? -1 : 1);
    }
    return new Sector(
        spins, hoppings.stream().map(OffDiagonalTerm::sites).toList(), span, fixed, down);
  }

  /** The spins that are down in one lane of a tile. */
  public static BitSet downIn(double[] tile, int spins, int lane) {
    var down = new BitSet(spins);
    for (int i = 0; i < spins; i++) {
      down.set(i, tile[i * LANES + lane] < 0);
    }
    return down;
  }

  /** Every configuration, for a wavefunction that can vanish wherever it must. */
  public static Sector whole(int spins) {
    var span = new ParityBasis(spins);
    List<int[]> flips = IntStream.range(0, spins).mapToObj(i -> new int[] {i}).toList();
    flips.forEach(flip -> span.require(flip, false));
    return new Sector(spins, flips, span, false, new BitSet());
  }

  /** The sector of another configuration. */
  public Sector through(BitSet configuration) {
    return new Sector(spins, flips, span, fixedMagnetization, configuration);
  }

  /** Σ Z of the given configuration. */
  public int magnetization() {
    return spins - 2 * down.cardinality();
  }

  public Sector withMagnetization(int wanted) {
    if (!fixedMagnetization) {
      throw new BadInputException(
          "the magnetization cannot be fixed, since the Hamiltonian does not conserve it");
    }
    if (Math.abs((long) wanted) > spins || (spins - wanted) % 2 != 0) {
      throw new BadInputException(
          "the magnetization is the sum of Z over " + spins + " spins, so it cannot be " + wanted);
    }
    var turned = (BitSet) down.clone();
    for (int m = magnetization(); m != wanted; m += m < wanted ? 2 : -2) {
      turned.flip(m < wanted ? turned.nextSetBit(0) : turned.nextClearBit(0));
    }
    return new Sector(spins, flips, span, true, turned);
  }

  /** One spin for each parity that is kept. Turning it over changes that parity. */
  public int[] paritySpins() {
    return IntStream.range(0, spins).filter(span::isFree).toArray();
  }

  /** About how many configurations it has. */
  public double size() {
    double size = Math.scalb(1.0, span.rank());
    // The parities hold that of the magnetization.
    for (int k = 0; fixedMagnetization && k < spins; k++) {
      size *= (k < down.cardinality() ? (spins - k) / (k + 1.0) : 1) / (k == 0 ? 1 : 2);
    }
    return size;
  }

  public boolean isWhole() {
    return span.rank() == spins;
  }

  /** Whether the magnetization is fixed, and exchanges of two spins reach all that have it. */
  public boolean isJoinedByExchanges() {
    var joined = new ParityBasis(spins);
    flips.stream()
        .filter(sites -> sites.length == 2)
        .forEach(sites -> joined.require(sites, false));
    return fixedMagnetization && joined.rank() == spins - 1;
  }

  /** Whether a flip keeps the parities. It may still change the magnetization. */
  public boolean allows(int... sites) {
    return isWhole() || span.spans(sites);
  }

  /** Whether an operator, by its flips, never leads out of the sector. */
  public boolean holds(List<OffDiagonalTerm> hoppings) {
    return hoppings.stream()
        .allMatch(h -> allows(h.sites()) && (!fixedMagnetization || h.keepsMagnetization()));
  }

  /** Whether it has a configuration that is given as the Z of each spin. */
  public boolean contains(double[] configuration) {
    if (isWhole()) {
      return true;
    }
    var turned = new BitSet(spins);
    for (int i = 0; i < spins; i++) {
      turned.set(i, configuration[i] < 0);
    }
    return contains(turned);
  }

  public boolean contains(BitSet configuration) {
    return (!fixedMagnetization || configuration.cardinality() == down.cardinality())
        && parities(configuration).equals(parities(down));
  }

  /** Turns free spins of a configuration over until it has this sector's parities. */
  public void enter(BitSet configuration) {
    if (isWhole()) {
      return;
    }
    BitSet wrong = parities(configuration);
    wrong.xor(parities(down));
    configuration.xor(wrong);
  }

  private BitSet parities(BitSet configuration) {
    var reduced = (BitSet) configuration.clone();
    span.reduce(reduced);
    return reduced;
  }

  /** The sector in which the parity of one of the {@link #paritySpins} is the other one. */
  public Sector turning(int spin) {
    var turned = (BitSet) down.clone();
    turned.flip(spin);
    return new Sector(spins, flips, span, fixedMagnetization, turned);
  }

  /** Whether relabelling the spins maps the sector onto itself. */
  public boolean isKeptBy(int[] permutation) {
    var image = new BitSet();
    down.stream().forEach(i -> image.set(permutation[i]));
    return contains(image);
  }

  public boolean isKeptByGlobalFlip() {
    var image = (BitSet) down.clone();
    image.flip(0, spins);
    return contains(image);
  }
}
