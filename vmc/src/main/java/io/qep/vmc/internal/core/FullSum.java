package io.qep.vmc.internal.core;

import static io.qep.samplers.Chains.LANES;

import java.util.List;
import java.util.stream.IntStream;

/**
 * Every configuration of a small system, in place of samples.
 *
 * @param count how many lanes of the tiles, from the first on, hold one
 */
public record FullSum(List<double[]> configurations, int count) {
  /** With the exact probabilities as its weights. */
  public <C> Batch<C> batch(Wavefunction<C> wavefunction) {
    return Batch.weighed(
        wavefunction,
        Batch.evaluate(wavefunction, configurations),
        t ->
            IntStream.range(t * LANES, (t + 1) * LANES)
                .mapToDouble(k -> k < count ? 0 : Double.POSITIVE_INFINITY)
                .toArray());
  }
}
