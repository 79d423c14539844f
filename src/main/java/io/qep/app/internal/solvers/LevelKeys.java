package io.qep.app.internal.solvers;

import io.qep.app.internal.config.ConfigNode;
import io.qep.app.internal.io.Suggestions;
import java.util.Collection;
import java.util.List;
import java.util.function.IntFunction;

/** Reads {@code solver.level}. It changes the answer, so no solver may pass over it. */
public final class LevelKeys {
  static final String LEVEL = "level";

  private LevelKeys() {}

  /** The solver for the level that is asked for. */
  static <S> S read(ConfigNode keys, IntFunction<S> solver) {
    ConfigNode level = keys.get(LEVEL);
    return level.check(() -> solver.apply(level.integer(0)));
  }

  /** Refuses an excited level for a solver that does not take the key. */
  public static void require(
      ConfigNode keys, SolverKind<?> kind, Collection<? extends SolverKind<?>> all) {
    ConfigNode level = keys.get(LEVEL);
    if (kind.keys().contains(LEVEL) || !level.given() || level.integer() == 0) {
      return;
    }
    List<String> able =
        all.stream().filter(k -> k.keys().contains(LEVEL)).map(SolverKind::name).toList();
    throw level.fault(
        "must be 0, since "
            + kind.name()
            + " finds only the lowest state of this model. "
            + (able.isEmpty()
                ? "Excited levels need a model of quantum spins"
                : "These find others: " + Suggestions.list(able)));
  }
}
