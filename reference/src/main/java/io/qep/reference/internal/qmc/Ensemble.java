package io.qep.reference.internal.qmc;

import io.qep.models.Seeds;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Warning;
import io.qep.numerics.Parallel;
import io.qep.samplers.ChainStatistics;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Independent chains of paths. Each is one block of a measurement, so the errors hold whatever the
 * autocorrelation, once the chains have forgotten their starts.
 */
final class Ensemble {
  static final int CHAINS = ChainStatistics.BLOCKS;

  /** The sweeps at each length on the way from a short path to a long one. */
  private static final int COOLING_SWEEPS = 8;

  /** Past this split R-hat, a chain is shorter than about ten of its autocorrelation times. */
  private static final double MOST_R_HAT = 1.1;

  private static final int MOST_DOUBLINGS = 3;

  /** Clusters that turn less than this share of a path over get so many times fewer moves. */
  private static final double IDLE = 0.02;

  private static final int IDLE_PERIOD = 16;

  /** The values that are held at once, between one thread's turn and the statistics. */
  private static final int BUFFER = 1 << 20;

  /** Reads the values of one path. Each chain has a probe of its own. */
  interface Probe {
    void read(Path path, UniformRandomProvider random, double[] values);
  }

  private final IsingAction action;
  private final List<PathChain> chains;
  private final long[][] kinks;
  private final long[] sweeps = new long[CHAINS];
  private int period = 1;

  private Ensemble(IsingAction action, List<Path> paths, long seed) {
    this.action = action;
    chains =
        IntStream.range(0, CHAINS)
            .mapToObj(c -> new PathChain(action, paths.get(c), Seeds.stream(seed, c)))
            .toList();
    kinks = new long[CHAINS][action.spins()];
  }

  /** Cooled from random spins to a length of imaginary time. */
  static Ensemble cooled(IsingAction action, double length, boolean closed, long seed) {
    int doublings = Math.max(0, Math.getExponent(length * action.scale()) + 1);
    double first = Math.scalb(length, -doublings);
    UniformRandomProvider random = Seeds.stream(seed, -1);
    var ensemble =
        new Ensemble(
            action,
            IntStream.range(0, CHAINS)
                .mapToObj(c -> new Path(action.spins(), first, closed, random))
                .toList(),
            seed);
    ensemble.tune();
    for (int k = 0; k < doublings; k++) {
      ensemble.lengthen();
    }
    return ensemble;
  }

  /** Copies of its paths, under another H or with other random numbers. */
  Ensemble copy(IsingAction other, long seed) {
    var copy =
        new Ensemble(other, chains.stream().map(chain -> chain.path().copy()).toList(), seed);
    copy.tune();
    return copy;
  }

  void lengthen() {
    chains.forEach(chain -> chain.path().stretch(2 * chain.path().length()));
    tune();
  }

  /** Some sweeps, and then a choice of how often clusters repay their events. */
  private void tune() {
    burnIn(COOLING_SWEEPS);
    double turned =
        Parallel.map(CHAINS, c -> chains.get(c).sweepClusters()).stream()
            .mapToDouble(share -> share)
            .average()
            .orElse(0);
    double events =
        2
            * action.couplings().stream().mapToDouble(one -> Math.abs(one.strength())).sum()
            * length();
    double pieces = action.spins() * (1 + 2 * action.meanRate() * length());
    period =
        (int)
            Math.min(
                1e6,
                Math.ceil(Math.max(1, events / pieces / 4)) * (turned < IDLE ? IDLE_PERIOD : 1));
  }

  IsingAction action() {
    return action;
  }

  double length() {
    return path(0).length();
  }

  Path path(int chain) {
    return chains.get(chain).path();
  }

  /** Those of one spin, over all the sweeps so far. */
  long kinksSeen(int spin) {
    return Arrays.stream(kinks).mapToLong(own -> own[spin]).sum();
  }

  private void sweep(int c) {
    Parallel.checkInterrupt();
    PathChain chain = chains.get(c);
    chain.sweepLines();
    if (++sweeps[c] % period == 0) {
      chain.sweepClusters();
    }
    for (int i = 0; i < action.spins(); i++) {
      kinks[c][i] += chain.path().kinks(i).size();
    }
  }

  void burnIn(int count) {
    Parallel.forEach(CHAINS, c -> IntStream.range(0, count).forEach(k -> sweep(c)));
  }

  /** The means of so many values, over an even number of sweeps of each chain. */
  Measurement run(int values, Supplier<Probe> probe, int length) {
    List<Probe> probes = IntStream.range(0, CHAINS).mapToObj(c -> probe.get()).toList();
    var statistics = new ChainStatistics(values, length, CHAINS);
    int turn = Math.max(1, Math.min(length, BUFFER / CHAINS / values));
    double[][][] buffer = new double[CHAINS][turn][values];
    double[] sample = new double[values * CHAINS];
    for (int done = 0; done < length; done += turn) {
      int count = Math.min(turn, length - done);
      Parallel.forEach(
          CHAINS,
          c -> {
            for (int k = 0; k < count; k++) {
              sweep(c);
              probes.get(c).read(path(c), chains.get(c).random(), buffer[c][k]);
            }
          });
      for (int k = 0; k < count; k++) {
        for (int at = 0; at < sample.length; at++) {
          sample[at] = buffer[at % CHAINS][k][at / CHAINS];
        }
        statistics.add(sample, CHAINS);
      }
    }
    return ChainStatistics.measurement(List.of(statistics));
  }

  /**
   * The same on longer chains for as long as they disagree and that helps, and else with a warning.
   */
  Measurement measure(int values, Supplier<Probe> probe, int length) {
    double before = Double.POSITIVE_INFINITY;
    for (int doublings = 0; ; doublings++) {
      Measurement found = run(values, probe, length << doublings);
      double rHat = found.estimates().stream().mapToDouble(one -> one.rHat()).max().orElse(1);
      if (!(rHat > MOST_R_HAT)) {
        return found;
      }
      if (doublings == MOST_DOUBLINGS || rHat - 1 > 0.85 * (before - 1)) {
        return found.withWarnings(
            List.of(
                Warning.of(
                    "chains disagree",
                    "the paths have an R-hat of %.2f, so they lie in different wells. The errors show that, but the wells may have the wrong shares. Raise Qmc.samples",
                    rHat)));
      }
      before = rHat;
    }
  }
}
