package io.qep.vmc;

import io.qep.internal.mps.SpinChain;
import io.qep.internal.mps.dmrg.DmrgState;
import io.qep.internal.mps.dmrg.LevelSearch;
import io.qep.models.BadInputException;
import io.qep.models.PauliSum;
import io.qep.models.Require;
import io.qep.models.Seeds;
import io.qep.models.solver.Effort;
import io.qep.models.solver.Solver;
import io.qep.models.solver.State;
import io.qep.models.solver.Supervisor;
import io.qep.vmc.internal.analysis.SignGauge;
import io.qep.vmc.internal.choice.Family;
import io.qep.vmc.internal.core.Supervision;
import io.qep.vmc.internal.core.Tuning;
import io.qep.vmc.internal.core.Wavefunction;
import io.qep.vmc.internal.excited.BlockEigensolver;
import io.qep.vmc.internal.excited.ExcitedState;
import io.qep.vmc.internal.excited.LevelProblem;
import io.qep.vmc.internal.excited.MissedLevels;
import io.qep.vmc.internal.pilot.FullSearch;
import io.qep.vmc.internal.state.VmcState;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * A low excited level of spins. The pilot answers if it converges, and otherwise the level is
 * sought in the tangent space of a ground state.
 */
record LevelSolver(SpinSolver ground, int level) implements Solver<PauliSum> {
  /** Higher levels need more kinds of excitation than a tangent space has. */
  private static final int HIGHEST = 16;

  /** The share of the budget and of a limit of time for a pilot that an RBM can replace. */
  private static final double TRIAL_SHARE = 0.25;

  static Solver<PauliSum> of(SpinSolver ground, int level) {
    if (Require.atLeast("level", level, 0) > HIGHEST) {
      throw new BadInputException(
          "vmc finds the levels up to " + HIGHEST + ", not " + level + ". Use the Exact solver");
    }
    return level == 0 ? ground : new LevelSolver(ground, level);
  }

  @Override
  public void check(PauliSum hamiltonian) {
    Require.level(level, hamiltonian.sites());
    Optional<BadInputException> refusal = refusalOfRbm(hamiltonian);
    if (refusal.isPresent() && pilot(hamiltonian, 1).isEmpty()) {
      throw refusal.get();
    }
  }

  private Optional<BadInputException> refusalOfRbm(PauliSum hamiltonian) {
    boolean whole = ground.search(hamiltonian, 1).first().isWhole();
    if (ground.asked().names(Family.DMRG)) {
      return Optional.of(
          new BadInputException(
              "not even the smallest pilot of this level fits the budget or the heap. Raise VmcSettings.budget"));
    }
    if (!SignGauge.of(hamiltonian).stoquastic() || ground.isComplex()) {
      return Optional.of(complex());
    }
    if (!whole) {
      return Optional.of(
          new BadInputException(
              "this Hamiltonian conserves the magnetization or a parity, and an RBM would miss the levels outside the ground state's sector. Use the Exact solver or the Dmrg solver, or RbmSolver.magnetization for the lowest state of a sector"));
    }
    return ground.isSummed()
        ? Optional.of(
            new BadInputException(
                "exact summation finds ground states only. Use RbmSolver.Moves.AUTO"))
        : Optional.empty();
  }

  private Tuning tuning() {
    return ground.settings().tuning(false);
  }

  private FullSearch fullSearch(PauliSum hamiltonian) {
    return new FullSearch(hamiltonian, tuning(), ground.givenMagnetization(), level);
  }

  /** The search that a share of the budget pays for, if the pilot may answer. */
  private Optional<LevelSearch> pilot(PauliSum hamiltonian, double share) {
    return ground.asked().allows(Family.DMRG) && !ground.isSummed()
        ? fullSearch(hamiltonian).within(share * tuning().budget())
        : Optional.empty();
  }

  /** The pilot's level if that has converged, or if nothing else can be had. */
  private Optional<State<PauliSum>> piloted(PauliSum hamiltonian, long seed) {
    check(hamiltonian);
    boolean alone = refusalOfRbm(hamiltonian).isPresent();
    if (!alone && !tuning().isPrecise()) {
      return Optional.empty();
    }
    double share = alone ? 1 : TRIAL_SHARE;
    Supervision clock = tuning().supervision().until(alone ? 1 - TRIAL_SHARE : TRIAL_SHARE);
    Optional<DmrgState> found =
        clock
            .attempt(() -> pilot(hamiltonian, share).map(search -> search.lowest(seed)))
            .flatMap(state -> state)
            .filter(state -> alone || state.isConverged());
    if (alone && found.isEmpty()) {
      found = Optional.of(fullSearch(hamiltonian).at(SpinChain.FIRST_BOND).lowest(seed));
    }
    List<State.Candidate> plan =
        List.of(
            new State.Candidate(
                Family.DMRG.label(),
                "answered",
                alone
                    ? "nothing else may find this level"
                    : "it has converged, and tells close levels apart"),
            new State.Candidate(
                Family.RBM.label(),
                alone ? "ruled out" : "not needed",
                alone
                    ? "it was not asked for, or the state has signs or a sector"
                    : "it finds the levels over a positive state"));
    return found.map(state -> state.chosenBy(plan));
  }

  private static BadInputException complex() {
    return new BadInputException(
        "an RBM finds excited levels only with a real ansatz, over a ground state whose signs are a"
            + " product over the spins. Use the Exact solver or the Dmrg solver");
  }

  @Override
  public State<PauliSum> settle(PauliSum hamiltonian, long seed) {
    return settle(hamiltonian, Optional.empty(), seed);
  }

  @Override
  public State<PauliSum> settle(PauliSum hamiltonian, State<PauliSum> nearby, long seed) {
    State<PauliSum> below = nearby instanceof ExcitedState<PauliSum, ?> s ? s.ground() : nearby;
    return settle(
        hamiltonian,
        below instanceof VmcState<PauliSum, ?> s
            ? Optional.of(s.wavefunction().host())
            : Optional.empty(),
        seed);
  }

  private State<PauliSum> settle(PauliSum hamiltonian, Optional<Wavefunction<?>> warm, long seed) {
    return piloted(hamiltonian, seed)
        .orElseGet(
            () ->
                above(
                    (VmcState<PauliSum, ?>)
                        ground.search(hamiltonian, seed).lowest(warm.orElse(null), null, seed),
                    seed));
  }

  private <C> State<PauliSum> above(VmcState<PauliSum, C> state, long seed) {
    if (state.wavefunction().parts() > 1) {
      throw complex();
    }
    PauliSum hamiltonian = state.problem().hamiltonian();
    // An excited state need not share a symmetry of the ground state, and these fields break all.
    int spins = hamiltonian.sites();
    PauliSum uneven = hamiltonian;
    for (int i = 0; i < spins; i++) {
      uneven =
          uneven.plus(
              PauliSum.parse(spins, "Z" + i).times(state.problem().scale() / (i + Math.PI)));
    }
    var problem =
        new LevelProblem<>(state, state.problem().ansatz().widenedFor(uneven), hamiltonian, level);
    return new ExcitedState<>(
        problem,
        BlockEigensolver.start(problem, Seeds.derive(seed, 3)),
        excitation -> MissedLevels.of(state, excitation, Seeds.derive(seed, 4)));
  }

  @Override
  public LevelSolver reporting(Consumer<String> progress) {
    return new LevelSolver(ground.reporting(progress), level);
  }

  @Override
  public LevelSolver supervised(Supervisor supervisor) {
    return new LevelSolver(ground.supervised(supervisor), level);
  }

  @Override
  public LevelSolver at(Effort effort) {
    return new LevelSolver(ground.at(effort), level);
  }
}
