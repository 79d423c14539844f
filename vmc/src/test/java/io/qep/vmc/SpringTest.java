package io.qep.vmc;

import static io.qep.samplers.Chains.LANES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.qep.numerics.Vectors;
import io.qep.vmc.internal.analysis.ConnectedElements;
import io.qep.vmc.internal.core.Batch;
import io.qep.vmc.internal.core.ChainGroups;
import io.qep.vmc.internal.core.LocalValues;
import io.qep.vmc.internal.core.Tile;
import io.qep.vmc.internal.core.Tuning;
import io.qep.vmc.internal.rbm.RbmAnsatz;
import io.qep.vmc.internal.rbm.RbmWavefunction;
import io.qep.vmc.internal.sr.Spring;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpringTest {
  /**
   * The real and the imaginary parts of O, each centred and over √samples, by differences of log ψ.
   */
  private static RealMatrix jacobian(RbmAnsatz ansatz, double[] parameters, List<double[]> tiles) {
    int count = LANES * tiles.size();
    int parts = ansatz.at(parameters).parts();
    RealMatrix matrix = MatrixUtils.createRealMatrix(parts * count, parameters.length);
    for (int k = 0; k < parameters.length; k++) {
      double[] column = new double[parts * count];
      for (int sign : new int[] {1, -1}) {
        double[] moved = parameters.clone();
        moved[k] += sign * 1e-5;
        for (int t = 0; t < tiles.size(); t++) {
          Tile<ConnectedElements> tile = ansatz.at(moved).on(tiles.get(t));
          double[] log = tile.logModulus();
          for (int r = 0; r < log.length; r++) {
            column[r / LANES * count + t * LANES + r % LANES] += sign * log[r] / 2e-5;
          }
        }
      }
      matrix.setColumn(k, centred(column, count));
    }
    return matrix;
  }

  private static double[] centred(double[] values, int count) {
    return IntStream.range(0, values.length)
        .mapToDouble(
            r ->
                (values[r]
                        - Arrays.stream(values, r / count * count, (r / count + 1) * count).sum()
                            / count)
                    / Math.sqrt(count))
        .toArray();
  }

  /**
   * Goldshlager, Abrahamsen and Lin have φₖ = Ōᵀ(ŌŌᵀ + λ)⁻¹(ε − μ Ō φₖ₋₁) + μ φₖ₋₁, and clip only
   * the change of the parameters. The time step here is so long that each is clipped.
   */
  @ParameterizedTest
  @CsvSource({"false, 1", "false, 2", "true, 1", "true, 2"})
  void theDirectionsAreThoseOfThePaperForRealOrComplexRowsAndFewOrManySamples(
      boolean complex, int groups) {
    var posed =
        RbmProblem.of(
            Systems.isingRing(8, 1),
            Vmc.rbm().symmetry(RbmSolver.Symmetry.NONE).hiddenUnits(9).complex(complex));
    var random = new Random(groups);
    double[] parameters = random.doubles(posed.start().length, -0.2, 0.2).toArray();
    RbmWavefunction state = posed.ansatz().at(parameters);
    Tuning tuning =
        VmcSettings.defaults()
            .optimizer(VmcSettings.Optimizer.PLAIN)
            .timeStep(100)
            .diagonalShift(0.01)
            .momentum(0.8)
            .tuning(false);
    ChainGroups<ConnectedElements> chains = ChainGroups.start(state, groups, 4, 1);
    RealVector direction = MatrixUtils.createRealVector(new double[parameters.length]);
    try (var spring = new Spring<ConnectedElements>(1, tuning, parameters.length)) {
      for (int step = 0; step < 3; step++) {
        List<double[]> tiles = chains.draw(1);
        Batch<ConnectedElements> batch = Batch.of(state, tiles);
        LocalValues energy = batch.localValues(posed.problem().compiled());
        double[] change = spring.step(batch, energy, (on, local) -> local, 0);
        Vectors.addScaled(-1, parameters, change);

        int count = batch.samples();
        double[] values = new double[state.parts() * count];
        Arrays.setAll(values, r -> energy.rows()[r % count / LANES][r / count * LANES + r % LANES]);
        RealMatrix jacobian = jacobian(posed.ansatz(), parameters, tiles);
        RealVector carried = direction.mapMultiply(0.8);
        RealVector left =
            MatrixUtils.createRealVector(centred(values, count))
                .subtract(jacobian.operate(carried));
        RealMatrix gram =
            jacobian
                .multiply(jacobian.transpose())
                .add(MatrixUtils.createRealIdentityMatrix(values.length).scalarMultiply(0.01));
        direction =
            jacobian.preMultiply(new LUDecomposition(gram).getSolver().solve(left)).add(carried);
        assertThat(spring.direction())
            .containsExactly(direction.toArray(), within(1e-4 * direction.getNorm()));
        assertThat(Vectors.norm(change)).isBetween(0.01, 0.3 + 1e-9);
        assertThat(direction.cosine(MatrixUtils.createRealVector(change)))
            .isCloseTo(-1, within(1e-6));
      }
    }
  }
}
