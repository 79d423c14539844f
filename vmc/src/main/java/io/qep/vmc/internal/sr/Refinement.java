package io.qep.vmc.internal.sr;

import io.qep.vmc.internal.core.Batch;
import io.qep.vmc.internal.core.LocalValues;
import io.qep.vmc.internal.core.Problem;
import io.qep.vmc.internal.core.Tuning;
import java.util.Optional;

/**
 * The implicit steps that close a descent of explicit ones. A soft mode costs almost no energy and
 * no variance, so explicit steps stop short along it, and only the length of an implicit step shows
 * that. It takes each step that stands out of the noise. The first that does not is the distance
 * that remains.
 */
public final class Refinement<C> implements StepRule<C> {
  /** A change |δψ| that is well under the error of the usual measurement. */
  private static final double NEGLIGIBLE = 2e-3;

  /** A step is more than noise if it is so many times as long as noise would make it. */
  private static final double SIGNIFICANT = 2;

  private final Problem<?, C> problem;
  private final SubspaceStep<C> subspace;
  private final double enough;
  private int stepsLeft;
  private Optional<double[]> remaining = Optional.empty();

  /** For at most so many steps from some parameters. */
  public Refinement(Problem<?, C> problem, Tuning tuning, double[] start, int steps) {
    this.problem = problem;
    subspace = new SubspaceStep<>(problem, tuning, start);
    enough = Math.max(NEGLIGIBLE, Math.sqrt(tuning.accuracy()));
    stepsLeft = steps;
  }

  @Override
  public int samples(int offered) {
    return subspace.samples(offered);
  }

  @Override
  public double[] step(
      Batch<C> batch, LocalValues localEnergy, Objective<C> objective, double annealed) {
    double[] here = batch.wavefunction().parameters();
    double[] next = subspace.step(batch, localEnergy, objective, annealed);
    double noise =
        Math.sqrt(localEnergy.variance() * here.length / batch.samples())
            / (Problem.TYPICAL_EXCITATION * problem.scale());
    if (stepsLeft-- > 0 && subspace.length() > Math.max(enough, SIGNIFICANT * noise)) {
      return next;
    }
    remaining = Optional.of(subspace.move());
    return here;
  }

  @Override
  public Optional<double[]> remaining() {
    return remaining;
  }

  @Override
  public void close() {
    subspace.close();
  }
}
