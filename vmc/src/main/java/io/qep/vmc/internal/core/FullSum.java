package io.qep.vmc.internal.core;

import static io.qep.samplers.Chains.LANES;

import io.qep.numerics.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * Every configuration of a small system, in place of samples.
 *
 * @param count how many lanes of the tiles, from the first on, hold one
 */
public record FullSum(List<double[]> configurations, int count) {
  /** With the exact probabilities as its weights. */
  public <C> Batch<C> batch(Wavefunction<C> wavefunction) {
    List<Tile<C>> tiles = Batch.evaluate(wavefunction, configurations);
    double[][] weights =
        tiles.stream()
            .map(tile -> Arrays.copyOf(tile.logModulus(), LANES))
            .toArray(double[][]::new);
    double top = Arrays.stream(weights).flatMapToDouble(Arrays::stream).max().orElse(0);
    double sum = 0;
    for (int k = 0; k < weights.length * LANES; k++) {
      double[] row = weights[k / LANES];
      row[k % LANES] = k < count ? Math.exp(2 * (row[k % LANES] - top)) : 0;
      sum += row[k % LANES];
    }
    for (double[] row : weights) {
      Vectors.scale(1 / sum, row);
    }
    return new Batch<>(wavefunction, tiles, weights);
  }
}
