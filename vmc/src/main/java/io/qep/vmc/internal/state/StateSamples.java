package io.qep.vmc.internal.state;

import io.qep.models.Require;
import io.qep.models.Seeds;
import io.qep.models.solver.Measurement;
import io.qep.samplers.ChainStatistics;
import io.qep.vmc.internal.core.ChainGroups;
import io.qep.vmc.internal.core.Diagnostics;
import io.qep.vmc.internal.core.Lanes;
import io.qep.vmc.internal.core.Problem;
import io.qep.vmc.internal.core.Request;
import io.qep.vmc.internal.core.Tuning;
import io.qep.vmc.internal.core.Wavefunction;
import io.qep.vmc.state.LocalEstimator;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The chains of a settled wavefunction, and the measurements on them. The first, of the energy,
 * shows how many samples the clock allows, and the others follow it.
 */
final class StateSamples<C> {
  /** A replica has no descent in which to equilibrate, so it takes this many burn-ins. */
  private static final int REPLICA_BURN_INS = 4;

  private final Wavefunction<C> wavefunction;
  private final int sites;
  private final Tuning tuning;
  private final Supplier<ChainGroups<C>> whenNeeded;
  private final long seed;
  private final List<ChainGroups<C>> replicas = new ArrayList<>();
  private @Nullable ChainGroups<C> own;
  private @Nullable ChainGroups<C> unguided;

  /** The share of the usual samples that the clock allowed the measurement of the energy. */
  private double afforded = 1;

  StateSamples(
      Wavefunction<C> wavefunction,
      int sites,
      Tuning tuning,
      Supplier<ChainGroups<C>> whenNeeded,
      long seed) {
    this.wavefunction = wavefunction;
    this.sites = sites;
    this.tuning = tuning;
    this.whenNeeded = whenNeeded;
    this.seed = seed;
  }

  /** The chains that it was found with, which may be on a guide. */
  ChainGroups<C> own() {
    if (own == null) {
      own = whenNeeded.get();
    }
    return own;
  }

  /** Chains on |ψ|² itself, all of which have started. Under a clock they may be fewer. */
  ChainGroups<C> chains() {
    int groups =
        afforded == 1
            ? tuning.groups()
            : Math.min(
                tuning.groups(),
                Integer.highestOneBit(
                    Math.max(2, affordable(tuning.samples()) / (4 * wavefunction.lanes()))));
    if (!wavefunction.isGuided()) {
      return own().on(wavefunction, groups);
    }
    if (unguided == null) {
      unguided =
          ChainGroups.start(
              wavefunction.unguided(),
              groups,
              affordable(2 * tuning.burnIn()),
              Seeds.derive(seed, -3));
    }
    return unguided;
  }

  /** So many of some samples or sweeps as the clock allows. */
  private int affordable(int usual) {
    return (int) Math.ceil(afforded * usual);
  }

  /** The samples of each of those chains in a measurement. */
  int length() {
    return Averages.length(affordable(tuning.samples()), chains().groups() * wavefunction.lanes());
  }

  private long usualSamples() {
    int width = tuning.groups() * wavefunction.lanes();
    return (long) Averages.length(tuning.samples(), width) * width;
  }

  /** Of so many operators, on a multiple of the usual samples. */
  Averages averages(C operators, int count, int times) {
    var request = new Request<>(wavefunction, operators, false);
    return Averages.of(own(), request, count, times * usualSamples(), tuning);
  }

  /** The same where the first operator is the Hamiltonian, whose mean is to meet any accuracy. */
  Averages withEnergy(Problem<?, C> problem, C operators, int count, int times) {
    Averages first = averages(operators, count, times);
    if (tuning.supervision().isTimed()) {
      afforded = Math.min(1, (double) first.samples() / usualSamples());
    }
    return first.toAccuracy(own(), new Request<>(wavefunction, operators, false), problem, tuning);
  }

  double[][] rows(double[] tile) {
    return Lanes.rows(tile, sites, wavefunction.lanes());
  }

  double[][] sample(int count) {
    List<double[]> rows = new ArrayList<>();
    while (rows.size() < count) {
      chains().draw(1).forEach(tile -> rows.addAll(List.of(rows(tile))));
    }
    return rows.subList(0, count).toArray(double[][]::new);
  }

  /** The means of estimators that each see a sample of so many independent copies. */
  Measurement estimate(int copies, List<LocalEstimator> estimators) {
    while (replicas.size() + 1 < copies) {
      replicas.add(
          chains()
              .replica(
                  affordable(REPLICA_BURN_INS * tuning.burnIn()),
                  Seeds.derive(seed, -1, replicas.size())));
    }
    int lanes = wavefunction.lanes();
    Measurement means =
        ChainStatistics.measurement(
            chains()
                .observe(
                    replicas.subList(0, copies - 1),
                    estimators.size(),
                    1,
                    length(),
                    (tiles, values) -> {
                      for (int k = 0; k < estimators.size(); k++) {
                        // Each gets rows of its own, which it may change.
                        double[] local =
                            estimators.get(k).values(tiles.stream().map(this::rows).toList());
                        Require.vector("the result of estimator " + k, local, lanes);
                        System.arraycopy(local, 0, values, k * lanes, lanes);
                      }
                    }));
    return means.withWarnings(Diagnostics.disagreement(means, length()));
  }
}
