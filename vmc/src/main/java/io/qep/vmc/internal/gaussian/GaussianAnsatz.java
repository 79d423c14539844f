package io.qep.vmc.internal.gaussian;

import io.qep.models.ParticleOperator;
import io.qep.models.solver.Detector;
import io.qep.models.solver.Effort;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import io.qep.numerics.Binding;
import io.qep.samplers.ContinuousChains.Proposal;
import io.qep.vmc.internal.core.Ansatz;
import io.qep.vmc.internal.core.ChainGroups;
import io.qep.vmc.internal.core.Problem;
import io.qep.vmc.internal.core.Tuning;
import io.qep.vmc.internal.core.Wavefunction;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Gaussians, log ψ = ½ xᵀΘx = −½ zᵀPz + b · z with x = (z, 1).
 *
 * <p>The coordinates zᵢ = (rᵢ − centreᵢ)/lengthᵢ have lengthᵢ = 1/√(mᵢ × scale), so that P and b
 * are dimensionless and every particle has the kinetic energy ½ scale × p². The parameters are the
 * lower triangle of Θ without its corner, row by row, with the diagonal divided by √2.
 *
 * @param free the Hamiltonian without a nudge
 * @param scale a typical frequency
 * @param gap the lowest frequency
 * @param overlap the weight 1/τ of S in the metric of a step
 */
public record GaussianAnsatz(
    ParticleOperator free,
    double[] centre,
    double[] lengths,
    double scale,
    double gap,
    double overlap,
    Proposal proposal)
    implements Ansatz<ParticleOperator, List<ParticleOperator>> {
  private static final double ROOT_TWO = Math.sqrt(2);

  public int particles() {
    return centre.length;
  }

  public static long parameterCount(int particles) {
    return particles * (particles + 3L) / 2;
  }

  /** The symmetric matrix Θ of some parameters, with a side of one more than the particles. */
  public double[] unpack(double[] parameters) {
    int side = particles() + 1;
    double[] matrix = new double[side * side];
    int k = 0;
    for (int i = 0; i < side; i++) {
      for (int j = 0; j < i; j++) {
        matrix[i * side + j] = parameters[k];
        matrix[j * side + i] = parameters[k++];
      }
      matrix[i * side + i] = i < particles() ? ROOT_TWO * parameters[k++] : 0;
    }
    return matrix;
  }

  /** Adds the parameters of a matrix's symmetric part. Those of x xᵀ are O = ∂ log ψ/∂θ. */
  public void addPacked(double[] matrix, double[] parameters) {
    int side = particles() + 1;
    int k = 0;
    for (int i = 0; i < side; i++) {
      for (int j = 0; j < i; j++) {
        parameters[k++] += (matrix[i * side + j] + matrix[j * side + i]) / 2;
      }
      if (i < particles()) {
        parameters[k++] += matrix[i * side + i] / ROOT_TWO;
      }
    }
  }

  @Override
  public List<ParticleOperator> compile(
      List<ParticleOperator> local, List<ParticleOperator> averaged) {
    return Stream.concat(local.stream(), averaged.stream())
        .map(operator -> operator.requireSites(particles()))
        .toList();
  }

  @Override
  public GaussianWavefunction at(double[] parameters) {
    return new GaussianWavefunction(this, parameters);
  }

  @Override
  public void requireNudge(ParticleOperator hamiltonian, ParticleOperator cost, double beta) {
    Binding.require(hamiltonian, cost, beta);
  }

  @Override
  public Optional<Measurement> averages(
      Wavefunction<List<ParticleOperator>> state,
      ParticleOperator hamiltonian,
      List<ParticleOperator> observables) {
    return Optional.of(((GaussianWavefunction) state).moments().measure(hamiltonian, observables));
  }

  /** The other rule would give the response of the harmonic network that has the same Gaussian. */
  @Override
  public Anchor anchor() {
    return Anchor.FORCE;
  }

  /**
   * The energy can be too high by variance/gap, which a precise result may not let exceed half of
   * its error bar in silence. What is left of a quadratic nudge is in the error bars of the shifts.
   */
  @Override
  public List<Warning> highVariance(
      String state, double variance, Problem<ParticleOperator, ?> problem, Tuning tuning) {
    boolean harmonic = problem.hamiltonian().degree() <= 2;
    boolean strict =
        tuning.effort() == Effort.PRECISE && (!harmonic || problem.hamiltonian().equals(free));
    if (strict
        ? 4 * variance * tuning.samples() <= gap * gap
        : Ansatz.super.highVariance(state, variance, problem, tuning).isEmpty()) {
      return List.of();
    }
    return List.of(
        Warning.of(
            "rough state",
            "%s has an energy variance of %.2g, so its energy may be too high by up to %.2g and other"
                + " means are biased too. The error bars leave that out. %s",
            state,
            variance,
            variance / gap,
            harmonic
                ? "Raise VmcSettings.maxSteps or VmcSettings.stepSamples"
                : "The potential is not quadratic, and no Gaussian has the skew and the tails"
                    + " of its ground state"));
  }

  @Override
  public Detector detector(
      State<ParticleOperator> state,
      ChainGroups<List<ParticleOperator>> chains,
      List<ParticleOperator> observables) {
    return new PositionDetector(state, chains, particles(), observables);
  }

  @Override
  public String shape() {
    return "a Gaussian of " + particles() + " particles";
  }
}
