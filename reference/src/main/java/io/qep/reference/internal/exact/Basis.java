package io.qep.reference.internal.exact;

import io.qep.internal.symmetry.Invariance;
import io.qep.internal.symmetry.Orbits;
import io.qep.models.PauliSum;
import org.jspecify.annotations.Nullable;

/**
 * The configurations that a state has amplitudes for: all of them, or the sector with a given
 * number of spins down. Under further symmetries, its states are orbits of those.
 *
 * @param down −1 for all
 */
public record Basis(int spins, int down, @Nullable Orbits orbits) {
  Basis(int spins, int down) {
    this(spins, down, null);
  }

  static Basis whole(int spins) {
    return new Basis(spins, -1);
  }

  /** The sector with this Σ Z, which an operator must conserve. */
  static Basis sector(PauliSum operator, int magnetization) {
    return new Basis(operator.sites(), Invariance.downAt(operator, magnetization));
  }

  boolean isWhole() {
    return down < 0 && orbits == null;
  }

  /** Whether the matrix of an operator is complex here. */
  boolean isComplex(PauliSum operator) {
    return !operator.isReal() || (orbits != null && orbits.isComplex());
  }

  /** The numbers of a vector that such a matrix acts on. */
  int length(PauliSum operator) {
    return isComplex(operator) ? 2 * size() : size();
  }

  /** The number of configurations, which may be past any array's length. */
  double count() {
    return orbits != null
        ? orbits.size()
        : isWhole() ? Math.scalb(1.0, spins) : binomial(spins, down);
  }

  /** The same, once it is known to fit. */
  int size() {
    return (int) count();
  }

  static double binomial(int n, int k) {
    double ways = k < 0 || k > n ? 0 : 1;
    for (int i = 0; i < Math.min(k, n - k); i++) {
      ways = ways * (n - i) / (i + 1);
    }
    return ways;
  }
}
