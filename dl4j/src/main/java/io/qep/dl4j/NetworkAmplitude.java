package io.qep.dl4j;

import io.qep.models.BadInputException;
import io.qep.numerics.Device;
import io.qep.vmc.Network;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.deeplearning4j.nn.conf.layers.Convolution1DLayer;
import org.deeplearning4j.nn.conf.layers.ConvolutionLayer;
import org.deeplearning4j.nn.conf.layers.Layer;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.deeplearning4j.nn.multilayer.MultiLayerNetwork;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.memory.MemoryWorkspace;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.indexing.NDArrayIndex;

/**
 * A DL4J network as a wavefunction: log ψ is the sum of all its outputs. A dense network gets the
 * spins as a row of ±1, and a convolutional one as an image of one channel.
 *
 * <pre>{@code
 * Solver<PauliSum> solver = Vmc.network(NetworkAmplitude.of(network), VmcSettings.defaults());
 * }</pre>
 */
public final class NetworkAmplitude implements Network {
  /** The configurations in one forward pass. Larger arrays cost more to allocate than to fill. */
  private static final int PASS = 256;

  private final BiFunction<Integer, Long, Dl4jModel> factory;
  private final List<Integer> shape;
  private final int wrap;

  /** If not 0, the network is dense, and gets each window of this side as a row of its own. */
  private final int window;

  /** A network holds its last input, so each thread has its own, for each number of spins. */
  @SuppressWarnings("ThreadLocalUsage")
  private final ThreadLocal<Map<Integer, Copy>> copies =
      ThreadLocal.withInitial(ConcurrentHashMap::new);

  /**
   * {@code spread} takes a row of spins to the network's input, which has this shape for each
   * sample.
   */
  private record Copy(Dl4jModel model, INDArray spread, long[] input, INDArray buffer) {
    Copy(Dl4jModel model, double[][] spread, long... input) {
      this(
          model,
          Nd4j.createFromArray(spread).dup('f'),
          input,
          Nd4j.create(DataType.DOUBLE, new long[] {spread[0].length, PASS}, 'f'));
    }

    INDArray inputOf(INDArray spins) {
      long[] all = input.clone();
      all[0] *= spins.rows();
      // The product is column-major, so its transpose is row-major with no copy.
      INDArray product =
          spins.rows() == PASS
              ? buffer
              : Nd4j.create(DataType.DOUBLE, new long[] {spread.columns(), spins.rows()}, 'f');
      return Nd4j.gemm(spread, spins.dup('f'), product, true, true, 1, 0)
          .transpose()
          .reshape('c', all);
    }
  }

  NetworkAmplitude(BiFunction<Integer, Long, Dl4jModel> factory, List<Integer> shape, int wrap) {
    this(factory, shape, wrap, 0);
  }

  NetworkAmplitude(
      BiFunction<Integer, Long, Dl4jModel> factory, List<Integer> shape, int wrap, int window) {
    this.window = window;
    if (shape.size() > 2 || wrap < 0 || wrap > 4096) {
      throw new BadInputException(
          "a lattice has one or two sides, and is wrapped by 0 to 4096 sites");
    }
    this.factory = factory;
    this.shape = List.copyOf(shape);
    this.wrap = wrap;
  }

  /** Starts from the network's own parameters, which it never changes. */
  public static NetworkAmplitude of(MultiLayerNetwork network) {
    Device.require();
    return of(Dl4jModel.of(network));
  }

  /** The same for a graph with one input, such as a residual network. */
  public static NetworkAmplitude of(ComputationGraph graph) {
    Device.require();
    return of(Dl4jModel.of(graph));
  }

  private static NetworkAmplitude of(Dl4jModel own) {
    return new NetworkAmplitude((spins, seed) -> own.copy(), List.of(), 0);
  }

  /**
   * The same on a lattice whose spins are numbered row by row.
   *
   * @param wrap the sites by which each side is continued periodically. With one less than its
   *     kernel, an unpadded convolution is periodic
   */
  public NetworkAmplitude onLattice(List<Integer> sides, int wrap) {
    return new NetworkAmplitude(factory, sides, wrap);
  }

  private Copy copy(int spins) {
    Dl4jModel network = build(spins, 0);
    int rows = shape.size() == 2 ? shape.get(0) : 1;
    int columns = shape.isEmpty() ? spins : shape.get(shape.size() - 1);
    if ((long) rows * columns != spins) {
      throw new BadInputException("a lattice of " + shape + " does not have " + spins + " spins");
    }
    if (window > 0) {
      int area = rows == 1 ? window : window * window;
      double[][] spread = new double[spins][spins * area];
      for (int k = 0; k < spins * area; k++) {
        int site = k / area;
        spread[
                (site / columns + k % area / window) % rows * columns
                    + (site % columns + k % window) % columns][
                k] =
            1;
      }
      return new Copy(network, spread, spins, area);
    }
    int height = rows == 1 ? 1 : rows + wrap;
    int width = columns + wrap;
    double[][] spread = new double[spins][height * width];
    for (int k = 0; k < height * width; k++) {
      spread[k / width % rows * columns + k % width % columns][k] = 1;
    }
    Layer first =
        network.firstLayers().stream()
            .filter(ConvolutionLayer.class::isInstance)
            .findFirst()
            .orElse(null);
    long[] input =
        first == null
            ? new long[] {1, (long) height * width}
            : first instanceof Convolution1DLayer
                ? new long[] {1, 1, (long) height * width}
                : new long[] {1, 1, height, width};
    return new Copy(network, spread, input);
  }

  /** DL4J draws from ND4J's generator, and clones through shared state. */
  private synchronized Dl4jModel build(int spins, long seed) {
    return factory.apply(spins, seed);
  }

  /** DL4J manages memory of its own, and refuses to run within anyone else's. */
  private <T> T with(double[] parameters, int spins, Function<Copy, T> work) {
    Device.require();
    MemoryWorkspace outside = Nd4j.getMemoryManager().scopeOutOfWorkspaces();
    try (outside) {
      Copy copy = copies.get().computeIfAbsent(spins, this::copy);
      if (parameters.length > 0) {
        var network = copy.model().network();
        network.setParams(Nd4j.createFromArray(parameters).reshape(network.params().shape()));
      }
      return work.apply(copy);
    }
  }

  @Override
  public double[] start(int spins, long seed) {
    return with(
        new double[0],
        spins,
        copy -> {
          try {
            copy.model().outputs(copy.inputOf(Nd4j.ones(DataType.DOUBLE, 1, spins)));
          } catch (RuntimeException e) {
            throw new BadInputException(
                "the network does not take "
                    + spins
                    + " spins: "
                    + String.valueOf(e.getMessage()).lines().findFirst().orElse(""),
                e);
          }
          return build(spins, seed).network().params().toDoubleVector();
        });
  }

  @Override
  public INDArray logAmplitudes(double[] parameters, INDArray spins) {
    return with(
        parameters,
        spins.columns(),
        copy -> {
          INDArray logs = Nd4j.create(DataType.DOUBLE, spins.rows(), 1);
          for (int from = 0; from < spins.rows(); from += PASS) {
            int to = Math.min(spins.rows(), from + PASS);
            INDArray some = spins.get(NDArrayIndex.interval(from, to), NDArrayIndex.all());
            for (INDArray output : copy.model().outputs(copy.inputOf(some))) {
              logs.get(NDArrayIndex.interval(from, to), NDArrayIndex.all())
                  .addi(total(total(output, output.size(0)), to - from));
            }
          }
          return logs;
        });
  }

  /**
   * The sums of so many equal runs of an array, as a column. A product is faster than ND4J's
   * reduction.
   */
  private static INDArray total(INDArray values, long runs) {
    INDArray rows =
        values.rank() == 2 && values.rows() == runs
            ? values
            : values.reshape('c', runs, values.length() / runs);
    return rows.mmul(Nd4j.ones(DataType.DOUBLE, rows.columns(), 1));
  }

  /** DL4J sums its gradients over a batch, so each configuration is a batch of its own. */
  @Override
  public double[][] gradients(double[] parameters, double[][] spins) {
    return with(
        parameters,
        spins[0].length,
        copy -> {
          INDArray inputs = copy.inputOf(Nd4j.createFromArray(spins));
          double[][] gradients = new double[spins.length][];
          for (int k = 0; k < gradients.length; k++) {
            INDArray input =
                inputs
                    .get(NDArrayIndex.interval(k * copy.input()[0], (k + 1) * copy.input()[0]))
                    .dup();
            gradients[k] = copy.model().gradient(input).toDoubleVector();
          }
          return gradients;
        });
  }
}
