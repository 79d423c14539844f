package io.qep.app.internal.solvers;

import io.qep.app.internal.config.ConfigNode;
import io.qep.models.PauliSum;
import io.qep.models.solver.Solver;
import io.qep.vmc.RbmSolver;
import io.qep.vmc.RbmSolver.Moves;
import io.qep.vmc.RbmSolver.Symmetry;
import io.qep.vmc.SpinSolver;
import io.qep.vmc.Vmc;
import io.qep.vmc.ansatz.LogAmplitude;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** Reads {@code kind: vmc} for spins. A key that is {@code auto} is left to the Hamiltonian. */
public final class RbmKeys {
  /** A key, and what it does to a solver. */
  record Key<S>(String name, BiFunction<S, ConfigNode, S> set) {}

  private static final List<Key<RbmSolver>> OF_THE_RBM =
      List.of(
          new Key<>("hidden_units", (s, v) -> s.hiddenUnits(v.integer())),
          new Key<>(
              "neighbourhood",
              (s, v) -> s.neighbourhood(v.is("all") ? Integer.MAX_VALUE : v.integer())),
          new Key<>("frame", (s, v) -> s.frame(v.choice(RbmSolver.Frame.AUTO))),
          new Key<>("complex", (s, v) -> s.complex(v.flag(false))),
          new Key<>("pairs", (s, v) -> s.pairs(v.flag(false))),
          new Key<>("symmetry", (s, v) -> s.symmetry(v.choice(Symmetry.AUTO))),
          new Key<>("magnetization", (s, v) -> s.magnetization(v.integer())),
          new Key<>("sampler", (s, v) -> s.moves(v.choice(Moves.AUTO))),
          new Key<>("tempering", (s, v) -> s.tempering(v.integer())));

  private static final List<Key<SpinSolver>> OF_ANY_ANSATZ =
      List.of(
          new Key<>("magnetization", (s, v) -> s.magnetization(v.integer())),
          new Key<>("sampler", (s, v) -> s.moves(v.choice(Moves.AUTO))),
          new Key<>("tempering", (s, v) -> s.tempering(v.integer())));

  private static final Map<String, RbmSolver.Escalation> ESCALATIONS =
      Map.of(
          "rbm",
          RbmSolver.Escalation.NEVER,
          "pilot",
          RbmSolver.Escalation.ALWAYS,
          "neural",
          RbmSolver.Escalation.NEURAL);

  public static final SolverKind<PauliSum> KIND =
      new SolverKind<>(
          "vmc",
          PauliSum.class,
          VmcKeys.with(
              Stream.concat(
                      OF_THE_RBM.stream().map(Key::name),
                      Stream.concat(
                          Stream.of(LevelKeys.LEVEL, AnsatzKeys.ANSATZ),
                          ProjectedKeys.OWN.stream()))
                  .toArray(String[]::new)),
          RbmKeys::read);

  private RbmKeys() {}

  private static Solver<PauliSum> read(ConfigNode keys) {
    if (ProjectedKeys.areAsked(keys)) {
      Optional<LogAmplitude> inner = AnsatzKeys.read(keys);
      return VmcKeys.read(keys, settings -> ProjectedKeys.read(keys, inner, settings));
    }
    Optional<LogAmplitude> own = AnsatzKeys.read(keys);
    ConfigNode ansatz = keys.get(AnsatzKeys.ANSATZ);
    RbmSolver.Escalation escalation =
        ESCALATIONS.entrySet().stream()
            .filter(entry -> ansatz.is(entry.getKey()))
            .map(Map.Entry::getValue)
            .findFirst()
            .orElse(RbmSolver.Escalation.AUTO);
    return VmcKeys.read(
        keys,
        settings ->
            own.isPresent()
                ? LevelKeys.read(
                    keys, configured(keys, OF_ANY_ANSATZ, Vmc.spins(own.get(), settings))::level)
                : LevelKeys.read(
                    keys,
                    configured(keys, OF_THE_RBM, Vmc.rbm(settings).escalation(escalation))::level));
  }

  /** Whether a key is given, and is not {@code auto}. */
  static boolean isSet(ConfigNode value) {
    return value.given() && !value.is("auto");
  }

  static <S> S configured(ConfigNode keys, List<Key<S>> known, S defaults) {
    S solver = defaults;
    for (Key<S> key : known) {
      ConfigNode value = keys.get(key.name());
      S before = solver;
      if (!isSet(value)) {
        value.text("auto");
      } else {
        solver = value.check(() -> key.set().apply(before, value));
      }
    }
    return solver;
  }
}
