package io.qep.reference;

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
import io.qep.reference.internal.exact.Spectrum;

/**
 * An eigenstate of a sum of Pauli strings, real or complex, by Lanczos on all 2ᴺ amplitudes, or on
 * those of one magnetization where that is conserved. The matrix is never stored. Seeds have no
 * effect, and every error bar is 0.
 */
public final class ExactDiagonalization implements Solver<PauliSum> {
  private final GroundSearch search;

  /** Whether each thread will hold a system of its own, as in a batch. */
  private final boolean batched;

  private final int level;

  ExactDiagonalization(GroundSearch search, boolean batched) {
    this(search, batched, 0);
  }

  private ExactDiagonalization(GroundSearch search, boolean batched, int level) {
    this.level = level;
    this.search = search;
    this.batched = batched;
  }

  /**
   * The same solver for the eigenstate with so many others under it. A degenerate level counts once
   * for each of its states, and 0 is the ground state.
   */
  public ExactDiagonalization level(int index) {
    return new ExactDiagonalization(search, batched, Require.atLeast("level", index, 0));
  }

  /**
   * The same solver among the states with this Σ Z, which the Hamiltonian and every nudge must
   * conserve. Levels count within it.
   */
  public ExactDiagonalization magnetization(int total) {
    return new ExactDiagonalization(search.at(total), batched, level);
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
    search.footprint(hamiltonian, level).require(copies);
  }

  @Override
  public State<PauliSum> restore(PauliSum hamiltonian, Snapshot stored, long seed) {
    return ExactState.of(search, hamiltonian, stored);
  }

  @Override
  public State<PauliSum> settle(PauliSum hamiltonian, long seed) {
    if (level > 0) {
      require(hamiltonian, 1);
      return new ExactState(search, hamiltonian, new Spectrum(search, hamiltonian).level(level));
    }
    return new ExactState(search, hamiltonian, search.find(hamiltonian, null));
  }

  @Override
  public State<PauliSum> settle(PauliSum hamiltonian, State<PauliSum> nearby, long seed) {
    return level == 0
            && nearby instanceof ExactState exact
            && exact.wavefunction().spins() == hamiltonian.sites()
        ? new ExactState(search, hamiltonian, search.find(hamiltonian, exact.wavefunction()))
        : settle(hamiltonian, seed);
  }

  @Override
  public ExactDiagonalization at(Effort effort) {
    return new ExactDiagonalization(search.at(effort), effort != Effort.PRECISE, level);
  }

  /** An excited level is settled by its index, so it jumps where levels cross. */
  @Override
  public boolean offers(Capability capability) {
    return capability != Capability.SNAPSHOTS
        && (capability != Capability.COMPLEX_NUDGE || search.magnetization().isEmpty())
        && (capability != Capability.NOISELESS_RESPONSE || level == 0);
  }
}
