package io.qep.reference;

import io.qep.models.PauliSum;
import io.qep.models.Require;
import io.qep.models.solver.Capability;
import io.qep.models.solver.Solver;
import io.qep.models.solver.State;
import io.qep.reference.internal.classical.AnnealedState;
import io.qep.reference.internal.classical.IsingEnergy;

/**
 * The lowest configuration of classical spins, by simulated annealing. The Hamiltonian is a sum of
 * products of Z, and so is everything that is measured or nudged with.
 *
 * @param sweeps the number of times that one run tries to flip each spin while it cools
 * @param restarts the number of independent runs, of which the lowest counts
 */
public record Annealing(int sweeps, int restarts) implements Solver<PauliSum> {
  public Annealing {
    Require.atLeast("sweeps", sweeps, 1);
    Require.atLeast("restarts", restarts, 2);
  }

  @Override
  public void check(PauliSum hamiltonian) {
    IsingEnergy.requireDiagonal(hamiltonian);
  }

  @Override
  public State<PauliSum> settle(PauliSum hamiltonian, long seed) {
    return new AnnealedState(sweeps, restarts, hamiltonian, seed, null);
  }

  /** A configuration changes in jumps, so only finite real nudges move it. */
  @Override
  public boolean offers(Capability capability) {
    return false;
  }
}
