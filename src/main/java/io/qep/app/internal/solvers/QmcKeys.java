package io.qep.app.internal.solvers;

import io.qep.app.internal.config.ConfigNode;
import io.qep.models.PauliSum;
import io.qep.models.solver.Effort;
import io.qep.models.solver.Solver;
import io.qep.reference.Qmc;
import java.util.List;

/** Reads {@code kind: qmc}. */
public final class QmcKeys {
  public static final SolverKind<PauliSum> KIND =
      new SolverKind<>(
          "qmc",
          PauliSum.class,
          List.of("temperature", "samples"),
          keys -> ByEffort.of(effort -> read(keys, effort)));

  private QmcKeys() {}

  private static Solver<PauliSum> read(ConfigNode keys, Effort effort) {
    ConfigNode temperature = keys.get("temperature");
    Qmc solver =
        temperature.number(0) == 0
            ? Qmc.spins()
            : temperature.check(() -> Qmc.spins().temperature(temperature.number()));
    ConfigNode samples = ByEffort.pick(keys.get("samples"), effort);
    if (RbmKeys.isSet(samples)) {
      return samples.check(() -> solver.samples(samples.integer()));
    }
    samples.resolve(solver.at(effort).samples());
    return solver;
  }
}
