package io.qep.vmc.internal.state;

import io.qep.models.ComputationException;
import io.qep.models.Operator;
import io.qep.models.solver.Warning;
import io.qep.numerics.Vectors;
import io.qep.vmc.internal.core.Batch;
import io.qep.vmc.internal.core.Diagnostics;
import io.qep.vmc.internal.core.LocalValues;
import io.qep.vmc.internal.core.OutOfSectorException;
import io.qep.vmc.internal.core.Problem;
import io.qep.vmc.internal.core.Request;
import io.qep.vmc.internal.core.Tuning;
import io.qep.vmc.internal.core.Wavefunction;
import io.qep.vmc.internal.sr.NudgeRule;
import io.qep.vmc.internal.sr.Objective;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * The way of one state from the free wavefunction to that of H + βC, on samples or on sums.
 *
 * <p>The force is Cov(O, its local energy − the free state's local energy). The second term would
 * be a constant if the free state were exact, and otherwise cancels the noise that the two have in
 * common. Put another way, ψ₀ is the exact ground state of H minus its own local energy, and that
 * is the system which is nudged. A state at β = 0 would never move, all noise is proportional to β,
 * and a small β is as precise as a large one.
 */
final class NudgedDescent<O extends Operator<O>, C> {

  private final Problem<O, C> problem;
  private final double beta;
  private final Tuning tuning;
  private final NudgeRule<C> rule;

  private Wavefunction<C> wavefunction;
  private double variance;

  /** From the free state, as a member of an ansatz that can also hold the nudged one. */
  NudgedDescent(
      Problem<O, C> problem, double beta, Wavefunction<C> start, Tuning tuning, NudgeRule<C> rule) {
    this.problem = problem;
    this.beta = beta;
    this.tuning = tuning;
    this.rule = rule;
    wavefunction = start;
  }

  /** The β that stands for 0 in a response to this cost. */
  static <O extends Operator<O>, C> double vanishingBeta(
      Problem<O, C> problem, Batch<C> free, O cost) {
    LocalValues local = free.localValues(problem.ansatz().compile(cost));
    double beta =
        SampledState.vanishingBeta(
            problem.scale(), Math.sqrt(local.variance() + local.mean() * local.mean()));
    if (problem.ansatz().solverBeyond(problem.hamiltonian().plus(cost.times(beta))).isPresent()) {
      throw new OutOfSectorException();
    }
    return beta;
  }

  /** Repeats a step, numbered from {@code first}, until it reports convergence, or else warns. */
  static List<Warning> converge(int first, int most, IntPredicate step) {
    for (int number = first; number <= most; number++) {
      if (step.test(number)) {
        return List.of();
      }
    }
    return List.of(Diagnostics.notConverged("a nudged state", most));
  }

  Problem<O, C> problem() {
    return problem;
  }

  double beta() {
    return beta;
  }

  Wavefunction<C> wavefunction() {
    return wavefunction;
  }

  /** The energy variance before the last step. */
  double variance() {
    return variance;
  }

  /** Steps on a batch of its wavefunction, and returns whether it has converged. */
  boolean step(int number, Batch<C> batch, Batch<C> free, LocalValues freeEnergy) {
    moveTo(rule.step(batch, localEnergy(number, batch), objective(free, freeEnergy), 0));
    return rule.isSettled();
  }

  /**
   * The same together with the state at −β, which stays its mirror image about the free one. The
   * step removes the part of their residuals that is odd in β. The even part would move both alike,
   * and so drop out of a central difference.
   */
  boolean stepWith(
      NudgedDescent<O, C> mirror, int number, Batch<C> batch, Batch<C> mirrored, double[] free) {
    LocalValues own = localEnergy(number, batch);
    LocalValues other = mirror.localEnergy(number, mirrored);
    Objective<C> odd =
        (at, local) ->
            local.minus(
                at.ratio(batch)
                    .timesCentred(own)
                    .halfwayTo(at.ratio(mirrored).timesCentred(other)));
    double[] next = rule.step(batch, own, odd, 0);
    moveTo(next);
    mirror.moveTo(Vectors.difference(free, Vectors.difference(next, free)));
    return rule.isSettled();
  }

  private LocalValues localEnergy(int number, Batch<C> batch) {
    LocalValues localEnergy = batch.localValues(problem.compiled());
    variance = localEnergy.variance();
    if (!Double.isFinite(variance)) {
      throw new ComputationException(
          "the local energy of the state nudged by β = "
              + beta
              + " is not finite at step "
              + number
              + ". Lower Nudge's beta");
    }
    tuning.report(
        "nudged state", number, (double) number / tuning.maxSteps(), localEnergy.summary());
    return localEnergy;
  }

  private Objective<C> objective(Batch<C> free, LocalValues freeEnergy) {
    return switch (problem.ansatz().anchor()) {
      case LOCAL_ENERGY -> (batch, local) -> local.minus(freeEnergy);
      case RESIDUAL -> (batch, local) -> local.minus(batch.ratio(free).timesCentred(freeEnergy));
      case FORCE ->
          new Objective<>() {
            @Override
            public LocalValues residual(Batch<C> batch, LocalValues local) {
              return local;
            }

            @Override
            public double[] force(Batch<C> batch, LocalValues local) {
              double[] force = batch.covariance(local);
              Vectors.addScaled(-1, free.covariance(freeEnergy), force);
              return force;
            }
          };
    };
  }

  NudgeRule<C> rule() {
    return rule;
  }

  Request<C> request(boolean rows) {
    return new Request<>(wavefunction, problem.compiled(), rows);
  }

  void moveTo(double[] parameters) {
    wavefunction = problem.ansatz().at(parameters);
  }
}
