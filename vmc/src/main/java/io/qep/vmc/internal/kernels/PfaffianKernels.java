package io.qep.vmc.internal.kernels;

import io.qep.numerics.Vectorization;

/**
 * The inner loops of a complex Pfaffian times a complex RBM, in single precision. A <em>row</em> is
 * {@code stride} real parts and then as many imaginary ones, where the stride is a multiple of
 * {@link ImageKernels#width}. In the RBM the lanes are images, and a row of one vector is a complex
 * entry.
 */
public interface PfaffianKernels {
  PfaffianKernels BEST =
      Vectorization.enabled()
          ? VectorPfaffianKernels.create()
          : new ScalarPfaffianKernels(ImageKernels.BEST.width());

  /** Adds v_r u_s − u_r v_s to each element of a matrix of so many rows. */
  void addWedge(float[] matrix, int rows, int stride, float[] u, float[] v);

  /** Adds (real + i imaginary) × mask_s × element s of a row to the row at {@code to} in sums. */
  void addRow(
      float[] matrix,
      int row,
      int stride,
      float real,
      float imaginary,
      float[] mask,
      float[] sums,
      int to);

  /**
   * From the entries θ, held in p, sets p and q to (1 ± tanh θ)/2. With θ′ = ±θ of positive real
   * part, the two entries of {@code size} are set to Σ θ′ and Π (1 + exp −2θ′)/2.
   */
  void activate(float[] p, float[] q, int units, float[] size);

  /**
   * Sets entry {@code at} of {@code ratios} to Πⱼ (pⱼ fⱼ + qⱼ), where f is the product of the first
   * {@code count} of some rows of a table, each with an entry for every unit. A unit with p = 1 and
   * q = 0 is a plain factor.
   */
  void flipProduct(
      float[] p,
      float[] q,
      int units,
      float[] table,
      int[] rows,
      int count,
      float[] ratios,
      int at);
}
