package io.qep.vmc.internal.pilot;

import io.qep.models.PauliSum;
import io.qep.models.Seeds;
import io.qep.models.solver.Warning;
import io.qep.vmc.internal.analysis.ConnectedElements;
import io.qep.vmc.internal.core.Diagnostics;
import io.qep.vmc.internal.core.Problem;
import io.qep.vmc.internal.core.StepTuning;
import io.qep.vmc.internal.core.Supervision;
import io.qep.vmc.internal.core.Tuning;
import io.qep.vmc.internal.spin.SpinSearch;
import io.qep.vmc.internal.state.Descent;
import io.qep.vmc.internal.state.SampledState;
import io.qep.vmc.internal.state.VmcState;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * Makes a state of the best pilot that the budget allows. One that has converged, or has the
 * accuracy that was asked for, is contracted. Any other gets a Jastrow factor, which is fitted on
 * samples.
 *
 * @param sampled whether it is to have that factor in any case
 * @param challenged whether it must first meet the lowest state that is orthogonal to it
 */
public record PilotAnswer(
    SpinSearch search, PilotSearch pilot, boolean sampled, boolean challenged) {
  /** The share of the budget that the further samples of a precise pilot may take. */
  private static final double SAMPLING_SHARE = 3.0 / 40;

  private static final int AVERAGED_STEPS = 8;
  private static final int FEWEST_STEP_SAMPLES = 1024;

  /** The share of a limit of time that is left for the factor. */
  private static final double SWEEPS_END = 0.85;

  public SampledState<PauliSum> settle(long seed) {
    Tuning tuning = search.tuning();
    Supervision clock = tuning.supervision();
    tuning.begin("pilot");
    pilot.offerCheckpoints();
    pilot.grow(0.75 * tuning.budget(), (best, doublings) -> true, clock.until(SWEEPS_END));
    if (search.isPlain()) {
      pilot.project(
          pilot
              .conserved()
              .paritiesOfPositiveState(search.system().spins(), search.system().gauge()));
    }
    if (challenged) {
      pilot.challenge(tuning.budget());
    }
    List<Warning> doubts = new ArrayList<>();
    if (pilot.isDegenerate() || pilot.isForcedToDegeneracy()) {
      doubts.add(Diagnostics.DEGENERATE);
    }
    // Half of a limit of time is the most that the budget can be.
    if (!pilot.isConverged()
        && !pilot.isAccurate()
        && (2 * tuning.budget() >= clock.seconds() || clock.until(SWEEPS_END).isUp())) {
      doubts.add(
          new Warning(
              Diagnostics.NOT_CONVERGED,
              "the pilot was still growing when the time was up, so the energy may be too high, and outputs and gradients off. Raise VmcSettings.time"));
    }
    if (pilot.isFinished() && !pilot.isConverged() && !pilot.isAccurate()) {
      doubts.add(
          Warning.of(
              "truncated",
              "the pilot discarded a weight of %.1e, so the energy is too high, and a lower state may need more than its bond dimension. Raise VmcSettings.budget, or use the Dmrg solver",
              pilot.best().discarded()));
    }
    PilotAnsatz ansatz = PilotAnsatz.of(pilot.best(), tuning, search.beyond());
    Problem<PauliSum, ConnectedElements> problem = ansatz.posedFor(search.system(), doubts);
    return (pilot.isConverged() || pilot.isAccurate() || pilot.isFinished()) && !sampled
        ? new ContractedState(VmcState.of(problem, tuning, ansatz.bare(), Seeds.derive(seed, -4)))
            .after(pilot.steps())
        : withFactor(problem, ansatz, seed);
  }

  private VmcState<PauliSum, ?> withFactor(
      Problem<PauliSum, ConnectedElements> problem, PilotAnsatz ansatz, long seed) {
    Tuning tuning = search.tuning();
    boolean precise = tuning.isPrecise();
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
    return Descent.settle(
        problem,
        new double[ansatz.factor().size()],
        steps.with(step, samples),
        Seeds.derive(seed, -4));
  }
}
