package io.qep.app.internal.solvers;

import io.qep.app.internal.config.ConfigNode;
import io.qep.models.PauliSum;
import io.qep.models.solver.Solver;
import io.qep.reference.Dmrg;
import java.util.List;

/** Reads {@code kind: dmrg}. */
public final class DmrgKeys {
  public static final SolverKind<PauliSum> KIND =
      new SolverKind<>(
          "dmrg",
          PauliSum.class,
          List.of("bond_dimension", "cutoff", "max_sweeps", "magnetization", LevelKeys.LEVEL),
          DmrgKeys::read);

  private DmrgKeys() {}

  private static Solver<PauliSum> read(ConfigNode keys) {
    ConfigNode bond = keys.get("bond_dimension");
    ConfigNode cutoff = keys.get("cutoff");
    ConfigNode sweeps = keys.get("max_sweeps");
    Dmrg bounded =
        bond.check(() -> Dmrg.spins().bondDimension(bond.integer(Dmrg.DEFAULT_BOND_DIMENSION)));
    Dmrg cut = cutoff.check(() -> bounded.cutoff(cutoff.number(Dmrg.DEFAULT_CUTOFF)));
    Dmrg limited = sweeps.check(() -> cut.maxSweeps(sweeps.integer(Dmrg.DEFAULT_SWEEPS)));
    List<RbmKeys.Key<Dmrg>> sector =
        List.of(new RbmKeys.Key<>("magnetization", (s, v) -> s.magnetization(v.integer())));
    return LevelKeys.read(keys, RbmKeys.configured(keys, sector, limited)::level);
  }
}
