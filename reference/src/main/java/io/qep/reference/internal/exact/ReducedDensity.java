package io.qep.reference.internal.exact;

import io.qep.models.Require;
import io.qep.models.solver.Amplitudes;
import io.qep.numerics.ComplexDense;
import io.qep.numerics.Dense;
import io.qep.numerics.Dense.Product;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The density matrix of some spins of a state that is written out. */
final class ReducedDensity {
  private ReducedDensity() {}

  /** Its eigenvalues from the largest down, without those that are rounding. */
  static double[] spectrum(Amplitudes psi, int[] sites) {
    int size = psi.real().length;
    int spins = Integer.numberOfTrailingZeros(size);
    int region = Arrays.stream(Require.region(sites, spins)).map(site -> 1 << site).sum();
    int side = 2 * sites.length > spins ? size - 1 - region : region;
    int order = 1 << Integer.bitCount(side);
    double[] real = arranged(psi.real(), side);
    double[] symmetric = new double[order * order];
    Dense.multiply(Product.RIGHT_TRANSPOSED, order, order, size / order, real, real, 0, symmetric);
    double[] weights;
    if (Arrays.stream(psi.imaginary()).allMatch(part -> part == 0)) {
      weights = Dense.diagonalize(order, symmetric);
    } else {
      double[] imaginary = arranged(psi.imaginary(), side);
      double[] cross = new double[order * order];
      Dense.multiply(
          Product.RIGHT_TRANSPOSED, order, order, size / order, imaginary, imaginary, 1, symmetric);
      Dense.multiply(
          Product.RIGHT_TRANSPOSED, order, order, size / order, imaginary, real, 0, cross);
      double[] matrix = new double[2 * order * order];
      for (int k = 0; k < cross.length; k++) {
        matrix[2 * k] = symmetric[k];
        matrix[2 * k + 1] = cross[k] - cross[k % order * order + k / order];
      }
      weights = ComplexDense.diagonalize(order, matrix);
    }
    double sum = Arrays.stream(weights).sum();
    return IntStream.range(0, order)
        .mapToDouble(k -> weights[order - 1 - k] / sum)
        .filter(w -> w > 1e-15)
        .toArray();
  }

  /** As [the spins of a mask][the others]. */
  private static double[] arranged(double[] values, int mask) {
    int rest = values.length - 1 - mask;
    double[] matrix = new double[values.length];
    for (int k = 0, a = 0, b = 0; k < matrix.length; k++) {
      matrix[k] = values[a | b];
      b = (b - rest) & rest;
      a = b == 0 ? (a - mask) & mask : a;
    }
    return matrix;
  }
}
