package io.qep.vmc.internal.projected;

import static io.qep.samplers.Chains.LANES;

import io.qep.models.BadInputException;
import io.qep.models.Require;
import io.qep.models.Seeds;
import io.qep.models.solver.Snapshot;
import io.qep.vmc.internal.spin.SpinAnsatz;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A projected state as the numbers of a {@link Snapshot}: its format, the spins, the {@link
 * Form#code}, the copies, the spin flip, the number of the representation, the spins that are down
 * in one configuration of its sector, and the parameters. A checkpoint goes on with its {@link
 * Place}.
 */
record SavedProjection(ProjectedAnsatz ansatz, double[] parameters, Optional<Place> place) {
  static final int FORMAT = 2;

  /** In this one the built-in φ is always real, and has no spin flip in a uniform field. */
  static final int REAL_FORMAT = 1;

  private static final int HEADER = 9;
  private static final int PLACE_HEADER = 10;

  /** The chains are counted in so many. */
  private static final int CHAINS = 32;

  /** By their numbers. */
  private static final List<SectorRace.Coverage> COVERAGES =
      List.of(
          SectorRace.Coverage.PARTIAL, SectorRace.Coverage.COMPLETE, SectorRace.Coverage.HURRIED);

  static final String KIND = "a projected ";

  /**
   * Where a descent stood, in its numbers: the share that was done, the seconds that were spent,
   * the steps, whether all images were in use, the coverage of the sectors, the lowest energy that
   * a rival could reach, the draws, the chains, the share of the time step, the steps under the
   * tolerance, the last direction, and for each chain its image and its spins.
   */
  record Place(
      double done,
      double seconds,
      int steps,
      SectorRace.Coverage coverage,
      double rival,
      int draws,
      double share,
      int goodSteps,
      double[] direction,
      List<GuideChains> chains) {}

  static boolean isIn(Snapshot snapshot) {
    return snapshot.shape().startsWith(KIND);
  }

  /** That of some numbers, or the latest if they have no other that is known. */
  static int format(double[] numbers) {
    return numbers.length > 0 && numbers[0] == REAL_FORMAT ? REAL_FORMAT : FORMAT;
  }

  /** A nudged state, whose copies stand for images, gives the first of each as a start. */
  Snapshot snapshot() {
    Form form = ansatz.projection().form();
    int spins = ansatz.projection().spins();
    int copies = (int) Math.round(ansatz.projection().copies() / ansatz.splitting());
    DoubleStream.Builder numbers = DoubleStream.builder().add(ansatz.space().format()).add(spins);
    Arrays.stream(form.code()).forEach(numbers);
    numbers.add(copies).add(ansatz.label().flip()).add(ansatz.label().irrep().number());
    IntStream.range(0, spins)
        .forEach(i -> numbers.add(ansatz.space().sector().down().get(i) ? 1 : 0));
    Arrays.stream(parameters, 0, copies * form.size()).forEach(numbers);
    place.ifPresent(
        at -> {
          DoubleStream.of(
                  at.done,
                  at.seconds,
                  at.steps,
                  ansatz.isWhole() ? 1 : 0,
                  COVERAGES.indexOf(at.coverage),
                  at.rival,
                  at.draws,
                  at.chains.size() * (double) LANES / CHAINS,
                  at.share,
                  at.goodSteps)
              .forEach(numbers);
          Arrays.stream(at.direction).forEach(numbers);
          for (GuideChains group : at.chains) {
            for (int c = 0; c < LANES; c++) {
              Arrays.stream(GuideChains.doubles(group.spins()[c]))
                  .forEach(numbers.add(group.images()[c]));
            }
          }
        });
    return new Snapshot(ansatz.shape(), numbers.build().toArray());
  }

  /**
   * In the sector of the snapshot, unless the magnetization was given. It is under the images that
   * it was optimized with, as far as this Hamiltonian has them.
   *
   * @return empty if it is not of the form that this space has there
   */
  static Optional<SavedProjection> read(Snapshot snapshot, ProjectedSpace first) {
    double[] all =
        Require.vector("the saved parameters", snapshot.parameters(), snapshot.parameters().length);
    int spins = first.sector().spins();
    require(all.length > HEADER && all[0] == first.format());
    SpinAnsatz.requireSpins(snapshot, all[1], spins);
    require(all.length > HEADER + spins && all[6] >= 1 && all[6] < all.length);
    var down = new BitSet();
    IntStream.range(0, spins).forEach(i -> down.set(i, all[HEADER + i] == 1));
    ProjectedSpace space = first.search().pinned() ? first : first.in(first.sector().through(down));
    if (!Arrays.equals(space.form().code(), Arrays.copyOfRange(all, 2, 6))
        || !space.group().generators().stream().allMatch(space.sector()::isKeptBy)) {
      return Optional.empty();
    }
    int copies = (int) all[6];
    require(HEADER + spins + (double) copies * space.form().size() <= all.length);
    int end = HEADER + spins + copies * space.form().size();
    double[] parameters = Arrays.copyOfRange(all, HEADER + spins, end);
    double[] rest = Arrays.copyOfRange(all, end, all.length);
    Optional<ProjectedSpace.Label> label =
        space.labels().stream()
            .filter(own -> own.irrep().number() == all[8] && own.flip() == all[7])
            .findFirst();
    if (rest.length > 0 && label.isEmpty()) {
      throw new BadInputException(
          "the checkpoint is of a sector that this experiment does not have");
    }
    require(rest.length == 0 || rest.length > PLACE_HEADER + parameters.length);
    ProjectedAnsatz ansatz =
        label.isEmpty() && copies == 1
            ? space.unprojected()
            : space.projected(
                label.orElse(space.labels().get(0)),
                rest.length > 0 && rest[3] == 1 ? space.group() : space.workingGroup(copies),
                copies);
    return Optional.of(
        new SavedProjection(
            ansatz,
            parameters,
            rest.length == 0 ? Optional.empty() : Optional.of(place(rest, ansatz.at(parameters)))));
  }

  private static Place place(double[] rest, ProjectedWavefunction state) {
    int length = state.projection().spins() + 1;
    int first = PLACE_HEADER + state.parameters().length;
    require(rest.length == first + rest[7] * CHAINS * length && rest[7] * CHAINS % LANES == 0);
    require(rest[4] >= 0 && rest[4] < COVERAGES.size());
    List<GuideChains> groups = new ArrayList<>();
    for (int next = first; next < rest.length; ) {
      byte[][] spins = new byte[LANES][length - 1];
      int[] images = new int[LANES];
      for (int c = 0; c < LANES; c++) {
        require(rest[next] >= 0);
        images[c] = (int) rest[next++];
        for (int i = 0; i < length - 1; i++) {
          require(Math.abs(rest[next]) == 1);
          spins[c][i] = (byte) rest[next++];
        }
      }
      groups.add(new GuideChains(state, spins, images, Seeds.stream(0)));
    }
    return new Place(
        rest[0],
        rest[1],
        (int) rest[2],
        COVERAGES.get((int) rest[4]),
        rest[5],
        (int) rest[6],
        rest[8],
        (int) rest[9],
        Arrays.copyOfRange(rest, PLACE_HEADER, first),
        groups);
  }

  private static void require(boolean holds) {
    if (!holds) {
      throw new BadInputException(
          "the saved wavefunction is damaged, or of a later format: its numbers are no projected state");
    }
  }
}
