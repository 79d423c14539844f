package io.qep.app.internal.solvers;

import io.qep.app.internal.config.ConfigNode;
import io.qep.models.Operator;
import io.qep.models.PauliSum;
import io.qep.models.solver.Solver;
import io.qep.reference.Exact;
import io.qep.reference.ExactDiagonalization;
import io.qep.vmc.ProjectedSolver.Parity;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads {@code kind: exact} for spins, and {@code solver.temperature}. */
public final class ExactKeys {
  private static final String MAGNETIZATION = "magnetization";

  private static final List<RbmKeys.Key<ExactDiagonalization>> SECTORS =
      List.of(
          new RbmKeys.Key<>(MAGNETIZATION, (s, v) -> s.magnetization(v.integer())),
          new RbmKeys.Key<>("wave_vector", (s, v) -> s.waveVector(ProjectedKeys.waveVector(v))),
          new RbmKeys.Key<>("representation", (s, v) -> s.representation(v.text())),
          new RbmKeys.Key<>(
              "spin_flip", (s, v) -> s.spinFlip(ProjectedKeys.parity(v) == Parity.EVEN ? 1 : -1)),
          new RbmKeys.Key<>("levels", (s, v) -> s.levels(v.integer())));

  public static final SolverKind<PauliSum> KIND =
      new SolverKind<>(
          "exact",
          PauliSum.class,
          Stream.concat(
                  Stream.of(LevelKeys.LEVEL, "temperature"),
                  SECTORS.stream().map(RbmKeys.Key::name))
              .toList(),
          keys -> LevelKeys.read(keys, RbmKeys.configured(keys, SECTORS, Exact.spins())::level));

  private ExactKeys() {}

  /**
   * The thermal solver, if there is a temperature other than 0. A temperature changes the answer,
   * so unlike another solver's tuning it is refused where it cannot be had.
   */
  public static <O extends Operator<O>> Optional<Solver<O>> thermal(
      ConfigNode keys, SolverKind<O> chosen) {
    ConfigNode temperature = keys.get("temperature");
    if (!temperature.given() || temperature.number() == 0 || chosen.equals(QmcKeys.KIND)) {
      return Optional.empty();
    }
    if (keys.entries().containsKey("level") && keys.get("level").integer(0) != 0) {
      throw temperature.fault("fills every level, so it does not go with solver.level");
    }
    for (String sector : LevelKeys.SECTORS) {
      if (keys.entries().containsKey(sector) && RbmKeys.isSet(keys.get(sector))) {
        throw temperature.fault("fills every sector, so it does not go with solver." + sector);
      }
    }
    var thermal =
        new SolverKind<>(
            "exact", PauliSum.class, List.of(), given -> Exact.thermal(given.number()));
    SolverKind<O> kind =
        thermal
            .on(chosen.family())
            .filter(candidate -> candidate.name().equals(chosen.name()))
            .orElseThrow(
                () ->
                    temperature.fault(
                        "needs spins and solver.kind: exact or qmc. The solver %s has no thermal states for this model"
                            .formatted(chosen.name())));
    return Optional.of(temperature.check(() -> kind.reader().apply(temperature)));
  }
}
