package io.qep.vmc;

import io.qep.models.BadInputException;
import io.qep.models.PauliSum;
import io.qep.models.Require;
import io.qep.models.Seeds;
import io.qep.models.solver.Capability;
import io.qep.models.solver.Effort;
import io.qep.models.solver.Snapshot;
import io.qep.models.solver.Solver;
import io.qep.models.solver.State;
import io.qep.models.solver.Supervisor;
import io.qep.samplers.SpinProposal;
import io.qep.vmc.internal.analysis.Sector;
import io.qep.vmc.internal.choice.Asked;
import io.qep.vmc.internal.choice.Contest;
import io.qep.vmc.internal.choice.Family;
import io.qep.vmc.internal.choice.Plan;
import io.qep.vmc.internal.core.Tuning;
import io.qep.vmc.internal.frame.SavedFrame;
import io.qep.vmc.internal.layered.LayeredSearch;
import io.qep.vmc.internal.layered.LayeredState;
import io.qep.vmc.internal.nd4j.Nd4jAnsatz;
import io.qep.vmc.internal.spin.SamplerOptions;
import io.qep.vmc.internal.spin.SpinSampler;
import io.qep.vmc.internal.spin.SpinSearch;
import io.qep.vmc.internal.spin.SpinSystem;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Variational Monte Carlo for spins, with any wavefunction. Immutable. {@link Vmc#spins} makes one,
 * and {@link RbmSolver} is one with the keys of an RBM.
 */
public final class SpinSolver implements Solver<PauliSum> {
  /** The most spins whose configurations are summed over. */
  private static final int MOST_SUMMED = 20;

  /** The share of a limit of time that the search for product states may take. */
  private static final double ANALYSIS_ENDS = 0.15;

  private final AnsatzChoice ansatz;
  private final VmcSettings settings;
  private final SamplerOptions sampling;
  private final @Nullable Integer magnetization;
  private final boolean checked;
  private final RbmSolver.Frame frame;

  SpinSolver(AnsatzChoice ansatz, VmcSettings settings) {
    this(ansatz, settings, SamplerOptions.DEFAULTS, null, false, RbmSolver.Frame.AUTO);
  }

  private SpinSolver(
      AnsatzChoice ansatz,
      VmcSettings settings,
      SamplerOptions sampling,
      @Nullable Integer magnetization,
      boolean checked,
      RbmSolver.Frame frame) {
    this.ansatz = ansatz;
    this.settings = settings;
    this.sampling = sampling;
    this.magnetization = magnetization;
    this.checked = checked;
    this.frame = frame;
  }

  private SpinSolver with(VmcSettings changed) {
    return new SpinSolver(ansatz, changed, sampling, magnetization, checked, frame);
  }

  private SpinSolver with(SamplerOptions.Moves moves, int replicas, List<SpinProposal> proposals) {
    return new SpinSolver(
        ansatz,
        settings,
        new SamplerOptions(moves, replicas, proposals),
        magnetization,
        checked,
        frame);
  }

  SpinSolver ansatz(AnsatzChoice other) {
    return new SpinSolver(other, settings, sampling, magnetization, checked, frame);
  }

  SpinSolver frame(RbmSolver.Frame other) {
    return new SpinSolver(ansatz, settings, sampling, magnetization, checked, other);
  }

  /** For a further search, whose checkpoints would replace those of the first. */
  SpinSolver unsupervised() {
    return supervised(new Supervisor() {});
  }

  /** Whether a setting speaks of the Z basis as it is written. */
  boolean isTiedToZ() {
    return frame == RbmSolver.Frame.Z
        || magnetization != null
        || sampling.moves() != SamplerOptions.Moves.AUTO
        || !sampling.proposals().isEmpty()
        || ansatz.isTiedToZ();
  }

  Plan.Frames frames(PauliSum hamiltonian) {
    Asked asked = asked();
    if (frame != RbmSolver.Frame.FOUND) {
      return isTiedToZ() || settings.effort() != Effort.PRECISE
          ? Plan.Frames.NONE
          : Plan.frames(hamiltonian, asked);
    }
    if (isTiedToZ()) {
      throw new BadInputException(
          "a sector, a symmetry, a sampler and a real or complex RBM are meant in the Z basis, so they do not go with a frame. Use RbmSolver.Frame.AUTO");
    }
    return Plan.Frames.ANY;
  }

  public VmcSettings settings() {
    return settings;
  }

  /** Short for the same solver with {@link VmcSettings#samples(int)}. */
  public SpinSolver samples(int samples) {
    return with(settings.samples(samples));
  }

  /** The lowest state with this Σ Z, which the Hamiltonian must conserve. */
  public SpinSolver magnetization(int total) {
    return new SpinSolver(ansatz, settings, sampling, total, checked, frame);
  }

  /** The built-in moves. */
  public SpinSolver moves(RbmSolver.Moves moves) {
    return with(
        SamplerOptions.Moves.valueOf(moves.name()), sampling.replicas(), sampling.proposals());
  }

  /**
   * Moves of your own, each offered once a sweep after the built-in ones. One that leaves the
   * sector of a conserved quantity is rejected.
   */
  public SpinSolver proposals(SpinProposal... proposals) {
    return with(sampling.moves(), sampling.replicas(), List.of(proposals));
  }

  /** The same in place of the built-in moves. Together they must reach every configuration. */
  public SpinSolver onlyProposals(SpinProposal... proposals) {
    Require.atLeast("the number of proposals", proposals.length, 1);
    return with(SamplerOptions.Moves.NONE, sampling.replicas(), List.of(proposals));
  }

  /** Parallel tempering with so many replicas of each chain. 1 turns it off. */
  public SpinSolver tempering(int replicas) {
    return with(sampling.moves(), Require.atLeast("replicas", replicas, 1), sampling.proposals());
  }

  /** A solver for a low eigenstate, with so many others under it. Level 0 is this solver. */
  public Solver<PauliSum> level(int index) {
    if (index > 0 && isOnNd4j()) {
      throw new BadInputException(
          "the nd4j back end finds ground states alone. Use VmcSettings.Backend.VECTOR");
    }
    return LevelSolver.of(this, index);
  }

  @Override
  public SpinSolver at(Effort effort) {
    return with(settings.at(effort));
  }

  @Override
  public SpinSolver reporting(Consumer<String> progress) {
    return with(settings.reporting(progress));
  }

  @Override
  public SpinSolver supervised(Supervisor supervisor) {
    return with(settings.supervised(supervisor));
  }

  @Override
  public SpinSolver checked() {
    return new SpinSolver(ansatz, settings, sampling, magnetization, true, frame);
  }

  @Override
  public boolean offers(Capability capability) {
    return capability == Capability.RESPONSE
        || (capability == Capability.SNAPSHOTS && !isSummed())
        || (capability == Capability.SHOTS && !isSummed() && !isOnNd4j());
  }

  boolean isSummed() {
    return sampling.moves() == SamplerOptions.Moves.SUM;
  }

  boolean isOnNd4j() {
    return settings.backend() == VmcSettings.Backend.ND4J;
  }

  boolean isComplex() {
    return ansatz.isComplex();
  }

  int replicas() {
    return sampling.replicas();
  }

  static BadInputException notOnNd4j() {
    return new BadInputException(
        "the nd4j back end has no exact summation, tempering, proposals or local hidden units. Use VmcSettings.Backend.VECTOR");
  }

  @Override
  public void check(PauliSum hamiltonian) {
    frames(hamiltonian);
    search(hamiltonian, 1);
  }

  /** Analyses a Hamiltonian, and refuses what cannot be done. */
  SpinSearch search(PauliSum hamiltonian, long seed) {
    int spins = hamiltonian.sites();
    if (isSummed() && spins > MOST_SUMMED) {
      throw new BadInputException(
          "exact summation takes up to "
              + MOST_SUMMED
              + " spins, not "
              + spins
              + ". Use RbmSolver.Moves.AUTO");
    }
    if (isOnNd4j() && (isSummed() || sampling.replicas() > 1 || !sampling.proposals().isEmpty())) {
      throw notOnNd4j();
    }
    ansatz.check(spins, this);
    Tuning tuning = settings.tuning(isSummed());
    tuning.begin("analysis");
    SpinSystem system =
        SpinSystem.of(
            hamiltonian,
            tuning.isPrecise(),
            tuning.supervision().until(ANALYSIS_ENDS)::isUp,
            Seeds.derive(seed, 0));
    Sector likeliest = system.likeliestSector();
    SpinSampler.localMoves(sampling.moves(), likeliest, system.terms());
    Sector first = magnetization == null ? likeliest : likeliest.withMagnetization(magnetization);
    return new SpinSearch(
        system,
        ansatz.family(system, first, this),
        first,
        magnetization != null,
        sampling,
        unconstrained(),
        tuning,
        host -> isOnNd4j() ? Nd4jAnsatz.ofSpins(host, settings.deviceBatch()) : host);
  }

  OptionalInt givenMagnetization() {
    return magnetization == null ? OptionalInt.empty() : OptionalInt.of(magnetization);
  }

  Asked asked() {
    Asked asked =
        ansatz.asked().with(sampling.keys(), checked).with(settings.keysOfTheRbm(), checked);
    if (asked.names(Family.DMRG) && (isSummed() || isOnNd4j())) {
      throw new BadInputException(
          "the pilot draws its own samples, on the vector back end. Use RbmSolver.Escalation.AUTO");
    }
    return asked;
  }

  private Contest contest(
      PauliSum hamiltonian, @Nullable State<PauliSum> nearby, @Nullable Snapshot saved, long seed) {
    Asked asked = asked();
    return new Contest(search(hamiltonian, seed), asked, nearby, saved, seed);
  }

  /** For a Hamiltonian with fewer symmetries and conservation laws than this solver may assume. */
  private SpinSolver unconstrained() {
    SamplerOptions.Moves moves = isSummed() ? SamplerOptions.Moves.SUM : SamplerOptions.Moves.AUTO;
    return new SpinSolver(
        ansatz.unconstrained(),
        settings,
        new SamplerOptions(moves, sampling.replicas(), sampling.proposals()),
        null,
        checked,
        isTiedToZ() || ansatz.asked().only().isPresent() ? RbmSolver.Frame.Z : frame);
  }

  @Override
  public State<PauliSum> restore(PauliSum hamiltonian, Snapshot stored, long seed) {
    return SavedFrame.isIn(stored)
        ? new Framing(this, hamiltonian, seed).restore(stored)
        : Contest.restore(search(hamiltonian, seed), asked(), stored, seed);
  }

  @Override
  public State<PauliSum> settle(PauliSum hamiltonian, long seed) {
    return new Framing(this, hamiltonian, seed).settle(Optional.empty());
  }

  /**
   * The quick way for a layered network, where nothing else was asked of the wavefunction, its
   * moves or its steps.
   */
  private Optional<State<PauliSum>> layered(PauliSum hamiltonian, long seed) {
    if (settings.effort() == Effort.PRECISE
        || !ansatz.isUsual()
        || !settings.hasUsualSteps()
        || !sampling.equals(SamplerOptions.DEFAULTS)
        || magnetization != null) {
      return Optional.empty();
    }
    return new LayeredSearch(settings.tuning(false), other -> search(other, seed))
        .lowest(hamiltonian, seed)
        .map(
            state ->
                checked
                    ? contest(hamiltonian, null, null, seed)
                        .correction(state.general())
                        .orElse(state)
                    : state);
  }

  @Override
  public State<PauliSum> settle(PauliSum hamiltonian, State<PauliSum> nearby, long seed) {
    return new Framing(this, hamiltonian, seed).settle(Optional.ofNullable(nearby));
  }

  /** With no change of frame. */
  State<PauliSum> asWritten(PauliSum hamiltonian, Optional<State<PauliSum>> nearby, long seed) {
    return layered(hamiltonian, seed)
        .orElseGet(
            () ->
                contest(
                        hamiltonian,
                        nearby
                            .map(state -> state instanceof LayeredState own ? own.general() : state)
                            .orElse(null),
                        null,
                        seed)
                    .lowest());
  }

  @Override
  public State<PauliSum> settle(PauliSum hamiltonian, Snapshot start, long seed) {
    return SavedFrame.isIn(start)
        ? new Framing(this, hamiltonian, seed).settle(start)
        : contest(hamiltonian, null, start, seed).lowest();
  }
}
