package io.qep.vmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.qep.models.Lattice;
import io.qep.models.LatticeModel;
import io.qep.models.PauliSum;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.Solver;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import io.qep.numerics.Parallel;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * {@link VmcSettings#accuracy} as the only setting, against closed forms and published energies.
 */
class AccuracyTest {
  private static final PauliSum SQUARE =
      LatticeModel.ising(Lattice.square(6, 6, true), 1, 3).hamiltonian();
  private static final double SQUARE_ENERGY = -115.232707;

  private static State<PauliSum> settle(PauliSum hamiltonian, double accuracy, long seed) {
    return Vmc.rbm(VmcSettings.defaults().accuracy(accuracy)).settle(hamiltonian, seed);
  }

  private static double miss(State<PauliSum> state, double exact) {
    return Math.abs(state.energy().mean() / exact - 1);
  }

  /** One seed in 100 should miss, so two of these 20 do once in 60 trials. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-3, 1e-4, 1e-5})
  void aPlaneIsAsAccurateAsWasAskedOnNineteenSeedsOfTwenty(double accuracy) {
    List<State<PauliSum>> states = Parallel.map(20, seed -> settle(SQUARE, accuracy, 300 + seed));
    assertThat(states)
        .filteredOn(state -> miss(state, SQUARE_ENERGY) <= accuracy && state.warnings().isEmpty())
        .hasSizeGreaterThanOrEqualTo(19);
  }

  @Test
  void aLooserAccuracyTakesASmallerAnsatzThatIsRestoredAsItIs() {
    Solver<PauliSum> solver = Vmc.rbm(VmcSettings.defaults().accuracy(2e-3));
    State<PauliSum> state = solver.settle(SQUARE, 1);
    assertThat(state.ansatz().orElseThrow()).contains("37 hidden units");
    assertThat(solver.restore(SQUARE, state.stored().orElseThrow(), 1).ansatz())
        .isEqualTo(state.ansatz());
    assertThat(miss(solver.settle(SQUARE, state.snapshot().orElseThrow(), 2), SQUARE_ENERGY))
        .isLessThan(2e-3);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-4, 1e-5, 1e-6})
  void aCriticalRingGetsJustEnoughOfDmrgAndItsMeansKeepAnError(double accuracy) {
    State<PauliSum> state = settle(Systems.isingRing(40, 1), accuracy, 1);
    double energy = Systems.isingRingEnergy(40, 1, 1);
    assertThat(miss(state, energy)).isLessThan(accuracy);
    assertThat(state.warnings()).isEmpty();
    // At the critical point the couplings and the fields have half of the energy each.
    Estimate bond = state.measure(List.of(PauliSum.parse(40, "Z0 Z1"))).estimate(0);
    assertThat(bond.mean()).isCloseTo(-energy / 80, within(4.5 * bond.error() + 1e-4));
  }

  @Test
  void anAnsatzThatCannotGetThereSaysSo() {
    State<PauliSum> state =
        Vmc.rbm(VmcSettings.defaults().accuracy(1e-6).stepSamples(512))
            .hiddenUnits(1)
            .pairs(false)
            .settle(Systems.isingRing(10, 1));
    assertThat(state.warnings()).extracting(Warning::kind).contains("accuracy not reached");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, -1e-4, 1, Double.NaN})
  void itIsARelativeError(double accuracy) {
    assertThatThrownBy(() -> VmcSettings.defaults().accuracy(accuracy))
        .hasMessageContaining("above 0 and below 1");
  }
}
