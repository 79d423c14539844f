package io.qep.reference;

import io.qep.internal.mps.dmrg.DmrgSettings;
import io.qep.internal.mps.dmrg.DmrgState;
import io.qep.internal.mps.dmrg.LevelSearch;
import io.qep.models.BadInputException;
import io.qep.models.PauliSum;
import io.qep.models.Require;
import io.qep.models.solver.Effort;
import io.qep.models.solver.Snapshot;
import io.qep.models.solver.Solver;
import io.qep.models.solver.State;
import java.util.OptionalInt;
import java.util.function.Consumer;

/**
 * Two-site DMRG for any Pauli sum, with the spins on a chain in the order of their numbers, or in
 * one that is clearly better. Immutable. It is nearly exact wherever the entanglement across each
 * cut of that chain is small. Its tensors conserve Σ Z or a parity where H does.
 */
public final class Dmrg implements Solver<PauliSum> {
  public static final int DEFAULT_BOND_DIMENSION = 256;
  public static final double DEFAULT_CUTOFF = 1e-13;
  public static final int DEFAULT_SWEEPS = 40;

  private final int bondDimension;
  private final double cutoff;
  private final int sweeps;
  private final Effort effort;
  private final Consumer<String> progress;
  private final OptionalInt magnetization;
  private final int level;

  private Dmrg(
      int bondDimension,
      double cutoff,
      int sweeps,
      Effort effort,
      Consumer<String> progress,
      OptionalInt magnetization,
      int level) {
    this.magnetization = magnetization;
    this.level = level;
    this.bondDimension = bondDimension;
    this.cutoff = cutoff;
    this.sweeps = sweeps;
    this.effort = effort;
    this.progress = progress;
  }

  /** With every setting at its default. */
  public static Dmrg spins() {
    return new Dmrg(
        DEFAULT_BOND_DIMENSION,
        DEFAULT_CUTOFF,
        DEFAULT_SWEEPS,
        Effort.PRECISE,
        line -> {},
        OptionalInt.empty(),
        0);
  }

  /** The most states that a bond keeps. */
  public Dmrg bondDimension(int most) {
    return new Dmrg(
        Require.atLeast("bond dimension", most, 2),
        cutoff,
        sweeps,
        effort,
        progress,
        magnetization,
        level);
  }

  /** The weight that a bond may discard while it is under its largest dimension. */
  public Dmrg cutoff(double weight) {
    if (!(Require.positive("cutoff", weight) < 1)) {
      throw new BadInputException("cutoff must be below 1, not " + weight);
    }
    return new Dmrg(bondDimension, weight, sweeps, effort, progress, magnetization, level);
  }

  /**
   * The sweeps, each along the chain and back, after which a state is reported as not converged.
   */
  public Dmrg maxSweeps(int most) {
    return new Dmrg(
        bondDimension,
        cutoff,
        Require.atLeast("max sweeps", most, 1),
        effort,
        progress,
        magnetization,
        level);
  }

  /**
   * The same solver among the states with this Σ Z, which the Hamiltonian and every nudge must
   * conserve. Levels count within it.
   */
  public Dmrg magnetization(int total) {
    return new Dmrg(bondDimension, cutoff, sweeps, effort, progress, OptionalInt.of(total), level);
  }

  /** The same solver for the eigenstate with so many others under it. */
  public Dmrg level(int index) {
    return new Dmrg(
        bondDimension,
        cutoff,
        sweeps,
        effort,
        progress,
        magnetization,
        Require.atLeast("level", index, 0));
  }

  @Override
  public Dmrg at(Effort use) {
    return new Dmrg(bondDimension, cutoff, sweeps, use, progress, magnetization, level);
  }

  @Override
  public Dmrg reporting(Consumer<String> lines) {
    return new Dmrg(bondDimension, cutoff, sweeps, effort, lines, magnetization, level);
  }

  private DmrgSettings settings() {
    return new DmrgSettings(bondDimension, cutoff, sweeps, effort, progress);
  }

  private LevelSearch search(PauliSum hamiltonian) {
    return new LevelSearch(settings(), hamiltonian, magnetization, level);
  }

  @Override
  public void check(PauliSum hamiltonian) {
    search(hamiltonian);
  }

  @Override
  public State<PauliSum> restore(PauliSum hamiltonian, Snapshot stored, long seed) {
    return DmrgState.of(settings(), hamiltonian, stored, magnetization.isPresent());
  }

  @Override
  public State<PauliSum> settle(PauliSum hamiltonian, long seed) {
    return search(hamiltonian).lowest(seed);
  }

  @Override
  public State<PauliSum> settle(PauliSum hamiltonian, State<PauliSum> nearby, long seed) {
    return nearby instanceof DmrgState warm
        ? search(hamiltonian).lowest(warm, seed)
        : settle(hamiltonian, seed);
  }
}
