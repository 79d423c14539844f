package io.qep.vmc;

import io.qep.models.PauliSum;
import io.qep.models.Require;
import io.qep.models.solver.Capability;
import io.qep.models.solver.Effort;
import io.qep.models.solver.Snapshot;
import io.qep.models.solver.Solver;
import io.qep.models.solver.State;
import io.qep.models.solver.Supervisor;
import io.qep.samplers.SpinProposal;
import io.qep.vmc.internal.choice.Asked;
import io.qep.vmc.internal.choice.Family;
import io.qep.vmc.internal.rbm.RbmOptions;
import java.util.function.Consumer;

/**
 * Variational Monte Carlo for spins, with a restricted Boltzmann machine. Immutable. Whatever is
 * not set is chosen from each Hamiltonian.
 */
public final class RbmSolver implements Solver<PauliSum> {
  /** The symmetries that the wavefunction is held to. A nudge lifts those that it breaks. */
  public enum Symmetry {
    /** Those that the ground state is sure to have, as far as the hidden units allow. */
    AUTO,
    NONE,
    /** The flip of all spins. */
    FLIP,
    /** The lattice's translations, and the flip if the Hamiltonian has it. */
    TRANSLATIONS,
    /** The lattice's translations, reflections and rotations, and the flip likewise. */
    FULL
  }

  /** How configurations are visited. A global flip is added where the Hamiltonian allows it. */
  public enum Moves {
    /** The single flips that break no conservation law, and the Hamiltonian's own moves. */
    AUTO,
    /** Single flips. */
    FLIP,
    /** Swaps of opposite spins along the Hamiltonian's bonds, at a fixed magnetization. */
    EXCHANGE,
    /** The flips that the Hamiltonian's off-diagonal terms make. */
    HAMILTONIAN,
    /** No sampling: sums over every configuration, for up to 20 spins. */
    SUM
  }

  /**
   * Which other wavefunctions may take the place of the RBM. {@link State#plan} tells what came of
   * it.
   */
  public enum Escalation {
    /**
     * DMRG or a projected state, where they do better, unless something was asked of the RBM, its
     * moves or its optimizer.
     */
    AUTO,
    /** The state is an RBM, and gets a warning if the pilot is against it. */
    NEVER,
    /** The state is the pilot, DMRG's matrix product state, times a Jastrow factor. */
    ALWAYS,
    /** As {@link #AUTO}, but DMRG may only check the answer, and choose its sector. */
    NEURAL
  }

  /** The basis in which the state is sought. {@link State#frame} tells what came of it. */
  public enum Frame {
    /**
     * The easiest that can be read off the Hamiltonian, for a precise state that DMRG does not hold
     * anyway, unless a setting speaks of the Z basis or names the RBM or the pilot.
     */
    AUTO,
    /** That one, for any state. */
    FOUND,
    /** The Z basis, as the Hamiltonian is written. */
    Z
  }

  private final RbmChoice choice;
  private final SpinSolver engine;

  RbmSolver(VmcSettings settings) {
    choice = new RbmChoice(RbmOptions.DEFAULTS, Asked.NOTHING);
    engine = new SpinSolver(choice, settings);
  }

  private RbmSolver(RbmChoice choice, SpinSolver engine) {
    this.choice = choice;
    this.engine = engine.ansatz(choice);
  }

  private RbmSolver with(RbmOptions changed) {
    return new RbmSolver(new RbmChoice(changed, choice.escalation()), engine);
  }

  private RbmSolver with(SpinSolver changed) {
    return new RbmSolver(choice, changed);
  }

  SpinSolver engine() {
    return engine;
  }

  public VmcSettings settings() {
    return engine.settings();
  }

  /** Short for the same solver with {@link VmcSettings#samples(int)}. */
  public RbmSolver samples(int samples) {
    return with(engine.samples(samples));
  }

  /** Under a lattice symmetry the number is rounded up to whole filters. */
  public RbmSolver hiddenUnits(int units) {
    return with(choice.options().withHiddenUnits(Require.atLeast("hidden units", units, 1)));
  }

  /**
   * The most spins that a hidden unit sees: those within some distance of one spin, along the
   * couplings. A step then costs O(spins). From the number of spins up, every unit sees them all.
   */
  public RbmSolver neighbourhood(int spins) {
    return with(choice.options().withNeighbourhood(Require.atLeast("neighbourhood", spins, 1)));
  }

  /** Complex parameters, which otherwise are used only where no gauge makes the state positive. */
  public RbmSolver complex(boolean complex) {
    return with(choice.options().withComplex(complex));
  }

  /** A Jastrow factor on every pair of spins. */
  public RbmSolver pairs(boolean pairs) {
    return with(choice.options().withPairs(pairs));
  }

  public RbmSolver escalation(Escalation escalation) {
    Asked asked =
        switch (escalation) {
          case AUTO -> Asked.NOTHING;
          case NEVER -> Asked.only(Family.RBM);
          case ALWAYS -> Asked.only(Family.DMRG);
          case NEURAL -> Asked.without(Family.DMRG);
        };
    return new RbmSolver(new RbmChoice(choice.options(), asked), engine);
  }

  public RbmSolver frame(Frame frame) {
    return with(engine.frame(frame));
  }

  public RbmSolver symmetry(Symmetry symmetry) {
    return with(choice.options().withSymmetry(RbmOptions.Symmetry.valueOf(symmetry.name())));
  }

  /** The lowest state with this Σ Z, which the Hamiltonian must conserve. */
  public RbmSolver magnetization(int magnetization) {
    return with(engine.magnetization(magnetization));
  }

  public RbmSolver moves(Moves moves) {
    return with(engine.moves(moves));
  }

  /** As {@link SpinSolver#proposals}. */
  public RbmSolver proposals(SpinProposal... proposals) {
    return with(engine.proposals(proposals));
  }

  /** As {@link SpinSolver#onlyProposals}. */
  public RbmSolver onlyProposals(SpinProposal... proposals) {
    return with(engine.onlyProposals(proposals));
  }

  /** Parallel tempering with so many replicas of each chain. 1 turns it off. */
  public RbmSolver tempering(int replicas) {
    return with(engine.tempering(replicas));
  }

  /**
   * A solver for a low eigenstate, with so many others under it, and these settings. Level 0 is
   * this solver.
   */
  public Solver<PauliSum> level(int index) {
    return index == 0 ? this : engine.level(index);
  }

  @Override
  public RbmSolver at(Effort effort) {
    return with(engine.at(effort));
  }

  @Override
  public RbmSolver reporting(Consumer<String> progress) {
    return with(engine.reporting(progress));
  }

  @Override
  public RbmSolver supervised(Supervisor supervisor) {
    return with(engine.supervised(supervisor));
  }

  @Override
  public RbmSolver checked() {
    return with(engine.checked());
  }

  @Override
  public boolean offers(Capability capability) {
    return engine.offers(capability);
  }

  @Override
  public void check(PauliSum hamiltonian) {
    engine.check(hamiltonian);
  }

  @Override
  public State<PauliSum> restore(PauliSum hamiltonian, Snapshot stored, long seed) {
    return engine.restore(hamiltonian, stored, seed);
  }

  @Override
  public State<PauliSum> settle(PauliSum hamiltonian, long seed) {
    return engine.settle(hamiltonian, seed);
  }

  @Override
  public State<PauliSum> settle(PauliSum hamiltonian, State<PauliSum> nearby, long seed) {
    return engine.settle(hamiltonian, nearby, seed);
  }

  @Override
  public State<PauliSum> settle(PauliSum hamiltonian, Snapshot start, long seed) {
    return engine.settle(hamiltonian, start, seed);
  }
}
