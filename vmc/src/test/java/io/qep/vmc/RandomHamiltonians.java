package io.qep.vmc;

import io.qep.internal.symmetry.Invariance;
import io.qep.models.Pauli;
import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import io.qep.models.Seeds;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Hamiltonians of 3 to 10 spins, of the kinds on which a variational search goes wrong. */
final class RandomHamiltonians {
  /** What is special about one. */
  enum Kind {
    STRINGS,
    MAGNETIZATION,
    CONSERVED_STRINGS,
    PARTS,
    PENALTY,
    STRONG_FIELDS,
    ISING,
    FRUSTRATED
  }

  private final Random random;
  private final int spins;
  private final List<PauliSum.Term> terms = new ArrayList<>();

  RandomHamiltonians(long seed) {
    random = new Random(Seeds.derive(seed));
    spins = 3 + random.nextInt(8);
  }

  private double coefficient() {
    return 2 * random.nextDouble() - 1;
  }

  /** Of one to three factors, on the spins from one up to another. */
  PauliString string(int from, int to) {
    Map<Integer, Pauli> factors = new TreeMap<>();
    for (int k = random.nextInt(3); k >= 0; k--) {
      factors.put(from + random.nextInt(to - from), Pauli.values()[random.nextInt(3)]);
    }
    return PauliString.of(factors);
  }

  private void add(double coefficient, Pauli factor, int... sites) {
    terms.add(new PauliSum.Term(coefficient, PauliString.of(factor, sites)));
  }

  private void strings(int from, int to, List<PauliString> kept) {
    for (int k = 0; k < 4 * (to - from) * (1 + kept.size()); k++) {
      PauliString string = string(from, to);
      if (kept.stream().allMatch(string::commutesWith)) {
        terms.add(new PauliSum.Term(coefficient(), string));
      }
    }
  }

  /** A chain with some further bonds. */
  private void bonds(int from, int to, BiConsumer<Integer, Integer> bond) {
    for (int i = from; i < to; i++) {
      for (int j = from; j < i; j++) {
        if (j == i - 1 || random.nextInt(spins) == 0) {
          bond.accept(j, i);
        }
      }
    }
  }

  private void exchange(int i, int j, double across, double along) {
    add(across, Pauli.X, i, j);
    add(across, Pauli.Y, i, j);
    add(along, Pauli.Z, i, j);
  }

  private void fields(Pauli axis, double size) {
    IntStream.range(0, spins).forEach(i -> add(size * coefficient(), axis, i));
  }

  private List<PauliString> commutingStrings() {
    List<PauliString> kept = new ArrayList<>();
    for (int k = 0; k < 1 + spins / 3; k++) {
      Stream.of(string(0, spins))
          .filter(string -> kept.stream().allMatch(string::commutesWith))
          .forEach(kept::add);
    }
    return kept;
  }

  PauliSum draw(Kind kind) {
    switch (kind) {
      case STRINGS -> strings(0, spins, List.of());
      case MAGNETIZATION -> {
        bonds(0, spins, (i, j) -> exchange(i, j, coefficient(), 2 * coefficient()));
        fields(Pauli.Z, 3 * random.nextDouble());
      }
      case CONSERVED_STRINGS -> strings(0, spins, commutingStrings());
      case PARTS -> {
        int cut = 1 + random.nextInt(spins - 1);
        bonds(0, cut, (i, j) -> exchange(i, j, 1, 1));
        bonds(cut, spins, (i, j) -> exchange(i, j, coefficient(), coefficient()));
        fields(Pauli.Z, random.nextDouble());
      }
      case PENALTY -> {
        List<PauliString> laws = commutingStrings();
        laws.forEach(law -> terms.add(new PauliSum.Term(-100, law)));
        strings(0, spins, random.nextBoolean() ? laws : List.of());
        terms.add(new PauliSum.Term(100.0 * laws.size(), PauliString.IDENTITY));
      }
      case STRONG_FIELDS -> {
        bonds(0, spins, (i, j) -> add(coefficient(), Pauli.Z, i, j));
        fields(Pauli.Z, 30 * random.nextDouble());
        fields(Pauli.X, random.nextBoolean() ? 1 : 30);
      }
      case ISING -> {
        bonds(0, spins, (i, j) -> add(2 * coefficient(), Pauli.Z, i, j));
        fields(Pauli.X, Math.pow(10, 0.5 - 2 * random.nextDouble()));
        fields(Pauli.Z, 0.3 * random.nextDouble());
      }
      case FRUSTRATED ->
          bonds(
              0,
              spins,
              (i, j) -> {
                double strength = 0.5 + random.nextDouble();
                exchange(i, j, strength, strength);
              });
    }
    // The spins are numbered at random.
    List<Integer> numbers = new ArrayList<>(IntStream.range(0, spins).boxed().toList());
    Collections.shuffle(numbers, random);
    int[] permutation = numbers.stream().mapToInt(i -> i).toArray();
    return PauliSum.of(
        spins,
        terms.stream()
            .map(
                term ->
                    new PauliSum.Term(
                        term.coefficient(), Invariance.image(term.string(), permutation)))
            .toList());
  }
}
