package io.qep.vmc.internal.kernels;

import io.qep.numerics.Vectorization;

/**
 * The inner loops of {@code FloatRbmJacobian}, on rows of 64 floats. With t = tanh θ, g = 1 − t²
 * and κ = coth 2W, the flip of a spin s changes t by d = g / (t − sκ). The rules of {@link Kernels}
 * hold here too.
 */
public interface FloatKernels {
  FloatKernels BEST =
      Vectorization.enabled() ? VectorFloatKernels.create() : new ScalarFloatKernels();

  /** Sets the row {@code sum} to Σⱼ tⱼ changeⱼ. */
  void sumProducts(float[] t, float[] change, int rows, float[] sum);

  /** Adds the row {@code weights} × tⱼ to each row j of {@code pull}. */
  void addWeighted(float[] t, int rows, float[] weights, float[] pull);

  /** Sets the rows d for the flip of one site, whose κⱼ start at {@code site × rows}. */
  void flipChange(float[] t, float[] g, int rows, float[] coth, float[] spins, int site, float[] d);

  /**
   * Sets the row {@code sum} to Σⱼ (tⱼ + dⱼ) vⱼ, where v starts at {@code offset} in {@code
   * direction}.
   */
  void sumFlipped(float[] t, float[] d, int rows, float[] direction, int offset, float[] sum);

  /** Adds Σ weights × (tⱼ + dⱼ) over the lanes to {@code result[offset + j]}. Spoils d. */
  void addLaneSums(float[] t, float[] d, int rows, float[] weights, double[] result, int offset);
}
