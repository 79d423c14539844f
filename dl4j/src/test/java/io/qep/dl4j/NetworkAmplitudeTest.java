package io.qep.dl4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.qep.app.Definition;
import io.qep.models.Lattice;
import io.qep.models.LatticeModel;
import io.qep.models.PauliSum;
import io.qep.models.solver.State;
import io.qep.models.testing.SpinCase;
import io.qep.numerics.Vectors;
import io.qep.reference.Exact;
import io.qep.vmc.Network;
import io.qep.vmc.Vmc;
import io.qep.vmc.VmcSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.distribution.NormalDistribution;
import org.deeplearning4j.nn.conf.graph.ElementWiseVertex;
import org.deeplearning4j.nn.conf.inputs.InputType;
import org.deeplearning4j.nn.conf.layers.ConvolutionLayer;
import org.deeplearning4j.nn.conf.layers.DenseLayer;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.deeplearning4j.nn.multilayer.MultiLayerNetwork;
import org.deeplearning4j.util.ModelSerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.nd4j.linalg.activations.Activation;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

class NetworkAmplitudeTest {
  private static final String RING =
      "model: {kind: ising, lattice: {kind: ring, size: 6}, h: 1, outputs: [Z0]}\n";

  /** As a user would write it: in floats, with DL4J's own activations. */
  private static MultiLayerNetwork users() {
    var network =
        new MultiLayerNetwork(
            new NeuralNetConfiguration.Builder()
                .seed(1)
                .list()
                .layer(
                    new ConvolutionLayer.Builder(2, 2)
                        .nOut(2)
                        .activation(Activation.SOFTPLUS)
                        .build())
                .layer(new DenseLayer.Builder().nOut(1).activation(Activation.TANH).build())
                .setInputType(InputType.convolutional(3, 4, 1))
                .build());
    network.init();
    return network;
  }

  /** A skip connection, and a second output that is linear in the spins. */
  private static ComputationGraph residual() {
    var graph =
        new ComputationGraph(
            new NeuralNetConfiguration.Builder()
                .seed(1)
                .weightInit(new NormalDistribution(0, 0.2))
                .graphBuilder()
                .addInputs("spins")
                .addLayer(
                    "first",
                    new DenseLayer.Builder().nIn(6).nOut(6).activation(Activation.TANH).build(),
                    "spins")
                .addVertex(
                    "skip", new ElementWiseVertex(ElementWiseVertex.Op.Add), "spins", "first")
                .addLayer(
                    "units",
                    new DenseLayer.Builder().nIn(6).nOut(6).activation(new LogCosh()).build(),
                    "skip")
                .addLayer(
                    "field",
                    new DenseLayer.Builder().nIn(6).nOut(1).activation(Activation.IDENTITY).build(),
                    "spins")
                .setOutputs("units", "field")
                .build());
    graph.init();
    return graph;
  }

  private static ComputationGraph convolutionalGraph() {
    return new ComputationGraph(
        new NeuralNetConfiguration.Builder()
            .seed(1)
            .graphBuilder()
            .addInputs("spins")
            .addLayer(
                "filters",
                new ConvolutionLayer.Builder(2, 2).nIn(1).nOut(2).activation(new LogCosh()).build(),
                "spins")
            .setOutputs("filters")
            .build());
  }

  @Test
  void aResidualGraphTakesTheDefaultOptimizerAndSeesOnlySpins() {
    Network graph = NetworkAmplitude.of(residual());
    var strays = new AtomicInteger();
    Consumer<double[][]> watch =
        rows ->
            strays.addAndGet(
                (int)
                    Arrays.stream(rows)
                        .flatMapToDouble(Arrays::stream)
                        .filter(s -> s * s != 1)
                        .count());
    Network watched =
        new Network() {
          @Override
          public double[] start(int spins, long seed) {
            return graph.start(spins, seed);
          }

          @Override
          public INDArray logAmplitudes(double[] parameters, INDArray spins) {
            watch.accept(spins.toDoubleMatrix());
            return graph.logAmplitudes(parameters, spins);
          }

          @Override
          public double[][] gradients(double[] parameters, double[][] spins) {
            watch.accept(spins);
            return graph.gradients(parameters, spins);
          }
        };
    PauliSum ring = LatticeModel.ising(Lattice.ring(6), 1, 1).hamiltonian();
    State<PauliSum> state =
        Vmc.spins(watched, VmcSettings.defaults().stepSamples(256).samples(1024).tolerance(1e-3))
            .settle(ring);
    assertThat(state.energy().mean()).isCloseTo(-7.727407, within(0.01));
    PauliSum cost = PauliSum.parse(6, "X0");
    double exact = Exact.spins().settle(ring).response(cost, List.of(cost)).means()[0];
    assertThat(state.response(cost, List.of(cost)).means()[0] / exact).isCloseTo(1, within(0.1));
    assertThat(strays).hasValue(0);
  }

  @Test
  void aGraphIsReadAsAModelAndAsAConfiguration(@TempDir Path folder) throws IOException {
    Path saved = folder.resolve("graph.zip");
    ModelSerializer.writeModel(residual(), saved.toFile(), false);
    Path json =
        Files.writeString(folder.resolve("graph.json"), residual().getConfiguration().toJson());
    for (Path file : List.of(saved, json)) {
      assertThat(new Networks().stored(file, List.of(), 0).start(6, 1))
          .containsExactly(residual().params().toDoubleVector());
    }
    String solver =
        "solver: {ansatz: dl4j, network: '"
            + saved
            + "', step_samples: 256, samples: 1024, tolerance: 1e-3}";
    assertThat(json(new Definition(RING + solver).ground()).at("/energy/mean").asDouble())
        .isCloseTo(-7.727407, within(0.01));
  }

  static Stream<Network> networks() {
    return Stream.of(
        NetworkAmplitude.of(residual()),
        NetworkAmplitude.of(convolutionalGraph()).onLattice(List.of(2, 3), 1),
        new Networks().dense(List.of(5, 3), true),
        new Networks().convolutional(List.of(3), 2, List.of(2, 3), true),
        new Networks().convolutional(List.of(2, 2), 3, List.of(), true),
        NetworkAmplitude.of(users()).onLattice(List.of(2, 3), 1));
  }

  private static JsonNode json(String text) throws IOException {
    return new ObjectMapper().readTree(text);
  }

  @ParameterizedTest
  @MethodSource("networks")
  void eachSamplesGradientMatchesFiniteDifferences(Network network) {
    var random = new Random(1);
    INDArray spins =
        Nd4j.createFromArray(random.doubles(24, -1, 1).map(Math::signum).toArray()).reshape(4, 6);
    double[] parameters = network.start(6, 1);
    double[][] gradients = network.gradients(parameters, spins.toDoubleMatrix());
    for (int k = 0; k < parameters.length; k++) {
      double[] above = parameters.clone();
      double[] below = parameters.clone();
      above[k] += 1e-5;
      below[k] -= 1e-5;
      double[] slopes =
          network
              .logAmplitudes(above, spins)
              .sub(network.logAmplitudes(below, spins))
              .div(2e-5)
              .toDoubleVector();
      int column = k;
      assertThat(Arrays.stream(gradients).mapToDouble(row -> row[column]).toArray())
          .containsExactly(slopes, within(1e-8));
    }
  }

  @Test
  void aConvolutionFromTheExperimentFileFindsTheRingsEnergy() throws IOException {
    String solver =
        "solver: {kind: dl4j, channels: [2], kernel: 6, biases: false, chains: 128, step_samples: 128, samples: 2048, tolerance: 2e-3}\n";
    JsonNode found = json(new Definition(RING + solver).ground());
    assertThat(found.at("/energy/mean").asDouble()).isCloseTo(-7.727407, within(0.015));
    assertThat(found.get("warnings").toString()).doesNotContain("nearly degenerate");
  }

  @Test
  void aNudgeThatTheNetworksSymmetryCouldNotFollowIsRefused() {
    String rest =
        "solver: {kind: dl4j, channels: [1], kernel: 2, max_steps: 1, samples: 256, step_samples: 64}\ndata: {examples: [{x: [], y: [1]}]}";
    assertThatThrownBy(() -> new Definition(RING + rest).gradient())
        .hasMessageContaining("symmetric");
  }

  @Test
  void aSavedNetworkIsReadAndABadFileIsNamed(@TempDir Path folder) throws IOException {
    Path saved = folder.resolve("net.zip");
    ModelSerializer.writeModel(users(), saved.toFile(), false);
    assertThat(new Networks().stored(saved, List.of(2, 3), 1).start(6, 1))
        .containsExactly(users().params().toDoubleVector());
    assertThatThrownBy(
            () -> new Definition(RING + "solver: {kind: dl4j, network: '" + saved + "'}").ground())
        .hasMessageContaining("does not take 6 spins");
    Path text = Files.writeString(folder.resolve("net.json"), "{");
    assertThatThrownBy(() -> new Networks().stored(text, List.of(), 0))
        .hasMessageContaining("net.json is neither");
  }

  @Test
  @Tag("long")
  void itBeatsVarBenchsRbmOnTheRingOfThirtyTwo() throws IOException {
    JsonNode energy =
        json(new Definition(Files.readString(Path.of("..", "examples", "dl4j-ring-32.yaml")))
                .ground())
            .get("energy");
    System.out.println("ring of 32: " + energy);
    double error = energy.get("error").asDouble();
    assertThat(energy.get("mean").asDouble())
        .isBetween(-40.760032 - 4 * error, -40.75763 - 3 * Math.hypot(error, 0.00014));
  }

  @Test
  @Tag("long")
  void itGivesTheGradientOfEightSpins() throws IOException {
    SpinCase known = SpinCase.load("ising-8");
    String text =
        Files.readString(SpinCase.file("ising-8.yaml"))
            + "\nsolver: {kind: dl4j, dense: [16], tolerance: 1e-4}";
    JsonNode found = json(new Definition(text).gradient()).get("gradient");
    double[] miss =
        known.model().weights().stream()
            .mapToDouble(w -> found.get(w.name()).get("mean").asDouble())
            .toArray();
    Vectors.addScaled(-1, known.expected().symmetric(), miss);
    System.out.println(
        "ising-8: relative error "
            + Vectors.norm(miss) / Vectors.norm(known.expected().symmetric()));
    assertThat(Vectors.norm(miss)).isLessThan(0.1 * Vectors.norm(known.expected().symmetric()));
  }
}
