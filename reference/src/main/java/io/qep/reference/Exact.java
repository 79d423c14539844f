package io.qep.reference;

import io.qep.models.ParticleOperator;
import io.qep.models.PauliSum;
import io.qep.models.Require;
import io.qep.models.solver.Solver;
import io.qep.reference.internal.exact.GroundSearch;
import io.qep.reference.internal.exact.ThermalSolver;
import io.qep.reference.internal.harmonic.NormalModeSolver;

/** The solvers that are exact up to rounding. */
public final class Exact {
  private Exact() {}

  /** Lanczos on all 2ᴺ amplitudes, for any sum of Pauli strings. */
  public static ExactDiagonalization spins() {
    return new ExactDiagonalization(GroundSearch.STANDARD, false);
  }

  /** The closed form for particles with a quadratic Hamiltonian. Seeds have no effect. */
  public static Solver<ParticleOperator> oscillators() {
    return new NormalModeSolver();
  }

  /**
   * The Gibbs state exp(−H/T)/Z of up to 10 spins, with k_B = 1. A state's energy is its free
   * energy, and its variance the thermal fluctuation of H.
   */
  public static Solver<PauliSum> thermal(double temperature) {
    return new ThermalSolver(Require.positive("temperature", temperature));
  }
}
