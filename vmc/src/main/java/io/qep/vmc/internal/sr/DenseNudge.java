package io.qep.vmc.internal.sr;

import io.qep.numerics.Vectors;
import io.qep.vmc.internal.core.Batch;
import io.qep.vmc.internal.core.LocalValues;
import io.qep.vmc.internal.core.Plateau;
import io.qep.vmc.internal.core.Problem;
import io.qep.vmc.internal.core.Tuning;
import java.util.ArrayList;
import java.util.List;

/** The steps of a nudged state whose ansatz has rows, and when they have gone far enough. */
public final class DenseNudge<C> implements NudgeRule<C> {
  /** With many parameters the Gram matrix would take all the time, and is held to this. */
  private static final double GRAM_OPERATIONS = 2e9;

  private static final int FEWEST_SAMPLES = 256;

  /** The steps over which the state must have come no further, where noise keeps it moving. */
  private static final int WINDOW = 4;

  private final Tuning tuning;
  private final SubspaceStep<C> subspace;

  /** From the free state on. */
  private final List<double[]> iterates = new ArrayList<>();

  private final List<Double> lengths = new ArrayList<>();
  private double distance;
  private boolean quiet;
  private boolean settled;

  public DenseNudge(Problem<?, C> problem, Tuning tuning, double[] origin) {
    this.tuning = tuning;
    subspace = new SubspaceStep<>(problem, tuning, origin);
    iterates.add(origin);
  }

  @Override
  public int samples(int offered) {
    int parameters = iterates.get(0).length;
    double fewest =
        Math.min(offered / 4.0, Math.max(FEWEST_SAMPLES, Math.sqrt(GRAM_OPERATIONS / parameters)));
    // A step on too few samples is short however far the state has to go, so a long measurement
    // would be wasted on it.
    int times = (int) Math.min(4, tuning.fineness());
    return subspace.samples(DenseJacobian.affordable((int) (times * fewest), 2 * parameters));
  }

  @Override
  public double[] step(
      Batch<C> batch, LocalValues localEnergy, Objective<C> objective, double annealed) {
    double[] next = subspace.step(batch, localEnergy, objective, 0);
    iterates.add(next);
    lengths.add(subspace.length());
    if (iterates.size() > WINDOW + 2) {
      iterates.remove(1);
    }
    distance = distanceTo(next, batch);
    double allowed = tuning.nudgeTolerance() * distance;
    quiet = subspace.length() <= allowed;
    settled =
        quiet
            || (lengths.size() >= 2 * WINDOW
                && distance > 0
                && Double.isFinite(subspace.length())
                && Plateau.mean(lengths, WINDOW, 0) > Plateau.mean(lengths, WINDOW, 1) / 2
                && distance - distanceTo(iterates.get(1), batch) <= allowed);
    return next;
  }

  private double distanceTo(double[] parameters, Batch<C> batch) {
    return Math.sqrt(batch.jvp(Vectors.difference(parameters, iterates.get(0))).variance());
  }

  @Override
  public boolean isSettled() {
    return settled;
  }

  @Override
  public boolean isQuiet() {
    return quiet;
  }

  @Override
  public double distance() {
    return distance;
  }

  @Override
  public void close() {
    subspace.close();
  }
}
