package io.qep.app.internal.solvers;

import io.qep.app.internal.config.ConfigNode;
import io.qep.app.internal.io.Suggestions;
import java.util.Collection;
import java.util.List;
import java.util.function.IntFunction;

/**
 * The keys that choose which level is found, by its number or its sector. Another solver's tuning
 * may stay in a file, but these change the answer, so no solver may pass over them.
 */
public final class LevelKeys {
  static final String LEVEL = "level";

  static final List<String> SECTORS =
      List.of("magnetization", "wave_vector", "representation", "spin_flip");

  private LevelKeys() {}

  /** The solver for the level that is asked for. */
  static <S> S read(ConfigNode keys, IntFunction<S> solver) {
    ConfigNode level = keys.get(LEVEL);
    return level.check(() -> solver.apply(level.integer(0)));
  }

  /** Refuses those that a solver does not take. {@code all} are the solvers of the model. */
  public static void require(
      ConfigNode keys, SolverKind<?> kind, Collection<? extends SolverKind<?>> all) {
    ConfigNode level = keys.get(LEVEL);
    if (!kind.keys().contains(LEVEL) && level.given() && level.integer() != 0) {
      List<String> able = taking(LEVEL, all);
      throw level.fault(
          "must be 0, since "
              + kind.name()
              + " finds only the lowest state of this model. "
              + (able.isEmpty()
                  ? "Excited levels need a model of quantum spins"
                  : "These find others: " + Suggestions.list(able)));
    }
    for (String name : SECTORS) {
      if (!kind.keys().contains(name) && RbmKeys.isSet(keys.get(name))) {
        List<String> able = taking(name, all);
        throw keys.get(name)
            .fault(
                "picks another state than the ground state. "
                    + kind.name()
                    + " cannot do that"
                    + (able.isEmpty()
                        ? " for this model"
                        : ", only "
                            + String.join(", ", able).replaceFirst(", (?=[^,]*$)", " and ")
                            + " can"));
      }
    }
  }

  private static List<String> taking(String key, Collection<? extends SolverKind<?>> all) {
    return all.stream().filter(kind -> kind.keys().contains(key)).map(SolverKind::name).toList();
  }
}
