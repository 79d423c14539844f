package io.qep.vmc.internal.choice;

import io.qep.models.BadInputException;
import io.qep.models.PauliSum;
import io.qep.models.Seeds;
import io.qep.models.solver.Snapshot;
import io.qep.models.solver.State;
import io.qep.vmc.internal.core.Ansatz;
import io.qep.vmc.internal.core.Supervision;
import io.qep.vmc.internal.core.Tuning;
import io.qep.vmc.internal.core.Wavefunction;
import io.qep.vmc.internal.pilot.ContractedState;
import io.qep.vmc.internal.pilot.PilotAnsatz;
import io.qep.vmc.internal.pilot.PilotAnswer;
import io.qep.vmc.internal.pilot.PilotField;
import io.qep.vmc.internal.pilot.PilotSearch;
import io.qep.vmc.internal.projected.ProjectedSearch;
import io.qep.vmc.internal.spin.SpinSearch;
import io.qep.vmc.internal.spin.SpinSystem;
import io.qep.vmc.internal.state.OptimizerNoise;
import io.qep.vmc.internal.state.SampledState;
import io.qep.vmc.internal.state.VmcState;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Runs the candidates of a {@link Plan} until the pilot has nothing against one, and keeps the
 * lowest. It serves one search.
 */
public final class Contest {
  /**
   * The share of a limit of time that the pilot may take before the plan is made, and a quarter of
   * that if it only checks.
   */
  private static final double FIRST_LOOK_ENDS = 0.2;

  private final SpinSearch search;
  private final Tuning tuning;
  private final Asked asked;
  private final long seed;
  private final @Nullable State<PauliSum> nearby;
  private final @Nullable Snapshot saved;
  private Traits traits;
  private @Nullable PilotSearch pilot;

  /**
   * For the ground state of a search.
   *
   * @param nearby the state of a similar Hamiltonian, to start from if it fits
   * @param saved a wavefunction to start from, or a checkpoint to go on from
   */
  public Contest(
      SpinSearch search,
      Asked asked,
      @Nullable State<PauliSum> nearby,
      @Nullable Snapshot saved,
      long seed) {
    this.search = search;
    this.asked = asked;
    this.nearby = nearby;
    this.seed = seed;
    tuning = search.tuning();
    traits = Traits.of(search, asked, Optional.empty());
    this.saved =
        saved == null && keepsNearbyPilot()
            ? Objects.requireNonNull(nearby).snapshot().orElseThrow()
            : saved;
    traits = Traits.of(search, asked, start());
  }

  /** The state that {@link State#stored} gave, of whichever kind. */
  public static State<PauliSum> restore(
      SpinSearch search, Asked asked, Snapshot stored, long seed) {
    if (ContractedState.isIn(stored)) {
      return new ContractedState(PilotAnsatz.restored(search, stored, seed));
    }
    return OptimizerNoise.restore(
        stored,
        own ->
            ProjectedSearch.isIn(own)
                ? new ProjectedSearch(search, asked.projection()).restore(own, seed)
                : PilotAnsatz.isIn(own)
                    ? PilotAnsatz.restored(search, own, seed)
                    : search.restore(own, seed));
  }

  /**
   * Whether the pilot gave the precise, positive state of so near a Hamiltonian that it would win
   * again.
   */
  private boolean keepsNearbyPilot() {
    PauliSum hamiltonian = search.system().hamiltonian();
    State<PauliSum> state =
        nearby instanceof ContractedState contracted ? contracted.sampled() : nearby;
    return asked.only().isEmpty()
        && asked.allows(Family.DMRG)
        && tuning.isPrecise()
        && traits.isPlain()
        && state instanceof VmcState<PauliSum, ?> other
        && other.problem().ansatz() instanceof PilotAnsatz
        && other.problem().hamiltonian().sites() == hamiltonian.sites()
        && hamiltonian.plus(other.problem().hamiltonian().times(-1)).largestCoefficient()
            <= Plan.NEAR * search.system().scale();
  }

  /** The checkpoint of an RBM or a pilot gives that a head start, and decides nothing. */
  private Optional<Family> start() {
    if (saved == null) {
      boolean fits =
          tuning.isPrecise() && (traits.exchanges() || traits.signs() != Traits.Signs.POSITIVE);
      return nearbyProjection().filter(state -> fits).map(state -> Family.PROJECTED);
    }
    if (ProjectedSearch.isIn(saved)) {
      return Optional.of(Family.PROJECTED);
    }
    return Ansatz.isCheckpoint(saved)
        ? Optional.empty()
        : Optional.of(PilotAnsatz.isIn(saved) ? Family.DMRG : Family.RBM);
  }

  private Optional<Snapshot> nearbyProjection() {
    return nearby instanceof VmcState<PauliSum, ?> state && state.wavefunction().isGuided()
        ? state.snapshot().filter(ProjectedSearch::isIn)
        : Optional.empty();
  }

  public State<PauliSum> lowest() {
    SampledState<PauliSum> state = run(null);
    state.keepIfCutOff(tuning.supervision());
    return state;
  }

  /**
   * For an RBM that was found by a quicker way: a better state, or the same with a warning. Empty
   * if the pilot has nothing against it.
   */
  public Optional<State<PauliSum>> correction(VmcState<PauliSum, ?> state) {
    return Optional.<State<PauliSum>>of(run(state))
        .filter(found -> !found.equals(state) || !found.warnings().isEmpty());
  }

  private SampledState<PauliSum> run(@Nullable VmcState<PauliSum, ?> given) {
    if (Plan.wantsPilotFirst(traits, asked)) {
      startPilot();
    }
    Plan plan = Plan.of(traits, asked);
    tuning.tell(
        () ->
            "plan: "
                + plan.order().stream().map(Family::label).collect(Collectors.joining(", then ")));
    Set<Family> run = EnumSet.noneOf(Family.class);
    SampledState<PauliSum> best = null;
    Family winner = Family.RBM;
    boolean cleared = false;
    for (Family family : plan.order()) {
      cleared = best != null && (winner == Family.DMRG || isCleared(best));
      if (cleared) {
        break;
      }
      run.add(family);
      SampledState<PauliSum> found =
          switch (family) {
            case DMRG -> dmrg(best);
            case PROJECTED -> projected(best);
            case RBM, OWN -> given != null ? given : network(plan.order().contains(Family.DMRG));
          };
      if (found != null && (family == Family.DMRG || isLower(found, best))) {
        best = found;
        winner = family;
      }
    }
    if (asked.checked()) {
      startPilot();
    }
    Objects.requireNonNull(best).chosenBy(plan.outcome(run, winner));
    if (best instanceof VmcState<PauliSum, ?> sampled) {
      sampled.reviewed(
          SecondOpinion.figures(sampled, Optional.ofNullable(pilot)),
          pilot == null || winner == Family.DMRG
              ? List.of()
              : new SecondOpinion(sampled, pilot, search).objections(cleared));
    }
    return best;
  }

  /** Runs the pilot for a first look, unless that has been done or cannot be. */
  private void startPilot() {
    boolean restored = saved != null && PilotAnsatz.isIn(saved) && asked.allows(Family.DMRG);
    if (!traits.pilotIs(Traits.Pilot.DEFERRED)
        && !(restored && pilot == null && traits.pilotIs(Traits.Pilot.OFF))) {
      return;
    }
    tuning.begin("pilot");
    Supervision clock =
        tuning
            .supervision()
            .rest()
            .until(
                asked.names(Family.DMRG)
                    ? 1
                    : asked.allows(Family.DMRG) ? FIRST_LOOK_ENDS : FIRST_LOOK_ENDS / 4);
    long stream = Seeds.derive(seed, -2);
    pilot =
        saved != null && restored
            ? PilotSearch.from(saved, search, stream)
            : PilotSearch.begin(search, clock, Plan.shareOfStarts(traits) * tuning.budget(), stream)
                .orElse(null);
    if (pilot != null) {
      boolean rivalled = Plan.mayProject(traits, asked);
      pilot.grow(
          Plan.shareOfFirstLook(traits, asked) * tuning.budget(),
          (best, doublings) ->
              !rivalled
                  || !Double.isFinite(best.gain())
                  || best.relativeGain()
                      < Plan.SMALL_GAIN * Math.pow(Plan.STEEPEST_FALL, doublings),
          clock);
    }
    traits = traits.with(pilot == null ? Traits.Pilot.TOO_LARGE : verdict(pilot));
  }

  private Traits.Pilot verdict(PilotSearch found) {
    if (found.isConverged()) {
      return traits.isPlain() && found.hasPolarizedSpin(Plan.FEWEST_TURNS / tuning.stepSamples())
          ? Traits.Pilot.POLARIZED
          : Traits.Pilot.CONVERGED;
    }
    if (found.isFinished()) {
      return Traits.Pilot.CROWDED;
    }
    return found.isAccurate()
        ? Traits.Pilot.ENOUGH
        : found.best().relativeGain() > Plan.SMALL_GAIN ? Traits.Pilot.FAR : Traits.Pilot.CLOSE;
  }

  /** Whether a state needs no rival. */
  private boolean isCleared(SampledState<PauliSum> state) {
    if (!(state instanceof VmcState<PauliSum, ?> sampled)) {
      return true;
    }
    if (traits.pilotIs(Traits.Pilot.DEFERRED)
        && !asked.checked()
        && !sampled.endedInDoubt()
        && !(tuning.isPrecise() && isSuspect(sampled))) {
      return true;
    }
    startPilot();
    return !isSuspect(sampled)
        && (pilot == null || !new SecondOpinion(sampled, pilot, search).objects(1));
  }

  private static boolean isSuspect(VmcState<PauliSum, ?> state) {
    return state.endedInDoubt() || !state.warnings().isEmpty();
  }

  /** The search from the sector in which the pilot lies. */
  private SpinSearch inPilotSector() {
    return pilot == null || search.first().isWhole()
        ? search
        : search.from(search.first().through(pilot.configuration(Seeds.stream(seed, -3))), tuning);
  }

  /**
   * Null if it is a complex RBM, whose search is long, and a short trial leaves it above the pilot.
   */
  private @Nullable SampledState<PauliSum> network(boolean replaceable) {
    SpinSearch own = inPilotSector();
    if (pilot != null && replaceable && pilot.isConverged()) {
      own =
          own.from(
              own.first(),
              tuning.shortened(Plan.STEPS_BESIDE_PILOT, Integer.MAX_VALUE, Integer.MAX_VALUE));
    } else if (pilot != null
        && replaceable
        && tuning.isPrecise()
        && traits.signs() != Traits.Signs.POSITIVE) {
      List<State.Step> steps =
          own.from(own.first(), tuning.shortened(Plan.TRIAL_STEPS, Integer.MAX_VALUE, 1024))
              .inFirstSector(seed)
              .steps();
      if (steps.isEmpty() || steps.get(steps.size() - 1).energy().mean() >= pilot.best().energy()) {
        return null;
      }
    }
    Wavefunction<?> warm =
        nearby instanceof VmcState<PauliSum, ?> state ? state.wavefunction().host() : null;
    return own.lowest(warm, saved, seed);
  }

  private Optional<SpinSystem> pilotField() {
    return Optional.ofNullable(pilot).map(found -> PilotField.of(found.best(), search.system()));
  }

  /** Null if there is a state so far, and no time for another. */
  private @Nullable SampledState<PauliSum> projected(@Nullable SampledState<PauliSum> best) {
    if (best != null && tuning.supervision().isUp()) {
      return null;
    }
    boolean followsPilot =
        pilot != null && (pilot.isConverged() || !search.system().isEvenIn(search.first()));
    // Another family's checkpoint is of no use here, and its saved state is refused.
    Snapshot start =
        saved == null || (Ansatz.isCheckpoint(saved) && !ProjectedSearch.isIn(saved))
            ? null
            : saved;
    return new ProjectedSearch(followsPilot ? inPilotSector() : search, asked.projection())
        .lowest(nearbyProjection().orElse(null), start, this::pilotField, seed);
  }

  private static boolean isLower(State<PauliSum> state, @Nullable State<PauliSum> best) {
    return best == null || state.energy().mean() < best.energy().mean();
  }

  /** Null if it cannot do better than the state so far. */
  private @Nullable SampledState<PauliSum> dmrg(@Nullable SampledState<PauliSum> best) {
    if (saved != null
        && best == null
        && traits.start().filter(family -> family != Family.DMRG).isPresent()) {
      throw new BadInputException(
          "the saved wavefunction is "
              + saved.shape()
              + ", and a pilot was asked for. Use RbmSolver.Escalation.AUTO");
    }
    if (pilot == null && best == null) {
      throw new BadInputException(
          "not even the smallest pilot of this Hamiltonian fits the budget or the heap. Raise VmcSettings.budget, or use RbmSolver.Escalation.AUTO");
    }
    if (pilot == null) {
      return null;
    }
    var answer =
        new PilotAnswer(
            search,
            pilot,
            asked.names(Family.DMRG),
            tuning.isPrecise() && !Plan.isStraightforward(traits));
    if (!(best instanceof VmcState<PauliSum, ?> rival)) {
      return answer.settle(seed);
    }
    double noise = 2 * rival.energy().error();
    double target = rival.energy().mean() + noise;
    pilot.grow(
        tuning.budget(),
        (now, doublings) -> now.energy() - doublings * now.gain() <= target,
        tuning.supervision());
    if (!pilot.isConverged()
        && pilot.best().energy() > target - (traits.exchanges() ? 2 * noise : 0)) {
      return null;
    }
    boolean unnoticed =
        !tuning.isPrecise()
            && traits.isPlain()
            && !isSuspect(rival)
            && new SecondOpinion(rival, pilot, search).objects(2);
    SampledState<PauliSum> state = answer.settle(seed);
    if (unnoticed) {
      state.reviewed(state.figures(), List.of(SecondOpinion.missed()));
    }
    return pilot.best().energy() > target + noise + pilot.resolution() ? null : state;
  }
}
