package io.qep.vmc.internal.rbm;

import static io.qep.samplers.Chains.LANES;

import io.qep.numerics.Dense;
import io.qep.numerics.Dense.Product;
import io.qep.numerics.LinearMap;
import io.qep.vmc.internal.kernels.Kernels;
import io.qep.vmc.internal.kernels.LaneSums;
import io.qep.vmc.internal.kernels.Scratch;
import io.qep.vmc.internal.sr.KroneckerPreconditioner;
import java.util.Arrays;
import java.util.List;

/**
 * The Jastrow factor (Jastrow, Phys. Rev. 98, 1479, 1955) exp(½ s̃ᵀ K s̃) on all pairs of s̃ = (s,
 * 1), with K symmetric and zero on its diagonal. Its logarithm is linear in K, so it takes up the
 * long-range correlations at once, and leaves the hidden units to the rest.
 */
final class Jastrow implements Factor {
  private static final Kernels KERNELS = Kernels.BEST;
  private static final Scratch CHANGE = new Scratch();
  private static final Scratch PULL = new Scratch();
  private static final Scratch SLICE = new Scratch();

  private final RbmLayout layout;
  private final int rows;
  private final int offset;
  private final double[] couplings;

  Jastrow(RbmLayout layout, double[] parameters) {
    this.layout = layout;
    rows = layout.spins() + 1;
    offset = layout.pair(0, 0);
    couplings = Arrays.copyOfRange(parameters, offset, offset + rows * rows);
  }

  @Override
  public Cache on(double[] spins) {
    return new OnSpins(spins);
  }

  @Override
  public LinearMap preconditioner(List<Cache> caches, double[][] weights, double shift) {
    var moments = new KroneckerPreconditioner(rows, rows);
    for (int t = 0; t < caches.size(); t++) {
      double[] spins = ((OnSpins) caches.get(t)).spins;
      moments.add(spins, spins, weights[t]);
    }
    return moments.inverse(shift, offset);
  }

  private final class OnSpins implements Cache {
    private final double[] spins;

    /** K s̃. */
    private final double[] fields = new double[rows * LANES];

    private final double[] row = new double[LANES];

    OnSpins(double[] spins) {
      this.spins = spins;
      refresh();
    }

    @Override
    public void refresh() {
      Dense.multiply(Product.PLAIN, rows, LANES, rows, couplings, spins, 0, fields);
    }

    private void add(double factor, double[] x, int xRow, int site, double[] sum, int sumRow) {
      KERNELS.addProduct(factor, x, xRow, spins, site, spins, rows - 1, sum, sumRow);
    }

    private void addLog(double[] someFields, double[] value) {
      for (int i = 0; i < rows; i++) {
        add(0.5, someFields, i, i, value, 0);
      }
    }

    @Override
    public void addLog(double[] value) {
      addLog(fields, value);
    }

    /**
     * A flip adds −2 Σ sᵢ (K s̃)ᵢ + 4 Σ Kᵢₖ sᵢ sₖ to the logarithm, over its sites and their pairs.
     */
    private void addDifference(
        int[] sites, double[] someFields, double[] vector, int start, double[] value) {
      for (int a = 0; a < sites.length; a++) {
        add(-2, someFields, sites[a], sites[a], value, 0);
        for (int b = 0; b < a; b++) {
          add(4 * vector[start + sites[a] * rows + sites[b]], spins, sites[a], sites[b], value, 0);
        }
      }
    }

    @Override
    public boolean canUpdate(int[] sites) {
      return sites.length <= 16;
    }

    @Override
    public void multiplyRatio(int[] sites, double[] value) {
      Arrays.fill(row, 0);
      addDifference(sites, fields, couplings, 0, row);
      KERNELS.exp(row, 1);
      for (int l = 0; l < LANES; l++) {
        value[l] *= row[l];
      }
    }

    @Override
    public void flip(int[] sites, double[] accepted) {
      for (int site : sites) {
        Arrays.fill(row, 0);
        add(-2, accepted, 0, site, row, 0);
        KERNELS.addOuterProduct(couplings, site * rows, row, rows, fields);
      }
    }

    @Override
    public void jvp(double[] direction, double[] value) {
      double[] change = CHANGE.rows(rows);
      Dense.multiply(
          Product.PLAIN,
          rows,
          LANES,
          rows,
          SLICE.copy(direction, offset, rows * rows),
          spins,
          0,
          change);
      Arrays.fill(PULL.rows(rows), 0);
      addLog(change, value);
    }

    @Override
    public void jvpDifference(int[] sites, double[] direction, double[] value) {
      addDifference(sites, CHANGE.rows(rows), direction, offset, value);
    }

    @Override
    public void vjpDifference(int[] sites, double[] value, double[] result) {
      for (int a = 0; a < sites.length; a++) {
        add(-2, value, 0, sites[a], PULL.rows(rows), sites[a]);
        for (int b = 0; b < a; b++) {
          Arrays.fill(row, 0);
          add(4, value, 0, sites[a], row, 0);
          result[layout.pair(sites[a], sites[b])] += LaneSums.dot(row, 0, spins, sites[b]);
        }
      }
    }

    @Override
    public void vjp(double[] value, double[] result, boolean open) {
      double[] pull = PULL.rows(rows);
      if (!open) {
        Arrays.fill(pull, 0);
      }
      for (int i = 0; i < rows; i++) {
        add(0.5, value, 0, i, pull, i);
      }
      double[] sum = SLICE.copy(result, offset, rows * rows);
      Dense.multiply(Product.RIGHT_TRANSPOSED, rows, rows, LANES, pull, spins, 1, sum);
      System.arraycopy(sum, 0, result, offset, rows * rows);
    }
  }
}
