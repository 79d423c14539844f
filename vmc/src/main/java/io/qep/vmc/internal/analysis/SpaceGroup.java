package io.qep.vmc.internal.analysis;

import io.qep.internal.symmetry.Automorphisms;
import io.qep.internal.symmetry.Invariance;
import io.qep.internal.symmetry.PermutationGroup;
import io.qep.models.PauliSum;
import io.qep.models.Seeds;
import io.qep.numerics.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntBinaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ListSampler;

/**
 * A group of permutations of the spins.
 *
 * @param elements all of them, the identity first
 * @param generators a few that make up the rest
 */
public record SpaceGroup(List<int[]> elements, List<Generator> generators) {
  /** The search for symmetries under any numbering costs the cube of the spins. */
  public static final int MOST_SPINS_SEARCHED = 400;

  private static final int MOST_SEARCHED = 4096;
  private static final int ATTEMPTS = 24;

  /**
   * A permutation of the spins, and the one that multiplying by it makes of the group's elements.
   */
  public record Generator(int[] ofSpins, int[] ofElements) {}

  public static SpaceGroup trivial(int spins) {
    return new SpaceGroup(List.of(IntStream.range(0, spins).toArray()), List.of());
  }

  public int order() {
    return elements.size();
  }

  /**
   * The largest group of lattice symmetries that pass a test. The spins are tried as every grid
   * that they fill row by row: first its translations by one and two sites, up to so many, and then
   * the reflections and rotations of the square and the triangular lattice, up to so many elements
   * in all.
   */
  public static SpaceGroup find(
      int spins, Predicate<int[]> symmetric, int mostTranslations, int mostElements) {
    SpaceGroup best = trivial(spins);
    for (int rows = 1; rows <= spins / 2; rows++) {
      if (spins % rows == 0) {
        SpaceGroup group = trivial(spins);
        var grid = new Grid(rows, spins / rows);
        group =
            group
                .extended(translations(grid), symmetric, mostTranslations)
                .extended(pointOperations(grid), symmetric, mostElements);
        best = group.order() > best.order() ? group : best;
      }
    }
    return best;
  }

  /**
   * The same however the spins are numbered, from all the symmetries of an operator. A large
   * subgroup in which only the identity keeps any spin in its place stands for the translations.
   */
  public static SpaceGroup search(
      PauliSum operator, Predicate<int[]> wanted, int mostTranslations, int mostElements) {
    int spins = operator.sites();
    PermutationGroup all =
        Automorphisms.of(operator, PermutationGroup.trivial(spins), wanted, MOST_SEARCHED);
    List<int[]> moving =
        new ArrayList<>(all.elements().stream().filter(SpaceGroup::movesAll).toList());
    UniformRandomProvider random = Seeds.stream(1);
    int most = Math.min(mostTranslations, Math.min(spins, moving.size() + 1));
    PermutationGroup best = PermutationGroup.trivial(spins);
    for (int attempt = 0; attempt < ATTEMPTS && best.order() < most; attempt++) {
      Parallel.checkInterrupt();
      ListSampler.shuffle(random, moving);
      PermutationGroup group = PermutationGroup.trivial(spins);
      for (int[] element : moving.subList(0, Math.min(moving.size(), ATTEMPTS))) {
        group =
            group
                .with(element, most)
                .filter(larger -> larger.elements().stream().skip(1).allMatch(SpaceGroup::movesAll))
                .orElse(group);
      }
      best = group.order() > best.order() ? group : best;
    }
    return trivial(spins)
        .extended(best.generators(), element -> true, mostTranslations)
        .extended(all.elements(), element -> true, mostElements);
  }

  /** Some symmetry of an operator that passes a test: one of a grid, or else on few spins any. */
  public static Optional<int[]> anyOf(PauliSum operator, Predicate<int[]> wanted) {
    int spins = operator.sites();
    var invariance = new Invariance(operator, new BitSet());
    return IntStream.rangeClosed(1, spins / 2)
        .filter(rows -> spins % rows == 0)
        .mapToObj(rows -> new Grid(rows, spins / rows))
        .flatMap(grid -> Stream.concat(translations(grid).stream(), pointOperations(grid).stream()))
        .filter(wanted.and(invariance::under))
        .findFirst()
        .or(
            () ->
                spins > MOST_SPINS_SEARCHED
                    ? Optional.empty()
                    : Automorphisms.of(
                            operator, PermutationGroup.trivial(spins), wanted, MOST_SEARCHED)
                        .elements()
                        .stream()
                        .filter(wanted)
                        .findFirst());
  }

  private static boolean movesAll(int[] permutation) {
    return IntStream.range(0, permutation.length).noneMatch(i -> permutation[i] == i);
  }

  private SpaceGroup extended(
      List<int[]> candidates, Predicate<int[]> symmetric, int mostElements) {
    SpaceGroup group = this;
    for (int[] candidate : candidates) {
      boolean isNew =
          group.elements.stream().noneMatch(element -> Arrays.equals(element, candidate));
      if (isNew && group.order() < mostElements && symmetric.test(candidate)) {
        group = group.with(candidate, mostElements).orElse(group);
      }
    }
    return group;
  }

  private static List<int[]> translations(Grid grid) {
    List<int[]> translations = new ArrayList<>();
    for (int by : new int[] {1, 2}) {
      translations.add(grid.map((r, c) -> r, (r, c) -> c + by));
      translations.add(grid.map((r, c) -> r + by, (r, c) -> c));
    }
    translations.add(grid.map((r, c) -> r + 1, (r, c) -> c + 1));
    return translations;
  }

  private static List<int[]> pointOperations(Grid grid) {
    List<int[]> operations = new ArrayList<>();
    // About the middle, as an open lattice needs, and then about the first site.
    for (int twiceCentre : new int[] {-1, 0}) {
      operations.add(grid.map((r, c) -> twiceCentre - r, (r, c) -> twiceCentre - c));
      operations.add(grid.map((r, c) -> r, (r, c) -> twiceCentre - c));
      operations.add(grid.map((r, c) -> twiceCentre - r, (r, c) -> c));
    }
    if (grid.rows() == grid.columns()) {
      operations.add(grid.map((r, c) -> c, (r, c) -> r));
      operations.add(grid.map((r, c) -> r - c, (r, c) -> r));
      operations.add(grid.map((r, c) -> r + c, (r, c) -> -r));
    }
    return operations;
  }

  private record Grid(int rows, int columns) {
    int[] map(IntBinaryOperator row, IntBinaryOperator column) {
      int[] image = new int[rows * columns];
      Arrays.setAll(
          image,
          i ->
              Math.floorMod(row.applyAsInt(i / columns, i % columns), rows) * columns
                  + Math.floorMod(column.applyAsInt(i / columns, i % columns), columns));
      return image;
    }
  }

  /** The closure with one more generator, unless it is too large. */
  private Optional<SpaceGroup> with(int[] added, int mostElements) {
    List<int[]> permutations =
        new ArrayList<>(generators.stream().map(Generator::ofSpins).toList());
    permutations.add(added);
    List<int[]> all = new ArrayList<>(List.of(elements.get(0)));
    Map<List<Integer>, Integer> numbers = new HashMap<>(Map.of(key(all.get(0)), 0));
    int[][] products = new int[permutations.size()][mostElements];
    for (int e = 0; e < all.size(); e++) {
      for (int g = 0; g < permutations.size(); g++) {
        int[] permutation = permutations.get(g);
        int[] product = Arrays.stream(all.get(e)).map(i -> permutation[i]).toArray();
        products[g][e] = numbers.computeIfAbsent(key(product), unseen -> all.size());
        if (products[g][e] == all.size()) {
          all.add(product);
        }
        if (all.size() > mostElements) {
          return Optional.empty();
        }
      }
    }
    List<Generator> closed =
        IntStream.range(0, permutations.size())
            .mapToObj(
                g -> new Generator(permutations.get(g), Arrays.copyOf(products[g], all.size())))
            .toList();
    return Optional.of(new SpaceGroup(all, closed));
  }

  private static List<Integer> key(int[] permutation) {
    return Arrays.stream(permutation).boxed().toList();
  }

  /** The same elements, of which only the generators that pass a test are still imposed. */
  public SpaceGroup keeping(Predicate<int[]> symmetric) {
    return new SpaceGroup(
        elements, generators.stream().filter(g -> symmetric.test(g.ofSpins())).toList());
  }
}
