package io.qep.vmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.qep.models.BadInputException;
import io.qep.models.PauliSum;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.Nudged;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Closed forms. A check at five errors from 16 blocks fails by chance once in 6,000. */
class LevelsTest {
  private static final VmcSettings QUICK = VmcSettings.defaults().samples(4096).stepSamples(1024);

  private static State<PauliSum> level(int index, int spins, String hamiltonian) {
    return Vmc.rbm(QUICK)
        .escalation(RbmSolver.Escalation.NEVER)
        .level(index)
        .settle(PauliSum.parse(spins, hamiltonian));
  }

  private static List<String> kinds(List<Warning> warnings) {
    return warnings.stream().map(Warning::kind).toList();
  }

  private static void assertNear(Estimate estimate, double expected) {
    assertThat(estimate.mean()).isCloseTo(expected, within(5 * estimate.error() + 1e-4));
    assertThat(estimate.error()).isLessThan(0.05);
  }

  @Test
  void oddAndEvenLevelsAreFoundAboveAnEvenGroundState() {
    double[] energies = {-Math.sqrt(5), -1, 1, Math.sqrt(5)};
    for (int index = 1; index < energies.length; index++) {
      State<PauliSum> state = level(index, 2, "-Z0 Z1 - X0 - X1");

      assertNear(state.energy(), energies[index]);
      assertThat(state.warnings()).isEmpty();
      assertThat(state.isLowest()).isFalse();
    }
  }

  @Test
  void theUpperStateOfASpinTurnsAgainstItsField() {
    // With H = −X − hZ, the upper state has ⟨Z⟩ = −h/√(1 + h²). The nudge lowers h by β.
    State<PauliSum> free = level(1, 1, "-X0 - 0.5 Z0");
    PauliSum z = PauliSum.parse(1, "Z0");
    Nudged<PauliSum> nudged = free.nudge(z, new double[] {0.3}, List.of(z)).get(0);

    assertNear(free.measure(List.of(z)).estimate(0), -0.5 / Math.sqrt(1.25));
    assertNear(free.response(z, List.of(z)).estimate(0), Math.pow(1.25, -1.5));
    assertNear(nudged.shifts().estimate(0), 0.5 / Math.sqrt(1.25) - 0.2 / Math.sqrt(1.04));
    assertNear(nudged.energyShift().estimate(0), Math.sqrt(1.04) - Math.sqrt(1.25));
    assertNear(nudged.state().energy(), Math.sqrt(1.04));
    assertThat(nudged.shifts().warnings()).isEmpty();
  }

  @Test
  void aStateKeepsItsIdentityThroughACrossingAndWarns() {
    PauliSum cost = PauliSum.parse(2, "-X0");
    State<PauliSum> free = level(1, 2, "-X0 - 1.2 X1");
    Nudged<PauliSum> nudged = free.nudge(cost, new double[] {0.5}, List.of()).get(0);

    assertNear(nudged.energyShift().estimate(0), 0.5);
    assertNear(nudged.state().energy(), 0.3);
    assertThat(kinds(nudged.shifts().warnings())).containsExactly("level crossing");
  }

  @Test
  void aDegenerateLevelWarns() {
    String ring = "-0.5 Z0 Z1 - 0.5 Z1 Z2 - 0.5 Z2 Z3 - 0.5 Z3 Z0 - X0 - X1 - X2 - X3";

    assertThat(level(1, 4, ring).warnings()).isEmpty();
    assertThat(kinds(level(2, 4, ring).warnings())).contains("degenerate level");
  }

  @Test
  void aLevelWhereTheGroundStateHasNoSamplesWarns() {
    assertThat(kinds(level(1, 2, "-0.2 Z0 - 0.001 X0 - X1").warnings())).contains("missed level");
    String wells = "-Z0 Z1 - Z1 Z2 - Z2 Z3 - Z3 Z0 - 0.3 Z0 - 0.2 X0 - 0.2 X1 - 0.2 X2 - 0.2 X3";
    assertThat(kinds(level(1, 4, wells).warnings())).contains("missed level");
  }

  @Test
  void tooFewStepsWarn() {
    PauliSum chain = PauliSum.parse(3, "-Z0 Z1 - Z1 Z2 - X0 - X1 - X2 - 0.1 Z0");

    assertThat(Vmc.rbm(QUICK.maxSteps(1)).level(1).settle(chain).warnings())
        .anyMatch(warning -> warning.toString().startsWith("not converged: level 1"));
  }

  @Test
  void whatTheTangentSpaceCannotHoldIsRefused() {
    assertThatThrownBy(() -> level(2, 1, "-X0")).hasMessageContaining("0 to 1");
    assertThatThrownBy(() -> level(1, 1, "-X0").response(PauliSum.parse(1, "Y0"), List.of()))
        .hasMessageContaining("nudged state complex");
    assertThatThrownBy(() -> Vmc.rbm().complex(true).level(1).check(PauliSum.parse(1, "-X0")))
        .hasMessageContaining("real ansatz");
    assertThatThrownBy(() -> Vmc.rbm().level(17)).hasMessageContaining("Exact");
    assertThatThrownBy(() -> level(1, 2, "-X0 - Y0 Z1 - X1"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("Exact");
  }
}
