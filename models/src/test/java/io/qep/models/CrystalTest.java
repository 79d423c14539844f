package io.qep.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.qep.models.Lattice.Bond;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class CrystalTest {
  /** With the sites of a cell, and the nearest and next-nearest neighbours of each. */
  private record Kind(Function<Supercell, Crystal> on, int axes, int basis, int nearest, int next) {
    static Kind of(UnitCell cell, int nearest, int next) {
      return new Kind(
          patch -> Crystal.of(cell, patch),
          cell.vectors().length,
          cell.basis().length,
          nearest,
          next);
    }
  }

  private static final List<Kind> KINDS =
      List.of(
          new Kind(Crystal::square, 2, 1, 4, 4),
          new Kind(Crystal::triangular, 2, 1, 6, 6),
          Kind.of(UnitCell.kagome(), 4, 4),
          Kind.of(UnitCell.honeycomb(), 3, 6),
          Kind.of(UnitCell.cubic(), 6, 12),
          Kind.of(UnitCell.pyrochlore(), 6, 12));

  private static Supercell torus(int a, int b, int c, int d) {
    return Supercell.torus(new int[] {a, b}, new int[] {c, d});
  }

  private static int[] degrees(int sites, List<Bond> bonds) {
    int[] degrees = new int[sites];
    for (Bond bond : bonds) {
      degrees[bond.first()]++;
      degrees[bond.second()]++;
    }
    return degrees;
  }

  /** The diagonal dominates, so that no site is its own neighbour. */
  private static int[][] randomPeriods(Random random, int axes) {
    int[][] periods = new int[axes][];
    for (int a = 0; a < axes; a++) {
      periods[a] = random.ints(axes, axes == 2 ? -2 : -1, axes == 2 ? 3 : 2).toArray();
      periods[a][a] = (random.nextBoolean() ? 1 : -1) * (axes == 2 ? 5 + random.nextInt(3) : 4);
    }
    return periods;
  }

  @Property(seed = "11", tries = 30)
  void aTiltedTorusHasTheCoordinationOfTheInfiniteLattice(@ForAll long seed) {
    var random = new Random(seed);
    Kind kind = KINDS.get(random.nextInt(KINDS.size()));
    Lattice lattice =
        kind.on
            .apply(Supercell.torus(randomPeriods(random, kind.axes)))
            .withDoubleBonds()
            .lattice();
    assertThat(degrees(lattice.sites(), lattice.bonds())).containsOnly(kind.nearest);
    assertThat(degrees(lattice.sites(), lattice.nextBonds())).containsOnly(kind.next);
  }

  @Property(seed = "12", tries = 25)
  void theBondsOfAnyPatchAreItsPairsAtTheShortestDistanceAndDirectedAlike(@ForAll long seed) {
    var random = new Random(seed);
    Kind kind = KINDS.get(random.nextInt(4));
    int[][] periods = randomPeriods(random, 2);
    Crystal crystal =
        kind.on.apply(
            Supercell.torus(periods).withPeriodic(random.nextBoolean(), random.nextBoolean()));
    List<Bond> bonds = crystal.lattice().bonds();
    assertThat(crystal.lattice().sites())
        .isEqualTo(
            kind.basis * Math.abs(periods[0][0] * periods[1][1] - periods[0][1] * periods[1][0]));
    assertThat(Set.copyOf(crystal.geometry().pairsWithin(1))).isEqualTo(Set.copyOf(bonds));
    assertThat(Exchange.on(crystal).dzyaloshinskiiMoriya(Pauli.Z, 1).operator())
        .isEqualTo(
            PauliSum.parse(
                crystal.lattice().sites(),
                "sum(X Y - Y X)",
                distance -> crystal.geometry().directed(bonds)));
  }

  /** Every small matrix, however skewed, and with either sign of its determinant. */
  @Property(seed = "13", tries = 300)
  void everyCellOfAPatchHasANumberOfItsOwn(@ForAll long seed) {
    var random = new Random(seed);
    int[][] p =
        Stream.generate(() -> random.ints(3, -4, 5).toArray()).limit(3).toArray(int[][]::new);
    int volume =
        IntStream.range(0, 3)
            .map(
                a ->
                    p[0][a]
                        * (p[1][(a + 1) % 3] * p[2][(a + 2) % 3]
                            - p[1][(a + 2) % 3] * p[2][(a + 1) % 3]))
            .sum();
    if (volume == 0) {
      assertThatThrownBy(() -> Supercell.torus(p)).hasMessageContaining("no cell");
    } else {
      double[][] positions = Geometry.of(UnitCell.cubic(), Supercell.torus(p)).positions();
      assertThat(Arrays.stream(positions).map(Arrays::toString).distinct())
          .hasSize(Math.abs(volume));
    }
  }

  private static boolean isSymmetry(Lattice lattice, IntUnaryOperator image) {
    return lattice.bonds().stream()
        .map(bond -> new Bond(image.applyAsInt(bond.first()), image.applyAsInt(bond.second())))
        .collect(Collectors.toSet())
        .equals(Set.copyOf(lattice.bonds()));
  }

  /** Their translations are Z₂₆, and Z₄ × Z₈. */
  @Test
  void aTiltedTorusIsNumberedAlongItsTranslations() {
    assertThat(isSymmetry(Crystal.square(torus(5, 1, -1, 5)).lattice(), i -> (i + 1) % 26))
        .isTrue();
    Lattice lattice = Crystal.square(torus(4, 4, -4, 4)).lattice();
    assertThat(isSymmetry(lattice, i -> (i + 8) % 32)).isTrue();
    assertThat(isSymmetry(lattice, i -> i / 8 * 8 + (i + 1) % 8)).isTrue();
  }

  @Property(seed = "14", tries = 15)
  void aCylinderLacksOneSeamOfTheTorus(
      @ForAll @IntRange(min = 3, max = 7) int rows,
      @ForAll @IntRange(min = 3, max = 7) int columns) {
    Supercell box = Supercell.box(true, rows, columns);
    Crystal cylinder = Crystal.square(box.withPeriodic(false, true));
    assertThat(cylinder.lattice().bonds()).hasSize(2 * rows * columns - columns);
    assertThat(Crystal.square(box.withPeriodic(true, false)).lattice().bonds())
        .hasSize(2 * rows * columns - rows);
    assertThat(cylinder.geometry().distance(0, rows * columns - 1))
        .isCloseTo(Math.hypot(rows - 1, 1), within(1e-12));
  }

  @Test
  void onlyThePeriodicSideOfACylinderHasDoubleBonds() {
    Supercell patch = Supercell.box(true, 2, 2).withPeriodic(false, true);
    assertThat(Crystal.square(patch).withDoubleBonds().lattice().bonds())
        .containsExactly(
            new Bond(0, 1),
            new Bond(0, 1),
            new Bond(0, 2),
            new Bond(1, 3),
            new Bond(2, 3),
            new Bond(2, 3));
  }

  private static long triangles(Lattice lattice) {
    List<List<Integer>> neighbours = lattice.neighbours();
    return lattice.bonds().stream()
            .mapToLong(
                bond ->
                    neighbours.get(bond.first()).stream()
                        .filter(neighbours.get(bond.second())::contains)
                        .count())
            .sum()
        / 3;
  }

  /** A cell has two tetrahedra of four triangles, or the four triangles round a square. */
  @Test
  void pyrochloreAndShurikenAreMadeOfTheirTriangles() {
    Lattice pyrochlore = Lattice.of(UnitCell.pyrochlore(), true, 2, 2, 2);
    assertThat(degrees(32, pyrochlore.bonds())).containsOnly(6);
    assertThat(triangles(pyrochlore)).isEqualTo(8 * 8);
    Lattice shuriken = Lattice.of(UnitCell.shuriken(), true, 3, 3);
    assertThat(degrees(54, shuriken.bonds())).containsOnly(4);
    assertThat(triangles(shuriken)).isEqualTo(4 * 9);
    assertThat(shuriken.nextBonds()).hasSize(2 * 9);
  }

  @Test
  void everySiteOfAShastrySutherlandTorusIsInOneDimer() {
    for (Supercell patch :
        List.of(Supercell.box(true, 6, 4), torus(4, 2, -2, 4), torus(2, 2, -2, 2))) {
      Crystal crystal = Crystal.shastrySutherland(patch);
      Lattice lattice = crystal.lattice();
      assertThat(lattice.bonds()).isEqualTo(Crystal.square(patch).lattice().bonds());
      assertThat(degrees(lattice.sites(), lattice.nextBonds())).containsOnly(1);
      assertThat(crystal.withDoubleBonds().lattice()).isEqualTo(lattice);
    }
    assertThat(Crystal.shastrySutherland(Supercell.box(false, 4, 4)).lattice().nextBonds())
        .containsExactly(
            new Bond(0, 5), new Bond(2, 7), new Bond(6, 9), new Bond(8, 13), new Bond(10, 15));
  }
}
