package io.qep.reference.internal.harmonic;

import io.qep.models.BadInputException;
import io.qep.models.ParticleOperator;
import io.qep.models.solver.Capability;
import io.qep.models.solver.Solver;
import io.qep.models.solver.State;
import io.qep.numerics.Binding;

/** The Gaussian ground state of a quadratic Hamiltonian, from its normal modes. */
public final class NormalModeSolver implements Solver<ParticleOperator> {
  /** The square matrices that a state and two nudged ones hold at once, at most. */
  private static final int MATRICES = 16;

  @Override
  public void check(ParticleOperator hamiltonian) {
    if (hamiltonian.degree() > 2) {
      throw new BadInputException(
          "the Hamiltonian has a term of degree "
              + hamiltonian.degree()
              + " in the positions, and only a quadratic one has a closed form. Use the Vmc solver");
    }
    double n = hamiltonian.sites();
    if (MATRICES * 8 * n * n > Runtime.getRuntime().maxMemory() || n * n > Integer.MAX_VALUE) {
      throw new BadInputException(
          "the matrices of "
              + hamiltonian.sites()
              + " particles do not fit. Give Java a larger -Xmx");
    }
    Binding.require(hamiltonian);
  }

  @Override
  public State<ParticleOperator> settle(ParticleOperator hamiltonian, long seed) {
    check(hamiltonian);
    return new HarmonicState(hamiltonian);
  }

  @Override
  public boolean offers(Capability capability) {
    return capability != Capability.COMPLEX_NUDGE && capability != Capability.SNAPSHOTS;
  }
}
