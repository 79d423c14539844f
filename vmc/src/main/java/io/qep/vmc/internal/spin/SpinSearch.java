package io.qep.vmc.internal.spin;

import io.qep.models.PauliSum;
import io.qep.models.Seeds;
import io.qep.models.solver.Snapshot;
import io.qep.models.solver.Solver;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import io.qep.vmc.internal.analysis.ConnectedElements;
import io.qep.vmc.internal.analysis.MeanField.Minimum;
import io.qep.vmc.internal.analysis.Sector;
import io.qep.vmc.internal.core.Ansatz;
import io.qep.vmc.internal.core.Batch;
import io.qep.vmc.internal.core.ChainGroups;
import io.qep.vmc.internal.core.Problem;
import io.qep.vmc.internal.core.Tuning;
import io.qep.vmc.internal.core.Wavefunction;
import io.qep.vmc.internal.state.EnergyMinimizer;
import io.qep.vmc.internal.state.FullSumState;
import io.qep.vmc.internal.state.VmcState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The search for the ground state of spins, with any family of wavefunctions: over the sectors, and
 * in each from the best of its starts.
 *
 * @param first the sector to begin with
 * @param pinned whether its magnetization was given
 * @param beyond for nudged states that the ansatz cannot reach
 * @param backend the ansatz as it is evaluated
 */
public record SpinSearch(
    SpinSystem system,
    SpinFamily family,
    Sector first,
    boolean pinned,
    SamplerOptions sampling,
    Solver<PauliSum> beyond,
    Tuning tuning,
    Function<SpinAnsatz, Ansatz<PauliSum, ConnectedElements>> backend) {

  /**
   * The lowest state.
   *
   * @param warm a state that competes with the family's own starts
   * @param saved the parameters to start from, in place of all those
   */
  public State<PauliSum> lowest(
      @Nullable Wavefunction<?> warm, @Nullable Snapshot saved, long seed) {
    var attempts = new AtomicInteger();
    return SectorSearch.lowest(
        system.hamiltonian(),
        first,
        pinned,
        (sector, doubts) ->
            settle(sector, doubts, warm, saved, Seeds.derive(seed, attempts.incrementAndGet())));
  }

  /** The state of {@link SpinAnsatz#stored}. */
  public VmcState<PauliSum, ?> restore(Snapshot stored, long seed) {
    double[] all = stored.parameters();
    int spins = Math.min(system.spins(), all.length);
    var down = new BitSet();
    IntStream.range(0, spins).forEach(i -> down.set(i, all[i] == 1));
    SpinFamily.Start start = start(first.through(down), Seeds.derive(seed, 1));
    var snapshot = new Snapshot(stored.shape(), Arrays.copyOfRange(all, spins, all.length));
    double[] parameters = start.ansatz().restore(snapshot, start.candidates().get(0).length);
    Problem<PauliSum, ConnectedElements> problem =
        system.problem(start.ansatz(), List.of(), start.doubts()).on(backend.apply(start.ansatz()));
    return VmcState.of(problem, tuning, problem.ansatz().at(parameters), seed);
  }

  /** Whether the state is positive on all configurations, where an RBM needs no sign or sector. */
  public boolean isPlain() {
    return system.gauge().stoquastic() && first.isWhole();
  }

  /** The lowest state of the first sector alone. */
  public State<PauliSum> inFirstSector(long seed) {
    return settle(first, List.of(), null, null, seed);
  }

  /** The same search from another sector, or with other settings. */
  public SpinSearch from(Sector sector, Tuning other) {
    return new SpinSearch(system, family, sector, pinned, sampling, beyond, other, backend);
  }

  public SpinFamily.Start start(Sector sector, long seed) {
    return family.start(
        new SpinSpace(system.gauge(), system.sampler(sector, sampling), beyond), seed);
  }

  private State<PauliSum> settle(
      Sector sector,
      List<Warning> doubts,
      @Nullable Wavefunction<?> warm,
      @Nullable Snapshot saved,
      long seed) {
    SpinFamily.Start start = start(sector, seed);
    SpinAnsatz ansatz = start.ansatz();
    Problem<PauliSum, ConnectedElements> problem = system.problem(ansatz, doubts, start.doubts());
    List<double[]> candidates = new ArrayList<>(start.candidates());
    if (warm != null) {
      ansatz.nearest(warm).ifPresent(candidates::add);
    }
    // A checkpoint may be of another sector's ansatz.
    double[] parameters =
        saved != null && (!Ansatz.isCheckpoint(saved) || saved.shape().startsWith(ansatz.shape()))
            ? ansatz.restore(saved, candidates.get(0).length)
            : best(problem, candidates, seed);
    if (tuning.isSummed()) {
      return FullSumState.settle(problem, parameters, ansatz.space().sampler().enumerate(), tuning);
    }
    Problem<PauliSum, ConnectedElements> posed = problem.on(backend.apply(ansatz));
    var state = EnergyMinimizer.settle(posed, parameters, tuning, seed);
    if (saved == null && start.reserve().isPresent() && state.stalledRough()) {
      var other =
          EnergyMinimizer.settle(posed, start.reserve().get(), tuning, Seeds.derive(seed, -5));
      state = other.closingEnergy() < state.closingEnergy() ? other : state;
    }
    List<Minimum> wells = ansatz.space().sampler().wells();
    return system.precise()
            && problem.doubts().contains(Barrier.DOUBT)
            && new Barrier(wells.get(0), wells.get(1)).isCrossedBy(state.sample(Barrier.SAMPLES))
        ? state.without(Barrier.DOUBT)
        : state;
  }

  private double[] best(
      Problem<PauliSum, ConnectedElements> problem, List<double[]> candidates, long seed) {
    if (candidates.size() == 1) {
      return candidates.get(0);
    }
    List<Double> energies = new ArrayList<>();
    for (double[] parameters : candidates) {
      Wavefunction<ConnectedElements> wavefunction = problem.ansatz().at(parameters);
      var chains =
          ChainGroups.start(wavefunction, Math.min(2, tuning.groups()), tuning.briefBurnIn(), seed);
      energies.add(Batch.of(wavefunction, chains.draw(4)).localValues(problem.compiled()).mean());
    }
    return candidates.get(energies.indexOf(Collections.min(energies)));
  }
}
