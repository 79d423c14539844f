package io.qep.vmc.internal.kernels;

import io.qep.numerics.Vectorization;

/**
 * The inner loops of the complex RBM, under the rules of {@link Kernels}. A complex value is a row
 * of real parts and then a row of imaginary parts, and a matrix holds one such value for each unit.
 *
 * <p>Unit j is cached as t = tanh θ. Turning spin s over multiplies cosh θ by d = C − s S t, and
 * makes t into (C t − s S)/d, with C = cosh 2W and S = sinh 2W. A site's table holds Re C, Im C, Re
 * S and Im S for each unit in turn.
 */
public interface ComplexKernels {
  ComplexKernels BEST =
      Vectorization.enabled() ? VectorComplexKernels.create() : new ScalarComplexKernels();

  /** Multiplies the value {@code product} by Πⱼ dⱼ. */
  void flipProduct(
      double[] tanh, int units, double[] table, double[] spins, int site, double[] product);

  /**
   * Sets flipped to t after the flip where a row of {@code signs} is the spin, and to t where it is
   * 0.
   */
  void flip(double[] tanh, double[] flipped, int units, double[] table, double[] signs, int row);

  /** Adds factor × Σⱼ xⱼ yⱼ to the value {@code sum}. */
  void addProducts(double factor, double[] x, double[] y, int units, double[] sum);

  /** Adds xⱼ* × value to each value j of {@code sums}. */
  void addConjugateProducts(double[] x, int units, double[] value, double[] sums);
}
