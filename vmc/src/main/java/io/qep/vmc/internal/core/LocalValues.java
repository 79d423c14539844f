package io.qep.vmc.internal.core;

import io.qep.models.solver.Estimate;
import io.qep.models.solver.State;
import io.qep.numerics.Vectors;
import io.qep.vmc.internal.kernels.LaneSums;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;

/** A real or complex value on each sample of a {@link Batch}, tile by tile, with the weights. */
public record LocalValues(double[][] rows, double[][] weights) {
  /** From the rows of a logarithm's real and imaginary parts, up to a common factor. */
  public static LocalValues exponential(List<double[]> logs, double[][] weights) {
    int lanes = weights[0].length;
    double top = logs.stream().flatMapToDouble(log -> Arrays.stream(log, 0, lanes)).max().orElse(0);
    double[][] rows = new double[logs.size()][2 * lanes];
    for (int t = 0; t < rows.length; t++) {
      for (int l = 0; l < lanes; l++) {
        double size = Math.exp(logs.get(t)[l] - top);
        rows[t][l] = size * Math.cos(logs.get(t)[lanes + l]);
        rows[t][lanes + l] = size * Math.sin(logs.get(t)[lanes + l]);
      }
    }
    return new LocalValues(rows, weights);
  }

  /** Complex values over their mean. */
  public LocalValues overMean() {
    double square = mean(0) * mean(0) + mean(1) * mean(1);
    double[] inverse = new double[2 * lanes()];
    Arrays.fill(inverse, 0, lanes(), mean(0) / square);
    Arrays.fill(inverse, lanes(), inverse.length, -mean(1) / square);
    return times(t -> inverse);
  }

  private int lanes() {
    return weights[0].length;
  }

  /** The real part of the mean. */
  public double mean() {
    return mean(0);
  }

  private double mean(int part) {
    double sum = 0;
    for (int t = 0; t < rows.length; t++) {
      sum += LaneSums.dot(rows[t], part * lanes(), weights[t], 0, lanes());
    }
    return sum;
  }

  /** The mean of |value − mean|². */
  public double variance() {
    double sum = 0;
    for (int part = 0; part < rows[0].length / lanes(); part++) {
      double mean = mean(part);
      for (int t = 0; t < rows.length; t++) {
        for (int l = 0; l < lanes(); l++) {
          double offset = rows[t][part * lanes() + l] - mean;
          sum += weights[t][l] * offset * offset;
        }
      }
    }
    return sum;
  }

  /** The difference from other values on the same samples, with these weights. */
  public LocalValues minus(LocalValues other) {
    double[][] difference = new double[rows.length][];
    for (int t = 0; t < rows.length; t++) {
      difference[t] = rows[t].clone();
      Vectors.addScaled(-1, other.rows[t], difference[t]);
    }
    return new LocalValues(difference, weights);
  }

  /** Halfway to other values on the same samples, with these weights. */
  public LocalValues halfwayTo(LocalValues other) {
    double[][] middle = new double[rows.length][rows[0].length];
    for (int t = 0; t < rows.length; t++) {
      Vectors.addScaled(0.5, rows[t], middle[t]);
      Vectors.addScaled(0.5, other.rows[t], middle[t]);
    }
    return new LocalValues(middle, weights);
  }

  /** With every value held within so many mean absolute deviations of the mean. */
  public LocalValues clipped(double deviations) {
    double[][] held = new double[rows.length][rows[0].length];
    for (int part = 0; part < rows[0].length / lanes(); part++) {
      double mean = mean(part);
      double reach = 0;
      for (int t = 0; t < rows.length; t++) {
        for (int l = 0; l < lanes(); l++) {
          reach += deviations * weights[t][l] * Math.abs(rows[t][part * lanes() + l] - mean);
        }
      }
      for (int t = 0; t < rows.length; t++) {
        for (int k = part * lanes(); k < (part + 1) * lanes(); k++) {
          held[t][k] = Math.max(mean - reach, Math.min(mean + reach, rows[t][k]));
        }
      }
    }
    return new LocalValues(held, weights);
  }

  /** The product, sample by sample, with other values less their own mean. */
  public LocalValues timesCentred(LocalValues other) {
    double[][] factors = other.centred(weight -> 1);
    return times(t -> factors[t]);
  }

  private LocalValues times(IntFunction<double[]> factors) {
    int lanes = lanes();
    double[][] product = new double[rows.length][rows[0].length];
    for (int t = 0; t < rows.length; t++) {
      double[] own = rows[t];
      double[] factor = factors.apply(t);
      for (int l = 0; l < lanes; l++) {
        product[t][l] = own[l] * factor[l];
        if (own.length > lanes) {
          product[t][l] -= own[lanes + l] * factor[lanes + l];
          product[t][lanes + l] = own[l] * factor[lanes + l] + own[lanes + l] * factor[l];
        }
      }
    }
    return new LocalValues(product, weights);
  }

  /** The mean with the error that independent samples would give it, and the variance. */
  public State.Step summary() {
    double squares = 0;
    for (double[] row : centredAndWeighted()) {
      squares += LaneSums.dot(row, 0, row, 0, lanes());
    }
    return new State.Step(Estimate.of(mean(), Math.sqrt(squares)), variance());
  }

  /**
   * √weight × (value − mean), tile after tile. For local values of A this is the vector (A − ⟨A⟩)ψ
   * on the samples, and its squared length is the variance.
   */
  public double[] vector() {
    return Arrays.stream(centred(Math::sqrt)).flatMapToDouble(Arrays::stream).toArray();
  }

  /** weight × (value − mean). */
  public double[][] centredAndWeighted() {
    return centred(weight -> weight);
  }

  private double[][] centred(DoubleUnaryOperator factor) {
    double[][] result = new double[rows.length][rows[0].length];
    for (int part = 0; part < rows[0].length / lanes(); part++) {
      double mean = mean(part);
      for (int t = 0; t < rows.length; t++) {
        for (int l = 0; l < lanes(); l++) {
          result[t][part * lanes() + l] =
              factor.applyAsDouble(weights[t][l]) * (rows[t][part * lanes() + l] - mean);
        }
      }
    }
    return result;
  }
}
