package io.qep.internal.symmetry;

import io.qep.internal.symmetry.Projectors.Projector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Names the representations at one wave vector, by Mulliken's rules on the point operations that
 * keep it. Those are taken about the first site where they can be. A and B are even and odd under
 * the rotation of the highest order, and 1 and 2 under a mirror that keeps the last axis. E is any
 * that has more states. Where that does not tell them apart, they are R1, R2, ….
 */
final class IrrepNames {
  private final Translations translations;
  private final PermutationGroup group;
  private final PermutationGroup shifts;
  private final int[] wave;

  /**
   * For each translation: the cosine of its phase, and the number of its product with an operation.
   */
  private final double[] cosines;

  private final double[] sines;

  private final IdentityHashMap<int[], int[]> cosets = new IdentityHashMap<>();

  /** One for each class of the little group modulo translations, the identity first. */
  private final List<int[]> operations = new ArrayList<>();

  /** For a wave vector in units of 2π over each side. */
  IrrepNames(LatticeGroup lattice, PermutationGroup shifts, int[] wave) {
    translations = lattice.translations();
    group = lattice.permutations();
    this.shifts = shifts;
    this.wave = wave;
    cosines =
        shifts.elements().stream()
            .mapToDouble(shift -> Math.cos(translations.phase(wave, stepsOf(shift))))
            .toArray();
    sines =
        shifts.elements().stream()
            .mapToDouble(shift -> Math.sin(translations.phase(wave, stepsOf(shift))))
            .toArray();
    group.elements().stream()
        .filter(
            g -> Arrays.stream(translations.cell(g[0])).allMatch(step -> step == 0) && keepsWave(g))
        .forEach(operations::add);
  }

  private int[] stepsOf(int[] shift) {
    return translations.cell(shift[0]);
  }

  private boolean keepsWave(int[] operation) {
    return shifts.generators().stream()
        .allMatch(
            shift ->
                Math.cos(
                        translations.phase(wave, stepsOf(shift))
                            - translations.phase(
                                wave, stepsOf(PermutationGroup.conjugate(shift, operation))))
                    > 1 - 1e-9);
  }

  /**
   * The character at this wave vector alone, up to a factor. It is 0 on the identity if the star
   * lacks it.
   */
  private double character(Projector projector, int[] operation) {
    int[] coset = cosets.computeIfAbsent(operation, this::coset);
    return IntStream.range(0, coset.length)
            .mapToDouble(
                k ->
                    projector.real()[coset[k]] * cosines[k]
                        - projector.imaginary()[coset[k]] * sines[k])
            .sum()
        / coset.length;
  }

  private int[] coset(int[] operation) {
    return shifts.elements().stream()
        .mapToInt(shift -> group.number(PermutationGroup.product(operation, shift)))
        .toArray();
  }

  private List<int[]> powers(int[] operation) {
    List<int[]> powers = new ArrayList<>(List.of(operation));
    while (!shifts.contains(powers.get(powers.size() - 1))) {
      powers.add(PermutationGroup.product(operation, powers.get(powers.size() - 1)));
    }
    return powers;
  }

  private long reversedAxes(int[] operation) {
    return shifts.generators().stream()
        .filter(
            shift ->
                Arrays.equals(
                    PermutationGroup.conjugate(shift, operation), PermutationGroup.inverse(shift)))
        .count();
  }

  /** 2 if it keeps the last axis, 1 if it reverses it, and else 0. */
  private int alignment(int[] operation) {
    if (shifts.generators().isEmpty()) {
      return 0;
    }
    int[] last = shifts.generators().get(shifts.generators().size() - 1);
    int[] image = PermutationGroup.conjugate(last, operation);
    return Arrays.equals(image, last)
        ? 2
        : Arrays.equals(image, PermutationGroup.inverse(last)) ? 1 : 0;
  }

  /** Those of the group's representations whose star has this wave vector. */
  List<Irrep> of(List<Projector> projectors) {
    int[] rotation =
        Collections.max(
            operations,
            Comparator.<int[]>comparingInt(g -> powers(g).size())
                .thenComparingLong(this::reversedAxes));
    List<int[]> undone = powers(rotation).stream().map(PermutationGroup::inverse).toList();
    Optional<int[]> mirror =
        operations.stream()
            .filter(
                g ->
                    undone.stream()
                        .noneMatch(power -> shifts.contains(PermutationGroup.product(power, g))))
            .max(Comparator.comparingInt(this::alignment));
    int[] identity = group.element(0);
    List<Integer> present =
        IntStream.range(0, projectors.size())
            .filter(k -> character(projectors.get(k), identity) > 1e-6)
            .boxed()
            .sorted(
                Comparator.comparingLong(
                    k ->
                        -Math.round(
                            1e6
                                * character(projectors.get(k), rotation)
                                / character(projectors.get(k), identity))))
            .toList();
    List<String> names = new ArrayList<>();
    for (int k : present) {
      Projector projector = projectors.get(k);
      double size = character(projector, identity);
      boolean single =
          operations.stream().allMatch(g -> Math.abs(character(projector, g)) > (1 - 1e-6) * size);
      names.add(
          single
              ? (character(projector, rotation) > 0 ? "A" : "B")
                  + mirror.map(m -> character(projector, m) > 0 ? "1" : "2").orElse("")
              : "E");
    }
    int larger = Collections.frequency(names, "E");
    for (int count = 1; larger > 1 && count <= larger; count++) {
      names.set(names.indexOf("E"), "E" + count);
    }
    boolean distinct = Set.copyOf(names).size() == names.size();
    List<Double> waveVector =
        IntStream.range(0, wave.length)
            .mapToObj(a -> 2.0 * wave[a] / translations.axes().get(a).length())
            .toList();
    return IntStream.range(0, present.size())
        .mapToObj(
            n ->
                new Irrep(
                    present.get(n),
                    projectors.get(present.get(n)).real(),
                    projectors.get(present.get(n)).imaginary(),
                    waveVector,
                    distinct ? names.get(n) : "R" + (n + 1)))
        .toList();
  }
}
