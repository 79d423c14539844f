package io.qep.vmc.internal.projected;

import io.qep.models.BadInputException;
import io.qep.models.Require;
import io.qep.models.solver.Snapshot;
import io.qep.vmc.internal.spin.SpinAnsatz;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A projected state as the numbers of a {@link Snapshot}: its format, the spins, the kind of pairs,
 * the magnetization, the hidden units, whether they are biased, the copies, the spin flip, the
 * number of the representation, the spins that are down in one configuration of its sector, and the
 * parameters. A checkpoint goes on with its {@link Place}.
 */
record SavedProjection(
    Layout layout,
    int copies,
    int flip,
    int irrep,
    BitSet down,
    double[] parameters,
    Optional<Place> place) {
  private static final int FORMAT = 1;
  private static final int HEADER = 9;
  static final String KIND = "a projected ";

  /**
   * Where a descent stood, in its numbers: the share that was done, the seconds that were spent,
   * the steps, whether all images were in use, whether all parities were tried, the lowest hope of
   * a rival, the draws, the groups, the brake, the calm steps, the last direction, and for each
   * chain its image and its spins.
   */
  record Place(
      double done,
      double seconds,
      int steps,
      boolean whole,
      boolean complete,
      double rival,
      int draws,
      double brake,
      int calm,
      double[] direction,
      List<Walkers> groups) {}

  static boolean isIn(Snapshot snapshot) {
    return snapshot.shape().startsWith(KIND);
  }

  Optional<ProjectedSpace.Label> labelIn(ProjectedSpace space) {
    return space.labels().stream()
        .filter(label -> label.irrep().number() == irrep && label.flip() == flip)
        .findFirst();
  }

  double[] numbers() {
    DoubleStream.Builder numbers = DoubleStream.builder();
    IntStream.of(
            FORMAT,
            layout.spins(),
            layout.pairs().code,
            layout.magnetization(),
            layout.units(),
            layout.biased() ? 1 : 0,
            copies,
            flip,
            irrep)
        .forEach(numbers::add);
    IntStream.range(0, layout.spins()).forEach(i -> numbers.add(down.get(i) ? 1 : 0));
    Arrays.stream(parameters).forEach(numbers);
    place.ifPresent(
        at -> {
          DoubleStream.of(
                  at.done,
                  at.seconds,
                  at.steps,
                  at.whole ? 1 : 0,
                  at.complete ? 1 : 0,
                  at.rival,
                  at.draws,
                  at.groups.size(),
                  at.brake,
                  at.calm)
              .forEach(numbers);
          Arrays.stream(at.direction).forEach(numbers);
          for (Walkers group : at.groups) {
            for (int c = 0; c < Walkers.COUNT; c++) {
              numbers.add(group.images()[c]);
              for (byte spin : group.spins()[c]) {
                numbers.add(spin);
              }
            }
          }
        });
    return numbers.build().toArray();
  }

  /** For a Hamiltonian of so many spins, whose gauge a φ without pairs takes. */
  static SavedProjection of(Snapshot snapshot, int spins, BitSet gauge) {
    double[] all =
        Require.vector("the saved parameters", snapshot.parameters(), snapshot.parameters().length);
    require(all.length > HEADER && all[0] == FORMAT);
    SpinAnsatz.requireSpins(snapshot, all[1], spins);
    Optional<Layout.Pairs> pairs =
        Stream.of(Layout.Pairs.values()).filter(kind -> kind.code == all[2]).findFirst();
    require(
        pairs.isPresent()
            && Math.abs(all[3]) <= spins
            && all[4] >= 1
            && all[6] >= 1
            && all[4] * all[6] * spins < all.length);
    var layout =
        new Layout(
            spins,
            pairs.get(),
            (int) all[3],
            (int) all[4],
            all[5] == 1,
            pairs.get() == Layout.Pairs.NONE ? gauge : new BitSet());
    int copies = (int) all[6];
    int size = copies * layout.size();
    int end = HEADER + spins + size;
    require(size > 0 && end <= all.length);
    var down = new BitSet();
    IntStream.range(0, spins).forEach(i -> down.set(i, all[HEADER + i] == 1));
    return new SavedProjection(
        layout,
        copies,
        (int) all[7],
        (int) all[8],
        down,
        Arrays.copyOfRange(all, end - size, end),
        end == all.length
            ? Optional.empty()
            : Optional.of(place(Arrays.copyOfRange(all, end, all.length), size, spins)));
  }

  private static Place place(double[] rest, int size, int spins) {
    int next = 10 + size;
    require(rest.length > next && rest.length == next + rest[7] * Walkers.COUNT * (spins + 1));
    List<Walkers> groups = new ArrayList<>();
    while (next < rest.length) {
      var group = new Walkers(new byte[Walkers.COUNT][], new int[Walkers.COUNT]);
      for (int c = 0; c < Walkers.COUNT; c++, next += spins + 1) {
        require(
            rest[next] >= 0
                && Arrays.stream(rest, next + 1, next + 1 + spins)
                    .allMatch(spin -> Math.abs(spin) == 1));
        group.images()[c] = (int) rest[next];
        group.spins()[c] = Walkers.bytes(Arrays.copyOfRange(rest, next + 1, next + 1 + spins));
      }
      groups.add(group);
    }
    return new Place(
        rest[0],
        rest[1],
        (int) rest[2],
        rest[3] == 1,
        rest[4] == 1,
        rest[5],
        (int) rest[6],
        rest[8],
        (int) rest[9],
        Arrays.copyOfRange(rest, 10, 10 + size),
        groups);
  }

  private static void require(boolean holds) {
    if (!holds) {
      throw new BadInputException(
          "the saved wavefunction is damaged, or of a later format: its numbers are no projected state");
    }
  }
}
