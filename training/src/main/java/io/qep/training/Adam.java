package io.qep.training;

/**
 * The running mean of the gradient over its running root mean square, both freed of their start
 * (Kingma and Ba 2014, arXiv:1412.6980).
 */
record Adam(double beta1, double beta2, double epsilon) implements Optimizer {
  @Override
  public int memory() {
    return 2;
  }

  @Override
  public double[] direction(double[] gradient, double[][] memory, long step) {
    double[] mean = memory[0];
    double[] square = memory[1];
    double meanFilled = 1 - StrictMath.pow(beta1, (double) step);
    double squareFilled = 1 - StrictMath.pow(beta2, (double) step);
    double[] direction = new double[gradient.length];
    for (int w = 0; w < gradient.length; w++) {
      mean[w] = beta1 * mean[w] + (1 - beta1) * gradient[w];
      square[w] = beta2 * square[w] + (1 - beta2) * gradient[w] * gradient[w];
      direction[w] = mean[w] / meanFilled / (Math.sqrt(square[w] / squareFilled) + epsilon);
    }
    return direction;
  }
}
