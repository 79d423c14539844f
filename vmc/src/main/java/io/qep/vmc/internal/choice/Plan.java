package io.qep.vmc.internal.choice;

import static io.qep.vmc.internal.choice.Family.DMRG;
import static io.qep.vmc.internal.choice.Family.PROJECTED;
import static io.qep.vmc.internal.choice.Family.RBM;
import static io.qep.vmc.internal.choice.Traits.Pilot.CONVERGED;
import static io.qep.vmc.internal.choice.Traits.Pilot.CROWDED;
import static io.qep.vmc.internal.choice.Traits.Pilot.DEFERRED;
import static io.qep.vmc.internal.choice.Traits.Pilot.ENOUGH;
import static io.qep.vmc.internal.choice.Traits.Pilot.FAR;
import static io.qep.vmc.internal.choice.Traits.Pilot.OFF;
import static io.qep.vmc.internal.choice.Traits.Pilot.POLARIZED;
import static io.qep.vmc.internal.choice.Traits.Pilot.TOO_LARGE;
import static io.qep.vmc.internal.choice.Traits.Pilot.UNFIT;

import io.qep.models.PauliSum;
import io.qep.models.solver.State;
import io.qep.vmc.internal.choice.Traits.Signs;
import io.qep.vmc.internal.choice.Traits.Use;
import io.qep.vmc.internal.pilot.FullSearch;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The candidates for one state, in the order of their trial, and those that are ruled out. It is a
 * pure function of the traits and of what was asked. Every threshold of the choice stands here.
 */
public record Plan(List<Entry> entries) {
  /** Past the 12 × 12 lattice, a projected state takes hours. */
  private static final int MOST_PROJECTED = 144;

  /** The same where it needs a complex Pfaffian, which costs twenty times as much. */
  private static final int MOST_OF_A_PFAFFIAN = 100;

  /** Up to so many spins, a pilot costs less than the quickest RBM. */
  private static final int FEW_SPINS = 24;

  /** The coupled pairs for each spin up to which DMRG reaches an accuracy sooner than an RBM. */
  static final double PAIRS_OF_A_LADDER = 1.5;

  /** The share of the budget for a second opinion on a positive state, and on any other. */
  private static final double CHECK_SHARE = 1.0 / 100;

  private static final double WARY_SHARE = 1.0 / 40;

  /**
   * The share that a pilot may take before a complex RBM or a projected state, which cost as much.
   */
  private static final double TRIAL_SHARE = 1.0 / 8;

  /**
   * A pilot whose last doubling gained less than this share of its energy is about to converge. It
   * parts the chains and ladders of the zoo from its 4 × 4 magnets.
   */
  static final double SMALL_GAIN = 3e-4;

  /** The most by which a doubling cuts the next one's gain, on chains. On a plane it is about 3. */
  static final double STEEPEST_FALL = 10;

  /**
   * An RBM that sees a spin turned over fewer times in a step cannot learn how that responds, as on
   * the zoo's ising-polarized.
   */
  static final double FEWEST_TURNS = 50;

  /**
   * The steps of an RBM where a converged pilot waits, and in which a complex one must beat the
   * pilot.
   */
  static final int STEPS_BESIDE_PILOT = 40;

  static final int TRIAL_STEPS = 10;

  /** The largest change of a coefficient, in energy scales, over which a fit keeps its pilot. */
  static final double NEAR = 0.2;

  /** Up to so many spins, a pilot holds any state in any basis within a second or two. */
  private static final int HELD_WHOLE = 12;

  /** The frames in which a precise state may be sought. */
  public enum Frames {
    NONE,
    /** Rotations of single spins, which change no entanglement and so never hinder DMRG. */
    AXES,
    ANY
  }

  /** A family, whether it is to be tried, and why. */
  public record Entry(Family family, boolean tried, String reason) {}

  /** A line of the table. The first that holds for a family decides on it. */
  private record Row(Entry entry, boolean holds) {}

  private static Row tried(Family family, boolean holds, String reason) {
    return new Row(new Entry(family, true, reason), holds);
  }

  private static Row out(Family family, boolean holds, String reason) {
    return new Row(new Entry(family, false, reason), holds);
  }

  public static Frames frames(PauliSum hamiltonian, Asked asked) {
    if (asked.names(RBM) || asked.names(DMRG)) {
      return Frames.NONE;
    }
    if (!asked.allows(DMRG)) {
      return Frames.ANY;
    }
    return hamiltonian.sites() <= HELD_WHOLE || FullSearch.isCalledFor(hamiltonian)
        ? Frames.NONE
        : Traits.isChain(hamiltonian) ? Frames.AXES : Frames.ANY;
  }

  public static Plan of(Traits traits, Asked asked) {
    Map<Family, Entry> decided = new LinkedHashMap<>();
    Stream.of(bySettings(traits, asked), byLimits(traits), byMerit(traits, asked))
        .flatMap(List::stream)
        .filter(Row::holds)
        .forEach(row -> decided.putIfAbsent(row.entry.family, row.entry));
    return new Plan(
        decided.values().stream().sorted(Comparator.comparing(entry -> !entry.tried)).toList());
  }

  private static List<Row> bySettings(Traits traits, Asked asked) {
    List<Row> rows = new ArrayList<>();
    asked.only().ifPresent(family -> rows.add(tried(family, true, "it was asked for")));
    String keys = String.join(" and ", asked.keys());
    boolean fixed =
        traits.start().filter(family -> family != PROJECTED && asked.allows(family)).isPresent();
    for (Family family : List.of(DMRG, PROJECTED, RBM)) {
      rows.add(out(family, asked.only().isPresent(), "another ansatz was asked for"));
      rows.add(out(family, !keys.isEmpty() && family != RBM, "only the RBM takes " + keys));
      rows.add(
          out(
              family,
              !asked.allows(family),
              family == DMRG
                  ? "a neural state was asked for, so it only checks the answer"
                  : "a nudge has led out of it"));
      rows.add(
          tried(family, traits.startsFrom(family), "the search goes on from a state of this kind"));
      rows.add(out(family, fixed, "the search goes on from a state of another kind"));
    }
    return rows;
  }

  private static List<Row> byLimits(Traits traits) {
    int most =
        traits.exchanges() && traits.signs() != Signs.COMPLEX ? MOST_PROJECTED : MOST_OF_A_PFAFFIAN;
    return List.of(
        out(DMRG, traits.pilotIs(UNFIT), "it can be held to no sector but a magnetization"),
        out(DMRG, traits.pilotIs(OFF), "VmcSettings.budget is 0"),
        out(
            DMRG,
            traits.pilotIs(TOO_LARGE),
            "not even the smallest fits VmcSettings.budget, the time or the heap"),
        out(
            PROJECTED,
            traits.signs() == Signs.POSITIVE && !traits.exchanges(),
            "unasked, it is for states with signs, and for exchanges that conserve Σ Z"),
        out(PROJECTED, traits.use() == Use.ROUGH, "it is too dear for training and prediction"),
        out(PROJECTED, traits.spins() > most, "unasked, it takes up to " + most + " such spins"));
  }

  private static List<Row> byMerit(Traits traits, Asked asked) {
    boolean positive = traits.signs() == Signs.POSITIVE;
    boolean converged = traits.pilotIs(CONVERGED, POLARIZED);
    boolean noDmrg = !asked.allows(DMRG) || traits.pilotIs(UNFIT, OFF, TOO_LARGE);
    boolean alone = noDmrg && !traits.pilotIs(OFF);
    boolean entangled = traits.pilotIs(FAR, TOO_LARGE);
    boolean projecting =
        mayProject(traits, asked)
            && (entangled || (alone && !positive) || traits.startsFrom(PROJECTED));
    return List.of(
        tried(
            DMRG,
            converged && !traits.isPlain(),
            "it has converged, and an RBM would have to learn signs or a sector"),
        tried(
            DMRG,
            traits.pilotIs(POLARIZED),
            "it has converged, and a spin turns over too seldom for an RBM to learn it"),
        tried(DMRG, traits.pilotIs(CROWDED), "a neural state would have too many terms to sample"),
        tried(
            DMRG,
            traits.use() == Use.ACCURATE && (converged || traits.pilotIs(ENOUGH)),
            "it is already as accurate as was asked"),
        out(
            RBM,
            traits.partialMagnetization() && !noDmrg && !traits.pilotIs(DEFERRED),
            "some spins keep a magnetization of their own, which its moves would break"),
        tried(PROJECTED, entangled, "this state is too entangled for DMRG"),
        tried(PROJECTED, projecting, "it can make the signs and phases of frustration"),
        tried(
            RBM,
            projecting
                && converged
                && noDmrg
                && !traits.exchanges()
                && !traits.startsFrom(PROJECTED),
            "it steps in if the projected state ends in doubt"),
        out(RBM, projecting, "with signs or exchanges, a projected state does better"),
        tried(RBM, traits.isPlain(), "the state is positive, with no sector to find"),
        tried(RBM, positive, "the state is positive within each sector"),
        tried(RBM, true, "with complex weights it may learn the signs"),
        tried(PROJECTED, alone, "it steps in if the RBM ends in doubt"),
        out(
            PROJECTED,
            true,
            traits.pilotIs(OFF)
                ? "with no pilot, nothing calls for it"
                : "DMRG has converged, or is about to"),
        tried(DMRG, true, "it steps in if it shows the others wrong, or if they end in doubt"));
  }

  static boolean mayProject(Traits traits, Asked asked) {
    return asked.allows(PROJECTED)
        && byLimits(traits).stream().noneMatch(row -> row.holds && row.entry.family == PROJECTED);
  }

  /**
   * Whether the pilot runs before the plan is made. A quick state that is positive, or that nothing
   * may replace, goes first.
   */
  static boolean wantsPilotFirst(Traits traits, Asked asked) {
    return asked.names(DMRG)
        || traits.startsFrom(DMRG)
        || switch (traits.use()) {
          case PRECISE -> true;
          case ACCURATE ->
              !traits.isPlain()
                  || !traits.oneWell()
                  || traits.spins() <= FEW_SPINS
                  || (traits.chain() && asked.allows(DMRG));
          case ROUGH -> !traits.isPlain() && asked.allows(DMRG) && !traits.startsFrom(RBM);
        };
  }

  /**
   * The share of the budget for the pilot's further starts, which matter most under signs or
   * sectors.
   */
  static double shareOfStarts(Traits traits) {
    return !traits.isPlain() ? 0.5 : isStraightforward(traits) ? 0 : CHECK_SHARE;
  }

  /** Whether only an accuracy is wanted, of a state that has no other well or sector to be in. */
  static boolean isStraightforward(Traits traits) {
    return traits.use() == Use.ACCURATE && traits.isPlain() && traits.oneWell();
  }

  /** The share up to which it then grows, before it is judged. */
  static double shareOfFirstLook(Traits traits, Asked asked) {
    boolean dearRival =
        mayProject(traits, asked)
            || (traits.signs() != Signs.POSITIVE && traits.use() != Use.ROUGH);
    boolean favourite = traits.use() == Use.ACCURATE && traits.chain();
    return (dearRival || favourite) && asked.allows(DMRG)
        ? TRIAL_SHARE
        : traits.isPlain() ? CHECK_SHARE : WARY_SHARE;
  }

  public List<Family> order() {
    return entries.stream().filter(Entry::tried).map(Entry::family).toList();
  }

  /** What became of it. */
  List<State.Candidate> outcome(Set<Family> run, Family answered) {
    return entries.stream()
        .map(
            entry ->
                new State.Candidate(
                    entry.family.label(),
                    entry.family == answered
                        ? "answered"
                        : run.contains(entry.family)
                            ? "tried"
                            : entry.tried ? "not needed" : "ruled out",
                    entry.reason))
        .toList();
  }
}
