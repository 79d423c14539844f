package io.qep.reference.internal.exact;

import io.qep.models.BadInputException;
import io.qep.models.PauliSum;
import io.qep.models.solver.Capability;
import io.qep.models.solver.Solver;
import io.qep.models.solver.State;
import io.qep.reference.Exact;

/** See {@link Exact#thermal}. */
public record ThermalSolver(double temperature) implements Solver<PauliSum> {
  private static final int MAX_SPINS = 10;

  @Override
  public void check(PauliSum hamiltonian) {
    if (hamiltonian.sites() > MAX_SPINS) {
      throw new BadInputException(
          "a thermal state needs every level, so it is limited to "
              + MAX_SPINS
              + " spins, and this system has "
              + hamiltonian.sites()
              + ". Use fewer spins, or no temperature");
    }
  }

  @Override
  public State<PauliSum> settle(PauliSum hamiltonian, long seed) {
    check(hamiltonian);
    return new ThermalState(hamiltonian, temperature, !hamiltonian.isReal());
  }

  @Override
  public boolean offers(Capability capability) {
    return capability == Capability.RESPONSE || capability == Capability.NOISELESS_RESPONSE;
  }
}
