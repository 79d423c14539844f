package io.qep.reference.internal.qmc;

import io.qep.models.BadInputException;
import io.qep.models.Pauli;
import io.qep.models.PauliSum;
import io.qep.reference.internal.SpectralRange;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * H = constant + Σ J Π Z + Σ b Z − Σ h X. A path has the weight exp(−∫ H's diagonal dτ) × Π |h|
 * over its kinks, which has no sign: turning a spin about Z makes its h positive.
 */
final class IsingAction {
  /**
   * Couplings under this share of a spin's h are not summed when it moves, but act through rare
   * events (Fukui and Todo 2009, arXiv:0802.0272). So a tail costs its weight, not its range.
   */
  private static final double WEAK = 1.0 / 32;

  /** A product of Z on two spins or more. */
  record Coupling(double strength, int[] sites) {}

  /** Some couplings, from which one is drawn in proportion to its size. */
  record Choice(Coupling[] couplings, double[] cumulative) {
    static Choice of(List<Coupling> couplings) {
      double[] cumulative = couplings.stream().mapToDouble(one -> Math.abs(one.strength)).toArray();
      for (int k = 1; k < cumulative.length; k++) {
        cumulative[k] += cumulative[k - 1];
      }
      return new Choice(couplings.toArray(Coupling[]::new), cumulative);
    }

    double total() {
      return cumulative.length == 0 ? 0 : cumulative[cumulative.length - 1];
    }

    Coupling at(double share) {
      int place = Arrays.binarySearch(cumulative, share * total());
      return couplings[place < 0 ? -place - 1 : place];
    }
  }

  private final PauliSum hamiltonian;
  private final SpectralRange range;
  private final double[] transverse;
  private final double[] longitudinal;
  private final List<Coupling> couplings = new ArrayList<>();
  private final Coupling[][] strong;
  private final Choice[] weak;
  private final Choice[] led;

  /** It refuses any other H. */
  IsingAction(PauliSum hamiltonian) {
    this.hamiltonian = hamiltonian;
    range = SpectralRange.of(hamiltonian);
    int spins = hamiltonian.sites();
    transverse = new double[spins];
    longitudinal = new double[spins];
    List<List<Coupling>> touching =
        IntStream.range(0, spins).<List<Coupling>>mapToObj(i -> new ArrayList<>()).toList();
    for (PauliSum.Term term : require(hamiltonian, "the Hamiltonian").terms()) {
      int[] sites = term.string().readSites();
      if (!term.string().isDiagonal()) {
        transverse[term.string().site(0)] = -term.coefficient();
      } else if (sites.length == 1) {
        longitudinal[sites[0]] = term.coefficient();
      } else if (sites.length > 1) {
        var coupling = new Coupling(term.coefficient(), sites);
        couplings.add(coupling);
        Arrays.stream(sites).forEach(site -> touching.get(site).add(coupling));
      }
    }
    strong = new Coupling[spins][];
    weak = new Choice[spins];
    led = new Choice[spins];
    for (int i = 0; i < spins; i++) {
      List<Coupling> own = touching.get(i);
      own.sort(Comparator.comparingDouble(coupling -> Math.abs(coupling.strength)));
      int spin = i;
      led[i] = Choice.of(own.stream().filter(coupling -> coupling.sites[0] == spin).toList());
      int count = 0;
      // Events freeze the pieces of a line that they fall on, so there must be fewer of them than
      // cuts.
      for (double sum = 0; count < own.size(); count++) {
        double size = Math.abs(own.get(count).strength);
        sum += size;
        if (size > WEAK * rate(i) || sum > rate(i)) {
          break;
        }
      }
      weak[i] = Choice.of(own.subList(0, count));
      strong[i] = own.subList(count, own.size()).toArray(Coupling[]::new);
    }
  }

  /** Returns an operator if its terms are products of Z, or X on one spin. */
  static PauliSum require(PauliSum operator, String role) {
    for (PauliSum.Term term : operator.terms()) {
      if (!term.string().isDiagonal()
          && (term.string().size() > 1 || term.string().factor(0) != Pauli.X)) {
        throw new BadInputException(
            "path integrals take Ising and Rydberg models: products of Z, and X on single spins. But %s has the term %s. Use the Vmc solver, the Dmrg solver or the Exact solver"
                .formatted(role, term.string()));
      }
    }
    return operator;
  }

  PauliSum hamiltonian() {
    return hamiltonian;
  }

  int spins() {
    return transverse.length;
  }

  double constant() {
    return range.offset();
  }

  /** Σ |coefficient| for each spin, or 1 if H is constant. */
  double scale() {
    return range.scale() == 0 ? 1 : range.scale() / spins();
  }

  /** The h of a spin, with its sign. */
  double transverse(int spin) {
    return transverse[spin];
  }

  /** The rate of its cuts. */
  double rate(int spin) {
    return Math.abs(transverse[spin]);
  }

  double meanRate() {
    return Arrays.stream(transverse).map(Math::abs).average().orElseThrow();
  }

  double longitudinal(int spin) {
    return longitudinal[spin];
  }

  List<Coupling> couplings() {
    return couplings;
  }

  Coupling[] strong(int spin) {
    return strong[spin];
  }

  /** The couplings whose first spin this is. */
  Choice led(int spin) {
    return led[spin];
  }

  Choice weak(int spin) {
    return weak[spin];
  }
}
