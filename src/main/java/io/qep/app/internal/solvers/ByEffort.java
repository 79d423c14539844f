package io.qep.app.internal.solvers;

import io.qep.app.internal.config.ConfigNode;
import io.qep.models.Operator;
import io.qep.models.solver.Capability;
import io.qep.models.solver.Effort;
import io.qep.models.solver.Snapshot;
import io.qep.models.solver.Solver;
import io.qep.models.solver.State;
import io.qep.models.solver.Supervisor;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** A solver with settings of its own for each use. Until it is told the use, it is precise. */
public record ByEffort<O extends Operator<O>>(List<Solver<O>> solvers) implements Solver<O> {
  static <O extends Operator<O>> ByEffort<O> of(Function<Effort, Solver<O>> solver) {
    return new ByEffort<>(Stream.of(Effort.values()).map(e -> solver.apply(e).at(e)).toList());
  }

  /** A setting if it is a single value, or else its entry for one use. */
  public static ConfigNode pick(ConfigNode setting, Effort effort) {
    if (setting.given() && setting.entries().isEmpty()) {
      return setting;
    }
    return setting.only(Stream.of(Effort.values()).map(ByEffort::key).toList()).get(key(effort));
  }

  private static String key(Effort effort) {
    return effort.name().toLowerCase(Locale.ROOT);
  }

  @Override
  public Solver<O> at(Effort effort) {
    return solvers.get(List.of(Effort.values()).indexOf(effort));
  }

  @Override
  public Solver<O> reporting(Consumer<String> progress) {
    return new ByEffort<>(solvers.stream().map(solver -> solver.reporting(progress)).toList());
  }

  @Override
  public Solver<O> supervised(Supervisor supervisor) {
    return new ByEffort<>(solvers.stream().map(solver -> solver.supervised(supervisor)).toList());
  }

  @Override
  public Solver<O> checked() {
    return new ByEffort<>(solvers.stream().map(Solver::checked).toList());
  }

  @Override
  public boolean offers(Capability capability) {
    return at(Effort.PRECISE).offers(capability);
  }

  @Override
  public void check(O hamiltonian) {
    at(Effort.PRECISE).check(hamiltonian);
  }

  @Override
  public State<O> settle(O hamiltonian, Snapshot start, long seed) {
    return at(Effort.PRECISE).settle(hamiltonian, start, seed);
  }

  @Override
  public State<O> restore(O hamiltonian, Snapshot stored, long seed) {
    return at(Effort.PRECISE).restore(hamiltonian, stored, seed);
  }

  @Override
  public State<O> settle(O hamiltonian, long seed) {
    return at(Effort.PRECISE).settle(hamiltonian, seed);
  }

  @Override
  public State<O> settle(O hamiltonian, State<O> nearby, long seed) {
    return at(Effort.PRECISE).settle(hamiltonian, nearby, seed);
  }
}
