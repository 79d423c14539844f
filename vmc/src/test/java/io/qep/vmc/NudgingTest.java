package io.qep.vmc;

import static io.qep.vmc.GroundStateTest.assertAgrees;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.qep.models.BadInputException;
import io.qep.models.PauliSum;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Nudged;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import io.qep.models.testing.SpinCase;
import io.qep.numerics.Vectors;
import io.qep.reference.Exact;
import io.qep.vmc.internal.state.VmcState;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NudgingTest extends OnBackend {
  /** The whole error is about 2% of the gradient, so 8% is never reached by chance. */
  @ParameterizedTest
  @ValueSource(strings = {"ising-8", "ising-12-mixed-fields"})
  void gradientIsAsGoodAtSmallBetaAsAtLarge(String name) {
    SpinCase known = SpinCase.load(name);
    State<PauliSum> free = rbm().samples(65_536).settle(known.hamiltonian());
    PauliSum cost = known.probes().get(0);
    List<PauliSum> terms = known.model().terms();
    List<Nudged<PauliSum>> large = free.nudge(cost, new double[] {0.2, -0.2}, terms);
    assertGradient(known, large.get(0).shifts().times(1 / 0.2), known.expected().positive());
    assertGradient(known, large.get(1).shifts().times(-1 / 0.2), known.expected().negative());
    assertGradient(known, symmetric(large), known.expected().symmetric());
    assertAgrees(
        large.get(0).energyShift().times(1 / 0.2).estimate(0), known.expected().lowerBound());
    // At β = 0.01 the exact symmetric gradient is within 0.02% of the response.
    assertGradient(
        known,
        symmetric(free.nudge(cost, new double[] {0.01, -0.01}, terms)),
        known.expected().response());
    assertGradient(known, free.response(cost, terms), known.expected().response());
  }

  static Measurement symmetric(List<Nudged<PauliSum>> pair) {
    return pair.get(0)
        .shifts()
        .plus(pair.get(1).shifts().times(-1))
        .times(0.5 / pair.get(0).beta());
  }

  private static void assertGradient(SpinCase known, Measurement slopes, double[] exact) {
    Measurement gradient = slopes.map(known::gradient);
    double[] miss = gradient.means();
    Vectors.addScaled(-1, exact, miss);
    double claimed =
        Math.sqrt(gradient.estimates().stream().mapToDouble(e -> e.error() * e.error()).sum());
    assertThat(Vectors.norm(miss))
        .isLessThan(0.08 * Vectors.norm(exact))
        .isBetween(claimed / 3, claimed * 2.5);
    assertThat(gradient.warnings()).isEmpty();
  }

  @Test
  void aNudgeLeavesTheFreeStateAndItsCachesAsTheyWere() {
    SpinCase known = SpinCase.load("ising-8");
    var free = (VmcState<PauliSum, ?>) rbm().samples(1024).settle(known.hamiltonian());
    double[] configurations = free.chains().draw(1).get(0);
    double[] before = free.wavefunction().on(configurations).logModulus();
    free.nudge(known.probes().get(0), new double[] {2, -2}, known.model().terms());
    assertThat(free.wavefunction().on(configurations).logModulus()).isEqualTo(before);
    assertThat(
            free.problem()
                .ansatz()
                .at(free.wavefunction().parameters())
                .on(configurations)
                .logModulus())
        .isEqualTo(before);
    assertAgrees(free.measure(known.model().outputs()).estimate(0), known.expected().outputs()[0]);
  }

  @Test
  void aNudgeOfZeroMovesNothing() {
    SpinCase known = SpinCase.load("ising-8");
    State<PauliSum> free = rbm().samples(1024).settle(known.hamiltonian());
    Nudged<PauliSum> twin =
        free.nudge(known.probes().get(0), new double[] {0}, known.model().terms()).get(0);
    assertThat(twin.shifts().means()).containsOnly(new double[] {0}, within(1e-14));
  }

  /** Ten free spins in a field z have ⟨Z⟩ = z/√(1 + z²), and an overlap of 10⁻³ between ±β here. */
  @Test
  void statesThatHardlyOverlapAreSampledAsAMixture() {
    State<PauliSum> free = rbm().hiddenUnits(2).settle(Systems.ring(10, "-Xi - 0.1 Zi"));
    PauliSum total = Systems.ring(10, "Zi");
    for (Nudged<PauliSum> nudged : free.nudge(total, new double[] {2, -2}, List.of(total))) {
      double field = 0.1 - nudged.beta();
      double exact = 10 * (field / Math.hypot(1, field) - 0.1 / Math.hypot(1, 0.1));
      assertThat(nudged.shifts().estimate(0).mean()).isCloseTo(exact, within(0.02));
      assertThat(nudged.shifts().warnings()).isEmpty();
      assertThat(nudged.state().energy().mean())
          .isCloseTo(-10 * Math.hypot(1, field), within(2e-3));
    }
  }

  /** −d⟨Z₀⟩/dβ is 1/h for a lone spin; a state that kept its symmetry would give 0. */
  @Test
  void aNudgeMayBreakTheSymmetryOfTheFreeState() {
    List<PauliSum> z = List.of(PauliSum.parse(3, "Z0"));
    Measurement slope =
        rbm().settle(PauliSum.parse(3, "-2 X0 - X1 - X2 - Z1 Z2")).response(z.get(0), z);
    assertThat(slope.estimate(0).mean()).isCloseTo(-0.5, within(0.005));
  }

  /** The symmetric response is right only if the nudge unties the translations that it breaks. */
  @Test
  void aLocalNudgeLiftsTheLatticeSymmetry() {
    PauliSum hamiltonian = Systems.isingRing(8, 1.5);
    List<PauliSum> observables =
        List.of(
            PauliSum.parse(8, "Z0"),
            PauliSum.parse(8, "Z1"),
            PauliSum.parse(8, "Z4"),
            PauliSum.parse(8, "X3"));
    PauliSum cost = PauliSum.parse(8, "Z0 + 0.5 X3");
    double[] exact = Exact.spins().settle(hamiltonian).response(cost, observables).means();
    Measurement sampled = rbm().settle(hamiltonian).response(cost, observables);
    for (int k = 0; k < exact.length; k++) {
      assertAgrees(sampled.estimate(k), exact[k]);
    }
  }

  /** A spin in the field (h, 0, 0) has d⟨Y⟩/dβ = −1/h under βY. */
  @Test
  void anImaginaryNudgeMakesARealStateComplex() {
    List<PauliSum> y = List.of(PauliSum.parse(3, "Y0"));
    Measurement slope =
        rbm().settle(PauliSum.parse(3, "2 X0 - X1 - X2 - Z1 Z2 - 0.1 Z1")).response(y.get(0), y);
    assertThat(slope.estimate(0).mean()).isCloseTo(-0.5, within(0.005));
  }

  @Test
  void aNudgeThatTurnsAFieldThroughZeroIsSettledAfresh() {
    List<PauliSum> x = List.of(PauliSum.parse(2, "X0"));
    PauliSum hamiltonian = PauliSum.parse(2, "-0.1 X0 - X1 - 0.2 Z0 Z1");
    Measurement shift =
        rbm().settle(hamiltonian).nudge(x.get(0), new double[] {0.5}, x).get(0).shifts();
    double exact =
        Exact.spins()
            .settle(hamiltonian)
            .nudge(x.get(0), new double[] {0.5}, x)
            .get(0)
            .shifts()
            .means()[0];
    assertThat(shift.estimate(0).mean()).isCloseTo(exact, within(0.01));
    assertThat(shift.warnings()).extracting(Warning::kind).containsExactly("separate nudges");
  }

  @Test
  void aResponseOutsideTheSectorIsRefused() {
    List<PauliSum> x = List.of(PauliSum.parse(4, "X0"));
    State<PauliSum> free = rbm().samples(256).settle(Systems.ring(4, "Xi Xj + Yi Yj + Zi Zj"));
    assertThatThrownBy(() -> free.response(x.get(0), x))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("conservation law");
  }

  @Test
  void complexStatesGiveTheEnergyAndTheGradient() {
    SpinCase known = SpinCase.load("complex-6");
    State<PauliSum> free = rbm().settle(known.hamiltonian());
    GroundStateTest.assertEnergy(free, known.expected().energy(), 1e-4);
    PauliSum cost = known.nudge(known.expected().outputs());
    assertGradient(
        known,
        symmetric(free.nudge(cost, new double[] {0.2, -0.2}, known.model().terms())),
        known.expected().symmetric());
  }

  @Test
  void exactSummationLeavesOnlyTheErrorOfTheAnsatz() {
    SpinCase known = SpinCase.load("ising-8");
    State<PauliSum> free = Vmc.rbm().moves(RbmSolver.Moves.SUM).settle(known.hamiltonian());
    assertThat(free.energy().error()).isZero();
    assertThat(free.energy().mean() - known.expected().energy()).isBetween(0.0, 1e-4);
    Measurement response = free.response(known.probes().get(0), known.model().terms());
    assertThat(known.gradient(response.means()))
        .containsExactly(known.expected().response(), within(2e-3));
    assertThat(response.warnings()).isEmpty();
  }
}
