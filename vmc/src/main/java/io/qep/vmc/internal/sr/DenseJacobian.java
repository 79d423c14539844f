package io.qep.vmc.internal.sr;

import io.qep.models.ComputationException;
import io.qep.numerics.Parallel;
import io.qep.numerics.RidgeRegression;
import io.qep.vmc.internal.core.Batch;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The Jacobian X = √weight (O − ⟨O⟩) of a batch, written out in single precision, with the
 * factorization that solves least squares in it. Its rows are ordered as {@link
 * LocalValues#vector}.
 */
final class DenseJacobian implements AutoCloseable {
  /** The most entries that it may have. */
  private static final double MOST_ENTRIES = 1e8;

  private static final ThreadLocal<float[]> ROWS = ThreadLocal.withInitial(() -> new float[0]);

  private @Nullable RidgeRegression regression;

  /** As many samples as fit, of those on offer. */
  static int affordable(int offered, int parameters) {
    double entries = Math.min(MOST_ENTRIES, Runtime.getRuntime().maxMemory() / 24.0);
    return (int) Math.max(1, Math.min(offered, entries / parameters));
  }

  /** Ready to minimize |X x − y|² + shift |x|², until the next call. */
  <C> RidgeRegression of(Batch<C> batch, double shift) {
    int lanes = batch.wavefunction().lanes();
    int width = batch.wavefunction().parts() * lanes;
    int parameters = batch.wavefunction().parameters().length;
    int count = width * batch.tiles().size();
    if (regression == null || regression.rows() != count) {
      close();
      regression = new RidgeRegression(count, parameters);
    }
    RidgeRegression jacobian = regression;
    Parallel.forEach(
        batch.tiles().size(),
        t -> {
          if (ROWS.get().length != width * parameters) {
            ROWS.set(new float[width * parameters]);
          }
          double[] roots = Arrays.stream(batch.weights()[t]).map(Math::sqrt).toArray();
          batch.tiles().get(t).rows(roots, parameters, ROWS.get());
          jacobian.setRows(t * width, ROWS.get());
        });
    for (int part = 0; part < width / lanes; part++) {
      int own = part;
      double[] unit = new double[count];
      Arrays.setAll(
          unit,
          r -> r % width / lanes == own ? Math.sqrt(batch.weights()[r / width][r % lanes]) : 0);
      jacobian.projectOut(unit);
    }
    for (double used = Math.max(shift, 1e-7); !jacobian.factorize(used); used *= 10) {
      if (used > 1e6) {
        throw new ComputationException(
            "the derivatives of the wavefunction are not finite. Raise VmcSettings.diagonalShift, or try another seed");
      }
    }
    return jacobian;
  }

  @Override
  public void close() {
    if (regression != null) {
      regression.close();
      regression = null;
    }
  }
}
