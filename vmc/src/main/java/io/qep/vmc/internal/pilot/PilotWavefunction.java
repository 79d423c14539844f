package io.qep.vmc.internal.pilot;

import io.qep.samplers.Chains;
import io.qep.vmc.internal.spin.SpinWavefunction;
import org.apache.commons.rng.UniformRandomProvider;

/** A pilot times its Jastrow factor, at some parameters of the factor. */
record PilotWavefunction(PilotAnsatz ansatz, double[] parameters) implements SpinWavefunction {
  @Override
  public int parts() {
    return ansatz.amplitudes().parts();
  }

  @Override
  public PilotTile on(double[] configurations) {
    return new PilotTile(this, configurations);
  }

  @Override
  public Chains startChains(UniformRandomProvider random) {
    return new PilotChains(this, null, random);
  }

  /** Another pilot's configurations may be impossible in this one, and new ones are as good. */
  @Override
  public Chains continueChains(Chains previous, UniformRandomProvider random) {
    boolean same =
        previous instanceof PilotChains chains && chains.pilot().equals(ansatz.amplitudes());
    return new PilotChains(this, same ? previous.configurations().clone() : null, random);
  }
}
