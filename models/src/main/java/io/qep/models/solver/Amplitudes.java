package io.qep.models.solver;

import io.qep.models.BadInputException;
import io.qep.models.Require;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.GuideTableDiscreteSampler;

/**
 * A state of spins written out in full, not normalized. Bit k of an index is set when spin k is
 * down.
 */
public record Amplitudes(double[] real, double[] imaginary) {
  /** The most spins for which a solver that does not hold them anyway writes them out. */
  public static final int MOST_SPINS = 24;

  /** |⟨this|other⟩|² of the normalized states. */
  public double fidelity(Amplitudes other) {
    if (other.real.length != real.length) {
      throw new BadInputException(
          "states of " + real.length + " and " + other.real.length + " amplitudes have no overlap");
    }
    double re = 0;
    double im = 0;
    double norm = 0;
    double otherNorm = 0;
    for (int k = 0; k < real.length; k++) {
      re += real[k] * other.real[k] + imaginary[k] * other.imaginary[k];
      im += real[k] * other.imaginary[k] - imaginary[k] * other.real[k];
      norm += real[k] * real[k] + imaginary[k] * imaginary[k];
      otherNorm += other.real[k] * other.real[k] + other.imaginary[k] * other.imaginary[k];
    }
    return Math.min(1, (re * re + im * im) / (norm * otherNorm));
  }

  private int spins() {
    return Integer.numberOfTrailingZeros(real.length);
  }

  /** Independent configurations from |ψ|², each a row with the Z of every spin. */
  public double[][] sample(int count, UniformRandomProvider random) {
    double[] weights = new double[real.length];
    Arrays.setAll(weights, k -> real[k] * real[k] + imaginary[k] * imaginary[k]);
    return GuideTableDiscreteSampler.of(random, weights)
        .samples(count)
        .mapToObj(
            down -> IntStream.range(0, spins()).mapToDouble(i -> 1 - 2 * (down >> i & 1)).toArray())
        .toArray(double[][]::new);
  }

  /** The two rows log |ψ| and phase, with an entry for each configuration. */
  public double[][] logPsi(double[][] configurations) {
    double[][] log = new double[2][configurations.length];
    for (int k = 0; k < configurations.length; k++) {
      double[] row = Require.vector("configuration " + k, configurations[k], spins());
      if (Arrays.stream(row).anyMatch(spin -> Math.abs(spin) != 1)) {
        throw new BadInputException("configuration " + k + " has a spin that is neither +1 nor -1");
      }
      int down = IntStream.range(0, row.length).map(i -> row[i] < 0 ? 1 << i : 0).sum();
      log[0][k] = Math.log(Math.hypot(real[down], imaginary[down]));
      log[1][k] = Math.atan2(imaginary[down], real[down]);
    }
    return log;
  }

  /**
   * −log Tr ρ² of some spins. It works on the smaller side of the cut, at a cost of 2^(its spins +
   * all).
   */
  public double renyi2(int... sites) {
    int spins = spins();
    int region = Arrays.stream(Require.region(sites, spins)).map(site -> 1 << site).sum();
    int side = 2 * sites.length > spins ? real.length - 1 - region : region;
    double[][] re = arranged(real, side);
    double[][] im =
        Arrays.stream(imaginary).allMatch(part -> part == 0)
            ? new double[re.length][0]
            : arranged(imaginary, side);
    double trace = 0;
    double squares = 0;
    for (int a = 0; a < re.length; a++) {
      for (int b = 0; b <= a; b++) {
        double x = dot(re[a], re[b]) + dot(im[a], im[b]);
        double y = dot(im[a], re[b]) - dot(im[b], re[a]);
        squares += (a == b ? 1 : 2) * (x * x + y * y);
        trace += a == b ? x : 0;
      }
    }
    return Math.max(0, -Math.log(squares / trace / trace));
  }

  /** As [the spins of a mask][the others]. */
  private static double[][] arranged(double[] values, int mask) {
    int rest = values.length - 1 - mask;
    double[][] matrix = new double[1 << Integer.bitCount(mask)][1 << Integer.bitCount(rest)];
    for (int row = 0, a = 0; row < matrix.length; row++, a = (a - mask) & mask) {
      for (int column = 0, b = 0; column < matrix[row].length; column++, b = (b - rest) & rest) {
        matrix[row][column] = values[a | b];
      }
    }
    return matrix;
  }

  private static double dot(double[] x, double[] y) {
    double sum = 0;
    for (int k = 0; k < x.length; k++) {
      sum += x[k] * y[k];
    }
    return sum;
  }
}
