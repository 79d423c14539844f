package io.qep.vmc.internal.gaussian;

import static io.qep.samplers.Chains.LANES;

import io.qep.models.Monomial;
import io.qep.models.ParticleOperator;
import io.qep.numerics.Dense;
import io.qep.numerics.Dense.Product;
import io.qep.vmc.internal.core.Tile;
import io.qep.vmc.internal.kernels.Scratch;
import java.util.Arrays;
import java.util.List;

/** A Gaussian on 64 sets of positions. A change Δ of Θ changes log ψ by ½ xᵀΔx. */
final class GaussianTile implements Tile<List<ParticleOperator>> {
  private static final Scratch IMAGE = new Scratch();
  private static final Scratch ROW = new Scratch();

  private final GaussianAnsatz ansatz;
  private final double[] exponent;
  private final double[] positions;
  private final int side;

  /** The rows z, and then a row of ones. */
  private final double[] x;

  /** Θx, whose row i is ∂ log ψ/∂zᵢ. */
  private final double[] slopes;

  private final double[] logModulus = new double[LANES];

  GaussianTile(GaussianAnsatz ansatz, double[] exponent, double[] positions) {
    this.ansatz = ansatz;
    this.exponent = exponent;
    this.positions = positions;
    side = ansatz.particles() + 1;
    x = new double[side * LANES];
    for (int i = 0; i < side - 1; i++) {
      double centre = ansatz.centre()[i];
      double inverse = 1 / ansatz.lengths()[i];
      for (int k = i * LANES; k < (i + 1) * LANES; k++) {
        x[k] = (positions[k] - centre) * inverse;
      }
    }
    Arrays.fill(x, (side - 1) * LANES, side * LANES, 1);
    slopes = new double[side * LANES];
    quadraticForm(exponent, slopes, logModulus);
  }

  /** Sets {@code image} to M x and the row {@code form} to ½ xᵀMx. */
  private void quadraticForm(double[] matrix, double[] image, double[] form) {
    Dense.multiply(Product.PLAIN, side, LANES, side, matrix, x, 0, image);
    Arrays.fill(form, 0, LANES, 0);
    for (int row = 0; row < x.length; row += LANES) {
      for (int l = 0; l < LANES; l++) {
        form[l] += x[row + l] * image[row + l] / 2;
      }
    }
  }

  @Override
  public double[] logModulus() {
    return logModulus;
  }

  /** A polynomial is its own local value, and that of pᵢ² is (Pᵢᵢ − slopeᵢ²)/lengthᵢ². */
  @Override
  public void localValues(List<ParticleOperator> operators, double[] values) {
    for (int k = 0; k < operators.size(); k++) {
      int at = k * LANES;
      Arrays.fill(values, at, at + LANES, 0);
      // Added last, so that the other terms of an exact state cancel before they are rounded.
      double constant = 0;
      for (ParticleOperator.Term term : operators.get(k).terms()) {
        if (term.monomial().degree() == 0) {
          constant += term.coefficient();
        } else {
          addTerm(term.coefficient(), term.monomial(), values, at);
        }
      }
      for (ParticleOperator.Kinetic term : operators.get(k).kinetic()) {
        int i = term.particle();
        double factor = inUnits(term);
        constant -= factor * exponent[i * side + i];
        for (int l = 0; l < LANES; l++) {
          values[at + l] -= factor * slopes[i * LANES + l] * slopes[i * LANES + l];
        }
      }
      for (int l = 0; l < LANES; l++) {
        values[at + l] += constant;
      }
    }
  }

  private void addTerm(double coefficient, Monomial monomial, double[] values, int at) {
    double[] product = ROW.rows(1);
    Arrays.fill(product, coefficient);
    for (int f = 1; f < monomial.degree(); f++) {
      int row = monomial.factor(f) * LANES;
      for (int l = 0; l < LANES; l++) {
        product[l] *= positions[row + l];
      }
    }
    int first = monomial.factor(0) * LANES;
    for (int l = 0; l < LANES; l++) {
      values[at + l] += product[l] * positions[first + l];
    }
  }

  /** The coefficient of −∂²/∂z². */
  private double inUnits(ParticleOperator.Kinetic term) {
    double length = ansatz.lengths()[term.particle()];
    return term.coefficient() / (length * length);
  }

  @Override
  public void jvp(double[] direction, double[] change) {
    quadraticForm(ansatz.unpack(direction), IMAGE.rows(side), change);
  }

  @Override
  public void vjp(double[] value, double[] result) {
    double[] weighted = IMAGE.rows(side);
    for (int row = 0; row < x.length; row += LANES) {
      for (int l = 0; l < LANES; l++) {
        weighted[row + l] = value[l] * x[row + l];
      }
    }
    addOuterProduct(weighted, result);
  }

  private void addOuterProduct(double[] rows, double[] result) {
    double[] matrix = new double[side * side];
    Dense.multiply(Product.RIGHT_TRANSPOSED, side, side, LANES, rows, x, 0, matrix);
    ansatz.addPacked(matrix, result);
  }

  @Override
  public Metric stiffness(List<ParticleOperator> hamiltonian, double[] weights, double overlap) {
    double[] inverseMasses = new double[side];
    hamiltonian.get(0).kinetic().forEach(t -> inverseMasses[t.particle()] = 2 * inUnits(t));
    return (direction, result) -> {
      double[] image = IMAGE.rows(side);
      double[] change = ROW.rows(1);
      quadraticForm(ansatz.unpack(direction), image, change);
      for (int i = 0; i < side; i++) {
        for (int l = 0; l < LANES; l++) {
          int k = i * LANES + l;
          image[k] = weights[l] * (inverseMasses[i] * image[k] + overlap * change[l] * x[k]);
        }
      }
      addOuterProduct(image, result);
    };
  }

  @Override
  public double[] configurations() {
    return positions;
  }
}
