package example;

import io.qep.vmc.ansatz.LogAmplitude;
import io.qep.vmc.ansatz.StoredJacobian;
import java.util.Arrays;
import java.util.Random;

/** One hidden layer: log ψ = Σⱼ vⱼ log cosh(bⱼ + wⱼ · s). Each unit has its w, then b and v. */
public record Perceptron(int width) implements LogAmplitude {
  @Override
  public double[] initialParameters(int spins, long seed) {
    double[] theta = new Random(seed).doubles(width * (spins + 2L), -0.2, 0.2).toArray();
    for (int j = 1; j <= width; j++) {
      theta[j * (spins + 2) - 1] = 1;
    }
    return theta;
  }

  @Override
  public Evaluator at(double[] theta) {
    return spins ->
        new StoredJacobian(
            () -> Arrays.stream(spins).mapToDouble(s -> logPsi(theta, s)).toArray(),
            () -> Arrays.stream(spins).map(s -> gradient(theta, s)).toArray(double[][]::new));
  }

  private static double input(double[] theta, int unit, double[] s) {
    double sum = theta[unit + s.length];
    for (int i = 0; i < s.length; i++) {
      sum += theta[unit + i] * s[i];
    }
    return sum;
  }

  private static double logPsi(double[] theta, double[] s) {
    double sum = 0;
    for (int unit = 0; unit < theta.length; unit += s.length + 2) {
      sum += theta[unit + s.length + 1] * Math.log(Math.cosh(input(theta, unit, s)));
    }
    return sum;
  }

  private static double[] gradient(double[] theta, double[] s) {
    double[] slopes = new double[theta.length];
    for (int unit = 0; unit < theta.length; unit += s.length + 2) {
      double x = input(theta, unit, s);
      slopes[unit + s.length + 1] = Math.log(Math.cosh(x));
      slopes[unit + s.length] = theta[unit + s.length + 1] * Math.tanh(x);
      for (int i = 0; i < s.length; i++) {
        slopes[unit + i] = slopes[unit + s.length] * s[i];
      }
    }
    return slopes;
  }
}
