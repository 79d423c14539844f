package io.qep.vmc.internal.sr;

import io.qep.numerics.RidgeRegression;
import io.qep.numerics.Vectors;
import io.qep.vmc.internal.core.Batch;
import io.qep.vmc.internal.core.LocalValues;
import io.qep.vmc.internal.core.StepTuning;
import io.qep.vmc.internal.core.Tuning;
import java.util.Arrays;

/**
 * Explicit steps of stochastic reconfiguration with SPRING (Goldshlager, Abrahamsen and Lin 2024,
 * arXiv:2401.10190). With the centred Jacobian X and the residual ε on the samples, the direction φ
 * minimizes |X φ − ε|² + shift |φ − μ φ′|², where φ′ is the last direction as it was before any
 * clipping. As they are annealed, the steps get smaller and less damped. What the user has set is
 * kept.
 */
public final class Spring<C> implements StepRule<C> {
  /** The most that a step may change ψ, and the length of its change of the parameters. */
  static final double TRUST_RADIUS = 0.2;

  static final double LONGEST = 0.3;

  /** In units of the inverse energy scale, and the share of it that is left at the end. */
  private static final double TIME_STEP = 0.1;

  private static final double SLOWDOWN = 0.2;
  private static final double FIRST_SHIFT = 1e-3;
  private static final double LAST_SHIFT = 1e-4;
  private static final double MOMENTUM = 0.9;

  /**
   * A residual at this cosine to the last direction, or less, shows that the last step overshot.
   */
  private static final double OVERSHOT = -0.3;

  private final double scale;
  private final Tuning tuning;
  private final DenseJacobian dense = new DenseJacobian();
  private double[] direction;

  /**
   * The share of the time step that is taken. An explicit step is unstable once it is too long for
   * the highest level that the ansatz can reach.
   */
  private double share;

  /** It goes on from a checkpoint. */
  public Spring(double scale, Tuning tuning, double share, double[] direction) {
    this.scale = scale;
    this.tuning = tuning;
    this.share = share;
    this.direction = direction;
  }

  /** Before its first step, which is a careful one. */
  public Spring(double scale, Tuning tuning, int parameters) {
    this(scale, tuning, 0.7, new double[parameters]);
  }

  public double share() {
    return share;
  }

  public double[] direction() {
    return direction;
  }

  @Override
  public int samples(int offered) {
    return DenseJacobian.affordable(offered, direction.length);
  }

  @Override
  public double[] step(
      Batch<C> batch, LocalValues localEnergy, Objective<C> objective, double annealed) {
    StepTuning asked = tuning.step();
    RidgeRegression jacobian =
        dense.of(
            batch,
            asked
                .diagonalShift()
                .orElse(FIRST_SHIFT * Math.pow(LAST_SHIFT / FIRST_SHIFT, Math.sqrt(annealed))));
    double[] residual = objective.residual(batch, localEnergy).vector();
    double[] next = direction.clone();
    Vectors.scale(tuning.momentum() > 0 ? tuning.momentum() : MOMENTUM, next);
    double[] left = jacobian.times(next);
    boolean overshot =
        Vectors.dot(left, residual) < OVERSHOT * Vectors.norm(left) * Vectors.norm(residual);
    share = Math.min(1, share * (overshot ? 0.75 : 1.03));
    Arrays.setAll(left, s -> residual[s] / scale - left[s]);
    Vectors.addScaled(1, jacobian.solve(left), next);
    direction = next;

    double timeStep =
        (asked.implicit() ? TIME_STEP : asked.timeStep()) * Math.pow(SLOWDOWN, annealed * annealed);
    double rate =
        Math.min(
            share * timeStep,
            Math.min(
                TRUST_RADIUS / Vectors.norm(jacobian.times(next)), LONGEST / Vectors.norm(next)));
    double[] moved = batch.wavefunction().parameters().clone();
    Vectors.addScaled(-rate, next, moved);
    return moved;
  }

  @Override
  public void close() {
    dense.close();
  }
}
