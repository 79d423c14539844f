package io.qep.vmc.internal.pilot;

import io.qep.internal.mps.SavedMps;
import io.qep.internal.mps.SiteOrder;
import io.qep.internal.mps.SpinChain;
import io.qep.internal.symmetry.Invariance;
import io.qep.models.PauliSum;
import io.qep.models.solver.Snapshot;
import io.qep.models.solver.Solver;
import io.qep.models.solver.Warning;
import io.qep.numerics.Parallel;
import io.qep.vmc.internal.analysis.ConnectedElements;
import io.qep.vmc.internal.analysis.Sector;
import io.qep.vmc.internal.analysis.SignGauge;
import io.qep.vmc.internal.analysis.SpaceGroup;
import io.qep.vmc.internal.core.Ansatz;
import io.qep.vmc.internal.core.LocalValues;
import io.qep.vmc.internal.core.Problem;
import io.qep.vmc.internal.core.Tuning;
import io.qep.vmc.internal.core.Wavefunction;
import io.qep.vmc.internal.spin.SpinAnsatz;
import io.qep.vmc.internal.spin.SpinSampler;
import io.qep.vmc.internal.spin.SpinSearch;
import io.qep.vmc.internal.spin.SpinSpace;
import io.qep.vmc.internal.spin.SpinSystem;
import io.qep.vmc.internal.spin.SpinWavefunction;
import io.qep.vmc.internal.state.VmcState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * ψ = a pilot × a Jastrow factor. The pilot carries the signs and the sector, and sweeps move its
 * tensors, also under a nudge. Stochastic reconfiguration fits the factor on samples, and every
 * value is a mean of local estimators.
 */
public record PilotAnsatz(
    SpinSpace space, Pilot pilot, PilotAmplitudes amplitudes, BondFactor factor, Tuning tuning)
    implements SpinAnsatz {
  static final String KIND = "a matrix product pilot";
  private static final double MOST_DEVIATIONS = 10;

  /** The distance |δψ| of a response's nudged pilots, over the size of what was truncated. */
  private static final double CLEARANCE = 30;

  /** The range of that distance, whose square is about the response's relative error. */
  private static final double NEAREST = 0.01;

  private static final double FARTHEST = 0.05;

  /** The largest nudge of a response, over the typical coefficient. */
  private static final double STRONGEST = 0.1;

  private static final int MOST_TRIALS = 4;

  public static PilotAnsatz of(Pilot pilot, Tuning tuning, Solver<PauliSum> solver) {
    PauliSum hamiltonian = pilot.chain().hamiltonian();
    var sampler =
        new SpinSampler(Sector.whole(hamiltonian.sites()), List.of(), List.of(), 1, List.of());
    var space = new SpinSpace(new SignGauge(new BitSet(), false), sampler, solver);
    return new PilotAnsatz(
        space,
        pilot,
        new PilotAmplitudes(pilot.chain(), pilot.state()),
        new BondFactor(hamiltonian),
        tuning);
  }

  /** The pilot alone. */
  public SpinWavefunction bare() {
    return at(new double[factor.size()]);
  }

  PilotAnsatz with(Pilot other) {
    return new PilotAnsatz(
        space, other, new PilotAmplitudes(other.chain(), other.state()), factor, tuning);
  }

  @Override
  public boolean even() {
    return false;
  }

  @Override
  public PilotWavefunction at(double[] parameters) {
    return new PilotWavefunction(this, parameters);
  }

  @Override
  public Optional<double[]> nearest(Wavefunction<?> other) {
    return Optional.empty();
  }

  /** The same pilot, as a complex one if the nudge is. */
  @Override
  public PilotAnsatz widenedFor(PauliSum nudged) {
    SpinChain chain = pilot.chain();
    return nudged.isReal() || pilot.state().parts() == 2
        ? this
        : with(
            new Pilot(
                chain,
                pilot.state().complex(),
                pilot.energy(),
                pilot.bond(),
                pilot.discarded(),
                pilot.gain()));
  }

  @Override
  public Optional<Ansatz<PauliSum, ConnectedElements>> movedTo(PauliSum nudged) {
    return Optional.of(with(follow(nudged)));
  }

  @Override
  public OptionalDouble infidelity(Ansatz<PauliSum, ?> other) {
    return other instanceof PilotAnsatz that
        ? OptionalDouble.of(1 - pilot.state().fidelity(that.pilot.state()))
        : OptionalDouble.empty();
  }

  /** A nudge adds entanglement, so a pilot that had room enough gets twice as much. */
  Pilot follow(PauliSum nudged) {
    return follow(nudged, 1);
  }

  private Pilot follow(PauliSum nudged, double fineness) {
    var sweeps = new Sweeps(pilot.chain().with(nudged), tuning, tuning.supervision().untimed());
    boolean wider =
        sweeps.fits(2 * pilot.bond())
            && 12 * sweeps.seconds(2 * pilot.bond()) <= tuning.budget()
            && sweeps.isConverged(pilot);
    return sweeps
        .finer(fineness)
        .follow(pilot.state(), (wider ? 2 : 1) * pilot.bond(), tuning.budget() / 2);
  }

  @Override
  public Probe<PauliSum> probe(
      PauliSum given, List<PauliSum> observables, ToDoubleFunction<PauliSum> spread) {
    PauliSum cost = symmetrized(given, observables);
    Sides sides = sides(cost, 4 * FARTHEST);
    return new Central<>(
        cost,
        sides.beta() * Math.min(1, wantedDistance() / sides.distance()),
        Double.POSITIVE_INFINITY);
  }

  /** The pilots of H ± β × a cost, and the larger of their distances |δψ| from this one. */
  record Sides(double beta, List<Pilot> pilots, double distance) {}

  double wantedDistance() {
    return Math.max(NEAREST, Math.min(FARTHEST, CLEARANCE * Math.sqrt(pilot.discarded())));
  }

  /** At a β that is lowered until they are within a distance. */
  Sides sides(PauliSum cost, double farthest) {
    SpinChain chain = pilot.chain();
    double largest = cost.largestCoefficient() > 0 ? cost.largestCoefficient() : chain.scale();
    Sides sides = sidesAt(cost, STRONGEST * chain.typicalCoefficient() / largest, 1);
    for (int trial = 1; trial < MOST_TRIALS && sides.distance >= farthest; trial++) {
      sides = sidesAt(cost, sides.beta * wantedDistance() / sides.distance, 1);
    }
    return sides;
  }

  /** With sweeps that cut off a share of the usual weight. */
  Sides sidesAt(PauliSum cost, double beta, double fineness) {
    PauliSum hamiltonian = pilot.chain().hamiltonian();
    List<Pilot> pilots =
        Parallel.map(
            2, side -> follow(hamiltonian.plus(cost.times(side == 0 ? beta : -beta)), fineness));
    return new Sides(
        beta,
        pilots,
        pilots.stream()
            .mapToDouble(moved -> Math.sqrt(Math.max(0, 1 - moved.state().fidelity(pilot.state()))))
            .max()
            .orElseThrow());
  }

  /**
   * The mean of a cost over the lattice symmetries that H and the observables share. The rest of it
   * moves none of them to first order, but it moves the state, and that is all noise.
   */
  PauliSum symmetrized(PauliSum cost, List<PauliSum> observables) {
    List<Invariance> all =
        Stream.concat(observables.stream(), Stream.of(pilot.chain().hamiltonian()))
            .map(operator -> new Invariance(operator, new BitSet()))
            .toList();
    int spins = space.spins();
    SpaceGroup group =
        SpaceGroup.find(
            spins,
            permutation -> all.stream().allMatch(operator -> operator.under(permutation)),
            spins,
            8 * spins);
    List<PauliSum.Term> images = new ArrayList<>();
    for (int[] permutation : group.elements()) {
      cost.terms()
          .forEach(
              term ->
                  images.add(
                      new PauliSum.Term(
                          term.coefficient() / group.order(),
                          Invariance.image(term.string(), permutation))));
    }
    return PauliSum.of(spins, images);
  }

  /** The nominal seconds that one sample takes, with its local energy. */
  double secondsPerSample() {
    SiteOrder order = pilot.chain().order();
    double steps = 4.0 * space.spins() * amplitudes.parts();
    for (ConnectedElements.Flip flip : compile(pilot.chain().hamiltonian()).offDiagonal()) {
      IntSummaryStatistics span =
          Arrays.stream(flip.sites()).map(order::position).summaryStatistics();
      steps += 1 + span.getMax() - span.getMin();
    }
    double area =
        pilot.state().realForm().tensors().stream()
            .mapToDouble(tensor -> tensor.values().length)
            .average()
            .orElseThrow();
    return steps * (area + 1000) / Sweeps.PRODUCT_RATE;
  }

  /** Samples can miss what truncation has cut off, so the discarded weight counts too. */
  @Override
  public List<Warning> highVariance(
      String state, double variance, Problem<PauliSum, ?> problem, Tuning used) {
    List<Warning> rough = SpinAnsatz.super.highVariance(state, variance, problem, used);
    if (!rough.isEmpty()
        || used.accuracy() > 0
        || pilot.discarded() <= used.byEffort(2e-3, 1e-3, 2e-5)) {
      return rough;
    }
    return List.of(
        Warning.of(
            "rough state",
            "the pilot of %s discarded a weight of %.1e, so the energy is too high, and outputs and gradients may be off by more than their errors. %s",
            state,
            pilot.discarded(),
            remedy()));
  }

  /**
   * The free state's local energy means nothing where its pilot vanishes and a nudged one does not.
   */
  @Override
  public Anchor anchor() {
    return Anchor.FORCE;
  }

  @Override
  public String remedy() {
    return "Raise VmcSettings.budget, for a pilot of a larger bond dimension";
  }

  String pilotShape() {
    return KIND
        + " of "
        + space.spins()
        + " spins and bond dimension "
        + pilot.state().bondDimension();
  }

  @Override
  public String shape() {
    return pilotShape() + ", with a Jastrow factor";
  }

  /** The factor takes only a few steps, so it is fitted again. */
  @Override
  public Snapshot snapshot(double[] parameters) {
    return new Snapshot(shape(), new SavedMps(pilot.chain(), pilot.state()).numbers());
  }

  public static boolean isIn(Snapshot snapshot) {
    return snapshot.shape().startsWith(KIND);
  }

  /** The figures of the pilot, the parameters of the factor, and then the snapshot. */
  @Override
  public Snapshot stored(double[] parameters) {
    double[] figures = {pilot.energy(), pilot.bond(), pilot.discarded(), pilot.gain()};
    return new Snapshot(
        shape(),
        Stream.of(figures, parameters, snapshot(parameters).parameters())
            .flatMapToDouble(Arrays::stream)
            .toArray());
  }

  /** The state of {@link #stored}. */
  public static VmcState<PauliSum, ConnectedElements> restored(
      SpinSearch search, Snapshot stored, long seed) {
    SpinSystem system = search.system();
    double[] all = stored.parameters();
    int end = 4 + new BondFactor(system.hamiltonian()).size();
    var saved =
        SavedMps.of(
            Arrays.copyOfRange(all, Math.min(end, all.length), all.length), system.hamiltonian());
    PilotAnsatz ansatz =
        of(
            new Pilot(saved.chain(), saved.state(), all[0], (int) all[1], all[2], all[3]),
            search.tuning(),
            search.beyond());
    return VmcState.of(
        ansatz.posedFor(system, List.of()),
        search.tuning(),
        ansatz.at(Arrays.copyOfRange(all, 4, end)),
        seed);
  }

  Problem<PauliSum, ConnectedElements> posedFor(SpinSystem system, List<Warning> doubts) {
    return system.problem(this, system.minima().get(0).energy(), doubts);
  }

  /**
   * A truncated pilot has nodes where it should only be small, and one sample beside a node would
   * throw the factor off.
   */
  @Override
  public LocalValues forSteps(LocalValues localEnergy) {
    return localEnergy.clipped(MOST_DEVIATIONS);
  }
}
