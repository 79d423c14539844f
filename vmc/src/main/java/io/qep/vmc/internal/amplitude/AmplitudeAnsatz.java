package io.qep.vmc.internal.amplitude;

import io.qep.models.PauliSum;
import io.qep.vmc.ansatz.LogAmplitude;
import io.qep.vmc.internal.core.Wavefunction;
import io.qep.vmc.internal.spin.SpinAnsatz;
import io.qep.vmc.internal.spin.SpinSpace;
import java.util.Optional;

/**
 * A user's {@link LogAmplitude} on one space. It cannot be widened, so it refuses what it cannot
 * follow.
 */
record AmplitudeAnsatz(SpinSpace space, LogAmplitude amplitude, BuiltInSymmetry symmetry)
    implements SpinAnsatz {
  @Override
  public boolean even() {
    return symmetry.even();
  }

  @Override
  public AmplitudeWavefunction at(double[] parameters) {
    return new AmplitudeWavefunction(this, parameters, new GuardedAmplitude(amplitude, parameters));
  }

  @Override
  public Optional<double[]> nearest(Wavefunction<?> other) {
    return other instanceof AmplitudeWavefunction warm
            && warm.ansatz().amplitude().equals(amplitude)
            && warm.ansatz().space().spins() == space.spins()
        ? Optional.of(warm.parameters().clone())
        : Optional.empty();
  }

  @Override
  public AmplitudeAnsatz widenedFor(PauliSum nudged) {
    if (!amplitude.isComplex() && !nudged.isReal()) {
      throw GuardedAmplitude.fault(
          amplitude,
          "is real, and the cost has an odd number of Y. Use a complex ansatz, as the RBM of the Vmc solver can be");
    }
    if (!symmetry.isKeptBy(nudged, space.gauge())) {
      throw GuardedAmplitude.fault(
          amplitude,
          "is symmetric by construction, under the global flip or a symmetry of the lattice, and the nudged or excited state is not. Use an ansatz without the symmetry, such as a dense network with biases");
    }
    return this;
  }

  @Override
  public String shape() {
    return amplitude.name() + " on " + space.spins() + " spins";
  }
}
