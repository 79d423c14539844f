package io.qep.reference.internal.exact;

import io.qep.internal.symmetry.Invariance;
import io.qep.models.BadInputException;
import io.qep.models.Pauli;
import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The configurations that a state has amplitudes for: all of them, or the sector with a given
 * number of spins down.
 *
 * @param down −1 for all
 */
public record Basis(int spins, int down) {
  static Basis whole(int spins) {
    return new Basis(spins, -1);
  }

  /** The sector with this Σ Z, which an operator must conserve. */
  static Basis sector(PauliSum operator, int magnetization) {
    return new Basis(operator.sites(), Invariance.downAt(operator, magnetization));
  }

  boolean isWhole() {
    return down < 0;
  }

  /** The number of configurations, which may be past any array's length. */
  double count() {
    return isWhole() ? Math.scalb(1.0, spins) : binomial(spins, down);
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
