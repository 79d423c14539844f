package io.qep.vmc.internal.kernels;

import io.qep.numerics.Vectorization;

/**
 * The inner loops. A row is 64 doubles, one for each configuration; a matrix is rows end to end.
 *
 * <p>Hidden unit j of an RBM is cached as two rows in the ratio pⱼ : qⱼ = exp θⱼ : exp −θⱼ. Turning
 * spin s over multiplies pⱼ by xⱼ = exp(−4 s Wⱼ) = cosh 4Wⱼ − s sinh 4Wⱼ and leaves qⱼ, so a flip
 * takes no division and no transcendental call. A site's table holds (cosh 4Wⱼ, −sinh 4Wⱼ) in turn.
 *
 * <p>No kernel uses a lane-wise library function or a reduction whose order the JIT may choose: a
 * result must not depend on whether the code has been compiled yet.
 */
public interface Kernels {
  Kernels BEST = Vectorization.enabled() ? VectorKernels.create() : new ScalarKernels();

  /** Adds factor × x × y × z to a row of {@code sum}. Each array comes with its row's number. */
  void addProduct(
      double factor,
      double[] x,
      int xRow,
      double[] y,
      int yRow,
      double[] z,
      int zRow,
      double[] sum,
      int row);

  /** Adds {@code factors[offset + k]} × a row to each row k of {@code sums}. */
  void addOuterProduct(double[] factors, int offset, double[] row, int rows, double[] sums);

  /**
   * Adds {@code factors[offset + k]} × a site's spins to the row {@code rows[k]} of {@code sums}.
   */
  void addScattered(
      double[] factors, int offset, int[] rows, double[] spins, int site, double[] sums);

  /**
   * Its transpose: adds Σ a site's spins × the row {@code rows[k]} of {@code values}, over the
   * lanes, to {@code result[offset + k]}. It spoils as many rows of {@code work}.
   */
  void addGathered(
      double[] values,
      int[] rows,
      double[] spins,
      int site,
      double[] work,
      double[] result,
      int offset);

  /**
   * Multiplies the row {@code value} by one factor where a site's spin is up, and by another
   * elsewhere.
   */
  void multiplyByChoice(double up, double down, double[] spins, int site, double[] value);

  /**
   * Sets a row of {@code sum} to Σₖ coefficientₖ × the spins in the rows number 2k and 2k + 1 of a
   * list.
   */
  void sumCouplings(double[] coefficients, int[] rows, double[] spins, double[] sum, int row);

  /** Replaces the first rows by their exponentials, with the argument held within ±700. */
  void exp(double[] values, int rows);

  /**
   * From θ, held in p, sets p and q with p + q = 1, and adds Σⱼ log cosh θⱼ to the row {@code
   * logCosh}.
   */
  void activate(double[] p, double[] q, int units, double[] logCosh);

  /** Rescales p and q so that p + q = 1. */
  void normalize(double[] p, double[] q, int units);

  /** Sets the row {@code product} to Πⱼ (pⱼ xⱼ + qⱼ) for the flip of one site. */
  void flipProduct(
      double[] p,
      double[] q,
      int units,
      double[] table,
      double[] spins,
      int site,
      double[] product);

  /** Sets flipped = p x where a row of {@code signs} is the spin, and flipped = p where it is 0. */
  void flip(double[] p, double[] flipped, int units, double[] table, double[] signs, int row);

  /** Adds Σⱼ (pⱼ − qⱼ) changeⱼ, the change of Σⱼ log cosh θⱼ, to the row {@code sum}. */
  void addTanhProduct(double[] p, double[] q, int units, double[] change, double[] sum);

  /** Adds the row {@code weights} × (pⱼ − qⱼ) to each row j of {@code pull}. */
  void addWeightedTanh(double[] p, double[] q, int units, double[] weights, double[] pull);

  /**
   * Sets tanhⱼ to tanh θⱼ after the flip of one site, and adds Σⱼ tanhⱼ (changeⱼ − 2 s vⱼ) to the
   * row {@code sum}, where v starts at {@code offset} in {@code direction}.
   */
  void addFlippedTanhProduct(
      double[] p,
      double[] q,
      int units,
      double[] table,
      double[] spins,
      int site,
      double[] change,
      double[] direction,
      int offset,
      double[] tanh,
      double[] sum);

  /**
   * The transpose of {@link #addFlippedTanhProduct}: adds weights × tanhⱼ to row j of {@code pull},
   * and −2 Σ weights × s × tanhⱼ over the lanes to {@code result[offset + j]}. Spoils tanh.
   */
  void addFlippedPull(
      double[] tanh,
      int units,
      double[] weights,
      double[] spins,
      int site,
      double[] pull,
      double[] result,
      int offset);
}
