package io.qep.reference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.qep.models.BadInputException;
import io.qep.models.PauliSum;
import io.qep.models.solver.Effort;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Nudged;
import io.qep.models.solver.State;
import io.qep.numerics.Lanczos;
import io.qep.numerics.Parallel;
import io.qep.reference.internal.exact.GroundSearch;
import java.util.Arrays;
import java.util.List;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HardCasesTest {
  private static final Offset<Double> CLOSE = within(1e-11);

  private static State<PauliSum> settle(int spins, String hamiltonian) {
    return Exact.spins().settle(PauliSum.parse(spins, hamiltonian));
  }

  private static List<PauliSum> operators(int spins, String... texts) {
    return Arrays.stream(texts).map(text -> PauliSum.parse(spins, text)).toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "3"})
  void constantHamiltonianRaisesNoAlarmUntilSomethingIsMeasured(String constant) {
    State<PauliSum> state = settle(3, constant);
    assertThat(state.energy().mean()).isEqualTo(Double.parseDouble(constant));
    assertThat(state.variance()).isZero();
    assertThat(state.warnings()).isEmpty();
    assertThat(state.measure(operators(3, "Z0")).warnings()).isNotEmpty();
    Measurement response = state.response(PauliSum.parse(3, "Z0"), operators(3, "Z0"));
    assertThat(response.means()[0]).isFinite();
    assertThat(response.warnings()).isNotEmpty();
  }

  @Test
  void oneSpinPointsAlongItsField() {
    State<PauliSum> state = settle(1, "-2 X0 - 3 Y0 + 6 Z0");
    assertThat(state.energy().mean()).isCloseTo(-7, CLOSE);
    assertThat(state.measure(operators(1, "X0", "Y0", "Z0 + 1")).means())
        .containsExactly(new double[] {2 / 7.0, 3 / 7.0, 1 / 7.0}, CLOSE);
  }

  @Test
  void classicalStateRespondsToTransverseFieldsRealAndImaginary() {
    State<PauliSum> state = settle(2, "-2 Z0 - Z0 Z1");
    List<PauliSum> observables = operators(2, "X1", "Y1", "Z1");
    assertThat(state.measure(observables).means()).containsExactly(0, 0, 1);
    assertThat(state.response(PauliSum.parse(2, "X1 + 3 Y1"), observables).means())
        .containsExactly(new double[] {-1, -3, 0}, CLOSE);
    assertThat(
            state
                .nudge(PauliSum.parse(2, "Y1"), new double[] {0.75}, observables)
                .get(0)
                .shifts()
                .means())
        .containsExactly(new double[] {0, -0.6, -0.2}, CLOSE);
  }

  @Test
  void costThatCommutesWithTheHamiltonianMovesNothing() {
    PauliSum hamiltonian = new Ring(8, 1, 0).hamiltonian();
    Measurement response =
        Exact.spins().settle(hamiltonian).response(hamiltonian, operators(8, "X0", "Z0 Z1"));
    assertThat(response.means()).containsExactly(new double[2], CLOSE);
    assertThat(response.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "2, -Z0 Z1, -1",
    "2, -X0, -1",
    "12, Y3, -1",
    "10, X0 X1 + Z0 Z1, -2",
    "3, X0 X1 + Y0 Y1 + Z0 Z1 + X1 X2 + Y1 Y2 + Z1 Z2, -4"
  })
  void degenerateGroundStateIsFlaggedAndHasTheRightEnergy(
      int spins, String hamiltonian, double energy) {
    State<PauliSum> state = settle(spins, hamiltonian);
    assertThat(state.energy().mean()).isCloseTo(energy, CLOSE);
    assertThat(state.warnings()).singleElement().asString().contains("degenerate", "same energy");
  }

  @Test
  void twoWellsThatBarelyTunnelAreFlaggedWithTheirSplitting() {
    assertThat(Exact.spins().settle(new Ring(12, 0.2, 0).hamiltonian()).warnings())
        .singleElement()
        .asString()
        .contains("degenerate", "e-09 higher");
  }

  @Test
  void warmStartLeavesASectorThatNoLongerHoldsTheGroundState() {
    // The total Z is conserved. The singlet has −3, and the polarized state 1 − 2 × field.
    State<PauliSum> singlet = settle(2, "X0 X1 + Y0 Y1 + Z0 Z1");
    PauliSum polarizing = PauliSum.parse(2, "X0 X1 + Y0 Y1 + Z0 Z1 - 2.00000001 (Z0 + Z1)");
    assertThat(Exact.spins().settle(polarizing, singlet, 1).energy().mean())
        .isCloseTo(-3.00000002, CLOSE);
    Nudged<PauliSum> nudged =
        singlet.nudge(PauliSum.parse(2, "-Z0 - Z1"), new double[] {3}, operators(2, "Z0")).get(0);
    assertThat(nudged.energyShift().means()[0]).isCloseTo(-2, CLOSE);
    assertThat(nudged.shifts().means()[0]).isCloseTo(1, CLOSE);
  }

  @Test
  void stateOfAnotherSizeIsNoStart() {
    PauliSum hamiltonian = new Ring(6, 1, 0).hamiltonian();
    assertThat(Exact.spins().settle(hamiltonian, settle(2, "X0 + Y1"), 9).energy())
        .isEqualTo(Exact.spins().settle(hamiltonian).energy());
  }

  @ParameterizedTest
  @CsvSource({"1e-200, 0", "1e200, 0", "1, 1e12"})
  void unitAndZeroOfEnergyChangeNoObservable(double unit, double zero) {
    var ring = new Ring(8, 1, 0);
    State<PauliSum> state = Exact.spins().settle(ring.hamiltonian().times(unit).plus(zero));
    assertThat(state.warnings()).isEmpty();
    assertThat(state.measure(List.of(ring.field())).means()[0]).isCloseTo(ring.meanField(), CLOSE);
  }

  @Test
  void searchThatRunsOutOfStepsSaysSoAndReportsItsVariance() {
    var hurried = new ExactDiagonalization(new GroundSearch(new Lanczos(6)), false);
    var ring = new Ring(6, 1, 0);
    State<PauliSum> state = hurried.settle(ring.hamiltonian());
    assertThat(state.warnings()).singleElement().asString().contains("not converged", "6 steps");
    double square = state.measure(List.of(ring.hamiltonian().squared())).means()[0];
    assertThat(state.variance())
        .isGreaterThan(1e-3)
        .isCloseTo(square - Math.pow(state.energy().mean(), 2), CLOSE);
    assertThat(state.response(ring.field(), List.of(ring.field())).warnings())
        .anyMatch(warning -> warning.message().contains("response"));
  }

  @Test
  void operatorOnOtherSpinsIsRefused() {
    assertThatThrownBy(() -> settle(2, "X0 + X1").measure(operators(3, "Z2")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("3 spins");
  }

  @ParameterizedTest
  @CsvSource({"29, 40.0 GB of heap", "42, '32,768.0 GB'", "64, 2^64", "2000, 2^2000"})
  void systemTooLargeIsRefusedWithItsSizeAndTheWayOut(int spins, String size) {
    PauliSum hamiltonian = PauliSum.parse(spins, "X0 + Z" + (spins - 1));
    assertThatThrownBy(() -> Exact.spins().check(hamiltonian))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(spins + " spins", size, "vmc");
    assertThatThrownBy(() -> Exact.spins().settle(hamiltonian))
        .isInstanceOf(BadInputException.class);
  }

  @Test
  void batchMustFitOnceForEachThread() {
    PauliSum hamiltonian = new Ring(22, 1, 0).hamiltonian();
    Parallel.withThreads(
        64,
        () -> {
          Exact.spins().at(Effort.PRECISE).check(hamiltonian);
          return assertThatThrownBy(() -> Exact.spins().at(Effort.TRAINING).check(hamiltonian))
              .isInstanceOf(BadInputException.class)
              .hasMessageContainingAll("64 examples at once", "--threads");
        });
  }
}
