package io.qep.dl4j;

import io.qep.models.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.deeplearning4j.nn.api.Model;
import org.deeplearning4j.nn.api.layers.IOutputLayer;
import org.deeplearning4j.nn.conf.graph.LayerVertex;
import org.deeplearning4j.nn.conf.layers.BatchNormalization;
import org.deeplearning4j.nn.conf.layers.Layer;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.deeplearning4j.nn.multilayer.MultiLayerNetwork;
import org.deeplearning4j.nn.workspace.LayerWorkspaceMgr;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/** Either of DL4J's two kinds of network, as a function of one input. */
sealed interface Dl4jModel {
  /** The network itself, for its parameters. */
  Model network();

  Dl4jModel copy();

  /** The layers that get the input in the shape in which it is given. */
  List<Layer> firstLayers();

  List<INDArray> outputs(INDArray input);

  /** Of the sum of all outputs, in the parameters. */
  INDArray gradient(INDArray input);

  /** A copy in doubles. */
  static Dl4jModel of(MultiLayerNetwork network) {
    network.init();
    requireFunction(network.getLayers());
    return new Stack(network.convertDataType(DataType.DOUBLE));
  }

  static Dl4jModel of(ComputationGraph graph) {
    graph.init();
    requireFunction(graph.getLayers());
    if (graph.getNumInputArrays() != 1) {
      throw new BadInputException(
          "the graph has "
              + graph.getNumInputArrays()
              + " inputs, and a wavefunction has one: the spins");
    }
    return new Graph(graph.convertDataType(DataType.DOUBLE));
  }

  private static void requireFunction(org.deeplearning4j.nn.api.Layer[] layers) {
    for (var layer : layers) {
      Layer plan = layer.conf().getLayer();
      if (layer instanceof IOutputLayer
          || plan.getIDropout() != null
          || plan instanceof BatchNormalization) {
        throw new BadInputException(
            "layer "
                + layer.getIndex()
                + " is an output layer, or has dropout or batch normalization."
                + " A wavefunction has no labels, and is one function of each sample: end it with a DenseLayer");
      }
    }
  }

  /** Layers in a row. */
  record Stack(MultiLayerNetwork network) implements Dl4jModel {
    @Override
    public Stack copy() {
      return new Stack(network.clone());
    }

    @Override
    public List<Layer> firstLayers() {
      return network.getLayerWiseConfigurations().getInputPreProcess(0) == null
          ? List.of(network.getLayer(0).conf().getLayer())
          : List.of();
    }

    @Override
    public List<INDArray> outputs(INDArray input) {
      return List.of(network.output(input));
    }

    @Override
    public INDArray gradient(INDArray input) {
      network.setInput(input);
      INDArray ones = Nd4j.onesLike(network.feedForward(true, false).get(network.getnLayers()));
      return network.backpropGradient(ones, LayerWorkspaceMgr.noWorkspaces()).getFirst().gradient();
    }
  }

  /** Layers with skip connections, merges and perhaps several outputs. */
  record Graph(ComputationGraph network) implements Dl4jModel {
    @Override
    public Graph copy() {
      return new Graph(network.clone());
    }

    @Override
    public List<Layer> firstLayers() {
      var plan = network.getConfiguration();
      List<Layer> layers = new ArrayList<>();
      plan.getVertexInputs()
          .forEach(
              (name, inputs) -> {
                if (inputs.containsAll(plan.getNetworkInputs())
                    && plan.getVertices().get(name) instanceof LayerVertex vertex
                    && vertex.getPreProcessor() == null) {
                  layers.add(vertex.getLayerConf().getLayer());
                }
              });
      return layers;
    }

    /**
     * The graph's own {@code output} refuses to run while any workspace is open, even one set
     * aside.
     */
    @Override
    public List<INDArray> outputs(INDArray input) {
      return outputs(input, false);
    }

    private List<INDArray> outputs(INDArray input, boolean forGradient) {
      Map<String, INDArray> activations =
          network.feedForward(new INDArray[] {input}, forGradient, !forGradient);
      return network.getConfiguration().getNetworkOutputs().stream().map(activations::get).toList();
    }

    @Override
    public INDArray gradient(INDArray input) {
      network.backpropGradient(
          outputs(input, true).stream().map(Nd4j::onesLike).toArray(INDArray[]::new));
      return network.getFlattenedGradients();
    }
  }
}
