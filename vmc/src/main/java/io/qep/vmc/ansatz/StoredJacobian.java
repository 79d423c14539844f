package io.qep.vmc.ansatz;

import io.qep.models.BadInputException;
import io.qep.numerics.Dense;
import io.qep.numerics.Dense.Product;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An evaluation from the derivatives of each sample written out, where that is easier than the two
 * products. It takes memory for samples × parameters.
 */
public final class StoredJacobian implements LogAmplitude.Evaluation {
  private final Supplier<double[]> logPsi;
  private final Supplier<double[][]> derivatives;
  private double @Nullable [] columns;
  private int rows;

  /**
   * Neither supplier is called until it is needed.
   *
   * @param derivatives for each entry of log ψ, its derivative in every parameter
   */
  public StoredJacobian(Supplier<double[]> logPsi, Supplier<double[][]> derivatives) {
    this.logPsi = logPsi;
    this.derivatives = derivatives;
  }

  @Override
  public double[] logPsi() {
    return logPsi.get();
  }

  /** The Jacobian, one parameter's values after another. It is shared, and must not be changed. */
  public double[] columns() {
    if (columns == null) {
      double[][] given = derivatives.get();
      rows = given.length;
      double[] stored = new double[Math.multiplyExact(rows, given[0].length)];
      for (int row = 0; row < rows; row++) {
        for (int k = 0; k < given[0].length; k++) {
          stored[k * rows + row] = given[row][k];
        }
      }
      columns = stored;
    }
    return columns;
  }

  @Override
  public double[] jvp(double[] direction) {
    double[] matrix = columns();
    if (matrix.length != (long) rows * direction.length) {
      throw new BadInputException(
          "the Jacobian has "
              + matrix.length / rows
              + " derivatives for each sample, and there are "
              + direction.length
              + " parameters");
    }
    double[] values = new double[rows];
    Dense.multiply(Product.PLAIN, 1, rows, direction.length, direction, matrix, 0, values);
    return values;
  }

  @Override
  public double[] vjp(double[] values) {
    double[] gradient = new double[columns().length / rows];
    addVjp(values, gradient);
    return gradient;
  }

  /** Adds {@link #vjp} to a sum, with no array in between. */
  public void addVjp(double[] values, double[] sum) {
    double[] matrix = columns();
    if (values.length != rows || matrix.length != (long) rows * sum.length) {
      throw new BadInputException(
          "the Jacobian is %s by %s, and there are %s values and %s parameters"
              .formatted(rows, matrix.length / rows, values.length, sum.length));
    }
    Dense.multiply(Product.PLAIN, sum.length, 1, rows, matrix, values, 1, sum);
  }
}
