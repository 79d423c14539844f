package io.qep.vmc.internal.pilot;

import static io.qep.samplers.Chains.LANES;

import io.qep.internal.mps.Mps;
import io.qep.internal.mps.RealForm;
import io.qep.internal.mps.SiteOrder;
import io.qep.internal.mps.SpinChain;
import io.qep.numerics.Dense;
import io.qep.numerics.Dense.Product;
import io.qep.vmc.internal.kernels.Kernels;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * A pilot on 64 configurations at a time: its amplitudes, their ratios, and exact samples of its
 * square (Ferris and Vidal 2012, arXiv:1201.3974), which need no moves and reach every
 * configuration that has any weight.
 *
 * <p>A bond's vectors are rows of lanes. Each is kept at unit length, beside the logarithm of its
 * size.
 */
final class PilotAmplitudes {
  /**
   * Stands for a length of zero, so that a configuration that ψ excludes still has finite ratios.
   */
  private static final double TINY = 1e-30;

  private static final double LARGEST_LOG_RATIO = 200;

  private final SiteOrder order;
  private final int spins;
  private final int parts;

  private final RealForm form;

  /** Isometries, by position. */
  private final List<RealForm.Tensor> tensors;

  PilotAmplitudes(SpinChain chain, Mps state) {
    order = chain.order();
    spins = chain.sites();
    form = state.realForm();
    tensors = form.tensors();
    parts = form.parts();
  }

  int parts() {
    return parts;
  }

  /** Fresh configurations, with a last row of ones. */
  double[] sample(UniformRandomProvider random) {
    double[] configurations = new double[(spins + 1) * LANES];
    double[][] rows = form.sample(LANES, random);
    for (int position = 0; position < spins; position++) {
      System.arraycopy(rows[position], 0, configurations, order.spin(position) * LANES, LANES);
    }
    Arrays.fill(configurations, spins * LANES, configurations.length, 1);
    return configurations;
  }

  /** Takes vectors over a site to the left, for both of its spins: rows (bond, spin). */
  private double[] leftward(int position, double[] right) {
    RealForm.Tensor tensor = tensors.get(position);
    double[] both = new double[tensor.rows() * LANES];
    Dense.multiply(
        Product.PLAIN, tensor.rows(), LANES, tensor.columns(), tensor.values(), right, 0, both);
    return both;
  }

  /** The same to the right: rows (spin, bond). */
  private double[] rightward(int position, double[] left) {
    RealForm.Tensor tensor = tensors.get(position);
    double[] both = new double[2 * tensor.columns() * LANES];
    Dense.multiply(
        Product.LEFT_TRANSPOSED,
        2 * tensor.columns(),
        LANES,
        tensor.rows() / 2,
        tensor.values(),
        left,
        0,
        both);
    return both;
  }

  /**
   * In each lane, the vector for one direction of the spin.
   *
   * @param stride from one row of the bond to the next
   * @param offset from spin up to spin down
   * @param sign −1 for the direction opposite to that in the row
   */
  private static double[] choose(
      double[] both, int stride, int offset, double[] rows, int row, int sign) {
    double[] up = new double[LANES];
    for (int l = 0; l < LANES; l++) {
      up[l] = (1 + sign * rows[row * LANES + l]) / 2;
    }
    double[] chosen = new double[both.length / 2];
    for (int b = 0; b < chosen.length / LANES; b++) {
      int from = b * stride;
      int to = b * LANES;
      for (int l = 0; l < LANES; l++) {
        chosen[to + l] = up[l] * both[from + l] + (1 - up[l]) * both[from + offset + l];
      }
    }
    return chosen;
  }

  /**
   * Scales the parts of a vector to unit length together, and adds the logarithm of their length.
   */
  private static void normalize(double[] logSize, double[]... vector) {
    double[] factors = new double[LANES];
    for (double[] part : vector) {
      addProducts(part, part, factors, 0);
    }
    for (int l = 0; l < LANES; l++) {
      double length = Math.max(TINY, Math.sqrt(factors[l]));
      logSize[l] += Math.log(length);
      factors[l] = 1 / length;
    }
    for (double[] part : vector) {
      for (int k = 0; k < part.length; k += LANES) {
        for (int l = 0; l < LANES; l++) {
          part[k + l] *= factors[l];
        }
      }
    }
  }

  private static void addProducts(double[] x, double[] y, double[] sums, int offset) {
    for (int k = 0; k < x.length; k += LANES) {
      for (int l = 0; l < LANES; l++) {
        sums[offset + l] += x[k + l] * y[k + l];
      }
    }
  }

  /** The contractions of some configurations from both ends, from which any flip is a short way. */
  final class Environments {
    private final double[] configurations;

    /** By position: the vectors that arrive from the left with both spins of that site taken in. */
    private final double[][] lefts = new double[spins][];

    /** The logarithm of their size before that site. */
    private final double[][] leftLogs = new double[spins + 1][];

    /** The same from the right, for each part. They are made for the first flip. */
    private double @Nullable [][][] rights;

    private final double[][] rightLogs = new double[spins + 1][];

    private final double[] last;

    /** The rows log |ψ|, and the real and the imaginary part of ψ/|ψ|. */
    private final double[] log = new double[LANES];

    private final double[] unit = new double[2 * LANES];

    Environments(double[] configurations) {
      this.configurations = configurations;
      double[] left = endOf(0);
      leftLogs[0] = new double[LANES];
      for (int position = 0; position < spins; position++) {
        lefts[position] = rightward(position, left);
        left = fromLeft(lefts[position], position, 1);
        leftLogs[position + 1] = leftLogs[position].clone();
        normalize(leftLogs[position + 1], left);
      }
      last = left;
      for (int part = 0; part < parts; part++) {
        addProducts(last, endOf(part), unit, part * LANES);
      }
      for (int l = 0; l < LANES; l++) {
        double size = Math.sqrt(unit[l] * unit[l] + unit[LANES + l] * unit[LANES + l]);
        log[l] = leftLogs[spins][l] + Math.log(Math.max(TINY, size));
        unit[l] = size > 0 ? unit[l] / size : 1;
        unit[LANES + l] = size > 0 ? unit[LANES + l] / size : 0;
      }
    }

    private double[] endOf(int part) {
      double[] rows = new double[parts * LANES];
      Arrays.fill(rows, part * LANES, (part + 1) * LANES, 1);
      return rows;
    }

    private double[] fromLeft(double[] both, int position, int sign) {
      return choose(both, LANES, both.length / 2, configurations, order.spin(position), sign);
    }

    private double[] fromRight(double[] both, int position, int sign) {
      return choose(both, 2 * LANES, LANES, configurations, order.spin(position), sign);
    }

    /** The rows log |ψ| and phase. */
    double[] logPsi() {
      double[] rows = Arrays.copyOf(log, 2 * LANES);
      for (int l = 0; l < LANES; l++) {
        rows[LANES + l] =
            parts == 1 ? (unit[l] < 0 ? Math.PI : 0) : Math.atan2(unit[LANES + l], unit[l]);
      }
      return rows;
    }

    /**
     * As [position][part]: the vectors that arrive at that position from all the sites after it.
     */
    private double[][][] rights() {
      if (rights == null) {
        double[][][] all = new double[spins][parts][];
        Arrays.setAll(all[spins - 1], this::endOf);
        rightLogs[spins - 1] = new double[LANES];
        for (int position = spins - 1; position > 0; position--) {
          for (int part = 0; part < parts; part++) {
            all[position - 1][part] =
                fromRight(leftward(position, all[position][part]), position, 1);
          }
          rightLogs[position - 1] = rightLogs[position].clone();
          normalize(rightLogs[position - 1], all[position - 1]);
        }
        rights = all;
      }
      return rights;
    }

    /** The value ψ(s with these sites turned over)/ψ(s). */
    double[] ratio(int[] sites) {
      int[] positions = Arrays.stream(sites).map(order::position).sorted().toArray();
      int first = positions[0];
      int end = positions[positions.length - 1];
      double[] logSize = leftLogs[first].clone();
      double[] left = fromLeft(lefts[first], first, -1);
      for (int position = first + 1; position <= end; position++) {
        if ((position - first) % 32 == 0) {
          normalize(logSize, left);
        }
        left =
            fromLeft(
                rightward(position, left),
                position,
                Arrays.binarySearch(positions, position) >= 0 ? -1 : 1);
      }
      double[] value = new double[parts * LANES];
      for (int part = 0; part < parts; part++) {
        addProducts(left, rights()[end][part], value, part * LANES);
      }
      for (int l = 0; l < LANES; l++) {
        logSize[l] = Math.min(LARGEST_LOG_RATIO, logSize[l] + rightLogs[end][l] - log[l]);
      }
      Kernels.BEST.exp(logSize, 1);
      for (int l = 0; l < LANES; l++) {
        double re = value[l];
        double im = parts == 2 ? value[LANES + l] : 0;
        value[l] = logSize[l] * (re * unit[l] + im * unit[LANES + l]);
        if (parts == 2) {
          value[LANES + l] = logSize[l] * (im * unit[l] - re * unit[LANES + l]);
        }
      }
      return value;
    }
  }
}
