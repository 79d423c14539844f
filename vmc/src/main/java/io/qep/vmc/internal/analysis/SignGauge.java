package io.qep.vmc.internal.analysis;

import io.qep.models.PauliSum;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;

/**
 * The spins on which to conjugate a Hamiltonian by Z, to leave it with as few positive off-diagonal
 * elements as may be. This undoes a negative transverse field, and gives the Marshall sign on a
 * bipartite antiferromagnet (Marshall, Proc. R. Soc. A 232, 48, 1955).
 *
 * <p>The gauge changes the sign of a flip if it holds an odd number of the flip's spins, so each
 * flip is one linear equation over GF(2). Where they conflict, the stronger flips win.
 *
 * @param stoquastic whether all elements end up real and none positive. The ground state is then
 *     positive, as a real RBM is
 */
public record SignGauge(BitSet spins, boolean stoquastic) {
  public static SignGauge of(PauliSum hamiltonian) {
    return find(
        hamiltonian.sites(), OffDiagonalTerm.of(ConnectedElements.of(hamiltonian, new BitSet())));
  }

  public static SignGauge find(int spins, List<OffDiagonalTerm> hoppings) {
    var equations = new ParityBasis(spins);
    boolean stoquastic = true;
    for (OffDiagonalTerm hopping :
        hoppings.stream().sorted(Comparator.comparingDouble(h -> -h.size())).toList()) {
      boolean mixed = hopping.least() < 0 && hopping.most() > 0;
      double balance = hopping.least() + hopping.most();
      boolean met = balance == 0 || equations.require(hopping.sites(), balance > 0);
      stoquastic &= met && !mixed && !hopping.imaginary();
    }
    return new SignGauge(equations.solution(), stoquastic);
  }
}
