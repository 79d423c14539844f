package io.qep.models;

import java.util.Arrays;

/** See {@link Cost#crossEntropy}. */
record CrossEntropy(double sharpness) implements Cost {
  @Override
  public double value(double[] probeValues, double[] target) {
    double[] wanted = probabilities(Require.vector("the target", target, probeValues.length));
    double[] predicted = logSoftmax(probeValues);
    double sum = 0;
    for (int k = 0; k < wanted.length; k++) {
      sum -= wanted[k] * predicted[k];
    }
    return sum;
  }

  @Override
  public double[] slope(double[] probeValues, double[] target) {
    double[] wanted = probabilities(Require.vector("the target", target, probeValues.length));
    double[] predicted = logSoftmax(probeValues);
    double[] slope = new double[wanted.length];
    Arrays.setAll(slope, k -> sharpness * (Math.exp(predicted[k]) - wanted[k]));
    return target.length == 1 ? new double[] {slope[0] - slope[1]} : slope;
  }

  @Override
  public boolean isLikelihood() {
    return true;
  }

  private double[] logSoftmax(double[] outputs) {
    double[] scores = outputs.length == 1 ? new double[] {outputs[0], -outputs[0]} : outputs;
    double top = Double.NEGATIVE_INFINITY;
    for (double score : scores) {
      top = Math.max(top, score);
    }
    double[] logs = new double[scores.length];
    double[] weights = new double[scores.length];
    for (int k = 0; k < logs.length; k++) {
      logs[k] = sharpness * (scores[k] - top);
      weights[k] = Math.exp(logs[k]);
    }
    double logSum = Math.log(Arrays.stream(weights).sum());
    for (int k = 0; k < logs.length; k++) {
      logs[k] -= logSum;
    }
    return logs;
  }

  private static double[] probabilities(double[] target) {
    if (target.length == 1) {
      return target[0] > 0 ? new double[] {1, 0} : new double[] {0, 1};
    }
    double total = Arrays.stream(target).filter(y -> y > 0).sum();
    if (total == 0) {
      throw new BadInputException(
          "cross-entropy needs a target with a positive entry for its class, not "
              + Arrays.toString(target));
    }
    return Arrays.stream(target).map(y -> Math.max(y, 0) / total).toArray();
  }
}
