package io.qep.models.solver;

import io.qep.models.BadInputException;

/**
 * A state of spins written out in full, not normalized. Bit k of an index is set when spin k is
 * down.
 */
public record Amplitudes(double[] real, double[] imaginary) {
  /** The most spins for which a solver that does not hold them anyway writes them out. */
  public static final int MOST_SPINS = 24;

  /** |⟨this|other⟩|² of the normalized states. */
  public double fidelity(Amplitudes other) {
    if (other.real.length != real.length) {
      throw new BadInputException(
          "states of " + real.length + " and " + other.real.length + " amplitudes have no overlap");
    }
    double re = 0;
    double im = 0;
    double norm = 0;
    double otherNorm = 0;
    for (int k = 0; k < real.length; k++) {
      re += real[k] * other.real[k] + imaginary[k] * other.imaginary[k];
      im += real[k] * other.imaginary[k] - imaginary[k] * other.real[k];
      norm += real[k] * real[k] + imaginary[k] * imaginary[k];
      otherNorm += other.real[k] * other.real[k] + other.imaginary[k] * other.imaginary[k];
    }
    return Math.min(1, (re * re + im * im) / (norm * otherNorm));
  }
}
