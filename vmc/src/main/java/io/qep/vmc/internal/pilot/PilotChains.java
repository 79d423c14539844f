package io.qep.vmc.internal.pilot;

import io.qep.samplers.Chains;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * Independence chains: each sweep proposes a fresh sample of the pilot, and accepts it by the ratio
 * of the Jastrow factors squared. Any configuration with weight is proposed in one step from any
 * other, so the chains are ergodic whatever the Hamiltonian conserves.
 */
final class PilotChains implements Chains {
  private final PilotWavefunction wavefunction;
  private final UniformRandomProvider random;
  private final double[] spins;
  private double offers;
  private double acceptances;

  /** It takes the spins over, or without any starts on a sample of the pilot. */
  PilotChains(
      PilotWavefunction wavefunction, double @Nullable [] start, UniformRandomProvider random) {
    this.wavefunction = wavefunction;
    this.random = random;
    spins = start == null ? wavefunction.ansatz().amplitudes().sample(random) : start;
  }

  PilotAmplitudes pilot() {
    return wavefunction.ansatz().amplitudes();
  }

  @Override
  public double[] configurations() {
    return spins;
  }

  private double[] logFactor(double[] configurations) {
    double[] log = new double[LANES];
    wavefunction.ansatz().factor().log(wavefunction.parameters(), configurations, log);
    return log;
  }

  @Override
  public void sweep() {
    double[] proposed = pilot().sample(random);
    double[] before = logFactor(spins);
    double[] after = logFactor(proposed);
    for (int lane = 0; lane < LANES; lane++) {
      if (Math.log(random.nextDouble()) < 2 * (after[lane] - before[lane])) {
        acceptances++;
        for (int k = lane; k < spins.length; k += LANES) {
          spins[k] = proposed[k];
        }
      }
    }
    offers += LANES;
  }

  /** Once every chain has moved, little of the start is left, so it stops there. */
  @Override
  public void burnIn(int sweeps) {
    for (int sweep = 0; sweep < sweeps && offers - acceptances >= sweep; sweep++) {
      sweep();
    }
  }

  @Override
  public double acceptance() {
    return offers == 0 ? 0 : acceptances / offers;
  }
}
