package io.qep.vmc.internal.sr;

import io.qep.vmc.internal.core.Batch;
import io.qep.vmc.internal.core.LocalValues;

/** What a step is to make small. */
@FunctionalInterface
public interface Objective<C> {
  /**
   * Local values whose covariance with O pulls the parameters. For a ground state, the energy's.
   */
  LocalValues residual(Batch<C> batch, LocalValues localEnergy);

  /** That pull. */
  default double[] force(Batch<C> batch, LocalValues localEnergy) {
    return batch.covariance(residual(batch, localEnergy));
  }
}
