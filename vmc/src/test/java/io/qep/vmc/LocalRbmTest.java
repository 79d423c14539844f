package io.qep.vmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.qep.models.PauliSum;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.State;
import io.qep.reference.Dmrg;
import io.qep.reference.Exact;
import io.qep.vmc.internal.rbm.RbmLayout;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LocalRbmTest {
  private static RbmLayout layout(RbmSolver solver, PauliSum hamiltonian) {
    return RbmProblem.of(hamiltonian, solver).ansatz().layout();
  }

  @Test
  void defaultsGiveALargeSparseSystemParametersInProportionToItsSize() {
    PauliSum field = PauliSum.parse(300, "0.1 Z0");
    assertThat(layout(Vmc.rbm(), Systems.isingRing(300, 1.5).plus(field)).size())
        .isLessThan(31 * 300);
    assertThat(layout(Vmc.rbm(), Systems.isingRing(100, 1.5)).connectivity().isLocal()).isFalse();
    assertThat(
            layout(Vmc.rbm().neighbourhood(300), Systems.isingRing(300, 1.5))
                .connectivity()
                .isLocal())
        .isFalse();
  }

  @Test
  void localUnitsFindTheFreeFermionEnergy() {
    State<PauliSum> state =
        Vmc.rbm(VmcSettings.defaults().tolerance(2e-4).stepSamples(1024))
            .neighbourhood(11)
            .settle(Systems.isingRing(40, 1.5));
    assertThat(state.energy().mean())
        .isCloseTo(Systems.isingRingEnergy(40, 1, 1.5), withinPercentage(0.01));
    assertThat(state.warnings()).isEmpty();
  }

  @Test
  void underDisorderTheyOutnumberTheSamplesOfAStepAndStillGiveTheEnergyAndAResponse() {
    int spins = 48;
    PauliSum hamiltonian =
        PauliSum.parse(
            spins,
            IntStream.range(0, spins)
                .mapToObj(
                    i ->
                        "- "
                            + (2 + 0.4 * Math.sin(i * i))
                            + " X"
                            + i
                            + (i > 0 ? " - Z" + (i - 1) + " Z" + i : ""))
                .collect(Collectors.joining(" ")));
    State<PauliSum> known = Dmrg.spins().bondDimension(16).settle(hamiltonian);
    State<PauliSum> state =
        Vmc.rbm(VmcSettings.defaults().tolerance(1e-4).stepSamples(768))
            .neighbourhood(9)
            .settle(hamiltonian, 5);
    assertThat(state.warnings()).isEmpty();
    assertThat(state.energy().mean()).isCloseTo(known.energy().mean(), withinPercentage(0.005));

    PauliSum field = PauliSum.parse(spins, "X20");
    List<PauliSum> bond = List.of(PauliSum.parse(spins, "Z20 Z21"));
    Estimate slope = state.response(field, bond).estimate(0);
    assertThat(slope.mean())
        .isCloseTo(known.response(field, bond).estimate(0).mean(), within(4 * slope.error()));
  }

  @Test
  void theyFollowExchangesWithoutAnySymmetry() {
    PauliSum hamiltonian =
        Systems.ring(10, "Xi Xj + Yi Yj + 0.5 Zi Zj")
            .plus(PauliSum.parse(10, "0.3 Z0 Z1 + 0.2 Z4 Z5"));
    State<PauliSum> state =
        Vmc.rbm(VmcSettings.defaults().tolerance(2e-3).stepSamples(2048))
            .neighbourhood(9)
            .settle(hamiltonian);
    assertThat(state.energy().mean())
        .isCloseTo(Exact.spins().settle(hamiltonian).energy().mean(), withinPercentage(0.1));
  }

  @Test
  void whatTheyCannotHoldIsRefused() {
    assertThatThrownBy(() -> Vmc.rbm().neighbourhood(2).check(Systems.isingRing(8, 1)))
        .hasMessageContaining("Raise RbmSolver.neighbourhood");
    assertThatThrownBy(
            () -> Vmc.rbm().neighbourhood(3).check(Systems.ring(8, "Zi Zj - Xi + 0.2 Yi Zj")))
        .hasMessageContaining("complex");
  }
}
