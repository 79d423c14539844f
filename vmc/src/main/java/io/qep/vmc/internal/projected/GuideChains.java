package io.qep.vmc.internal.projected;

import static io.qep.samplers.Chains.LANES;

import io.qep.numerics.Parallel;
import io.qep.samplers.Chains;
import io.qep.vmc.internal.core.Lanes;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.Function;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Chains on the guide q(s) = Σ |φ(g s)|ᵖ over the images. A step draws an image by its share of
 * that sum, and makes Metropolis moves on that φ alone, so it costs far less than one value of ψ.
 * The step is reversible. The guide has no nodes, and |ψ|²/q has no tail. To sample |ψ|² itself,
 * the chains take such a step as a proposal, and accept it by that ratio.
 */
final class GuideChains implements Chains, Serializable {
  private static final long serialVersionUID = 1;

  // Chains that come back from a job, or from a checkpoint, can only be continued.
  private final transient ProjectedWavefunction wavefunction;
  private final transient UniformRandomProvider random;

  /** The one that each chain will walk on next. */
  private final int[] images;

  private byte[][] spins;

  /** Where the chains are, if they sample |ψ|². */
  private double[][] terms = new double[0][];

  private double offers;
  private double acceptances;

  GuideChains(
      ProjectedWavefunction wavefunction,
      byte[][] from,
      int[] numbers,
      UniformRandomProvider random) {
    this.wavefunction = wavefunction;
    this.random = random;
    spins = from.clone();
    images =
        Arrays.stream(numbers).map(k -> k % wavefunction.projection().images().size()).toArray();
    if (!wavefunction.isGuided()) {
      terms = wavefunction.images().terms(spins);
    }
  }

  byte[][] spins() {
    return spins;
  }

  int[] images() {
    return images;
  }

  static byte[][] bytes(double[] configurations) {
    byte[][] rows = new byte[LANES][configurations.length / LANES - 1];
    for (int k = 0; k < configurations.length - LANES; k++) {
      rows[k % LANES][k / LANES] = (byte) configurations[k];
    }
    return rows;
  }

  static double[] doubles(byte[] spins) {
    double[] row = new double[spins.length];
    Arrays.setAll(row, i -> spins[i]);
    return row;
  }

  /** The number of an image, by its share of q. */
  static int draw(double[] shares, UniformRandomProvider random) {
    double left = random.nextDouble() * Arrays.stream(shares).sum();
    int k = 0;
    while (k < shares.length - 1 && (left -= shares[k]) >= 0) {
      k++;
    }
    return k;
  }

  /** Takes each chain's next image from a draw where the chains are. */
  void walkOn(Function<UniformRandomProvider, int[]> draw) {
    System.arraycopy(draw.apply(random), 0, images, 0, LANES);
  }

  @Override
  public double[] configurations() {
    return Lanes.tile(Arrays.stream(spins).map(GuideChains::doubles).toArray(double[][]::new), 0);
  }

  @Override
  public void sweep() {
    Parallel.checkInterrupt();
    if (wavefunction.isGuided()) {
      spins = wavefunction.images().walk(spins, images, wavefunction.projection().power(), random);
      return;
    }
    Arrays.setAll(images, c -> draw(wavefunction.projection().shares(terms[c]), random));
    byte[][] proposed =
        wavefunction.images().walk(spins, images, wavefunction.projection().power(), random);
    double[][] there = wavefunction.images().terms(proposed);
    for (int c = 0; c < LANES; c++) {
      if (random.nextDouble() * weight(terms[c]) <= weight(there[c])) {
        spins[c] = proposed[c];
        terms[c] = there[c];
        acceptances++;
      }
    }
    offers += LANES;
  }

  private double weight(double[] own) {
    Projection projection = wavefunction.projection();
    return Math.pow(
        Math.hypot(projection.sum(own, 0), projection.sum(own, 1)) / projection.guide(own), 2);
  }

  /** Of whole steps, all of which a guide takes. */
  @Override
  public double acceptance() {
    return offers == 0 ? 1 : acceptances / offers;
  }
}
