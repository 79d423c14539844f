package io.qep.vmc.internal.rbm;

import static io.qep.samplers.Chains.LANES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.qep.models.PauliSum;
import io.qep.models.Seeds;
import io.qep.numerics.Vectors;
import io.qep.vmc.RbmProblem;
import io.qep.vmc.Systems;
import io.qep.vmc.Vmc;
import io.qep.vmc.internal.analysis.ConnectedElements;
import io.qep.vmc.internal.core.TiedJacobian;
import io.qep.vmc.internal.spin.SpinTile;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** The matrix over the sets against the products that {@link RbmTileTest} checks. */
class TiedRbmJacobianTest {
  private static final int TILES = 1500;

  /** With flips of one spin and of two, and with a field that breaks the global flip. */
  private static PauliSum ring(int spins, boolean even) {
    PauliSum sum = Systems.isingRing(spins, 1.5);
    for (int i = 0; i < spins; i++) {
      String more = "-0.4 X%d X%d - %s Z%d".formatted(i, (i + 1) % spins, even ? 0 : 0.3, i);
      sum = sum.plus(PauliSum.parse(spins, more));
    }
    return sum;
  }

  @Property(seed = "1", tries = 6)
  void overManyTilesItIsTheStiffnessOfEveryFlip(
      @ForAll long seed,
      @ForAll @IntRange(min = 5, max = 9) int spins,
      @ForAll boolean even,
      @ForAll boolean pairs) {
    PauliSum hamiltonian = ring(spins, even);
    RbmAnsatz ansatz = RbmProblem.of(hamiltonian, Vmc.rbm().pairs(pairs)).ansatz();
    ConnectedElements compiled = ansatz.compile(hamiltonian);
    var random = new Random(seed);
    RbmWavefunction wavefunction = ansatz.at(symmetric(ansatz, random));
    SpinTile tile = wavefunction.on(ansatz.space().sampler().scattered(Seeds.stream(seed)));
    double[] weights = random.doubles(LANES).toArray();
    TiedJacobian<ConnectedElements> tied = wavefunction.tiedJacobian(compiled).orElseThrow();
    List<int[]> sets = tied.sets();
    double[] matrix = new double[sets.size() * sets.size()];
    for (int number = 0; number < TILES; number++) {
      tied.addStiffness(tile, compiled, weights, 0.25, number, matrix);
    }

    double[] direction = symmetric(ansatz, random);
    double[] product = new double[direction.length];
    tile.stiffness(compiled, weights, 0.25).addProduct(direction, product);
    double[] expected =
        sets.stream()
            .mapToDouble(set -> Arrays.stream(set).mapToDouble(k -> product[k]).sum())
            .toArray();
    double[] found = new double[sets.size()];
    for (int k = 0; k < matrix.length; k++) {
      found[k / found.length] += matrix[k] * direction[sets.get(k % found.length)[0]] / TILES;
    }
    assertThat(sets).hasSize(wavefunction.dimension());
    assertThat(found).containsExactly(expected, within(2e-3 * Vectors.norm(expected)));
  }

  private static double[] symmetric(RbmAnsatz ansatz, Random random) {
    double[] vector = random.doubles(ansatz.layout().size(), -0.3, 0.3).toArray();
    ansatz.sharing().copyFirst(vector);
    return vector;
  }

  @Test
  void withNoSymmetryTheStepsAreLeftToConjugateGradients() {
    PauliSum hamiltonian = ring(8, true).plus(PauliSum.parse(8, "0.1 Z0 + 0.2 Z1"));
    RbmAnsatz ansatz = RbmProblem.of(hamiltonian, Vmc.rbm()).ansatz();
    RbmWavefunction wavefunction = ansatz.at(new double[ansatz.layout().size()]);
    assertThat(wavefunction.tiedJacobian(ansatz.compile(hamiltonian))).isEmpty();
  }
}
