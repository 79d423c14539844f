package io.qep.vmc.internal.sr;

import io.qep.numerics.RidgeRegression;
import io.qep.numerics.Vectors;
import io.qep.vmc.internal.core.Batch;
import io.qep.vmc.internal.core.LocalValues;
import io.qep.vmc.internal.core.Problem;
import io.qep.vmc.internal.core.Tuning;
import java.util.ArrayList;
import java.util.List;

/**
 * The implicit step for an ansatz that has rows, and no stiffness. An explicit step must be short
 * for the highest level, so over a small gap it would creep for hundreds of steps. This one goes to
 * the lowest point of a {@link Subspace}: that of its last moves (Pulay 1980, Chem. Phys. Lett. 73,
 * 393), and of the Krylov vectors that the overlap matrix preconditions.
 */
public final class SubspaceStep<C> implements StepRule<C> {
  private static final int MOST_MOVES = 2;
  private static final int MOST_KRYLOV = 6;

  /** The Krylov space has enough vectors once one adds less than this share to the gain. */
  private static final double STALLED = 0.05;

  /** With fewer samples for each parameter a step fits their noise, and needs the larger shift. */
  private static final int SAMPLES_PER_PARAMETER = 3;

  private static final double SHIFT = 1e-5;
  private static final double CROWDED_SHIFT = 1e-3;

  private final Problem<?, C> problem;
  private final Tuning tuning;
  private final int parameters;
  private final DenseJacobian dense = new DenseJacobian();

  /** The way so far in a few pieces, of which the first is the longest. */
  private final List<double[]> moves = new ArrayList<>();

  private double[] last;
  private double length;
  private double[] move = new double[0];

  /** For a way that begins at these parameters. */
  public SubspaceStep(Problem<?, C> problem, Tuning tuning, double[] start) {
    this.problem = problem;
    this.tuning = tuning;
    parameters = start.length;
    last = start;
  }

  /** Whether the samples of a step determine all of so many parameters. */
  public static boolean isDetermined(Tuning tuning, int parameters) {
    return SAMPLES_PER_PARAMETER * parameters
        <= DenseJacobian.affordable(tuning.stepSamples(), parameters);
  }

  @Override
  public int samples(int offered) {
    // In whole tiles for every group of chains.
    int enough = 2 * Integer.highestOneBit(SAMPLES_PER_PARAMETER * parameters * 7 / 8);
    return isDetermined(tuning, parameters)
        ? Math.max(offered, Math.min(enough, tuning.stepSamples()))
        : offered;
  }

  /** Its last step, before any clipping. */
  double[] move() {
    return move;
  }

  /** The change |δψ| of that, which is infinite if it has found no way to go. */
  double length() {
    return length;
  }

  @Override
  public double[] step(
      Batch<C> batch, LocalValues localEnergy, Objective<C> objective, double annealed) {
    double[] here = batch.wavefunction().parameters();
    moves.add(Vectors.difference(here, last));
    last = here;
    if (moves.size() > MOST_MOVES) {
      Vectors.addScaled(1, moves.remove(0), moves.get(0));
    }
    double shift =
        tuning
                .step()
                .diagonalShift()
                .orElse(isDetermined(tuning, parameters) ? SHIFT : CROWDED_SHIFT)
            / problem.ansatz().splitting();

    var subspace = new Subspace<>(problem, batch, localEnergy, objective, shift);
    for (double[] earlier : moves) {
      subspace.add(earlier, Math.sqrt(batch.jvp(earlier).variance()));
    }

    RidgeRegression jacobian = dense.of(batch, shift);
    for (int k = 0; k < MOST_KRYLOV; k++) {
      double before = subspace.gain();
      double[] direction = jacobian.solve(subspace.left());
      if (!subspace.add(direction, Vectors.norm(jacobian.times(direction)))
          || subspace.gain() < (1 + STALLED) * before) {
        break;
      }
    }
    length = subspace.isStuck() ? Double.POSITIVE_INFINITY : Vectors.norm(subspace.change());
    move = subspace.move();
    double[] moved = here.clone();
    Vectors.addScaled(
        Math.min(1, Math.min(Spring.TRUST_RADIUS / length, Spring.LONGEST / Vectors.norm(move))),
        move,
        moved);
    return moved;
  }

  @Override
  public void close() {
    dense.close();
  }
}
