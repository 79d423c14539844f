package io.qep.vmc.internal.projected;

import io.qep.vmc.internal.core.Supervision;
import io.qep.vmc.internal.core.Tuning;

/** Chooses the copies of φ for the long descent. */
final class Copies {
  /**
   * A variance per site, in squared energy scales, that would still be called rough at the end. It
   * parts the 6 × 6 Heisenberg model, to which three copies bring a third of the error, from the
   * J1-J2 model, which needs none.
   */
  private static final double ROUGH = 0.005;

  /** One that leaves a small response some percent off. */
  private static final double UNEVEN = 0.002;

  private static final int TRIAL_LEGS = 3;
  private static final double TRIAL_ENDS = 0.55;

  private Copies() {}

  /**
   * Takes some steps with the winner of a race. If it stays rough, it gets all the copies that a
   * step can solve for. If it stays uneven, it gets two where shared orbits make them cheap.
   * Otherwise it gets those that cost nothing.
   */
  static int afterTrial(Entrant winner) {
    ProjectedSpace space = winner.space();
    Tuning tuning = space.tuning();
    int usual = space.copies(winner.ansatz().label());
    if (space.mostCopies() <= usual || !tuning.isPrecise() || !winner.ansatz().hasSector()) {
      return usual;
    }
    double enough =
        usual == 1 && Orbits.areFew(space.sector(), winner.ansatz().kept().order())
            ? UNEVEN
            : ROUGH;
    Supervision clock = tuning.supervision().until(TRIAL_ENDS);
    for (int leg = 0; leg < TRIAL_LEGS && winner.descent().reducedVariance() > enough; leg++) {
      winner.step("projected state", 1 + tuning.maxSteps() / 15, clock);
    }
    double variance = winner.descent().reducedVariance();
    if (!(variance > enough) || clock.isUp()) {
      return usual;
    }
    return variance > ROUGH ? space.mostCopies() : 2;
  }
}
