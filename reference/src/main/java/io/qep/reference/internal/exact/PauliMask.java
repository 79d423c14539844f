package io.qep.reference.internal.exact;

import io.qep.models.PauliString;
import io.qep.models.PauliSum;

/**
 * A multiple of a Pauli string, as a real matrix on the array of a {@link StateVector}:
 *
 * <pre>(P x)[i] = coefficient × (−1)^|i ∧ read| × x[i ⊕ flip].</pre>
 *
 * <p>A row of the string has the phase (−i)^(number of Ys). The factor −i swaps the real and the
 * imaginary half and negates one, so it is a flip and a read of the bit above the spins.
 */
record PauliMask(double coefficient, int flip, int read) {
  static PauliMask of(PauliSum.Term term, int spins) {
    PauliString string = term.string();
    int flip = (string.yCount() % 2) << spins;
    int read = flip;
    for (int k = 0; k < string.size(); k++) {
      flip |= string.factor(k).flips() ? 1 << string.site(k) : 0;
      read |= string.factor(k).reads() ? 1 << string.site(k) : 0;
    }
    return new PauliMask((string.yCount() % 4 < 2 ? 1 : -1) * term.coefficient(), flip, read);
  }

  /** The one nonzero element in a row. */
  double element(int row) {
    return signed(coefficient, row & read);
  }

  /** value × (−1)^|bits|, with no branch to mispredict. */
  static double signed(double value, int bits) {
    return Double.longBitsToDouble(
        Double.doubleToRawLongBits(value) ^ ((long) Integer.bitCount(bits) << 63));
  }
}
