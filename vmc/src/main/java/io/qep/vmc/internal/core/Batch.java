package io.qep.vmc.internal.core;

import io.qep.numerics.Dense;
import io.qep.numerics.Dense.Product;
import io.qep.numerics.Parallel;
import io.qep.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A wavefunction on a set of samples, with the weights that make them represent |ψ|².
 *
 * @param weights a row for each tile, which together sum to 1
 */
public record Batch<C>(Wavefunction<C> wavefunction, List<Tile<C>> tiles, double[][] weights) {
  /** Sums are split into at most so many runs of tiles, whatever the number of threads. */
  private static final int MOST_RUNS = 8;

  private static final int FEWEST_TILES_IN_A_RUN = 4;

  /** Samples that were drawn by the chains of this very wavefunction. */
  public static <C> Batch<C> of(Wavefunction<C> wavefunction, List<double[]> configurations) {
    return sampled(wavefunction, evaluate(wavefunction, configurations));
  }

  static <C> Batch<C> sampled(Wavefunction<C> wavefunction, List<Tile<C>> tiles) {
    if (wavefunction.isGuided()) {
      return weighed(wavefunction, tiles, t -> tiles.get(t).logGuide());
    }
    double[] equal = new double[wavefunction.lanes()];
    Arrays.fill(equal, 1.0 / (wavefunction.lanes() * tiles.size()));
    double[][] weights = new double[tiles.size()][];
    Arrays.fill(weights, equal);
    return new Batch<>(wavefunction, tiles, weights);
  }

  /** Samples of a density q, given the row of log √q for each tile. */
  public static <C> Batch<C> weighed(
      Wavefunction<C> wavefunction, List<Tile<C>> tiles, IntFunction<double[]> logGuide) {
    double[][] weights = new double[tiles.size()][];
    Parallel.forEach(
        tiles.size(),
        t -> {
          weights[t] = Arrays.copyOf(tiles.get(t).logModulus(), wavefunction.lanes());
          double[] below = logGuide.apply(t);
          Arrays.setAll(weights[t], l -> 2 * (weights[t][l] - below[l]));
        });
    double top = Arrays.stream(weights).flatMapToDouble(Arrays::stream).max().orElse(0);
    for (double[] row : weights) {
      Arrays.setAll(row, l -> Math.exp(row[l] - top));
    }
    return normalized(wavefunction, tiles, weights);
  }

  private static <C> Batch<C> normalized(
      Wavefunction<C> wavefunction, List<Tile<C>> tiles, double[][] weights) {
    double sum = Arrays.stream(weights).flatMapToDouble(Arrays::stream).sum();
    Arrays.stream(weights).forEach(row -> Vectors.scale(1 / sum, row));
    return new Batch<>(wavefunction, tiles, weights);
  }

  /** Another wavefunction on the same samples. */
  public Batch<C> with(Request<C> other) {
    return weighed(
        other.wavefunction(),
        Parallel.map(tiles.size(), t -> other.on(tiles.get(t).configurations())),
        t -> {
          double[] log = Arrays.copyOf(tiles.get(t).logModulus(), wavefunction.lanes());
          Arrays.setAll(log, l -> log[l] - Math.log(weights[t][l]) / 2);
          return log;
        });
  }

  /** The other wavefunction over this one, each with the norm 1 on the samples that they share. */
  public LocalValues ratio(Batch<C> other) {
    int lanes = wavefunction.lanes();
    double[][] rows = new double[tiles.size()][wavefunction.parts() * lanes];
    for (int t = 0; t < rows.length; t++) {
      double[] below = Arrays.copyOf(tiles.get(t).logModulus(), 2 * lanes);
      double[] above = Arrays.copyOf(other.tiles.get(t).logModulus(), 2 * lanes);
      for (int k = 0; k < rows[t].length; k++) {
        int l = k % lanes;
        double phase = above[lanes + l] - below[lanes + l];
        rows[t][k] =
            Math.sqrt(other.weights[t][l] / weights[t][l])
                * (k < lanes ? Math.cos(phase) : Math.sin(phase));
      }
    }
    return new LocalValues(rows, weights);
  }

  public static <C> List<Tile<C>> evaluate(
      Wavefunction<C> wavefunction, List<double[]> configurations) {
    return Parallel.map(configurations.size(), t -> wavefunction.on(configurations.get(t)));
  }

  /** Evenly spaced tiles with at least so many samples, or else all of them. */
  public Batch<C> thinned(int fewest) {
    int stride = Math.min(tiles.size(), samples() / fewest);
    if (stride <= 1) {
      return this;
    }
    int[] kept = IntStream.range(0, tiles.size() / stride).map(t -> t * stride).toArray();
    double[][] share =
        Arrays.stream(kept).mapToObj(t -> weights[t].clone()).toArray(double[][]::new);
    return normalized(wavefunction, Arrays.stream(kept).mapToObj(tiles::get).toList(), share);
  }

  /** 1 / Σ weight², as a fraction of the number of samples. */
  public double effectiveFraction() {
    return 1 / (Arrays.stream(weights).mapToDouble(w -> Vectors.dot(w, w)).sum() * samples());
  }

  public int samples() {
    return wavefunction.lanes() * tiles.size();
  }

  /** How many of the samples differ, as far as their amplitudes tell. */
  public long distinctSamples() {
    return tiles.stream()
        .flatMapToDouble(tile -> Arrays.stream(tile.logModulus(), 0, wavefunction.lanes()))
        .distinct()
        .count();
  }

  /** The local value of a single operator. */
  public LocalValues localValues(C operator) {
    return localValues(operator, 1).get(0);
  }

  /** Those of so many operators that were compiled together. */
  public List<LocalValues> localValues(C operators, int count) {
    int width = wavefunction.parts() * wavefunction.lanes();
    double[][][] rows = new double[count][tiles.size()][];
    Parallel.forEach(
        tiles.size(),
        t -> {
          double[] values = new double[count * width];
          tiles.get(t).localValues(operators, values);
          for (int k = 0; k < count; k++) {
            rows[k][t] = Arrays.copyOfRange(values, k * width, (k + 1) * width);
          }
        });
    return Arrays.stream(rows).map(own -> new LocalValues(own, weights)).toList();
  }

  /** O · direction. */
  public LocalValues jvp(double[] direction) {
    double[][] rows = new double[tiles.size()][wavefunction.parts() * wavefunction.lanes()];
    Parallel.forEach(tiles.size(), t -> tiles.get(t).jvp(direction, rows[t]));
    return new LocalValues(rows, weights);
  }

  /** Re Cov(O*, values). For the local energy this is the force, half of the energy's gradient. */
  public double[] covariance(LocalValues values) {
    double[][] centred = values.centredAndWeighted();
    double[] result = new double[wavefunction.parameters().length];
    summation().run((t, sum) -> tiles.get(t).vjp(centred[t], sum), result);
    return result;
  }

  /** ⟨O⟩: its real part for part 0, and its imaginary part for part 1. */
  public double[] meanDerivative(int part) {
    double[] result = new double[wavefunction.parameters().length];
    summation()
        .run(
            (t, sum) -> {
              double[] value = new double[wavefunction.parts() * wavefunction.lanes()];
              System.arraycopy(
                  weights[t], 0, value, part * wavefunction.lanes(), wavefunction.lanes());
              tiles.get(t).vjp(value, sum);
            },
            result);
    return result;
  }

  /**
   * The means of some operators, as [block][operator], where a block is the lanes with one
   * remainder. Each block is the overall mean plus its own share of the error, so that a small
   * block adds no bias by normalizing its weights for itself.
   */
  public double[][] blockMeans(C operators, int count, int blocks) {
    int stride = wavefunction.parts();
    double[] values = new double[count * stride * wavefunction.lanes()];
    double[] selector = new double[blocks * wavefunction.lanes()];
    double[] sums = new double[blocks * count * stride];
    double[] shares = new double[blocks];
    for (int t = 0; t < tiles.size(); t++) {
      tiles.get(t).localValues(operators, values);
      for (int l = 0; l < wavefunction.lanes(); l++) {
        selector[l % blocks * wavefunction.lanes() + l] = weights[t][l];
        shares[l % blocks] += weights[t][l];
      }
      Dense.multiply(
          Product.RIGHT_TRANSPOSED,
          blocks,
          count * stride,
          wavefunction.lanes(),
          selector,
          values,
          1,
          sums);
    }
    double[][] means = new double[blocks][count];
    for (int k = 0; k < count; k++) {
      double mean = 0;
      for (int b = 0; b < blocks; b++) {
        mean += sums[(b * count + k) * stride];
      }
      for (int b = 0; b < blocks; b++) {
        means[b][k] = mean + blocks * (sums[(b * count + k) * stride] - shares[b] * mean);
      }
    }
    return means;
  }

  public Summation summation() {
    int runs = Math.max(1, Math.min(MOST_RUNS, tiles.size() / FEWEST_TILES_IN_A_RUN));
    return new Summation(tiles.size(), new double[runs][wavefunction.parameters().length]);
  }

  /** What one tile adds to a vector over the parameters. */
  public interface Summand {
    void add(int tile, double[] sum);
  }

  /** A threaded sum over the tiles in a fixed order, with its work space. */
  public record Summation(int tiles, double[][] partial) {
    public void run(Summand summand, double[] result) {
      Parallel.forEach(
          partial.length,
          run -> {
            Arrays.fill(partial[run], 0);
            for (int t = run; t < tiles; t += partial.length) {
              summand.add(t, partial[run]);
            }
          });
      Arrays.fill(result, 0);
      for (double[] sum : partial) {
        Vectors.addScaled(1, sum, result);
      }
    }
  }
}
