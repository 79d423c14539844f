package io.qep.vmc.internal.state;

import io.qep.models.Operator;
import io.qep.models.solver.Amplitudes;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Nudged;
import io.qep.models.solver.Response;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import io.qep.vmc.internal.core.Ansatz;
import io.qep.vmc.internal.core.Batch;
import io.qep.vmc.internal.core.Diagnostics;
import io.qep.vmc.internal.core.FullSum;
import io.qep.vmc.internal.core.LocalValues;
import io.qep.vmc.internal.core.Problem;
import io.qep.vmc.internal.core.Tuning;
import io.qep.vmc.internal.core.Wavefunction;
import io.qep.vmc.internal.sr.ImplicitStep;
import io.qep.vmc.internal.sr.StochasticReconfiguration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A variational state whose averages are sums over every configuration. It has no noise, so
 * whatever separates it from the exact state is the ansatz's error or the optimizer's.
 */
public final class FullSumState<O extends Operator<O>, C> extends SampledState<O> {
  private final Problem<O, C> problem;
  private final Tuning tuning;
  private final FullSum all;
  private final Batch<C> batch;
  private final List<Warning> history;

  private FullSumState(
      Problem<O, C> problem,
      Tuning tuning,
      FullSum all,
      Wavefunction<C> wavefunction,
      List<Warning> history) {
    this.problem = problem;
    this.tuning = tuning;
    this.all = all;
    batch = all.batch(wavefunction);
    this.history = history;
  }

  public static <O extends Operator<O>, C> FullSumState<O, C> settle(
      Problem<O, C> problem, double[] start, FullSum all, Tuning tuning) {
    Descent<O, C> descent =
        Descent.converged(
            problem,
            problem.ansatz().at(start),
            (request, samples) -> all.batch(request.wavefunction()),
            tuning.stepSamples(),
            tuning);
    return new FullSumState<>(problem, tuning, all, descent.wavefunction(), descent.warnings());
  }

  @Override
  protected Quality assess() {
    State.Step found = batch.localValues(problem.compiled()).summary();
    Estimate energy = Estimate.exact(found.energy().mean());
    Ansatz<O, C> ansatz = problem.ansatz();
    return new Quality(
        energy,
        found.variance(),
        Stream.of(
                problem.doubts(),
                history,
                ansatz.highVariance(
                    "the state", found.variance(), problem, tuning.fittedTo(problem, found)),
                Diagnostics.inaccurate(
                    energy, problem.bias(found.variance()), tuning.accuracy(), ansatz.remedy()))
            .flatMap(List::stream)
            .toList());
  }

  @Override
  public Optional<Amplitudes> amplitudes() {
    return batch.wavefunction().amplitudes();
  }

  @Override
  public Measurement measure(List<O> observables) {
    return Measurement.exact(
        batch
            .blockMeans(problem.ansatz().compile(List.of(), observables), observables.size(), 1)[
            0]);
  }

  @Override
  public List<Nudged<O>> nudge(O cost, double[] betas, List<O> observables) {
    List<Nudged<O>> beyond =
        IndependentNudges.ifNeeded(
            this,
            problem.hamiltonian(),
            problem.ansatz()::solverBeyond,
            cost,
            betas,
            observables,
            1);
    return !beyond.isEmpty()
        ? beyond
        : Arrays.stream(betas).mapToObj(beta -> nudged(cost, beta, observables)).toList();
  }

  private Nudged<O> nudged(O cost, double beta, List<O> observables) {
    O hamiltonian = problem.hamiltonian().plus(cost.times(beta));
    Problem<O, C> nudged = problem.nudged(hamiltonian, problem.ansatz().widenedFor(hamiltonian));
    Batch<C> free = all.batch(nudged.ansatz().adopt(batch.wavefunction()));
    LocalValues freeEnergy = free.localValues(problem.compiled());
    var descent =
        new NudgedDescent<>(
            nudged,
            beta,
            free.wavefunction(),
            tuning,
            new ImplicitStep<>(
                nudged, tuning, new StochasticReconfiguration<>(tuning.step(), problem.scale())));
    List<Warning> history =
        NudgedDescent.converge(
            1,
            tuning.maxSteps(),
            number -> descent.step(number, all.batch(descent.wavefunction()), free, freeEnergy));
    return IndependentNudges.difference(
        this,
        new FullSumState<>(nudged, tuning, all, descent.wavefunction(), history),
        beta,
        observables);
  }

  @Override
  public Measurement response(O cost, List<O> observables) {
    double beta = NudgedDescent.vanishingBeta(problem, batch, cost);
    return nudged(cost, beta, observables).shifts().times(1 / beta);
  }

  @Override
  public List<Response> responses(List<O> sources, List<O> observables) {
    List<Response> responses = new ArrayList<>();
    for (O source : sources) {
      double beta = NudgedDescent.vanishingBeta(problem, batch, source);
      Nudged<O> moved = nudged(source, beta, observables);
      responses.add(
          new Response(
              moved.shifts().times(1 / beta),
              amplitudes()
                  .flatMap(own -> moved.state().amplitudes().map(own::fidelity))
                  .map(fidelity -> Estimate.exact((1 - fidelity) / (beta * beta)))));
    }
    return responses;
  }
}
