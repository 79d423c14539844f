package io.qep.vmc.internal.pilot;

import io.qep.models.PauliSum;
import io.qep.models.Seeds;
import io.qep.models.solver.Effort;
import io.qep.models.solver.Warning;
import io.qep.vmc.internal.analysis.Conservation;
import io.qep.vmc.internal.core.Diagnostics;
import io.qep.vmc.internal.core.StepTuning;
import io.qep.vmc.internal.core.Tuning;
import io.qep.vmc.internal.spin.SpinSearch;
import io.qep.vmc.internal.state.EnergyMinimizer;
import io.qep.vmc.internal.state.VmcState;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * Makes a state of the best pilot that the budget allows, times a Jastrow factor that is fitted on
 * samples.
 */
record PilotFactor(SpinSearch search, Conservation conserved) {
  /** The share that the further samples of a precise pilot may take. */
  private static final double SAMPLING_SHARE = 3.0 / 40;

  private static final int AVERAGED_STEPS = 8;
  private static final int FEWEST_STEP_SAMPLES = 1024;

  VmcState<PauliSum, ?> settle(PilotSearch pilot, long seed) {
    Tuning tuning = search.tuning();
    boolean precise = tuning.effort() == Effort.PRECISE;
    pilot.grow(0.75 * tuning.budget(), Double.POSITIVE_INFINITY);
    if (search.isPlain()) {
      pilot.project(
          conserved.paritiesOfPositiveState(search.system().spins(), search.system().gauge()));
    }
    if (precise) {
      pilot.challenge(tuning.budget());
    }
    PilotAnsatz ansatz = PilotAnsatz.of(pilot.best(), tuning, search.beyond());
    List<Warning> doubts =
        pilot.isDegenerate() || conserved.forcesDegeneracy()
            ? List.of(Diagnostics.DEGENERATE)
            : List.of();
    var problem = ansatz.posedFor(search.system(), doubts);
    // A short step in imaginary time keeps noise from tilting the pilot along its softest
    // directions.
    var step =
        new StepTuning(
            true,
            Optional.of(StepTuning.Method.CONJUGATE_GRADIENTS),
            1,
            OptionalDouble.empty(),
            10,
            0.1,
            0.1,
            StepTuning.Use.SAMPLES);
    // Within a sector, a pilot's estimators are noisier than an RBM's, but its samples may be
    // cheap.
    double affordable =
        Math.min(
            Integer.MAX_VALUE / 2.0, SAMPLING_SHARE * tuning.budget() / ansatz.secondsPerSample());
    int samples =
        (int)
            Math.max(tuning.samples(), precise ? Math.min(4.0 * tuning.samples(), affordable) : 0);
    // On a truncated pilot the steps are noisy, and only a mean of several is worth more than none.
    Tuning steps =
        precise && !pilot.isConverged()
            ? tuning.shortened(
                Integer.MAX_VALUE,
                AVERAGED_STEPS,
                (int) Math.max(FEWEST_STEP_SAMPLES, affordable / AVERAGED_STEPS))
            : tuning.shortened(Integer.MAX_VALUE, 2, FEWEST_STEP_SAMPLES);
    VmcState<PauliSum, ?> state =
        EnergyMinimizer.settle(
            problem,
            new double[ansatz.factor().size()],
            steps.with(step, samples),
            Seeds.derive(seed, -4));
    return state.reviewed(SecondOpinion.figures(state, Optional.of(pilot)), List.of());
  }
}
