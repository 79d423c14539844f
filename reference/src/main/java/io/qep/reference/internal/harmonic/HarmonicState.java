package io.qep.reference.internal.harmonic;

import io.qep.models.BadInputException;
import io.qep.models.ParticleOperator;
import io.qep.models.ParticleOperator.Kinetic;
import io.qep.models.Require;
import io.qep.models.solver.Detector;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Nudged;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import io.qep.numerics.Binding;
import io.qep.numerics.Dense;
import io.qep.numerics.Dense.Product;
import io.qep.numerics.Vectors;
import io.qep.numerics.Wick;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The ground state of H = Σ pᵢ²/2mᵢ + ½ rᵀKr + gᵀr + constant.
 *
 * <p>With M^−½ K M^−½ = U ω² Uᵀ and the normal coordinates q = Uᵀ M^½ (r − μ), it is ψ = exp(−½
 * qᵀΩq), where Ω = diag ω and μ = −K⁻¹g. Its energy is V(μ) + ½ Σ ω.
 */
final class HarmonicState implements State<ParticleOperator> {
  private final ParticleOperator hamiltonian;
  private final int n;
  private final double[] masses;
  private final double[] frequencies;

  /** Row a is the displacement of the particles for a unit of qₐ: Uᵀ M^−½. */
  private final double[] modes;

  private final double[] mean;
  private final double[] covariance;
  private final double[] squaredMomenta;
  private final Wick wick;

  /** For a Hamiltonian that is quadratic and bound. */
  HarmonicState(ParticleOperator hamiltonian) {
    this.hamiltonian = hamiltonian;
    n = hamiltonian.sites();
    masses = hamiltonian.kinetic().stream().mapToDouble(t -> 0.5 / t.coefficient()).toArray();
    double[] roots = Arrays.stream(masses).map(Math::sqrt).toArray();
    Wick origin = Wick.origin(n);
    modes = origin.hessian(hamiltonian);
    Arrays.setAll(modes, ij -> modes[ij] / roots[ij / n] / roots[ij % n]);
    frequencies = Arrays.stream(Dense.diagonalize(n, modes)).map(Math::sqrt).toArray();
    if (!(frequencies[0] > 1e-7 * frequencies[n - 1])) {
      throw new BadInputException(
          "the network's frequencies span more than a factor of 10⁷, so rounding hides the lowest."
              + " Bring the masses and stiffnesses closer together");
    }
    Arrays.setAll(modes, ai -> modes[ai] / roots[ai % n]);
    mean = displacement(origin.gradient(hamiltonian));
    double[] exponent = new double[n * n];
    double[] spread = new double[n * n];
    for (int a = 0; a < n; a++) {
      exponent[a * n + a] = frequencies[a];
      spread[a * n + a] = 0.5 / frequencies[a];
    }
    covariance = toParticles(spread);
    squaredMomenta = squaredMomenta(exponent);
    wick = new Wick(mean, covariance);
  }

  /** ⟨r⟩. */
  double[] mean() {
    return mean.clone();
  }

  /** ⟨r rᵀ⟩ − ⟨r⟩⟨r⟩ᵀ, row-major. */
  double[] covariance() {
    return covariance.clone();
  }

  @Override
  public Estimate energy() {
    return Estimate.exact(hamiltonian.potentialAt(mean) + Arrays.stream(frequencies).sum() / 2);
  }

  @Override
  public double variance() {
    return 0;
  }

  @Override
  public List<Warning> warnings() {
    return List.of();
  }

  @Override
  public Measurement measure(List<ParticleOperator> observables) {
    return Measurement.exact(
        observables.stream()
            .mapToDouble(a -> wick.average(a.requireSites(n)) + kinetic(a, squaredMomenta))
            .toArray());
  }

  @Override
  public Detector detector(List<ParticleOperator> observables) {
    return new HarmonicDetector(observables, mean, masses, frequencies, modes);
  }

  @Override
  public List<Nudged<ParticleOperator>> nudge(
      ParticleOperator cost, double[] betas, List<ParticleOperator> observables) {
    if (cost.degree() > 2) {
      throw new BadInputException(
          "the nudge has degree "
              + cost.degree()
              + " in the positions, and only a quadratic one has a closed form. Use"
              + " Nudge.response, Cost.meanSquaredError or the Vmc solver");
    }
    Measurement before = measure(observables).times(-1);
    List<Nudged<ParticleOperator>> results = new ArrayList<>();
    for (double beta : Require.vector("beta", betas, betas.length)) {
      Binding.require(hamiltonian, cost, beta);
      var state = new HarmonicState(hamiltonian.plus(cost.times(beta)));
      Measurement energyShift = Measurement.exact(state.energy().mean() - energy().mean());
      results.add(new Nudged<>(beta, state, state.measure(observables).plus(before), energyShift));
    }
    return results;
  }

  /**
   * A cost moves the mean and the covariance through ⟨∇C⟩ and ⟨∇∇C⟩ alone. The rest of it excites
   * three quanta or more, which a quadratic observable cannot see. So this is exact whenever the
   * cost or the observable is quadratic.
   */
  @Override
  public Measurement response(ParticleOperator cost, List<ParticleOperator> observables) {
    if (cost.requireSites(n).degree() > 2 && observables.stream().anyMatch(a -> a.degree() > 2)) {
      throw new BadInputException(
          "the cost and a trained term both have a degree above 2, so the closed form does not give"
              + " their response. Use the Vmc solver");
    }
    double[] stiffer = toModes(wick.hessian(cost));
    double[] lighter = new double[n * n];
    for (Kinetic term : cost.kinetic()) {
      int i = term.particle();
      lighter[i * n + i] = 2 * term.coefficient() * masses[i] * masses[i];
    }
    // Ω (1 + T) Ω = ω² + D, to first order in the changes T of 1/m and D of K.
    double[] exponent = toModes(lighter);
    double[] spread = new double[n * n];
    for (int ab = 0; ab < n * n; ab++) {
      double product = frequencies[ab / n] * frequencies[ab % n];
      exponent[ab] =
          (stiffer[ab] - product * exponent[ab]) / (frequencies[ab / n] + frequencies[ab % n]);
      spread[ab] = -exponent[ab] / (2 * product);
    }
    double[] ofMean = displacement(wick.gradient(cost));
    double[] ofCovariance = toParticles(spread);
    double[] ofMomenta = squaredMomenta(exponent);
    return Measurement.exact(
        observables.stream()
            .mapToDouble(
                a -> wick.change(a.requireSites(n), ofMean, ofCovariance) + kinetic(a, ofMomenta))
            .toArray());
  }

  private static double kinetic(ParticleOperator operator, double[] squaredMomenta) {
    return operator.kinetic().stream()
        .mapToDouble(term -> term.coefficient() * squaredMomenta[term.particle()])
        .sum();
  }

  /** ⟨pᵢ²⟩, the diagonal of ½ M^½ U Ω Uᵀ M^½. */
  private double[] squaredMomenta(double[] exponent) {
    double[] matrix = toParticles(exponent);
    double[] squares = new double[n];
    Arrays.setAll(squares, i -> masses[i] * masses[i] * matrix[i * n + i] / 2);
    return squares;
  }

  /** −K⁻¹ × gradient. */
  private double[] displacement(double[] gradient) {
    double[] displacement = new double[n];
    for (int a = 0; a < n; a++) {
      double[] mode = Arrays.copyOfRange(modes, a * n, (a + 1) * n);
      double amount = -Vectors.dot(mode, gradient) / (frequencies[a] * frequencies[a]);
      Vectors.addScaled(amount, mode, displacement);
    }
    return displacement;
  }

  private double[] toModes(double[] matrix) {
    return Dense.product(
        Product.PLAIN, n, modes, Dense.product(Product.RIGHT_TRANSPOSED, n, matrix, modes));
  }

  private double[] toParticles(double[] matrix) {
    return Dense.product(
        Product.LEFT_TRANSPOSED, n, modes, Dense.product(Product.PLAIN, n, matrix, modes));
  }
}
