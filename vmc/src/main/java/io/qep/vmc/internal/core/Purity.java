package io.qep.vmc.internal.core;

import io.qep.models.solver.Estimate;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Warning;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;

/** Tr ρ² from swaps between two replicas, and the Rényi entropy from that. */
public final class Purity {
  /** With a larger relative error, the logarithm of a mean has no symmetric error bar. */
  private static final double RESOLVED = 0.25;

  private Purity() {}

  /**
   * The real part of the ratio by which the amplitudes of two replicas change under a swap.
   *
   * @param logPsi the rows log |ψ| and phase of some configurations
   * @param swap changes sample k of both in place, and gives the matrix element of that change
   */
  public static double[] ratios(
      double[][] first,
      double[][] second,
      UnaryOperator<double[][]> logPsi,
      IntToDoubleFunction swap) {
    double[][][] before = {logPsi.apply(first), logPsi.apply(second)};
    double[] values = new double[first.length];
    Arrays.setAll(values, swap);
    double[][][] after = {logPsi.apply(first), logPsi.apply(second)};
    for (int k = 0; k < values.length; k++) {
      double size = 0;
      double phase = 0;
      for (int r = 0; r < 2; r++) {
        size += after[r][0][k] - before[r][0][k];
        phase += after[r][1][k] - before[r][1][k];
      }
      values[k] *= size == Double.NEGATIVE_INFINITY ? 0 : Math.exp(size) * Math.cos(phase);
    }
    return values;
  }

  /** A purity that is lost in its noise gives a lower bound, with a warning. */
  public static Measurement entropy(Measurement purity) {
    Estimate found = purity.estimate(0);
    if (found.error() < RESOLVED * found.mean()) {
      return purity.map(mean -> new double[] {-Math.log(mean[0])});
    }
    double most = Math.max(found.mean(), 0) + 2 * Math.max(found.error(), 1.0 / (1 << 30));
    return purity
        .map(mean -> new double[] {-Math.log(most) - (mean[0] - found.mean()) / most})
        .withWarnings(
            List.of(
                new Warning(
                    "entropy not resolved",
                    "Tr ρ² is lost in its noise, so this Rényi entropy is only a lower bound. Raise VmcSettings.samples, or take a smaller region")));
  }
}
