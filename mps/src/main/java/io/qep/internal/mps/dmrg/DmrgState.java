package io.qep.internal.mps.dmrg;

import io.qep.internal.mps.Charge;
import io.qep.internal.mps.Mps;
import io.qep.internal.mps.SavedMps;
import io.qep.internal.mps.Schmidt;
import io.qep.internal.mps.SpinChain;
import io.qep.internal.mps.TwoSiteEngine;
import io.qep.internal.symmetry.Invariance;
import io.qep.models.BadInputException;
import io.qep.models.Pauli;
import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import io.qep.models.Require;
import io.qep.models.solver.Amplitudes;
import io.qep.models.solver.CentralDifference;
import io.qep.models.solver.Entanglement;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Nudged;
import io.qep.models.solver.Response;
import io.qep.models.solver.Snapshot;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import io.qep.numerics.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/** A matrix product state that DMRG has settled. */
public final class DmrgState implements State<PauliSum> {
  /** The largest term of the nudge that stands for β → 0, as a share of the energy scale. */
  private static final double SMALL_NUDGE = 1e-3;

  /** A discarded weight above which observables may be off in their fourth digit. */
  private static final double TRUNCATED = 1e-7;

  /** Levels that are closer than this share of Σ |coefficient| count as degenerate. */
  private static final double NARROW_GAP = 1e-6;

  /** The samples that are drawn side by side. */
  private static final int BATCH = 256;

  private final SweepSchedule schedule;
  private final List<Level> levels;
  private final Level own;
  private final double gap;
  private final boolean pinned;
  private final List<Warning> history;
  private List<Candidate> plan = List.of();
  private @Nullable Map<String, Number> figures;

  /**
   * The last of some levels.
   *
   * @param gap to the next one, as far as it is known
   * @param pinned whether its magnetization was given
   */
  DmrgState(
      SweepSchedule schedule,
      List<Level> levels,
      double gap,
      boolean pinned,
      List<Warning> history) {
    this.schedule = schedule;
    this.levels = List.copyOf(levels);
    this.gap = gap;
    this.pinned = pinned;
    this.history = history;
    own = levels.get(levels.size() - 1);
  }

  /** The least difference of energies that the sweeps of a level tell. */
  static double resolution(SpinChain chain, Level level) {
    return Math.max(1e-10, level.pass().discarded() / 5) * chain.size();
  }

  public SpinChain chain() {
    return schedule.chain();
  }

  public Mps mps() {
    return own.state();
  }

  /** The largest weight that the last sweep of this level, or of one under it, discarded. */
  public double discarded() {
    return levels.stream().mapToDouble(level -> level.pass().discarded()).max().orElseThrow();
  }

  /** Whether its sweeps came to rest, and cut off too little to matter. */
  public boolean isConverged() {
    return levels.stream().allMatch(Level::converged) && discarded() <= TRUNCATED;
  }

  /** The distance to the nearest level. It may be too large where that is far. */
  private double gap() {
    return levels.size() == 1
        ? gap
        : Math.min(gap, own.energy() - levels.get(levels.size() - 2).energy());
  }

  private double narrowGap() {
    return Math.max(NARROW_GAP * chain().size(), resolution(chain(), own));
  }

  /** Whether another level is too near to tell from it. */
  public boolean isDegenerate() {
    return chain().size() > 0 && gap() <= narrowGap();
  }

  /** Notes that VMC's plan chose it. */
  public DmrgState chosenBy(List<Candidate> candidates) {
    plan = candidates;
    return this;
  }

  @Override
  public List<Candidate> plan() {
    return plan;
  }

  @Override
  public Optional<String> ansatz() {
    return plan.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "DMRG, with means by contraction: a matrix product state of %s spins and bond dimension %s"
                .formatted(mps().sites(), mps().bondDimension()));
  }

  /** Its energy, its discarded weight, and then its tensors. A level would need those under it. */
  @Override
  public Optional<Snapshot> stored() {
    if (levels.size() > 1) {
      return Optional.empty();
    }
    DoubleStream tensors = Arrays.stream(new SavedMps(chain(), mps()).numbers());
    return Optional.of(
        new Snapshot(
            "a matrix product state",
            DoubleStream.concat(DoubleStream.of(energy().mean(), discarded()), tensors).toArray()));
  }

  /** The state of {@link #stored}. */
  public static DmrgState of(
      DmrgSettings settings, PauliSum hamiltonian, Snapshot stored, boolean pinned) {
    double[] all = stored.parameters();
    var saved = SavedMps.of(Arrays.stream(all).skip(2).toArray(), hamiltonian);
    var pass = new TwoSiteEngine.Pass(all[0] - saved.chain().constant(), all[1], Double.NaN, 0);
    return new DmrgState(
        new SweepSchedule(settings, saved.chain()),
        List.of(new Level(saved.state(), pass, true, List.of())),
        Double.POSITIVE_INFINITY,
        pinned,
        List.of());
  }

  @Override
  public Estimate energy() {
    return Estimate.exact(own.energy() + chain().constant());
  }

  @Override
  public double variance() {
    return chain().variance(mps(), energy().mean());
  }

  @Override
  public List<Step> steps() {
    return own.steps();
  }

  @Override
  public boolean isLowest() {
    return levels.size() == 1;
  }

  @Override
  public Map<String, Object> sector() {
    return switch (mps().charge()) {
      case MAGNETIZATION -> Map.of("magnetization", mps().sites() - 2 * mps().total());
      case X_PARITY -> Map.of("spin_flip", mps().total() == 0 ? "even" : "odd");
      case Z_PARITY, NONE -> Map.of();
    };
  }

  @Override
  public synchronized Map<String, Number> figures() {
    if (figures == null) {
      Map<String, Number> found = new LinkedHashMap<>();
      found.put("bond_dimension", mps().bondDimension());
      found.put("truncation_error", own.pass().discarded());
      if (schedule.settings().isPrecise() && own.converged()) {
        Extrapolation.of(schedule, own, Level.states(levels.subList(0, levels.size() - 1)))
            .ifPresent(
                limit -> {
                  found.put("extrapolated_energy", limit.mean());
                  found.put("extrapolation_error", limit.error());
                });
      }
      figures = found;
    }
    return new LinkedHashMap<>(figures);
  }

  @Override
  public Optional<Amplitudes> amplitudes() {
    return mps().sites() > Amplitudes.MOST_SPINS
        ? Optional.empty()
        : Optional.of(mps().realForm().amplitudes(chain().order()));
  }

  @Override
  public double[][] snapshots(int count, UniformRandomProvider random) {
    double[][] rows = new double[Require.samples(count, mps().sites())][mps().sites()];
    var form = mps().realForm();
    for (int first = 0; first < count; first += BATCH) {
      double[][] spins = form.sample(Math.min(BATCH, count - first), random);
      for (int position = 0; position < spins.length; position++) {
        for (int k = 0; k < spins[position].length; k++) {
          rows[first + k][chain().order().spin(position)] = spins[position][k];
        }
      }
    }
    return rows;
  }

  @Override
  public Entanglement entanglement(int... sites) {
    return Schmidt.of(mps(), chain().order(), sites);
  }

  @Override
  public Measurement renyi2(int... sites) {
    Entanglement entanglement = entanglement(sites);
    return Measurement.exact(entanglement.entropy(2))
        .withWarnings(entanglement.warnings())
        .withWarnings(warnings());
  }

  @Override
  public List<Warning> warnings() {
    List<Warning> warnings = new ArrayList<>(history);
    if (!levels.stream().allMatch(Level::converged)) {
      warnings.add(
          new Warning(
              "not converged",
              "the energy was still changing after "
                  + schedule.settings().maxSweeps()
                  + " sweeps. "
                  + remedy("Raise Dmrg.maxSweeps")));
    }
    if (discarded() > TRUNCATED) {
      warnings.add(
          Warning.of(
              "truncated",
              "a bond discarded a weight of %.1e, so the state is approximate although its errors read 0. %s",
              discarded(),
              remedy("Raise Dmrg.bondDimension or lower Dmrg.cutoff")));
    }
    (isLowest() ? brokenSymmetry().or(this::degeneracy) : degeneracy().or(this::brokenSymmetry))
        .ifPresent(warnings::add);
    return warnings;
  }

  private String remedy(String ofDmrg) {
    return plan.isEmpty() ? ofDmrg : "Raise VmcSettings.budget, or use the Dmrg solver";
  }

  private Optional<Warning> degeneracy() {
    if (!isDegenerate()) {
      return Optional.empty();
    }
    return Optional.of(
        Warning.of(
            isLowest() ? "degenerate ground state" : "degenerate level",
            "another state lies within %.1e, so outputs and gradients may be those of an arbitrary superposition. The energy holds. Add a field that splits the levels%s",
            narrowGap(),
            pinned || mps().charge() != Charge.MAGNETIZATION ? "" : ", or give a magnetization"));
  }

  private Optional<Warning> brokenSymmetry() {
    return Arrays.stream(Pauli.values())
        .filter(this::breaks)
        .findFirst()
        .map(
            axis ->
                new Warning(
                    "broken symmetry",
                    "the Hamiltonian commutes with the product of all "
                        + axis
                        + " and the state does not, so it is one of several with"
                        + " nearly the same energy, and its outputs are arbitrary. Add a field that splits them"));
  }

  /**
   * Whether H commutes with Π of one Pauli matrix, and the state is no eigenstate of that, although
   * its given magnetization would allow one.
   */
  private boolean breaks(Pauli axis) {
    PauliSum hamiltonian = chain().hamiltonian();
    PauliString parity = PauliString.of(axis, IntStream.range(0, hamiltonian.sites()).toArray());
    return chain().size() > 0
        && !(pinned && 2 * mps().total() != mps().sites())
        && hamiltonian.terms().stream().allMatch(term -> term.string().commutesWith(parity))
        && Math.abs(means(List.of(PauliSum.of(hamiltonian.sites(), 1, parity)))[0])
            < 1 - Math.max(1e-4, Math.min(0.5, 10 * own.pass().summed()));
  }

  @Override
  public Measurement measure(List<PauliSum> observables) {
    return Measurement.exact(means(observables));
  }

  private double[] means(List<PauliSum> observables) {
    int spins = chain().hamiltonian().sites();
    for (PauliSum observable : observables) {
      if (observable.sites() != spins) {
        throw new BadInputException(
            observable
                + " is defined on "
                + observable.sites()
                + " spins, and the state has "
                + spins);
      }
    }
    return chain().means(mps(), observables);
  }

  /** Each level follows to a Hamiltonian nearby, and the one that is most like this is taken. */
  private DmrgState followedTo(DmrgSettings settings, PauliSum hamiltonian) {
    if (pinned) {
      Invariance.downAt(hamiltonian, mps().sites() - 2 * mps().total());
    }
    var moved = new SweepSchedule(settings, chain().with(hamiltonian));
    settings.requireMemory(moved.chain(), moved.chain().channels(), 2 * levels.size());
    List<Level> followed = new ArrayList<>();
    for (Level level : levels) {
      followed.add(moved.settle(level.state(), Level.states(followed), SweepSchedule.WARM));
    }
    int index = levels.size() - 1;
    List<Warning> crossing = List.of();
    if (index > 0 && followed.get(index).state().fidelity(mps()) < 0.5) {
      index =
          IntStream.range(0, levels.size())
              .boxed()
              .max(Comparator.comparingDouble(k -> followed.get(k).state().fidelity(mps())))
              .orElseThrow();
      crossing =
          List.of(
              new Warning(
                  "level crossing",
                  "the level meets another on the way to β, so the difference may be no gradient. Lower Nudge's beta, or use Nudge.response"));
    }
    return new DmrgState(
            moved, followed.subList(0, index + 1), Double.POSITIVE_INFINITY, pinned, crossing)
        .chosenBy(plan);
  }

  @Override
  public List<Nudged<PauliSum>> nudge(PauliSum cost, double[] betas, List<PauliSum> observables) {
    return nudge(schedule.settings(), cost, betas, observables);
  }

  private List<Nudged<PauliSum>> nudge(
      DmrgSettings settings, PauliSum cost, double[] betas, List<PauliSum> observables) {
    Measurement before = measure(observables).times(-1);
    return Arrays.stream(betas)
        .mapToObj(
            beta -> {
              DmrgState state =
                  followedTo(
                      settings,
                      chain().hamiltonian().plus(cost.times(Require.finite("beta", beta))));
              Measurement shifts =
                  state.measure(observables).plus(before).withWarnings(state.warnings());
              return new Nudged<>(
                  beta, state, shifts, Measurement.exact(state.energy().mean() - energy().mean()));
            })
        .toList();
  }

  @Override
  public Measurement response(PauliSum cost, List<PauliSum> observables) {
    return respond(cost, observables).slopes();
  }

  @Override
  public List<Response> responses(List<PauliSum> sources, List<PauliSum> observables) {
    return Parallel.map(sources.size(), k -> respond(sources.get(k), observables));
  }

  /** A central difference at a small β, whose two sides must agree. */
  private Response respond(PauliSum cost, List<PauliSum> observables) {
    if (cost.largestCoefficient() == 0) {
      return Response.of(Measurement.exact(new double[observables.size()]), 0);
    }
    double beta = SMALL_NUDGE * chain().scale() / cost.largestCoefficient();
    CentralDifference<PauliSum> sides =
        CentralDifference.of(
            nudge(
                schedule.settings().preciseAndSilent(),
                cost,
                new double[] {beta, -beta},
                observables));
    var plus = (DmrgState) sides.plus().state();
    double fidelity = plus.mps().fidelity(((DmrgState) sides.minus().state()).mps());
    return Response.of(
        sides.checkedSlopes(1e-3 * SMALL_NUDGE),
        Math.max(0, -Math.log(fidelity)) / (sides.span() * sides.span()));
  }
}
