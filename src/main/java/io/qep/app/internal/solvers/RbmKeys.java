package io.qep.app.internal.solvers;

import io.qep.app.internal.config.ConfigNode;
import io.qep.models.PauliSum;
import io.qep.models.solver.Solver;
import io.qep.vmc.RbmSolver;
import io.qep.vmc.RbmSolver.Moves;
import io.qep.vmc.RbmSolver.Symmetry;
import io.qep.vmc.Vmc;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** Reads {@code kind: vmc} for spins. A key that is {@code auto} is left to the Hamiltonian. */
public final class RbmKeys {
  private static final List<Map.Entry<String, BiFunction<RbmSolver, ConfigNode, RbmSolver>>> KEYS =
      List.of(
          Map.entry("hidden_units", (s, v) -> s.hiddenUnits(v.integer())),
          Map.entry(
              "neighbourhood",
              (s, v) -> s.neighbourhood(v.is("all") ? Integer.MAX_VALUE : v.integer())),
          Map.entry("complex", (s, v) -> s.complex(v.flag(false))),
          Map.entry("pairs", (s, v) -> s.pairs(v.flag(false))),
          Map.entry("symmetry", (s, v) -> s.symmetry(v.choice(Symmetry.AUTO))),
          Map.entry("magnetization", (s, v) -> s.magnetization(v.integer())),
          Map.entry("sampler", (s, v) -> s.moves(v.choice(Moves.AUTO))),
          Map.entry("tempering", (s, v) -> s.tempering(v.integer())));

  public static final SolverKind<PauliSum> KIND =
      new SolverKind<>(
          "vmc",
          PauliSum.class,
          VmcKeys.with(
              Stream.concat(KEYS.stream().map(Map.Entry::getKey), Stream.of(LevelKeys.LEVEL))
                  .toArray(String[]::new)),
          RbmKeys::read);

  private RbmKeys() {}

  private static Solver<PauliSum> read(ConfigNode keys) {
    return VmcKeys.read(
        keys, settings -> LevelKeys.read(keys, configured(keys, Vmc.rbm(settings))::level));
  }

  private static RbmSolver configured(ConfigNode keys, RbmSolver defaults) {
    RbmSolver solver = defaults;
    for (var key : KEYS) {
      ConfigNode value = keys.get(key.getKey());
      RbmSolver before = solver;
      if (!value.text("auto").equalsIgnoreCase("auto")) {
        solver = value.check(() -> key.getValue().apply(before, value));
      }
    }
    return solver;
  }
}
