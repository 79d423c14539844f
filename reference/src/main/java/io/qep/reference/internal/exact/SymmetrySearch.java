package io.qep.reference.internal.exact;

import io.qep.internal.symmetry.Invariance;
import io.qep.internal.symmetry.Irrep;
import io.qep.internal.symmetry.LatticeGroup;
import io.qep.internal.symmetry.LittleGroup;
import io.qep.internal.symmetry.Orbits;
import io.qep.models.BadInputException;
import io.qep.models.PauliSum;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import io.qep.numerics.Lanczos;
import io.qep.reference.internal.SpectralRange;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Solves a Hamiltonian in the sectors of its space group, its spin flip and its magnetization, as
 * far as the keys leave those open. Levels that a symmetry makes equal are found once.
 */
public final class SymmetrySearch {
  /** From so many spins and symmetries on, the sectors are quicker than the whole space. */
  private static final int SPINS_FROM = 22;

  private static final int ORDER_FROM = 12;

  /** The matrix elements of all sectors, up to which each is searched: a quarter of an hour. */
  private static final double MOST_ELEMENTS = 6e9;

  /** The residual of a sector that has lost, over the distance by which it has. */
  private static final double LOSER = 1e-3;

  /** The lowest levels of a sector. The last may be only a lower bound. */
  private record Tower(SymmetrySector sector, List<Double> energies, boolean converged) {}

  private final GroundSearch search;
  private final PauliSum hamiltonian;
  private final SectorKeys keys;
  private Consumer<String> progress = line -> {};
  private final LatticeGroup lattice;
  private final boolean isotropic;
  private final List<SymmetrySector> sectors = new ArrayList<>();
  private final Map<Integer, Optional<LittleGroup>> groups = new HashMap<>();

  /** It refuses keys that name no sector. */
  public SymmetrySearch(GroundSearch search, PauliSum hamiltonian, SectorKeys keys) {
    this.search = search;
    this.hamiltonian = hamiltonian;
    this.keys = keys;
    if (hamiltonian.sites() > Orbits.MOST_SPINS) {
      throw new BadInputException(
          "exact diagonalization of %s spins is out of reach in any sector: use the vmc solver, which stores no amplitudes"
              .formatted(hamiltonian.sites()));
    }
    lattice = LatticeGroup.of(hamiltonian, permutation -> true);
    boolean conserved = Invariance.keepsMagnetization(hamiltonian);
    isotropic = conserved && Invariance.isCyclic(hamiltonian);
    List<Irrep> irreps = lattice.irreps(keys.waveVector(), keys.representation());
    for (int down : conserved || search.magnetization().isPresent() ? downs() : List.of(-1)) {
      for (int flip : SymmetrySector.flips(hamiltonian, down)) {
        if (keys.spinFlip() == null || keys.spinFlip() == flip) {
          irreps.forEach(
              irrep -> sectors.add(new SymmetrySector(hamiltonian.sites(), down, irrep, flip)));
        }
      }
    }
    if (sectors.isEmpty()) {
      throw new BadInputException(
          "the spin flip is no symmetry of this Hamiltonian"
              + (Invariance.isEven(hamiltonian)
                  ? " in this sector, since it changes the magnetization"
                  : ""));
    }
  }

  /** The search for a ground state that no key holds to a sector, if the sectors help there. */
  public static Optional<SymmetrySearch> ifUseful(GroundSearch search, PauliSum hamiltonian) {
    if (hamiltonian.sites() < SPINS_FROM
        || hamiltonian.sites() > Orbits.MOST_SPINS
        || hamiltonian.terms().stream().allMatch(term -> term.string().isDiagonal())) {
      return Optional.empty();
    }
    return Optional.of(new SymmetrySearch(search, hamiltonian, SectorKeys.NONE))
        .filter(own -> own.lattice.permutations().order() >= ORDER_FROM)
        .filter(own -> own.sectors.stream().allMatch(sector -> own.little(sector).isPresent()))
        .filter(own -> own.sectors.stream().limit(1).allMatch(own::fits));
  }

  /** From now on it names each sector that it begins. */
  public SymmetrySearch reporting(Consumer<String> lines) {
    progress = lines;
    return this;
  }

  /** The largest first. The least |Σ Z| has a state of every multiplet of the total spin. */
  private List<Integer> downs() {
    int spins = hamiltonian.sites();
    if (search.magnetization().isPresent()) {
      return List.of(Invariance.downAt(hamiltonian, search.magnetization().getAsInt()));
    }
    return IntStream.rangeClosed(
            isotropic ? spins / 2 : 0, Invariance.isEven(hamiltonian) ? spins / 2 : spins)
        .boxed()
        .sorted(Comparator.comparing(down -> Math.abs(spins - 2 * down)))
        .toList();
  }

  private Optional<LittleGroup> little(SymmetrySector sector) {
    return groups.computeIfAbsent(
        sector.irrep().number(), number -> LittleGroup.of(lattice, sector.irrep()));
  }

  private LittleGroup requiredLittle(SymmetrySector sector) {
    return little(sector)
        .orElseThrow(
            () ->
                new BadInputException(
                    "exact diagonalization cannot single out the states of %s, which no subgroup tells apart. Leave the sector open, or use the Vmc solver"
                        .formatted(sector.irrep())));
  }

  /** Its states, nearly, before they are listed. */
  private double size(SymmetrySector sector) {
    return new Basis(sector.spins(), sector.down()).count()
        / requiredLittle(sector).group().order()
        / (sector.flip() == 0 ? 1 : 2);
  }

  private MemoryEstimate footprint(SymmetrySector sector, int level) {
    boolean complex = !hamiltonian.isReal() || requiredLittle(sector).isComplex();
    return search
        .footprint(new Basis(sector.spins(), sector.down()), complex)
        .ofOrbits(size(sector))
        .atLevel(level);
  }

  private boolean fits(SymmetrySector sector) {
    return footprint(sector, 0).fits();
  }

  /** Refuses a level that does not fit the heap so many times. */
  public void check(int level, int copies) {
    int highest = Math.max(level, keys.levels() - 1);
    (highest > 0 || keys.levels() > 0 ? sectors : sectors.subList(0, 1))
        .forEach(sector -> footprint(sector, highest).require(copies));
  }

  private GroundSearch in(SymmetrySector sector) {
    progress.accept(
        String.format(Locale.ROOT, "exact: about %.0f states of %s", size(sector), sector.irrep()));
    var orbits = new Orbits(requiredLittle(sector), sector.down(), sector.flip());
    return search.in(new Basis(sector.spins(), sector.down(), orbits));
  }

  /** So many levels of each sector that has any, from the lowest sector up. */
  private List<Tower> towers(int count) {
    List<Tower> towers = new ArrayList<>();
    for (SymmetrySector sector : sectors) {
      GroundSearch own = in(sector);
      if (own.basis(hamiltonian).size() > 0) {
        var spectrum = new Spectrum(own, hamiltonian);
        List<Eigenstate> levels =
            IntStream.range(0, Math.min(count, spectrum.dimension()))
                .mapToObj(spectrum::pair)
                .toList();
        towers.add(
            new Tower(
                sector,
                levels.stream().map(Eigenstate::energy).toList(),
                levels.stream().allMatch(level -> level.warnings().isEmpty())));
      }
    }
    towers.sort(Comparator.comparingDouble(tower -> tower.energies.get(0)));
    return towers;
  }

  /** The lowest level of each, found only as far as it takes to see which of them wins. */
  private List<Tower> screened(List<SymmetrySector> candidates) {
    List<Tower> towers = new ArrayList<>();
    SpectralRange range = SpectralRange.of(hamiltonian);
    double lowest = Double.POSITIVE_INFINITY;
    for (SymmetrySector sector : candidates) {
      Basis basis = in(sector).basis(hamiltonian);
      if (basis.size() > 0) {
        double toBeat = lowest;
        Lanczos.RitzValue found =
            search
                .lanczos()
                .lowestValue(
                    new PauliMatrix(hamiltonian, basis),
                    StateVector.random(basis.length(hamiltonian), 2),
                    (value, error) ->
                        error <= Math.max(GroundSearch.NARROW_GAP / 10, LOSER * (value - toBeat)));
        lowest = Math.min(lowest, found.value());
        towers.add(
            new Tower(
                sector,
                List.of(range.energy(found.value() - found.residual())),
                found.converged()));
      }
    }
    return towers;
  }

  /** All of them, unless that would take hours or more than the heap. */
  private List<SymmetrySector> affordable() {
    long flips =
        hamiltonian.terms().stream()
            .map(term -> IntStream.of(term.string().flippedSites()).boxed().toList())
            .distinct()
            .count();
    List<SymmetrySector> fitting = sectors.stream().filter(this::fits).toList();
    return fitting.size() < 2
            || (fitting.size() == sectors.size()
                && sectors.stream().mapToDouble(this::size).sum() * flips / 2 <= MOST_ELEMENTS)
        ? fitting
        : LikelySectors.among(fitting, hamiltonian, lattice.permutations(), search.magnetization());
  }

  /** The levels that the keys ask for. */
  public List<State.Levels> levels() {
    return listed(towers(keys.levels()));
  }

  private List<State.Levels> listed(List<Tower> towers) {
    return towers.stream()
        .map(
            tower ->
                new State.Levels(
                    tower.sector.names(),
                    requiredLittle(tower.sector).states(),
                    tower.energies.stream().limit(keys.levels()).toList()))
        .toList();
  }

  /** The eigenstate that has so many others under it in these sectors. */
  public ExactState settle(int level) {
    check(level, 1);
    boolean listing = keys.levels() > 0;
    List<SymmetrySector> tried = listing || level > 0 ? sectors : affordable();
    List<Tower> towers =
        listing || (level > 0 && tried.size() > 1)
            ? towers(Math.max(level + 1, keys.levels()))
            : tried.size() > 1 ? screened(tried) : List.of();
    record Place(SymmetrySector sector, int index, double energy) {}
    List<Place> places = new ArrayList<>();
    for (Tower tower : towers) {
      IntStream.range(0, tower.energies.size())
          .forEach(k -> places.add(new Place(tower.sector, k, tower.energies.get(k))));
    }
    places.sort(Comparator.comparingDouble(Place::energy));
    if (tried.size() > 1 && level >= places.size()) {
      throw noLevel(level, places.size());
    }
    Place place = tried.size() > 1 ? places.get(level) : new Place(tried.get(0), level, 0);
    GroundSearch own = in(place.sector);
    if (place.index >= own.basis(hamiltonian).size()) {
      throw noLevel(level, own.basis(hamiltonian).size());
    }
    Eigenstate found =
        place.index == 0
            ? own.find(hamiltonian, null)
            : new Spectrum(own, hamiltonian).level(place.index);
    double distance =
        places.stream()
            .filter(other -> !other.sector.equals(place.sector))
            .mapToDouble(other -> Math.abs(other.energy - found.energy()))
            .min()
            .orElse(Double.POSITIVE_INFINITY);
    boolean complete = tried.size() == sectors.size();
    List<Warning> warnings = new ArrayList<>(found.warnings());
    if (warnings.isEmpty()) {
      warnings.addAll(doubts(towers, hasPartners(place.sector, found) ? 0 : distance));
    }
    if (!complete) {
      warnings.add(
          Warning.of(
              "sector not searched",
              "this is the lowest state of the %d of %d sectors that a rough state of DMRG lies in most. The others would take hours, and one of them may hold a lower state. Name a sector to search it",
              tried.size(),
              sectors.size()));
    }
    double next =
        warnings.isEmpty()
            ? Math.min(found.nextEnergy(), found.energy() + distance)
            : Double.NEGATIVE_INFINITY;
    return state(own, place.sector, found, next, warnings, listing ? listed(towers) : List.of());
  }

  private static BadInputException noLevel(int level, int states) {
    return new BadInputException(
        states == 0
            ? "these spins have no state in the sector that was asked for. A small lattice has none in some"
            : "there is no level " + level + ", since this sector has only " + states + " states");
  }

  private List<Warning> doubts(List<Tower> towers, double gap) {
    SpectralRange range = SpectralRange.of(hamiltonian);
    return towers.stream().allMatch(Tower::converged)
        ? GroundSearch.degeneracy(range.scale() == 0 ? 0 : gap / range.scale(), range)
        : GroundSearch.notConverged("Lanczos could not tell which sector is the lowest");
  }

  /**
   * Whether a symmetry makes other states of a ground state's energy, of which no key chose one.
   */
  private boolean hasPartners(SymmetrySector sector, Eigenstate found) {
    if (keys.namesSector()) {
      return false;
    }
    boolean open = sector.down() >= 0 && search.magnetization().isEmpty();
    return requiredLittle(sector).states() > 1
        || (open && 2 * sector.down() != sector.spins() && Invariance.isEven(hamiltonian))
        || (open && isotropic && !found.wavefunction().isSinglet());
  }

  /**
   * A state that no key holds to its sector is written out where it fits, so that a nudge may lead
   * anywhere.
   */
  private ExactState state(
      GroundSearch own,
      SymmetrySector sector,
      Eigenstate found,
      double next,
      List<Warning> warnings,
      List<State.Levels> levels) {
    boolean free = !keys.namesSector() && search.footprint(hamiltonian, 0).fits();
    StateVector vector = found.wavefunction();
    boolean inSector = search.magnetization().isPresent() || search.choosesSector(hamiltonian);
    StateVector written =
        free ? vector.in(new Basis(sector.spins(), inSector ? sector.down() : -1)) : vector;
    Predicate<PauliSum> invariant =
        operator ->
            lattice.permutations().generators().stream()
                .allMatch(new Invariance(operator, new BitSet())::under);
    return new ExactState(
            free ? search : own,
            hamiltonian,
            new Eigenstate(
                written,
                found.energy(),
                found.residual(),
                next,
                List.copyOf(warnings),
                found.below()))
        .labelled(
            new ExactState.Labels(
                sector.names(),
                levels,
                requiredLittle(sector).states() > 1 && !free ? invariant : operator -> true));
  }
}
