package io.qep.vmc.internal.rbm;

import static io.qep.samplers.Chains.LANES;

import io.qep.models.PauliString;
import io.qep.numerics.LinearMap;
import io.qep.vmc.internal.kernels.Kernels;
import java.util.Arrays;
import java.util.List;

/** A factor that takes {@link Inputs} for its spins. */
record FactorOfProducts(Factor factor, Inputs inputs) implements Factor {
  @Override
  public Cache on(double[] spins) {
    return new OnSpins(spins);
  }

  @Override
  public LinearMap preconditioner(List<Cache> caches, double[][] weights, double shift) {
    return factor.preconditioner(
        caches.stream().map(cache -> ((OnSpins) cache).inner).toList(), weights, shift);
  }

  private final class OnSpins implements Cache {
    private final double[] spins;

    /** A row for each input, and then a row of ones. */
    private final double[] rows = new double[(inputs.size() + 1) * LANES];

    private final Cache inner;

    OnSpins(double[] spins) {
      this.spins = spins;
      read();
      inner = factor.on(rows);
    }

    private void read() {
      int row = inputs.spins() * LANES;
      System.arraycopy(spins, 0, rows, 0, row);
      Arrays.fill(rows, row, rows.length, 1);
      for (PauliString product : inputs.products()) {
        for (int k = 0; k < product.size(); k++) {
          int site = product.site(k) * LANES;
          for (int l = 0; l < LANES; l++) {
            rows[row + l] *= spins[site + l];
          }
        }
        row += LANES;
      }
    }

    @Override
    public void refresh() {
      read();
      inner.refresh();
    }

    @Override
    public boolean canUpdate(int[] sites) {
      return inner.canUpdate(inputs.turnedBy(sites));
    }

    @Override
    public void multiplyRatio(int[] sites, double[] value) {
      inner.multiplyRatio(inputs.turnedBy(sites), value);
    }

    @Override
    public void flip(int[] sites, double[] accepted) {
      int[] turned = inputs.turnedBy(sites);
      inner.flip(turned, accepted);
      for (int input : turned) {
        Kernels.BEST.addProduct(-2, accepted, 0, rows, input, rows, inputs.size(), rows, input);
      }
    }

    @Override
    public void addLog(double[] value) {
      inner.addLog(value);
    }

    @Override
    public List<double[]> jacobianFactors() {
      return inner.jacobianFactors();
    }

    @Override
    public void jvp(double[] direction, double[] value) {
      inner.jvp(direction, value);
    }

    @Override
    public void jvpDifference(int[] sites, double[] direction, double[] value) {
      inner.jvpDifference(inputs.turnedBy(sites), direction, value);
    }

    @Override
    public void vjpDifference(int[] sites, double[] value, double[] result) {
      inner.vjpDifference(inputs.turnedBy(sites), value, result);
    }

    @Override
    public void vjp(double[] value, double[] result, boolean open) {
      inner.vjp(value, result, open);
    }
  }
}
