package io.qep.models.solver;

import io.qep.models.BadInputException;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Projective measurements of some observables in one state. A shot prepares the state once for each
 * group of commuting parts, and draws that group's joint outcome by the Born rule. An observable's
 * outcome is the sum of those of its parts.
 */
public interface Detector {
  /** The number of state preparations in one shot. */
  int groups();

  /** The mean outcomes of independent batches of shots, as {@code [batch][observable]}. */
  double[][] shoot(int batches, int shotsEach, UniformRandomProvider random);

  /**
   * The same, for error bars. Where a possible outcome was too rare to turn up, one is put in, so
   * that a lack of scatter is not taken for certainty.
   */
  default double[][] rehearse(int batches, int shotsEach, UniformRandomProvider random) {
    return shoot(batches, shotsEach, random);
  }

  /**
   * A measurement of the observables whose errors are those of the probabilities themselves, which
   * no number of shots removes, and whose warnings say where the outcomes are not true ones.
   */
  Measurement doubt();

  /** What a state without a detector throws. */
  static BadInputException refusal() {
    return new BadInputException(
        "this solver cannot draw shots from this model's states. Leave shots out, or use"
            + " the Exact solver, or vmc on a sampled ground state, for spins or oscillators at zero temperature");
  }
}
