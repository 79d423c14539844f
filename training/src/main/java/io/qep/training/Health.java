package io.qep.training;

import io.qep.models.Operator;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/** How far one example's states can be trusted, and how many of them shots used up. */
public record Health(double variancePerSite, double rHat, List<Warning> warnings, long preparations)
    implements Serializable {
  static <O extends Operator<O>> Health of(State<O> state, O hamiltonian) {
    return new Health(state.variance() / hamiltonian.sites(), state.rHat(), state.warnings(), 0);
  }

  Health with(List<Warning> more) {
    return new Health(
        variancePerSite,
        rHat,
        Stream.concat(warnings.stream(), more.stream()).distinct().toList(),
        preparations);
  }

  Health after(Shots shots) {
    return new Health(variancePerSite, rHat, warnings, shots.preparations());
  }
}
