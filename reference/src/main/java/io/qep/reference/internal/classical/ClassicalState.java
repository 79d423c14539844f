package io.qep.reference.internal.classical;

import io.qep.models.Operator;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Nudged;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import java.util.ArrayList;
import java.util.List;

/** One configuration of a classical system. Nothing fluctuates, so every value is exact. */
abstract class ClassicalState<O extends Operator<O>> implements State<O> {
  /** Filled in while the state settles. */
  final List<Warning> warnings = new ArrayList<>();

  /** The value of a function of the configuration. */
  abstract double value(O observable);

  @Override
  public final double variance() {
    return 0;
  }

  @Override
  public final List<Warning> warnings() {
    return List.copyOf(warnings);
  }

  @Override
  public final Measurement measure(List<O> observables) {
    return Measurement.exact(observables.stream().mapToDouble(this::value).toArray())
        .withWarnings(warnings);
  }

  /** How far the observables and the energy are from this state's in one that a nudge moved. */
  final Nudged<O> shiftTo(State<O> moved, double beta, List<O> observables, List<Warning> doubts) {
    return new Nudged<>(
        beta,
        moved,
        moved.measure(observables).plus(measure(observables).times(-1)).withWarnings(doubts),
        Measurement.exact(moved.energy().mean() - energy().mean()));
  }
}
