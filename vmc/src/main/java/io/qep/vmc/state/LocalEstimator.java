package io.qep.vmc.state;

import java.util.List;

/** A function of samples whose mean is wanted. Threads call it at once. */
@FunctionalInterface
public interface LocalEstimator {
  /**
   * Its value on each sample of a batch.
   *
   * @param replicas for each replica, its configurations as {@code [sample][site]}. The replicas
   *     are independent draws from |ψ|²
   */
  double[] values(List<double[][]> replicas);
}
