package io.qep.vmc;

import static org.assertj.core.api.Assertions.assertThat;

import io.qep.vmc.internal.analysis.ConnectedElements;
import io.qep.vmc.internal.core.Batch;
import io.qep.vmc.internal.core.ChainGroups;
import io.qep.vmc.internal.core.LocalValues;
import io.qep.vmc.internal.sr.Objective;
import io.qep.vmc.internal.sr.StepRule;
import io.qep.vmc.internal.state.Descent;
import io.qep.vmc.internal.state.FixedSteps;
import java.util.List;
import org.junit.jupiter.api.Test;

class DescentTest {
  /** Goes to a wreck until it is told to back off, and then stays where it is. */
  private static final class Reckless implements StepRule<ConnectedElements> {
    private final double[] wreck;
    private boolean warned;

    Reckless(double[] wreck) {
      this.wreck = wreck;
    }

    @Override
    public double[] step(
        Batch<ConnectedElements> batch,
        LocalValues localEnergy,
        Objective<ConnectedElements> objective,
        double annealed) {
      return warned ? batch.wavefunction().parameters() : wreck;
    }

    @Override
    public boolean backOff() {
      warned = true;
      return true;
    }
  }

  @Test
  void aWreckIsUndoneEvenIfLaggingChainsGiveItALowerEnergy() {
    RbmSolver solver = Vmc.rbm().symmetry(RbmSolver.Symmetry.NONE);
    var posed = RbmProblem.of(Systems.isingRing(8, 1), solver);
    var problem = posed.problem();
    var start = problem.ansatz().at(posed.start());
    List<double[]> stale = new ChainGroups<>(start, 4, 16, 1).on(start, 4).draw(4);
    double[] wreck = posed.start().clone();
    wreck[posed.ansatz().layout().visible(0)] += 3;
    assertThat(
            Batch.of(problem.ansatz().at(wreck), stale)
                .localValues(problem.compiled())
                .summary()
                .energy()
                .mean())
        .isLessThan(Systems.isingRingEnergy(8, 1, 1));

    var tuning = solver.settings().tuning(false);
    var descent =
        new Descent<>(
            problem,
            tuning,
            (request, samples) -> Batch.of(request.wavefunction(), stale),
            new Reckless(wreck),
            start);
    descent.run("a test", new FixedSteps(2, 1024, tuning.supervision(), false), () -> {});
    assertThat(descent.wavefunction().parameters()).isEqualTo(posed.start());
    assertThat(descent.steps().get(1)).isEqualTo(descent.steps().get(0));
  }
}
