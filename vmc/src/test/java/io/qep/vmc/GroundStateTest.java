package io.qep.vmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.qep.models.BadInputException;
import io.qep.models.ComputationException;
import io.qep.models.PauliSum;
import io.qep.models.solver.Effort;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import io.qep.models.testing.SpinCase;
import io.qep.numerics.Parallel;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A check within 4.5 errors of 32 blocks fails by chance about once in 10,000 seeds. */
class GroundStateTest extends OnBackend {
  static void assertAgrees(Estimate estimate, double exact) {
    assertThat(estimate.mean()).isCloseTo(exact, within(4.5 * estimate.error()));
  }

  static void assertEnergy(State<PauliSum> state, double exact, double relative) {
    assertThat(state.energy().mean()).isCloseTo(exact, within(relative * Math.abs(exact)));
    assertThat(state.energy().mean())
        .as("the variational bound")
        .isGreaterThan(exact - 4.5 * state.energy().error() - 1e-6);
    assertThat(state.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"ising-8", "ising-12-mixed-fields"})
  void defaultsReachTheExactEnergyAndOutputs(String name) {
    SpinCase known = SpinCase.load(name);
    State<PauliSum> state = rbm().settle(known.hamiltonian());
    assertEnergy(state, known.expected().energy(), 1e-4);
    List<Estimate> outputs = state.measure(known.model().outputs()).estimates();
    for (int k = 0; k < outputs.size(); k++) {
      assertAgrees(outputs.get(k), known.expected().outputs()[k]);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, -1})
  void theSignOfTheFieldTurnsXAndKeepsTheEnergy(double field) {
    State<PauliSum> state = rbm().settle(Systems.isingRing(6, field));
    assertEnergy(state, -7.727407, 1e-4);
    assertAgrees(
        state.measure(List.of(PauliSum.parse(6, "X2"))).estimate(0), field * 7.727407 / 12);
  }

  @Test
  void anOrderedRingHoldsBothWells() {
    State<PauliSum> state = rbm().settle(Systems.isingRing(12, 0.2));
    assertEnergy(state, -12.120303, 1e-4);
    Estimate magnetization = state.measure(List.of(PauliSum.parse(12, "Z0"))).estimate(0);
    assertAgrees(magnetization, 0);
    assertThat(magnetization.error()).isLessThan(0.02);
  }

  @Test
  void aWeakFieldPicksOneWellOfAnOrderedRing() {
    State<PauliSum> state = rbm().settle(Systems.ring(12, "-Zi Zj - 0.3 Xi + 0.004 Zi"));
    // One well has the magnetization (1 − h²)^⅛ of the infinite chain.
    double magnetization = state.measure(List.of(Systems.ring(12, "Zi/12"))).estimate(0).mean();
    assertThat(magnetization).isCloseTo(-Math.pow(1 - 0.09, 0.125), within(0.01));
  }

  @Test
  void spinsPastSixtyFourAreSolved() {
    State<PauliSum> state = rbm().at(Effort.PREDICTION).settle(Systems.isingRing(70, 3));
    assertEnergy(state, Systems.isingRingEnergy(70, 1, 3), 2e-3);
  }

  @Test
  void plainReconfigurationConvergesToo() {
    var settings =
        VmcSettings.defaults()
            .optimizer(VmcSettings.Optimizer.PLAIN)
            .stepSamples(1024)
            .tolerance(1e-3);
    assertEnergy(
        rbm(settings).hiddenUnits(8).settle(Systems.isingRing(8, 1)),
        Systems.isingRingEnergy(8, 1, 1),
        1e-3);
  }

  @Test
  void anExactStateHasNoErrorAndNoAlarm() {
    State<PauliSum> state = rbm().settle(PauliSum.parse(2, "3"));
    assertThat(state.energy()).isEqualTo(Estimate.exact(3));
    assertThat(state.variance()).isZero();
    assertThat(state.warnings()).isEmpty();
  }

  @Test
  void theUnitOfEnergyChangesNothing() {
    SpinCase known = SpinCase.load("ising-8");
    for (double unit : new double[] {1e-9, 1e9}) {
      State<PauliSum> state = rbm().settle(known.hamiltonian().times(unit));
      assertThat(state.energy().mean() / unit / known.expected().energy())
          .isCloseTo(1, within(1e-4));
    }
  }

  @Test
  void aWarmStartConvergesWithinStepsThatAColdOneCannot() {
    State<PauliSum> nearby = rbm().settle(Systems.isingRing(8, 1.02));
    RbmSolver brief = rbm(VmcSettings.defaults().maxSteps(4).tolerance(1e-4));
    PauliSum hamiltonian = Systems.isingRing(8, 1);
    assertEnergy(brief.settle(hamiltonian, nearby, 1), Systems.isingRingEnergy(8, 1, 1), 1e-4);
    assertThat(brief.settle(hamiltonian).warnings())
        .extracting(Warning::kind)
        .contains("not converged");
  }

  @Test
  void aSingularMetricGivesAFiniteStepAndSaysSo() {
    var settings = VmcSettings.defaults().diagonalShift(0).maxSteps(20);
    State<PauliSum> state =
        rbm(settings)
            .symmetry(RbmSolver.Symmetry.NONE)
            .hiddenUnits(5)
            .settle(Systems.ring(5, "-Zi Zj - Xi - 0.1 Zi"));
    // A product state reaches −6.69.
    assertThat(state.energy().mean()).isBetween(-7.0, -6.69);
    assertThat(state.warnings()).extracting(Warning::kind).contains("singular metric");
  }

  @Test
  void anAnsatzThatIsTooSmallIsCalledRough() {
    State<PauliSum> state = rbm().hiddenUnits(1).pairs(false).settle(Systems.isingRing(16, 1));
    assertThat(state.warnings()).extracting(Warning::kind).contains("rough state");
  }

  @Test
  void aLocalEnergyThatIsNotFiniteStopsTheRunAtItsStep() {
    assertThatThrownBy(() -> rbm().settle(PauliSum.parse(2, "1e200 Z0 Z1 - 1e200 X0 - 1e200 X1")))
        .isInstanceOf(ComputationException.class)
        .hasMessageContaining("step 1");
  }

  @Test
  void whatCannotFitIsRefusedWithItsSize() {
    assertThatThrownBy(() -> rbm().hiddenUnits(1_000_000).check(Systems.isingRing(100, 1)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("GB");
  }

  @ParameterizedTest
  @ValueSource(strings = {"X0 X1 + X1 X2 + X0 X2", "-X0 + 0.3 Y1"})
  void theRealMachineRefusesSignsThatNoGaugeRemoves(String hamiltonian) {
    assertThatThrownBy(() -> rbm().complex(false).check(PauliSum.parse(3, hamiltonian)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("RbmSolver.complex");
  }

  @Test
  void theThreadCountChangesNoNumber() {
    SpinCase known = SpinCase.load("ising-8");
    List<List<Estimate>> results =
        List.of(1, 2, 8).stream()
            .map(
                threads ->
                    Parallel.withThreads(
                        threads,
                        () ->
                            rbm()
                                .samples(2048)
                                .hiddenUnits(8)
                                .settle(known.hamiltonian(), 5)
                                .response(known.probes().get(0), known.model().terms())
                                .estimates()))
            .toList();
    assertThat(results.get(1)).isEqualTo(results.get(0));
    assertThat(results.get(2)).isEqualTo(results.get(0));
  }
}
