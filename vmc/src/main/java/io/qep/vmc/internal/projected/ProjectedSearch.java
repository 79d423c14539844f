package io.qep.vmc.internal.projected;

import io.qep.models.BadInputException;
import io.qep.models.PauliSum;
import io.qep.models.Seeds;
import io.qep.models.solver.Snapshot;
import io.qep.models.solver.State;
import io.qep.vmc.internal.spin.SpinSearch;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The search for the lowest projected state, of all sectors or of those that the options name. */
public record ProjectedSearch(SpinSearch search, ProjectedOptions options) {
  /** Past this a determinant leaves the range of doubles, and a step takes minutes. */
  private static final int MOST_SPINS = 256;

  private static final int MOST_UNASKED = 144;

  /** Whether it is worth trying unasked: for a real Hamiltonian of exchanges. */
  public static boolean suits(SpinSearch search) {
    return search.system().spins() <= MOST_UNASKED
        && search.system().hamiltonian().isReal()
        && search.first().isJoinedByExchanges();
  }

  public static boolean isIn(Snapshot snapshot) {
    return SavedProjection.isIn(snapshot);
  }

  /** Refuses what it cannot do. */
  public void check() {
    space();
  }

  private ProjectedSpace space() {
    if (!search.system().hamiltonian().isReal()) {
      throw new BadInputException(
          "a projected state is real, and this Hamiltonian has a term with an odd number of Y. Use RbmSolver.Escalation.AUTO, with no sector");
    }
    if (search.system().spins() > MOST_SPINS) {
      throw new BadInputException(
          "a projected state takes up to "
              + MOST_SPINS
              + " spins, not "
              + search.system().spins()
              + ". Use RbmSolver.Escalation.AUTO, with no sector");
    }
    ProjectedSpace space = ProjectedSpace.of(search, options);
    double parameters = (double) space.copies() * space.layout().size();
    if (parameters > Schedule.MOST_PARAMETERS) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "the projected state would have %.0f parameters, and takes up to %d. Lower ProjectedSolver.copies",
              parameters,
              Schedule.MOST_PARAMETERS));
    }
    return space;
  }

  /**
   * The lowest state.
   *
   * @param nearby a state to start from, if it is of this kind
   * @param saved a wavefunction to start from, or a checkpoint to go on from
   */
  public ProjectedState lowest(
      @Nullable State<PauliSum> nearby, @Nullable Snapshot saved, long seed) {
    ProjectedSpace space = space();
    Snapshot start =
        saved != null
            ? saved
            : nearby instanceof ProjectedState state ? state.snapshot().orElse(null) : null;
    if (start != null && (saved != null || start.parameters()[1] == search.system().spins())) {
      SavedProjection earlier = read(start);
      ProjectedSpace own =
          search.pinned() ? space : space.in(space.sector().through(earlier.down()));
      if (own.layout().equals(earlier.layout())
          && own.group().generators().stream().allMatch(own.sector()::isKeptBy)) {
        return from(own, earlier, seed);
      }
      if (saved != null) {
        throw misfit(saved);
      }
    }
    var race = new SectorRace(space, Seeds.derive(seed, 1));
    return Polish.of(race.run(), race.isComplete(), Seeds.derive(seed, 2)).run();
  }

  /** The finished state of a snapshot, as it is. */
  public ProjectedState restore(Snapshot stored, long seed) {
    SavedProjection saved = read(stored);
    ProjectedSpace first = space();
    ProjectedSpace space = first.in(first.sector().through(saved.down()));
    ProjectedSpace.Label label =
        saved
            .labelIn(space)
            .filter(found -> space.layout().equals(saved.layout()))
            .orElseThrow(() -> misfit(stored));
    return new ProjectedState(
        space,
        space.system().hamiltonian(),
        label,
        space.symmetriesOf(label, space.group()),
        new Trial(space.projected(label, space.group(), saved.copies()), saved.parameters()),
        Ensemble.start(space, Seeds.derive(seed, 1)),
        Seeds.derive(seed, 2));
  }

  private static BadInputException misfit(Snapshot saved) {
    return new BadInputException(
        "the saved wavefunction is "
            + saved.shape()
            + ", which is not of this experiment's form. Set the solver's keys to match");
  }

  private SavedProjection read(Snapshot snapshot) {
    if (!isIn(snapshot)) {
      throw new BadInputException(
          "the saved wavefunction is "
              + snapshot.shape()
              + ", and a projected state was asked for. Use RbmSolver.Escalation.AUTO");
    }
    return SavedProjection.of(snapshot, search.system().spins(), search.system().gauge().spins());
  }

  private static ProjectedState from(ProjectedSpace space, SavedProjection earlier, long seed) {
    if (earlier.place().isPresent()) {
      return Polish.resume(space, earlier, Seeds.derive(seed, 2)).run();
    }
    // Under the images that it was optimized with, as far as this Hamiltonian has them.
    ProjectedSpace.Label label = earlier.labelIn(space).orElse(space.labels().get(0));
    var state =
        new Trial(
            space.projected(label, space.workingGroup(earlier.copies()), earlier.copies()),
            earlier.parameters());
    return Polish.of(
            new SectorRace(space, Seeds.derive(seed, 1)).from(state), true, Seeds.derive(seed, 2))
        .run();
  }
}
