package io.qep.vmc.internal.gaussian;

import io.qep.samplers.Chains;
import io.qep.samplers.ContinuousChains;
import io.qep.samplers.ContinuousDensity;
import java.util.Arrays;

/**
 * Chains on a Gaussian |ψ|² that walk in its normal coordinates, so that stiff and soft modes mix
 * equally fast.
 */
record NormalModeChains(GaussianWavefunction wavefunction, ContinuousChains normal)
    implements Chains {
  /** |ψ|² = exp(−y²/2). */
  record Density(int dimension) implements ContinuousDensity {
    @Override
    public void logDensity(double[] points, double[] logDensity) {
      Arrays.fill(logDensity, 0);
      for (int row = 0; row < points.length; row += LANES) {
        for (int l = 0; l < LANES; l++) {
          logDensity[l] -= points[row + l] * points[row + l] / 2;
        }
      }
    }

    @Override
    public void gradient(double[] points, double[] gradient) {
      for (int k = 0; k < points.length; k++) {
        gradient[k] = -points[k];
      }
    }

    @Override
    public void logRatios(double[] points, int coordinate, double[] proposed, double[] logRatios) {
      for (int l = 0; l < LANES; l++) {
        double present = points[coordinate * LANES + l];
        logRatios[l] = (present * present - proposed[l] * proposed[l]) / 2;
      }
    }
  }

  /** The positions of the particles, worked out afresh. */
  @Override
  public double[] configurations() {
    double[] positions = new double[normal.configurations().length];
    wavefunction.place(normal.configurations(), positions);
    return positions;
  }

  @Override
  public void sweep() {
    normal.sweep();
  }

  @Override
  public void burnIn(int sweeps) {
    normal.burnIn(sweeps);
  }

  @Override
  public double acceptance() {
    return normal.acceptance();
  }
}
