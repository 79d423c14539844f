package io.qep.vmc.internal.projected;

import io.qep.models.BadInputException;
import io.qep.models.PauliSum;
import io.qep.models.Seeds;
import io.qep.models.solver.Snapshot;
import io.qep.vmc.internal.amplitude.AmplitudeFamily;
import io.qep.vmc.internal.core.Ansatz;
import io.qep.vmc.internal.spin.SpinSearch;
import io.qep.vmc.internal.spin.SpinSystem;
import io.qep.vmc.internal.state.VmcState;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The search for the lowest projected state, of all sectors or of those that the options name. */
public record ProjectedSearch(SpinSearch search, ProjectedOptions options) {
  /** Past this a determinant leaves the range of doubles, and a step takes minutes. */
  private static final int MOST_SPINS = 256;

  public static boolean isIn(Snapshot snapshot) {
    return SavedProjection.isIn(snapshot);
  }

  /** Refuses what it cannot do. */
  public void check() {
    space(SavedProjection.FORMAT);
  }

  private ProjectedSpace space(int format) {
    boolean real =
        search.family() instanceof AmplitudeFamily family
            ? !family.amplitude().isComplex()
            : format == SavedProjection.REAL_FORMAT;
    if (real && !search.system().hamiltonian().isReal()) {
      throw new BadInputException(
          "the wavefunction to be projected is real, and this Hamiltonian has a term with an odd number of Y. Use RbmSolver.Escalation.AUTO");
    }
    if (search.system().spins() > MOST_SPINS) {
      throw new BadInputException(
          "a projected state takes up to "
              + MOST_SPINS
              + " spins, not "
              + search.system().spins()
              + ". Use RbmSolver.Escalation.AUTO, with no sector");
    }
    search.tuning().begin("symmetries");
    ProjectedSpace space = ProjectedSpace.of(search, options, format);
    double parameters = (double) space.copies(space.labels().get(0)) * space.form().size();
    if (parameters > ProjectedSpace.MOST_PARAMETERS) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "the projected state would have %.0f parameters, and takes up to %d. Lower ProjectedSolver.copies",
              parameters,
              ProjectedSpace.MOST_PARAMETERS));
    }
    return space;
  }

  /**
   * The lowest state.
   *
   * @param nearby the snapshot of a projected state to start from, if it fits
   * @param saved a wavefunction to start from, or a checkpoint to go on from
   * @param field a mean field that gives a further start, if there is one
   */
  public VmcState<PauliSum, ?> lowest(
      @Nullable Snapshot nearby,
      @Nullable Snapshot saved,
      Supplier<Optional<SpinSystem>> field,
      long seed) {
    ProjectedSpace space =
        space(
            saved == null || !isIn(saved)
                ? SavedProjection.FORMAT
                : SavedProjection.format(saved.parameters()));
    if (search.family() instanceof AmplitudeFamily family) {
      // It checks a user's derivatives against log φ itself.
      search.start(space.sector(), family.system().seed());
    }
    Optional<SavedProjection> earlier =
        saved != null
            ? Optional.of(read(saved, space))
            : Optional.ofNullable(nearby)
                .filter(start -> start.parameters()[1] == search.system().spins())
                .filter(start -> SavedProjection.format(start.parameters()) == space.format())
                .flatMap(start -> SavedProjection.read(start, space));
    if (earlier.isPresent() && earlier.get().place().isPresent()) {
      return FinalDescent.resume(earlier.get(), Seeds.derive(seed, 2)).descend().state();
    }
    // What a search left when its time was up may be in the wrong sector.
    boolean trusted = saved == null || !Ansatz.isCheckpoint(saved);
    var race =
        new SectorRace(
            earlier.filter(start -> trusted).map(start -> start.ansatz().space()).orElse(space),
            field,
            Seeds.derive(seed, 1));
    List<Entrant> left =
        earlier
            .map(start -> race.from(start.ansatz(), start.parameters(), trusted))
            .orElseGet(race::run);
    return Finalists.lowest(left, race.coverage(), Seeds.derive(seed, 2));
  }

  /** The state of {@link ProjectedAnsatz#stored}, as it is. */
  public VmcState<PauliSum, ?> restore(Snapshot stored, long seed) {
    double[] all = stored.parameters();
    double[] rest = Arrays.stream(all).skip(1).toArray();
    SavedProjection saved =
        read(new Snapshot(stored.shape(), rest), space(SavedProjection.format(rest)));
    ProjectedAnsatz ansatz = saved.ansatz();
    ProjectedSpace space = ansatz.space();
    if (all[0] != ansatz.subgroup().order()) {
      ansatz =
          space.projected(
              ansatz.label(), space.group().within((int) all[0]), ansatz.projection().copies());
    }
    return VmcState.of(ansatz.problem(), search.tuning(), ansatz.at(saved.parameters()), seed);
  }

  private static SavedProjection read(Snapshot snapshot, ProjectedSpace space) {
    if (!isIn(snapshot)) {
      throw new BadInputException(
          "the saved wavefunction is "
              + snapshot.shape()
              + ", and a projected state was asked for. Use RbmSolver.Escalation.AUTO");
    }
    return SavedProjection.read(snapshot, space)
        .orElseThrow(
            () ->
                new BadInputException(
                    "the saved wavefunction is "
                        + snapshot.shape()
                        + ", which is not of this experiment's form. Set the solver's keys to match"));
  }
}
