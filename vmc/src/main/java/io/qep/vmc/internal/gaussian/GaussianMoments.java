package io.qep.vmc.internal.gaussian;

import io.qep.models.ParticleOperator;
import io.qep.models.solver.Measurement;
import io.qep.numerics.Dense;
import io.qep.numerics.Dense.Product;
import io.qep.numerics.Vectors;
import io.qep.numerics.Wick;
import java.util.Arrays;
import java.util.List;

/**
 * Expectation values in a Gaussian that the optimizer has found, by Wick's theorem.
 *
 * <p>They have no sampling noise, so their error is all in the parameters: the noise of the steps,
 * and what the stopping tolerance left. It is estimated from the change that one more Gauss–Newton
 * step, without noise, would bring. That step is not taken.
 */
final class GaussianMoments {
  /** As many as a nudge's energy shift has, so that the two line up. */
  private static final int BLOCKS = 16;

  /** The step is only the leading order of the way that is left, so the error bar is twice it. */
  private static final double MARGIN = 2;

  private final int n;
  private final double[] modes;
  private final double[] frequencies;

  /** Π, in ψ = exp(−½ (r − μ)ᵀ Π (r − μ)). */
  private final double[] precision;

  private final Wick wick;

  /** For r = mean + modes × y, where each yₐ has unit variance and a frequency of its own. */
  GaussianMoments(double[] mean, double[] modes, double[] frequencies, double[] precision) {
    n = mean.length;
    this.modes = modes;
    this.frequencies = frequencies;
    this.precision = precision;
    wick = new Wick(mean, Dense.product(Product.RIGHT_TRANSPOSED, n, modes, modes));
  }

  /**
   * The blocks lie to either side of each value, all in the direction of the same step, so that the
   * error of a sum or a difference comes out right.
   */
  Measurement measure(ParticleOperator hamiltonian, List<ParticleOperator> observables) {
    double[] ofMean = meanStep(hamiltonian);
    double[] ofCovariance = covarianceStep(hamiltonian);
    double[] ofPrecision = sandwich(precision, ofCovariance);
    Vectors.scale(-2, ofPrecision);
    double[][] blocks = new double[BLOCKS][observables.size()];
    for (int k = 0; k < observables.size(); k++) {
      ParticleOperator observable = observables.get(k).requireSites(n);
      double value = wick.average(observable) + kinetic(observable, precision);
      double left =
          wick.change(observable, ofMean, ofCovariance) + kinetic(observable, ofPrecision);
      double offset = MARGIN * Math.sqrt(BLOCKS - 1) * left;
      for (int b = 0; b < BLOCKS; b++) {
        blocks[b][k] = b % 2 == 0 ? value + offset : value - offset;
      }
    }
    return Measurement.ofBlocks(blocks);
  }

  /** ⟨pᵢ²⟩ = Πᵢᵢ/2. */
  private double kinetic(ParticleOperator operator, double[] matrix) {
    double sum = 0;
    for (ParticleOperator.Kinetic term : operator.kinetic()) {
      sum += term.coefficient() * matrix[term.particle() * (n + 1)] / 2;
    }
    return sum;
  }

  /** δyₐ = −2 ⟨∂V/∂yₐ⟩/ωₐ. */
  private double[] meanStep(ParticleOperator hamiltonian) {
    double[] normal = new double[n];
    Dense.multiply(Product.LEFT_TRANSPOSED, n, 1, n, modes, wick.gradient(hamiltonian), 0, normal);
    Arrays.setAll(normal, a -> -2 * normal[a] / frequencies[a]);
    double[] step = new double[n];
    Dense.multiply(Product.PLAIN, n, 1, n, modes, normal, 0, step);
    return step;
  }

  /** δ⟨yₐyᵦ⟩ = −2 Rₐᵦ/(ωₐ + ωᵦ), where R = ⟨∇∇V⟩ − Π M⁻¹ Π is the local energy's curvature. */
  private double[] covarianceStep(ParticleOperator hamiltonian) {
    double[] inverseMasses = new double[n * n];
    hamiltonian.kinetic().forEach(t -> inverseMasses[t.particle() * (n + 1)] = 2 * t.coefficient());
    double[] curvature = wick.hessian(hamiltonian);
    Vectors.addScaled(-1, sandwich(precision, inverseMasses), curvature);
    double[] normal =
        Dense.product(
            Product.LEFT_TRANSPOSED, n, modes, Dense.product(Product.PLAIN, n, curvature, modes));
    Arrays.setAll(normal, ab -> -2 * normal[ab] / (frequencies[ab / n] + frequencies[ab % n]));
    return sandwich(modes, normal);
  }

  /** T M Tᵀ. */
  private double[] sandwich(double[] transform, double[] matrix) {
    return Dense.product(
        Product.RIGHT_TRANSPOSED, n, Dense.product(Product.PLAIN, n, transform, matrix), transform);
  }
}
