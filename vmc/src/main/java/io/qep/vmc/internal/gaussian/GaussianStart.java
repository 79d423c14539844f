package io.qep.vmc.internal.gaussian;

import io.qep.models.ParticleOperator;
import io.qep.numerics.Dense;
import io.qep.numerics.Vectors;
import io.qep.numerics.Wick;
import io.qep.samplers.ContinuousChains.Proposal;
import io.qep.vmc.internal.core.Problem;
import java.util.Arrays;
import java.util.List;

/**
 * The best product of Gaussians, one for each particle. Their centres feel no mean force, and each
 * has the frequency ωᵢ² = ⟨∂²V/∂rᵢ²⟩/mᵢ. All correlations are left to the optimizer.
 */
public final class GaussianStart {
  private static final int MOST_ROUNDS = 200;
  private static final double SETTLED = 1e-6;
  private static final double SOFTEST = 1e-14;

  private final ParticleOperator hamiltonian;
  private final int n;
  private final double[] roots;
  private final double[] centre;
  private final double[] frequencies;
  private double gap;

  public GaussianStart(ParticleOperator hamiltonian) {
    this.hamiltonian = hamiltonian;
    n = hamiltonian.sites();
    roots =
        hamiltonian.kinetic().stream().mapToDouble(t -> Math.sqrt(0.5 / t.coefficient())).toArray();
    centre = new double[n];
    frequencies = new double[n];
    Arrays.fill(frequencies, 1);
    boolean harmonic = hamiltonian.degree() <= 2;
    double change = improve(harmonic);
    for (int round = 1; !harmonic && round < MOST_ROUNDS && change > SETTLED; round++) {
      change = improve(false);
    }
  }

  private Wick wick() {
    double[] covariance = new double[n * n];
    for (int i = 0; i < n; i++) {
      covariance[i * n + i] = 0.5 / (roots[i] * roots[i] * frequencies[i]);
    }
    return new Wick(centre, covariance);
  }

  /** A Newton step for the centres, and new widths. Returns the largest relative change. */
  private double improve(boolean harmonic) {
    Wick wick = wick();
    double[] gradient = wick.gradient(hamiltonian);
    double[] modes = wick.hessian(hamiltonian);
    Arrays.setAll(gradient, i -> gradient[i] / roots[i]);
    Arrays.setAll(modes, ij -> modes[ij] / roots[ij / n] / roots[ij % n]);
    double change = 0;
    for (int i = 0; i < n; i++) {
      double wanted = modes[i * n + i] > 0 ? Math.sqrt(modes[i * n + i]) : frequencies[i] / 2;
      change = Math.max(change, Math.abs(wanted / frequencies[i] - 1));
      // A width acts back on a steep potential's curvature, and would overshoot if undamped.
      frequencies[i] = harmonic ? wanted : Math.sqrt(wanted * frequencies[i]);
    }
    double[] curvatures = Dense.diagonalize(n, modes);
    double floor = SOFTEST * Math.pow(Arrays.stream(frequencies).max().orElse(1), 2);
    gap = Double.POSITIVE_INFINITY;
    for (int a = 0; a < n; a++) {
      double[] mode = Arrays.copyOfRange(modes, a * n, (a + 1) * n);
      double curvature = Math.max(Math.abs(curvatures[a]), floor);
      double move = -Vectors.dot(mode, gradient) / curvature;
      for (int i = 0; i < n; i++) {
        centre[i] += move * mode[i] / roots[i];
      }
      gap = Math.min(gap, Math.sqrt(curvature));
      change = Math.max(change, Math.abs(move) * Math.pow(curvature, 0.25));
    }
    return change;
  }

  /** The ansatz about this state. Its energy scale is the geometric mean of the frequencies. */
  public GaussianAnsatz ansatz(Proposal proposal, double timeStep) {
    double scale = Math.exp(Arrays.stream(frequencies).map(Math::log).sum() / n);
    double[] lengths = Arrays.stream(roots).map(root -> 1 / (root * Math.sqrt(scale))).toArray();
    return new GaussianAnsatz(hamiltonian, centre, lengths, scale, gap, 1 / timeStep, proposal);
  }

  public Problem<ParticleOperator, List<ParticleOperator>> problem(GaussianAnsatz ansatz) {
    double energy = wick().average(hamiltonian) + Arrays.stream(frequencies).sum() / 4;
    return Problem.of(
        hamiltonian,
        ansatz,
        ansatz.scale(),
        energy,
        List.of(),
        operator -> Double.POSITIVE_INFINITY);
  }

  public double[] parameters(GaussianAnsatz ansatz) {
    double[] exponent = new double[(n + 1) * (n + 1)];
    for (int i = 0; i < n; i++) {
      exponent[i * (n + 2)] = -frequencies[i] / ansatz.scale();
    }
    double[] parameters = new double[(int) GaussianAnsatz.parameterCount(n)];
    ansatz.addPacked(exponent, parameters);
    return parameters;
  }
}
