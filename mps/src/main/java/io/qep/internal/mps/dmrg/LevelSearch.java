package io.qep.internal.mps.dmrg;

import io.qep.internal.mps.Charge;
import io.qep.internal.mps.Mps;
import io.qep.internal.mps.RandomStates;
import io.qep.internal.mps.SiteOrder;
import io.qep.internal.mps.SpinChain;
import io.qep.internal.mps.WholeSpace;
import io.qep.internal.symmetry.Invariance;
import io.qep.models.BadInputException;
import io.qep.models.Pauli;
import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import io.qep.models.Require;
import io.qep.models.Seeds;
import io.qep.models.solver.Effort;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Finds the lowest levels, one after another. A small variance proves an eigenstate and not the
 * lowest, since sweeps keep whatever H conserves. So a short chain is solved in {@link WholeSpace}.
 * On a longer one, each state meets {@link Rivals}.
 */
public final class LevelSearch {
  /** The share by which another order of the spins must beat the user's own. */
  private static final double REORDERING = 0.25;

  /** The same limit as that of {@link WholeSpace}, for training and prediction. */
  private static final int MOST_WHOLE_IF_ROUGH = 10;

  /**
   * A state whose parity is no clearer than this has ordered. One well then costs less than two.
   */
  private static final double CLEAR_PARITY = 0.99;

  private static final int TRIAL_BOND = 16;
  private static final int TRIAL_SWEEPS = 3;

  private final DmrgSettings settings;
  private final SpinChain conserving;
  private final OptionalInt pinned;
  private final int level;

  /**
   * For one level. It refuses what there is not, or what does not fit.
   *
   * @param magnetization the Σ Z within which the levels count, if any
   */
  public LevelSearch(
      DmrgSettings settings, PauliSum hamiltonian, OptionalInt magnetization, int level) {
    this.settings = settings;
    this.level = level;
    int spins = hamiltonian.sites();
    Require.level(level, spins);
    pinned = magnetization.stream().map(total -> Invariance.downAt(hamiltonian, total)).findFirst();
    double states =
        pinned.isEmpty()
            ? level + 1.0
            : RandomStates.states(Charge.MAGNETIZATION, spins, pinned.getAsInt());
    if (level >= states) {
      throw new BadInputException(
          "there is no level "
              + level
              + ", since this magnetization has only "
              + (int) states
              + " states");
    }
    conserving =
        new SpinChain(hamiltonian, SiteOrder.of(hamiltonian, REORDERING))
            .keeping(Charge.of(hamiltonian));
    int[] least = new int[spins];
    Arrays.fill(least, 1);
    settings.requireMemory(conserving, least, level + 2);
    settings.requireMemory(conserving, conserving.channels(), level + 2);
  }

  private boolean isWhole() {
    int spins = conserving.sites();
    return (settings.isPrecise() || spins <= MOST_WHOLE_IF_ROUGH)
        && WholeSpace.holds(spins, settings.bondDimension());
  }

  public DmrgState lowest(long seed) {
    UniformRandomProvider random = Seeds.stream(seed);
    if (isWhole()) {
      return whole(random);
    }
    Mps start = amongNeighbours(firstLook(random), random);
    var schedule = new SweepSchedule(settings, conserving.keeping(start.charge()));
    return new Rivals(schedule, totals(schedule.chain()), pinned.isPresent(), level, random)
        .from(start, SweepSchedule.COLD);
  }

  /** The same from the state of a similar Hamiltonian, where that helps. */
  public DmrgState lowest(DmrgState nearby, long seed) {
    Mps start = nearby.mps();
    if (isWhole()
        || level > 0
        || start.sites() != conserving.sites()
        || (pinned.isPresent()
            && (start.charge() != Charge.MAGNETIZATION || start.total() != pinned.getAsInt()))) {
      return lowest(seed);
    }
    SpinChain chain = nearby.chain().with(conserving.hamiltonian());
    settings.requireMemory(chain, chain.channels(), 2);
    return new Rivals(
            new SweepSchedule(settings, chain),
            totals(chain),
            pinned.isPresent(),
            0,
            Seeds.stream(seed))
        .from(chain.fitted(start), SweepSchedule.WARM);
  }

  private List<Integer> totals(SpinChain chain) {
    return pinned.isPresent()
        ? List.of(pinned.getAsInt())
        : IntStream.rangeClosed(0, chain.sites())
            .map(chain.charge()::reduce)
            .distinct()
            .boxed()
            .toList();
  }

  private DmrgState whole(UniformRandomProvider random) {
    var schedule = new SweepSchedule(settings, conserving);
    var space = new WholeSpace(conserving, totals(conserving), random);
    List<Mps> exact = new ArrayList<>();
    List<Level> levels = new ArrayList<>();
    double energy = 0;
    while (levels.size() <= level) {
      WholeSpace.Found found = space.lowest(exact, Double.POSITIVE_INFINITY).orElseThrow();
      Level swept = schedule.settle(found.state(), exact, SweepSchedule.NONE);
      levels.add(
          new Level(
              swept.state(), swept.pass(), swept.converged() && found.converged(), swept.steps()));
      exact.add(found.state());
      energy = found.energy();
    }
    double next =
        space.lowest(exact, energy).map(WholeSpace.Found::energy).orElse(Double.POSITIVE_INFINITY);
    return new DmrgState(schedule, levels, next - energy, pinned.isPresent(), List.of());
  }

  /** A rough state that was held to no sector but a given one, with the charge that it chose. */
  private Mps firstLook(UniformRandomProvider random) {
    int bond = Math.min(SpinChain.FIRST_BOND, settings.bondDimension());
    SpinChain chain = pinned.isPresent() ? conserving : conserving.keeping(Charge.NONE);
    var schedule = new SweepSchedule(settings, chain);
    Level best =
        schedule.explore(chain.random(pinned.orElse(0), bond, random), List.of(), bond, random);
    if (pinned.isPresent()) {
      return best.state();
    }
    for (Mps image : chain.mirrors(best.state())) {
      Level mirror = schedule.explore(image, List.of(), bond, random);
      best = mirror.energy() < best.energy() ? mirror : best;
    }
    Mps state = best.state();
    return chosenTotal(state, random).stream()
        .mapToObj(total -> state.projected(conserving.charge(), total))
        .flatMap(Optional::stream)
        .map(projected -> projected.truncated(bond))
        .findFirst()
        .orElse(state);
  }

  /**
   * A short contest of the nearby magnetizations, so that no large bond is spent on a wrong one.
   */
  private Mps amongNeighbours(Mps start, UniformRandomProvider random) {
    if (start.charge() != Charge.MAGNETIZATION
        || pinned.isPresent()
        || settings.bondDimension() <= 2 * TRIAL_BOND) {
      return start;
    }
    var brief =
        new DmrgSettings(
            TRIAL_BOND, settings.cutoff(), TRIAL_SWEEPS, Effort.PREDICTION, line -> {});
    return new Rivals(new SweepSchedule(brief, conserving), totals(conserving), false, 0, random)
        .from(start, SweepSchedule.COLD)
        .mps()
        .truncated(SpinChain.FIRST_BOND);
  }

  private OptionalInt chosenTotal(Mps state, UniformRandomProvider random) {
    Charge charge = conserving.charge();
    if (charge == Charge.NONE) {
      return OptionalInt.empty();
    }
    if (charge == Charge.MAGNETIZATION) {
      return OptionalInt.of(
          (int)
              Arrays.stream(state.realForm().sample(1, random)).filter(row -> row[0] < 0).count());
    }
    int[] all = IntStream.range(0, state.sites()).toArray();
    PauliString string = PauliString.of(charge == Charge.X_PARITY ? Pauli.X : Pauli.Z, all);
    double parity = conserving.means(state, List.of(PauliSum.of(all.length, 1, string)))[0];
    return Math.abs(parity) < CLEAR_PARITY
        ? OptionalInt.empty()
        : OptionalInt.of(parity > 0 ? 0 : 1);
  }
}
