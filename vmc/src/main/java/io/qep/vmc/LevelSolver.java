package io.qep.vmc;

import io.qep.models.BadInputException;
import io.qep.models.PauliSum;
import io.qep.models.Require;
import io.qep.models.Seeds;
import io.qep.models.solver.Effort;
import io.qep.models.solver.Solver;
import io.qep.models.solver.State;
import io.qep.models.solver.Supervisor;
import io.qep.vmc.internal.analysis.SignGauge;
import io.qep.vmc.internal.core.Wavefunction;
import io.qep.vmc.internal.excited.BlockEigensolver;
import io.qep.vmc.internal.excited.ExcitedState;
import io.qep.vmc.internal.excited.LevelProblem;
import io.qep.vmc.internal.excited.MissedLevels;
import io.qep.vmc.internal.state.VmcState;
import java.util.function.Consumer;

/** A low excited level of spins, in the tangent space of a ground state. */
record LevelSolver(SpinSolver ground, int level) implements Solver<PauliSum> {
  /** Higher levels need more kinds of excitation than a tangent space has. */
  private static final int HIGHEST = 16;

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
    if (!SignGauge.of(hamiltonian).stoquastic() || ground.isComplex()) {
      throw complex();
    }
    if (!ground.search(hamiltonian, 1).first().isWhole()) {
      throw new BadInputException(
          "this Hamiltonian conserves the magnetization or a parity, and vmc would miss the levels outside the ground state's sector. Use the Exact solver, or RbmSolver.magnetization for the lowest state of a sector");
    }
    if (ground.isSummed()) {
      throw new BadInputException(
          "exact summation finds ground states only. Use RbmSolver.Moves.AUTO");
    }
  }

  private static BadInputException complex() {
    return new BadInputException(
        "vmc finds excited levels only with a real ansatz, over a ground state whose signs are a"
            + " product over the spins. Use the Exact solver");
  }

  @Override
  public State<PauliSum> settle(PauliSum hamiltonian, long seed) {
    check(hamiltonian);
    return above(
        (VmcState<PauliSum, ?>) ground.search(hamiltonian, seed).lowest(null, null, seed), seed);
  }

  @Override
  public State<PauliSum> settle(PauliSum hamiltonian, State<PauliSum> nearby, long seed) {
    check(hamiltonian);
    State<PauliSum> below = nearby instanceof ExcitedState<PauliSum, ?> s ? s.ground() : nearby;
    Wavefunction<?> warm =
        below instanceof VmcState<PauliSum, ?> s ? s.wavefunction().host() : null;
    return above(
        (VmcState<PauliSum, ?>) ground.search(hamiltonian, seed).lowest(warm, null, seed), seed);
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
