package io.qep.vmc.internal.gaussian;

import static io.qep.samplers.Chains.LANES;

import io.qep.models.ComputationException;
import io.qep.models.ParticleOperator;
import io.qep.numerics.Dense;
import io.qep.numerics.Dense.Product;
import io.qep.numerics.LinearMap;
import io.qep.numerics.Vectors;
import io.qep.samplers.Chains;
import io.qep.samplers.ContinuousChains;
import io.qep.vmc.internal.core.Tile;
import io.qep.vmc.internal.core.Wavefunction;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * One member of a {@link GaussianAnsatz}. With P = U λ Uᵀ and the mean μ = P⁻¹b, its normal
 * coordinates y = √(2λ) Uᵀ (z − μ) have unit variance. They precondition the chains and the steps.
 */
public final class GaussianWavefunction implements Wavefunction<List<ParticleOperator>> {
  /** The most of the precision, in any direction, that one step may take away. */
  private static final double MOST_SOFTENING = 0.5;

  private final GaussianAnsatz ansatz;
  private final double[] parameters;
  private final int n;
  private final int side;
  private final double[] exponent;

  /** The λ, ascending, and then a 0 for the constant. */
  private final double[] eigenvalues;

  /** The matrix of (y, 1) ↦ (z, 1). */
  private final double[] fromNormal;

  /** Its inverse. */
  private final double[] toNormal;

  GaussianWavefunction(GaussianAnsatz ansatz, double[] parameters) {
    this.ansatz = ansatz;
    this.parameters = parameters;
    n = ansatz.particles();
    side = n + 1;
    exponent = ansatz.unpack(parameters);
    double[] modes = precision(exponent);
    eigenvalues = Arrays.copyOf(Dense.diagonalize(n, modes), side);
    if (!(eigenvalues[0] > 0)) {
      throw new ComputationException(
          "the Gaussian has spread without limit, so the network is barely bound, if at all. Lower"
              + " Nudge's beta, or stiffen the weakest springs");
    }
    fromNormal = new double[side * side];
    toNormal = new double[side * side];
    double[] linear = Arrays.copyOfRange(exponent, n * side, n * side + n);
    for (int a = 0; a < n; a++) {
      double[] mode = Arrays.copyOfRange(modes, a * n, (a + 1) * n);
      double offset = Vectors.dot(mode, linear) / eigenvalues[a];
      double narrowness = Math.sqrt(2 * eigenvalues[a]);
      for (int i = 0; i < n; i++) {
        toNormal[a * side + i] = narrowness * mode[i];
        fromNormal[i * side + a] = mode[i] / narrowness;
        fromNormal[i * side + n] += offset * mode[i];
      }
      toNormal[a * side + n] = -narrowness * offset;
    }
    fromNormal[side * side - 1] = 1;
    toNormal[side * side - 1] = 1;
  }

  /** Minus the block of a matrix that multiplies two coordinates. */
  private double[] precision(double[] matrix) {
    double[] block = new double[n * n];
    Arrays.setAll(block, ij -> -matrix[ij / n * side + ij % n]);
    return block;
  }

  @Override
  public double[] parameters() {
    return parameters;
  }

  @Override
  public int parts() {
    return 1;
  }

  @Override
  public GaussianTile on(double[] configurations) {
    return new GaussianTile(ansatz, exponent, configurations);
  }

  /** The matrix of (y, 1) ↦ r, with a row for each particle. */
  public double[] placement() {
    double[] matrix = new double[n * side];
    Arrays.setAll(
        matrix,
        k ->
            ansatz.lengths()[k / side] * fromNormal[k]
                + (k % side == n ? ansatz.centre()[k / side] : 0));
    return matrix;
  }

  GaussianMoments moments() {
    double[] lengths = ansatz.lengths();
    double[] mean = new double[n];
    Arrays.setAll(mean, i -> ansatz.centre()[i] + lengths[i] * fromNormal[i * side + n]);
    double[] modes = new double[n * n];
    Arrays.setAll(modes, ia -> lengths[ia / n] * fromNormal[ia / n * side + ia % n]);
    double[] precision = precision(exponent);
    Arrays.setAll(precision, ij -> precision[ij] / (lengths[ij / n] * lengths[ij % n]));
    double[] frequencies = Arrays.stream(eigenvalues, 0, n).map(v -> v * ansatz.scale()).toArray();
    return new GaussianMoments(mean, modes, frequencies, precision);
  }

  /** Sets the positions r of some points in normal coordinates. */
  void place(double[] normal, double[] positions) {
    double[] augmented = Arrays.copyOf(normal, side * LANES);
    Arrays.fill(augmented, n * LANES, side * LANES, 1);
    Dense.multiply(Product.PLAIN, n, LANES, side, fromNormal, augmented, 0, positions);
    for (int i = 0; i < n; i++) {
      for (int k = i * LANES; k < (i + 1) * LANES; k++) {
        positions[k] = ansatz.centre()[i] + ansatz.lengths()[i] * positions[k];
      }
    }
  }

  @Override
  public Chains startChains(UniformRandomProvider random) {
    double[] start =
        ZigguratSampler.NormalizedGaussian.of(random).samples((long) n * LANES).toArray();
    var density = new NormalModeChains.Density(n);
    return new NormalModeChains(
        this, ContinuousChains.of(ansatz.proposal(), density, start, random));
  }

  /** The chains keep their normal coordinates, so they move along with the wavefunction. */
  @Override
  public Chains continueChains(Chains previous, UniformRandomProvider random) {
    ContinuousChains normal = ((NormalModeChains) previous).normal();
    return new NormalModeChains(this, normal.continued(new NormalModeChains.Density(n), random));
  }

  /**
   * In normal coordinates the stiffness is the Kronecker sum λ ⊕ λ, S is 1, and the shift is near
   * the Kronecker product 2λ ⊗ 2λ. All three are diagonal, up to the noise of the samples.
   */
  @Override
  public LinearMap preconditioner(
      List<Tile<List<ParticleOperator>>> tiles, double[][] weights, double shift) {
    double[] metric = new double[side * side];
    for (int a = 0; a < side; a++) {
      for (int b = 0; b < side; b++) {
        double shifted =
            shift * (a < n ? 2 * eigenvalues[a] : 1) * (b < n ? 2 * eigenvalues[b] : 1);
        metric[a * side + b] = eigenvalues[a] + eigenvalues[b] + ansatz.overlap() + shifted;
      }
    }
    return (force, step) -> {
      double[] half = Dense.product(Product.RIGHT_TRANSPOSED, side, ansatz.unpack(force), toNormal);
      double[] normal = Dense.product(Product.PLAIN, side, toNormal, half);
      Arrays.setAll(normal, ab -> normal[ab] / metric[ab]);
      Arrays.fill(step, 0);
      ansatz.addPacked(congruence(toNormal, normal), step);
    };
  }

  /** Keeps P positive definite. In normal coordinates it is ½. */
  @Override
  public double safeFraction(double[] change) {
    double[] relative = precision(congruence(fromNormal, ansatz.unpack(change)));
    double softening = -2 * Dense.diagonalize(n, relative)[0];
    return softening > MOST_SOFTENING ? MOST_SOFTENING / softening : 1;
  }

  /** Tᵀ M T. */
  private double[] congruence(double[] transform, double[] matrix) {
    return Dense.product(
        Product.LEFT_TRANSPOSED,
        side,
        transform,
        Dense.product(Product.PLAIN, side, matrix, transform));
  }
}
