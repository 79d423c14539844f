package io.qep.vmc;

import static org.assertj.core.api.Assertions.assertThat;

import io.qep.models.PauliSum;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.State;
import io.qep.numerics.Parallel;
import java.util.List;
import org.junit.jupiter.api.Test;

class OptimizerNoiseTest {
  private static final int SEEDS = 40;

  /**
   * The last spin is free, so its estimator has next to no noise, and all of its error is the
   * optimizer's. Two errors should cover 95%, and under 85% of 40 seeds happens once in 300 tries.
   */
  @Test
  void theErrorOfAnOutputCoversTheNoiseOfTheOptimizer() {
    PauliSum hamiltonian =
        PauliSum.parse(5, "-Z0 Z1 - Z1 Z2 - Z2 Z3 - 2 X0 - 2 X1 - 2 X2 - 2 X3 + Z0 - 4 X4 - 3 Z4");
    RbmSolver solver =
        Vmc.rbm(VmcSettings.defaults().stepSamples(1024).tolerance(1e-3)).hiddenUnits(3);
    List<Estimate> values =
        Parallel.map(
            SEEDS,
            seed ->
                solver
                    .settle(hamiltonian, (State<PauliSum>) null, seed)
                    .measure(List.of(PauliSum.parse(5, "Z4")))
                    .estimate(0));
    long covered = values.stream().filter(z -> Math.abs(z.mean() - 0.6) <= 2 * z.error()).count();
    assertThat(covered).isGreaterThanOrEqualTo(SEEDS * 85 / 100);
    assertThat(values).allMatch(z -> z.error() < 0.01);
  }
}
