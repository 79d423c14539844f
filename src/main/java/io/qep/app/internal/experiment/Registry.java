package io.qep.app.internal.experiment;

import io.qep.app.internal.config.ConfigNode;
import io.qep.app.internal.io.Suggestions;
import io.qep.app.internal.models.ElasticKeys;
import io.qep.app.internal.models.IsingNetworkKeys;
import io.qep.app.internal.models.LatticeKeys;
import io.qep.app.internal.models.ModelKind;
import io.qep.app.internal.models.ModelSpec;
import io.qep.app.internal.models.OscillatorKeys;
import io.qep.app.internal.models.PhaseSensorKeys;
import io.qep.app.internal.models.SpinsKeys;
import io.qep.app.internal.solvers.AnnealingKeys;
import io.qep.app.internal.solvers.Dl4jKeys;
import io.qep.app.internal.solvers.DmrgKeys;
import io.qep.app.internal.solvers.ExactKeys;
import io.qep.app.internal.solvers.LevelKeys;
import io.qep.app.internal.solvers.MeanFieldKeys;
import io.qep.app.internal.solvers.QmcKeys;
import io.qep.app.internal.solvers.RbmKeys;
import io.qep.app.internal.solvers.SolverKind;
import io.qep.models.Operator;
import io.qep.models.solver.Solver;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Every kind of model and solver that an experiment file can name. */
public final class Registry {
  private static final List<ModelKind> MODELS =
      Stream.concat(
              Stream.of(
                  SpinsKeys.KIND,
                  IsingNetworkKeys.KIND,
                  PhaseSensorKeys.KIND,
                  OscillatorKeys.WRITTEN,
                  OscillatorKeys.LAYERED,
                  ElasticKeys.KIND),
              LatticeKeys.KINDS.stream())
          .toList();

  /** The first that takes a model's operators is that model's default. */
  private static final List<SolverKind<?>> SOLVERS =
      List.of(
          RbmKeys.KIND,
          OscillatorKeys.VMC,
          OscillatorKeys.EXACT,
          ExactKeys.KIND,
          DmrgKeys.KIND,
          QmcKeys.KIND,
          MeanFieldKeys.KIND,
          Dl4jKeys.KIND,
          AnnealingKeys.KIND,
          ElasticKeys.SOLVER);

  private static final Pattern OTHER_PARTICLES =
      Pattern.compile(
          "(?i)s|spin|spin[-_ ]?(1|one).*|local_dim.*|aklt|t-?j|.*(hubbard|fermion|boson|electron).*");

  private Registry() {}

  /** Reads {@code model:}. Without a {@code kind}, it is the one that knows most of the keys. */
  static ModelSpec<?> model(ConfigNode keys, Consumer<String> notes) {
    if (!keys.given()) {
      throw keys.fault("is missing. Try model: {kind: ising-network, hidden: [10]}");
    }
    Set<String> written = keys.shortFor("kind").entries().keySet();
    if (written.stream().anyMatch(OTHER_PARTICLES.asMatchPredicate())
        || (keys.get("kind").given()
            && OTHER_PARTICLES.matcher(keys.get("kind").text()).matches())) {
      throw keys.fault(
          "asks for a choice of particle. qep has spins ½ and oscillators, and needs no key for that. Spin 1 and higher, fermions and bosons are out of scope"
              + (written.contains("spin") ? ". The key for the number of spins is 'spins'" : ""));
    }
    ModelKind likeliest =
        Collections.max(
            MODELS,
            Comparator.comparing(kind -> kind.keys().stream().filter(written::contains).count()));
    ModelKind kind =
        keys.get("kind")
            .choice(
                MODELS.stream().collect(Collectors.toMap(ModelKind::name, k -> k)),
                likeliest.name());
    keys.only(withKind(kind.keys().stream()));
    return keys.check(() -> kind.reader().apply(keys, notes));
  }

  /** Reads {@code solver:}. Other solvers' keys may stay, so that one override changes solver. */
  static <O extends Operator<O>> Solver<O> solver(ConfigNode keys, Class<O> family) {
    Stream<String> known = SOLVERS.stream().flatMap(kind -> kind.keys().stream());
    keys.shortFor("kind").only(withKind(Stream.concat(known, MeasurementKeys.and().stream())));
    Map<String, SolverKind<O>> suitable = new LinkedHashMap<>();
    SOLVERS.forEach(kind -> kind.on(family).ifPresent(k -> suitable.put(k.name(), k)));
    String name =
        keys.get("kind")
            .choice(
                SOLVERS.stream().map(SolverKind::name).distinct().toList(),
                suitable.keySet().iterator().next());
    SolverKind<O> kind = suitable.get(name);
    if (kind == null) {
      throw keys.get("kind")
          .fault(
              name + " cannot solve this model. These can: " + Suggestions.list(suitable.keySet()));
    }
    LevelKeys.require(keys, kind, suitable.values());
    return ExactKeys.thermal(keys, kind)
        .orElseGet(() -> keys.check(() -> kind.reader().apply(keys)));
  }

  /** Every kind of model and all their keys, as the JSON Schema must have them. */
  public static List<ModelKind> models() {
    return MODELS;
  }

  public static List<SolverKind<?>> solvers() {
    return SOLVERS;
  }

  private static List<String> withKind(Stream<String> keys) {
    return Stream.concat(Stream.of("kind"), keys).distinct().toList();
  }
}
