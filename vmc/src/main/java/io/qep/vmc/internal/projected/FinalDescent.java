package io.qep.vmc.internal.projected;

import io.qep.internal.symmetry.Invariance;
import io.qep.models.PauliSum;
import io.qep.models.Seeds;
import io.qep.models.solver.Warning;
import io.qep.vmc.internal.core.Diagnostics;
import io.qep.vmc.internal.core.Problem;
import io.qep.vmc.internal.core.Supervision;
import io.qep.vmc.internal.core.Tuning;
import io.qep.vmc.internal.spin.SectorSearch;
import io.qep.vmc.internal.sr.Refinement;
import io.qep.vmc.internal.sr.Spring;
import io.qep.vmc.internal.sr.SubspaceStep;
import io.qep.vmc.internal.state.Annealing;
import io.qep.vmc.internal.state.Descent;
import io.qep.vmc.internal.state.FixedSteps;
import io.qep.vmc.internal.state.VmcState;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The long descent in the sector that won. Where the whole group is too dear, most of it is on a
 * subgroup's images, and the last steps on all. It offers a checkpoint after each explicit step,
 * from which it goes on as it would have.
 */
final class FinalDescent {
  /**
   * The share of the steps or the time before all images are taken, for each doubling that they
   * bring, and at most.
   */
  private static final double ON_SUBGROUP = 0.17;

  private static final double MOST_ON_SUBGROUP = 0.8;
  private static final int SURVEYED = 512;

  /** Under a clock, all images are taken only if there is time for so many steps on them. */
  private static final int FEWEST_WHOLE_STEPS = 4;

  /**
   * After so many steps, and after each doubling of them, a state whose variance is under this
   * tolerance is near enough to an eigenstate for implicit steps to finish it.
   */
  private static final int FIRST_REFINEMENT = 25;

  private static final double NEARLY_EXACT = 2e-4;

  /** An implicit step counts for so many explicit ones, of which there may be {@code maxSteps}. */
  private static final int IMPLICIT_COST = 20;

  /** The share of a limit of time that is kept for the closing implicit steps. */
  private static final double CLOSING = 0.1;

  private final ProjectedSpace space;
  private final Tuning tuning;
  private final long seed;
  private final SectorRace.Coverage coverage;

  /** The lowest energy that a sector which lost could well have reached. */
  private final double rival;

  private Entrant entrant;

  /** The descent that has ended, and the doubts about it. */
  private Descent<PauliSum, LocalTerms> last;

  private List<Warning> doubts = List.of();
  private boolean checkpoints = true;
  private double done;
  private int steps;

  /** Of the limit of time, before this process began. */
  private double earlierSeconds;

  private FinalDescent(Entrant entrant, SectorRace.Coverage coverage, double rival, long seed) {
    space = entrant.space();
    tuning = space.tuning();
    this.entrant = entrant;
    last = entrant.descent();
    this.coverage = coverage;
    this.rival = rival;
    this.seed = seed;
  }

  /** Of a state that has come through the race. */
  static FinalDescent of(Entrant winner, SectorRace.Coverage coverage, double rival, long seed) {
    ProjectedSpace space = winner.space();
    int before = winner.ansatz().projection().copies();
    int copies = Math.max(Copies.afterTrial(winner), before);
    // A race that had no time to choose a sector leaves φ as it is.
    if (winner.isEigenstate()) {
      return new FinalDescent(winner, coverage, rival, seed);
    }
    ProjectedAnsatz ansatz =
        winner.ansatz().hasSector()
            ? space.projected(winner.ansatz().label(), space.workingGroup(copies), copies)
            : winner.ansatz();
    double[] start = ansatz.taking(winner.wavefunction()).parameters();
    if (ansatz.projection().copies() > before) {
      start = Projection.shaken(start, 0.02, Seeds.derive(seed, -1));
    }
    return new FinalDescent(
        winner.then(ansatz, ansatz.at(start), Seeds.derive(seed, 0)), coverage, rival, seed);
  }

  /** From a checkpoint. */
  static FinalDescent resume(SavedProjection saved, long seed) {
    SavedProjection.Place place = saved.place().orElseThrow();
    ProjectedAnsatz ansatz = saved.ansatz();
    ProjectedSpace space = ansatz.space();
    ProjectedWavefunction state = ansatz.at(saved.parameters());
    boolean widened =
        ansatz.subgroup().order() > space.workingGroup(ansatz.projection().copies()).order();
    var entrant =
        new Entrant(
            ansatz,
            state,
            Entrant.freshChains(state, space.tuning(), Seeds.derive(seed, widened ? 1 : 0))
                .resumed(place.chains(), place.draws()),
            new Spring<>(space.system().scale(), space.tuning(), place.share(), place.direction()));
    entrant.descent().after(List.of(), place.goodSteps());
    var descent = new FinalDescent(entrant, place.coverage(), place.rival(), seed);
    descent.done = place.done();
    descent.steps = place.steps();
    descent.earlierSeconds = place.seconds();
    return descent;
  }

  private Supervision clock() {
    Supervision whole = tuning.supervision();
    return whole.until(1 - earlierSeconds / whole.seconds());
  }

  /** For a sector that a search need not go on from, since it is unlikely to win. */
  FinalDescent withoutCheckpoints() {
    checkpoints = false;
    return this;
  }

  /** An energy that it has reached. */
  double ceiling() {
    return Entrant.ceiling(last);
  }

  /** The lowest energy that its sector could well have. */
  double floor() {
    return Entrant.floor(last, Entrant.USUAL_BIASES);
  }

  VmcState<PauliSum, LocalTerms> state() {
    return state(rival);
  }

  /** Beside the lowest energy that another sector could well have. */
  VmcState<PauliSum, LocalTerms> state(double other) {
    List<Warning> all = new ArrayList<>(doubts);
    boolean settled =
        all.stream().noneMatch(doubt -> doubt.kind().equals(Diagnostics.NOT_CONVERGED));
    if (settled && other < ceiling()) {
      all.add(
          Diagnostics.nearlyDegenerate(
              entrant.isEigenstate() ? "two patterns of flux" : "two sectors of the symmetries"));
    }
    return last.state(entrant.chains(), Seeds.derive(seed, 2)).doubted(all);
  }

  FinalDescent descend() {
    if (entrant.isEigenstate()) {
      doubts =
          coverage == SectorRace.Coverage.HURRIED ? List.of(SectorSearch.UNCOMPARED) : List.of();
      return this;
    }
    int copies = entrant.ansatz().projection().copies();
    double dearer = (double) space.group().order() / space.workingGroup(copies).order();
    if (!entrant.ansatz().isWhole()) {
      double turn = Math.min(MOST_ON_SUBGROUP, ON_SUBGROUP * Math.log(dearer) / Math.log(2));
      double secondsEach =
          done < turn || clock().isTimed() ? anneal(turn, 1, Integer.MAX_VALUE, false) : 0;
      double wider = (double) space.group().order() / entrant.ansatz().subgroup().order();
      if (FEWEST_WHOLE_STEPS * wider * secondsEach < clock().secondsLeft()) {
        clock().attempt(() -> onAllImages(copies)).ifPresent(whole -> entrant = whole);
        done = Math.min(done, turn);
      }
    }
    boolean whole = entrant.ansatz().isWhole();
    boolean refinable =
        whole
            && dearer == 1
            && tuning.isPrecise()
            && SubspaceStep.isDetermined(tuning, entrant.ansatz().projection().size());
    while (true) {
      int next =
          refinable
              ? FIRST_REFINEMENT * Math.max(1, 2 * Integer.highestOneBit(steps / FIRST_REFINEMENT))
              : Integer.MAX_VALUE;
      anneal(1, whole ? Math.sqrt(dearer) : 1, next - steps, refinable);
      Descent<PauliSum, LocalTerms> descent = entrant.descent();
      boolean over = steps < next || done >= 1 - 1e-9 || Annealing.isExact(descent);
      doubts = doubts();
      if (refinable && (over || descent.reducedVariance() < NEARLY_EXACT)) {
        descent = refined(descent);
        over |= descent.goodSteps() > 0;
        entrant = entrant.at(descent);
      }
      if (over) {
        last = descent;
        return this;
      }
    }
  }

  private Descent<PauliSum, LocalTerms> refined(Descent<PauliSum, LocalTerms> before) {
    Problem<PauliSum, LocalTerms> problem = before.problem();
    int most = tuning.maxSteps() / IMPLICIT_COST;
    Descent<PauliSum, LocalTerms> descent =
        new Descent<>(
                problem,
                tuning,
                entrant.chains().sampler(clock()),
                new Refinement<>(problem, tuning, before.wavefunction().parameters(), most),
                before.wavefunction())
            .after(before.steps(), 0);
    descent.run(
        "implicit steps",
        new FixedSteps(most + 1, tuning.stepSamples() / 2, clock(), false),
        () -> {});
    return descent;
  }

  /** Up to a point of the way, and returns the seconds that a step on the first samples takes. */
  private double anneal(double to, double stride, int most, boolean refinable) {
    Supervision clock = clock().until(refinable ? 1 - CLOSING : 1);
    // A step that costs several of the usual ones keeps the samples of the first steps.
    var schedule =
        new Annealing(tuning, clock, done, to, stride / tuning.maxSteps(), stride == 1, most);
    int before = entrant.descent().steps().size();
    double secondsBefore = clock().secondsLeft();
    boolean hasSector = entrant.ansatz().hasSector();
    entrant
        .descent()
        .run("projected state", schedule, () -> offerCheckpoint(schedule, before, hasSector));
    int taken = entrant.descent().steps().size() - before;
    done = schedule.done();
    steps += taken;
    return !clock().isTimed()
        ? 0
        : taken == 0 ? Double.POSITIVE_INFINITY : (secondsBefore - clock().secondsLeft()) / taken;
  }

  /** The subgroup did not tell all sectors apart, so the lowest of them is chosen now. */
  private Entrant onAllImages(int copies) {
    ProjectedSpace.Label label =
        Survey.of(entrant, entrant.wavefunction(), SURVEYED, Seeds.derive(seed, 3)).stream()
            .map(Survey.Entry::label)
            .findFirst()
            .orElse(entrant.ansatz().label());
    ProjectedAnsatz whole = space.projected(label, space.group(), copies);
    return entrant.then(whole, whole.taking(entrant.wavefunction()), Seeds.derive(seed, 1));
  }

  private List<Warning> doubts() {
    List<Warning> found = new ArrayList<>();
    if (coverage == SectorRace.Coverage.PARTIAL) {
      found.add(SectorSearch.unsearched(space.sector().paritySpins().length));
    }
    if (!entrant.ansatz().isWhole()) {
      found.add(
          new Warning(
              Diagnostics.NOT_CONVERGED,
              "the time was up before the state could be projected on every symmetry, so it lies in no single sector. Its energy is too high, and outputs and gradients are off. Raise VmcSettings.time"));
      return found;
    }
    if (clock().until(1 - CLOSING).isUp()
        && steps < tuning.maxSteps()
        && !Annealing.isExact(entrant.descent())) {
      found.add(Diagnostics.outOfTime(steps));
      return found;
    }
    if (coverage == SectorRace.Coverage.HURRIED) {
      found.add(SectorSearch.UNCOMPARED);
      return found;
    }
    boolean mirrored =
        space.sector().fixedMagnetization()
            && space.sector().magnetization() != 0
            && !space.search().pinned()
            && Invariance.isEven(space.system().hamiltonian());
    if (entrant.ansatz().isLowest() && (mirrored || !entrant.ansatz().label().irrep().isSingle())) {
      found.add(Diagnostics.DEGENERATE);
    }
    return found;
  }

  private void offerCheckpoint(Annealing schedule, int stepsBefore, boolean hasSector) {
    Supervision whole = tuning.supervision();
    Descent<PauliSum, LocalTerms> descent = entrant.descent();
    ProjectedAnsatz ansatz = entrant.ansatz();
    if (!checkpoints) {
      return;
    }
    if (!hasSector) {
      descent.offerCheckpoint();
      return;
    }
    whole
        .supervisor()
        .checkpoint(
            () ->
                new SavedProjection(
                        ansatz,
                        descent.wavefunction().parameters(),
                        Optional.of(
                            new SavedProjection.Place(
                                Math.min(1, schedule.done()),
                                whole.isTimed()
                                    ? earlierSeconds + whole.seconds() * whole.spent()
                                    : 0,
                                steps + descent.steps().size() - stepsBefore,
                                coverage,
                                rival,
                                entrant.chains().moves(),
                                entrant.spring().share(),
                                descent.goodSteps(),
                                entrant.spring().direction(),
                                entrant.chains().positions().stream()
                                    .map(GuideChains.class::cast)
                                    .toList())))
                    .snapshot());
  }
}
