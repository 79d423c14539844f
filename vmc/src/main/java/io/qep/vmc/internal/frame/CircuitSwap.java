package io.qep.vmc.internal.frame;

import io.qep.models.Pauli;
import io.qep.models.PauliString;
import io.qep.models.Seeds;
import io.qep.vmc.internal.core.Purity;
import io.qep.vmc.state.LocalEstimator;
import io.qep.vmc.state.LogPsi;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The purity of a region A of the user's spins, on two replicas s and s′ of a state behind a
 * circuit. The swap is 2^−|A| Σ P ⊗ P over the strings on A, and so also over their images X^x Z^z.
 * Each has the local value (−1)^{z·(x + s + s′)} ψ(s + x) ψ(s′ + x)/ψ(s) ψ(s′). The sum over the
 * diagonal images vanishes unless x meets a linear equation for each. Of the x that do, one is
 * drawn.
 */
final class CircuitSwap implements LocalEstimator {
  /** A diagonal image, and the only other generator that does not commute with it, if any. */
  private record Equation(Word diagonal, Optional<Word> partner) {}

  private final Clifford circuit;
  private final int[] kept;
  private final Function<double[][], LogPsi> logPsi;
  private final List<Equation> equations = new ArrayList<>();

  /** The generators that no equation decides on. */
  private final List<Word> free = new ArrayList<>();

  private final double weight;

  CircuitSwap(Clifford circuit, int[] sites, Function<double[][], LogPsi> logPsi) {
    this.circuit = circuit;
    this.logPsi = logPsi;
    kept = circuit.kept();
    List<Word> rest = new ArrayList<>();
    for (int site : sites) {
      rest.add(circuit.image(PauliString.of(Pauli.X, site)));
      rest.add(circuit.image(PauliString.of(Pauli.Z, site)));
    }
    circuit.tapered().stream().forEach(i -> eliminate(rest, word -> word.flips().get(i)));
    for (int i : kept) {
      eliminate(rest, word -> word.flips().get(i)).ifPresent(free::add);
    }
    while (!rest.isEmpty()) {
      Word diagonal = rest.remove(0);
      Optional<Word> partner = eliminate(free, word -> !word.commutesWith(diagonal));
      partner.ifPresent(
          found -> rest.replaceAll(word -> word.commutesWith(found) ? word : word.times(diagonal)));
      equations.add(new Equation(diagonal, partner));
    }
    weight = Math.scalb(1.0, equations.size() + free.size() - sites.length);
  }

  /** Takes out one word that passes a linear test, and multiplies the others that do by it. */
  private static Optional<Word> eliminate(List<Word> words, Predicate<Word> test) {
    Optional<Word> pivot = words.stream().filter(test).findFirst();
    pivot.ifPresent(
        found -> {
          words.remove(found);
          words.replaceAll(word -> test.test(word) ? word.times(found) : word);
        });
    return pivot;
  }

  @Override
  public double[] values(List<double[][]> replicas) {
    double[][] first = replicas.get(0);
    double[][] second = replicas.get(1);
    UniformRandomProvider random =
        Seeds.stream(Arrays.deepHashCode(first), Arrays.deepHashCode(second));
    return Purity.ratios(
        first,
        second,
        rows -> {
          LogPsi log = logPsi.apply(rows);
          return new double[][] {log.logModulus(), log.phase()};
        },
        k -> swap(first[k], second[k], random));
  }

  /** Turns the spins x over in both replicas, and returns the factor of their ratio. */
  private double swap(double[] first, double[] second, UniformRandomProvider random) {
    var differing = new BitSet();
    IntStream.range(0, kept.length).forEach(k -> differing.set(kept[k], first[k] != second[k]));
    Word difference = Word.of(circuit.spins(), differing, new BitSet());
    Word drawn = Word.of(circuit.spins(), PauliString.IDENTITY);
    for (Word word : free) {
      drawn = random.nextBoolean() ? drawn.times(word) : drawn;
    }
    for (Equation equation : equations) {
      if (equation.diagonal.commutesWith(drawn) != equation.diagonal.commutesWith(difference)) {
        if (equation.partner.isEmpty()) {
          return 0;
        }
        drawn = drawn.times(equation.partner.get());
      }
    }
    BitSet flips = drawn.flips();
    for (int k = 0; k < kept.length; k++) {
      first[k] *= flips.get(kept[k]) ? -1 : 1;
      second[k] *= flips.get(kept[k]) ? -1 : 1;
    }
    differing.xor(flips);
    differing.and(drawn.reads());
    return differing.cardinality() % 2 == 0 ? weight : -weight;
  }
}
