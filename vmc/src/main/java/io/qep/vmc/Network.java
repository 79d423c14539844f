package io.qep.vmc;

import io.qep.vmc.ansatz.LogAmplitude;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * A real {@link LogAmplitude} that is written on ND4J arrays, and gives the gradient of each
 * sample. Configurations are the rows of an array of ±1, in doubles. Threads call it at once.
 */
public interface Network extends LogAmplitude {
  /**
   * Starting parameters.
   *
   * @throws io.qep.models.BadInputException if it cannot take so many spins
   */
  double[] start(int spins, long seed);

  /** log ψ of each configuration, as a column. */
  INDArray logAmplitudes(double[] parameters, INDArray spins);

  /** ∂ log ψ/∂θ of each configuration by itself. */
  double[][] gradients(double[] parameters, double[][] spins);

  @Override
  default double[] initialParameters(int spins, long seed) {
    return start(spins, seed);
  }

  @Override
  default Evaluator at(double[] parameters) {
    return new NetworkEvaluator(this, parameters);
  }

  @Override
  default String name() {
    return "a network";
  }
}
