package io.qep.vmc.ansatz;

import io.qep.samplers.Chains;

/**
 * What a wavefunction keeps about 64 configurations, so that the ratio ψ(s′)/ψ(s) of a flip costs
 * less than a new log ψ. The built-in RBMs work through this too. It belongs to one thread at a
 * time.
 *
 * <p>It is made on a live array, with spin i of lane l at {@code [i * LANES + l]} and a last row of
 * ones, and must be ready for use from the start. It never changes that array.
 */
public interface FlipCache {
  /** The configurations that a cache follows. */
  int LANES = Chains.LANES;

  /** Builds the cache again from the spins as they are now. */
  void refresh();

  /** Whether it can do the flip of these sites without losing digits. If not, log ψ is used. */
  default boolean canUpdate(int[] sites) {
    return true;
  }

  /**
   * Multiplies each lane's value by ψ(s with these sites turned over)/ψ(s). For a complex ansatz,
   * the imaginary parts follow the real ones.
   */
  void multiplyRatio(int[] sites, double[] values);

  /**
   * Follows the flip whose ratio was taken last, in the lanes where {@code accepted} is 1 and not
   * 0. The spins themselves are turned over afterwards.
   */
  void flip(int[] sites, double[] accepted);
}
