package io.qep.vmc;

import io.qep.models.PauliSum;
import io.qep.models.Seeds;
import io.qep.models.solver.Estimate;
import io.qep.numerics.Device;
import io.qep.numerics.Vectors;
import io.qep.samplers.Chains;
import io.qep.vmc.internal.analysis.ConnectedElements;
import io.qep.vmc.internal.core.Batch;
import io.qep.vmc.internal.core.ChainGroups;
import io.qep.vmc.internal.core.LocalValues;
import io.qep.vmc.internal.core.Problem;
import io.qep.vmc.internal.nd4j.DeviceBatch;
import io.qep.vmc.internal.nd4j.Nd4jAnsatz;
import io.qep.vmc.internal.rbm.RbmAnsatz;
import io.qep.vmc.internal.rbm.RbmWavefunction;
import io.qep.vmc.internal.spin.SpinSampler;
import io.qep.vmc.internal.spin.SpinSearch;
import io.qep.vmc.internal.spin.SpinSpace;
import io.qep.vmc.internal.sr.StochasticReconfiguration;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;

/** The parts of a VMC step one by one, for an RBM with no symmetry and no pair factor. */
public final class PlainRbm {
  private final Problem<PauliSum, ConnectedElements> problem;
  private final RbmAnsatz ansatz;
  private final double[] parameters;
  private final ChainGroups<ConnectedElements> chains;

  /** A step, with the batch and the force that it was solved for. */
  private record Solved(Batch<ConnectedElements> batch, double[] force, double[] change) {}

  /**
   * 1,024 chains in equilibrium.
   *
   * @param parameters the matrix [W a; b 0], with a row for each spin
   */
  public PlainRbm(PauliSum hamiltonian, double[] parameters) {
    this.parameters = parameters;
    int spins = hamiltonian.sites();
    RbmSolver solver =
        Vmc.rbm()
            .hiddenUnits(parameters.length / (spins + 1) - 1)
            .pairs(false)
            .symmetry(RbmSolver.Symmetry.NONE);
    SpinSearch search = solver.engine().search(hamiltonian, 1);
    var usual = (RbmAnsatz) search.start(search.first(), 1).ansatz();
    SpinSampler sampler = usual.space().sampler();
    // A sweep is one offer for each spin, as the peers count it.
    var flips =
        new SpinSampler(
            sampler.sector(), sampler.moves().subList(0, spins), sampler.wells(), 1, List.of());
    ansatz =
        new RbmAnsatz(
            new SpinSpace(usual.space().gauge(), flips, solver),
            usual.layout(),
            false,
            usual.group());
    problem =
        Problem.of(hamiltonian, ansatz, 1, Double.POSITIVE_INFINITY, List.of(), operator -> 1);
    chains = ChainGroups.start(ansatz.at(parameters), 16, 32, 1);
  }

  Problem<PauliSum, ConnectedElements> problem() {
    return problem;
  }

  /** Sets the wavefunction up anew, as after a step, and takes one sweep of every chain. */
  Batch<ConnectedElements> sample() {
    RbmWavefunction wavefunction = ansatz.at(parameters);
    // Chains that come from another wavefunction take a sweep on this one.
    chains.on(wavefunction, chains.groups());
    return Batch.of(
        wavefunction,
        chains.positions().stream().map(group -> group.configurations().clone()).toList());
  }

  /** 1,024 sweeps and local energies. */
  public Estimate energy() {
    LocalValues local = sample().localValues(problem.compiled());
    return Estimate.of(local.mean(), Math.sqrt(local.variance() / 1024));
  }

  /**
   * The same, and then the solution of (S + shift) δ = −force. A residual of 0 asks for minSR.
   * Returns twice the length of δ, which is that of the peer's step.
   */
  public double step(double shift, double residual) {
    return 2 * Vectors.norm(solve(shift, residual).change());
  }

  /** ‖(S + shift) δ + force‖ / ‖force‖ of such a step, which is how the peer measures it. */
  public double trueResidual(double shift, double residual) {
    Solved step = solve(shift, residual);
    double[] rest = step.batch().covariance(step.batch().jvp(step.change()));
    Vectors.addScaled(shift, step.change(), rest);
    Vectors.addScaled(1, step.force(), rest);
    return Vectors.norm(rest) / Vectors.norm(step.force());
  }

  private Solved solve(double shift, double residual) {
    VmcSettings settings =
        VmcSettings.defaults()
            .optimizer(VmcSettings.Optimizer.PLAIN)
            .timeStep(1)
            .diagonalShift(shift)
            .residual(residual == 0 ? 1 : residual)
            .iterations(1000)
            .linearSolver(
                residual == 0
                    ? VmcSettings.LinearSolver.SAMPLES
                    : VmcSettings.LinearSolver.CONJUGATE_GRADIENTS);
    Batch<ConnectedElements> batch = sample();
    double[] force = batch.covariance(batch.localValues(problem.compiled()));
    return new Solved(
        batch,
        force,
        new StochasticReconfiguration<ConnectedElements>(settings.tuning(false).step(), 1)
            .step(batch, problem.compiled(), force, 1)
            .change());
  }

  /**
   * A sweep and its local energies on ND4J, with so few chains that nearly all the time is the
   * host's.
   */
  public DoubleSupplier onNd4j() {
    var state =
        Nd4jAnsatz.ofSpins(ansatz, new DeviceBatch(Device.of(true), Chains.LANES)).at(parameters);
    Chains few = state.startChains(Seeds.stream(1));
    return () -> {
      double[] energies = new double[Chains.LANES];
      few.sweep();
      state.on(few.configurations()).localValues(problem.compiled(), energies);
      return Arrays.stream(energies).average().orElseThrow();
    };
  }
}
