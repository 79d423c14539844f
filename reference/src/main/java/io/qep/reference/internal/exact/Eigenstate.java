package io.qep.reference.internal.exact;

import io.qep.models.solver.Warning;
import java.util.List;

/**
 * An eigenstate as it was found.
 *
 * @param residual ‖(H − E)ψ‖
 * @param nextEnergy a lower bound on the energy of every other state, or −∞ if none is known
 * @param below the eigenstates under this one, from the ground state up
 */
public record Eigenstate(
    StateVector wavefunction,
    double energy,
    double residual,
    double nextEnergy,
    List<Warning> warnings,
    List<Eigenstate> below) {

  /** A ground state. */
  Eigenstate(
      StateVector wavefunction,
      double energy,
      double residual,
      double nextEnergy,
      List<Warning> warnings) {
    this(wavefunction, energy, residual, nextEnergy, warnings, List.of());
  }

  /** The place in the spectrum, 0 for the ground state. */
  int index() {
    return below.size();
  }
}
