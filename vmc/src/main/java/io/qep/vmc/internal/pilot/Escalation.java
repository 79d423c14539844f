package io.qep.vmc.internal.pilot;

import io.qep.internal.mps.SavedMps;
import io.qep.models.BadInputException;
import io.qep.models.PauliSum;
import io.qep.models.Seeds;
import io.qep.models.solver.Effort;
import io.qep.models.solver.Snapshot;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import io.qep.vmc.internal.analysis.Conservation;
import io.qep.vmc.internal.analysis.Sector;
import io.qep.vmc.internal.core.Ansatz;
import io.qep.vmc.internal.core.Diagnostics;
import io.qep.vmc.internal.core.Tuning;
import io.qep.vmc.internal.core.Wavefunction;
import io.qep.vmc.internal.projected.ProjectedOptions;
import io.qep.vmc.internal.projected.ProjectedSearch;
import io.qep.vmc.internal.projected.ProjectedState;
import io.qep.vmc.internal.spin.SpinAnsatz;
import io.qep.vmc.internal.spin.SpinSearch;
import io.qep.vmc.internal.state.VmcState;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the wavefunction of a ground state: the cheap one first, then a second opinion from the
 * pilot, and where that is against it, the pilot as a factor. Exchanges that the pilot cannot hold
 * get a projected state.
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

  /** The share that a pilot may take before a complex RBM is tried, which costs as much. */
  private static final double TRIAL_SHARE = 1.0 / 8;

  /** A pilot whose last doubling gained less than this share of its energy is about to converge. */
  private static final double SMALL_GAIN = 3e-4;

  /** An ansatz that may not be replaced is doubted only past so many allowances. */
  private static final double LENIENCE = 5;

  /** The steps of the first wavefunction where a converged pilot waits, and in a trial of it. */
  private static final int STEPS_BESIDE_PILOT = 40;

  private static final int TRIAL_STEPS = 10;

  /** An RBM that sees a spin turned over fewer times in a step cannot learn how that responds. */
  private static final double FEWEST_TURNS = 50;

  /** The largest change of a coefficient, in energy scales, over which a pilot is kept. */
  private static final double NEAR = 0.2;

  /** Whether the pilot may give the answer. It gives its opinion in any case. */
  public enum Mode {
    AUTO,
    /** As that, but with no projected state. */
    UNPROJECTED,
    NEVER,
    ALWAYS
  }

  private Tuning tuning() {
    return search.tuning();
  }

  private boolean isPrecise() {
    return tuning().effort() == Effort.PRECISE;
  }

  /** Whether a projected state may be tried unasked. */
  private boolean mayProject() {
    return mode == Mode.AUTO && isPrecise() && ProjectedSearch.suits(search);
  }

  /**
   * As {@link SpinSearch#lowest}, from a state of a similar Hamiltonian or a saved one if there is
   * any.
   */
  public State<PauliSum> lowest(
      @Nullable State<PauliSum> nearby, @Nullable Snapshot saved, long seed) {
    if ((mode == Mode.AUTO && saved != null && ProjectedSearch.isIn(saved))
        || (mayProject() && nearby instanceof ProjectedState)) {
      return projected(ProjectedOptions.DEFAULTS, nearby, saved, seed);
    }
    if (saved == null && nearby instanceof VmcState<PauliSum, ?> state && goesOnFrom(state)) {
      return escalate(null, state.snapshot().orElseThrow(), seed);
    }
    Wavefunction<?> warm =
        nearby instanceof VmcState<PauliSum, ?> state ? state.wavefunction().host() : null;
    if (!search.pinned() && !tuning().isSummed()) {
      return escalate(warm, saved, seed);
    }
    boolean projecting = mayProject() && (saved == null || Ansatz.isCheckpoint(saved));
    if (!projecting || search.system().gauge().stoquastic()) {
      State<PauliSum> first = search.lowest(warm, saved, seed);
      if (!projecting || first.warnings().isEmpty()) {
        return first;
      }
    }
    return projected(ProjectedOptions.DEFAULTS, null, null, seed);
  }

  /** The state that {@link State#stored} gave, of whichever kind. */
  public State<PauliSum> restore(ProjectedOptions options, Snapshot stored, long seed) {
    if (ProjectedSearch.isIn(stored)) {
      return new ProjectedSearch(search, options).restore(stored, seed);
    }
    return VmcState.restore(
        stored,
        own ->
            PilotAnsatz.isIn(own)
                ? PilotAnsatz.restored(search, own, seed)
                : search.restore(own, seed));
  }

  /**
   * Whether the pilot gave the precise, positive state of so near a Hamiltonian that it would win
   * again.
   */
  private boolean goesOnFrom(VmcState<PauliSum, ?> nearby) {
    PauliSum hamiltonian = search.system().hamiltonian();
    PauliSum other = nearby.problem().hamiltonian();
    return mode == Mode.AUTO
        && isPrecise()
        && search.isPlain()
        && nearby.problem().ansatz() instanceof PilotAnsatz
        && other.sites() == hamiltonian.sites()
        && hamiltonian.plus(other.times(-1)).largestCoefficient() <= NEAR * search.system().scale();
  }

  /** A projected state, which the pilot checks unless a sector was asked for. */
  public State<PauliSum> projected(
      ProjectedOptions options,
      @Nullable State<PauliSum> nearby,
      @Nullable Snapshot saved,
      long seed) {
    Optional<PilotSearch> pilot =
        options.namesSector() || search.pinned() || !(isPrecise() || checked)
            ? Optional.empty()
            : begin(seed);
    pilot.ifPresent(
        found ->
            found.grow(
                (mode == Mode.AUTO ? TRIAL_SHARE : WARY_SHARE) * tuning().budget(),
                Double.POSITIVE_INFINITY));
    return projected(options, pilot, nearby, saved, seed);
  }

  private State<PauliSum> projected(
      ProjectedOptions options,
      Optional<PilotSearch> found,
      @Nullable State<PauliSum> nearby,
      @Nullable Snapshot saved,
      long seed) {
    SpinSearch start =
        found
            .filter(pilot -> pilot.isConverged() || !search.system().isEvenIn(search.first()))
            .map(pilot -> inSectorOf(pilot, seed))
            .orElse(search);
    ProjectedState state = new ProjectedSearch(start, options).lowest(nearby, saved, seed);
    if (found.isEmpty()) {
      return state;
    }
    PilotSearch pilot = found.get();
    if (mode == Mode.AUTO
        && (state.isRough() || SecondOpinion.isAbove(state.energy(), pilot, tuning(), 1))) {
      pilot.grow(tuning().budget(), state.energy().mean());
      if (SecondOpinion.isAbove(state.energy(), pilot, tuning(), 1)) {
        return fromPilot(pilot, seed);
      }
    }
    return state.reviewed(
        OptionalDouble.of(pilot.best().energy()),
        SecondOpinion.isAbove(state.energy(), pilot, tuning(), LENIENCE)
            ? List.of(SecondOpinion.above(state.energy(), pilot))
            : List.of());
  }

  /**
   * Whether a projected state is likely to beat the pilot, which first gets the time that it would
   * take to find out.
   */
  private boolean isBeyond(PilotSearch pilot) {
    pilot.grow(TRIAL_SHARE * tuning().budget(), Double.POSITIVE_INFINITY);
    Pilot best = pilot.best();
    return !pilot.isConverged()
        && best.gain() > SMALL_GAIN * Math.abs(best.energy() - best.chain().constant());
  }

  private State<PauliSum> escalate(
      @Nullable Wavefunction<?> warm, @Nullable Snapshot saved, long seed) {
    if (saved != null && PilotAnsatz.isIn(saved) && mode != Mode.NEVER) {
      if (saved.parameters().length > 1) {
        SpinAnsatz.requireSpins(saved, saved.parameters()[1], search.system().spins());
      }
      var start = SavedMps.of(saved.parameters(), search.system().hamiltonian());
      return fromPilot(
          PilotSearch.from(start.chain(), start.state(), tuning(), Seeds.derive(seed, -2)), seed);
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
    boolean replaceable = mode != Mode.NEVER && (saved == null || Ansatz.isCheckpoint(saved));
    VmcState<PauliSum, ?> first = null;
    if (!isPrecise() && (search.isPlain() || !replaceable)) {
      first = run(search, warm, saved, seed);
      if (!checked && !(replaceable && first.endedInDoubt())) {
        return first;
      }
    }
    return withPilot(first, replaceable, warm, saved, seed);
  }

  /**
   * For a state that was found by a quicker way: a better one, or the same with a warning. Empty if
   * the pilot has nothing against it.
   */
  public Optional<State<PauliSum>> correction(VmcState<PauliSum, ?> state, long seed) {
    return Optional.of(withPilot(state, mode != Mode.NEVER, null, null, seed))
        .filter(found -> !found.equals(state) || !found.warnings().isEmpty());
  }

  private State<PauliSum> withPilot(
      @Nullable VmcState<PauliSum, ?> first,
      boolean replaceable,
      @Nullable Wavefunction<?> warm,
      @Nullable Snapshot saved,
      long seed) {
    PilotSearch pilot = begin(seed).orElse(null);
    if (replaceable && mayProject() && (pilot == null ? tuning().budget() > 0 : isBeyond(pilot))) {
      return projected(ProjectedOptions.DEFAULTS, Optional.ofNullable(pilot), null, null, seed);
    }
    if (pilot == null) {
      first = first == null ? run(search, warm, saved, seed) : first;
      return first.reviewed(SecondOpinion.figures(first, Optional.empty()), List.of());
    }
    pilot.grow(
        (search.isPlain() ? CHECK_SHARE : WARY_SHARE) * tuning().budget(),
        Double.POSITIVE_INFINITY);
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
    return better(first == null ? run(limited, warm, saved, seed) : first, pilot, seed);
  }

  private static VmcState<PauliSum, ?> run(
      SpinSearch how, @Nullable Wavefunction<?> warm, @Nullable Snapshot saved, long seed) {
    return (VmcState<PauliSum, ?>) how.lowest(warm, saved, seed);
  }

  /** Further starts matter most where there are signs or sectors. */
  private Optional<PilotSearch> begin(long seed) {
    double share = (search.isPlain() ? CHECK_SHARE : 0.5) * tuning().budget();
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
    if (search.isPlain()) {
      return !(pilot.isConverged()
          && pilot.hasPolarizedSpin(FEWEST_TURNS / tuning().stepSamples()));
    }
    if (pilot.isConverged() || conserved().hasPartialMagnetization(search.system().spins())) {
      return false;
    }
    if (search.system().gauge().stoquastic() || !isPrecise()) {
      return true;
    }
    pilot.grow(TRIAL_SHARE * tuning().budget(), Double.POSITIVE_INFINITY);
    if (pilot.isConverged()) {
      return false;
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
        boolean degenerate = !search.isPlain() && conserved().forcesDegeneracy();
        return first.reviewed(
            SecondOpinion.figures(first, Optional.of(pilot)),
            degenerate ? List.of(Diagnostics.DEGENERATE) : List.of());
      }
    }
    double noise = 2 * first.energy().error();
    pilot.grow(tuning().budget(), first.energy().mean() + noise);
    if (!pilot.isConverged() && pilot.best().energy() > first.energy().mean() + noise) {
      return reviewed(first, pilot);
    }
    var opinion = new SecondOpinion(first, pilot, ansatz(pilot));
    boolean unnoticed =
        !suspect && !isPrecise() && search.isPlain() && (opinion.isAbove(2) || opinion.differs(2));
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
      doubts.add(SecondOpinion.above(state.energy(), pilot));
    } else if (state.warnings().isEmpty() && opinion.differs(LENIENCE * LENIENCE)) {
      pilot.challenge(tuning().budget());
      if (pilot.isDegenerate()) {
        doubts.add(Diagnostics.DEGENERATE);
      } else if (new SecondOpinion(state, pilot, ansatz(pilot)).differs(LENIENCE * LENIENCE)) {
        doubts.add(SecondOpinion.different());
      }
    }
    return state.reviewed(SecondOpinion.figures(state, Optional.of(pilot)), doubts);
  }

  private VmcState<PauliSum, ?> fromPilot(PilotSearch pilot, long seed) {
    return new PilotFactor(search, conserved()).settle(pilot, seed);
  }
}
