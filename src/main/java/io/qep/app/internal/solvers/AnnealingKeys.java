package io.qep.app.internal.solvers;

import io.qep.app.internal.config.ConfigNode;
import io.qep.models.PauliSum;
import io.qep.models.solver.Solver;
import io.qep.reference.Annealing;
import io.qep.reference.Classical;
import java.util.List;

/** Reads {@code kind: annealing}. */
public final class AnnealingKeys {
  public static final SolverKind<PauliSum> KIND =
      new SolverKind<>(
          "annealing", PauliSum.class, List.of("sweeps", "restarts"), AnnealingKeys::read);

  private AnnealingKeys() {}

  private static Solver<PauliSum> read(ConfigNode keys) {
    Annealing standard = Classical.annealing();
    return new Annealing(
        keys.get("sweeps").integer(standard.sweeps()),
        keys.get("restarts").integer(standard.restarts()));
  }
}
