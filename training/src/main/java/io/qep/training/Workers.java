package io.qep.training;

import java.io.Serializable;
import java.util.List;

/**
 * Settles the examples of a batch somewhere else, each by {@link Trainer#contribution} of an equal
 * trainer. A contribution depends on nothing but its arguments, so it may be computed again after a
 * failure.
 */
public interface Workers {
  /**
   * One example of a batch, with the seed of its random numbers.
   *
   * @param alone whether it is the whole data set, so that its cost needs an error bar of its own
   * @param checked whether it is among those on which the solver makes its costly checks
   */
  record Assignment(Example example, long seed, boolean alone, boolean checked)
      implements Serializable {
    public Assignment(Example example, long seed, boolean alone) {
      this(example, seed, alone, false);
    }
  }

  /** The gradient without error bars, which is all that a training step uses. */
  record Contribution(Reading reading, double[] gradient) implements Serializable {}

  /** In the order of the batch. */
  List<Contribution> settle(double[] weights, List<Assignment> batch);
}
