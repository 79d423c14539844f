package io.qep.internal.mps.dmrg;

import io.qep.internal.mps.Charge;
import io.qep.internal.mps.Mps;
import io.qep.internal.mps.RandomStates;
import io.qep.internal.mps.SpinChain;
import io.qep.internal.symmetry.Invariance;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The levels of a chain that is too long to be solved whole. Each state meets rivals: from the
 * neighbouring values of its charge, and from a random state at a large bond dimension that is held
 * orthogonal to it (Stoudenmire and White 2011, arXiv:1105.1374). A lower rival takes over. The
 * lowest of the others tells the gap, and starts the next level.
 */
final class Rivals {
  /**
   * The sites times the bond dimension of a random rival. A hidden quantum number, such as the
   * total spin, traps states of few sites, and the trap is the less entangled state.
   */
  private static final int RIVAL_SIZE = 2048;

  private static final int LEAST_RIVAL_BOND = 32;

  private final DmrgSettings settings;
  private final List<Integer> totals;
  private final boolean pinned;
  private final int level;
  private final SweepSchedule schedule;
  private final SpinChain chain;
  private final UniformRandomProvider random;
  private final List<Level> levels = new ArrayList<>();

  /** Whether the values of Σ Z come in equal pairs, of which one will do. */
  private final boolean mirrored;

  /** For a level among some values of the charge. */
  Rivals(
      SweepSchedule schedule,
      List<Integer> totals,
      boolean pinned,
      int level,
      UniformRandomProvider random) {
    settings = schedule.settings();
    this.totals = totals;
    this.pinned = pinned;
    this.level = level;
    this.schedule = schedule;
    this.random = random;
    chain = schedule.chain();
    mirrored =
        level == 0
            && !pinned
            && chain.charge() == Charge.MAGNETIZATION
            && Invariance.isEven(chain.hamiltonian());
  }

  DmrgState from(Mps start, double[] noise) {
    Level best = schedule.settle(start, List.of(), noise);
    Set<Integer> tried = new LinkedHashSet<>();
    List<Level> rivals = new ArrayList<>();
    for (int takeovers = 0; ; ) {
      rivals.addAll(rivalsOf(best, tried));
      Optional<Level> lowest = rivals.stream().min(Comparator.comparingDouble(Level::energy));
      double gap = lowest.map(Level::energy).orElse(Double.POSITIVE_INFINITY) - best.energy();
      boolean beaten = gap < -DmrgState.resolution(chain, best);
      if (beaten && takeovers++ > chain.sites()) {
        best = new Level(best.state(), best.pass(), false, best.steps());
        beaten = false;
      }
      if (!beaten) {
        levels.add(best);
        if (levels.size() > level) {
          levels.sort(Comparator.comparingDouble(Level::energy));
          boolean copied = mirrored && 2 * best.state().total() != chain.sites();
          return new DmrgState(schedule, levels, copied ? 0 : gap, pinned, List.of());
        }
      }
      Level next = lowest.orElseThrow();
      rivals.remove(next);
      if (beaten && best.state().total() != next.state().total()) {
        rivals.add(best);
      }
      best = schedule.settle(next.state(), Level.states(levels), SweepSchedule.WARM);
      int total = best.state().total();
      rivals.removeIf(rival -> rival.state().total() == total);
      rivals.replaceAll(resumed(best));
    }
  }

  /** A rival that gave up may have another chance against a higher level. */
  private UnaryOperator<Level> resumed(Level best) {
    return rival ->
        rival.converged() || levels.isEmpty()
            ? rival
            : schedule.settle(rival.state(), Level.states(levels), SweepSchedule.WARM, bar(best));
  }

  private double bar(Level best) {
    return best.energy() + DmrgState.resolution(chain, best);
  }

  /** One in its own sector, and one in each nearby sector that has had none. */
  private List<Level> rivalsOf(Level best, Set<Integer> tried) {
    List<Mps> avoided = Stream.concat(levels.stream(), Stream.of(best)).map(Level::state).toList();
    int own = best.state().total();
    tried.add(representative(own));
    List<Mps> starts = new ArrayList<>();
    int bond = Math.min(settings.bondDimension(), RIVAL_SIZE / chain.sites());
    if (avoided.stream().filter(state -> state.total() == own).count()
        < RandomStates.states(chain.charge(), chain.sites(), own)) {
      if (settings.isPrecise() && RIVAL_SIZE / chain.sites() >= LEAST_RIVAL_BOND) {
        starts.add(
            schedule.explore(chain.random(own, bond, random), avoided, bond, random).state());
      } else if (level > 0) {
        starts.add(kicked(best, own));
      }
    }
    int reach = settings.isPrecise() ? 2 : 1;
    IntStream.concat(IntStream.rangeClosed(own - reach, own + reach), IntStream.of(mirror(own)))
        .map(chain.charge()::reduce)
        .filter(total -> totals.contains(total) && tried.add(representative(total)))
        .forEachOrdered(total -> starts.add(kicked(best, total)));
    return starts.stream()
        .map(start -> schedule.settle(start, avoided, SweepSchedule.COLD, bar(best)))
        .toList();
  }

  /** The value of the charge with all spins turned over, where a level may have its twin. */
  private int mirror(int total) {
    return chain.charge() == Charge.MAGNETIZATION && level > 0 ? chain.sites() - total : total;
  }

  private int representative(int total) {
    return mirrored ? Math.min(total, chain.sites() - total) : total;
  }

  private Mps kicked(Level best, int total) {
    int bond = Math.min(SpinChain.FIRST_BOND, settings.bondDimension());
    return RandomStates.kicked(best.state().truncated(bond), total, random)
        .map(state -> state.truncated(bond))
        .orElseGet(() -> chain.random(total, bond, random));
  }
}
