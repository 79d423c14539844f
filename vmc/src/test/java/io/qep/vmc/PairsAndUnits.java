package io.qep.vmc;

import io.qep.vmc.ansatz.LogAmplitude;
import java.io.Serializable;
import java.util.Random;

/**
 * A user's ansatz with both products written out: log ψ = a · s + Σ K sᵢ sₖ + Σⱼ log cosh(bⱼ + wⱼ ·
 * s), and if it is complex, a second such function as its phase.
 */
public record PairsAndUnits(int units, boolean isComplex) implements LogAmplitude, Serializable {
  private int size(int spins) {
    return (spins + 1) * (spins + units);
  }

  @Override
  public double[] initialParameters(int spins, long seed) {
    return new Random(seed).doubles(size(spins) * (isComplex ? 2L : 1L), -0.05, 0.05).toArray();
  }

  /**
   * Row r of the parameters acts on (s, 1). The first rows multiply a spin, and the rest are units.
   */
  static double field(double[] theta, int offset, int row, double[] s) {
    double sum = theta[offset + row * (s.length + 1) + s.length];
    for (int i = 0; i < s.length; i++) {
      sum += theta[offset + row * (s.length + 1) + i] * s[i];
    }
    return sum;
  }

  @Override
  public Evaluator at(double[] theta) {
    return spins -> new Pass(this, theta, spins);
  }

  private static final class Pass implements Evaluation {
    private final double[][] spins;
    private final int size;
    private final double[] log;

    /** For each value, its derivative in the field of each row. */
    private final double[][] slopes;

    Pass(PairsAndUnits ansatz, double[] theta, double[][] spins) {
      this.spins = spins;
      int sites = spins[0].length;
      size = ansatz.size(sites);
      log = new double[spins.length * theta.length / size];
      slopes = new double[log.length][sites + ansatz.units];
      for (int n = 0; n < log.length; n++) {
        double[] s = spins[n % spins.length];
        for (int row = 0; row < slopes[n].length; row++) {
          double x = field(theta, n / spins.length * size, row, s);
          double growth = row < sites ? 1 : Math.exp(x);
          log[n] += row < sites ? s[row] * x : Math.log(growth + 1 / growth);
          slopes[n][row] = row < sites ? s[row] : 1 - 2 / (growth * growth + 1);
        }
      }
    }

    @Override
    public double[] logPsi() {
      return log;
    }

    @Override
    public double[] jvp(double[] direction) {
      double[] values = new double[log.length];
      for (int n = 0; n < log.length; n++) {
        for (int row = 0; row < slopes[n].length; row++) {
          values[n] +=
              slopes[n][row]
                  * field(direction, n / spins.length * size, row, spins[n % spins.length]);
        }
      }
      return values;
    }

    @Override
    public double[] vjp(double[] values) {
      double[] gradient = new double[log.length / spins.length * size];
      for (int n = 0; n < log.length; n++) {
        double[] s = spins[n % spins.length];
        int k = n / spins.length * size;
        for (double slope : slopes[n]) {
          for (double spin : s) {
            gradient[k++] += values[n] * slope * spin;
          }
          gradient[k++] += values[n] * slope;
        }
      }
      return gradient;
    }
  }
}
