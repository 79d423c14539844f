package io.qep.vmc.internal.spin;

import io.qep.models.PauliSum;
import io.qep.models.Seeds;
import io.qep.models.solver.Snapshot;
import io.qep.models.solver.Solver;
import io.qep.models.solver.Warning;
import io.qep.numerics.Parallel;
import io.qep.vmc.internal.analysis.ConnectedElements;
import io.qep.vmc.internal.analysis.MeanField.Minimum;
import io.qep.vmc.internal.analysis.Sector;
import io.qep.vmc.internal.core.Ansatz;
import io.qep.vmc.internal.core.Batch;
import io.qep.vmc.internal.core.ChainGroups;
import io.qep.vmc.internal.core.Diagnostics;
import io.qep.vmc.internal.core.Problem;
import io.qep.vmc.internal.core.Supervision;
import io.qep.vmc.internal.core.Tuning;
import io.qep.vmc.internal.core.Wavefunction;
import io.qep.vmc.internal.state.Descent;
import io.qep.vmc.internal.state.FullSumState;
import io.qep.vmc.internal.state.SampledState;
import io.qep.vmc.internal.state.VmcState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
  /** The steps and samples in which a smaller ansatz must reach an accuracy. */
  private static final int BRIEF_STEPS = 40;

  private static final int BRIEF_SAMPLES = 1024;

  /** The share of a limit of time after which the first start is taken untried. */
  private static final double STARTS_END = 0.5;

  /**
   * The uneven weights of a guide make steps noisy. Gentler ones take over from those that stall
   * above this variance per site.
   */
  private static final double WEIGHTED_NOISE = 1e-4;

  private static final Warning STAND_IN =
      new Warning(
          Diagnostics.NOT_CONVERGED,
          "the time was too short even to sample the ansatz, so this is the smallest of its kind, near to a product state. Raise VmcSettings.time");

  /**
   * The lowest state.
   *
   * @param warm a state that competes with the family's own starts
   * @param saved the parameters to start from, in place of all those
   */
  public SampledState<PauliSum> lowest(
      @Nullable Wavefunction<?> warm, @Nullable Snapshot saved, long seed) {
    var attempts = new AtomicInteger();
    return SectorSearch.lowest(
        system.hamiltonian(),
        first,
        pinned,
        tuning.supervision(),
        (sector, doubts) ->
            settle(sector, doubts, warm, saved, Seeds.derive(seed, attempts.incrementAndGet())));
  }

  /** The state of {@link SpinAnsatz#stored}. */
  public VmcState<PauliSum, ?> restore(Snapshot stored, long seed) {
    double[] all = stored.parameters();
    int spins = Math.min(system.spins(), all.length);
    var down = new BitSet();
    IntStream.range(0, spins).forEach(i -> down.set(i, all[i] == 1));
    Sector sector = first.through(down);
    SpinFamily.Start start =
        startFor(stored, family.least().stream(), sector, Seeds.derive(seed, 1))
            .orElseGet(() -> startFor(stored, sector, Seeds.derive(seed, 1)));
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
  public SampledState<PauliSum> inFirstSector(long seed) {
    return settle(first, List.of(), null, null, seed);
  }

  /** The same search from another sector, or with other settings. */
  public SpinSearch from(Sector sector, Tuning other) {
    return new SpinSearch(system, family, sector, pinned, sampling, beyond, other, backend);
  }

  public SpinFamily.Start start(Sector sector, long seed) {
    return start(family, sector, seed);
  }

  private SpinFamily.Start start(SpinFamily of, Sector sector, long seed) {
    return of.start(new SpinSpace(system.gauge(), system.sampler(sector, sampling), beyond), seed);
  }

  /** Of the size that a snapshot has, if an accuracy could have led to that. */
  private SpinFamily.Start startFor(Snapshot saved, Sector sector, long seed) {
    Stream<SpinFamily> sizes =
        Stream.concat(family.smaller(Double.POSITIVE_INFINITY).stream(), Stream.of(family));
    return startFor(saved, sizes, sector, seed).orElseGet(() -> start(sector, seed));
  }

  private Optional<SpinFamily.Start> startFor(
      Snapshot saved, Stream<SpinFamily> sizes, Sector sector, long seed) {
    return sizes
        .flatMap(size -> size.ofSavedStates().stream())
        .map(size -> start(size, sector, seed))
        .filter(start -> saved.shape().startsWith(start.ansatz().shape()))
        .findFirst();
  }

  /**
   * An ansatz that cannot even be measured in time gives way, unless that would lose a saved state.
   */
  private SampledState<PauliSum> settle(
      Sector sector,
      List<Warning> doubts,
      @Nullable Wavefunction<?> warm,
      @Nullable Snapshot saved,
      long seed) {
    Supervision clock = tuning.supervision();
    Optional<SpinFamily> least = family.least();
    if (!clock.isTimed()
        || least.isEmpty()
        || (saved != null && startFor(saved, least.stream(), sector, seed).isEmpty())) {
      return grow(sector, doubts, warm, saved, seed);
    }
    return Parallel.within(
            clock.secondsToAnswer(),
            () -> {
              SampledState<PauliSum> state = grow(sector, doubts, warm, saved, seed);
              if (state.steps().isEmpty()) {
                state.energy();
              }
              return state;
            })
        .orElseGet(
            () ->
                descend(
                    start(least.get(), sector, seed),
                    Stream.concat(doubts.stream(), Stream.of(STAND_IN)).toList(),
                    null,
                    null,
                    seed));
  }

  private SampledState<PauliSum> grow(
      Sector sector,
      List<Warning> doubts,
      @Nullable Wavefunction<?> warm,
      @Nullable Snapshot saved,
      long seed) {
    Tuning brief = tuning.shortened(BRIEF_STEPS, tuning.patience(), BRIEF_SAMPLES);
    for (SpinFamily smaller :
        saved == null && !tuning.isSummed()
            ? family.smaller(tuning.accuracy())
            : List.<SpinFamily>of()) {
      SampledState<PauliSum> state =
          from(first, brief).descend(start(smaller, sector, seed), doubts, warm, null, seed);
      if (tuning.supervision().isUp()
          || ((VmcState<PauliSum, ?>) state).search().isWithinAccuracy()) {
        return state;
      }
    }
    return descend(
        saved == null ? start(sector, seed) : startFor(saved, sector, seed),
        doubts,
        warm,
        saved,
        seed);
  }

  private SampledState<PauliSum> descend(
      SpinFamily.Start start,
      List<Warning> doubts,
      @Nullable Wavefunction<?> warm,
      @Nullable Snapshot saved,
      long seed) {
    tuning.begin("start");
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
            : tuning
                .supervision()
                .until(STARTS_END)
                .attempt(() -> best(problem, candidates, seed))
                .orElse(candidates.get(0));
    if (tuning.isSummed()) {
      return FullSumState.settle(problem, parameters, ansatz.space().sampler().enumerate(), tuning);
    }
    Problem<PauliSum, ConnectedElements> posed = problem.on(backend.apply(ansatz));
    var state =
        Descent.settle(posed, parameters, start.candidates().contains(parameters), tuning, seed);
    if (saved == null && start.reserve().isPresent() && state.search().stalledRough()) {
      var other =
          Descent.settle(posed, start.reserve().get(), true, tuning, Seeds.derive(seed, -5));
      state = other.search().closingEnergy() < state.search().closingEnergy() ? other : state;
    }
    if (state.wavefunction().isGuided() && state.search().stalledAbove(WEIGHTED_NOISE)) {
      double[] stalled = state.wavefunction().parameters();
      state =
          Descent.settle(posed, stalled, tuning.gentler(), Seeds.derive(seed, -6)).following(state);
    }
    List<Minimum> wells = ansatz.space().sampler().wells();
    return system.precise()
            && !tuning.supervision().isUp()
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
    List<Double> energies =
        Parallel.map(
            candidates.size(),
            k -> {
              Wavefunction<ConnectedElements> wavefunction = problem.ansatz().at(candidates.get(k));
              int groups = tuning.accuracy() > 0 ? 1 : Math.min(2, tuning.groups());
              var chains = ChainGroups.start(wavefunction, groups, tuning.briefBurnIn(), seed);
              return Batch.of(wavefunction, chains.draw(4)).localValues(problem.compiled()).mean();
            });
    return candidates.get(energies.indexOf(Collections.min(energies)));
  }
}
