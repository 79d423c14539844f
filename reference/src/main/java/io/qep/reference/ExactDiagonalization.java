package io.qep.reference;

import io.qep.models.BadInputException;
import io.qep.models.PauliSum;
import io.qep.models.Require;
import io.qep.models.solver.Capability;
import io.qep.models.solver.Effort;
import io.qep.models.solver.Snapshot;
import io.qep.models.solver.Solver;
import io.qep.models.solver.State;
import io.qep.numerics.Parallel;
import io.qep.reference.internal.exact.ExactState;
import io.qep.reference.internal.exact.GroundSearch;
import io.qep.reference.internal.exact.SectorKeys;
import io.qep.reference.internal.exact.Spectrum;
import io.qep.reference.internal.exact.SymmetrySearch;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * An eigenstate of a sum of Pauli strings, real or complex, by Lanczos on all 2ᴺ amplitudes, or on
 * those of a sector of the magnetization, the space group and the spin flip. Seeds have no effect,
 * and every error bar is 0.
 */
public final class ExactDiagonalization implements Solver<PauliSum> {
  private final GroundSearch search;

  /** Whether each thread will hold a system of its own, as in a batch. */
  private final boolean batched;

  private final int level;
  private final SectorKeys keys;
  private final Consumer<String> progress;

  ExactDiagonalization(GroundSearch search, boolean batched) {
    this(search, batched, 0, SectorKeys.NONE, line -> {});
  }

  private ExactDiagonalization(
      GroundSearch search, boolean batched, int level, SectorKeys keys, Consumer<String> progress) {
    this.progress = progress;
    this.keys = keys;
    this.level = level;
    this.search = search;
    this.batched = batched;
  }

  /**
   * The same solver for the eigenstate with so many others under it. A degenerate level counts once
   * for each of its states, and 0 is the ground state.
   */
  public ExactDiagonalization level(int index) {
    return new ExactDiagonalization(
        search, batched, Require.atLeast("level", index, 0), keys, progress);
  }

  /**
   * The same solver among the states with this Σ Z, which the Hamiltonian and every nudge must
   * conserve. Levels count within it.
   */
  public ExactDiagonalization magnetization(int total) {
    return new ExactDiagonalization(search.at(total), batched, level, keys, progress);
  }

  private ExactDiagonalization with(SectorKeys changed) {
    return new ExactDiagonalization(search, batched, level, changed, progress);
  }

  /**
   * The same solver among the states of a wave vector, in units of π along each periodic axis. In a
   * sector, levels that a symmetry makes equal count once.
   */
  public ExactDiagonalization waveVector(double... components) {
    List<Double> wave =
        Arrays.stream(Require.vector("the wave vector", components, components.length))
            .boxed()
            .toList();
    return with(new SectorKeys(wave, keys.representation(), keys.spinFlip(), keys.levels()));
  }

  /**
   * The same for a representation of the point operations that keep the wave vector, such as A1 or
   * B2. The wave vector is 0 unless it is given.
   */
  public ExactDiagonalization representation(String name) {
    return with(new SectorKeys(keys.waveVector(), name.strip(), keys.spinFlip(), keys.levels()));
  }

  /** The same for a sign under the flip of all spins: +1 or −1. */
  public ExactDiagonalization spinFlip(int sign) {
    if (Math.abs(sign) != 1) {
      throw new BadInputException("the sign under the spin flip is +1 or -1, not " + sign);
    }
    return with(new SectorKeys(keys.waveVector(), keys.representation(), sign, keys.levels()));
  }

  /**
   * Its states then list so many of the lowest {@link State#levels} of each sector that is open.
   */
  public ExactDiagonalization levels(int count) {
    return with(
        new SectorKeys(
            keys.waveVector(),
            keys.representation(),
            keys.spinFlip(),
            Require.atLeast("levels", count, 0)));
  }

  /** The search in sectors, where that was asked for or is the quicker way to a ground state. */
  private Optional<SymmetrySearch> inSectors(PauliSum hamiltonian) {
    if (keys.namesSector() || (keys.levels() > 0 && level == 0)) {
      return Optional.of(new SymmetrySearch(search, hamiltonian, keys));
    }
    return level == 0 && !batched ? SymmetrySearch.ifUseful(search, hamiltonian) : Optional.empty();
  }

  /**
   * Refuses a system whose gradient would not fit the heap. At the efforts of training and
   * prediction, it must fit once for each thread.
   */
  @Override
  public void check(PauliSum hamiltonian) {
    require(hamiltonian, batched ? Parallel.threads() : 1);
  }

  private void require(PauliSum hamiltonian, int copies) {
    Require.level(level, hamiltonian.sites());
    inSectors(hamiltonian)
        .ifPresentOrElse(
            sectors -> sectors.check(level, copies),
            () -> search.footprint(hamiltonian, level).require(copies));
  }

  @Override
  public State<PauliSum> restore(PauliSum hamiltonian, Snapshot stored, long seed) {
    return ExactState.of(search, hamiltonian, stored);
  }

  @Override
  public State<PauliSum> settle(PauliSum hamiltonian, long seed) {
    Optional<SymmetrySearch> sectors = inSectors(hamiltonian);
    if (sectors.isPresent()) {
      return sectors.get().reporting(batched ? line -> {} : progress).settle(level);
    }
    if (level > 0) {
      require(hamiltonian, 1);
      var state =
          new ExactState(search, hamiltonian, new Spectrum(search, hamiltonian).level(level));
      return keys.levels() == 0
          ? state
          : state.listing(new SymmetrySearch(search, hamiltonian, keys).levels());
    }
    return new ExactState(search, hamiltonian, search.find(hamiltonian, null));
  }

  @Override
  public State<PauliSum> settle(PauliSum hamiltonian, State<PauliSum> nearby, long seed) {
    return level == 0
            && nearby instanceof ExactState exact
            && exact.wavefunction().spins() == hamiltonian.sites()
            && exact.wavefunction().basis().orbits() == null
            && keys.equals(SectorKeys.NONE)
        ? new ExactState(search, hamiltonian, search.find(hamiltonian, exact.wavefunction()))
        : settle(hamiltonian, seed);
  }

  @Override
  public ExactDiagonalization at(Effort effort) {
    return new ExactDiagonalization(
        search.at(effort),
        effort != Effort.PRECISE,
        level,
        effort == Effort.PRECISE
            ? keys
            : new SectorKeys(keys.waveVector(), keys.representation(), keys.spinFlip(), 0),
        progress);
  }

  @Override
  public ExactDiagonalization reporting(Consumer<String> lines) {
    return new ExactDiagonalization(search, batched, level, keys, lines);
  }

  /** An excited level is settled by its index, so it jumps where levels cross. */
  @Override
  public boolean offers(Capability capability) {
    return capability != Capability.SNAPSHOTS
        && (capability != Capability.COMPLEX_NUDGE
            || (search.magnetization().isEmpty() && !keys.namesSector()))
        && (capability != Capability.NOISELESS_RESPONSE || level == 0);
  }
}
