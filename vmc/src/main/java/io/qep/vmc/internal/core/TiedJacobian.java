package io.qep.vmc.internal.core;

import java.util.List;

/**
 * The Jacobian of a real wavefunction in the few parameters that its symmetries leave independent.
 * The matrix of a step then costs less to build than conjugate gradients would spend on products
 * with it.
 */
public interface TiedJacobian<C> {

  /** For each independent parameter, those that are equal to it. */
  List<int[]> sets();

  /** Adds an estimate of {@link Tile#stiffness}, from a few flips, to a matrix over the sets. */
  void addStiffness(
      Tile<C> tile, C hamiltonian, double[] weights, double overlap, int number, double[] matrix);
}
