package io.qep.training;

import io.qep.models.Operator;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Nudged;
import io.qep.models.solver.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The mean of shift/β over some values of β (Scellier 2024, arXiv:2406.00879). */
final class FiniteNudge implements Nudge {
  private final double[] betas;

  FiniteNudge(double... betas) {
    this.betas = betas;
  }

  /** The size of the nudge. */
  double beta() {
    return Math.abs(betas[0]);
  }

  @Override
  public <O extends Operator<O>> Measurement slopes(State<O> free, O cost, List<O> observables) {
    return slopes(settle(free, cost, observables));
  }

  <O extends Operator<O>> List<Nudged<O>> settle(State<O> free, O cost, List<O> observables) {
    return free.nudge(cost, betas.clone(), observables);
  }

  /** The slopes from the shifts that the solver measured. */
  Measurement slopes(List<? extends Nudged<?>> settled) {
    return settled.stream().map(this::share).reduce(Measurement::plus).orElseThrow();
  }

  /** The slopes from shots of each state. The free one drops out of a symmetric rule. */
  <O extends Operator<O>> Observed slopes(
      State<O> free, List<Nudged<O>> settled, List<O> observables, Shots shots) {
    List<Observed> parts = new ArrayList<>();
    double ofFree = 0;
    for (Nudged<O> nudged : settled) {
      parts.add(scaled(shots.measure(nudged.state(), observables), factor(nudged), share(nudged)));
      ofFree -= factor(nudged);
    }
    if (ofFree != 0) {
      Observed measured = shots.measure(free, observables);
      parts.add(scaled(measured, ofFree, measured.values()));
    }
    return new Observed(
        parts.stream().map(Observed::values).reduce(Measurement::plus).orElseThrow(),
        linear -> parts.stream().flatMap(part -> part.noise().apply(linear).stream()).toList());
  }

  private static Observed scaled(Observed part, double factor, Measurement doubted) {
    return new Observed(
        part.values().times(factor).withWarnings(doubted.warnings()),
        linear ->
            part.noise().apply(v -> linear.apply(Arrays.stream(v).map(x -> factor * x).toArray())));
  }

  private double factor(Nudged<?> nudged) {
    return 1 / (nudged.beta() * betas.length);
  }

  private Measurement share(Nudged<?> nudged) {
    return nudged.shifts().times(factor(nudged)).withWarnings(nudged.state().warnings());
  }
}
