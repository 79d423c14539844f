package io.qep.vmc.internal.projected;

import org.apache.commons.rng.UniformRandomProvider;

/**
 * The terms φ(g s) of a projected wavefunction at some parameters. Threads share it. An array over
 * the images has the real parts, and then any imaginary ones.
 */
interface Images {
  /** Writes the derivatives of ψ on the samples of one pass. */
  interface Derivatives {
    /** Sets a row of zeros to (real + i imaginary) × ∂ψ/∂θ on a sample. */
    void write(int sample, double real, double imaginary, float[] row);
  }

  /**
   * The values on some samples.
   *
   * @param values φ(g s), as [sample][image]
   * @param applied (A φ(g ·))(s), as [sample][operator][image]
   */
  record Terms(double[][] values, double[][][] applied, Derivatives derivatives) {}

  /** φ(g s), as [sample][image]. */
  double[][] terms(byte[][] samples);

  /** In one pass, whose derivatives can be written if they were asked for. */
  Terms apply(LocalTerms operators, byte[][] samples, boolean derive);

  /** Where Metropolis moves on |φ(g s)|ᵖ take each chain, for one image g of its own. */
  byte[][] walk(byte[][] spins, int[] images, double power, UniformRandomProvider random);
}
