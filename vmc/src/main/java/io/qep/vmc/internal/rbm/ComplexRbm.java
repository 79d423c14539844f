package io.qep.vmc.internal.rbm;

import static io.qep.samplers.Chains.LANES;

import io.qep.numerics.Dense;
import io.qep.numerics.Dense.Product;
import io.qep.numerics.LinearMap;
import io.qep.numerics.Vectors;
import io.qep.vmc.internal.kernels.ComplexKernels;
import io.qep.vmc.internal.kernels.Kernels;
import io.qep.vmc.internal.kernels.LaneSums;
import io.qep.vmc.internal.kernels.Scratch;
import io.qep.vmc.internal.sr.KroneckerPreconditioner;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The RBM with complex a, b and W, which can hold any sign or phase. Its real and imaginary parts
 * are separate real parameters, with O for an imaginary part being i times that for the real part.
 *
 * <p>Internally a matrix has the two parts of each entry side by side, so that its product with the
 * spins comes out in the layout of {@link ComplexKernels}. The visible bias is one more column,
 * whose tanh is 1.
 */
final class ComplexRbm implements Factor {
  private static final ComplexKernels KERNELS = ComplexKernels.BEST;

  /** A saturated tanh loses this many e-folds of precision in one flip, at most. */
  private static final double LARGEST_LOSS = 10;

  private static final double LARGEST_EXPONENT = 300;

  private static final Scratch MATRIX = new Scratch();
  private static final Scratch CHANGE = new Scratch();
  private static final Scratch SHIFTED = new Scratch();
  private static final Scratch PULL = new Scratch();
  private static final Scratch FLIPPED = new Scratch();
  private static final Scratch FLIPPED_PULL = new Scratch();

  private final RbmLayout layout;
  private final int units;

  /** The real rows that the hidden units and the visible bias take. */
  private final int width;

  private final double[] matrix;

  /** With one more entry for the visible bias, whose tanh of 1 makes d = exp(−2 s a). */
  private final double[][] tables;

  private final double[] steepest;
  private final double[] reach;

  ComplexRbm(RbmLayout layout, double[] parameters) {
    this.layout = layout;
    units = layout.units();
    width = 2 * (units + 1);
    matrix = interleave(parameters, new double[2 * layout.matrixSize()]);
    tables = new double[layout.spins()][2 * width];
    steepest = new double[layout.spins()];
    reach = new double[layout.spins()];
    for (int i = 0; i < layout.spins(); i++) {
      for (int j = 0; j <= units; j++) {
        double re = 2 * matrix[i * width + 2 * j];
        double im = 2 * matrix[i * width + 2 * j + 1];
        tables[i][4 * j] = Math.cosh(re) * Math.cos(im);
        tables[i][4 * j + 1] = Math.sinh(re) * Math.sin(im);
        tables[i][4 * j + 2] = Math.sinh(re) * Math.cos(im);
        tables[i][4 * j + 3] = Math.cosh(re) * Math.sin(im);
        steepest[i] = Math.max(steepest[i], 2 * Math.abs(re));
        reach[i] += Math.abs(re);
      }
    }
  }

  private double[] interleave(double[] vector, double[] result) {
    for (int k = 0; k < layout.matrixSize(); k++) {
      result[2 * k] = vector[k];
      result[2 * k + 1] = vector[layout.imaginary() + k];
    }
    return result;
  }

  @Override
  public Cache on(double[] spins) {
    return new OnSpins(spins);
  }

  /** Keeps the real part of ⟨t̃* t̃ᵀ⟩, which serves both parts of the parameters alike. */
  @Override
  public LinearMap preconditioner(List<Cache> caches, double[][] weights, double shift) {
    var moments = new KroneckerPreconditioner(layout.spins() + 1, units + 1);
    double[] tanh = new double[(units + 1) * LANES];
    for (int t = 0; t < caches.size(); t++) {
      OnSpins cache = (OnSpins) caches.get(t);
      moments.addLeft(cache.spins, weights[t]);
      for (int part = 0; part < 2; part++) {
        for (int j = 0; j <= units; j++) {
          System.arraycopy(cache.tanh, (2 * j + part) * LANES, tanh, j * LANES, LANES);
        }
        moments.addRight(tanh, weights[t]);
      }
    }
    return moments.inverse(shift, 0, layout.imaginary());
  }

  private final class OnSpins implements Cache {
    private final double[] spins;
    private final double[] tanh = new double[width * LANES];
    private final double[] log = new double[2 * LANES];
    private final double[] row = new double[LANES];

    /** During a pass: O · direction, and the weight that differences have taken from it. */
    private final double[] base = new double[2 * LANES];

    private final double[] baseWeight = new double[2 * LANES];

    OnSpins(double[] spins) {
      this.spins = spins;
      refresh();
    }

    @Override
    public void refresh() {
      toUnits(matrix, tanh);
      System.arraycopy(tanh, 2 * units * LANES, log, 0, 2 * LANES);
      Arrays.fill(tanh, 2 * units * LANES, (2 * units + 1) * LANES, 1);
      Arrays.fill(tanh, (2 * units + 1) * LANES, width * LANES, 0);
      for (int l = 0; l < LANES; l++) {
        activate(l);
      }
    }

    /** With Re θ ≥ 0 and e = exp(−2θ): cosh θ = exp(θ) (1 + e)/2, and tanh θ = (1 − e)/(1 + e). */
    private void activate(int lane) {
      double re = 1;
      double im = 0;
      for (int j = 0; j < units; j++) {
        int k = 2 * j * LANES + lane;
        double sign = tanh[k] < 0 ? -1 : 1;
        log[lane] += sign * tanh[k];
        log[LANES + lane] += sign * tanh[k + LANES];
        double size = Math.exp(-2 * sign * tanh[k]);
        double halfRe = (1 + size * Math.cos(2 * tanh[k + LANES])) / 2;
        double halfIm = -sign * size * Math.sin(2 * tanh[k + LANES]) / 2;
        double inverse = 1 / (halfRe * halfRe + halfIm * halfIm);
        tanh[k] = sign * (halfRe * inverse - 1);
        tanh[k + LANES] = -sign * halfIm * inverse;
        double next = re * halfRe - im * halfIm;
        im = re * halfIm + im * halfRe;
        re = next;
        if (j == units - 1 || re * re + im * im < 1e-200) {
          log[lane] += Math.log(re * re + im * im) / 2;
          log[LANES + lane] += Math.atan2(im, re);
          re = 1;
          im = 0;
        }
      }
    }

    private void toUnits(double[] someMatrix, double[] rows) {
      Dense.multiply(
          Product.LEFT_TRANSPOSED, width, LANES, layout.spins() + 1, someMatrix, spins, 0, rows);
    }

    @Override
    public void addLog(double[] value) {
      Vectors.addScaled(1, log, value);
    }

    /**
     * The cache with the first so many of the sites flipped, multiplying a value by their ratio.
     */
    private double[] flipped(int[] sites, int count, double @Nullable [] value) {
      double[] current = tanh;
      for (int k = 0; k < count; k++) {
        if (value != null) {
          KERNELS.flipProduct(current, units + 1, tables[sites[k]], spins, sites[k], value);
        }
        double[] next = FLIPPED.rows(width);
        KERNELS.flip(current, next, units, tables[sites[k]], spins, sites[k]);
        System.arraycopy(tanh, 2 * units * LANES, next, 2 * units * LANES, 2 * LANES);
        current = next;
      }
      return current;
    }

    @Override
    public boolean canUpdate(int[] sites) {
      double loss = 0;
      double exponent = 0;
      for (int site : sites) {
        loss += steepest[site];
        exponent += reach[site];
      }
      return loss < LARGEST_LOSS && exponent < LARGEST_EXPONENT;
    }

    @Override
    public void multiplyRatio(int[] sites, double[] value) {
      int last = sites[sites.length - 1];
      KERNELS.flipProduct(
          flipped(sites, sites.length - 1, value), units + 1, tables[last], spins, last, value);
    }

    @Override
    public void flip(int[] sites, double[] accepted) {
      for (int site : sites) {
        for (int l = 0; l < LANES; l++) {
          row[l] = accepted[l] * spins[site * LANES + l];
        }
        KERNELS.flip(tanh, tanh, units, tables[site], row, 0);
      }
    }

    private double[] matrix() {
      return MATRIX.ofLength(matrix.length);
    }

    @Override
    public void jvp(double[] direction, double[] value) {
      double[] change = CHANGE.rows(width);
      toUnits(interleave(direction, matrix()), change);
      Arrays.fill(base, 0);
      Arrays.fill(baseWeight, 0);
      Arrays.fill(PULL.rows(width), 0);
      KERNELS.addProducts(1, tanh, change, units + 1, base);
      Vectors.addScaled(1, base, value);
    }

    @Override
    public void jvpDifference(int[] sites, double[] direction, double[] value) {
      double[] shifted = SHIFTED.copy(CHANGE.rows(width), 0, width * LANES);
      for (int site : sites) {
        for (int l = 0; l < LANES; l++) {
          row[l] = -2 * spins[site * LANES + l];
        }
        Kernels.BEST.addOuterProduct(matrix(), site * width, row, width, shifted);
      }
      KERNELS.addProducts(1, flipped(sites, sites.length, null), shifted, units + 1, value);
      Vectors.addScaled(-1, base, value);
    }

    @Override
    public void vjpDifference(int[] sites, double[] value, double[] result) {
      double[] own = FLIPPED_PULL.rows(width);
      Arrays.fill(own, 0);
      KERNELS.addConjugateProducts(FLIPPED.rows(width), units + 1, value, own);
      Vectors.addScaled(1, own, PULL.rows(width));
      Vectors.addScaled(-1, value, baseWeight);
      for (int site : sites) {
        for (int j = 0; j <= units; j++) {
          result[layout.weight(site, j)] -= 2 * LaneSums.dot(own, 2 * j, spins, site);
          result[layout.imaginary() + layout.weight(site, j)] -=
              2 * LaneSums.dot(own, 2 * j + 1, spins, site);
        }
      }
    }

    @Override
    public void vjp(double[] value, double[] result, boolean open) {
      double[] pull = PULL.rows(width);
      if (!open) {
        Arrays.fill(pull, 0);
        Arrays.fill(baseWeight, 0);
      }
      Vectors.addScaled(1, value, baseWeight);
      KERNELS.addConjugateProducts(tanh, units + 1, baseWeight, pull);
      double[] sums = matrix();
      Dense.multiply(
          Product.RIGHT_TRANSPOSED, layout.spins() + 1, width, LANES, spins, pull, 0, sums);
      for (int k = 0; k < layout.matrixSize(); k++) {
        result[k] += sums[2 * k];
        result[layout.imaginary() + k] += sums[2 * k + 1];
      }
    }
  }
}
