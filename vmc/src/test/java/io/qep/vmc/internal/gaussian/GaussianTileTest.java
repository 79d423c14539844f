package io.qep.vmc.internal.gaussian;

import static io.qep.samplers.Chains.LANES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.qep.models.ParticleOperator;
import io.qep.models.Seeds;
import io.qep.models.solver.Estimate;
import io.qep.models.testing.Oscillators;
import io.qep.numerics.Vectors;
import io.qep.samplers.ChainStatistics;
import io.qep.samplers.ContinuousChains.Proposal;
import io.qep.vmc.internal.core.ChainGroups;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A correlated, displaced Gaussian against finite differences of its own log ψ. */
class GaussianTileTest {
  private static final double STEP = 1e-3;
  private static final ParticleOperator FIVE = Oscillators.hamiltonian(Oscillators.five());

  private final UniformRandomProvider random = Seeds.stream(1);
  private final GaussianStart start = new GaussianStart(FIVE);
  private final GaussianAnsatz ansatz = start.ansatz(Proposal.MALA, 30);
  private final double[] parameters = moved(start.parameters(ansatz), 0.15, noise(20));
  private final double[] positions = noise(5 * LANES);
  private final GaussianTile tile = ansatz.at(parameters).on(positions);

  private double[] noise(int length) {
    return random.doubles(length, -1, 1).toArray();
  }

  private static double[] moved(double[] from, double amount, double[] direction) {
    double[] to = from.clone();
    Vectors.addScaled(amount, direction, to);
    return to;
  }

  private GaussianTile displaced(int particle, double amount) {
    double[] unit = new double[positions.length];
    Arrays.fill(unit, particle * LANES, (particle + 1) * LANES, 1);
    return ansatz.at(parameters).on(moved(positions, amount, unit));
  }

  private static double[] pushed(GaussianTile tile, double[] direction) {
    double[] change = new double[LANES];
    tile.jvp(direction, change);
    return change;
  }

  @Test
  void localSquaredMomentumIsMinusTheSecondDerivative() {
    double[] values = new double[LANES];
    tile.localValues(List.of(ParticleOperator.parse(5, "p2^2")), values);
    double[] up = moved(displaced(2, STEP).logModulus(), -1, tile.logModulus());
    double[] down = moved(displaced(2, -STEP).logModulus(), -1, tile.logModulus());
    for (int l = 0; l < LANES; l++) {
      double second = (Math.expm1(up[l]) + Math.expm1(down[l])) / (STEP * STEP);
      assertThat(values[l]).isCloseTo(-second, within(1e-4));
    }
  }

  @Test
  void pushIsTheChangeOfLogPsiAndPullItsTranspose() {
    double[] direction = noise(20);
    double[] after = ansatz.at(moved(parameters, STEP, direction)).on(positions).logModulus();
    double[] change = pushed(tile, direction);
    assertThat(moved(tile.logModulus(), STEP, change)).containsExactly(after, within(1e-12));

    double[] value = noise(LANES);
    double[] pulled = new double[20];
    tile.vjp(value, pulled);
    assertThat(Vectors.dot(pulled, direction)).isCloseTo(Vectors.dot(value, change), within(1e-10));
  }

  @Test
  void stiffnessIsTheKineticEnergyOfAChange() {
    double[] direction = noise(20);
    double[] weights = new double[LANES];
    Arrays.fill(weights, 1);
    double expected = 0.3 * Math.pow(Vectors.norm(pushed(tile, direction)), 2);
    for (ParticleOperator.Kinetic term : FIVE.kinetic()) {
      double[] up = pushed(displaced(term.particle(), 0.5), direction);
      double[] down = pushed(displaced(term.particle(), -0.5), direction);
      expected += term.coefficient() * Math.pow(Vectors.norm(moved(up, -1, down)), 2);
    }

    double[] image = new double[20];
    tile.stiffness(List.of(FIVE), weights, 0.3).addProduct(direction, image);
    assertThat(Vectors.dot(direction, image)).isCloseTo(expected, within(1e-9));
  }

  @Test
  void stepThatWouldTurnThePrecisionOverTakesHalfOfIt() {
    double[] change = moved(new double[20], -10, parameters);
    assertThat(ansatz.at(parameters).safeFraction(change)).isCloseTo(0.05, within(1e-12));
  }

  /** Ten values at 4.5 errors fail by chance once in a thousand seeds. */
  @ParameterizedTest
  @EnumSource(Proposal.class)
  void chainsAndWicksTheoremGiveTheSameMeans(Proposal proposal) {
    List<ParticleOperator> observables =
        Stream.of("r0", "r1 r3", "r2^2 r4 r0", "p1^2", FIVE.toString())
            .map(text -> ParticleOperator.parse(5, text))
            .toList();
    GaussianWavefunction state = start.ansatz(proposal, 30).at(parameters);
    List<ChainStatistics> statistics =
        ChainGroups.start(state, 4, 16, 1)
            .observe(5, 1, 256, (r, values) -> state.on(r).localValues(observables, values));

    double[] exact = state.moments().measure(FIVE, observables).means();
    for (int k = 0; k < exact.length; k++) {
      Estimate sampled = ChainStatistics.measurement(statistics).estimate(k);
      assertThat(sampled.mean()).isCloseTo(exact[k], within(4.5 * sampled.error()));
      assertThat(sampled.autocorrelationTime()).isLessThan(3);
    }
  }
}
