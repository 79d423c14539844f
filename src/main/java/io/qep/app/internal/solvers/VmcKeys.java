package io.qep.app.internal.solvers;

import io.qep.app.internal.config.ConfigNode;
import io.qep.app.internal.io.Seconds;
import io.qep.models.Operator;
import io.qep.models.solver.Effort;
import io.qep.models.solver.Solver;
import io.qep.vmc.VmcSettings;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Reads the keys of {@code solver:} that every ansatz shares. A number may hold for all uses, or be
 * given for each {@link Effort}, as in {@code samples: {training: 256, prediction: 1024}}.
 */
public final class VmcKeys {
  private record Key(
      String name,
      BiFunction<VmcSettings, ConfigNode, VmcSettings> set,
      Function<VmcSettings, Object> get) {}

  private static final List<Key> NUMBERS =
      List.of(
          new Key("accuracy", (s, v) -> s.accuracy(v.number()), s -> "auto"),
          new Key("samples", (s, v) -> s.samples(v.integer()), VmcSettings::samples),
          new Key("step_samples", (s, v) -> s.stepSamples(v.integer()), VmcSettings::stepSamples),
          new Key("chains", (s, v) -> s.chains(v.integer()), VmcSettings::chains),
          new Key("max_steps", (s, v) -> s.maxSteps(v.integer()), VmcSettings::maxSteps),
          new Key("patience", (s, v) -> s.patience(v.integer()), VmcSettings::patience),
          new Key("iterations", (s, v) -> s.iterations(v.integer()), VmcSettings::iterations),
          new Key("budget", (s, v) -> s.budget(v.number()), VmcSettings::budget),
          new Key("time", (s, v) -> s.time(v.check(() -> Seconds.parse(v.text()))), s -> "auto"),
          new Key("momentum", (s, v) -> s.momentum(v.number()), VmcSettings::momentum),
          new Key("tolerance", (s, v) -> s.tolerance(v.number()), VmcSettings::tolerance),
          new Key(
              "diagonal_shift",
              (s, v) -> s.diagonalShift(v.number()),
              s ->
                  s.diagonalShift().isPresent()
                      ? (Object) s.diagonalShift().getAsDouble()
                      : "auto"),
          new Key("residual", (s, v) -> s.residual(v.number()), s -> "auto"),
          new Key("time_step", (s, v) -> s.timeStep(v.number()), VmcSettings::timeStep));

  private VmcKeys() {}

  /** The shared keys, and those of one ansatz. */
  public static List<String> with(String... more) {
    return Stream.of(
            NUMBERS.stream().map(Key::name),
            Stream.of("optimizer", "linear_solver", "backend", "precision"),
            Stream.of(more))
        .flatMap(names -> names)
        .toList();
  }

  public static <O extends Operator<O>> Solver<O> read(
      ConfigNode keys, Function<VmcSettings, Solver<O>> ansatz) {
    return read(keys, UnaryOperator.identity(), ansatz);
  }

  /** The same for an ansatz with defaults of its own, which the resolved experiment must show. */
  static <O extends Operator<O>> Solver<O> read(
      ConfigNode keys,
      UnaryOperator<VmcSettings> defaults,
      Function<VmcSettings, Solver<O>> ansatz) {
    VmcSettings common = common(keys);
    return ByEffort.of(effort -> ansatz.apply(settings(keys, defaults.apply(common.at(effort)))));
  }

  private static VmcSettings common(ConfigNode keys) {
    VmcSettings settings =
        VmcSettings.defaults()
            .optimizer(keys.get("optimizer").choice(VmcSettings.Optimizer.GAUSS_NEWTON));
    VmcSettings.Backend backend = keys.get("backend").choice(VmcSettings.Backend.VECTOR);
    boolean single =
        keys.get("precision").choice(List.of("double", "single"), "double").equals("single");
    if (single && backend == VmcSettings.Backend.VECTOR) {
      throw keys.get("precision").fault("can be single only with solver.backend: nd4j");
    }
    ConfigNode linear = keys.get("linear_solver");
    return linear.check(
        () ->
            settings
                .backend(backend)
                .singlePrecision(single)
                .linearSolver(linear.choice(VmcSettings.LinearSolver.AUTO)));
  }

  private static VmcSettings settings(ConfigNode keys, VmcSettings defaults) {
    VmcSettings settings = defaults;
    for (Key key : NUMBERS) {
      ConfigNode value = ByEffort.pick(keys.get(key.name()), settings.effort());
      VmcSettings before = settings;
      if (value.given() && !value.is("auto")) {
        settings = value.check(() -> key.set().apply(before, value));
      } else {
        value.resolve(key.get().apply(before));
      }
    }
    return settings;
  }
}
