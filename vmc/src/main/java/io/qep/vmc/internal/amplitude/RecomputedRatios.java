package io.qep.vmc.internal.amplitude;

import static io.qep.samplers.Chains.LANES;

import io.qep.vmc.ansatz.FlipCache;
import io.qep.vmc.internal.spin.SpinTile;
import org.jspecify.annotations.Nullable;

/** The flip cache of an ansatz that has none: it keeps log ψ, and evaluates each flip afresh. */
final class RecomputedRatios implements FlipCache {
  private final AmplitudeWavefunction wavefunction;
  private final double[] spins;
  private double @Nullable [] log;
  private double[] proposed = {};

  RecomputedRatios(AmplitudeWavefunction wavefunction, double[] spins) {
    this.wavefunction = wavefunction;
    this.spins = spins;
  }

  /** log ψ of the spins as they are, which is not to be changed. */
  double[] log() {
    if (log == null) {
      log = wavefunction.logPsi(wavefunction.rows(spins));
    }
    return log;
  }

  @Override
  public void refresh() {
    log = null;
  }

  @Override
  public void multiplyRatio(int[] sites, double[] values) {
    proposed = wavefunction.logPsi(wavefunction.rows(SpinTile.withFlip(spins, sites)));
    SpinTile.multiplyByRatio(log(), proposed, values);
  }

  @Override
  public void flip(int[] sites, double[] accepted) {
    double[] present = log();
    for (int k = 0; k < present.length; k++) {
      present[k] = accepted[k % LANES] == 1 ? proposed[k] : present[k];
    }
  }
}
