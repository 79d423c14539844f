package io.qep.reference.internal;

import io.qep.models.BadInputException;
import io.qep.models.Operator;

/** The check that a state makes on what it is measured or nudged with. */
public final class Operands {
  private Operands() {}

  /** Returns the operator if it belongs to a system of this size. */
  public static <O extends Operator<O>> O on(int sites, O operator) {
    if (operator.sites() != sites) {
      throw new BadInputException(
          "the operator is defined on " + operator.sites() + " sites, and the state on " + sites);
    }
    return operator;
  }
}
