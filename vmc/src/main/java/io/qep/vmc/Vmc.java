package io.qep.vmc;

import io.qep.models.PauliSum;
import io.qep.models.solver.Effort;
import io.qep.models.solver.Solver;
import io.qep.samplers.ContinuousChains.Proposal;
import io.qep.vmc.ansatz.LogAmplitude;

/** The variational Monte Carlo solvers. */
public final class Vmc {
  private Vmc() {}

  /** For spins, with every setting at its default. */
  public static RbmSolver rbm() {
    return rbm(VmcSettings.defaults());
  }

  public static RbmSolver rbm(VmcSettings settings) {
    return new RbmSolver(settings);
  }

  /**
   * For frustrated magnets and for sectors of their symmetries, with every setting at its default.
   */
  public static ProjectedSolver projected() {
    return projected(VmcSettings.defaults());
  }

  public static ProjectedSolver projected(VmcSettings settings) {
    return new ProjectedSolver(ProjectedChoice.RBM, settings);
  }

  /**
   * The same with a wavefunction of your own inside the projection, which may be complex. If it is
   * {@link java.io.Serializable}, a supervisor may sample it elsewhere.
   */
  public static ProjectedSolver projected(LogAmplitude amplitude, VmcSettings settings) {
    return new ProjectedSolver(new AmplitudeChoice(amplitude), settings);
  }

  /** For spins, with a wavefunction of your own and every setting at its default. */
  public static SpinSolver spins(LogAmplitude amplitude) {
    return spins(amplitude, VmcSettings.defaults());
  }

  public static SpinSolver spins(LogAmplitude amplitude, VmcSettings settings) {
    return new SpinSolver(new AmplitudeChoice(amplitude), settings);
  }

  /**
   * {@link #spins} with the {@link #networkSettings}, which suit a network that is slow to call.
   */
  public static Solver<PauliSum> network(Network network, VmcSettings settings) {
    return spins(network, settings.forNetwork());
  }

  /** The settings as {@link #network} uses them: plain steps, with defaults of their own. */
  public static VmcSettings networkSettings(VmcSettings settings) {
    return settings.forNetwork();
  }

  /**
   * The best product state of spins. Nothing is sampled, and nothing is correlated, so it shows
   * what correlations do in a model.
   */
  public static Solver<PauliSum> meanField() {
    return new MeanFieldSolver(Effort.PRECISE);
  }

  /** For particles, with every setting at its default. */
  public static GaussianSolver gaussian() {
    return gaussian(VmcSettings.defaults());
  }

  public static GaussianSolver gaussian(VmcSettings settings) {
    return new GaussianSolver(settings, Proposal.MALA);
  }
}
