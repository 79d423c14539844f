package io.qep.vmc.internal.rbm;

import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import io.qep.vmc.internal.spin.SpinSystem;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** What local hidden units see where the couplings have a tail, as those of Rydberg atoms do. */
final class Neighbourhoods {
  /** A term joins two spins if it has this share of the strongest coupling of either. */
  private static final double STRONG = 0.2;

  /** Σ coefficient² of the terms that no unit sees, for each spin and squared energy scale. */
  private static final double UNSEEN = 1e-3;

  private Neighbourhoods() {}

  /**
   * {@link Connectivity#balls} along the strong couplings alone. Empty if there are none, or if the
   * terms that reach beyond them matter.
   */
  static Optional<int[][]> alongStrongCouplings(PauliSum hamiltonian, int most) {
    List<PauliSum.Term> terms =
        hamiltonian.terms().stream().filter(term -> term.string().size() > 1).toList();
    double[] strongest = new double[hamiltonian.sites()];
    for (PauliSum.Term term : terms) {
      sites(term.string())
          .forEach(i -> strongest[i] = Math.max(strongest[i], Math.abs(term.coefficient())));
    }
    List<List<Integer>> neighbours =
        Connectivity.neighbours(
            hamiltonian.sites(),
            terms.stream()
                .filter(
                    term ->
                        sites(term.string())
                            .anyMatch(i -> Math.abs(term.coefficient()) >= STRONG * strongest[i]))
                .toList());
    double allowed =
        UNSEEN * hamiltonian.sites() * Math.pow(SpinSystem.energyScale(hamiltonian), 2);
    return Connectivity.balls(neighbours, most).filter(balls -> unseen(terms, balls) <= allowed);
  }

  private static double unseen(List<PauliSum.Term> terms, int[][] balls) {
    return terms.stream()
        .filter(
            term ->
                sites(term.string())
                    .anyMatch(i -> Arrays.binarySearch(balls[term.string().site(0)], i) < 0))
        .mapToDouble(term -> term.coefficient() * term.coefficient())
        .sum();
  }

  private static IntStream sites(PauliString string) {
    return IntStream.range(0, string.size()).map(string::site);
  }
}
