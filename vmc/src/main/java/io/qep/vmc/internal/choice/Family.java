package io.qep.vmc.internal.choice;

import java.util.Locale;

/** The kinds of wavefunction that a plan chooses among. */
public enum Family {
  /** The pilot's matrix product state. */
  DMRG,
  RBM,
  PROJECTED,
  /** A user's own, which stands in for the RBM. */
  OWN;

  /** As the output names it. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
