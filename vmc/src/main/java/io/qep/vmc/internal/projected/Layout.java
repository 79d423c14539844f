package io.qep.vmc.internal.projected;

import io.qep.vmc.internal.core.Supervision;
import io.qep.vmc.internal.spin.SpinSystem;
import java.util.BitSet;
import java.util.List;

/**
 * The built-in form, a pair product times an RBM (Nomura and Imada 2020, arXiv:2005.14142): φ(s) =
 * ± det F[up spins, down spins] × exp(a·s + c) Πⱼ cosh(Wⱼ·s + bⱼ).
 *
 * <p>F is the pair amplitude. Where more spins point one way, that way counts as up, and F has a
 * further column for each unpaired spin. The parameters are F, then W by sites, then b, a and c.
 *
 * @param magnetization Σ Z, if there are pairs
 * @param biased whether b and a are parameters, or 0
 * @param gauge the spins that give φ a sign when they are down
 */
record Layout(int spins, Pairs pairs, int magnetization, int units, boolean biased, BitSet gauge)
    implements Form {
  /** The size of the random parameters of a start. */
  private static final double SPREAD = 0.03;

  /** What F may be. */
  enum Pairs {
    /** There is no determinant. */
    NONE(0),
    /**
     * Symmetric, so that the determinant has the least total spin that its magnetization allows.
     */
    SINGLET(1),
    GENERAL(2);

    /** Its number in a saved wavefunction. */
    final int code;

    Pairs(int code) {
      this.code = code;
    }
  }

  boolean isPaired() {
    return pairs != Pairs.NONE;
  }

  int unpaired() {
    return Math.abs(magnetization);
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
    return spins * (spins - 1) / (pairs == Pairs.SINGLET ? 2 : 1);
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
    return (isPaired() ? bonds() + unpaired() * spins : 0) + site * units + unit;
  }

  int field(int site) {
    return weight(spins + 1, site);
  }

  @Override
  public Layout withoutFlip() {
    return biased
        ? this
        : new Layout(
            spins, isPaired() ? Pairs.GENERAL : Pairs.NONE, magnetization, units, true, gauge);
  }

  @Override
  public int ownParity() {
    if (biased) {
      return 0;
    }
    return 1 - 2 * ((isPaired() ? order() : gauge.cardinality()) % 2);
  }

  int constant() {
    return size() - 1;
  }

  @Override
  public int size() {
    return (biased ? field(spins) : weight(spins, 0)) + 1;
  }

  @Override
  public int parts() {
    return 1;
  }

  @Override
  public double operations() {
    return (isPaired() ? Math.pow(order(), 3) : 0) + 10.0 * spins * units;
  }

  @Override
  public String name() {
    return (isPaired() ? "pair product and RBM" : "RBM")
        + " of "
        + spins
        + " spins, "
        + units
        + " hidden units";
  }

  @Override
  public double[] code() {
    return new double[] {pairs.code, magnetization, units, biased ? 1 : 0};
  }

  double[] randomParameters(long seed) {
    return Projection.shaken(new double[size()], SPREAD, seed);
  }

  @Override
  public List<double[]> starts(SpinSystem system, Supervision clock, long seed) {
    return isPaired() ? PairStart.all(this, system, clock, seed) : List.of(randomParameters(seed));
  }

  @Override
  public double[] repacked(double[] parameters, Form other) {
    double[] moved = new double[other.size()];
    new Copy(this, parameters, 0).pack((Layout) other, moved);
    return moved;
  }

  @Override
  public Images at(Projection projection, double[] parameters) {
    return new ImageSum(this, projection.images(), projection.moves(), parameters);
  }
}
