package io.qep.vmc.internal.spin;

import io.qep.models.solver.Warning;
import java.util.List;
import java.util.Optional;

/** A kind of wavefunction, fitted to one Hamiltonian. It gives an ansatz for each sector. */
public interface SpinFamily {
  /**
   * An ansatz, with the parameters that it may start from.
   *
   * @param reserve a start for a second descent, should the first stall on a rough state
   * @param doubts why its lowest state may not be the ground state
   */
  record Start(
      SpinAnsatz ansatz,
      List<double[]> candidates,
      Optional<double[]> reserve,
      List<Warning> doubts) {}

  /** The start in the sector of a space. The family may drop the space's gauge. */
  Start start(SpinSpace space, long seed);

  /**
   * Cheaper families of this kind that may well reach an accuracy, the smallest first. For 0 there
   * are none.
   */
  default List<SpinFamily> smaller(double accuracy) {
    return List.of();
  }

  /** The least of its kind, which stands in if a limit of time is too short even to sample this. */
  default Optional<SpinFamily> least() {
    return Optional.empty();
  }

  /** The forms in which a state of this family may have been saved. */
  default List<SpinFamily> ofSavedStates() {
    return List.of(this);
  }
}
