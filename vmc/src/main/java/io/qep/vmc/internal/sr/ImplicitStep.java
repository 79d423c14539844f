package io.qep.vmc.internal.sr;

import io.qep.models.solver.Effort;
import io.qep.models.solver.Warning;
import io.qep.numerics.Parallel;
import io.qep.numerics.Vectors;
import io.qep.vmc.internal.core.Batch;
import io.qep.vmc.internal.core.Diagnostics;
import io.qep.vmc.internal.core.LocalValues;
import io.qep.vmc.internal.core.Plateau;
import io.qep.vmc.internal.core.Problem;
import io.qep.vmc.internal.core.Tile;
import io.qep.vmc.internal.core.Tuning;
import io.qep.vmc.internal.core.Wavefunction;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Steps of {@link StochasticReconfiguration}, with a shift that follows how well they go. */
public final class ImplicitStep<C> implements NudgeRule<C> {
  /** The least shift of a free state, per unit of the variance per site. */
  private static final double VARIANCE_SHIFT = 0.2;

  /** The most by which a step on few samples raises that, so as not to fit their noise. */
  private static final double MOST_CAUTION = 30;

  private static final double LARGEST_SHIFT_FACTOR = 1e4;

  /** The samples that tell how far from linear a step is. */
  private static final int BEND_SAMPLES = 256;

  /**
   * Past this squared distance for each site, the noise of a shift grows no more, so neither may
   * its bias.
   */
  private static final double FAR = 0.02;

  private final Problem<?, C> problem;
  private final Tuning tuning;

  /** The solver that the states of one nudge share, with its preconditioner. */
  private final @Nullable StochasticReconfiguration<C> shared;

  /** Of every step so far: the squared distance that was still to go. */
  private final List<Double> gains = new ArrayList<>();

  /** Multiplies the diagonal shift. It rises when a step goes wrong, and then falls back to 1. */
  private double shiftFactor = 1;

  /** The last step as it was solved, times the momentum. */
  private double @Nullable [] carried;

  private boolean clipped;
  private boolean singular;

  /** For a free state, or with a solver for a nudged one. */
  public ImplicitStep(
      Problem<?, C> problem, Tuning tuning, @Nullable StochasticReconfiguration<C> shared) {
    this.problem = problem;
    this.tuning = tuning;
    this.shared = shared;
  }

  @Override
  public double[] step(
      Batch<C> batch, LocalValues localEnergy, Objective<C> objective, double annealed) {
    double[] force = objective.force(batch, localEnergy);
    if (shared != null) {
      return take(batch, shared.step(batch, problem.compiled(), force, 1));
    }
    double share =
        tuning.isSummed() ? 1 : Math.min(1, (double) batch.samples() / tuning.stepSamples());
    var solver = new StochasticReconfiguration<C>(tuning.step().roughened(share), problem.scale());
    // Far from an eigenstate the stiffness is a poor guide, so a shift of our own choosing grows.
    double caution = Math.min(MOST_CAUTION, 1 / (share * share));
    double damping =
        tuning.step().diagonalShift().isPresent()
            ? 1
            : Math.max(
                1,
                caution
                    * VARIANCE_SHIFT
                    * problem.reduced(localEnergy.variance())
                    / solver.shift(batch, 1));
    StochasticReconfiguration.Step step =
        solver.step(
            batch,
            problem.compiled(),
            force,
            shiftFactor * damping,
            carried == null ? new double[force.length] : carried);
    shiftFactor = Math.max(1, shiftFactor / 1.5);
    carried = step.change().clone();
    Vectors.scale(tuning.momentum(), carried);
    return take(
        batch,
        solver.tiedJacobian(batch.wavefunction(), problem.compiled()).isPresent()
            ? withinLinearity(batch.thinned(BEND_SAMPLES), step, localEnergy.variance())
            : step);
  }

  /**
   * Conjugate gradients leave the flattest directions out, but an exact solve goes far along them,
   * to where log ψ is no longer linear in the step. This cuts a step back until the rest, which is
   * of second order, spoils ψ by no more than it is wrong already.
   */
  private StochasticReconfiguration.Step withinLinearity(
      Batch<C> batch, StochasticReconfiguration.Step step, double variance) {
    Wavefunction<C> next = problem.ansatz().at(step.from(batch.wavefunction().parameters(), 1));
    double[][] rest = batch.jvp(step.change()).rows();
    Parallel.forEach(
        rest.length,
        t -> {
          Tile<C> tile = batch.tiles().get(t);
          Vectors.scale(step.fraction(), rest[t]);
          Vectors.addScaled(1, tile.logModulus(), rest[t]);
          Vectors.addScaled(-1, next.on(tile.configurations()).logModulus(), rest[t]);
        });
    double excess =
        Math.sqrt(new LocalValues(rest, batch.weights()).variance() / variance)
            * Problem.TYPICAL_EXCITATION
            * problem.scale();
    return excess > 1
        ? new StochasticReconfiguration.Step(
            step.change(), step.gain(), step.fraction() / Math.sqrt(excess), step.singular())
        : step;
  }

  /** The same for a step that has been solved already. */
  public double[] take(Batch<C> batch, StochasticReconfiguration.Step step) {
    gains.add(step.gain());
    clipped = step.fraction() < 1;
    singular |= step.singular();
    return step.from(batch.wavefunction().parameters(), 1);
  }

  @Override
  public boolean backOff() {
    if (shiftFactor >= LARGEST_SHIFT_FACTOR) {
      return false;
    }
    shiftFactor *= 10;
    carried = null;
    return true;
  }

  @Override
  public boolean isSettled() {
    double tolerance = tuning.nudgeTolerance();
    double gain = gains.get(gains.size() - 1);
    if (tuning.isSummed()) {
      return gain <= tolerance * tolerance * gains.get(0);
    }
    if (!tuning.step().implicit()) {
      tolerance /= 2; // Its gain is the squared force, in which soft directions count for less.
    }
    double distance =
        tuning.effort() == Effort.PRECISE
            ? Math.min(gains.get(0), FAR * problem.hamiltonian().sites())
            : gains.get(0);
    return !clipped
        && (gain <= tolerance * tolerance * distance
            || Plateau.overHalfWindow(gains, Math.min(tuning.patience(), 8)));
  }

  @Override
  public List<Warning> warnings() {
    return singular ? List.of(Diagnostics.SINGULAR) : List.of();
  }
}
