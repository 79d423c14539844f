package io.qep.internal.symmetry;

import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import io.qep.models.Seeds;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A finite group of permutations of the spins, with every element listed and the identity first.
 */
public final class PermutationGroup {
  private final List<int[]> elements = new ArrayList<>();
  private final List<int[]> generators;
  private final Map<IntBuffer, Integer> numbers = new HashMap<>();

  private PermutationGroup(int spins, List<int[]> generators) {
    this.generators = generators;
    add(IntStream.range(0, spins).toArray());
  }

  public static PermutationGroup trivial(int spins) {
    return new PermutationGroup(spins, List.of());
  }

  private void add(int[] element) {
    if (numbers.putIfAbsent(IntBuffer.wrap(element), elements.size()) == null) {
      elements.add(element);
    }
  }

  /** The group with one more generator, unless that has more than so many elements. */
  public Optional<PermutationGroup> with(int[] generator, int most) {
    if (contains(generator)) {
      return Optional.of(this);
    }
    var larger =
        new PermutationGroup(
            generator.length, Stream.concat(generators.stream(), Stream.of(generator)).toList());
    for (int e = 0; e < larger.order() && larger.order() <= most; e++) {
      for (int[] factor : larger.generators) {
        larger.add(product(factor, larger.element(e)));
      }
    }
    return larger.order() <= most ? Optional.of(larger) : Optional.empty();
  }

  /** The subgroup of the elements that pass a test, which those must form. */
  public PermutationGroup where(Predicate<int[]> test) {
    PermutationGroup subgroup = trivial(element(0).length);
    for (int[] element : elements) {
      if (!subgroup.contains(element) && test.test(element)) {
        subgroup = subgroup.with(element, order()).orElseThrow();
      }
    }
    return subgroup;
  }

  /** A large subgroup of at most so many elements, from a search that is the same every time. */
  public PermutationGroup within(int most) {
    if (order() <= most) {
      return this;
    }
    UniformRandomProvider random = Seeds.stream(1);
    PermutationGroup best = trivial(element(0).length);
    for (int attempt = 0; attempt < 100; attempt++) {
      PermutationGroup subgroup = trivial(element(0).length);
      for (int k = 0; k < 8; k++) {
        subgroup = subgroup.with(element(random.nextInt(order())), most).orElse(subgroup);
      }
      best = subgroup.order() > best.order() ? subgroup : best;
    }
    return best;
  }

  /** The mean of an operator's images. */
  public PauliSum average(PauliSum operator) {
    Map<PauliString, Double> sums = new LinkedHashMap<>();
    for (PauliSum.Term term : operator.terms()) {
      sums.merge(term.string(), term.coefficient(), Double::sum);
    }
    List<PauliSum.Term> terms = new ArrayList<>();
    for (PauliSum.Term term : operator.terms()) {
      if (sums.containsKey(term.string())) {
        Set<PauliString> orbit = new LinkedHashSet<>();
        elements.forEach(element -> orbit.add(Invariance.image(term.string(), element)));
        double mean =
            orbit.stream()
                    .map(sums::remove)
                    .filter(Objects::nonNull)
                    .mapToDouble(value -> value)
                    .sum()
                / orbit.size();
        orbit.forEach(string -> terms.add(new PauliSum.Term(mean, string)));
      }
    }
    return PauliSum.of(operator.sites(), terms);
  }

  /** The second permutation, and then the first. */
  public static int[] product(int[] first, int[] second) {
    int[] product = new int[first.length];
    for (int i = 0; i < product.length; i++) {
      product[i] = first[second[i]];
    }
    return product;
  }

  public static int[] inverse(int[] permutation) {
    int[] inverse = new int[permutation.length];
    for (int i = 0; i < inverse.length; i++) {
      inverse[permutation[i]] = i;
    }
    return inverse;
  }

  /** by × permutation × by⁻¹. */
  public static int[] conjugate(int[] permutation, int[] by) {
    return product(product(by, permutation), inverse(by));
  }

  public int order() {
    return elements.size();
  }

  public List<int[]> elements() {
    return Collections.unmodifiableList(elements);
  }

  public List<int[]> generators() {
    return generators;
  }

  public int[] element(int number) {
    return elements.get(number);
  }

  public boolean contains(int[] permutation) {
    return numbers.containsKey(IntBuffer.wrap(permutation));
  }

  /** The number of one of its elements. */
  public int number(int[] element) {
    return Objects.requireNonNull(numbers.get(IntBuffer.wrap(element)));
  }
}
