package io.qep.internal.mps;

import io.qep.models.Pauli;
import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * A complex number times a product of real matrices on the sites of a chain.
 *
 * @param factors by position: 1 for X, 2 for Z, 3 for XZ = −iY, or a ladder operator
 */
record ChainString(double real, double imaginary, NavigableMap<Integer, Integer> factors) {
  /** Turns a spin down. */
  static final int LOWER = 4;

  static final int RAISE = 5;

  /** The kinds of factor, with the identity. */
  static final int KINDS = 6;

  /** The terms of an operator, in the basis that a charge is diagonal in. */
  static List<ChainString> of(PauliSum operator, SiteOrder order, Charge charge) {
    List<ChainString> strings = new ArrayList<>();
    boolean turned = charge == Charge.X_PARITY;
    for (PauliSum.Term term : operator.terms()) {
      PauliString string = term.string();
      var factors = new TreeMap<Integer, Integer>();
      for (int k = 0; k < string.size(); k++) {
        Pauli factor = string.factor(k);
        factors.put(
            order.position(string.site(k)),
            factor == Pauli.Y ? 3 : (factor == Pauli.X) != turned ? 1 : 2);
      }
      // Each Y brings a factor of i, and changes its sign where X and Z change places.
      int turns = (turned ? 3 : 1) * string.yCount() % 4;
      double value = turns < 2 ? term.coefficient() : -term.coefficient();
      strings.add(new ChainString(turns % 2 == 0 ? value : 0, turns % 2 == 0 ? 0 : value, factors));
    }
    return strings;
  }

  /** Its part that conserves Σ Z, from X = lower + raise and XZ = lower − raise. */
  List<ChainString> inLadders() {
    List<Integer> flips =
        factors.keySet().stream().filter(at -> factors.getOrDefault(at, 0) % 2 == 1).toList();
    List<ChainString> balanced = new ArrayList<>();
    for (int raised = 0; raised < 1 << flips.size(); raised++) {
      if (2 * Integer.bitCount(raised) == flips.size()) {
        var ladders = new TreeMap<>(factors);
        int sign = 1;
        for (int k = 0; k < flips.size(); k++) {
          boolean raises = (raised >> k & 1) == 1;
          sign *= raises && factors.getOrDefault(flips.get(k), 0) == 3 ? -1 : 1;
          ladders.put(flips.get(k), raises ? RAISE : LOWER);
        }
        balanced.add(new ChainString(sign * real, sign * imaginary, ladders));
      }
    }
    return balanced;
  }

  double size() {
    return Math.hypot(real, imaginary);
  }

  /** ⟨row|factor|column⟩, where 0 is spin up. */
  static int element(int factor, int row, int column) {
    if (factor >= LOWER) {
      return row != column && column == factor - LOWER ? 1 : 0;
    }
    return (row ^ column) != (factor & 1) ? 0 : (factor & 2) != 0 && column == 1 ? -1 : 1;
  }
}
