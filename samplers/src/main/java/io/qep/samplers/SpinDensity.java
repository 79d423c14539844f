package io.qep.samplers;

/** An unnormalized probability p(s) of spins ±1, positioned at one configuration in each lane. */
public interface SpinDensity {
  /** The live spins, laid out as {@link Chains#configurations}. */
  double[] spins();

  /** The number of spins. Any rows after theirs are the density's own. */
  default int sites() {
    return spins().length / Chains.LANES;
  }

  /** Sets {@code ratios[l]} to p(s with these sites turned over) / p(s) in each lane. */
  void flipRatios(int[] sites, double[] ratios);

  /** Turns these sites over in the lanes where {@code accepted} is 1, and not where it is 0. */
  void flip(int[] sites, double[] accepted);

  /** log p in each lane, up to a constant that all densities of one kind share. */
  double[] logDensity();

  /** Takes note that the spins were changed from outside. */
  void reload();
}
