package io.qep.app.internal.solvers;

import io.qep.app.internal.config.ConfigNode;
import io.qep.models.Operator;
import io.qep.models.solver.Solver;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * A value of {@code solver.kind} for one family of operators, the other keys that it takes, and
 * their reader. Solvers of different families may share a name.
 */
public record SolverKind<O extends Operator<O>>(
    String name, Class<O> family, List<String> keys, Function<ConfigNode, Solver<O>> reader) {
  @SuppressWarnings("unchecked")
  public // Equal classes make P and O the same type.
  <P extends Operator<P>> Optional<SolverKind<P>> on(Class<P> operators) {
    return family.equals(operators) ? Optional.of((SolverKind<P>) this) : Optional.empty();
  }
}
