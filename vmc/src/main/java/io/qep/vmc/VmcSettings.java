package io.qep.vmc;

import io.qep.models.BadInputException;
import io.qep.models.Require;
import io.qep.models.solver.Effort;
import io.qep.models.solver.Supervisor;
import io.qep.numerics.Device;
import io.qep.numerics.SelfCheck;
import io.qep.samplers.Chains;
import io.qep.vmc.internal.core.StepTuning;
import io.qep.vmc.internal.core.Supervision;
import io.qep.vmc.internal.core.Tuning;
import io.qep.vmc.internal.nd4j.DeviceBatch;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How VMC samples and optimizes, whatever the ansatz. Immutable. A setting that is not given takes
 * the default of the {@link Effort}, which is {@link Effort#PRECISE} until {@link #at} says
 * otherwise.
 */
public final class VmcSettings implements Cloneable {
  /** The metric of a step of stochastic reconfiguration. */
  public enum Optimizer {
    /** The overlap matrix S plus the stiffness: few steps, and stable at any time step. */
    GAUSS_NEWTON,
    /** S alone: cheaper steps, and many more of them. */
    PLAIN
  }

  /** How the linear system of a step is solved. */
  public enum LinearSolver {
    /** Whichever takes the fewest products with the Jacobian. */
    AUTO,
    CONJUGATE_GRADIENTS,
    /** By a factorization of the metric, for few parameters. */
    PARAMETERS,
    /**
     * By a factorization over the samples (minSR), for few samples. Needs {@link Optimizer#PLAIN}.
     */
    SAMPLES
  }

  /** What does the work on the samples. */
  public enum Backend {
    /** Kernels on the Vector API, 64 chains at a time. The faster one on a CPU. */
    VECTOR,
    /** Whole-array ND4J operations, on its CPU or its CUDA back end. */
    ND4J
  }

  /** The fewest groups, and so the fewest iterates of a nudge, whose scatter makes an error bar. */
  private static final int FEWEST_PRECISE_GROUPS = 8;

  private Effort effort = Effort.PRECISE;
  private Optimizer optimizer = Optimizer.GAUSS_NEWTON;
  private LinearSolver linearSolver = LinearSolver.AUTO;
  private Consumer<String> progress = line -> {};
  private Supervisor supervisor = new Supervisor() {};
  private Backend backend = Backend.VECTOR;
  private boolean singlePrecision;
  private @Nullable Integer chains;

  private double momentum;
  private @Nullable Integer patience;
  private @Nullable Integer iterations;
  private @Nullable Integer samples;

  private @Nullable Integer stepSamples;
  private @Nullable Integer maxSteps;
  private @Nullable Double tolerance;
  private @Nullable Double diagonalShift;
  private @Nullable Double timeStep;
  private @Nullable Double residual;
  private @Nullable Double budget;
  private @Nullable Double time;
  private @Nullable Double accuracy;

  private VmcSettings() {}

  public static VmcSettings defaults() {
    return new VmcSettings();
  }

  private VmcSettings with(Consumer<VmcSettings> change) {
    VmcSettings copy;
    try {
      copy = (VmcSettings) super.clone();
    } catch (CloneNotSupportedException e) {
      throw new IllegalStateException(e);
    }
    change.accept(copy);
    if (copy.linearSolver == LinearSolver.SAMPLES && copy.optimizer != Optimizer.PLAIN) {
      throw new BadInputException(
          "only the plain optimizer can be solved over the samples. Set VmcSettings.Optimizer.PLAIN");
    }
    return copy;
  }

  private <T> T given(@Nullable T value, T training, T prediction, T precise) {
    if (value != null) {
      return value;
    }
    return switch (effort) {
      case TRAINING -> training;
      case PREDICTION -> prediction;
      case PRECISE -> precise;
    };
  }

  public VmcSettings at(Effort effort) {
    return with(copy -> copy.effort = effort);
  }

  public Effort effort() {
    return effort;
  }

  /**
   * Samples in a final measurement. They are rounded up to fill the chains, to 256 at the least.
   */
  public VmcSettings samples(int samples) {
    return with(copy -> copy.samples = Require.atLeast("samples", samples, 1));
  }

  public int samples() {
    return given(samples, 256, 1024, accuracy == null ? 16384 : 2048);
  }

  /**
   * Fresh samples for each step of the optimizer. A precise search starts on fewer, and grows to
   * these.
   */
  public VmcSettings stepSamples(int samples) {
    return with(copy -> copy.stepSamples = Require.atLeast("step samples", samples, 1));
  }

  public int stepSamples() {
    return given(stepSamples, 256, 512, 4096);
  }

  /** The steps after which a state is given up, with a warning, as not converged. */
  public VmcSettings maxSteps(int steps) {
    return with(copy -> copy.maxSteps = Require.atLeast("max steps", steps, 1));
  }

  public int maxSteps() {
    int slowness = optimizer == Optimizer.PLAIN ? 10 : 1;
    return given(maxSteps, 12 * slowness, 30 * slowness, 300 * slowness);
  }

  /**
   * The energy variance per site, in units of the squared energy scale, at which a state is good
   * enough. The optimizer also stops once the energy and its variance have ceased to fall.
   */
  public VmcSettings tolerance(double tolerance) {
    return with(copy -> copy.tolerance = Require.positive("tolerance", tolerance));
  }

  public double tolerance() {
    return given(tolerance, 1e-2, 3e-3, 1e-5);
  }

  /**
   * The relative error of the energy that is enough. It takes the place of the {@link #tolerance}:
   * the search picks its ansatz and its samples for it, and stops there, or else warns.
   */
  public VmcSettings accuracy(double relativeError) {
    if (!(relativeError > 0 && relativeError < 1)) {
      throw new BadInputException(
          "accuracy is a relative error, above 0 and below 1, not " + relativeError);
    }
    return with(copy -> copy.accuracy = relativeError);
  }

  public OptionalDouble accuracy() {
    return accuracy == null ? OptionalDouble.empty() : OptionalDouble.of(accuracy);
  }

  /** Added to the diagonal of the metric, in units of the energy scale. */
  public VmcSettings diagonalShift(double shift) {
    if (Require.finite("diagonal shift", shift) < 0) {
      throw new BadInputException("diagonal shift must not be negative, and is " + shift);
    }
    return with(copy -> copy.diagonalShift = shift);
  }

  /** Empty when it is chosen from the numbers of parameters and samples. */
  public OptionalDouble diagonalShift() {
    return diagonalShift == null ? OptionalDouble.empty() : OptionalDouble.of(diagonalShift);
  }

  public VmcSettings optimizer(Optimizer optimizer) {
    return with(copy -> copy.optimizer = optimizer);
  }

  public Optimizer optimizer() {
    return optimizer;
  }

  /** The step in imaginary time, which is SR's learning rate, in units of 1 / the energy scale. */
  public VmcSettings timeStep(double timeStep) {
    return with(copy -> copy.timeStep = Require.positive("time step", timeStep));
  }

  public double timeStep() {
    return timeStepOf(optimizer);
  }

  private double timeStepOf(Optimizer used) {
    return timeStep != null ? timeStep : used == Optimizer.PLAIN ? 0.04 : 30;
  }

  VmcSettings reporting(Consumer<String> progress) {
    return with(copy -> copy.progress = progress);
  }

  /** The steps over which the energy and its variance are averaged, to tell if they still fall. */
  public VmcSettings patience(int steps) {
    return with(copy -> copy.patience = Require.atLeast("patience", steps, 1));
  }

  public int patience() {
    int slowness = optimizer == Optimizer.PLAIN ? 5 : 1;
    return given(patience, 2 * slowness, 3 * slowness, 8 * slowness);
  }

  /**
   * SPRING: the share of the last step that is kept in the directions that the samples leave open.
   */
  public VmcSettings momentum(double momentum) {
    if (!(momentum >= 0 && momentum < 1)) {
      throw new BadInputException("momentum must be at least 0 and below 1, not " + momentum);
    }
    return with(copy -> copy.momentum = momentum);
  }

  public double momentum() {
    return momentum;
  }

  /** The most iterations of conjugate gradients in a step. */
  public VmcSettings iterations(int iterations) {
    return with(copy -> copy.iterations = Require.atLeast("iterations", iterations, 1));
  }

  public int iterations() {
    return given(iterations, 10, 20, 50);
  }

  /** The relative residual, in the preconditioner's norm, at which conjugate gradients stop. */
  public VmcSettings residual(double residual) {
    return with(copy -> copy.residual = Require.positive("residual", residual));
  }

  /** {@link LinearSolver#SAMPLES} is refused unless the optimizer has been set to suit it. */
  public VmcSettings linearSolver(LinearSolver solver) {
    return with(copy -> copy.linearSolver = solver);
  }

  public LinearSolver linearSolver() {
    return linearSolver;
  }

  /**
   * The seconds that the pilot of a spin state may take, on a nominal core. They are counted from
   * its operations, so that results do not depend on the machine. 0 leaves the state without a
   * second opinion.
   */
  public VmcSettings budget(double seconds) {
    if (Require.finite("budget", seconds) < 0) {
      throw new BadInputException("budget must not be negative, and is " + seconds);
    }
    return with(copy -> copy.budget = seconds);
  }

  public double budget() {
    return given(budget, 1.0, 2.0, 40.0);
  }

  /**
   * The seconds, by the clock, after which the search for a free state ends. A projected state goes
   * on until then, whatever {@link #maxSteps} says, unless it meets the tolerance. The result then
   * depends on the machine. Each measurement then takes fewer samples, if it must, to end within a
   * second and a twentieth of that time.
   */
  public VmcSettings time(double seconds) {
    return with(copy -> copy.time = Require.positive("time", seconds));
  }

  public OptionalDouble time() {
    return time == null ? OptionalDouble.empty() : OptionalDouble.of(time);
  }

  VmcSettings supervised(Supervisor other) {
    return with(copy -> copy.supervisor = other);
  }

  /**
   * The settings that rule the other families out: fewer steps than usual, another kind of them, or
   * another back end.
   */
  List<String> keysOfTheRbm() {
    return Stream.of(
            backend == Backend.VECTOR ? "" : "VmcSettings.Backend.ND4J",
            optimizer == Optimizer.GAUSS_NEWTON ? "" : "VmcSettings.Optimizer.PLAIN",
            maxSteps() < defaults().at(effort).maxSteps() ? "so low a VmcSettings.maxSteps" : "")
        .filter(key -> !key.isEmpty())
        .toList();
  }

  /** Whether nothing was asked of the steps but their samples and where they stop. */
  boolean hasUsualSteps() {
    return keysOfTheRbm().isEmpty()
        && accuracy == null
        && momentum == 0
        && step(optimizer, false).equals(defaults().at(effort).step(optimizer, false));
  }

  public VmcSettings backend(Backend backend) {
    return with(copy -> copy.backend = backend);
  }

  public Backend backend() {
    return backend;
  }

  /** Arrays of floats on {@link Backend#ND4J}. Parameters and statistics stay in doubles. */
  public VmcSettings singlePrecision(boolean single) {
    return with(copy -> copy.singlePrecision = single);
  }

  public boolean isSinglePrecision() {
    return singlePrecision && backend == Backend.ND4J;
  }

  /** The chains that move in lockstep on {@link Backend#ND4J}, rounded up to a multiple of 64. */
  public VmcSettings chains(int chains) {
    if (Require.atLeast("chains", chains, 1) > 1 << 20) {
      throw new BadInputException("chains must be at most " + (1 << 20) + ", not " + chains);
    }
    return with(copy -> copy.chains = ((chains - 1) / Chains.LANES + 1) * Chains.LANES);
  }

  public int chains() {
    return backend == Backend.ND4J ? given(chains, 1024, 1024, 2048) : Chains.LANES;
  }

  DeviceBatch deviceBatch() {
    SelfCheck.requireNd4j();
    return new DeviceBatch(Device.of(singlePrecision), chains());
  }

  /** Plain steps over the samples, in doubles, with other defaults for what has not been given. */
  VmcSettings forNetwork() {
    return with(
        copy -> {
          copy.backend = Backend.ND4J;
          copy.singlePrecision = false;
          copy.optimizer = Optimizer.PLAIN;
          copy.linearSolver = LinearSolver.SAMPLES;
          copy.chains = given(chains, 64, 64, 64);
          copy.stepSamples = given(stepSamples, 256, 256, 512);
          copy.diagonalShift = given(diagonalShift, 0.01, 0.01, 0.01);
        });
  }

  /** Groups of chains: a power of two, up to 16, that leaves each chain some samples to give. */
  int groups() {
    int most = Math.min(samples() / 4, stepSamples()) / chains();
    boolean few =
        backend == Backend.ND4J && effort == Effort.PRECISE && linearSolver != LinearSolver.SAMPLES;
    return Integer.highestOneBit(Math.max(few ? FEWEST_PRECISE_GROUPS : 1, Math.min(16, most)));
  }

  /** Every value as the engine uses it, on samples or on sums over all configurations. */
  Tuning tuning(boolean summed) {
    return new Tuning(
        effort,
        samples(),
        stepSamples(),
        groups(),
        maxSteps(),
        patience(),
        tolerance(),
        accuracy().orElse(0),
        momentum,
        Math.min(budget(), time().orElse(Double.POSITIVE_INFINITY) / 2),
        isSinglePrecision(),
        step(optimizer, summed),
        step(Optimizer.GAUSS_NEWTON, summed),
        new Supervision(
            progress, supervisor, time().orElse(Double.POSITIVE_INFINITY), System.nanoTime()));
  }

  private StepTuning step(Optimizer used, boolean summed) {
    Optional<StepTuning.Method> method =
        switch (linearSolver) {
          case AUTO -> Optional.empty();
          case CONJUGATE_GRADIENTS -> Optional.of(StepTuning.Method.CONJUGATE_GRADIENTS);
          case PARAMETERS -> Optional.of(StepTuning.Method.PARAMETERS);
          case SAMPLES ->
              used == Optimizer.PLAIN ? Optional.of(StepTuning.Method.SAMPLES) : Optional.empty();
        };
    return new StepTuning(
        used == Optimizer.GAUSS_NEWTON,
        method,
        timeStepOf(used),
        diagonalShift(),
        iterations(),
        given(residual, 0.2, 0.1, 0.01),
        given(residual, 0.2, 0.1, 0.05),
        summed ? StepTuning.Use.SUMS : StepTuning.Use.SAMPLES);
  }
}
