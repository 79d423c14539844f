package io.qep.vmc.internal.state;

import io.qep.models.Operator;
import io.qep.models.Seeds;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Nudged;
import io.qep.models.solver.Warning;
import io.qep.numerics.Parallel;
import io.qep.vmc.internal.core.Ansatz;
import io.qep.vmc.internal.core.Batch;
import io.qep.vmc.internal.core.Diagnostics;
import io.qep.vmc.internal.core.LocalValues;
import io.qep.vmc.internal.core.Problem;
import io.qep.vmc.internal.core.Request;
import io.qep.vmc.internal.core.Tuning;
import io.qep.vmc.internal.core.Wavefunction;
import io.qep.vmc.internal.sr.DenseNudge;
import io.qep.vmc.internal.sr.ImplicitStep;
import io.qep.vmc.internal.sr.StochasticReconfiguration;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the states of H + βC for several β and C, starting from the free state. Each step draws one
 * fresh set of samples, which all the states share.
 *
 * <p>A precise result goes on stepping after convergence, and measures each block of samples with
 * another iterate. The noise of the optimizer then averages out, and is part of the error bar.
 */
final class Nudges<O extends Operator<O>, C> {
  /** Below this effective share of the free state's samples, they are drawn from all the states. */
  private static final double ENOUGH_OVERLAP = 0.5;

  /** The groups that share an iterate where steps add little noise. */
  private static final int QUIET_STRIDE = 4;

  /**
   * A nudge that multiplies the parameters by so much, on more than so many spins, leaves the
   * samples of a step too few to follow a soft mode. On Kitaev's model in a field, with 24 spins,
   * the slopes then fall a fifth short.
   */
  private static final double WIDE_SPLIT = 8;

  private static final int WELL_SAMPLED = 20;

  /** The relative error of the shifts that calls for a longer measurement, and the aim of that. */
  private static final double NOISY = 0.05;

  private static final double AIM = 0.015;

  private final VmcState<O, C> free;
  private final Tuning tuning;
  private final List<O> costs;
  private final long seed;
  private final Ansatz<O, C> ansatz;
  private final StochasticReconfiguration<C> reconfiguration;

  /** The free state as a member of the nudged states' ansatz. */
  private final Wavefunction<C> origin;

  private final List<NudgedDescent<O, C>> descents = new ArrayList<>();
  private final SharedSamples<C> samples;

  /** Whether sweeps have moved the states most of the way, so that steps only polish them. */
  private final boolean swept;

  /** Whether there are two states, of which the second is the mirror image of the first. */
  private final boolean mirrored;

  private List<Warning> warnings = List.of();
  private int steps;

  /** Each β goes with a cost. */
  Nudges(VmcState<O, C> free, List<O> costs, double[] betas, long seed) {
    this(free, costs, betas, false, seed);
  }

  private Nudges(VmcState<O, C> free, List<O> costs, double[] betas, boolean central, long seed) {
    this.free = free;
    this.costs = costs;
    this.seed = seed;
    tuning = free.tuning();
    tuning.begin("nudged state");
    Problem<O, C> problem = free.problem();
    reconfiguration = new StochasticReconfiguration<>(tuning.step().forNudges(), problem.scale());

    List<O> hamiltonians =
        IntStream.range(0, betas.length)
            .mapToObj(k -> problem.hamiltonian().plus(costs.get(k).times(betas[k])))
            .toList();
    Ansatz<O, C> wide = problem.ansatz();
    for (O hamiltonian : hamiltonians) {
      wide = wide.widenedFor(hamiltonian);
    }
    ansatz = wide;
    mirrored = central && ansatz.stepsByRows();
    origin = ansatz.adopt(free.wavefunction());
    samples =
        new SharedSamples<>(
            free.ownChains().fork(origin, Seeds.derive(seed, 0)), tuning, Seeds.derive(seed, -1));
    List<Optional<Ansatz<O, C>>> moved =
        Parallel.map(betas.length, k -> ansatz.movedTo(hamiltonians.get(k)));
    swept = moved.stream().anyMatch(Optional::isPresent);
    for (int k = 0; k < betas.length; k++) {
      Problem<O, C> nudged = problem.nudged(hamiltonians.get(k), moved.get(k).orElse(ansatz));
      descents.add(
          new NudgedDescent<>(
              nudged,
              betas[k],
              swept ? nudged.ansatz().adopt(origin) : origin,
              tuning,
              ansatz.stepsByRows()
                  ? new DenseNudge<>(nudged, tuning, origin.parameters())
                  : new ImplicitStep<>(nudged, tuning, reconfiguration)));
    }
  }

  /** At ±β, so near that their difference is linear. Steps by rows then serve both at once. */
  static <O extends Operator<O>, C> Nudges<O, C> central(
      VmcState<O, C> free, O cost, double beta, long seed) {
    return new Nudges<>(free, List.of(cost, cost), new double[] {beta, -beta}, true, seed);
  }

  /** Those that take steps of their own. */
  private List<NudgedDescent<O, C>> stepping() {
    return mirrored ? descents.subList(0, 1) : descents;
  }

  /** Something of the free state, followed by the same of each nudged state. */
  private <T> List<T> ofAll(T first, Function<NudgedDescent<O, C>, T> part) {
    return Stream.concat(Stream.of(first), descents.stream().map(part)).toList();
  }

  private List<Wavefunction<C>> states() {
    return ofAll(origin, NudgedDescent::wavefunction);
  }

  List<Nudged<O>> run(List<O> observables) {
    return within(Double.POSITIVE_INFINITY, observables).orElseThrow();
  }

  /** Empty if a state moves further from the free one than a distance |δψ|. */
  Optional<List<Nudged<O>>> within(double farthest, List<O> observables) {
    BooleanSupplier tooFar =
        () -> descents.stream().anyMatch(descent -> descent.rule().distance() > farthest);
    try {
      if (swept) {
        // A nudged state may live where the free one vanishes.
        samples.mix(states());
        step();
      } else {
        firstStep();
        warnings =
            NudgedDescent.converge(
                steps + 1, tuning.maxSteps(), number -> step() || tooFar.getAsBoolean());
      }
      return tooFar.getAsBoolean() ? Optional.empty() : Optional.of(measure(observables));
    } finally {
      descents.forEach(descent -> descent.rule().close());
    }
  }

  /** The largest distance that a state has come, if its steps keep track of that. */
  double distance() {
    return descents.stream().mapToDouble(descent -> descent.rule().distance()).max().orElse(0);
  }

  private List<Nudged<O>> measure(List<O> observables) {
    boolean quiet = swept || stepping().stream().allMatch(descent -> descent.rule().isQuiet());
    if (!quiet
        && tuning.isPrecise()
        && ansatz.splitting() >= WIDE_SPLIT
        && free.problem().hamiltonian().sites() > WELL_SAMPLED) {
      warnings = Stream.concat(warnings.stream(), Stream.of(Diagnostics.BROKEN_SYMMETRY)).toList();
    }
    Iterates<O, C> iterates = iterates(quiet ? QUIET_STRIDE : 1);
    Optional<Measurement> before =
        ansatz.averages(origin, free.problem().hamiltonian(), observables);
    List<O> wanted = before.isPresent() ? List.of() : observables;
    List<Measurement> shifts = iterates.shifts(wanted);
    int times = lengthening(shifts);
    if (times > 1) {
      iterates = quiet ? iterates(1) : iterates;
      shifts = iterates.shiftsOfMean(wanted, times, tuning.stepSamples());
    }
    List<Nudged<O>> results = new ArrayList<>();
    for (int k = 1; k <= descents.size(); k++) {
      Nudged<O> sampled = result(k, shifts.get(k - 1), iterates.meanOf(k));
      results.add(before.map(values -> averaged(sampled, values, observables)).orElse(sampled));
    }
    return results;
  }

  /** The states for each group of chains, with a step before every so many. */
  private Iterates<O, C> iterates(int stride) {
    List<List<Wavefunction<C>>> iterates = new ArrayList<>();
    for (int group = 0; group < tuning.groups(); group++) {
      if (group > 0 && tuning.isPrecise() && group % stride == 0) {
        step();
      }
      iterates.add(states());
    }
    return new Iterates<>(
        ansatz,
        ofAll(free.problem().hamiltonian(), descent -> descent.problem().hamiltonian()),
        iterates,
        samples);
  }

  /**
   * How many times as long a measurement deserves to be, after steps that cost far more than it.
   */
  private int lengthening(List<Measurement> usual) {
    double error = Iterates.relativeError(usual);
    if (!ansatz.stepsByRows()
        || tuning.fineness() == 1
        || samples.isMixture()
        || !(error > NOISY)) {
      return 1;
    }
    double affordable = ansatz.costOfStep() * steps * tuning.stepSamples() / tuning.samples();
    return (int) Math.min(affordable, Math.pow(error / AIM, 2));
  }

  /** The result with shifts that the ansatz has without sampling. */
  private Nudged<O> averaged(Nudged<O> sampled, Measurement before, List<O> observables) {
    Measurement shifts =
        sampled
            .state()
            .measure(observables)
            .plus(before.times(-1))
            .withWarnings(sampled.shifts().warnings());
    return new Nudged<>(sampled.beta(), sampled.state(), shifts, sampled.energyShift());
  }

  private Nudged<O> result(int k, Measurement shifts, double[] mean) {
    NudgedDescent<O, C> descent = descents.get(k - 1);
    Problem<O, C> problem = descent.problem();
    Wavefunction<C> wavefunction = problem.ansatz().at(mean);
    var state =
        new VmcState<>(
            problem,
            tuning,
            wavefunction,
            () -> samples.chainsFor(k, wavefunction, Seeds.derive(seed, k, 1)),
            warnings,
            Seeds.derive(seed, k, 2));
    Measurement doubted =
        shifts
            .withWarnings(warnings)
            .withWarnings(
                problem
                    .ansatz()
                    .highVariance("a nudged state", descent.variance(), problem, tuning));
    return new Nudged<>(
        descent.beta(), state, doubted.slice(1, shifts.size()), doubted.slice(0, 1));
  }

  /** At the free state every force is β Cov(O, C), so one linear solve serves every β. */
  private void firstStep() {
    if (ansatz.stepsByRows()) {
      return;
    }
    steps = 1;
    C hamiltonian = free.problem().compiled();
    Batch<C> batch =
        samples
            .draw(List.of(new Request<>(origin, hamiltonian, false)), tuning.stepSamples())
            .get(0);
    var units = new IdentityHashMap<O, StochasticReconfiguration.Step>();
    for (int k = 0; k < costs.size(); k++) {
      StochasticReconfiguration.Step unit =
          units.computeIfAbsent(
              costs.get(k),
              cost ->
                  reconfiguration.step(
                      batch,
                      hamiltonian,
                      batch.covariance(batch.localValues(ansatz.compile(cost))),
                      1));
      NudgedDescent<O, C> descent = descents.get(k);
      descent.moveTo(
          ((ImplicitStep<C>) descent.rule())
              .take(batch, reconfiguration.scaled(batch, unit, descent.beta())));
    }
  }

  /** Returns whether every state has converged. */
  private boolean step() {
    steps++;
    C hamiltonian = free.problem().compiled();
    List<Request<C>> requests =
        ofAll(
            new Request<>(origin, hamiltonian, false),
            descent -> descent.request(ansatz.stepsByRows() && stepping().contains(descent)));
    int count = descents.get(0).rule().samples(tuning.stepSamples());
    List<Batch<C>> batches = samples.draw(requests, count);
    double enough = ENOUGH_OVERLAP * batches.get(0).effectiveFraction();
    if (!samples.isMixture() && batches.stream().anyMatch(b -> !(b.effectiveFraction() > enough))) {
      samples.mix(states());
      batches = samples.draw(requests, count);
    }
    if (mirrored) {
      return descents
          .get(0)
          .stepWith(descents.get(1), steps, batches.get(1), batches.get(2), origin.parameters());
    }
    LocalValues freeEnergy = batches.get(0).localValues(hamiltonian);
    boolean converged = true;
    for (int k = 0; k < descents.size(); k++) {
      converged &= descents.get(k).step(steps, batches.get(k + 1), batches.get(0), freeEnergy);
    }
    return converged;
  }
}
