package io.qep.vmc;

import io.qep.models.BadInputException;
import io.qep.models.ParticleOperator;
import io.qep.models.solver.Capability;
import io.qep.models.solver.Effort;
import io.qep.models.solver.Snapshot;
import io.qep.models.solver.Solver;
import io.qep.models.solver.State;
import io.qep.models.solver.Supervisor;
import io.qep.numerics.Binding;
import io.qep.numerics.Parallel;
import io.qep.samplers.ContinuousChains.Proposal;
import io.qep.vmc.internal.core.Problem;
import io.qep.vmc.internal.core.Tuning;
import io.qep.vmc.internal.gaussian.GaussianAnsatz;
import io.qep.vmc.internal.gaussian.GaussianStart;
import io.qep.vmc.internal.nd4j.Nd4jAnsatz;
import io.qep.vmc.internal.state.Descent;
import io.qep.vmc.internal.state.OptimizerNoise;
import io.qep.vmc.internal.state.VmcState;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Variational Monte Carlo for particles, with a Gaussian that has a mean and a full precision
 * matrix. It can be exact for a quadratic potential, and is an upper bound otherwise. Immutable.
 */
public final class GaussianSolver implements Solver<ParticleOperator> {
  /** A step leaves a share of the variance that goes as parameters / samples. */
  private static final int SAMPLES_PER_PARAMETER = 4;

  private final VmcSettings settings;
  private final Proposal proposal;

  GaussianSolver(VmcSettings settings, Proposal proposal) {
    this.settings = settings;
    this.proposal = proposal;
  }

  /** Short for the same solver with {@link VmcSettings#samples(int)}. */
  public GaussianSolver samples(int samples) {
    return new GaussianSolver(settings.samples(samples), proposal);
  }

  /** The same solver with other chains than MALA's. */
  public GaussianSolver sampler(Proposal proposal) {
    return new GaussianSolver(settings, proposal);
  }

  @Override
  public GaussianSolver at(Effort effort) {
    return new GaussianSolver(settings.at(effort), proposal);
  }

  @Override
  public GaussianSolver reporting(Consumer<String> progress) {
    return new GaussianSolver(settings.reporting(progress), proposal);
  }

  @Override
  public GaussianSolver supervised(Supervisor supervisor) {
    return new GaussianSolver(settings.supervised(supervisor), proposal);
  }

  @Override
  public boolean offers(Capability capability) {
    return capability == Capability.RESPONSE
        || capability == Capability.SNAPSHOTS
        || (capability == Capability.SHOTS && settings.backend() == VmcSettings.Backend.VECTOR);
  }

  @Override
  public void check(ParticleOperator hamiltonian) {
    int particles = hamiltonian.sites();
    double copies = settings.effort() == Effort.PRECISE ? 1 : Parallel.threads();
    // A step holds its samples, and two arrays of their size for each of three states.
    double bytes = 8 * 7 * copies * stepSamples(particles) * (particles + 1.0);
    if (bytes > Runtime.getRuntime().maxMemory()) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "the samples for a Gaussian of %d particles need about %.1f GB, and the heap has %.1f"
                  + " GB. Give Java a larger -Xmx, or use the Exact solver if there is no quartic term",
              particles,
              bytes / 1e9,
              Runtime.getRuntime().maxMemory() / 1e9));
    }
    Binding.require(hamiltonian);
  }

  private long stepSamples(int particles) {
    return Math.max(
        settings.stepSamples(), SAMPLES_PER_PARAMETER * GaussianAnsatz.parameterCount(particles));
  }

  @Override
  public State<ParticleOperator> settle(ParticleOperator hamiltonian, long seed) {
    return settleFrom(hamiltonian, null, seed);
  }

  @Override
  public State<ParticleOperator> settle(ParticleOperator hamiltonian, Snapshot start, long seed) {
    return settleFrom(hamiltonian, start, seed);
  }

  @Override
  public State<ParticleOperator> restore(ParticleOperator hamiltonian, Snapshot stored, long seed) {
    Outcome asItIs =
        (problem, parameters, tuning) ->
            VmcState.of(problem, tuning, problem.ansatz().at(parameters), seed);
    return OptimizerNoise.restore(stored, own -> from(hamiltonian, own, asItIs));
  }

  private State<ParticleOperator> settleFrom(
      ParticleOperator hamiltonian, @Nullable Snapshot saved, long seed) {
    VmcState<ParticleOperator, ?> state =
        from(
            hamiltonian,
            saved,
            (problem, parameters, tuning) -> Descent.settle(problem, parameters, tuning, seed));
    state.keepIfCutOff(state.tuning().supervision());
    return state;
  }

  /** What becomes of some starting parameters. */
  private interface Outcome {
    VmcState<ParticleOperator, ?> of(
        Problem<ParticleOperator, List<ParticleOperator>> problem,
        double[] parameters,
        Tuning tuning);
  }

  private VmcState<ParticleOperator, ?> from(
      ParticleOperator hamiltonian, @Nullable Snapshot saved, Outcome outcome) {
    check(hamiltonian);
    var start = new GaussianStart(hamiltonian);
    GaussianAnsatz ansatz = start.ansatz(proposal, settings.timeStep());
    double[] fresh = start.parameters(ansatz);
    Problem<ParticleOperator, List<ParticleOperator>> problem = start.problem(ansatz);
    return outcome.of(
        settings.backend() == VmcSettings.Backend.ND4J
            ? problem.on(Nd4jAnsatz.ofParticles(ansatz, settings.deviceBatch()))
            : problem,
        saved == null ? fresh : ansatz.restore(saved, fresh.length),
        fitted(ansatz).tuning(false));
  }

  /**
   * The local energy of an exact state has no noise to cover an early stop. So the tolerance is on
   * variance/gap², which bounds the weight of the excited states. Outside training it is also held
   * under 1/(16 samples), so that the energy is too high by a quarter of its error bar at most.
   */
  private VmcSettings fitted(GaussianAnsatz ansatz) {
    double excited =
        settings.effort() == Effort.TRAINING
            ? settings.tolerance()
            : Math.min(settings.tolerance(), 1.0 / 16 / settings.samples());
    double softness = ansatz.gap() / ansatz.scale();
    return settings
        .stepSamples(Math.toIntExact(stepSamples(ansatz.particles())))
        .tolerance(excited * softness * softness / ansatz.particles());
  }
}
