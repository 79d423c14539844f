package io.qep.internal.mps;

import io.qep.internal.symmetry.Invariance;
import io.qep.models.PauliSum;
import java.util.stream.Stream;

/**
 * What the blocks of a tensor conserve. A bond's charge is the number of spins that are down to the
 * left of it, or the parity of that number.
 */
public enum Charge {
  /** Σ Z. */
  MAGNETIZATION,
  /** Π Z. */
  Z_PARITY,
  /** Π X. The tensors are then written in the X basis. */
  X_PARITY,
  /** Nothing, so that a tensor is one block. */
  NONE;

  /** The first of these that an operator conserves. */
  public static Charge of(PauliSum operator) {
    return Stream.of(values())
        .filter(charge -> charge.isKeptBy(operator))
        .findFirst()
        .orElseThrow();
  }

  boolean isKeptBy(PauliSum operator) {
    return switch (this) {
      case MAGNETIZATION -> Invariance.keepsMagnetization(operator);
      case Z_PARITY ->
          operator.terms().stream().allMatch(term -> term.string().flippedSites().length % 2 == 0);
      case X_PARITY -> Invariance.isEven(operator);
      case NONE -> true;
    };
  }

  /** The charge of so many spins down. */
  public int reduce(int down) {
    return this == MAGNETIZATION ? down : this == NONE ? 0 : down & 1;
  }
}
