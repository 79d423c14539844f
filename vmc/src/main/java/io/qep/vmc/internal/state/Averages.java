package io.qep.vmc.internal.state;

import io.qep.models.solver.Measurement;
import io.qep.numerics.Parallel;
import io.qep.samplers.ChainStatistics;
import io.qep.vmc.internal.core.Batch;
import io.qep.vmc.internal.core.ChainGroups;
import io.qep.vmc.internal.core.LocalValues;
import io.qep.vmc.internal.core.Problem;
import io.qep.vmc.internal.core.Request;
import io.qep.vmc.internal.core.Supervision;
import io.qep.vmc.internal.core.Tuning;
import io.qep.vmc.internal.core.Wavefunction;
import java.util.List;
import java.util.stream.Stream;

/**
 * The means of some operators on fresh samples of one wavefunction.
 *
 * @param variance of the first operator, which the second must leave room for by being zero
 * @param length the samples of each chain
 */
record Averages(Measurement values, double variance, int length, long samples) {
  /** The most weighted samples that are held in memory at once. */
  private static final int ROUND = 16384;

  private static final int MOST_FOR_ACCURACY = 1 << 22;

  /** The first look of a measurement under a clock: two groups of chains, four samples long. */
  private static final int FEWEST_TILES = 8;

  /** The samples of each of so many chains: even, and enough to split for R-hat. */
  static int length(long samples, int chains) {
    return (int) Math.max(4, Math.min(1 << 30, ((samples - 1) / chains + 2) / 2 * 2));
  }

  /** With as many further samples as an accuracy of the first operator, the energy, takes. */
  <C> Averages toAccuracy(
      ChainGroups<C> chains, Request<C> request, Problem<?, C> problem, Tuning tuning) {
    double shortfall = tuning.shortfall(values.estimate(0), problem.bias(variance));
    if (!(shortfall > 1) || tuning.supervision().isUp()) {
      return this;
    }
    long more = (long) Math.min(MOST_FOR_ACCURACY, (shortfall - 1) * samples);
    return pooled(of(chains, request, values.size(), more, tuning));
  }

  /** With a later measurement of the same, which keeps the shorter chains' length. */
  private Averages pooled(Averages other) {
    double share = (double) other.samples / (samples + other.samples);
    return new Averages(
        values.times(1 - share).plus(other.values.times(share)),
        variance + share * (other.variance - variance),
        Math.min(length, other.length),
        samples + other.samples);
  }

  /** On so many samples, or on as many as the clock allows. */
  static <C> Averages of(
      ChainGroups<C> chains, Request<C> request, int count, long samples, Tuning tuning) {
    Supervision clock = tuning.supervision();
    if (!clock.isTimed()) {
      return on(chains, request, count, samples, tuning);
    }
    long fewest = (long) FEWEST_TILES * request.wavefunction().lanes();
    double before = clock.secondsLeft();
    Averages first = on(chains, request, count, Math.min(samples, fewest), tuning);
    double seconds = before - clock.secondsLeft();
    // Further groups have to start, too.
    double affordable =
        Math.min((double) samples, 0.7 * fewest * (clock.secondsToMeasure() - seconds) / seconds);
    return affordable < Math.min(samples, 2 * fewest) || samples <= fewest
        ? first
        : Parallel.within(
                2 * clock.secondsToMeasure(),
                () -> on(chains, request, count, (long) affordable, tuning))
            .orElse(first);
  }

  private static <C> Averages on(
      ChainGroups<C> chains, Request<C> request, int count, long samples, Tuning tuning) {
    Wavefunction<C> wavefunction = request.wavefunction();
    if (wavefunction.isGuided()) {
      return weighted(chains, request, count, samples, tuning.supervision());
    }
    int lanes = wavefunction.lanes();
    int parts = wavefunction.parts();
    int groups =
        tuning.supervision().isTimed()
            ? chains.groupsFor((int) Math.min(ROUND, samples / 4))
            : tuning.groups();
    int length = length(samples, groups * lanes);
    List<ChainStatistics> statistics =
        chains
            .on(wavefunction, groups)
            .observe(
                count,
                parts,
                length,
                (configurations, values) -> {
                  wavefunction.on(configurations).localValues(request.operators(), values);
                  if (parts == 2) {
                    System.arraycopy(values, lanes, values, 2 * lanes, lanes);
                  }
                });
    return new Averages(
        ChainStatistics.measurement(statistics),
        ChainStatistics.variance(statistics, 0) + ChainStatistics.variance(statistics, 1),
        length,
        (long) groups * lanes * length);
  }

  /**
   * Each sample counts as the mean plus its own share of the ratio's error, so the blocks, τ and
   * R-hat are those of plain chains.
   */
  private static <C> Averages weighted(
      ChainGroups<C> chains, Request<C> request, int count, long samples, Supervision supervision) {
    int lanes = request.wavefunction().lanes();
    int rounds = (int) ((samples - 1) / ROUND + 1);
    int groups = chains.groupsFor((int) (samples / rounds / 4));
    int length = length(samples / rounds, groups * lanes);
    Measurement sum = Measurement.exact(new double[count]);
    double variance = 0;
    for (int round = 0; round < rounds; round++) {
      Batch<C> batch = chains.draw(request, groups, length, supervision);
      List<LocalValues> locals = batch.localValues(request.operators(), count);
      double[][] values = new double[groups * length][count * lanes];
      for (int k = 0; k < count; k++) {
        double mean = locals.get(k).mean();
        double[][] shares = locals.get(k).centredAndWeighted();
        for (int s = 0; s < values.length * lanes; s++) {
          values[s / lanes][k * lanes + s % lanes] =
              mean + batch.samples() * shares[s / lanes][s % lanes];
        }
      }
      List<ChainStatistics> statistics =
          Stream.generate(() -> new ChainStatistics(count, length, lanes)).limit(groups).toList();
      for (int t = 0; t < values.length; t++) {
        statistics.get(t / length).add(values[t], lanes);
      }
      sum = sum.plus(ChainStatistics.measurement(statistics).times(1.0 / rounds));
      variance += locals.get(0).variance() / rounds;
    }
    return new Averages(sum, variance, length, (long) rounds * groups * lanes * length);
  }
}
