package io.qep.vmc.internal.pilot;

import io.qep.internal.mps.SpinChain;
import io.qep.models.BadInputException;
import io.qep.models.PauliSum;
import io.qep.models.Seeds;
import io.qep.models.solver.Effort;
import io.qep.models.solver.Snapshot;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import io.qep.vmc.internal.analysis.Conservation;
import io.qep.vmc.internal.analysis.Sector;
import io.qep.vmc.internal.core.Problem;
import io.qep.vmc.internal.core.StepTuning;
import io.qep.vmc.internal.core.Tuning;
import io.qep.vmc.internal.core.Wavefunction;
import io.qep.vmc.internal.spin.SpinSearch;
import io.qep.vmc.internal.spin.SpinSystem;
import io.qep.vmc.internal.state.EnergyMinimizer;
import io.qep.vmc.internal.state.VmcState;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the wavefunction of a ground state: the cheap one first, then a second opinion from the
 * pilot, and where that is against it, the pilot as a factor.
 *
 * @param search with the first wavefunction
 * @param checked whether a state that is not precise gets a second opinion even if it looks healthy
 */
public record Escalation(SpinSearch search, Mode mode, boolean checked) {
  /**
   * The share of the budget for a second opinion, and a larger one where the RBM is likely to lose.
   */
  private static final double CHECK_SHARE = 1.0 / 100;

  private static final double WARY_SHARE = 1.0 / 40;

  /** The share that the further samples of a precise pilot may take. */
  private static final double SAMPLING_SHARE = 3.0 / 40;

  /** An ansatz that may not be replaced is doubted only past so many allowances. */
  private static final double LENIENCE = 5;

  /** The steps of the first wavefunction where a converged pilot waits, and in a trial of it. */
  private static final int STEPS_BESIDE_PILOT = 40;

  private static final int TRIAL_STEPS = 10;

  /** An RBM that sees a spin turned over fewer times in a step cannot learn how that responds. */
  private static final double FEWEST_TURNS = 50;

  /** Whether the pilot may give the answer. It gives its opinion in any case. */
  public enum Mode {
    AUTO,
    NEVER,
    ALWAYS
  }

  private Tuning tuning() {
    return search.tuning();
  }

  private boolean isPrecise() {
    return tuning().effort() == Effort.PRECISE;
  }

  /** Whether the state is positive on all configurations, where an RBM needs no sign or sector. */
  private boolean isPlain() {
    return search.system().gauge().stoquastic() && search.first().isWhole();
  }

  /** As {@link SpinSearch#lowest}. */
  public State<PauliSum> lowest(
      @Nullable Wavefunction<?> warm, @Nullable Snapshot saved, long seed) {
    if (search.pinned() || tuning().isSummed()) {
      return search.lowest(warm, saved, seed);
    }
    if (saved != null && SavedPilot.isIn(saved) && mode != Mode.NEVER) {
      var start = SavedPilot.of(saved, search.system().spins());
      var chain = new SpinChain(search.system().hamiltonian(), start.order(), start.extraSpin());
      return fromPilot(
          PilotSearch.from(chain, start.state(), tuning(), Seeds.derive(seed, -2)), seed);
    }
    if (mode == Mode.ALWAYS && saved != null) {
      throw new BadInputException(
          "the saved wavefunction is "
              + saved.shape()
              + ", and a pilot was asked for. Use RbmSolver.Escalation.AUTO");
    }
    if (mode == Mode.ALWAYS) {
      return fromPilot(
          begin(seed)
              .orElseThrow(
                  () ->
                      new BadInputException(
                          "not even the smallest pilot of this Hamiltonian fits the budget or the heap. Raise VmcSettings.budget, or use RbmSolver.Escalation.AUTO")),
          seed);
    }
    boolean replaceable = mode == Mode.AUTO && saved == null;
    VmcState<PauliSum, ?> first = null;
    if (!isPrecise() && (isPlain() || !replaceable)) {
      first = run(search, warm, saved, seed);
      if (!checked && !(replaceable && first.endedInDoubt())) {
        return first;
      }
    }
    PilotSearch pilot = begin(seed).orElse(null);
    if (pilot == null) {
      first = first == null ? run(search, warm, saved, seed) : first;
      return first.reviewed(SecondOpinion.figures(first, Optional.empty()), List.of());
    }
    pilot.grow(
        (isPlain() ? CHECK_SHARE : WARY_SHARE) * tuning().budget(), Double.POSITIVE_INFINITY);
    if (!replaceable) {
      return reviewed(
          first == null ? run(inSectorOf(pilot, seed), warm, saved, seed) : first, pilot);
    }
    if (first == null && !isWorthTrying(pilot, seed)) {
      return fromPilot(pilot, seed);
    }
    SpinSearch limited = inSectorOf(pilot, seed);
    if (pilot.isConverged()) {
      limited =
          limited.from(
              limited.first(),
              tuning().shortened(STEPS_BESIDE_PILOT, Integer.MAX_VALUE, Integer.MAX_VALUE));
    }
    return better(first == null ? run(limited, warm, null, seed) : first, pilot, seed);
  }

  private static VmcState<PauliSum, ?> run(
      SpinSearch how, @Nullable Wavefunction<?> warm, @Nullable Snapshot saved, long seed) {
    return (VmcState<PauliSum, ?>) how.lowest(warm, saved, seed);
  }

  /** Further starts matter most where there are signs or sectors. */
  private Optional<PilotSearch> begin(long seed) {
    double share = (isPlain() ? CHECK_SHARE : 0.5) * tuning().budget();
    return PilotSearch.begin(search.system(), conserved(), tuning(), share, Seeds.derive(seed, -2));
  }

  private Conservation conserved() {
    return Conservation.of(search.system().hamiltonian(), search.system().terms());
  }

  private PilotAnsatz ansatz(PilotSearch pilot) {
    return PilotAnsatz.of(pilot.best(), tuning(), search.beyond());
  }

  /** The search of the first wavefunction, beginning in the sector in which the pilot lies. */
  private SpinSearch inSectorOf(PilotSearch pilot, long seed) {
    if (search.first().isWhole()) {
      return search;
    }
    double[] samples = ansatz(pilot).amplitudes().sample(Seeds.stream(seed, -3));
    return search.from(
        search.first().through(Sector.downIn(samples, search.system().spins(), 0)), tuning());
  }

  /**
   * Signs, sectors and rare configurations are hard for an RBM and free for a pilot, so there the
   * RBM is tried only if the pilot is not cheap. A complex one, whose search is long, must first
   * beat it in a short trial.
   */
  private boolean isWorthTrying(PilotSearch pilot, long seed) {
    if (isPlain()) {
      return !(pilot.isConverged()
          && pilot.hasPolarizedSpin(FEWEST_TURNS / tuning().stepSamples()));
    }
    if (pilot.isConverged() || conserved().hasPartialMagnetization(search.system().spins())) {
      return false;
    }
    if (search.system().gauge().stoquastic() || !isPrecise()) {
      return true;
    }
    SpinSearch trial = inSectorOf(pilot, seed);
    List<State.Step> steps =
        trial
            .from(trial.first(), tuning().shortened(TRIAL_STEPS, Integer.MAX_VALUE, 1024))
            .inFirstSector(seed)
            .steps();
    return steps.get(steps.size() - 1).energy().mean() < pilot.best().energy();
  }

  /** The first wavefunction if the pilot has nothing against it, or cannot do better. */
  private State<PauliSum> better(VmcState<PauliSum, ?> first, PilotSearch pilot, long seed) {
    boolean suspect = first.endedInDoubt() || !first.warnings().isEmpty();
    if (!suspect) {
      var early = new SecondOpinion(first, pilot, ansatz(pilot));
      if (!early.isAbove(1) && !early.differs(1)) {
        boolean degenerate = !isPlain() && conserved().forcesDegeneracy();
        return first.reviewed(
            SecondOpinion.figures(first, Optional.of(pilot)),
            degenerate ? List.of(SecondOpinion.degenerate()) : List.of());
      }
    }
    double noise = 2 * first.energy().error();
    pilot.grow(tuning().budget(), first.energy().mean() + noise);
    if (!pilot.isConverged() && pilot.best().energy() > first.energy().mean() + noise) {
      return reviewed(first, pilot);
    }
    var opinion = new SecondOpinion(first, pilot, ansatz(pilot));
    boolean unnoticed =
        !suspect && !isPrecise() && isPlain() && (opinion.isAbove(2) || opinion.differs(2));
    VmcState<PauliSum, ?> second = fromPilot(pilot, seed);
    if (pilot.best().energy() > first.energy().mean() + 2 * noise + pilot.resolution()) {
      return reviewed(first, pilot);
    }
    return unnoticed ? second.reviewed(second.figures(), List.of(SecondOpinion.missed())) : second;
  }

  /** The state as it is, with whatever the pilot has against it. */
  private State<PauliSum> reviewed(VmcState<PauliSum, ?> state, PilotSearch pilot) {
    var opinion = new SecondOpinion(state, pilot, ansatz(pilot));
    List<Warning> doubts = new ArrayList<>();
    if (opinion.isAbove(LENIENCE)) {
      doubts.add(opinion.above());
    } else if (state.warnings().isEmpty() && opinion.differs(LENIENCE * LENIENCE)) {
      pilot.challenge(tuning().budget());
      if (pilot.isDegenerate()) {
        doubts.add(SecondOpinion.degenerate());
      } else if (new SecondOpinion(state, pilot, ansatz(pilot)).differs(LENIENCE * LENIENCE)) {
        doubts.add(SecondOpinion.different());
      }
    }
    return state.reviewed(SecondOpinion.figures(state, Optional.of(pilot)), doubts);
  }

  /** The best pilot that the budget allows, times a Jastrow factor that is fitted on samples. */
  private VmcState<PauliSum, ?> fromPilot(PilotSearch pilot, long seed) {
    pilot.grow(0.75 * tuning().budget(), Double.POSITIVE_INFINITY);
    Conservation conserved = conserved();
    if (isPlain()) {
      pilot.project(
          conserved.paritiesOfPositiveState(search.system().spins(), search.system().gauge()));
    }
    if (isPrecise()) {
      pilot.challenge(tuning().budget());
    }
    PilotAnsatz ansatz = ansatz(pilot);
    SpinSystem system = search.system();
    List<Warning> doubts =
        pilot.isDegenerate() || conserved.forcesDegeneracy()
            ? List.of(SecondOpinion.degenerate())
            : List.of();
    var problem =
        Problem.of(
            system.hamiltonian(), ansatz, system.scale(), system.minima().get(0).energy(), doubts);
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
            Integer.MAX_VALUE / 2.0,
            SAMPLING_SHARE * tuning().budget() / ansatz.secondsPerSample());
    int samples =
        (int)
            Math.max(
                tuning().samples(),
                isPrecise() ? Math.min(4.0 * tuning().samples(), affordable) : 0);
    VmcState<PauliSum, ?> state =
        EnergyMinimizer.settle(
            problem,
            new double[ansatz.factor().size()],
            tuning().shortened(Integer.MAX_VALUE, 2, 1024).with(step, samples),
            Seeds.derive(seed, -4));
    return state.reviewed(SecondOpinion.figures(state, Optional.of(pilot)), List.of());
  }
}
