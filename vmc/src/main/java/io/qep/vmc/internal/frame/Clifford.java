package io.qep.vmc.internal.frame;

import io.qep.models.Pauli;
import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import io.qep.numerics.Parallel;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A Clifford circuit, after which some spins have a fixed Z and are left out. Any such circuit on N
 * spins is a product of a few N quarter turns exp(−iπP/4) about Pauli strings P.
 *
 * @param turns the strings P, in the order in which they act
 * @param tapered the spins that are left out
 * @param down those of them whose Z is −1
 */
record Clifford(int spins, List<Word> turns, BitSet tapered, BitSet down) {
  static Clifford none(int spins) {
    return new Clifford(spins, List.of(), new BitSet(), new BitSet());
  }

  boolean isNone() {
    return turns.isEmpty() && tapered.isEmpty();
  }

  /** The spins that stay, in their new order. */
  int[] kept() {
    return IntStream.range(0, spins).filter(i -> !tapered.get(i)).toArray();
  }

  Word image(PauliString string) {
    Word word = Word.of(spins, string);
    for (Word axis : turns) {
      word = word.turnedAbout(axis);
    }
    return word;
  }

  /** Whether no term of an operator turns a tapered spin over. */
  boolean holds(PauliSum operator) {
    return tapered.isEmpty()
        || operator.terms().stream()
            .noneMatch(term -> image(term.string()).flips().intersects(tapered));
  }

  /** On the spins that stay, and without the terms that it does not hold, whose mean is 0. */
  PauliSum apply(PauliSum operator) {
    if (isNone()) {
      return operator;
    }
    int[] kept = kept();
    int[] numbers = new int[spins];
    IntStream.range(0, kept.length).forEach(k -> numbers[kept[k]] = k);
    List<PauliSum.Term> terms = new ArrayList<>();
    for (PauliSum.Term term : operator.terms()) {
      Parallel.checkInterrupt();
      Word image = image(term.string());
      if (!image.flips().intersects(tapered)) {
        PauliString string = image.string();
        double coefficient = image.sign() * term.coefficient();
        Map<Integer, Pauli> factors = new HashMap<>();
        for (int k = 0; k < string.size(); k++) {
          if (!tapered.get(string.site(k))) {
            factors.put(numbers[string.site(k)], string.factor(k));
          } else if (down.get(string.site(k))) {
            coefficient = -coefficient;
          }
        }
        terms.add(new PauliSum.Term(coefficient, PauliString.of(factors)));
      }
    }
    return PauliSum.of(kept.length, terms);
  }

  boolean isSameAs(Clifford other) {
    return turns.stream()
            .map(Word::string)
            .toList()
            .equals(other.turns.stream().map(Word::string).toList())
        && tapered.equals(other.tapered)
        && down.equals(other.down);
  }
}
