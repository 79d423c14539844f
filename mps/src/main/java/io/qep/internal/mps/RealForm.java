package io.qep.internal.mps;

import io.qep.models.solver.Amplitudes;
import io.qep.numerics.Dense;
import io.qep.numerics.Dense.Product;
import io.qep.numerics.Parallel;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A matrix product state on dense, real isometries, for its amplitudes and samples. The bonds of a
 * complex one are twice as large, and carry a real and an imaginary part. Its first bond starts as
 * (1, 0), and its last ends as the two parts of ψ.
 */
public record RealForm(List<Tensor> tensors, int parts) {
  /** Row by row, with the rows (bond, spin). */
  public record Tensor(int rows, int columns, double[] values) {}

  /**
   * Exact samples of |ψ|² (Ferris and Vidal 2012, arXiv:1201.3974), as a row of ±1 for each
   * position, with an entry for each sample.
   */
  public double[][] sample(int count, UniformRandomProvider random) {
    double[][] spins = new double[tensors.size()][count];
    double[] right = new double[parts * count];
    Arrays.fill(right, 0, count, 1);
    for (int position = tensors.size() - 1; position >= 0; position--) {
      Parallel.checkInterrupt();
      Tensor tensor = tensors.get(position);
      double[] both = new double[tensor.rows * count];
      Dense.multiply(
          Product.PLAIN, tensor.rows, count, tensor.columns, tensor.values, right, 0, both);
      double[] squares = new double[2 * count];
      for (int k = 0; k < both.length; k += 2 * count) {
        for (int l = 0; l < 2 * count; l++) {
          squares[l] += both[k + l] * both[k + l];
        }
      }
      double[] factors = new double[2 * count];
      for (int l = 0; l < count; l++) {
        boolean up = random.nextDouble() * (squares[l] + squares[count + l]) < squares[l];
        int chosen = up ? l : count + l;
        spins[position][l] = up ? 1 : -1;
        factors[chosen] = 1 / Math.sqrt(squares[chosen]);
      }
      right = new double[both.length / 2];
      for (int k = 0; k < right.length; k += count) {
        for (int l = 0; l < count; l++) {
          right[k + l] =
              factors[l] * both[2 * k + l] + factors[count + l] * both[2 * k + count + l];
        }
      }
    }
    return spins;
  }

  /** The two parts of one amplitude. Bit k of a configuration is set where spin k is down. */
  public double[] amplitude(SiteOrder order, long configuration) {
    double[] left = Arrays.copyOf(new double[] {1}, parts);
    for (int position = 0; position < tensors.size(); position++) {
      Tensor tensor = tensors.get(position);
      int spin = (int) (configuration >> order.spin(position) & 1);
      double[] next = new double[tensor.columns];
      for (int row = 0; row < left.length; row++) {
        int start = (2 * row + spin) * next.length;
        for (int column = 0; column < next.length && left[row] != 0; column++) {
          next[column] += left[row] * tensor.values[start + column];
        }
      }
      left = next;
    }
    return Arrays.copyOf(left, 2);
  }

  /** Every amplitude, for the spins in an order. */
  public Amplitudes amplitudes(SiteOrder order) {
    int sites = tensors.size();
    // From both ends, so that no part is larger than the result.
    double[] left = Arrays.copyOf(new double[] {1}, parts);
    for (Tensor tensor : tensors.subList(0, sites / 2)) {
      left = product(left, tensor.values, tensor.rows / 2);
    }
    double[] right = parts == 1 ? new double[] {1} : new double[] {1, 0, 0, 1};
    for (int site = sites - 1; site >= sites / 2; site--) {
      right = product(tensors.get(site).values, right, tensors.get(site).columns);
    }
    double[] all = product(left, right, tensors.get(sites / 2).rows / 2);
    var amplitudes = new Amplitudes(new double[1 << sites], new double[1 << sites]);
    for (int k = 0; k < 1 << sites; k++) {
      int down = 0;
      for (int position = 0; position < sites; position++) {
        down |= (k >> (sites - 1 - position) & 1) << order.spin(position);
      }
      amplitudes.real()[down] = all[parts * k];
      amplitudes.imaginary()[down] = parts == 2 ? all[2 * k + 1] : 0;
    }
    return amplitudes;
  }

  private static double[] product(double[] a, double[] b, int inner) {
    double[] product = new double[a.length / inner * (b.length / inner)];
    Dense.multiply(Product.PLAIN, a.length / inner, b.length / inner, inner, a, b, 0, product);
    return product;
  }
}
