package io.qep.vmc;

import io.qep.numerics.Device;
import io.qep.vmc.ansatz.LogAmplitude;
import io.qep.vmc.ansatz.StoredJacobian;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * A {@link Network} at some parameters. Its Jacobian has no structure to exploit, so it is stored.
 */
final class NetworkEvaluator implements LogAmplitude.Evaluator {
  private final Network network;
  private final double[] parameters;

  /** By the spins that are down. Small systems meet each configuration many times. */
  private final Map<BitSet, double[]> gradients = new ConcurrentHashMap<>();

  NetworkEvaluator(Network network, double[] parameters) {
    this.network = network;
    this.parameters = parameters;
  }

  @Override
  public LogAmplitude.Evaluation evaluate(double[][] spins) {
    return new StoredJacobian(() -> logPsi(spins), () -> gradients(spins));
  }

  private double[] logPsi(double[][] spins) {
    double[] columns = new double[spins.length * spins[0].length];
    Arrays.setAll(columns, k -> spins[k % spins.length][k / spins.length]);
    Device device = Device.of(false);
    return device.scope(
        () ->
            device.download(
                device
                    .zeros(spins.length, 1)
                    .assign(
                        network.logAmplitudes(parameters, device.upload(columns, spins.length)))));
  }

  private double[][] gradients(double[][] spins) {
    List<BitSet> keys = new ArrayList<>();
    Map<BitSet, double[]> unknown = new LinkedHashMap<>();
    for (double[] row : spins) {
      var down = new BitSet();
      IntStream.range(0, row.length).forEach(i -> down.set(i, row[i] < 0));
      keys.add(down);
      if (!gradients.containsKey(down)) {
        unknown.putIfAbsent(down, row);
      }
    }
    if (!unknown.isEmpty()) {
      double[][] found = network.gradients(parameters, unknown.values().toArray(double[][]::new));
      int k = 0;
      for (BitSet down : unknown.keySet()) {
        gradients.put(down, found[k++]);
      }
    }
    return keys.stream().map(gradients::get).toArray(double[][]::new);
  }
}
