package io.qep.reference.internal;

/** The kinds of warning that several solvers give, and by which a run counts them together. */
public final class WarningKinds {
  public static final String NOT_CONVERGED = "not converged";
  public static final String DEGENERATE = "degenerate ground state";

  private WarningKinds() {}
}
