package io.qep.vmc.internal.rbm;

import io.qep.internal.symmetry.Invariance;
import io.qep.models.BadInputException;
import io.qep.models.PauliSum;
import io.qep.models.Seeds;
import io.qep.models.solver.Warning;
import io.qep.vmc.internal.analysis.MeanField.Minimum;
import io.qep.vmc.internal.analysis.Sector;
import io.qep.vmc.internal.analysis.SignGauge;
import io.qep.vmc.internal.analysis.SpaceGroup;
import io.qep.vmc.internal.rbm.RbmOptions.Symmetry;
import io.qep.vmc.internal.spin.SpinFamily;
import io.qep.vmc.internal.spin.SpinSpace;
import io.qep.vmc.internal.spin.SpinSystem;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Chooses the size, the symmetry and the start of an RBM for a Hamiltonian. */
public final class RbmFamily implements SpinFamily {
  /** From so many spins on, a precise state has a pair factor unless it is told otherwise. */
  private static final int PAIRS_FROM = 13;

  /** The point group is imposed unasked only if it leaves so many filters. */
  private static final int FEWEST_FILTERS = 4;

  /** From so many spins on, hidden units are local where the couplings are sparse. */
  private static final int LOCAL_FROM = 256;

  private static final int NEIGHBOURHOOD = 13;

  /** Unasked, unless there are more spins than that. */
  private static final int MOST_UNITS = 128;

  /** The accuracies for which one hidden unit for each spin is tried first, and two. */
  private static final double ONE_UNIT_REACHES = 5e-4;

  private static final double TWO_UNITS_REACH = 8e-6;

  private final SpinSystem system;
  private final PauliSum hamiltonian;
  private final SignGauge gauge;
  private final boolean precise;
  private final RbmOptions options;
  private final boolean mayBeLocal;

  /**
   * False for a state that was saved before products were inputs, or any numbering was searched.
   */
  private final boolean current;

  private final Optional<GaugeOrder> order;
  private final Inputs inputs;
  private final RbmStart start;

  /**
   * {@code mayBeLocal} says whether the back end has local hidden units, and products as inputs.
   */
  public RbmFamily(SpinSystem system, RbmOptions options, boolean mayBeLocal) {
    this(system, options, mayBeLocal, true);
  }

  private RbmFamily(SpinSystem system, RbmOptions options, boolean mayBeLocal, boolean current) {
    this.current = current;
    this.system = system;
    this.options = options;
    this.mayBeLocal = mayBeLocal;
    hamiltonian = system.hamiltonian();
    gauge = system.gauge();
    precise = system.precise();
    if (!gauge.stoquastic() && Boolean.FALSE.equals(options.complex())) {
      throw new BadInputException(
          "the real RBM holds a state whose signs are a product over the spins, and this Hamiltonian"
              + (hamiltonian.isReal()
                  ? " has off-diagonal signs that no such product removes"
                  : " is complex: a term has an odd number of Y")
              + ". Leave RbmSolver.complex unset");
    }

    order = current && precise && mayBeLocal ? GaugeOrder.of(system) : Optional.empty();
    inputs = order.map(GaugeOrder::inputs).orElseGet(() -> Inputs.spinsAlone(hamiltonian.sites()));
    start = new RbmStart(inputs.image(hamiltonian));
  }

  @Override
  public List<SpinFamily> smaller(double accuracy) {
    int spins = inputs.size();
    return IntStream.of(1, 2)
        .filter(
            density -> precise && options.hiddenUnits() == null && options.neighbourhood() == null)
        .filter(
            density ->
                density * spins < MOST_UNITS
                    && accuracy >= (density == 1 ? ONE_UNIT_REACHES : TWO_UNITS_REACH))
        .<SpinFamily>mapToObj(
            density ->
                new RbmFamily(system, options.withHiddenUnits(density * spins + 1), mayBeLocal))
        .toList();
  }

  @Override
  public List<SpinFamily> ofSavedStates() {
    return List.of(this, new RbmFamily(system, options, mayBeLocal, false));
  }

  @Override
  public Optional<SpinFamily> least() {
    return Optional.of(
        new RbmFamily(
            system, new RbmOptions(2, null, options.complex(), false, Symmetry.AUTO), false));
  }

  /** The shape of the ansatz in a sector. */
  public record Shape(RbmLayout layout, boolean even, SpaceGroup group) {}

  /**
   * A symmetry is imposed only on a stoquastic Hamiltonian, whose positive ground state is sure to
   * have it. In any other the ground state may carry momentum, and the best symmetric state would
   * be an excited one with no variance to show for it.
   */
  public Shape shape(Sector sector) {
    int spins = inputs.size();
    boolean flips = order.isEmpty() && system.isEvenIn(sector);
    boolean allowed =
        options.symmetry() == Symmetry.AUTO
            ? gauge.stoquastic()
            : options.symmetry() != Symmetry.NONE;
    boolean complex = options.complex() != null ? options.complex() : !gauge.stoquastic();
    Optional<int[][]> neighbourhoods = neighbourhoods(complex);
    int wanted =
        options.hiddenUnits() != null
            ? options.hiddenUnits()
            : neighbourhoods.isPresent()
                ? (precise ? 2 : 1) * spins + 1
                : precise
                    ? Math.max(spins + 1, Math.min(4 * spins, MOST_UNITS))
                    : Math.min(spins + 1, start.cover() + 2);
    SpaceGroup group =
        allowed
                && options.symmetry() != Symmetry.FLIP
                && (precise || options.symmetry() != Symmetry.AUTO)
            ? inputs.lift(group(sector, wanted))
            : SpaceGroup.trivial(spins);
    if (options.symmetry() != Symmetry.AUTO
        && allowed
        && (options.symmetry() == Symmetry.FLIP ? !flips : group.order() == 1)) {
      throw new BadInputException(
          "the symmetry that was asked for is not one of this Hamiltonian, or it takes more hidden units. Use RbmSolver.Symmetry.AUTO");
    }
    // Whole filters, and one unit more for a second well.
    int units =
        group.order() == 1
            ? wanted
            : Math.max(1, (wanted + group.order() - 2) / group.order()) * group.order() + 1;
    boolean pairs =
        options.pairs() != null
            ? options.pairs()
            : precise && neighbourhoods.isEmpty() && (spins >= PAIRS_FROM || group.order() > 1);
    Connectivity connectivity =
        neighbourhoods.isPresent()
            ? Connectivity.local(neighbourhoods.get(), start.anchors(group, units - 1))
            : Connectivity.full(spins, units);
    return new Shape(new RbmLayout(connectivity, pairs, complex), flips && allowed, group);
  }

  /** The symmetries of the spins that so many units can share. */
  private SpaceGroup group(Sector sector, int wanted) {
    int spins = hamiltonian.sites();
    List<Minimum> wells = order.isPresent() ? List.of() : system.wells(sector);
    var invariance = new Invariance(hamiltonian, gauge.spins());
    // One filter under a large group is far poorer than several under a small one.
    int most =
        switch (options.symmetry()) {
          case FULL -> wanted;
          case TRANSLATIONS -> 1;
          default -> wanted / FEWEST_FILTERS;
        };
    Predicate<int[]> kept = p -> keeps(wells, p) && invariance.under(p) && sector.isKeptBy(p);
    SpaceGroup group = SpaceGroup.find(spins, kept, wanted, most);
    if (current
        && spins >= PAIRS_FROM
        && spins <= SpaceGroup.MOST_SPINS_SEARCHED
        && 2 * group.order() <= Math.min(spins, wanted)) {
      SpaceGroup found = SpaceGroup.search(invariance.gauged(spins), kept, wanted, most);
      group = found.order() >= 2 * group.order() ? found : group;
    }
    return group;
  }

  /** What a unit on each spin would see, if units are to be local. */
  private Optional<int[][]> neighbourhoods(boolean complex) {
    if (options.neighbourhood() == null) {
      boolean suitable =
          hamiltonian.sites() >= LOCAL_FROM
              && mayBeLocal
              && !complex
              && options.hiddenUnits() == null
              && !Boolean.TRUE.equals(options.pairs());
      return suitable ? balls(NEIGHBOURHOOD) : Optional.empty();
    }
    if (options.neighbourhood() >= hamiltonian.sites()) {
      return Optional.empty();
    }
    if (complex) {
      throw new BadInputException(
          "local hidden units are real, and this state is complex. Leave RbmSolver.neighbourhood unset");
    }
    return Optional.of(
        balls(options.neighbourhood())
            .orElseThrow(
                () ->
                    new BadInputException(
                        "a hidden unit must see a spin with all that it is coupled to, which is more than "
                            + options.neighbourhood()
                            + " spins. Raise RbmSolver.neighbourhood")));
  }

  private Optional<int[][]> balls(int most) {
    return Connectivity.balls(start.neighbours(), most)
        .or(
            () ->
                current || options.neighbourhood() != null
                    ? Neighbourhoods.alongStrongCouplings(inputs.image(hamiltonian), most)
                    : Optional.empty());
  }

  /** A start that breaks a symmetry could not be projected on it without being lost. */
  private static boolean keeps(List<Minimum> wells, int[] permutation) {
    return wells.stream()
        .allMatch(
            well ->
                IntStream.range(0, permutation.length)
                    .allMatch(i -> Math.abs(well.z(i) - well.z(permutation[i])) < 0.2));
  }

  /** The mean-field parameters come first. They are the same for every seed of one system. */
  @Override
  public Start start(SpinSpace given, long seed) {
    SpinSpace space = order.map(found -> found.around(given, inputs)).orElse(given);
    Shape shape = shape(space.sector());
    List<Minimum> wells = space.sampler().wells();
    var ansatz =
        new RbmAnsatz(
            space,
            inputs,
            shape.layout(),
            shape.even(),
            shape.group(),
            order.map(GaugeOrder::guidePower).orElse(1.0));
    List<Warning> doubts = new ArrayList<>();
    if (!gauge.stoquastic() && (shape.even() || shape.group().order() > 1)) {
      doubts.add(
          new Warning(
              "imposed symmetry",
              "this is the lowest symmetric state, and with these signs a lower one may lack the symmetry. Compare with RbmSolver.Symmetry.NONE"));
    }
    List<double[]> candidates = new ArrayList<>();
    candidates.add(
        start.parameters(
            ansatz, Math.exp(-4 * system.splitting(wells)), Seeds.stream(system.seed(), 1)));
    // Mean field orders too soon, so near a critical point wells that lie closer are the better
    // start.
    for (int k = 0;
        precise
            && shape.even()
            && wells.get(0).differsFrom(wells.get(wells.size() - 1))
            && (k < 4 || 1 << (k + 2) < hamiltonian.sites());
        k++) {
      double[] closer = candidates.get(k).clone();
      IntStream.range(0, hamiltonian.sites())
          .forEach(i -> closer[shape.layout().weight(i, shape.layout().units() - 1)] /= 2);
      candidates.add(closer);
    }
    boolean tilted =
        precise
            && order.isEmpty()
            && !shape.even()
            && !shape.layout().complex()
            && shape.layout().units() > 1
            && space.sector().isWhole()
            && system.minima().size() > 1;
    return new Start(
        ansatz,
        candidates,
        tilted
            ? Optional.of(
                start.broad(ansatz, system.minima().subList(0, 2), Seeds.stream(system.seed(), 1)))
            : Optional.empty(),
        doubts);
  }
}
