package io.qep.models;

import java.util.List;
import java.util.OptionalDouble;

/** The pairs of sites that {@code sum(…)} and {@code mean(…)} run over in an operator's text. */
@FunctionalInterface
public interface Bonds {
  /** Of a system without a lattice. */
  Bonds NONE =
      distance -> {
        throw new BadInputException(
            "a sum over pairs needs a lattice. Use a model that has one, or write the terms out");
      };

  /**
   * Each pair once, or as often as it is bonded, as {from, to}. The direction matters to a term
   * such as X Y − Y X.
   *
   * @param distance the greatest, in spacings, or empty for the nearest neighbours
   */
  List<int[]> within(OptionalDouble distance);

  /** Whether its sides are joined, which the one bond of a ring of two does not show. */
  default boolean isPeriodic() {
    return false;
  }
}
