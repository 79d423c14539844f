package io.qep.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.qep.models.PauliSum;
import io.qep.models.solver.Solver;
import io.qep.models.solver.State;
import io.qep.models.testing.RandomMolecules;
import io.qep.reference.Dmrg;
import io.qep.reference.Exact;
import io.qep.vmc.RbmSolver;
import io.qep.vmc.Vmc;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class MoleculesTest {
  /** The number that are within 10⁻⁶ of the exact energy, by DMRG and by the default solver. */
  private static int[] right(int first, int count, int mostOrbitals) {
    int[] right = new int[2];
    for (int seed = first; seed < first + count; seed++) {
      PauliSum hamiltonian = RandomMolecules.of(4 + seed / 3 % (mostOrbitals - 3), seed);
      State<PauliSum> exact = Exact.spins().settle(hamiltonian);
      List<Solver<PauliSum>> solvers = List.of(Dmrg.spins(), Vmc.rbm());
      for (int k = 0; k < 2; k++) {
        State<PauliSum> state = solvers.get(k).settle(hamiltonian, seed);
        right[k] += Math.abs(state.energy().mean() - exact.energy().mean()) < 1e-6 ? 1 : 0;
        assertThat(state.warnings().isEmpty())
            .as("seed %s, solver %s: %s", seed, k, state.warnings())
            .isEqualTo(exact.warnings().isEmpty());
      }
    }
    return right;
  }

  @Test
  void aFewHaveTheirLowestState() {
    assertThat(right(0, 6, 5)).containsOnly(6);
  }

  @Tag("long")
  @Test
  void twoHundredHaveTheirLowestState() {
    assertThat(right(1000, 200, 6)).containsOnly(200);
  }

  @Test
  void thePilotTakesAMagnetizationAndALevel() {
    PauliSum hamiltonian = RandomMolecules.of(4, 5);
    for (int level = 0; level < 2; level++) {
      State<PauliSum> state =
          Vmc.rbm()
              .escalation(RbmSolver.Escalation.ALWAYS)
              .magnetization(2)
              .level(level)
              .settle(hamiltonian);
      assertThat(state.energy().mean())
          .isCloseTo(
              Exact.spins().magnetization(2).level(level).settle(hamiltonian).energy().mean(),
              within(1e-6));
    }
  }
}
