package io.qep.vmc.internal.projected;

import io.qep.models.PauliSum;
import io.qep.models.Seeds;
import io.qep.vmc.internal.state.VmcState;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Finishes a race. Its rough states cannot order levels that lie close, so where states are cheap,
 * each sector that is left gets a descent of its own.
 */
final class Finalists {
  /** The operations of a sample up to which a state is cheap: about 20 real spins. */
  private static final double CHEAP = 1e6;

  private static final int MOST = 3;

  private Finalists() {}

  /** Of those that a race has left, with its winner first. */
  static VmcState<PauliSum, LocalTerms> lowest(
      List<Entrant> left, SectorRace.Coverage coverage, long seed) {
    List<Entrant> waiting = new ArrayList<>(left.subList(1, left.size()));
    double rival = least(waiting.stream().map(Entrant::floor));
    int most = isCheap(left.get(0)) ? MOST : 1;
    List<FinalDescent> done =
        new ArrayList<>(List.of(FinalDescent.of(left.get(0), coverage, rival, seed).descend()));
    while (!waiting.isEmpty() && done.size() < most) {
      Entrant next = waiting.remove(0);
      if (next.floor() < done.get(0).ceiling()) {
        done.add(
            FinalDescent.of(next, coverage, rival, Seeds.derive(seed, 4, done.size()))
                .withoutCheckpoints()
                .descend());
        done.sort(Comparator.comparingDouble(FinalDescent::ceiling));
      }
    }
    return done.get(0)
        .state(
            least(
                Stream.concat(
                    waiting.stream().map(Entrant::floor),
                    done.stream().skip(1).map(FinalDescent::floor))));
  }

  private static boolean isCheap(Entrant winner) {
    ProjectedSpace space = winner.space();
    return space.form().operations() * Math.max(ProjectedSpace.LANES, space.group().order())
            <= CHEAP
        && space.tuning().isPrecise()
        && !space.tuning().supervision().isTimed()
        && !winner.isEigenstate();
  }

  private static double least(Stream<Double> energies) {
    return energies.filter(Double::isFinite).min(Double::compare).orElse(Double.MAX_VALUE);
  }
}
