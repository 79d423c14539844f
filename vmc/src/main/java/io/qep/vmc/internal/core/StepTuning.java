package io.qep.vmc.internal.core;

import io.qep.models.BadInputException;
import io.qep.numerics.ConjugateGradient;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * The settings of one step of stochastic reconfiguration, in units of the energy scale.
 *
 * @param implicit whether the metric has the stiffness, and not the overlap matrix alone
 * @param method empty if it is chosen by size
 * @param diagonalShift empty if it is chosen from the numbers of parameters and samples
 * @param nudgeResidual takes the place of {@code residual} in the steps of a nudge
 */
public record StepTuning(
    boolean implicit,
    Optional<Method> method,
    double timeStep,
    OptionalDouble diagonalShift,
    int iterations,
    double residual,
    double nudgeResidual,
    Use use) {
  private static final double LEAST_SHIFT = 1e-4;
  private static final int FEWEST_ITERATIONS = 5;

  /** The largest matrix that a direct solver may be asked to build. */
  private static final int LARGEST_DIRECT = 8192;

  /** How the linear system is solved: by iteration, or by a factorization in either space. */
  public enum Method {
    CONJUGATE_GRADIENTS,
    PARAMETERS,
    SAMPLES
  }

  /** What the steps work on. */
  public enum Use {
    SAMPLES,
    /**
     * Every configuration, which has no noise to fit or to hide rounding, and cannot be thinned.
     */
    SUMS,
    /** States so near to the free one that one preconditioner serves all their steps. */
    NUDGES
  }

  public StepTuning forNudges() {
    return new StepTuning(
        implicit,
        method,
        timeStep,
        diagonalShift,
        iterations,
        nudgeResidual,
        nudgeResidual,
        Use.NUDGES);
  }

  /** For a step on a share of the usual samples, whose noise hides a rougher solve. */
  public StepTuning roughened(double share) {
    int fewer =
        (int)
            Math.ceil(
                Math.max(iterations * Math.sqrt(share), Math.min(iterations, FEWEST_ITERATIONS)));
    return new StepTuning(
        implicit, method, timeStep, diagonalShift, fewer, residual, nudgeResidual, use);
  }

  public StepTuning withShift(double shift) {
    return new StepTuning(
        implicit,
        method,
        timeStep,
        OptionalDouble.of(shift),
        iterations,
        residual,
        nudgeResidual,
        use);
  }

  /** With fewer samples than parameters an undamped step fits the noise, and overshoots. */
  public double diagonalShift(int parameters, int samples) {
    double crowding = use == Use.SUMS ? 0 : (double) parameters / samples;
    return diagonalShift.orElse(
        Math.max(LEAST_SHIFT, Math.min(1, 0.1 * crowding * crowding * crowding)));
  }

  /**
   * The samples that the metric needs. It only steers the step, and costs far more than the force,
   * which sets where the steps end.
   */
  public int metricSamples(int parameters) {
    return use == Use.SUMS
        ? Integer.MAX_VALUE
        : (int) Math.min(Integer.MAX_VALUE, Math.max(1024, 8L * parameters));
  }

  /**
   * Conjugate gradients take about half of their most products with the metric. A direct solver
   * takes one for each parameter, or a fraction of one for each sample.
   */
  public Method method(int parameters, int samples) {
    if (method.isEmpty()) {
      boolean fewSamples = !implicit && samples <= 6 * iterations && samples < 2 * parameters;
      return fewSamples
          ? Method.SAMPLES
          : 2 * parameters <= iterations ? Method.PARAMETERS : Method.CONJUGATE_GRADIENTS;
    }
    int order = method.get() == Method.SAMPLES ? samples : parameters;
    if (method.get() != Method.CONJUGATE_GRADIENTS && order > LARGEST_DIRECT) {
      throw new BadInputException(
          "a direct solver would need a matrix of order "
              + order
              + ", and takes up to "
              + LARGEST_DIRECT
              + ". Use VmcSettings.LinearSolver.AUTO");
    }
    return method.get();
  }

  public ConjugateGradient conjugateGradient() {
    return new ConjugateGradient(residual, iterations);
  }
}
