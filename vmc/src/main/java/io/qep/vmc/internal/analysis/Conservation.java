package io.qep.vmc.internal.analysis;

import io.qep.models.Pauli;
import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import io.qep.numerics.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * What a Pauli sum conserves.
 *
 * @param strings generators of all the Pauli strings that commute with every term
 */
public record Conservation(List<PauliString> strings) {
  public static Conservation of(PauliSum hamiltonian) {
    return new Conservation(commutant(hamiltonian));
  }

  /**
   * A string is a vector over GF(2), with bit 2i if it flips spin i and bit 2i + 1 if it reads it.
   * To commute with a term is a linear equation, so the commutant is a null space (Bravyi,
   * Gambetta, Mezzacapo and Temme 2017, arXiv:1701.08213).
   */
  private static List<PauliString> commutant(PauliSum hamiltonian) {
    int bits = 2 * hamiltonian.sites();
    var equations = new ParityBasis(bits);
    for (PauliSum.Term term : hamiltonian.terms()) {
      Parallel.checkInterrupt();
      equations.require(
          IntStream.concat(
                  Arrays.stream(term.string().flippedSites()).map(i -> 2 * i + 1),
                  Arrays.stream(term.string().readSites()).map(i -> 2 * i))
              .toArray(),
          false);
    }
    return IntStream.range(0, bits)
        .filter(equations::isFree)
        .mapToObj(free -> string(equations.solutionWith(free)))
        .toList();
  }

  private static PauliString string(BitSet bits) {
    Map<Integer, Pauli> factors = new TreeMap<>();
    bits.stream()
        .map(bit -> bit / 2)
        .forEach(
            i ->
                factors.put(
                    i, !bits.get(2 * i) ? Pauli.Z : bits.get(2 * i + 1) ? Pauli.Y : Pauli.X));
    return PauliString.of(factors);
  }

  /** The smallest sets of spins, joined by flips, whose Σ Z is conserved. */
  public static List<BitSet> magnetizations(int spins, List<OffDiagonalTerm> terms) {
    List<BitSet> parts = new ArrayList<>();
    var broken = new BitSet(spins);
    for (OffDiagonalTerm term : terms) {
      var joined = new BitSet();
      Arrays.stream(term.sites()).forEach(joined::set);
      if (!term.keepsMagnetization()) {
        broken.or(joined);
      }
      List<BitSet> touched = parts.stream().filter(joined::intersects).toList();
      parts.removeAll(touched);
      touched.forEach(joined::or);
      parts.add(joined);
    }
    return parts.stream().filter(part -> !part.intersects(broken)).toList();
  }

  /**
   * Whether some spins keep their magnetization by themselves, which an RBM's moves do not respect.
   */
  public static boolean hasPartialMagnetization(int spins, List<OffDiagonalTerm> terms) {
    return magnetizations(spins, terms).stream().anyMatch(part -> part.cardinality() < spins);
  }

  /** Whether two conserved strings anticommute, which makes every level degenerate. */
  public boolean forcesDegeneracy() {
    return strings.stream().anyMatch(first -> !strings.stream().allMatch(first::commutesWith));
  }

  /**
   * The conserved products of X, each with the sign that makes it +1 in a state that a gauge makes
   * positive.
   */
  public List<PauliSum> paritiesOfPositiveState(int spins, SignGauge gauge) {
    return strings.stream()
        .filter(string -> string.readSites().length == 0)
        .map(
            string ->
                PauliSum.of(
                    spins,
                    Arrays.stream(string.flippedSites()).filter(gauge.spins()::get).count() % 2 == 0
                        ? 1
                        : -1,
                    string))
        .toList();
  }

  /** For each conserved string, the longest first, one factor that changes its sign. */
  public List<PauliString> sectorFlips() {
    return strings.stream()
        .sorted(Comparator.comparingInt(string -> -string.size()))
        .map(
            string ->
                PauliString.of(
                    string.factor(string.size() / 2) == Pauli.Z ? Pauli.X : Pauli.Z,
                    string.site(string.size() / 2)))
        .distinct()
        .toList();
  }
}
