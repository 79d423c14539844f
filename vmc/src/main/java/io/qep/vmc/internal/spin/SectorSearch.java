package io.qep.vmc.internal.spin;

import io.qep.internal.symmetry.Invariance;
import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.Warning;
import io.qep.vmc.internal.analysis.Sector;
import io.qep.vmc.internal.core.Diagnostics;
import io.qep.vmc.internal.core.Supervision;
import io.qep.vmc.internal.state.SampledState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/**
 * Finds the sector that holds the ground state. The lowest state of a wrong sector is an eigenstate
 * too, with no variance to betray it, so sectors are compared by their energies or else doubted.
 */
public final class SectorSearch {
  /** With so many parities or fewer, every sector is settled. */
  private static final int MOST_PARITIES = 3;

  public static final Warning UNCOMPARED =
      new Warning(
          Diagnostics.NOT_CONVERGED,
          "the time was up before the sectors had all been compared, so a lower state may lie in another. Raise VmcSettings.time");

  private record Trial(Sector sector, SampledState<PauliSum> state) {
    double energy() {
      return state.energy().mean();
    }
  }

  private final BiFunction<Sector, List<Warning>, SampledState<PauliSum>> settle;
  private final Supervision clock;
  private final List<Trial> trials = new ArrayList<>();
  private boolean cutOff;

  private SectorSearch(
      Supervision clock, BiFunction<Sector, List<Warning>, SampledState<PauliSum>> settle) {
    this.clock = clock;
    this.settle = settle;
  }

  /**
   * The lowest state.
   *
   * @param pinned whether the magnetization was given
   * @param settle the state of a sector, with some doubts to carry
   */
  static SampledState<PauliSum> lowest(
      PauliSum hamiltonian,
      Sector first,
      boolean pinned,
      Supervision clock,
      BiFunction<Sector, List<Warning>, SampledState<PauliSum>> settle) {
    if (first.isWhole()) {
      return settle.apply(first, List.of());
    }
    // A spin in no coupling has been set by its own field, exactly.
    BitSet coupled = sitesOfTerms(hamiltonian, 2);
    int[] parities = Arrays.stream(first.paritySpins()).filter(coupled::get).toArray();
    List<Warning> doubts = new ArrayList<>();
    int idle = sitesOfTerms(hamiltonian, 1).nextClearBit(0);
    if (idle < first.spins()
        && hamiltonian.terms().stream().anyMatch(term -> term.string().size() > 0)) {
      doubts.add(
          Diagnostics.nearlyDegenerate(
              "the two directions of spin " + idle + ", on which no term acts,"));
    }
    var search =
        new SectorSearch(
            clock,
            (sector, more) ->
                settle.apply(sector, Stream.concat(doubts.stream(), more.stream()).toList()));
    if (parities.length > (first.fixedMagnetization() ? 1 : MOST_PARITIES)) {
      return search.settle.apply(first, List.of(unsearched(parities.length)));
    }
    if (!first.fixedMagnetization()) {
      search.everyParity(first, parities);
    } else if (pinned || (first.magnetization() == 0 && Invariance.isEven(hamiltonian))) {
      search.visit(first);
    } else {
      search.climb(first);
    }
    return search.winner();
  }

  /** The spins of the terms that have at least so many. */
  public static BitSet sitesOfTerms(PauliSum hamiltonian, int leastSize) {
    var sites = new BitSet();
    for (PauliSum.Term term : hamiltonian.terms()) {
      PauliString string = term.string();
      for (int k = 0; string.size() >= leastSize && k < string.size(); k++) {
        sites.set(string.site(k));
      }
    }
    return sites;
  }

  public static Warning unsearched(int parities) {
    return new Warning(
        "sector not searched",
        "the Hamiltonian conserves "
            + parities
            + " parities, such as the direction of a spin that no term turns over. They"
            + " come from a mean-field search, which can miss the lowest state. Check with the Exact solver");
  }

  /** Once the time is up, the last trial stands in for any other. */
  private Trial visit(Sector sector) {
    cutOff = clock.isUp() && !trials.isEmpty();
    if (!cutOff) {
      trials.add(new Trial(sector, settle.apply(sector, List.of())));
    }
    return trials.get(trials.size() - 1);
  }

  private void everyParity(Sector first, int[] parities) {
    for (int subset = 0; subset < 1 << parities.length; subset++) {
      Sector sector = first;
      for (int k = 0; k < parities.length; k++) {
        sector = (subset >> k & 1) == 1 ? sector.turning(parities[k]) : sector;
      }
      visit(sector);
    }
  }

  /** Steps the magnetization up, and then down, for as long as the energy falls. */
  private void climb(Sector first) {
    Trial start = visit(first);
    for (int step : new int[] {2, -2}) {
      Trial last = start;
      for (int m = first.magnetization() + step; Math.abs(m) <= first.spins(); m += step) {
        Trial next = visit(first.withMagnetization(m));
        if (next.energy() >= last.energy()) {
          break;
        }
        last = next;
      }
    }
  }

  private SampledState<PauliSum> winner() {
    if (trials.size() == 1 && !cutOff) {
      return trials.get(0).state();
    }
    trials.sort(Comparator.comparingDouble(Trial::energy));
    if (clock.isUp()) {
      trials.get(0).state().reviewed(Map.of(), List.of(UNCOMPARED));
      return trials.get(0).state();
    }
    Estimate best = trials.get(0).state().energy();
    Estimate next = trials.get(1).state().energy();
    boolean tied =
        next.mean() - best.mean()
            <= 4 * Math.hypot(best.error(), next.error()) + 1e-4 * Math.abs(best.mean());
    // The measurement that won the comparison is biased low, so the winner is settled afresh.
    return settle.apply(
        trials.get(0).sector(),
        tied
            ? List.of(Diagnostics.nearlyDegenerate("two sectors of a conserved quantity"))
            : List.of());
  }
}
