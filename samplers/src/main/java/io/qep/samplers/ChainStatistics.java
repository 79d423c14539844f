package io.qep.samplers;

import io.qep.models.solver.Measurement;
import java.util.Arrays;
import java.util.List;

/**
 * Running statistics of several values along one set of {@link Chains}, in constant memory.
 *
 * <p>The error bar comes from the scatter between chains, which are independent, so it holds
 * whatever the autocorrelation. The autocorrelation time is the variance of a chain's mean over the
 * variance that independent samples would give it, so it cannot exceed a chain's length. Split
 * R-hat compares the halves of all chains (Vehtari et al. 2019, arXiv:1903.08008).
 */
public final class ChainStatistics {
  /** The number of blocks in a measurement. Block b holds the lanes l with l mod BLOCKS = b. */
  public static final int BLOCKS = 32;

  private final int values;
  private final int length;
  private final int lanes;

  /** Subtracted from every sample, so that a small variance is not lost beside a large mean. */
  private final double[] origin;

  /** Sums over the first and the second half of each chain, as [half][value × lanes + lane]. */
  private final double[][] sums;

  private final double[] squares;
  private int count;

  /** For chains that will be sampled {@code length} times: an even number, at least 4. */
  public ChainStatistics(int values, int length) {
    this(values, length, Chains.LANES);
  }

  /** The same for a set of so many chains: a multiple of 32. */
  public ChainStatistics(int values, int length, int lanes) {
    this.lanes = lanes;
    if (length < 4 || length % 2 != 0) {
      throw new IllegalArgumentException("length must be even and at least 4, not " + length);
    }
    this.values = values;
    this.length = length;
    origin = new double[values];
    sums = new double[2][values * lanes];
    squares = new double[values];
  }

  /** Adds the next sample of every chain. Value v of lane l is at {@code [v * stride + l]}. */
  public void add(double[] sample, int stride) {
    double[] half = sums[2 * count / length];
    for (int v = 0; v < values; v++) {
      if (count == 0) {
        origin[v] = sample[v * stride];
      }
      double square = 0;
      for (int lane = 0; lane < lanes; lane++) {
        double offset = sample[v * stride + lane] - origin[v];
        half[v * lanes + lane] += offset;
        square += offset * offset;
      }
      squares[v] += square;
    }
    count++;
  }

  /** The variance of single samples of one value, over some finished sets of equal length. */
  public static double variance(List<ChainStatistics> sets, int value) {
    return Spread.of(sets, value).total();
  }

  /** The means of some finished sets of equal length, with their errors and diagnostics. */
  public static Measurement measurement(List<ChainStatistics> sets) {
    ChainStatistics first = sets.get(0);
    double[][] blocks = new double[BLOCKS][first.values];
    double[] times = new double[first.values];
    double[] rHats = new double[first.values];
    double perBlock = (double) sets.size() * first.length * first.lanes / BLOCKS;
    for (int v = 0; v < first.values; v++) {
      for (ChainStatistics set : sets) {
        for (int lane = 0; lane < first.lanes; lane++) {
          double sum = set.halfSum(0, v, lane, first) + set.halfSum(1, v, lane, first);
          blocks[lane % BLOCKS][v] += sum / perBlock;
        }
      }
      for (double[] block : blocks) {
        block[v] += first.origin[v];
      }
      Spread spread = Spread.of(sets, v);
      // A constant, or one that rounding alone disturbs, has nothing to diagnose.
      boolean constant = Math.sqrt(spread.total()) <= 1e-13 * Math.abs(first.origin[v]);
      times[v] = constant ? 1 : first.length * spread.betweenChains() / spread.total();
      rHats[v] = constant ? 1 : spread.rHat(first.length / 2);
    }
    return Measurement.ofChains(blocks, times, rHats);
  }

  private double halfSum(int half, int value, int lane, ChainStatistics reference) {
    return sums[half][value * lanes + lane]
        + (origin[value] - reference.origin[value]) * length / 2;
  }

  /** The variances of one value: of samples, of the chains' means, and of their halves' means. */
  private record Spread(double total, double betweenChains, double betweenHalves) {
    private static final double LARGEST_R_HAT = 1000;

    static Spread of(List<ChainStatistics> sets, int value) {
      ChainStatistics first = sets.get(0);
      double half = first.length / 2.0;
      double sum = 0;
      double chainSquares = 0;
      double halfSquares = 0;
      double sampleSquares = 0;
      for (ChainStatistics set : sets) {
        double shift = set.origin[value] - first.origin[value];
        double own = 0;
        for (double[] sums : set.sums) {
          own += Arrays.stream(sums, value * first.lanes, (value + 1) * first.lanes).sum();
        }
        sampleSquares +=
            set.squares[value] + shift * (2 * own + shift * first.length * first.lanes);
        for (int lane = 0; lane < first.lanes; lane++) {
          double early = set.halfSum(0, value, lane, first) / half;
          double late = set.halfSum(1, value, lane, first) / half;
          sum += (early + late) / 2;
          chainSquares += (early + late) * (early + late) / 4;
          halfSquares += (early * early + late * late) / 2;
        }
      }
      double chains = (double) sets.size() * first.lanes;
      double meanSquared = (sum / chains) * (sum / chains);
      return new Spread(
          Math.max(0, sampleSquares / (chains * first.length) - meanSquared),
          Math.max(0, chainSquares / chains - meanSquared),
          Math.max(0, halfSquares / chains - meanSquared));
    }

    /** √(pooled variance / variance within a half). It is capped, since frozen chains have none. */
    double rHat(int halfLength) {
      double within = Math.max(0, total - betweenHalves) * halfLength / (halfLength - 1);
      return Math.min(LARGEST_R_HAT, Math.sqrt(total / within));
    }
  }
}
