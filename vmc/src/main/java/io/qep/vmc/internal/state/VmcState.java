package io.qep.vmc.internal.state;

import io.qep.models.ComputationException;
import io.qep.models.Operator;
import io.qep.models.Require;
import io.qep.models.Seeds;
import io.qep.models.solver.Amplitudes;
import io.qep.models.solver.Detector;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Nudged;
import io.qep.models.solver.Response;
import io.qep.models.solver.Snapshot;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import io.qep.samplers.Chains;
import io.qep.vmc.internal.core.ChainGroups;
import io.qep.vmc.internal.core.Diagnostics;
import io.qep.vmc.internal.core.Lanes;
import io.qep.vmc.internal.core.Problem;
import io.qep.vmc.internal.core.Tuning;
import io.qep.vmc.internal.core.Wavefunction;
import io.qep.vmc.state.LocalEstimator;
import io.qep.vmc.state.LogPsi;
import io.qep.vmc.state.VariationalState;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** An optimized wavefunction with its chains. Every measurement is made on fresh samples. */
public final class VmcState<O extends Operator<O>, C> extends SampledState<O>
    implements VariationalState<O> {

  private final Problem<O, C> problem;
  private final Tuning tuning;
  private final Wavefunction<C> wavefunction;
  private final StateSamples<C> samples;

  /** Those of the problem, and then those of the search. */
  private final List<Warning> doubts;

  private final long seed;
  private int nudges;
  private List<Step> steps = List.of();
  private OptimizerNoise noise = OptimizerNoise.NONE;

  VmcState(
      Problem<O, C> problem,
      Tuning tuning,
      Wavefunction<C> wavefunction,
      Supplier<ChainGroups<C>> chains,
      List<Warning> history,
      long seed) {
    this.problem = problem;
    this.tuning = tuning;
    this.wavefunction = wavefunction;
    samples = new StateSamples<>(wavefunction, problem.hamiltonian().sites(), tuning, chains, seed);
    doubts = new ArrayList<>(problem.doubts());
    doubts.addAll(history);
    this.seed = seed;
  }

  /** A wavefunction that was found by other means, with chains that start when they are needed. */
  public static <O extends Operator<O>, C> VmcState<O, C> of(
      Problem<O, C> problem, Tuning tuning, Wavefunction<C> wavefunction, long seed) {
    return new VmcState<>(
        problem,
        tuning,
        wavefunction,
        () ->
            new ChainGroups<>(
                wavefunction, tuning.groups(), 2 * tuning.burnIn(), Seeds.derive(seed, -2)),
        List.of(),
        seed);
  }

  /** Takes note of the search that led here. */
  VmcState<O, C> after(List<Step> search, OptimizerNoise left) {
    noise = left;
    steps = List.copyOf(search);
    return this;
  }

  /** The same for a search that leaves no iterates. */
  public VmcState<O, C> after(List<Step> search) {
    return after(search, OptimizerNoise.NONE);
  }

  /** Takes note of an earlier search, from whose end its own went on. */
  public VmcState<O, C> following(VmcState<O, ?> earlier) {
    return after(Stream.concat(earlier.steps.stream(), steps.stream()).toList(), noise);
  }

  /** Takes note of further doubts about its search. */
  public VmcState<O, C> doubted(List<Warning> more) {
    doubts.addAll(more);
    return this;
  }

  /** Drops a doubt from before the search, which its result has settled. */
  public VmcState<O, C> without(Warning doubt) {
    doubts.remove(doubt);
    return this;
  }

  /** Whether the search itself gives cause for doubt. It takes no further samples to tell. */
  public boolean endedInDoubt() {
    return !doubts.isEmpty() || search().isDoubtful();
  }

  public SearchLog<O> search() {
    return new SearchLog<>(problem, tuning, steps);
  }

  @Override
  public Map<String, Object> sector() {
    return problem.ansatz().sector();
  }

  @Override
  public boolean isLowest() {
    return problem.ansatz().isLowest();
  }

  @Override
  public Optional<String> ansatz() {
    return Optional.of(problem.ansatz().shape());
  }

  @Override
  public List<Step> steps() {
    return steps;
  }

  @Override
  public Optional<Snapshot> snapshot() {
    return Optional.of(problem.ansatz().snapshot(wavefunction.parameters()));
  }

  /** With the optimizer's noise, without which the error bars would be too small. */
  @Override
  public Optional<Snapshot> stored() {
    return Optional.of(noise.before(problem.ansatz().stored(wavefunction.parameters())));
  }

  public Problem<O, C> problem() {
    return problem;
  }

  public Tuning tuning() {
    return tuning;
  }

  public Wavefunction<C> wavefunction() {
    return wavefunction;
  }

  /** The chains that it was found with, which may be on a guide. */
  ChainGroups<C> ownChains() {
    return samples.own();
  }

  /**
   * Under a clock, the energy is measured first, which shows how many samples there is time for.
   */
  private StateSamples<C> timed() {
    if (tuning.supervision().isTimed()) {
      energy();
    }
    return samples;
  }

  /** Chains on |ψ|² itself, all of which have started. */
  public ChainGroups<C> chains() {
    return timed().chains();
  }

  @Override
  public Optional<Amplitudes> amplitudes() {
    return wavefunction.amplitudes();
  }

  @Override
  protected Quality assess() {
    return assess(averages(List.of(), 1));
  }

  @Override
  public Measurement measure(List<O> observables) {
    return measure(observables, 1);
  }

  @Override
  public Measurement measure(List<O> observables, int times) {
    Require.atLeast("times", times, 1);
    return problem
        .ansatz()
        .averages(wavefunction, problem.hamiltonian(), observables)
        .orElseGet(() -> sampled(observables, times));
  }

  private Measurement sampled(List<O> observables, int times) {
    Averages averages = averages(observables, times);
    assessOnce(() -> assess(averages));
    Measurement values = averages.values().slice(2, 2 + observables.size());
    return noise
        .widen(values, wavefunction, problem.ansatz(), observables)
        .withWarnings(Diagnostics.disagreement(values, averages.length()));
  }

  @Override
  public double[][] sample(int count) {
    Require.samples(count, problem.hamiltonian().sites());
    return timed().sample(count);
  }

  double[][] rows(double[] tile) {
    return samples.rows(tile);
  }

  @Override
  public LogPsi logPsi(double[][] configurations) {
    for (int k = 0; k < configurations.length; k++) {
      Require.vector("configuration " + k, configurations[k], problem.hamiltonian().sites());
    }
    var log = new LogPsi(new double[configurations.length], new double[configurations.length]);
    for (int from = 0; from < configurations.length; from += Chains.LANES) {
      double[] rows = wavefunction.host().logPsi(Lanes.tile(configurations, from));
      int count = Math.min(Chains.LANES, configurations.length - from);
      System.arraycopy(rows, 0, log.logModulus(), from, count);
      System.arraycopy(rows, Chains.LANES, log.phase(), from, count);
    }
    return log;
  }

  @Override
  public Measurement estimate(int copies, List<LocalEstimator> estimators) {
    Require.atLeast("replicas", copies, 1);
    return timed().estimate(copies, estimators);
  }

  @Override
  public Detector detector(List<O> observables) {
    if (wavefunction.lanes() != Chains.LANES) {
      throw Detector.refusal();
    }
    return problem.ansatz().detector(this, chains(), observables);
  }

  /** The energy, while that is still unknown, a spare place, and then the observables. */
  private Averages averages(List<O> observables, int times) {
    tuning.begin("measurement");
    O nothing = problem.hamiltonian().times(0);
    C compiled =
        problem
            .ansatz()
            .compile(List.of(isAssessed() ? nothing : problem.hamiltonian(), nothing), observables);
    int count = 2 + observables.size();
    return isAssessed()
        ? samples.averages(compiled, count, times)
        : samples.withEnergy(problem, compiled, count, times);
  }

  /** The samples of each chain in a measurement: even, and enough to split for R-hat. */
  public int length() {
    return timed().length();
  }

  private Quality assess(Averages averages) {
    Measurement measured = averages.values().slice(0, 1);
    Estimate energy = measured.estimate(0);
    double variance = averages.variance();
    if (!Double.isFinite(energy.mean() + variance)) {
      throw new ComputationException(
          "the local energy is not finite in the final measurement. Rescale the Hamiltonian if its"
              + " coefficients are extreme, or raise VmcSettings.diagonalShift");
    }
    List<Warning> warnings = new ArrayList<>(doubts);
    warnings.addAll(
        Diagnostics.stuck(energy, problem.ceiling(), problem.scale(), ownChains().acceptance()));
    warnings.addAll(problem.ansatz().highVariance("the state", variance, problem, tuning));
    warnings.addAll(Diagnostics.disagreement(measured, averages.length()));
    warnings.addAll(
        Diagnostics.inaccurate(
            energy, problem.bias(variance), tuning.accuracy(), problem.ansatz().remedy()));
    return new Quality(energy, variance, List.copyOf(warnings));
  }

  @Override
  public List<Nudged<O>> nudge(O cost, double[] betas, List<O> observables) {
    for (double beta : betas) {
      problem.ansatz().requireNudge(problem.hamiltonian(), cost, Require.finite("beta", beta));
    }
    return follow(cost, betas, observables);
  }

  /** The seed of the next nudge. */
  public long nextSeed() {
    return Seeds.derive(seed, nudges++);
  }

  List<Nudged<O>> follow(O cost, double[] betas, List<O> observables) {
    if (betas.length == 0) {
      return List.of();
    }
    long stream = nextSeed();
    List<Nudged<O>> beyond =
        IndependentNudges.ifNeeded(
            this,
            problem.hamiltonian(),
            problem.ansatz()::solverBeyond,
            cost,
            betas,
            observables,
            stream);
    return beyond.isEmpty()
        ? new Nudges<>(this, Collections.nCopies(betas.length, cost), betas, stream)
            .run(observables)
        : beyond;
  }

  @Override
  public Measurement response(O cost, List<O> observables) {
    return new Responses<>(this).slopes(cost, observables);
  }

  /** Where each step builds the Jacobian, a precise state goes on with a quarter of its chains. */
  @Override
  public State<O> rough() {
    return problem.ansatz().stepsByRows() && tuning.isPrecise()
        ? new VmcState<>(
            problem,
            tuning.quartered(),
            wavefunction,
            () -> ownChains().fork(wavefunction, nextSeed()),
            List.of(),
            nextSeed())
        : this;
  }

  /** The length that a response would have over a gap of one energy scale. */
  public double typicalResponse(O cost, List<O> observables) {
    return new Responses<>(this).typical(cost, observables);
  }

  /** A response that was found on its samples, with a warning if that is lost in its noise. */
  public Measurement judged(Measurement slopes, O cost, List<O> observables) {
    return new Responses<>(this).judged(slopes, typicalResponse(cost, observables));
  }

  @Override
  public List<Response> responses(List<O> sources, List<O> observables) {
    return new Responses<>(this).block(sources, observables);
  }

  /** Nudges that step by rows share no samples, so each may keep the symmetries that it can. */
  @Override
  public List<Measurement> slopes(List<O> sources, List<O> observables) {
    return problem.ansatz().stepsByRows()
        ? sources.stream().map(source -> response(source, observables)).toList()
        : responses(sources, observables).stream().map(Response::slopes).toList();
  }

  @Override
  public Optional<Measurement> approximateResponses(List<O> sources, List<O> observables) {
    return problem
        .ansatz()
        .approximateResponses(
            wavefunction, this::chains, problem.hamiltonian(), sources, observables);
  }
}
