package io.qep.internal.symmetry;

import io.qep.models.BadInputException;
import io.qep.models.PauliSum;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The space group of a Hamiltonian: its translations, and every permutation of the spins that
 * leaves it as it is and maps translations onto translations.
 *
 * @param complex whether the Hamiltonian is, and so tells a representation from its conjugate
 */
public record LatticeGroup(
    Translations translations, PermutationGroup permutations, boolean complex) {
  private static final int MOST_ELEMENTS = 4096;

  /** Of the permutations that also pass a test. */
  public static LatticeGroup of(PauliSum hamiltonian, Predicate<int[]> test) {
    var invariance = new Invariance(hamiltonian, new BitSet());
    Translations translations = Translations.of(hamiltonian.sites(), test.and(invariance::under));
    PermutationGroup shifts = translations.group();
    return new LatticeGroup(
        translations,
        Automorphisms.of(
            hamiltonian,
            shifts,
            test.and(
                by ->
                    shifts.generators().stream()
                        .allMatch(shift -> shifts.contains(PermutationGroup.conjugate(shift, by)))),
            MOST_ELEMENTS),
        !hamiltonian.isReal());
  }

  /** Every representation once, at the first wave vector of its star. The trivial one is first. */
  public List<Irrep> irreps() {
    List<Projectors.Projector> projectors = Projectors.of(permutations, complex);
    PermutationGroup shifts = translations.group();
    Map<Integer, Irrep> found = new TreeMap<>();
    for (int k = 0; k < translations.count() && found.size() < projectors.size(); k++) {
      new IrrepNames(this, shifts, translations.steps(k))
          .of(projectors)
          .forEach(irrep -> found.putIfAbsent(irrep.number(), irrep));
    }
    return List.copyOf(found.values());
  }

  /**
   * Those that the keys of a sector leave open. Null is any, but a name alone is meant at the wave
   * vector 0. It refuses a name that is not there.
   */
  public List<Irrep> irreps(@Nullable List<Double> waveVector, @Nullable String name) {
    List<Irrep> irreps =
        waveVector != null
            ? irreps(waveVector)
            : name != null
                ? irreps(Collections.nCopies(translations.axes().size(), 0.0))
                : irreps();
    List<Irrep> named =
        irreps.stream()
            .filter(irrep -> name == null || irrep.name().equalsIgnoreCase(name))
            .toList();
    if (named.isEmpty()) {
      throw new BadInputException(
          "there is no representation "
              + name
              + " at this wave vector. The Hamiltonian has "
              + irreps.stream().map(Irrep::name).sorted().collect(Collectors.joining(", ")));
    }
    return named;
  }

  /** The representations at a wave vector, which is in units of π for each periodic axis. */
  public List<Irrep> irreps(List<Double> waveVector) {
    List<Integer> sides = translations.axes().stream().map(Translations.Axis::length).toList();
    if (sides.size() != waveVector.size()) {
      throw new BadInputException(
          sides.isEmpty()
              ? "the Hamiltonian has no translations, so there is no wave vector. They take a periodic lattice that is numbered cell by cell"
              : "the wave vector takes one number for each periodic axis of the Hamiltonian, and those have the sides "
                  + sides);
    }
    int[] wave = new int[sides.size()];
    for (int a = 0; a < wave.length; a++) {
      double steps = waveVector.get(a) * sides.get(a) / 2;
      if (Math.abs(steps - Math.rint(steps)) > 0.05) {
        throw new BadInputException(
            "the wave vector is in units of π, so along a side of "
                + sides.get(a)
                + " it must be a multiple of 2/"
                + sides.get(a)
                + ", and not "
                + waveVector.get(a));
      }
      wave[a] = Math.floorMod(Math.round(steps), sides.get(a));
    }
    return new IrrepNames(this, translations.group(), wave)
        .of(Projectors.of(permutations, complex));
  }
}
