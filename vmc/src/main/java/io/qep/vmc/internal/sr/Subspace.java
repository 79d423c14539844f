package io.qep.vmc.internal.sr;

import io.qep.numerics.Dense;
import io.qep.numerics.Vectors;
import io.qep.vmc.internal.core.Batch;
import io.qep.vmc.internal.core.LocalValues;
import io.qep.vmc.internal.core.Problem;
import io.qep.vmc.internal.core.Request;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * The implicit step within a few directions of the parameters (Galerkin's method). The stiffness
 * comes from the change of the residual along each, on the same samples, so it needs nothing of an
 * ansatz but its local energies.
 */
final class Subspace<C> {
  /**
   * The change of ψ, and the longest move, over which a difference is taken. Both are linear, and
   * well above the rounding of floats.
   */
  private static final double PROBE = 2e-3;

  private static final double LONGEST_PROBE = 0.02;

  /** Added to the diagonal, as a share of it, against directions that are nearly parallel. */
  private static final double RIDGE = 1e-3;

  /**
   * A short move of the parameters.
   *
   * @param change what it does to ψ on the samples
   * @param image what it does to the residual, which is (H − E) times that
   */
  private record Direction(double[] move, double[] change, double[] image) {}

  private final Problem<?, C> problem;
  private final Batch<C> batch;
  private final Objective<C> objective;
  private final double[] residual;
  private final double shift;
  private final List<Direction> directions = new ArrayList<>();
  private double[] factors = new double[0];

  /**
   * The inverse of the time step. That is infinite, unless the very first direction curves down.
   */
  private double damping;

  /** The shift is in units of the energy scale. */
  Subspace(
      Problem<?, C> problem,
      Batch<C> batch,
      LocalValues localEnergy,
      Objective<C> objective,
      double shift) {
    this.problem = problem;
    this.batch = batch;
    this.objective = objective;
    this.shift = shift * problem.scale();
    residual = objective.residual(batch, localEnergy).vector();
  }

  /**
   * Takes a direction in, unless noise has made the stiffness indefinite with it.
   *
   * @param length the change of ψ that it brings
   */
  boolean add(double[] direction, double length) {
    double factor = Math.min(PROBE / length, LONGEST_PROBE / Vectors.norm(direction));
    if (!Double.isFinite(factor)) {
      return false;
    }
    double[] move = direction.clone();
    Vectors.scale(factor, move);
    double[] parameters = batch.wavefunction().parameters().clone();
    Vectors.addScaled(1, move, parameters);
    Batch<C> probe =
        batch.with(new Request<>(problem.ansatz().at(parameters), problem.compiled(), false));
    LocalValues ratio = batch.ratio(probe);
    double[] image =
        ratio
            .timesCentred(objective.residual(probe, probe.localValues(problem.compiled())))
            .vector();
    Vectors.addScaled(-1, residual, image);
    directions.add(new Direction(move, ratio.vector(), image));

    if (solve()) {
      return true;
    }
    if (damping == 0 && factors.length == 0) {
      damping = problem.scale();
      if (solve()) {
        return true;
      }
    }
    directions.remove(directions.size() - 1);
    return false;
  }

  private boolean solve() {
    int n = directions.size();
    double[] stiffness = new double[n * n];
    Arrays.setAll(
        stiffness,
        k ->
            (k % (n + 1) == 0 ? 1 + RIDGE : 1)
                * stiffness(directions.get(k / n), directions.get(k % n)));
    double[] solution =
        directions.stream().mapToDouble(d -> -Vectors.dot(d.change, residual)).toArray();
    boolean positive = Dense.solvePositive(n, stiffness, solution);
    factors = positive ? solution : factors;
    return positive;
  }

  /** Whether there is a residual, and no direction has been found that lowers it. */
  boolean isStuck() {
    return factors.length == 0 && Vectors.norm(residual) > 0;
  }

  private double stiffness(Direction first, Direction second) {
    return (Vectors.dot(first.change, second.image) + Vectors.dot(second.change, first.image)) / 2
        + damping * Vectors.dot(first.change, second.change)
        + shift * Vectors.dot(first.move, second.move);
  }

  private double[] combined(Function<Direction, double[]> part, double[] sum) {
    for (int k = 0; k < factors.length; k++) {
      Vectors.addScaled(factors[k], part.apply(directions.get(k)), sum);
    }
    return sum;
  }

  /** The step to the lowest point. */
  double[] move() {
    return combined(Direction::move, new double[batch.wavefunction().parameters().length]);
  }

  /** Its change of ψ. */
  double[] change() {
    return combined(Direction::change, new double[residual.length]);
  }

  /** The residual after it. */
  double[] left() {
    return combined(Direction::image, residual.clone());
  }

  /** The energy that it gains. */
  double gain() {
    return -Vectors.dot(change(), residual);
  }
}
