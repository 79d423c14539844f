package io.qep.vmc.internal.core;

import java.io.Serializable;

/**
 * A wavefunction that is to be evaluated on samples, and what will be asked of it there. An ansatz
 * whose samples are dear then does it all in one pass.
 *
 * @param operators whose local values are wanted
 * @param rows whether {@link Tile#rows} are wanted
 */
public record Request<C>(Wavefunction<C> wavefunction, C operators, boolean rows)
    implements Serializable {
  public Tile<C> on(double[] configurations) {
    return wavefunction.on(configurations, operators, rows);
  }
}
