package io.qep.vmc.internal.projected;

import io.qep.models.BadInputException;
import io.qep.models.Seeds;
import io.qep.models.solver.Snapshot;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import io.qep.vmc.internal.analysis.PermutationGroup;
import io.qep.vmc.internal.core.Supervision;
import io.qep.vmc.internal.core.Tuning;
import io.qep.vmc.internal.spin.SectorSearch;
import java.util.List;
import java.util.Optional;

/**
 * The long descent in the sector that won. Where the whole group is too dear, most of it is on a
 * subgroup's images, and the last steps on all. It offers a checkpoint after each step, from which
 * it goes on as it would have.
 */
final class Polish {
  /**
   * The share of the steps or the time before all images are taken, for each doubling that they
   * bring, and at most.
   */
  private static final double ON_SUBGROUP = 0.17;

  private static final double MOST_ON_SUBGROUP = 0.8;

  private static final int SURVEYED = 512;

  private final ProjectedSpace space;
  private final Tuning tuning;
  private final long seed;
  private final boolean complete;

  /** The lowest energy that a sector which lost could well have reached. */
  private final double rival;

  private ProjectedSpace.Label label;
  private Descent descent;
  private boolean whole;
  private double done;
  private int steps;

  /** Of the limit of time, before this process began. */
  private double earlierSeconds;

  private Polish(
      ProjectedSpace.Label label, Descent descent, boolean complete, double rival, long seed) {
    space = descent.space();
    tuning = space.tuning();
    this.label = label;
    this.descent = descent;
    this.complete = complete;
    this.rival = rival;
    this.seed = seed;
  }

  /** After a race, with the winner first. */
  static Polish of(List<SectorRace.Entrant> left, boolean complete, long seed) {
    SectorRace.Entrant winner = left.get(0);
    ProjectedSpace space = winner.descent().space();
    int copies = Math.max(space.copies(), winner.descent().state().ansatz().copies());
    PermutationGroup working = space.workingGroup(copies);
    Trial start = winner.descent().state().as(space.projected(winner.label(), working, copies));
    if (copies > winner.descent().state().ansatz().copies()) {
      start = start.shaken(0.02, Seeds.stream(seed, -1));
    }
    double rival =
        left.stream()
            .skip(1)
            .mapToDouble(other -> other.descent().hope())
            .min()
            .orElse(Double.MAX_VALUE);
    var polish =
        new Polish(
            winner.label(),
            winner.descent().then(start, Seeds.derive(seed, 0)),
            complete,
            rival,
            seed);
    polish.whole = working.order() == space.group().order();
    return polish;
  }

  /** From a checkpoint. */
  static Polish resume(ProjectedSpace space, SavedProjection saved, long seed) {
    SavedProjection.Place place = saved.place().orElseThrow();
    ProjectedSpace.Label label =
        saved
            .labelIn(space)
            .orElseThrow(
                () ->
                    new BadInputException(
                        "the checkpoint is of a sector that this experiment does not have"));
    PermutationGroup working = space.workingGroup(saved.copies());
    var state =
        new Trial(
            space.projected(label, place.whole() ? space.group() : working, saved.copies()),
            saved.parameters());
    var chains =
        new Ensemble(
            space,
            Seeds.derive(seed, place.whole() && working.order() < space.group().order() ? 1 : 0),
            place.groups(),
            place.draws());
    var polish =
        new Polish(
            label,
            new Descent(
                    space,
                    state,
                    chains,
                    new Spring(space.system().scale(), place.brake(), place.direction()))
                .after(place.calm()),
            place.complete(),
            place.rival(),
            seed);
    polish.whole = place.whole();
    polish.done = place.done();
    polish.steps = place.steps();
    polish.earlierSeconds = place.seconds();
    return polish;
  }

  ProjectedState run() {
    var schedule = new Schedule(tuning);
    Supervision supervision = tuning.supervision();
    int copies = descent.state().ansatz().copies();
    double dearer = (double) space.group().order() / space.workingGroup(copies).order();
    double turn = Math.min(MOST_ON_SUBGROUP, ON_SUBGROUP * Math.log(dearer) / Math.log(2));
    double doneBefore = done;
    double secondsLeft = Math.max(1e-9, supervision.secondsLeft() - earlierSeconds);
    long began = System.nanoTime();
    try {
      for (boolean ended = false; !ended; ) {
        if (!whole && (done >= turn || descent.isExact())) {
          takeAllImages(copies);
          done = Math.min(done, turn);
        }
        // A step on all images costs so much more that it keeps the samples of the first steps.
        State.Step found = descent.step(schedule, done, whole && dearer > 1 ? 0 : done);
        steps++;
        done =
            supervision.isTimed()
                ? doneBefore + (1 - doneBefore) * (System.nanoTime() - began) / 1e9 / secondsLeft
                : done + (whole ? Math.sqrt(dearer) : 1) / tuning.maxSteps();
        ended = whole && (done >= 1 - 1e-9 || descent.isExact());
        tuning.report("projected state", steps, done, found);
        if (!ended) {
          supervision.supervisor().checkpoint(this::checkpoint);
        }
      }
    } finally {
      descent.rest();
    }
    return new ProjectedState(
            space,
            space.system().hamiltonian(),
            label,
            space.symmetriesOf(label, space.group()),
            descent.state(),
            descent.chains(),
            Seeds.derive(seed, 2))
        .after(descent.steps(), doubts(), rival);
  }

  /** The subgroup did not tell all sectors apart, so the lowest of them is chosen now. */
  private void takeAllImages(int copies) {
    descent.rest();
    label =
        Survey.of(descent, descent.state(), SURVEYED, Seeds.derive(seed, 3)).stream()
            .map(Survey.Entry::label)
            .findFirst()
            .orElse(label);
    descent =
        descent.then(
            descent.state().as(space.projected(label, space.group(), copies)),
            Seeds.derive(seed, 1));
    whole = true;
  }

  private List<Warning> doubts() {
    return complete
        ? List.of()
        : List.of(SectorSearch.unsearched(space.sector().paritySpins().length));
  }

  private Snapshot checkpoint() {
    Supervision supervision = tuning.supervision();
    double seconds =
        supervision.isTimed() ? earlierSeconds + supervision.seconds() * supervision.spent() : 0;
    return ProjectedState.snapshot(
        space,
        label,
        descent.state(),
        Optional.of(
            new SavedProjection.Place(
                Math.min(1, done),
                seconds,
                steps,
                whole,
                complete,
                rival,
                descent.chains().draws(),
                descent.spring().brake(),
                descent.calm(),
                descent.spring().direction(),
                descent.chains().groups())));
  }
}
