package io.qep.vmc.internal.choice;

import io.qep.models.PauliSum;
import io.qep.vmc.internal.analysis.Conservation;
import io.qep.vmc.internal.core.Tuning;
import io.qep.vmc.internal.spin.SpinSearch;
import io.qep.vmc.internal.spin.SpinSystem;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * All that the plan knows of a Hamiltonian and of the state that is wanted.
 *
 * @param exchanges whether exchanges of two spins join all configurations of one magnetization
 * @param partialMagnetization whether some of the spins keep their Σ Z by themselves
 * @param oneWell whether mean field has a single low minimum, up to the global flip
 * @param chain whether the couplings are as few as those of a chain or a ladder
 * @param pinned whether a sector was given
 * @param start the family of a saved or nearby state that the search goes on from
 */
public record Traits(
    int spins,
    Signs signs,
    boolean wholeSpace,
    boolean exchanges,
    boolean partialMagnetization,
    boolean oneWell,
    boolean chain,
    boolean pinned,
    Use use,
    Optional<Family> start,
    Pilot pilot) {
  /** Of the ground state's amplitudes. */
  public enum Signs {
    /** A sign on each spin makes them positive. */
    POSITIVE,
    REAL,
    COMPLEX
  }

  /** How good the state is to be. */
  public enum Use {
    /** For training or prediction. */
    ROUGH,
    /** Precise, as far as a given accuracy. */
    ACCURATE,
    PRECISE
  }

  /** What a short run of DMRG has shown. */
  public enum Pilot {
    /** It has not been run, and will be only if the first state is in doubt. */
    DEFERRED,
    /** It has no budget. */
    OFF,
    /**
     * It cannot be held to a sector of the space group or the spin flip, or run beside a sum over
     * configurations.
     */
    UNFIT,
    /** Not even the smallest fits the budget, the time or the heap. */
    TOO_LARGE,
    CONVERGED,
    /** Converged, with a spin that seldom turns over. */
    POLARIZED,
    /** Not converged, but as accurate as was asked. */
    ENOUGH,
    /** Not converged, on a Hamiltonian with too many terms for a neural state. */
    CROWDED,
    /** Its last doubling gained little. */
    CLOSE,
    FAR
  }

  /** Before the pilot has run. */
  static Traits of(SpinSearch search, Asked asked, Optional<Family> start) {
    SpinSystem system = search.system();
    Tuning tuning = search.tuning();
    boolean pinned = search.pinned() || asked.projection().namesSector();

    return new Traits(
        system.spins(),
        system.gauge().stoquastic()
            ? Signs.POSITIVE
            : system.hamiltonian().isReal() ? Signs.REAL : Signs.COMPLEX,
        search.first().isWhole(),
        search.first().isJoinedByExchanges(),
        !search.first().isWhole()
            && tuning.budget() > 0
            && Conservation.hasPartialMagnetization(system.spins(), system.terms()),
        system.hasOneWell(),
        isChain(system.hamiltonian()),
        pinned,
        !tuning.isPrecise() ? Use.ROUGH : tuning.accuracy() > 0 ? Use.ACCURATE : Use.PRECISE,
        start,
        asked.projection().namesSector() || tuning.isSummed()
            ? Pilot.UNFIT
            : tuning.budget() == 0 ? Pilot.OFF : Pilot.DEFERRED);
  }

  static boolean isChain(PauliSum hamiltonian) {
    return coupledPairs(hamiltonian, 2L * hamiltonian.sites())
        <= Plan.PAIRS_OF_A_LADDER * hamiltonian.sites();
  }

  private static long coupledPairs(PauliSum hamiltonian, long most) {
    return hamiltonian.terms().stream()
        .map(PauliSum.Term::string)
        .flatMap(
            string ->
                IntStream.range(1, string.size())
                    .mapToObj(k -> List.of(string.site(k - 1), string.site(k))))
        .distinct()
        .limit(most)
        .count();
  }

  Traits with(Pilot found) {
    return new Traits(
        spins,
        signs,
        wholeSpace,
        exchanges,
        partialMagnetization,
        oneWell,
        chain,
        pinned,
        use,
        start,
        found);
  }

  /** Whether the state is positive on all configurations, where an RBM needs no sign or sector. */
  boolean isPlain() {
    return signs == Signs.POSITIVE && wholeSpace;
  }

  boolean pilotIs(Pilot... any) {
    return List.of(any).contains(pilot);
  }

  boolean startsFrom(Family family) {
    return start.equals(Optional.of(family));
  }
}
