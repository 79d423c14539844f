package io.qep.vmc.internal.spin;

import static io.qep.samplers.Chains.LANES;

import io.qep.numerics.Parallel;
import io.qep.samplers.SpinDensity;
import io.qep.vmc.internal.kernels.Kernels;
import java.util.Arrays;

/** |ψ|² or its guide for the sampler, with caches that follow each flip. */
public final class BornDensity implements SpinDensity {
  /** Flips per spin after which the caches are rebuilt, before rounding can build up in them. */
  private static final int REFRESH = 16;

  private final SpinWavefunction wavefunction;
  private final double[] spins;
  private final double[] ratio;
  private final SpinTile tile;
  private final double power;
  private int flips;
  private int offers;

  /** Takes the spins over, and changes them. */
  public BornDensity(SpinWavefunction wavefunction, double[] spins) {
    this.wavefunction = wavefunction;
    this.spins = spins;
    ratio = new double[wavefunction.parts() * LANES];
    tile = wavefunction.on(spins);
    power = wavefunction.guidePower();
  }

  @Override
  public double[] spins() {
    return spins;
  }

  @Override
  public int sites() {
    return spins.length / LANES - 1;
  }

  @Override
  public void flipRatios(int[] sites, double[] ratios) {
    // On thousands of spins, one sweep takes seconds.
    if ((++offers & 255) == 0) {
      Parallel.checkInterrupt();
    }
    if (isSymmetry(sites)) {
      Arrays.fill(ratios, 1);
      return;
    }
    tile.ratio(sites, ratio);
    for (int l = 0; l < LANES; l++) {
      ratios[l] = ratio[l] * ratio[l];
    }
    for (int k = LANES; k < ratio.length; k++) {
      ratios[k - LANES] += ratio[k] * ratio[k];
    }
    for (int l = 0; power != 1 && l < LANES; l++) {
      ratios[l] = Math.pow(ratios[l], power);
    }
  }

  @Override
  public void flip(int[] sites, double[] accepted) {
    boolean follow =
        !isSymmetry(sites) && tile.canUpdate(sites) && ++flips < REFRESH * (spins.length / LANES);
    if (follow) {
      tile.follow(sites, accepted);
    }
    for (int site : sites) {
      Kernels.BEST.addProduct(
          -2, accepted, 0, spins, site, spins, spins.length / LANES - 1, spins, site);
    }
    if (!follow) {
      reload();
    }
  }

  /** The global flip of an even state. Fresh caches cost less than following every spin. */
  private boolean isSymmetry(int[] sites) {
    return wavefunction.ansatz().even() && sites.length == sites();
  }

  @Override
  public double[] logDensity() {
    reload();
    return Arrays.stream(tile.logModulus(), 0, LANES).map(log -> 2 * power * log).toArray();
  }

  @Override
  public void reload() {
    tile.refresh();
    flips = 0;
  }
}
