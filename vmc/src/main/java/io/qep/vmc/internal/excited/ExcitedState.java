package io.qep.vmc.internal.excited;

import io.qep.models.BadInputException;
import io.qep.models.Operator;
import io.qep.models.Require;
import io.qep.models.solver.Detector;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Nudged;
import io.qep.models.solver.Warning;
import io.qep.numerics.Vectors;
import io.qep.vmc.internal.state.SampledState;
import io.qep.vmc.internal.state.VmcState;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/** An excited state in the tangent space of a ground state. It settles when it is first used. */
public final class ExcitedState<O extends Operator<O>, C> extends SampledState<O> {
  private final LevelProblem<O, C> problem;
  private final List<double[]> start;

  /** Why a level may have been missed, given how far above the ground state this one lies. */
  private final DoubleFunction<List<Warning>> doubts;

  private BlockEigensolver.@Nullable Block block;

  public ExcitedState(
      LevelProblem<O, C> problem, List<double[]> start, DoubleFunction<List<Warning>> doubts) {
    this.problem = problem;
    this.start = start;
    this.doubts = doubts;
  }

  public VmcState<O, C> ground() {
    return problem.ground();
  }

  private BlockEigensolver.Block block() {
    if (block == null) {
      block = BlockEigensolver.settle(problem, start);
    }
    return block;
  }

  @Override
  public boolean isLowest() {
    return problem.level() == 0;
  }

  @Override
  public Detector detector(List<O> observables) {
    throw new BadInputException(
        "vmc samples the ground state alone, so it cannot draw shots from an excited level. Leave"
            + " shots out, or use the Exact solver");
  }

  @Override
  protected Quality assess() {
    return assess(tally(List.of()));
  }

  @Override
  public Measurement measure(List<O> observables) {
    ExcitedEstimator<O, C> tally = tally(observables);
    assessOnce(() -> assess(tally));
    return tally.means(0).slice(1, 1 + observables.size());
  }

  /** Close levels mix with the noise of a step, so each iterate separates them afresh. */
  private ExcitedEstimator<O, C> tally(List<O> observables) {
    List<double[]> vectors = block().vectors();
    C hamiltonian = problem.ansatz().compile(problem.hamiltonian());
    return new ExcitedEstimator<>(
        problem,
        List.of(problem.hamiltonian()),
        observables,
        group ->
            List.of(
                block().hurried()
                    ? vectors.get(problem.level())
                    : problem
                        .lowest(problem.draw(hamiltonian, 1), vectors)
                        .get(problem.level())
                        .vector()));
  }

  /** The chains are those of the ground state, and so are their diagnostics. */
  private Quality assess(ExcitedEstimator<O, C> tally) {
    Estimate energy = tally.means(0).estimate(0);
    Estimate lowest = ground().energy();
    List<Warning> warnings = new ArrayList<>(ground().warnings());
    warnings.addAll(block().warnings());
    warnings.addAll(tally.warnings(0, "level " + problem.level()));
    warnings.addAll(doubts.apply(energy.mean() - lowest.mean()));
    return new Quality(
        new Estimate(energy.mean(), energy.error(), lowest.autocorrelationTime(), lowest.rHat()),
        tally.variance(0),
        List.copyOf(warnings));
  }

  @Override
  public List<Nudged<O>> nudge(O cost, double[] betas, List<O> observables) {
    if (betas.length == 0) {
      return List.of();
    }
    List<O> hamiltonians = new ArrayList<>(List.of(problem.hamiltonian()));
    for (double beta : betas) {
      O nudged = problem.hamiltonian().plus(cost.times(Require.finite("beta", beta)));
      // The ansatz is as wide as it gets. This refuses a cost that it cannot follow.
      if (!problem.ansatz().widenedFor(nudged).equals(problem.ansatz())) {
        throw new BadInputException(
            "the cost makes the nudged state complex, and vmc finds excited levels only with a real ansatz. Use the Exact solver");
      }
      hamiltonians.add(nudged);
    }
    List<double[]> vectors = block().vectors();
    var nudging = new LevelNudging<>(problem, vectors, cost, betas);
    var tally =
        new ExcitedEstimator<>(
            problem,
            hamiltonians,
            observables,
            group -> {
              if (group > 0) {
                nudging.step();
              }
              return nudging.states();
            });
    Measurement lessFree = tally.means(0).times(-1);
    List<Nudged<O>> results = new ArrayList<>();
    for (int k = 0; k < betas.length; k++) {
      Measurement shifts =
          tally
              .means(k + 1)
              .plus(lessFree)
              .withWarnings(block().warnings())
              .withWarnings(nudging.warnings(k))
              .withWarnings(tally.warnings(k + 1, "a nudged state"));
      var moved =
          new LevelProblem<>(ground(), problem.ansatz(), hamiltonians.get(k + 1), nudging.level(k));
      List<double[]> guesses = new ArrayList<>(vectors);
      guesses.addAll(BlockEigensolver.start(moved, k));
      results.add(
          new Nudged<>(
              betas[k],
              new ExcitedState<>(moved, guesses, doubts),
              shifts.slice(1, shifts.size()),
              shifts.slice(0, 1)));
    }
    return results;
  }

  /** A one-sided difference at a vanishing β, to which all of its noise is proportional. */
  @Override
  public Measurement response(O cost, List<O> observables) {
    double[] local = problem.draw(problem.ansatz().compile(cost), 1).origin().images()[0];
    double size = Vectors.norm(local) / Math.sqrt(local.length);
    double beta = vanishingBeta(problem.scale(), size);
    Measurement slopes =
        nudge(cost, new double[] {beta}, observables).get(0).shifts().times(1 / beta);
    return ground().judged(slopes, cost, observables);
  }
}
