package io.qep.vmc.internal.core;

import io.qep.models.Seeds;
import io.qep.numerics.Parallel;
import io.qep.samplers.ChainStatistics;
import io.qep.samplers.Chains;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import org.apache.commons.rng.UniformRandomProvider;

/** Groups of chains on one wavefunction. Each group has its own random stream and thread. */
public final class ChainGroups<C> {
  private static final int WIDEST_SPACING = 16;
  private static final int TRIAL_LENGTH = 8;

  private final Chains[] groups;
  private final UniformRandomProvider[] streams;

  /** Sweeps between two samples of a chain. */
  private int spacing = 1;

  private ChainGroups(int groups, long seed) {
    this.groups = new Chains[groups];
    streams = new UniformRandomProvider[groups];
    Arrays.setAll(streams, g -> Seeds.stream(seed, g));
  }

  public static <C> ChainGroups<C> start(
      Wavefunction<C> wavefunction, int groups, int burnIn, long seed) {
    var ensemble = new ChainGroups<C>(groups, seed);
    Parallel.forEach(
        groups,
        g -> {
          ensemble.groups[g] = wavefunction.startChains(ensemble.streams[g]);
          ensemble.groups[g].burnIn(burnIn);
        });
    return ensemble;
  }

  /** As many chains again, which share no past with these, and throw so many samples away. */
  public ChainGroups<C> replica(Wavefunction<C> wavefunction, int burnIn, long seed) {
    ChainGroups<C> replica = start(wavefunction, groups.length, burnIn * spacing, seed);
    replica.spacing = spacing;
    return replica;
  }

  /** New chains on another wavefunction, which start where these stand. */
  public ChainGroups<C> fork(Wavefunction<C> wavefunction, int burnIn, long seed) {
    var fork = new ChainGroups<C>(groups.length, seed);
    fork.spacing = spacing;
    System.arraycopy(groups, 0, fork.groups, 0, groups.length);
    fork.moveTo(wavefunction, burnIn);
    return fork;
  }

  /** Moves the chains to a nearby wavefunction, and throws so many samples away. */
  public void moveTo(Wavefunction<C> wavefunction, int burnIn) {
    Parallel.forEach(groups.length, g -> moveTo(g, wavefunction, burnIn));
  }

  public void moveTo(int group, Wavefunction<C> wavefunction, int burnIn) {
    groups[group] = wavefunction.continueChains(groups[group], streams[group]);
    groups[group].burnIn(burnIn * spacing);
  }

  int lanes() {
    return groups[0].lanes();
  }

  public int groups() {
    return groups.length;
  }

  /**
   * Spaces the samples out until the energy and log |ψ| of successive ones are nearly independent.
   */
  public void decorrelate(Wavefunction<C> wavefunction, C hamiltonian) {
    while (spacing < WIDEST_SPACING) {
      List<ChainStatistics> trial =
          observe(
              2,
              1,
              TRIAL_LENGTH,
              (configurations, values) -> {
                Tile<C> tile = wavefunction.on(configurations);
                tile.localValues(hamiltonian, values);
                System.arraycopy(tile.logModulus(), 0, values, lanes(), lanes());
              });
      if (ChainStatistics.measurement(trial).estimates().stream()
          .allMatch(e -> e.autocorrelationTime() < 1.75)) {
        return;
      }
      spacing *= 2;
    }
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
    return Parallel.map(
        groups.length,
        g -> {
          var statistics = new ChainStatistics(count, length, lanes());
          double[] values = new double[count * parts * lanes()];
          for (int k = 0; k < length; k++) {
            List<double[]> samples = new ArrayList<>(List.of(next(g)));
            others.forEach(other -> samples.add(other.next(g)));
            estimator.accept(samples, values);
            statistics.add(values, parts * lanes());
          }
          return statistics;
        });
  }

  /** The next sample of each chain of one group. */
  private double[] next(int group) {
    for (int sweep = 0; sweep < spacing; sweep++) {
      groups[group].sweep();
    }
    return groups[group].configurations().clone();
  }

  public List<double[]> draw(int group, int length) {
    List<double[]> tiles = new ArrayList<>(length);
    for (int k = 0; k < length; k++) {
      tiles.add(next(group));
    }
    return tiles;
  }

  /** The next {@code length} samples of every chain, group after group. */
  public List<double[]> draw(int length) {
    return Parallel.map(groups.length, g -> draw(g, length)).stream()
        .flatMap(List::stream)
        .toList();
  }

  /** The samples that each chain must give, for at least so many in all. */
  public int lengthFor(int samples) {
    int chains = groups.length * lanes();
    return (samples - 1) / chains + 1;
  }

  public double acceptance() {
    return Arrays.stream(groups).mapToDouble(Chains::acceptance).average().orElse(0);
  }
}
