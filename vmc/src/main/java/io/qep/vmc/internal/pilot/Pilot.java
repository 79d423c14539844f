package io.qep.vmc.internal.pilot;

import io.qep.internal.mps.Mps;
import io.qep.internal.mps.SpinChain;

/**
 * A matrix product state that has been optimized for a chain. Its energy is variational.
 *
 * @param bond the bond dimension that it was allowed
 * @param discarded the largest weight that a step of its last sweep cut off
 * @param gain by how much the last doubling of the bond dimension lowered its energy
 */
public record Pilot(
    SpinChain chain, Mps state, double energy, int bond, double discarded, double gain) {
  /** The energy that truncation has cost it, roughly. */
  double excess() {
    return Math.min(gain, discarded * chain.size());
  }

  /** The last gain as a share of the energy, without any constant in that. */
  public double relativeGain() {
    return gain / Math.abs(energy - chain.constant());
  }
}
