package io.qep.dl4j;

import io.qep.app.NetworkSource;
import io.qep.models.BadInputException;
import io.qep.numerics.Device;
import io.qep.vmc.Network;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.deeplearning4j.nn.api.Model;
import org.deeplearning4j.nn.conf.ComputationGraphConfiguration;
import org.deeplearning4j.nn.conf.MultiLayerConfiguration;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.distribution.NormalDistribution;
import org.deeplearning4j.nn.conf.layers.ConvolutionLayer;
import org.deeplearning4j.nn.conf.layers.DenseLayer;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.deeplearning4j.nn.multilayer.MultiLayerNetwork;
import org.deeplearning4j.util.ModelSerializer;
import org.nd4j.linalg.api.buffer.DataType;

/** The networks that an experiment file can name. */
public final class Networks implements NetworkSource {
  /** The size of a unit's input at the start: near the uniform state, but off its saddle. */
  private static final double SPREAD = 0.2;

  private static NeuralNetConfiguration.ListBuilder layers(long seed) {
    return new NeuralNetConfiguration.Builder()
        .seed(seed)
        .dataType(DataType.DOUBLE)
        .activation(new LogCosh())
        .list();
  }

  private static Dl4jModel initialized(MultiLayerConfiguration configuration) {
    var network = new MultiLayerNetwork(configuration);
    network.init();
    return new Dl4jModel.Stack(network);
  }

  /**
   * log cosh x ≈ x²/2 is small, so layers after the first need larger weights to pass anything on.
   */
  private static NormalDistribution weights(int inputs, int layer) {
    return new NormalDistribution(0, (layer == 0 ? SPREAD : 1) / Math.sqrt(inputs));
  }

  @Override
  public Network dense(List<Integer> widths, boolean biases) {
    return new NetworkAmplitude((spins, seed) -> dense(spins, widths, biases, seed), List.of(), 0);
  }

  private static Dl4jModel dense(int first, List<Integer> widths, boolean biases, long seed) {
    NeuralNetConfiguration.ListBuilder layers = layers(seed);
    for (int k = 0; k < widths.size(); k++) {
      int inputs = k == 0 ? first : widths.get(k - 1);
      layers.layer(
          new DenseLayer.Builder()
              .nIn(inputs)
              .nOut(widths.get(k))
              .hasBias(biases)
              .biasInit(SPREAD)
              .weightInit(weights(inputs, k))
              .build());
    }
    return initialized(layers.build());
  }

  @Override
  public Network convolutional(
      List<Integer> channels, int kernel, List<Integer> shape, boolean biases) {
    int height = shape.size() == 2 && shape.get(0) > 1 ? kernel : 1;
    if (channels.size() == 1) {
      // One convolution is a dense layer on each window, which DL4J runs several times faster.
      return new NetworkAmplitude(
          (spins, seed) -> dense(height * kernel, channels, biases, seed), shape, 0, kernel);
    }
    return new NetworkAmplitude(
        (spins, seed) -> {
          NeuralNetConfiguration.ListBuilder layers = layers(seed);
          for (int k = 0; k < channels.size(); k++) {
            int inputs = k == 0 ? 1 : channels.get(k - 1);
            layers.layer(
                new ConvolutionLayer.Builder(height, kernel)
                    .nIn(inputs)
                    .nOut(channels.get(k))
                    .hasBias(biases)
                    .biasInit(SPREAD)
                    .weightInit(weights(inputs * height * kernel, k))
                    .build());
          }
          return initialized(layers.build());
        },
        shape,
        channels.size() * (kernel - 1));
  }

  @Override
  public Network stored(Path file, List<Integer> shape, int wrap) {
    Device.require();
    Model network;
    try {
      network =
          String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT).endsWith(".json")
              ? configured(Files.readString(file).replace("\ufeff", ""))
              : restored(file);
    } catch (IOException | RuntimeException e) {
      throw new BadInputException(
          file
              + " is neither a MultiLayerNetwork or ComputationGraph that ModelSerializer saved, nor its configuration in a .json file: "
              + String.valueOf(e.getMessage()).lines().findFirst().orElse(""),
          e);
    }
    return (network instanceof ComputationGraph graph
            ? NetworkAmplitude.of(graph)
            : NetworkAmplitude.of((MultiLayerNetwork) network))
        .onLattice(shape, wrap);
  }

  private static boolean isGraph(String configuration) {
    return configuration.contains("\"networkInputs\"");
  }

  private static Model configured(String json) {
    Model network =
        isGraph(json)
            ? new ComputationGraph(ComputationGraphConfiguration.fromJson(json))
            : new MultiLayerNetwork(MultiLayerConfiguration.fromJson(json));
    network.init();
    return network;
  }

  private static Model restored(Path file) throws IOException {
    try (var zip = new ZipFile(file.toFile())) {
      ZipEntry entry = zip.getEntry(ModelSerializer.CONFIGURATION_JSON);
      return entry != null
              && isGraph(
                  new String(zip.getInputStream(entry).readAllBytes(), StandardCharsets.UTF_8))
          ? ModelSerializer.restoreComputationGraph(file.toFile(), false)
          : ModelSerializer.restoreMultiLayerNetwork(file.toFile(), false);
    }
  }
}
