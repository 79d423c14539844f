package io.qep.vmc.internal.projected;

import io.qep.internal.symmetry.Invariance;
import io.qep.models.BadInputException;
import io.qep.models.Seeds;
import io.qep.vmc.internal.analysis.Sector;
import io.qep.vmc.internal.core.Supervision;
import io.qep.vmc.internal.spin.SectorSearch;
import io.qep.vmc.internal.spin.SpinSystem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Chooses the sector and the start of a projected state. Each magnetization or parity gets a φ that
 * is optimized without projection, from several starts. The sectors in which those are lowest then
 * race, and one drops out when its variance says that it cannot catch up.
 */
final class SectorRace {
  private static final int FEWEST_ENTRANTS = 3;

  /** The operations of a sample of all entrants together, up to which there are more of them. */
  private static final double FIELD = 8e6;

  private static final int ROUNDS = 8;
  private static final int STEPS_IN_A_ROUND = 6;
  private static final int FIRST_FALLS = 12;
  private static final int STEPS_OF_A_START = 25;
  private static final int SURVEYED = 768;
  private static final int MOST_PARITIES = 2;

  /** The shares of the time that is left at which the mean fields end, the starts, and the race. */
  private static final double FIELDS_END = 0.1;

  private static final double STARTS_END = 0.25;
  private static final double RACE_ENDS = 0.45;

  /** Whether every sector that could hold the lowest state has had its chance. */
  enum Coverage {
    /** There are too many conserved parities to try them all. */
    PARTIAL,
    COMPLETE,
    /** The clock cut a stage short. */
    HURRIED
  }

  private record Candidate(Entrant origin, ProjectedWavefunction state, Survey.Entry entry) {}

  private final ProjectedSpace first;
  private final Supplier<Optional<SpinSystem>> field;
  private final Supervision clock;
  private final long seed;
  private int streams;
  private Coverage coverage = Coverage.COMPLETE;

  SectorRace(ProjectedSpace first, Supplier<Optional<SpinSystem>> field, long seed) {
    this.field = field;
    this.first = first;
    clock = first.tuning().supervision().rest();
    this.seed = seed;
  }

  private Supervision until(double share) {
    return clock.until(share);
  }

  private long nextSeed() {
    return Seeds.derive(seed, streams++);
  }

  Coverage coverage() {
    return coverage;
  }

  /** Those that are left at the end, lowest first. */
  List<Entrant> run() {
    List<Entrant> starts = starts();
    // An exact state need not be the lowest, so the others get longer to pass it.
    for (Entrant other : starts) {
      for (int round = 0;
          round < ROUNDS / 2
              && starts.get(0).isEigenstate()
              && !other.isEigenstate()
              && other.floor() < starts.get(0).energy();
          round++) {
        other.step("start", STEPS_OF_A_START, until(RACE_ENDS));
      }
    }
    Entrant lowest = Collections.min(starts, Comparator.comparingDouble(Entrant::energy));
    return lowest.isEigenstate() && !first.sector().fixedMagnetization()
        ? starts.stream().filter(Entrant::isEigenstate).toList()
        : climb(starts);
  }

  /**
   * The same from an earlier state.
   *
   * @param alone whether it is trusted to be in the right sector, and so meets no fresh starts
   */
  List<Entrant> from(ProjectedAnsatz ansatz, double[] parameters, boolean alone) {
    Entrant earlier =
        new Entrant(ansatz, ansatz.at(parameters), nextSeed()).step("start", 1, until(STARTS_END));
    return alone
        ? race(entrants(List.of(earlier)))
        : climb(Stream.concat(starts().stream(), Stream.of(earlier)).toList());
  }

  private List<Entrant> starts() {
    Sector sector = first.sector();
    List<Entrant> found = new ArrayList<>(starts(first));
    BitSet coupled = SectorSearch.sitesOfTerms(first.system().hamiltonian(), 2);
    int[] parities = Arrays.stream(sector.paritySpins()).filter(coupled::get).toArray();
    boolean complete = parities.length <= (sector.fixedMagnetization() ? 1 : MOST_PARITIES);

    for (int subset = 1;
        complete && !sector.fixedMagnetization() && subset < 1 << parities.length;
        subset++) {
      Sector other = sector;
      for (int k = 0; k < parities.length; k++) {
        other = (subset >> k & 1) == 1 ? other.turning(parities[k]) : other;
      }
      if (first.group().generators().stream().allMatch(other::isKeptBy)) {
        found.addAll(starts(first.in(other)));
      } else {
        complete = false;
      }
    }
    coverage =
        until(STARTS_END).isUp()
            ? Coverage.HURRIED
            : complete ? Coverage.COMPLETE : Coverage.PARTIAL;
    return found;
  }

  /**
   * Races some starts against those of the magnetizations beside them, and then the winner against
   * its own neighbours. Without projection, a state that carries momentum lies far too high to
   * tell.
   */
  private List<Entrant> climb(List<Entrant> starts) {
    Set<Integer> tried = new HashSet<>(Set.of(first.sector().magnetization()));
    List<List<Entrant>> fields = new ArrayList<>(List.of(starts));
    fields.addAll(beside(first.sector(), tried, starts.get(0)));
    List<Entrant> left = new ArrayList<>();
    while (!fields.isEmpty()) {
      for (List<Entrant> field : fields) {
        left.addAll(left.isEmpty() || !until(RACE_ENDS).isUp() ? entrants(field) : List.of());
      }
      fields = beside(race(left).get(0).space().sector(), tried, starts.get(0));
    }
    return left;
  }

  /**
   * The starts of the next magnetizations up and down that have not been tried. With no field to
   * favour them, they must come near the first start, and their mirror images are left out.
   */
  private List<List<Entrant>> beside(Sector sector, Set<Integer> tried, Entrant start) {
    if (!sector.fixedMagnetization() || first.search().pinned() || first.options().namesSector()) {
      return List.of();
    }
    boolean even = Invariance.isEven(first.system().hamiltonian());
    int side = !even ? 0 : first.sector().magnetization() < 0 ? -1 : 1;
    List<List<Entrant>> fields = new ArrayList<>();
    for (int m : new int[] {sector.magnetization() + 2, sector.magnetization() - 2}) {
      if (Math.abs(m) <= sector.spins() && m * side >= 0 && tried.add(m)) {
        if (!until(STARTS_END).isUp()) {
          fields.add(starts(first.in(sector.withMagnetization(m))));
        }
        coverage = until(STARTS_END).isUp() ? Coverage.HURRIED : coverage;
      }
    }
    fields.removeIf(field -> even && field.get(0).floorOnceProjected() >= start.floor());
    return fields;
  }

  /** Lowest first. The others may still be the best in some sector. */
  private List<Entrant> starts(ProjectedSpace space) {
    space.tuning().begin("mean fields");
    ProjectedAnsatz ansatz = space.unprojected().forSearch();
    List<Entrant> found = new ArrayList<>();
    var screening = new Screening(ansatz, until(STARTS_END), Seeds.derive(seed, -1, streams));
    List<List<double[]>> groups =
        new ArrayList<>(
            space.form().starts(space.system(), space.sector(), until(FIELDS_END), nextSeed()));
    if (space.sector().equals(first.sector())) {
      fromField().ifPresent(groups::add);
    }
    for (double[] parameters : screening.lowest(groups)) {
      found.add(
          new Entrant(ansatz, ansatz.at(parameters), nextSeed())
              .step("start " + (found.size() + 1), STEPS_OF_A_START, until(STARTS_END)));
    }
    found.sort(Comparator.comparingDouble(Entrant::energy));
    return found;
  }

  /** The starts that the further mean field gives to a pair product, as one group. */
  private Optional<List<double[]>> fromField() {
    if (!(first.form() instanceof Layout layout && layout.isPaired()) || until(FIELDS_END).isUp()) {
      return Optional.empty();
    }
    return until(FIELDS_END)
        .attempt(field)
        .flatMap(found -> found)
        .map(
            system ->
                layout
                    .starts(system, first.sector(), until(FIELDS_END), Seeds.derive(seed, -2))
                    .stream()
                    .flatMap(List::stream)
                    .toList());
  }

  /** The rows of a complex F are of unit length, and it may already be very good. */
  private static double shaking(Entrant start) {
    return start.ansatz().projection().form() instanceof Layout layout && layout.complex()
        ? Math.min(0.1, Math.sqrt(start.descent().reducedVariance())) / Math.sqrt(layout.orbitals())
        : 0.03;
  }

  private List<Entrant> entrants(List<Entrant> starts) {
    List<Candidate> candidates = new ArrayList<>();
    boolean surveyed = false;
    for (Entrant start : starts) {
      // A good φ has next to no weight in the other sectors.
      ProjectedWavefunction state =
          start.ansatz().projection().images().size() == 1
              ? start
                  .ansatz()
                  .at(
                      Projection.shaken(
                          start.wavefunction().parameters(), shaking(start), nextSeed()))
              : start.wavefunction();
      long stream = nextSeed();
      Optional<List<Survey.Entry>> entries =
          start.chains().positions().isEmpty()
              ? Optional.empty()
              : until(RACE_ENDS)
                  .attempt(
                      () ->
                          Survey.of(
                              start,
                              state,
                              Math.min(SURVEYED, first.tuning().stepSamples()),
                              stream));
      surveyed |= entries.isPresent();
      coverage = entries.isPresent() ? coverage : Coverage.HURRIED;
      entries
          .orElse(List.of())
          .forEach(entry -> candidates.add(new Candidate(start, state, entry)));
    }
    List<ProjectedSpace.Label> lowest =
        until(RACE_ENDS).attempt(() -> LowestLabels.of(first)).orElse(List.of());
    if (first.options().namesSector()
        && candidates.stream().anyMatch(one -> lowest.contains(one.entry.label()))) {
      candidates.removeIf(
          one ->
              one.origin.space().sector().equals(first.sector())
                  && !lowest.contains(one.entry.label()));
    }
    if (!surveyed) {
      return new ArrayList<>(
          List.of(Collections.min(starts, Comparator.comparingDouble(Entrant::energy))));
    }
    if (candidates.isEmpty()) {
      throw new BadInputException(
          "no state of these spins was found in the sector that was asked for. A small lattice has none in some");
    }
    candidates.sort(Comparator.comparingDouble(candidate -> candidate.entry.energy()));
    int most =
        (int)
            Math.max(
                FEWEST_ENTRANTS,
                FIELD
                    / (first.form().operations()
                        * Math.max(ProjectedSpace.LANES, first.workingGroup(1).order())));
    List<Entrant> entrants = new ArrayList<>();
    Set<Object> seen = new HashSet<>();
    for (Candidate candidate : candidates) {
      ProjectedSpace space = candidate.origin.space();
      ProjectedSpace.Label label = candidate.entry.label();
      int copies = candidate.state.projection().copies();
      if (entrants.size() < most
          || (label.irrep().number() == 0
              && entrants.stream()
                  .noneMatch(other -> other.ansatz().label().irrep().number() == 0))) {
        ProjectedAnsatz ansatz =
            space.projected(label, space.workingGroup(copies), copies).forSearch();
        // A subgroup cannot tell all sectors apart.
        if (seen.add(
            List.of(
                space.sector().down(),
                ansatz.projection().images().stream()
                    .map(
                        image ->
                            Math.round(1e6 * (image.coefficient() + Math.PI * image.imaginary())))
                    .toList()))) {
          entrants.add(candidate.origin.then(ansatz, ansatz.taking(candidate.state), nextSeed()));
        }
      }
    }
    return entrants;
  }

  /** Leaves in the list those that are still in the race. */
  private List<Entrant> race(List<Entrant> left) {
    boolean several = left.size() > 1;
    for (int round = 1; round <= ROUNDS && left.size() > 1 && !until(RACE_ENDS).isUp(); round++) {
      for (Entrant entrant : left) {
        entrant.step(
            "sector " + entrant.ansatz().label().irrep().name(),
            STEPS_IN_A_ROUND,
            until(RACE_ENDS));
      }
      if (!left.stream().allMatch(Entrant::isLost)) {
        left.removeIf(Entrant::isLost);
      }
      left.sort(Comparator.comparingDouble(Entrant::ceiling));
      double best = left.get(0).ceiling();
      // A start that is poor for its sector takes a round to get under way.
      double reach = round == 1 ? FIRST_FALLS : 0;
      left.subList(1, left.size())
          .removeIf(entrant -> entrant.floor() - reach * entrant.fall() > best);
    }
    coverage = several && until(RACE_ENDS).isUp() ? Coverage.HURRIED : coverage;
    return left;
  }
}
