package io.qep.vmc.internal.projected;

import io.qep.models.BadInputException;
import io.qep.models.PauliSum;
import io.qep.models.Seeds;
import io.qep.models.solver.Amplitudes;
import io.qep.models.solver.Detector;
import io.qep.models.solver.Effort;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Nudged;
import io.qep.models.solver.Response;
import io.qep.models.solver.Snapshot;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import io.qep.vmc.internal.amplitude.AmplitudeFamily;
import io.qep.vmc.internal.analysis.Invariance;
import io.qep.vmc.internal.analysis.PermutationGroup;
import io.qep.vmc.internal.analysis.SignGauge;
import io.qep.vmc.internal.core.Diagnostics;
import io.qep.vmc.internal.core.Problem;
import io.qep.vmc.internal.spin.SpinSpace;
import io.qep.vmc.internal.state.SampledState;
import io.qep.vmc.internal.state.VmcState;
import io.qep.vmc.state.LocalEstimator;
import io.qep.vmc.state.LogPsi;
import io.qep.vmc.state.VariationalState;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * An optimized projected wavefunction. Means are taken on fresh samples of the guide, with their
 * weights.
 */
public final class ProjectedState extends SampledState<PauliSum>
    implements VariationalState<PauliSum> {
  static final String REMEDY =
      "Raise VmcSettings.maxSteps or VmcSettings.time, and then ProjectedSolver.copies";

  private final ProjectedSpace space;
  private final PauliSum hamiltonian;
  private final ProjectedSpace.Label label;

  /** The permutations that leave |ψ| as it is. */
  private final PermutationGroup symmetries;

  private final Trial state;
  private final Ensemble chains;
  private final long seed;
  private List<State.Step> steps = List.of();
  private List<Warning> doubts = List.of();
  private double rival = Double.MAX_VALUE;
  private OptionalDouble pilot = OptionalDouble.empty();
  private int nudges;
  private @Nullable VariationalState<PauliSum> exactlySampled;

  ProjectedState(
      ProjectedSpace space,
      PauliSum hamiltonian,
      ProjectedSpace.Label label,
      PermutationGroup symmetries,
      Trial state,
      Ensemble chains,
      long seed) {
    this.space = space;
    this.hamiltonian = hamiltonian;
    this.label = label;
    this.symmetries = symmetries;
    this.state = state;
    this.chains = chains;
    this.seed = seed;
  }

  /**
   * Takes note of the search that led here, and of the energy that another sector could well reach.
   */
  ProjectedState after(List<State.Step> search, List<Warning> found, double rivalHope) {
    steps = List.copyOf(search);
    doubts = found;
    rival = rivalHope;
    return this;
  }

  /** Takes note of a second opinion. */
  public ProjectedState reviewed(OptionalDouble pilotEnergy, List<Warning> found) {
    pilot = pilotEnergy;
    addWarnings(found);
    return this;
  }

  /** The state of a nudged Hamiltonian, which has kept some of the symmetries. */
  ProjectedState nudged(
      PauliSum total, PermutationGroup kept, Trial moved, Ensemble from, long other) {
    return new ProjectedState(
        space, total, label, kept, moved, from.fork(other), Seeds.derive(other, 1));
  }

  ProjectedSpace space() {
    return space;
  }

  PauliSum hamiltonian() {
    return hamiltonian;
  }

  PermutationGroup symmetries() {
    return symmetries;
  }

  Trial state() {
    return state;
  }

  Ensemble chains() {
    return chains;
  }

  boolean isEven() {
    return label.flip() != 0 && Invariance.isEven(hamiltonian);
  }

  /** Whether its variance is high enough for a warning. */
  public boolean isRough() {
    return !roughness(variance()).isEmpty();
  }

  private List<Warning> roughness(double variance) {
    return Diagnostics.highVariance(
        "the state", variance, hamiltonian.sites(), space.system().scale(), space.tuning(), REMEDY);
  }

  private boolean isFree() {
    return hamiltonian.equals(space.system().hamiltonian());
  }

  private static String shape(
      ProjectedSpace space, ProjectedSpace.Label label, ProjectedAnsatz ansatz) {
    Layout layout = ansatz.layout();
    return SavedProjection.KIND
        + (layout.isPaired() ? "pair product and RBM" : "RBM")
        + " of "
        + layout.spins()
        + " spins, "
        + layout.units()
        + " hidden units and "
        + ansatz.images().size()
        + " images, with "
        + (space.sector().fixedMagnetization()
            ? "magnetization " + space.sector().magnetization() + ", "
            : "")
        + label;
  }

  static Snapshot snapshot(
      ProjectedSpace space,
      ProjectedSpace.Label label,
      Trial state,
      Optional<SavedProjection.Place> place) {
    ProjectedAnsatz ansatz = state.ansatz();
    return new Snapshot(
        shape(space, label, ansatz),
        new SavedProjection(
                ansatz.layout(),
                ansatz.copies(),
                label.flip(),
                label.irrep().number(),
                space.sector().down(),
                state.parameters(),
                place)
            .numbers());
  }

  /** A nudged state has none, since its copies stand for images. */
  @Override
  public Optional<Snapshot> snapshot() {
    return isFree()
        ? Optional.of(snapshot(space, label, state, Optional.empty()))
        : Optional.empty();
  }

  @Override
  public Optional<Snapshot> stored() {
    return snapshot();
  }

  @Override
  public Optional<String> ansatz() {
    return Optional.of(shape(space, label, state.ansatz()));
  }

  @Override
  public Map<String, Object> sector() {
    Map<String, Object> sector = new LinkedHashMap<>();
    if (isFree()) {
      if (space.sector().fixedMagnetization()) {
        sector.put("magnetization", space.sector().magnetization());
      }
      sector.put("wave_vector", label.irrep().waveVector());
      sector.put("representation", label.irrep().name());
      if (label.flip() != 0) {
        sector.put("spin_flip", label.flip() > 0 ? "even" : "odd");
      }
    }
    return sector;
  }

  @Override
  public Map<String, Number> figures() {
    Map<String, Number> figures = new LinkedHashMap<>();
    if (space.tuning().effort() == Effort.PRECISE) {
      pilot.ifPresent(energy -> figures.put("pilot_energy", energy));
      figures.put(
          "energy_bias",
          Math.max(
              Descent.bias(variance(), space.system().scale()),
              energy().mean() - 2 * energy().error() - pilot.orElse(Double.POSITIVE_INFINITY)));
    }
    return figures;
  }

  @Override
  public List<State.Step> steps() {
    return steps;
  }

  @Override
  public boolean isLowest() {
    return !space.options().namesSector();
  }

  /** An operator with the same mean in a state of some symmetries, and less noise. */
  static PauliSum averaged(PauliSum operator, PermutationGroup group, boolean even) {
    return group.average(
        even
            ? PauliSum.of(
                operator.sites(),
                operator.terms().stream()
                    .filter(term -> term.string().readSites().length % 2 == 0)
                    .toList())
            : operator);
  }

  /** The samples of each chain in a measurement: even, and enough to split for R-hat. */
  private int length() {
    return Math.max(4, (chains.lengthFor(space.tuning().samples()) + 1) / 2 * 2);
  }

  /** The Hamiltonian, and then some more operators. */
  private Samples observe(List<PauliSum> operators) {
    for (PauliSum operator : operators) {
      if (operator.sites() != hamiltonian.sites()) {
        throw new BadInputException(
            operator
                + " is defined on "
                + operator.sites()
                + " spins, and the state has "
                + hamiltonian.sites());
      }
    }
    List<PauliSum> all =
        new ArrayList<>(List.of(isAssessed() ? hamiltonian.times(0) : hamiltonian));
    operators.forEach(operator -> all.add(averaged(operator, symmetries, isEven())));
    return chains
        .draw(
            length() * chains.groups().size() * Walkers.COUNT,
            List.of(new Draw.Request(state, LocalTerms.of(all, space.sector()), false)))
        .get(0);
  }

  @Override
  protected Quality assess() {
    return assess(observe(List.of()));
  }

  private Quality assess(Samples samples) {
    Measurement measured = samples.measurement().slice(0, 1);
    Estimate energy = measured.estimate(0);
    double variance = samples.step().variance();
    List<Warning> warnings = new ArrayList<>(doubts);
    warnings.addAll(roughness(variance));
    warnings.addAll(Diagnostics.disagreement(measured, length()));
    if (rival < energy.mean() + 2 * energy.error()) {
      warnings.add(Diagnostics.nearlyDegenerate("two sectors of the symmetries"));
    }
    boolean mirrored =
        space.sector().fixedMagnetization()
            && space.sector().magnetization() != 0
            && !space.search().pinned()
            && Invariance.isEven(hamiltonian);
    if (isFree() && isLowest() && (mirrored || !label.irrep().isSingle())) {
      warnings.add(Diagnostics.DEGENERATE);
    }
    return new Quality(energy, variance, List.copyOf(warnings));
  }

  @Override
  public Measurement measure(List<PauliSum> observables) {
    Samples samples = observe(observables);
    assessOnce(() -> assess(samples));
    Measurement values = samples.measurement().slice(1, 1 + observables.size());
    return values.withWarnings(Diagnostics.disagreement(values, length()));
  }

  @Override
  public List<Nudged<PauliSum>> nudge(PauliSum cost, double[] betas, List<PauliSum> observables) {
    return new NudgeRoute(this, Seeds.derive(seed, nudges++)).nudge(cost, betas, observables);
  }

  @Override
  public Measurement response(PauliSum cost, List<PauliSum> observables) {
    return new NudgeRoute(this, Seeds.derive(seed, nudges++))
        .response(cost, observables, false)
        .slopes();
  }

  @Override
  public List<Response> responses(List<PauliSum> sources, List<PauliSum> observables) {
    return sources.stream()
        .map(
            source -> new NudgeRoute(this, Seeds.derive(seed, nudges++)).whole(source, observables))
        .toList();
  }

  private VariationalState<PauliSum> exactlySampled() {
    if (exactlySampled == null) {
      var plain =
          new SpinSpace(
              new SignGauge(new BitSet(), false), space.sampler(), space.search().beyond());
      var wavefunction =
          new GuidedWavefunction(
              AmplitudeFamily.asItIs(plain, state.ansatz(), state.parameters()),
              state.sum(),
              space.moves());
      exactlySampled =
          VmcState.of(
              Problem.of(
                  hamiltonian,
                  wavefunction.ansatz(),
                  space.system().scale(),
                  Double.POSITIVE_INFINITY,
                  List.of()),
              space.tuning(),
              wavefunction,
              Seeds.derive(seed, -1));
    }
    return exactlySampled;
  }

  @Override
  public Optional<Amplitudes> amplitudes() {
    return exactlySampled().amplitudes();
  }

  @Override
  public double[][] sample(int count) {
    return exactlySampled().sample(count);
  }

  @Override
  public LogPsi logPsi(double[][] configurations) {
    return exactlySampled().logPsi(configurations);
  }

  @Override
  public Measurement estimate(int replicas, List<LocalEstimator> estimators) {
    return exactlySampled().estimate(replicas, estimators);
  }

  @Override
  public Detector detector(List<PauliSum> observables) {
    return exactlySampled().detector(observables);
  }
}
