package io.qep.vmc.state;

import io.qep.vmc.internal.core.Purity;
import java.util.List;
import java.util.function.Function;

/** The real part of the ratio by which two replicas' amplitudes change when they swap a region. */
record SwapEstimator(Function<double[][], LogPsi> logPsi, int[] sites) implements LocalEstimator {
  @Override
  public double[] values(List<double[][]> replicas) {
    double[][] first = replicas.get(0);
    double[][] second = replicas.get(1);
    return Purity.ratios(
        first,
        second,
        rows -> {
          LogPsi log = logPsi.apply(rows);
          return new double[][] {log.logModulus(), log.phase()};
        },
        k -> {
          for (int site : sites) {
            double spin = first[k][site];
            first[k][site] = second[k][site];
            second[k][site] = spin;
          }
          return 1;
        });
  }
}
