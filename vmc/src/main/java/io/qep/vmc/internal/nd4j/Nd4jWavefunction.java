package io.qep.vmc.internal.nd4j;

import io.qep.models.solver.Amplitudes;
import io.qep.vmc.internal.core.Wavefunction;
import java.util.Optional;

/** A wavefunction on ND4J. What concerns its parameters alone is left to its twin on the host. */
interface Nd4jWavefunction<C> extends Wavefunction<C> {
  DeviceBatch deviceBatch();

  @Override
  default int lanes() {
    return deviceBatch().lanes();
  }

  @Override
  default double[] parameters() {
    return host().parameters();
  }

  @Override
  default int parts() {
    return host().parts();
  }

  @Override
  default void project(double[] change) {
    host().project(change);
  }

  @Override
  default Optional<Amplitudes> amplitudes() {
    return host().amplitudes();
  }

  @Override
  default int dimension() {
    return host().dimension();
  }

  @Override
  default double safeFraction(double[] change) {
    return host().safeFraction(change);
  }
}
