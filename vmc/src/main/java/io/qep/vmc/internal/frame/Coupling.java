package io.qep.vmc.internal.frame;

import io.qep.models.Pauli;
import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * All the terms on one set of spins. They are a tensor with an index for each spin, which a
 * rotation of the spins turns into another on the same set.
 *
 * @param entries by a word with one of the letters X, Y and Z for each site
 */
record Coupling(int[] sites, Map<String, Double> entries) {
  private static final List<Pauli> PAULIS = List.of(Pauli.values());

  static List<Coupling> of(PauliSum operator) {
    Map<List<Integer>, Coupling> bySites = new LinkedHashMap<>();
    for (PauliSum.Term term : operator.terms()) {
      PauliString string = term.string();
      int[] sites = IntStream.range(0, string.size()).map(string::site).toArray();
      bySites
          .computeIfAbsent(
              Arrays.stream(sites).boxed().toList(),
              unseen -> new Coupling(sites, new LinkedHashMap<>()))
          .entries
          .put(word(string), term.coefficient());
    }
    return List.copyOf(bySites.values());
  }

  static String word(PauliString string) {
    var word = new StringBuilder();
    for (int k = 0; k < string.size(); k++) {
      word.append(string.factor(k).name());
    }
    return word.toString();
  }

  static int axis(String word, int place) {
    return word.charAt(place) - 'X';
  }

  static String with(String word, int place, int axis) {
    char[] letters = word.toCharArray();
    letters[place] = (char) ('X' + axis);
    return new String(letters);
  }

  int place(int site) {
    return Arrays.binarySearch(sites, site);
  }

  /** It is the same along any axes. */
  double norm() {
    double squares = 0;
    for (double entry : entries.values()) {
      squares += entry * entry;
    }
    return Math.sqrt(squares);
  }

  /** Along other axes for the spin at one place. */
  Coupling turned(int place, Rotation rotation) {
    Map<String, Double> turned = new LinkedHashMap<>();
    entries.forEach(
        (word, value) -> {
          for (int a = 0; a < 3; a++) {
            double share = rotation.get(a, axis(word, place));
            if (share != 0) {
              turned.merge(with(word, place, a), share * value, Double::sum);
            }
          }
        });
    return new Coupling(sites, turned);
  }

  /** The vector that acts on the spin at one place, for each word of the others. */
  Map<String, double[]> vectors(int place) {
    Map<String, double[]> vectors = new LinkedHashMap<>();
    entries.forEach(
        (word, value) ->
            vectors
                    .computeIfAbsent(with(word, place, 0), unseen -> new double[3])[
                    axis(word, place)] =
                value);
    return vectors;
  }

  /** Without the entries up to some size. */
  Stream<PauliSum.Term> terms(double negligible) {
    return entries.entrySet().stream()
        .filter(entry -> Math.abs(entry.getValue()) > negligible)
        .map(entry -> new PauliSum.Term(entry.getValue(), string(entry.getKey())));
  }

  private PauliString string(String word) {
    Map<Integer, Pauli> factors = new HashMap<>();
    for (int k = 0; k < sites.length; k++) {
      factors.put(sites[k], PAULIS.get(axis(word, k)));
    }
    return PauliString.of(factors);
  }
}
