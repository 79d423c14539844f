package io.qep.vmc.internal.sr;

/** A rule for a nudged state, which tells how far that has come from the free one. */
public interface NudgeRule<C> extends StepRule<C> {
  /** Whether the way that is left is small beside the way behind, or is all noise. */
  boolean isSettled();

  /** The distance |δψ| from the free state, if it keeps track of that. */
  default double distance() {
    return 0;
  }

  /** Whether its steps are known to add far less noise than a measurement has. */
  default boolean isQuiet() {
    return false;
  }
}
