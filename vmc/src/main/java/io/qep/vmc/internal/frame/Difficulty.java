package io.qep.vmc.internal.frame;

import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import io.qep.vmc.internal.analysis.ConnectedElements;
import io.qep.vmc.internal.analysis.OffDiagonalTerm;
import io.qep.vmc.internal.analysis.SignGauge;
import java.util.BitSet;
import java.util.List;

/**
 * How hard a Hamiltonian is for a neural state in the Z basis.
 *
 * @param real whether its matrix is
 * @param positive whether a sign on each spin makes its ground state so
 * @param conserving whether it conserves Σ Z
 * @param spread Σ coefficient² × the spins that a term acts on beyond those of a field, or if it is
 *     diagonal half of those beyond a bond's. An RBM holds an Ising model best, where this is 0
 */
record Difficulty(boolean real, boolean positive, boolean conserving, double spread, int terms) {
  /** One long string, as tapering leaves, is no harder than a few short ones. */
  private static final int LONGEST = 6;

  /** What must be left of the spread, for a frame that gains nothing else. */
  private static final double CLEAR_GAIN = 0.8;

  static Difficulty of(PauliSum hamiltonian) {
    List<OffDiagonalTerm> flips =
        OffDiagonalTerm.of(ConnectedElements.of(hamiltonian, new BitSet()));
    double spread = 0;
    for (PauliSum.Term term : hamiltonian.terms()) {
      PauliString string = term.string();
      int size = Math.min(string.size(), LONGEST);
      spread +=
          term.coefficient()
              * term.coefficient()
              * (string.isDiagonal() ? Math.max(0, size - 2) / 2.0 : size - 1);
    }
    return new Difficulty(
        hamiltonian.isReal(),
        SignGauge.find(hamiltonian.sites(), flips).stoquastic(),
        flips.stream().allMatch(OffDiagonalTerm::keepsMagnetization),
        spread,
        hamiltonian.terms().size());
  }

  /** Whether it is a real Ising model or a real magnet of exchanges, which no frame improves. */
  boolean isLeast() {
    return real && (spread == 0 || conserving);
  }

  /** A conserved magnetization counts for most, since nothing learns it exactly. */
  private int faults() {
    return (real ? 0 : 2) + (positive ? 0 : 2) + (conserving ? 0 : 3);
  }

  /** Whether these axes are clearly better than others. */
  boolean isBelow(Difficulty other) {
    return faults() != other.faults()
        ? faults() < other.faults()
        : spread < CLEAR_GAIN * other.spread
            || (2 * terms <= other.terms && CLEAR_GAIN * spread <= other.spread);
  }

  /** The same for a circuit, which must also keep the terms short. */
  boolean isBelowAndShort(Difficulty other) {
    return isBelow(other) && CLEAR_GAIN * spread <= other.spread;
  }
}
