package io.qep.vmc.internal.projected;

import io.qep.vmc.internal.analysis.Sector;
import io.qep.vmc.internal.core.Supervision;
import io.qep.vmc.internal.spin.SpinSystem;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The built-in form, a pair product times an RBM (Nomura and Imada 2020, arXiv:2005.14142): φ(s) =
 * Pf F[(i, sᵢ), (k, sₖ)] × exp(a·s + c) Πⱼ cosh(Wⱼ·s + bⱼ).
 *
 * <p>F is the pair amplitude. If it pairs up spins with down spins alone, the Pfaffian is ± det
 * F[up spins, down spins]. Where more spins point one way, that way then counts as up, and F has a
 * further column for each unpaired spin. The parameters are F, then W by sites, then b, a and c. If
 * they are complex, all the imaginary parts follow.
 *
 * @param magnetization Σ Z, if there is a determinant
 * @param biased whether b and a are parameters, or 0
 * @param gauge the spins that give φ a sign when they are down
 */
record Layout(
    int spins,
    Pairs pairs,
    int magnetization,
    int units,
    boolean biased,
    BitSet gauge,
    boolean complex)
    implements Form {
  /** The size of the random parameters of a start. */
  private static final double SPREAD = 0.03;

  /** That of the input of a unit, which must stay so small that an exact start is not spoilt. */
  private static final double SLIGHT_INPUT = 0.04;

  /** What F may be. */
  enum Pairs {
    /** There is no determinant. */
    NONE(0),
    /**
     * Symmetric, so that the determinant has the least total spin that its magnetization allows.
     */
    SINGLET(1),
    GENERAL(2),
    /** Between any two orbitals, with one more if the spins are odd in number. */
    ANY(4);

    /** Its number in a saved wavefunction. */
    final int code;

    Pairs(int code) {
      this.code = code;
    }
  }

  /** A real one. */
  Layout(int spins, Pairs pairs, int magnetization, int units, boolean biased, BitSet gauge) {
    this(spins, pairs, magnetization, units, biased, gauge, false);
  }

  boolean isPaired() {
    return pairs != Pairs.NONE;
  }

  int unpaired() {
    return pairs == Pairs.ANY ? spins % 2 : Math.abs(magnetization);
  }

  /** The direction that counts as up in F. */
  int majority() {
    return magnetization < 0 ? -1 : 1;
  }

  int columns() {
    return spins + unpaired();
  }

  /** The order of the determinant. */
  int order() {
    return columns() / 2;
  }

  private int bonds() {
    return spins * (spins - 1) * (pairs == Pairs.ANY ? 4 : pairs == Pairs.GENERAL ? 2 : 1) / 2;
  }

  private int pairParameters() {
    return !isPaired() ? 0 : bonds() + unpaired() * spins * (pairs == Pairs.ANY ? 2 : 1);
  }

  /** As a {@link Pfaffian} numbers them. */
  int orbitals() {
    return 2 * spins + unpaired();
  }

  /** Two orbitals and the parameter that F has between them, for each such pair in turn. */
  int[] orbitalPairs() {
    IntStream.Builder found = IntStream.builder();
    int up = (1 - majority()) / 2;
    for (int p = 0, next = 0; p < 2 * spins; p++) {
      for (int q = 0; q < orbitals(); q++) {
        boolean spare = q >= 2 * spins;
        if (pairs == Pairs.ANY && q / 2 > p / 2) {
          found.add(p).add(q).add(next++);
        } else if (pairs != Pairs.ANY && p % 2 == up && q / 2 != p / 2 && (spare || q % 2 != up)) {
          found.add(p).add(q).add(pair(p / 2, spare ? q - spins : q / 2));
        }
      }
    }
    return found.build().toArray();
  }

  /** The complex parameters that are nearest to an F over all orbitals, with an RBM near to 1. */
  double[] withPairs(double[] amplitudes, long seed) {
    double[] parameters =
        Projection.shaken(new double[size()], SLIGHT_INPUT / Math.sqrt(spins), seed);
    for (int part = 0; part < 2 && biased; part++) {
      Arrays.fill(parameters, part * count() + field(0), (part + 1) * count(), 0);
    }
    int[] places = orbitalPairs();
    for (int k = 0; k < 2 * places.length; k += 3) {
      int part = k / places.length;
      int at = k % places.length;
      parameters[part * count() + places[at + 2]] =
          amplitudes[2 * (places[at] * orbitals() + places[at + 1]) + part];
    }
    return parameters;
  }

  /** Where F[up][down] is, for two different sites. The diagonal never enters. */
  int pair(int up, int down) {
    if (down >= spins) {
      return bonds() + (down - spins) * spins + up;
    }
    if (pairs == Pairs.GENERAL) {
      return up * (spins - 1) + (down < up ? down : down - 1);
    }
    int later = Math.max(up, down);
    return later * (later - 1) / 2 + Math.min(up, down);
  }

  /** Where W is for a site and a unit. The biases b are at the site {@code spins}. */
  int weight(int site, int unit) {
    return pairParameters() + site * units + unit;
  }

  int field(int site) {
    return weight(spins + 1, site);
  }

  @Override
  public Layout withoutFlip() {
    return biased
        ? this
        : new Layout(
            spins,
            isPaired() ? Pairs.GENERAL : Pairs.NONE,
            magnetization,
            units,
            true,
            gauge,
            complex);
  }

  @Override
  public int ownParity() {
    if (biased) {
      return 0;
    }
    return 1 - 2 * ((isPaired() ? order() : gauge.cardinality()) % 2);
  }

  int constant() {
    return count() - 1;
  }

  /** The parameters, with a complex one counted once. */
  int count() {
    return (biased ? field(spins) : weight(spins, 0)) + 1;
  }

  @Override
  public int size() {
    return parts() * count();
  }

  @Override
  public int parts() {
    return complex ? 2 : 1;
  }

  @Override
  public double operations() {
    return (isPaired() ? Math.pow(order(), 3) * (complex ? 40 : 1) : 0) + 10.0 * spins * units;
  }

  @Override
  public String name() {
    return (complex ? "complex " : "")
        + (pairs == Pairs.ANY ? "Pfaffian and RBM" : isPaired() ? "pair product and RBM" : "RBM")
        + " of "
        + spins
        + " spins, "
        + units
        + " hidden units";
  }

  @Override
  public double[] code() {
    return new double[] {pairs.code, magnetization, units, (biased ? 1 : 0) + (complex ? 2 : 0)};
  }

  double[] randomParameters(long seed) {
    return Projection.shaken(new double[size()], SPREAD, seed);
  }

  @Override
  public List<List<double[]>> starts(
      SpinSystem system, Sector sector, Supervision clock, long seed) {
    List<List<double[]>> found =
        complex
            ? MajoranaStart.all(this, system, sector, clock, seed)
            : isPaired()
                ? PairStart.all(this, system, clock, seed).stream().map(List::of).toList()
                : List.of();
    return found.isEmpty() ? List.of(List.of(randomParameters(seed))) : found;
  }

  @Override
  public double[] repacked(double[] parameters, Form other) {
    if (other.equals(this)) {
      return parameters;
    }
    double[] moved = new double[other.size()];
    for (int part = 0; part < parts(); part++) {
      double[] own = new double[other.size() / parts()];
      new Copy(this, Arrays.copyOfRange(parameters, part * count(), size()), 0)
          .pack((Layout) other, own);
      System.arraycopy(own, 0, moved, part * own.length, own.length);
    }
    return moved;
  }

  @Override
  public Images at(Projection projection, double[] parameters) {
    return complex
        ? new PfaffianSum(this, projection, parameters)
        : new ImageSum(this, projection.images(), projection.moves(), parameters);
  }
}
