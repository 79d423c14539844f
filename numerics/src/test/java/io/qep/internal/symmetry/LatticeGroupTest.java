package io.qep.internal.symmetry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.qep.models.Lattice;
import io.qep.models.LatticeModel;
import io.qep.models.UnitCell;
import io.qep.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class LatticeGroupTest {
  private static LatticeGroup of(Lattice lattice) {
    return LatticeGroup.of(LatticeModel.heisenberg(lattice, 1).hamiltonian(), permutation -> true);
  }

  private static List<String> names(LatticeGroup group, Double... wave) {
    return group.irreps(List.of(wave)).stream().map(Irrep::name).sorted().toList();
  }

  @Test
  void theNamedLatticesHaveTheirSpaceGroups() {
    assertThat(
            Stream.of(
                    Lattice.ring(9),
                    Lattice.square(4, 4, true),
                    Lattice.square(4, 6, true),
                    Lattice.square(5, 5, false),
                    Lattice.triangular(6, 6, true),
                    Lattice.of(UnitCell.kagome(), true, 3, 3),
                    Lattice.of(UnitCell.honeycomb(), true, 4, 4),
                    Lattice.of(UnitCell.cubic(), true, 3, 3, 3),
                    Lattice.of(UnitCell.ladder(2), true, 6))
                .map(lattice -> of(lattice).permutations().order()))
        .containsExactly(9 * 2, 16 * 8, 24 * 4, 8, 36 * 12, 9 * 12, 16 * 12, 27 * 48, 6 * 4);
  }

  @Property(seed = "1", tries = 5)
  void theGroupIsFoundHoweverTheSpinsAreNumbered(@ForAll long seed) {
    List<Integer> names = new ArrayList<>(IntStream.range(0, 25).boxed().toList());
    Collections.shuffle(names, new Random(seed));
    Lattice shuffled =
        Lattice.graph(
            25,
            Lattice.square(5, 5, true).bonds().stream()
                .map(bond -> new Lattice.Bond(names.get(bond.first()), names.get(bond.second())))
                .toList());
    assertThat(of(shuffled).permutations().order()).isEqualTo(200);
  }

  @Test
  void aGroupOfFactorialSizeIsCutDown() {
    List<Lattice.Bond> all =
        IntStream.range(0, 14)
            .boxed()
            .flatMap(i -> IntStream.range(0, i).mapToObj(k -> new Lattice.Bond(i, k)))
            .toList();
    assertThat(of(Lattice.graph(14, all)).permutations().order()).isBetween(14, 4096);
  }

  @Test
  void representationsHaveTheirUsualNames() {
    LatticeGroup square = of(Lattice.square(6, 6, true));
    assertThat(names(square, 0.0, 0.0)).containsExactly("A1", "A2", "B1", "B2", "E");
    assertThat(names(square, 1.0, 0.0)).containsExactly("A1", "A2", "B1", "B2");
    assertThat(names(square, 1 / 3.0, 2 / 3.0)).containsExactly("A");
    LatticeGroup triangular = of(Lattice.triangular(6, 6, true));
    assertThat(names(triangular, 0.0, 0.0)).containsExactly("A1", "A2", "B1", "B2", "E1", "E2");
    assertThat(names(triangular, 2 / 3.0, 2 / 3.0)).containsExactly("A1", "A2", "E");

    // x² − y² is B1: odd under the exchange of the axes, and even under a mirror along one.
    double[] b1 =
        square.irreps(List.of(0.0, 0.0)).stream()
            .filter(irrep -> irrep.name().equals("B1"))
            .findFirst()
            .orElseThrow()
            .projector();
    assertThat(
            b1[
                square
                    .permutations()
                    .number(IntStream.range(0, 36).map(i -> i % 6 * 6 + i / 6).toArray())])
        .isCloseTo(-1, within(1e-9));
    assertThat(
            b1[
                square
                    .permutations()
                    .number(
                        IntStream.range(0, 36).map(i -> i / 6 * 6 + (6 - i % 6) % 6).toArray())])
        .isCloseTo(1, within(1e-9));
  }

  /** Projectors that are orthogonal and sum to the identity are all that there are. */
  @Test
  void theSectorsAreComplete() {
    LatticeGroup kagome = of(Lattice.of(UnitCell.kagome(), true, 3, 3));
    double[] sum = new double[kagome.permutations().order()];
    List<Irrep> irreps = kagome.irreps();
    for (Irrep irrep : irreps) {
      Vectors.addScaled(
          1 / Vectors.dot(irrep.projector(), irrep.projector()), irrep.projector(), sum);
    }
    assertThat(sum).containsExactly(Arrays.copyOf(new double[] {1}, sum.length), within(1e-9));
    assertThat(irreps.stream().map(Irrep::toString)).doesNotHaveDuplicates();
  }

  @Test
  void aWaveVectorOffTheGridIsRefused() {
    assertThatThrownBy(() -> of(Lattice.ring(6)).irreps(List.of(0.5)))
        .hasMessageContaining("multiple of 2/6");
    assertThatThrownBy(() -> of(Lattice.ring(6)).irreps(List.of(0.0, 1.0)))
        .hasMessageContaining("[6]");
    assertThatThrownBy(() -> of(Lattice.chain(7, false)).irreps(List.of(1.0)))
        .hasMessageContaining("no translations");
  }
}
