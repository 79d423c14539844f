package io.qep.internal.mps;

import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * A Pauli string as a product of the real matrices X, Z and XZ = −iY.
 *
 * <p>A complex operator becomes real on a chain with one more spin, by giving every string with an
 * odd number of Y a further Y there. That Y is conserved: where it is +1 the operator is itself,
 * and where it is −1 its conjugate, with the same spectrum. So a real eigenstate of the longer
 * chain has the expectation values of the complex one, at twice its bond dimension.
 *
 * @param factors by position on the chain: bit 0 for an X, and bit 1 for a Z to the right of it
 */
record RealPauliString(double coefficient, NavigableMap<Integer, Integer> factors) {
  /**
   * The strings of an operator. Without the extra spin, imaginary ones have no mean and are left
   * out.
   */
  static List<RealPauliString> of(PauliSum operator, SiteOrder order, boolean extraSpin) {
    List<RealPauliString> strings = new ArrayList<>();
    for (PauliSum.Term term : operator.terms()) {
      PauliString string = term.string();
      var factors = new TreeMap<Integer, Integer>();
      for (int k = 0; k < string.size(); k++) {
        factors.put(
            order.position(string.site(k)),
            (string.factor(k).flips() ? 1 : 0) + (string.factor(k).reads() ? 2 : 0));
      }
      boolean imaginary = string.yCount() % 2 == 1;
      if (imaginary) {
        factors.put(operator.sites(), 3);
      }
      if (extraSpin || !imaginary) {
        int pairsOfY = (string.yCount() + 1) / 2;
        strings.add(
            new RealPauliString(
                pairsOfY % 2 == 0 ? term.coefficient() : -term.coefficient(), factors));
      }
    }
    return strings;
  }

  /** ⟨row|factor|column⟩, where 0 is spin up. */
  static int element(int factor, int row, int column) {
    return (row ^ column) != (factor & 1) ? 0 : (factor & 2) != 0 && column == 1 ? -1 : 1;
  }
}
