package io.qep.vmc.internal.core;

import io.qep.models.Seeds;
import io.qep.numerics.Parallel;
import io.qep.samplers.ChainStatistics;
import io.qep.samplers.Chains;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Groups of chains that follow a wavefunction, each with random streams of its own. A group starts
 * when it is first needed, so a search on few samples pays for few chains.
 */
public final class ChainGroups<C> {
  private static final int WIDEST_SPACING = 16;
  private static final int TRIAL_LENGTH = 8;

  /** For chains that start only when the time is up, on a state that has taken no step. */
  private static final int HURRIED_BURN_IN = 4;

  /** Chains, and the wavefunction that they were last on. */
  private record Group<C>(Chains chains, Wavefunction<C> wavefunction) {}

  private final List<Group<C>> started = new ArrayList<>();
  private final int most;
  private final int burnIn;
  private final long seed;
  private Wavefunction<C> wavefunction;

  /** The groups, from the first on, that are on that wavefunction and give its samples. */
  private int active;

  /** Sweeps between two samples of a chain. */
  private int spacing = 1;

  /** How often the chains have been moved, which numbers their random streams. */
  private int moves;

  /** Up to so many groups, none of which has started. */
  public ChainGroups(Wavefunction<C> wavefunction, int most, int burnIn, long seed) {
    this.wavefunction = wavefunction;
    this.most = most;
    this.burnIn = burnIn;
    this.seed = seed;
  }

  public static <C> ChainGroups<C> start(
      Wavefunction<C> wavefunction, int groups, int burnIn, long seed) {
    return new ChainGroups<>(wavefunction, groups, burnIn, seed).on(wavefunction, groups);
  }

  /** As many chains again, which share no past with these, and throw so many samples away. */
  public ChainGroups<C> replica(int discarded, long other) {
    ChainGroups<C> replica = start(wavefunction, active, discarded * spacing, other);
    replica.spacing = spacing;
    return replica;
  }

  /** New chains on another wavefunction, which start where these stand. */
  public ChainGroups<C> fork(Wavefunction<C> next, long other) {
    var fork = new ChainGroups<>(next, most, burnIn, other);
    fork.spacing = spacing;
    fork.started.addAll(started);
    return fork;
  }

  /** Where each group that has started stands, for a checkpoint. */
  public List<Chains> positions() {
    return started.stream().map(Group::chains).toList();
  }

  public int moves() {
    return moves;
  }

  /** Goes on from a checkpoint. */
  public ChainGroups<C> resumed(List<? extends Chains> positions, int earlierMoves) {
    positions.forEach(chains -> started.add(new Group<>(chains, wavefunction)));
    moves = earlierMoves;
    return this;
  }

  /** Puts so many groups on a wavefunction, for the methods that take no request. */
  public ChainGroups<C> on(Wavefunction<C> next, int groups) {
    if (active != groups || !next.equals(wavefunction)) {
      wavefunction = next;
      active = 0;
      startUpTo(groups, false);
      moves++;
      Parallel.forEach(
          groups,
          g -> {
            Group<C> from = started.get(g);
            Chains chains = next.continueChains(from.chains, Seeds.stream(seed, g, moves));
            chains.burnIn(discarded(from, next));
            started.set(g, new Group<>(chains, next));
          });
      active = groups;
    }
    return this;
  }

  /** Later groups are copies of the first ones, which have had the time to equilibrate. */
  private void startUpTo(int groups, boolean late) {
    int before = started.size();
    boolean hurried = late && before == 0;
    started.addAll(
        Parallel.map(
            Math.max(0, groups - before),
            k -> {
              UniformRandomProvider random = Seeds.stream(seed, before + k);
              Chains chains =
                  before == 0
                      ? wavefunction.startChains(random)
                      : wavefunction.continueChains(started.get(k % before).chains, random);
              chains.burnIn(hurried ? Math.min(HURRIED_BURN_IN, burnIn) : burnIn);
              return new Group<>(chains, wavefunction);
            }));
  }

  private Draw<C> job(int group, Request<C> request, int length, int round) {
    Group<C> from = started.get(group);
    return new Draw<>(
        request,
        from.chains,
        discarded(from, request.wavefunction()),
        spacing,
        length,
        Seeds.derive(seed, group, moves, round));
  }

  /** One step on a guide is long enough to forget a nearby wavefunction. */
  private int discarded(Group<C> from, Wavefunction<C> next) {
    return next.isGuided() || from.wavefunction.equals(next) ? 0 : spacing;
  }

  /** These chains for a descent. */
  public Sampler<C> sampler(Supervision supervision) {
    return (request, samples) -> {
      int groups = groupsFor(samples);
      return draw(
          request, groups, (samples - 1) / (groups * wavefunction.lanes()) + 1, supervision);
    };
  }

  /**
   * So many samples of each chain of the first groups, group after group. Those of a portable
   * wavefunction are jobs for the supervisor.
   */
  public Batch<C> draw(Request<C> request, int groups, int length, Supervision supervision) {
    wavefunction = request.wavefunction();
    active = 0;
    startUpTo(groups, supervision.isUp());
    moves++;
    List<Draw<C>> jobs =
        IntStream.range(0, groups).mapToObj(g -> job(g, request, length, -1)).toList();
    List<Draw.Result<C>> results =
        wavefunction.isPortable()
            ? supervision.run(jobs)
            : Parallel.map(groups, g -> jobs.get(g).run());
    List<Tile<C>> tiles = new ArrayList<>();
    for (int g = 0; g < groups; g++) {
      started.set(g, new Group<>(results.get(g).end(), wavefunction));
      tiles.addAll(results.get(g).tiles());
    }
    return Batch.sampled(wavefunction, tiles);
  }

  /** The groups that share a draw of so many samples. */
  public int groupsFor(int samples) {
    return Math.min(most, Math.max(0, samples - 1) / wavefunction.lanes() + 1);
  }

  /**
   * From one group alone, which has started. Its own thread may take it along in numbered rounds.
   */
  public List<Tile<C>> drawFrom(int group, Request<C> request, int length, int round) {
    Draw.Result<C> result = job(group, request, length, round).run();
    started.set(group, new Group<>(result.end(), request.wavefunction()));
    return result.tiles();
  }

  public int groups() {
    return active;
  }

  /**
   * Spaces the samples out until the energy and log |ψ| of successive ones are nearly independent.
   */
  public ChainGroups<C> decorrelate(C hamiltonian) {
    int lanes = wavefunction.lanes();
    while (spacing < WIDEST_SPACING) {
      List<ChainStatistics> trial =
          observe(
              2,
              1,
              TRIAL_LENGTH,
              (configurations, values) -> {
                Tile<C> tile = wavefunction.on(configurations);
                tile.localValues(hamiltonian, values);
                System.arraycopy(tile.logModulus(), 0, values, lanes, lanes);
              });
      if (ChainStatistics.measurement(trial).estimates().stream()
          .allMatch(e -> e.autocorrelationTime() < 1.75)) {
        break;
      }
      spacing *= 2;
    }
    return this;
  }

  /**
   * The statistics, for each group, of the values that an estimator writes for each sample.
   *
   * @param parts the rows that a value takes, of which the first counts
   */
  public List<ChainStatistics> observe(
      int count, int parts, int length, BiConsumer<double[], double[]> estimator) {
    return observe(
        List.of(),
        count,
        parts,
        length,
        (replicas, values) -> estimator.accept(replicas.get(0), values));
  }

  /** The same for an estimator that also sees a sample of each of some {@link #replica}s. */
  public List<ChainStatistics> observe(
      List<ChainGroups<C>> others,
      int count,
      int parts,
      int length,
      BiConsumer<List<double[]>, double[]> estimator) {
    int lanes = wavefunction.lanes();
    return Parallel.map(
        active,
        g -> {
          var statistics = new ChainStatistics(count, length, lanes);
          double[] values = new double[count * parts * lanes];
          for (int k = 0; k < length; k++) {
            List<double[]> samples = new ArrayList<>(List.of(next(g)));
            others.forEach(other -> samples.add(other.next(g)));
            estimator.accept(samples, values);
            statistics.add(values, parts * lanes);
          }
          return statistics;
        });
  }

  private double[] next(int group) {
    return next(started.get(group).chains, spacing);
  }

  /** The next sample of each chain. */
  static double[] next(Chains chains, int spacing) {
    for (int sweep = 0; sweep < spacing; sweep++) {
      Parallel.checkInterrupt();
      chains.sweep();
    }
    return chains.configurations().clone();
  }

  public List<double[]> draw(int group, int length) {
    return Stream.generate(() -> next(group)).limit(length).toList();
  }

  /** The next {@code length} samples of every chain, group after group. */
  public List<double[]> draw(int length) {
    return Parallel.map(active, g -> draw(g, length)).stream().flatMap(List::stream).toList();
  }

  /** The samples that each chain must give, for at least so many in all. */
  public int lengthFor(int samples) {
    return (samples - 1) / (active * wavefunction.lanes()) + 1;
  }

  public double acceptance() {
    return positions().stream().mapToDouble(Chains::acceptance).average().orElse(0);
  }
}
