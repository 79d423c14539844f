package io.qep.vmc.internal.state;

import io.qep.models.ComputationException;
import io.qep.models.Operator;
import io.qep.models.Seeds;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import io.qep.numerics.Vectors;
import io.qep.vmc.internal.core.Ansatz;
import io.qep.vmc.internal.core.Batch;
import io.qep.vmc.internal.core.ChainGroups;
import io.qep.vmc.internal.core.LocalValues;
import io.qep.vmc.internal.core.Problem;
import io.qep.vmc.internal.core.Request;
import io.qep.vmc.internal.core.Sampler;
import io.qep.vmc.internal.core.Tile;
import io.qep.vmc.internal.core.Tuning;
import io.qep.vmc.internal.core.Wavefunction;
import io.qep.vmc.internal.sr.ImplicitStep;
import io.qep.vmc.internal.sr.Objective;
import io.qep.vmc.internal.sr.StepRule;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * One wavefunction on its way down in energy, with fresh samples for each step. A {@link Sampler}
 * draws them, a {@link StepRule} moves the parameters, and a {@link Schedule} says for how long.
 */
public final class Descent<O extends Operator<O>, C> {
  /** The steps whose mean tells where it stands. */
  private static final int STANDING = 4;

  /** The growth of the variance in one step that shows a wreck, if it ends past the scale of H. */
  private static final double WRECKED = 100;

  /** A state on the way, with what its samples showed. */
  private record Visit(double[] parameters, State.Step found) {}

  private final Problem<O, C> problem;
  private final Tuning tuning;
  private final Sampler<C> sampler;
  private final StepRule<C> rule;

  /** The last two windows of them, without any that were undone. */
  private final List<Visit> visits = new ArrayList<>();

  private final List<State.Step> steps = new ArrayList<>();
  private Wavefunction<C> wavefunction;
  private List<double[]> configurations = List.of();
  private Schedule.End end = Schedule.End.HERE;
  private int goodSteps;

  public Descent(
      Problem<O, C> problem,
      Tuning tuning,
      Sampler<C> sampler,
      StepRule<C> rule,
      Wavefunction<C> start) {
    this.problem = problem;
    this.tuning = tuning;
    this.sampler = sampler;
    this.rule = rule;
    wavefunction = start;
  }

  /** By implicit steps, on Markov chains and until it has converged. */
  public static <O extends Operator<O>, C> VmcState<O, C> settle(
      Problem<O, C> problem, double[] start, Tuning tuning, long seed) {
    return settle(problem, start, false, tuning, seed);
  }

  /**
   * The same from a start that may be {@code far} from its end, and so needs few samples at first.
   */
  public static <O extends Operator<O>, C> VmcState<O, C> settle(
      Problem<O, C> problem, double[] start, boolean far, Tuning given, long seed) {
    Wavefunction<C> first = problem.ansatz().at(start);
    Tuning tuning =
        first.regions() > 1
            ? given.forLocal(first.dimension(), problem.hamiltonian().sites())
            : given;
    var chains =
        new ChainGroups<>(first, tuning.groups(), tuning.briefBurnIn(), Seeds.derive(seed, 0));
    int samples = far ? Convergence.fewSamples(tuning, first.dimension()) : tuning.stepSamples();
    return converged(problem, first, chains.sampler(tuning.supervision()), samples, tuning)
        .state(chains, Seeds.derive(seed, 1));
  }

  /** The same on any sampler, with so many samples in the first step. */
  public static <O extends Operator<O>, C> Descent<O, C> converged(
      Problem<O, C> problem,
      Wavefunction<C> start,
      Sampler<C> sampler,
      int samples,
      Tuning tuning) {
    var descent =
        new Descent<>(problem, tuning, sampler, new ImplicitStep<>(problem, tuning, null), start);
    descent.run("free state", new Convergence(tuning, samples), descent::offerCheckpoint);
    return descent;
  }

  /**
   * Takes note of the steps that led to its start, of which so many were last under the tolerance.
   */
  public Descent<O, C> after(List<State.Step> earlier, int good) {
    steps.addAll(earlier);
    goodSteps = good;
    return this;
  }

  /** Steps until the schedule ends it, and calls a listener between any two steps. */
  public void run(String stage, Schedule schedule, Runnable between) {
    tuning.begin(stage);
    try (rule) {
      Optional<Schedule.End> ending = Optional.empty();
      while (ending.isEmpty()) {
        ending =
            schedule
                .clock()
                .attempt(() -> step(stage, schedule))
                .orElseGet(() -> Optional.of(schedule.cutOff(this)));
        if (ending.isEmpty()) {
          between.run();
        }
      }
      end = ending.get();
    }
    if (end.averaged() && !iterates().isEmpty()) {
      // Iterates that only noise moves scatter about the minimum, so their mean is nearer than any.
      wavefunction = problem.ansatz().at(Vectors.mean(iterates()));
    }
  }

  private Optional<Schedule.End> step(String stage, Schedule schedule) {
    double annealed = schedule.annealed();
    Batch<C> batch =
        sampler.draw(
            new Request<>(wavefunction, problem.compiled(), problem.ansatz().stepsByRows()),
            rule.samples(schedule.samples()));
    LocalValues localEnergy = batch.localValues(problem.compiled());
    State.Step found = localEnergy.summary();
    if (wentWrong(found) && rule.backOff()) {
      wavefunction = problem.ansatz().at(visits.remove(visits.size() - 1).parameters());
      return Optional.empty();
    }
    if (!Double.isFinite(found.energy().mean() + found.variance())) {
      throw new ComputationException(
          "the local energy is not finite at step "
              + (steps.size() + 1)
              + " of the optimizer."
              + " Rescale the Hamiltonian if its coefficients are extreme, or raise VmcSettings.diagonalShift");
    }
    visits.add(new Visit(wavefunction.parameters(), found));
    if (visits.size() > Math.max(STANDING, 2 * tuning.patience())) {
      visits.remove(0);
    }
    steps.add(found);
    configurations = batch.tiles().stream().map(Tile::configurations).toList();
    boolean good = problem.reduced(found.variance()) <= tuning.fittedTo(problem, found).tolerance();
    goodSteps = good ? goodSteps + 1 : 0;

    Optional<Schedule.End> ending = schedule.after(this);
    tuning.report(stage, steps.size(), schedule.done(), found);
    if (ending.isEmpty() || ending.get().iterates() == 0) {
      Objective<C> energy = (on, local) -> problem.ansatz().forSteps(local);
      wavefunction = problem.ansatz().at(rule.step(batch, localEnergy, energy, annealed));
    }
    if (rule.remaining().isPresent()) {
      steps.remove(steps.size() - 1); // It moved nothing.
      return Optional.of(Schedule.End.HERE);
    }
    return ending;
  }

  /**
   * Whether the last step clearly raised both the energy and its variance, or wrecked the state.
   * Chains lag behind a wreck, so the energy that they give it may even be lower.
   */
  private boolean wentWrong(State.Step found) {
    if (visits.isEmpty()) {
      return false;
    }
    State.Step last = visits.get(visits.size() - 1).found();
    double noise = Math.hypot(found.energy().error(), last.energy().error());
    return !Double.isFinite(found.energy().mean() + found.variance())
        || (found.variance() > WRECKED * last.variance() && problem.reduced(found.variance()) > 1)
        || (found.variance() > 2 * last.variance()
            && found.energy().mean() > last.energy().mean() + 3 * noise);
  }

  /** One that holds the parameters alone. */
  public void offerCheckpoint() {
    tuning
        .supervision()
        .supervisor()
        .checkpoint(
            () -> Ansatz.asCheckpoint(problem.ansatz().snapshot(wavefunction.parameters())));
  }

  public Problem<O, C> problem() {
    return problem;
  }

  public Wavefunction<C> wavefunction() {
    return wavefunction;
  }

  public List<State.Step> steps() {
    return steps;
  }

  /** The last two windows of steps, without any that were undone. */
  List<State.Step> recent() {
    return visits.stream().map(Visit::found).toList();
  }

  /** That of the last step, as a tolerance has it. */
  public double reducedVariance() {
    return problem.reduced(steps.get(steps.size() - 1).variance());
  }

  /** The last steps in a row whose variance was under the tolerance. */
  public int goodSteps() {
    return goodSteps;
  }

  /** The mean of some figure over its last few steps, or infinity if it has taken none. */
  public double standing(ToDoubleFunction<State.Step> figure) {
    return last(STANDING)
        .map(Visit::found)
        .mapToDouble(figure)
        .average()
        .orElse(Double.POSITIVE_INFINITY);
  }

  private Stream<Visit> last(int count) {
    return visits.stream().skip(Math.max(0, visits.size() - count));
  }

  private List<double[]> iterates() {
    return last(end.iterates()).map(Visit::parameters).toList();
  }

  /**
   * The last iterates, each drawn in towards the state by as much as the variance has fallen since.
   * Near an eigenstate that is as the squared distance from it, so what is left is the noise of the
   * state itself.
   */
  private List<double[]> scatter() {
    double[] here = wavefunction.parameters();
    return last(end.iterates())
        .map(
            visit -> {
              double ratio = steps.get(steps.size() - 1).variance() / visit.found.variance();
              double share = ratio < 1 ? Math.sqrt(ratio) : 1;
              double[] drawn = here.clone();
              Vectors.addScaled(share, Vectors.difference(visit.parameters, here), drawn);
              return drawn;
            })
        .toList();
  }

  public List<Warning> warnings() {
    return Stream.concat(rule.warnings().stream(), end.warnings().stream()).toList();
  }

  /** Its result, with the chains that it has sampled. */
  public VmcState<O, C> state(ChainGroups<C> chains, long seed) {
    if (tuning.isPrecise() && tuning.accuracy() == 0 && !wavefunction.isGuided()) {
      tuning
          .supervision()
          .attempt(
              () ->
                  chains
                      .on(wavefunction, chains.groupsFor(tuning.stepSamples()))
                      .decorrelate(problem.compiled()));
    }
    return new VmcState<>(
            problem,
            visits.isEmpty()
                ? tuning
                : tuning.fittedTo(problem, visits.get(visits.size() - 1).found()),
            wavefunction,
            () -> chains,
            warnings(),
            seed)
        .after(
            steps,
            tuning.isPrecise()
                ? new OptimizerNoise(
                    end.averaged() ? iterates() : scatter(),
                    end.averaged(),
                    rule.remaining().stream().toList(),
                    configurations)
                : OptimizerNoise.NONE);
  }
}
