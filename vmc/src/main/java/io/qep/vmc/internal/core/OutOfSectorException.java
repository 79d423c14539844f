package io.qep.vmc.internal.core;

import io.qep.models.BadInputException;

/** The refusal of a response that lies where the free state has no samples. */
public final class OutOfSectorException extends BadInputException {
  private static final long serialVersionUID = 1;

  public OutOfSectorException() {
    super(
        "the cost breaks a conservation law of the Hamiltonian, or is complex where the ansatz cannot be, so its response lies where the free state has no"
            + " samples. Use Nudge.symmetric with a β of 0.2 or more, or the Exact solver");
  }
}
