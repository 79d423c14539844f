package io.qep.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.qep.models.Lattice.Bond;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class LatticeTest {
  @Test
  void aCrystalHasItsCoordinationNumbers() {
    assertThat(
            Stream.of(
                    Lattice.of(UnitCell.kagome(), true, 3, 4),
                    Lattice.of(UnitCell.honeycomb(), true, 3, 4),
                    Lattice.of(UnitCell.cubic(), true, 3, 4, 5),
                    Lattice.of(UnitCell.ladder(2), true, 5))
                .map(
                    lattice ->
                        List.of(
                            lattice.sites(),
                            2 * lattice.bonds().size() / lattice.sites(),
                            2 * lattice.nextBonds().size() / lattice.sites())))
        .containsExactly(
            List.of(36, 4, 4), List.of(24, 3, 6), List.of(60, 6, 12), List.of(10, 3, 2));
    assertThat(Lattice.of(UnitCell.honeycomb(), false, 2, 2).bonds()).hasSize(8);
  }

  @Property(seed = "7", tries = 30)
  void aCellWithRoundedVectorsGivesTheTriangularGrid(
      @ForAll @IntRange(min = 1, max = 6) int rows,
      @ForAll @IntRange(min = 1, max = 6) int columns,
      @ForAll boolean periodic) {
    Lattice built =
        Lattice.of(
            new UnitCell(new double[][] {{-0.5, 0.866}, {1, 0}}, new double[1][2]),
            periodic,
            rows,
            columns);
    Lattice grid = Lattice.triangular(rows, columns, periodic);
    assertThat(built.bonds()).containsExactlyInAnyOrderElementsOf(grid.bonds());
    assertThat(built.nextBonds()).containsExactlyInAnyOrderElementsOf(grid.nextBonds());
  }

  private static UnitCell triangular(double height) {
    return new UnitCell(new double[][] {{1, 0}, {0.5, height}}, new double[1][2]);
  }

  @Test
  void aNearMissIsTakenOrRefusedAndNeverDropped() {
    for (int hundredths = 79; hundredths <= 95; hundredths++) {
      UnitCell cell = triangular(hundredths / 100.0);
      if (hundredths >= 85 && hundredths <= 88) {
        assertThat(Lattice.of(cell, true, 4, 4).bonds()).hasSize(48);
        assertThat(Geometry.of(cell, true, 4, 4).pairsWithin(1)).hasSize(48);
        assertThat(Geometry.of(cell, true, 6, 6).pairsWithin(1.73)).hasSize(216);
      } else {
        assertThatThrownBy(() -> Lattice.of(cell, true, 4, 4)).hasMessageContaining("not clear");
      }
    }
    UnitCell rough = triangular(0.9);
    assertThat(
            Stream.of(0.1, 0.001)
                .map(
                    share -> new UnitCell(rough.vectors(), rough.basis(), OptionalDouble.of(share)))
                .map(cell -> Lattice.of(cell, true, 4, 4).bonds().size()))
        .containsExactly(48, 16);
  }

  /** Whole multiples of one vector are added to another, and the sites move to other cells. */
  @Property(seed = "4", tries = 40)
  void anyBasisOfALatticeGivesTheSameBondsAndDistances(@ForAll long seed) {
    var random = new Random(seed);
    UnitCell plain =
        List.of(UnitCell.kagome(), UnitCell.honeycomb(), UnitCell.cubic(), triangular(0.866))
            .get(random.nextInt(4));
    var skewed = new UnitCell(plain.vectors(), plain.basis());
    double[][] vectors = skewed.vectors();
    for (int round = 0; round < 3; round++) {
      int from = random.nextInt(vectors.length);
      int times = random.nextInt(9) - 4;
      for (double[] moved :
          List.of(
              vectors[(from + 1) % vectors.length],
              skewed.basis()[random.nextInt(skewed.basis().length)])) {
        Arrays.setAll(moved, x -> moved[x] + times * vectors[from][x]);
      }
    }
    int[] cells = IntStream.generate(() -> 4).limit(vectors.length).toArray();
    Lattice wanted = Lattice.of(plain, true, cells);
    Lattice found = Lattice.of(skewed, true, cells);
    Geometry places = Geometry.of(skewed, true, cells);
    assertThat(found.bonds()).hasSameSizeAs(wanted.bonds());
    assertThat(found.nextBonds()).hasSameSizeAs(wanted.nextBonds());
    assertThat(places.pairsWithin(1)).containsExactlyInAnyOrderElementsOf(found.bonds());
    assertThat(places.pairsWithin(2.1))
        .hasSameSizeAs(Geometry.of(plain, true, cells).pairsWithin(2.1));
  }

  @Test
  void doubleBondsGiveASmallTorusTheCoordinationOfALargeOne() {
    var cell = new UnitCell(new double[][] {{1, 0}, {0, 1}}, new double[1][2]);
    Lattice torus = Lattice.square(2, 3, true).withDoubleBonds(cell, 2, 3);
    assertThat(torus.bonds()).hasSize(12);
    assertThat(torus.nextBonds()).hasSize(12);
    assertThat(LatticeModel.ising(torus, 1, 0).hamiltonian())
        .isEqualTo(
            PauliSum.parse(
                6, "-2(Z0 Z3 + Z1 Z4 + Z2 Z5) - Z0 Z1 - Z1 Z2 - Z0 Z2 - Z3 Z4 - Z4 Z5 - Z3 Z5"));
    assertThat(Geometry.of(cell, true, 2, 3).directed(List.of(new Bond(0, 3), new Bond(0, 3))))
        .containsExactly(new int[] {0, 3}, new int[] {3, 0});
  }

  @Test
  void aCellWhoseSitesCoincideIsRefused() {
    assertThatThrownBy(
            () ->
                Lattice.of(new UnitCell(new double[][] {{1}}, new double[][] {{0}, {1}}), false, 3))
        .hasMessageContaining("one place");
  }

  @Test
  void aPeriodicSideOfTwoHasOneBondAndASideOfOneHasNone() {
    assertThat(Lattice.ring(2).bonds()).containsExactly(new Bond(0, 1));
    assertThat(Lattice.ring(1).bonds()).isEmpty();
    assertThat(Lattice.square(1, 5, true).bonds()).isEqualTo(Lattice.ring(5).bonds());
    assertThat(Lattice.square(2, 2, true).bonds())
        .containsExactlyInAnyOrderElementsOf(Lattice.square(2, 2, false).bonds());
  }

  @Property(seed = "1", tries = 30)
  void everySiteOfALargeTorusHasTheLatticesCoordination(
      @ForAll @IntRange(min = 5, max = 9) int rows,
      @ForAll @IntRange(min = 5, max = 9) int columns) {
    assertThat(Lattice.square(rows, columns, true).neighbours())
        .allMatch(sites -> sites.size() == 4);
    assertThat(Lattice.triangular(rows, columns, true).neighbours())
        .allMatch(sites -> sites.size() == 6);
    assertThat(Lattice.square(rows, columns, true).nextBonds()).hasSize(2 * rows * columns);
    assertThat(Lattice.triangular(rows, columns, true).nextBonds()).hasSize(3 * rows * columns);
    assertThat(Lattice.square(rows, columns, false).bonds())
        .hasSize(2 * rows * columns - rows - columns);
  }

  @Test
  void anEdgeListIsCheckedAndGivesItsNextNeighbours() {
    assertThat(Lattice.graph(4, Lattice.chain(4, false).bonds()).nextBonds())
        .containsExactly(new Bond(0, 2), new Bond(1, 3));
    assertThatThrownBy(() -> new Bond(2, 2)).hasMessageContaining("itself");
    assertThatThrownBy(() -> Lattice.graph(2, List.of(new Bond(0, 2))))
        .hasMessageContaining("[0, 2]");
    assertThatThrownBy(() -> Lattice.graph(2, List.of(new Bond(0, 1), new Bond(1, 0))))
        .hasMessageContaining("twice");
    assertThatThrownBy(() -> Lattice.square(100_000, 100_000, true))
        .isInstanceOf(BadInputException.class);
  }

  @Test
  void namedModelsAreTheirDocumentedSums() {
    Lattice chain = Lattice.chain(3, false);
    assertThat(LatticeModel.ising(chain, 2, 3).hamiltonian())
        .isEqualTo(PauliSum.parse(3, "-2(Z0 Z1 + Z1 Z2) - 3(X0 + X1 + X2)"));
    assertThat(LatticeModel.xxz(Lattice.ring(2), 2, 3).hamiltonian())
        .isEqualTo(PauliSum.parse(2, "2 X0 X1 + 2 Y0 Y1 + 3 Z0 Z1"));
    assertThat(LatticeModel.j1j2(chain, 2, 3).hamiltonian())
        .isEqualTo(
            LatticeModel.xxz(chain, 2, 2)
                .hamiltonian()
                .plus(PauliSum.parse(3, "3(X0 X2 + Y0 Y2 + Z0 Z2)")));
    assertThat(LatticeModel.clusterIsing(chain, 2, 0, 0).hamiltonian())
        .isEqualTo(PauliSum.parse(3, "2(X0 Z1 + Z0 X1 Z2 + Z1 X2)"));
  }
}
