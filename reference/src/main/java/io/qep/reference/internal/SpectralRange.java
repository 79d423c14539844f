package io.qep.reference.internal;

import io.qep.models.BadInputException;
import io.qep.models.PauliSum;

/**
 * Where the spectrum of an operator lies.
 *
 * @param offset the coefficient of the identity
 * @param scale the sum of the sizes of the other coefficients
 */
public record SpectralRange(double offset, double scale) {
  public static SpectralRange of(PauliSum operator) {
    double offset = 0;
    double scale = 0;
    for (PauliSum.Term term : operator.terms()) {
      if (term.string().size() == 0) {
        offset = term.coefficient();
      } else {
        scale += Math.abs(term.coefficient());
      }
    }
    if (!Double.isFinite(Math.abs(offset) + scale)) {
      throw new BadInputException(
          "the coefficients of an operator add up to more than a double holds: scale them down");
    }
    return new SpectralRange(offset, scale);
  }

  /** The eigenvalue of H that goes with one of A. */
  public double energy(double eigenvalue) {
    return offset + scale * eigenvalue;
  }
}
