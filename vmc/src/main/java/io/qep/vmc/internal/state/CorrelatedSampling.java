package io.qep.vmc.internal.state;

import io.qep.vmc.internal.core.Batch;
import io.qep.vmc.internal.core.Tile;
import io.qep.vmc.internal.core.Wavefunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Lets one set of samples stand for several wavefunctions, so that their noise cancels in a
 * difference.
 *
 * <p>The samples come in equal numbers from the first few of the wavefunctions, and so from the
 * mixture q = Σₖ |ψₖ|²/Zₖ of those. Each wavefunction weighs them by |ψ|²/q. With more than one
 * source the norms Zₖ are found from the samples themselves, by the self-consistent equations of
 * Bennett's method (Shirts and Chodera 2008, arXiv:0801.1426).
 */
final class CorrelatedSampling {
  private static final int MOST_ITERATIONS = 100;

  private CorrelatedSampling() {}

  /** A batch for each wavefunction. */
  static <C> List<Batch<C>> weigh(
      List<Wavefunction<C>> states, int sources, List<double[]> configurations) {
    int lanes = states.get(0).lanes();
    List<List<Tile<C>>> tiles = new ArrayList<>();
    double[][] logDensity = new double[states.size()][configurations.size() * lanes];
    for (int k = 0; k < states.size(); k++) {
      tiles.add(Batch.evaluate(states.get(k), configurations));
      for (int t = 0; t < configurations.size(); t++) {
        double[] logModulus = tiles.get(k).get(t).logModulus();
        for (int l = 0; l < lanes; l++) {
          logDensity[k][t * lanes + l] = 2 * logModulus[l];
        }
      }
    }
    double[] logMixture =
        sources == 1 ? logDensity[0] : logMixture(Arrays.copyOf(logDensity, sources));
    List<Batch<C>> batches = new ArrayList<>();
    for (int k = 0; k < states.size(); k++) {
      double[] flat = new double[logMixture.length];
      normalizedRatio(logDensity[k], logMixture, flat);
      double[][] weights = new double[configurations.size()][];
      Arrays.setAll(weights, t -> Arrays.copyOfRange(flat, t * lanes, (t + 1) * lanes));
      batches.add(new Batch<>(states.get(k), tiles.get(k), weights));
    }
    return batches;
  }

  /** Iterates Zₖ = Σ |ψₖ|²/q over the samples. */
  private static double[] logMixture(double[][] logDensity) {
    double[] logMixture = logDensity[0].clone();
    double[] logNorm = new double[logDensity.length];
    double[] unused = new double[logMixture.length];
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      double first = normalizedRatio(logDensity[0], logMixture, unused);
      double change = 0;
      for (int k = 1; k < logDensity.length; k++) {
        double updated = normalizedRatio(logDensity[k], logMixture, unused) - first;
        change = Math.max(change, Math.abs(updated - logNorm[k]));
        logNorm[k] = updated;
      }
      for (int i = 0; i < logMixture.length; i++) {
        double top = Double.NEGATIVE_INFINITY;
        for (int k = 0; k < logDensity.length; k++) {
          top = Math.max(top, logDensity[k][i] - logNorm[k]);
        }
        double sum = 0;
        for (int k = 0; k < logDensity.length; k++) {
          sum += Math.exp(logDensity[k][i] - logNorm[k] - top);
        }
        logMixture[i] = top + Math.log(sum);
      }
      if (iteration > 0 && change < 1e-4) {
        break;
      }
    }
    return logMixture;
  }

  /** Sets weights ∝ exp(above − below), summing to 1, and returns the logarithm of their norm. */
  private static double normalizedRatio(double[] above, double[] below, double[] weights) {
    double top = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < weights.length; i++) {
      top = Math.max(top, above[i] - below[i]);
    }
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      weights[i] = Math.exp(above[i] - below[i] - top);
      sum += weights[i];
    }
    for (int i = 0; i < weights.length; i++) {
      weights[i] /= sum;
    }
    return top + Math.log(sum);
  }
}
