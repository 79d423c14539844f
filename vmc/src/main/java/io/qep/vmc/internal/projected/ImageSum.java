package io.qep.vmc.internal.projected;

import io.qep.numerics.Parallel;
import io.qep.samplers.Move;
import io.qep.vmc.internal.kernels.ImageKernels;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The images of a real built-in φ, which lie across the vector lanes. Its Pfaffian pairs up spins
 * with down spins alone, and so is a determinant of half the order, at a twentieth of the cost.
 */
final class ImageSum implements Images {
  private static final ImageKernels KERNELS = ImageKernels.BEST;
  private static final int W = KERNELS.width();

  /**
   * Derivatives are summed in floats, in units of an earlier term that is at most so much smaller.
   */
  private static final double HEADROOM = 1e12;

  /**
   * As many images as a vector has lanes. The last block repeats one, which then does not count.
   */
  private record Block(
      List<Image> images,
      int first,
      int count,
      double[] signs,
      float[] pairs,
      UnitProduct.Tables units) {}

  /** Takes what a block of images gives on one sample. */
  interface Sink {
    /**
     * For the images from {@code first} on.
     *
     * @param values φ(g s) of each
     * @param ratios an entry for each of the sample's flips
     */
    void accept(int sample, int first, int count, double[] values, float[] ratios);
  }

  private final Layout layout;
  private final List<Image> images;

  private final List<Move> moves;
  private final List<Copy> copies;
  private final List<Block> blocks;

  ImageSum(Layout layout, List<Image> images, List<Move> moves, double[] parameters) {
    this.layout = layout;
    this.images = images;
    this.moves = moves;

    copies = Parallel.map(parameters.length / layout.size(), k -> new Copy(layout, parameters, k));
    blocks = Parallel.map((images.size() + W - 1) / W, b -> block(b * W));
  }

  private Block block(int first) {
    List<Image> own = Image.block(images, first, W);
    return new Block(
        own,
        first,
        Math.min(W, images.size() - first),
        own.stream()
            .mapToDouble(image -> layout.isPaired() ? PairProduct.sign(layout, image) : 1)
            .toArray(),
        layout.isPaired() ? PairProduct.table(layout, own, copies) : new float[0],
        UnitProduct.tables(layout, own, copies));
  }

  /** The unit of some sums of derivatives, in which a further term of some size has room. */
  static double rescaled(float[] sums, double unit, double size) {
    if (size <= HEADROOM * unit) {
      return unit;
    }
    for (int k = 0; unit > 0 && k < sums.length; k++) {
      sums[k] *= (float) (unit / size);
    }
    return size;
  }

  List<Image> images() {
    return images;
  }

  Copy copy(int number) {
    return copies.get(number);
  }

  @Override
  public Terms apply(LocalTerms operators, byte[][] samples, boolean derive) {
    return operators.on(this, samples, derive);
  }

  @Override
  public byte[][] walk(byte[][] spins, int[] numbers, double power, UniformRandomProvider random) {
    var walk = new ImageWalk(layout, moves, power);
    byte[][] next = new byte[spins.length][];
    Arrays.setAll(next, c -> walk.walk(this, numbers[c], spins[c], random));
    return next;
  }

  @Override
  public double[][] terms(byte[][] samples) {
    double[][] terms = new double[samples.length][images.size()];
    new Pass()
        .run(
            samples,
            new int[samples.length][0][],
            false,
            (s, first, count, values, ratios) ->
                System.arraycopy(values, 0, terms[s], first, count));
    return terms;
  }

  /**
   * One thread's way through the images. A block's tables serve all the samples while they are in
   * its cache.
   */
  final class Pass {
    private final UnitProduct units = new UnitProduct(layout);
    private final PairProduct pairs = new PairProduct(layout);
    private final int pairsLength = layout.isPaired() ? layout.spins() * layout.columns() : 0;
    private final int copyLength =
        pairsLength + (layout.spins() + 1) * UnitProduct.rowLength(layout);

    /**
     * The parameter of each entry of F. The diagonal never enters, so its zeros may go anywhere.
     */
    private final int[] pairPlaces =
        IntStream.range(0, pairsLength)
            .map(
                k ->
                    k / layout.columns() == k % layout.columns()
                        ? 0
                        : layout.pair(k / layout.columns(), k % layout.columns()))
            .toArray();

    private float[][] slopes = new float[0][];
    private double[] scales = new double[0];

    /**
     * Gives each block's values to a sink.
     *
     * @param flips for each sample: of one or two spins, and with pairs only of two opposite ones
     * @param derive whether {@link #derivatives} are wanted
     */
    void run(byte[][] configurations, int[][][] flips, boolean derive, Sink sink) {
      Sample[] samples = new Sample[configurations.length];
      Arrays.setAll(samples, s -> new Sample(layout, configurations[s]));
      if (derive) {
        slopes = new float[samples.length][copies.size() * copyLength];
        scales = new double[samples.length];
      }
      float[] ratios =
          new float[W * Arrays.stream(flips).mapToInt(own -> own.length).max().orElse(0)];
      double[] values = new double[W];
      for (Block block : blocks) {
        Parallel.checkInterrupt();
        for (int s = 0; s < samples.length; s++) {
          System.arraycopy(block.signs, 0, values, 0, W);
          units.evaluate(block.units, block.images, samples[s], values);
          units.setRatios(block.units, samples[s], flips[s], ratios);
          if (layout.isPaired()) {
            pairs.evaluate(block.pairs, samples[s], values);
            if (flips[s].length > 0) {
              pairs.multiplyRatios(block.pairs, samples[s], flips[s], ratios);
            }
          }
          sink.accept(s, block.first, block.count, values, ratios);
          if (derive) {
            derive(block, samples[s], s, values);
          }
        }
      }
    }

    private void derive(Block block, Sample sample, int s, double[] values) {
      for (int l = 0; l < block.count; l++) {
        Image image = block.images.get(l);
        double term = image.coefficient() * values[l];
        scales[s] = rescaled(slopes[s], scales[s], Math.abs(term));
        if (term != 0) {
          float weight = (float) (term / scales[s]);
          int offset = image.copy() * copyLength;
          units.addDerivative(sample, image, l, weight, slopes[s], offset + pairsLength);
          if (layout.isPaired()) {
            pairs.addDerivative(sample, image, l, weight, slopes[s], offset);
          }
        }
      }
    }

    /** Writes factor × ∂ψ/∂θ of a sample of the last run into a row that is all zeros. */
    void derivatives(int sample, double factor, float[] rows) {
      float[] sums = slopes[sample];
      float scale = (float) (factor * scales[sample]);
      for (int copy = 0; copy < copies.size(); copy++) {
        int to = copy * layout.size();
        int from = copy * copyLength;
        for (int k = 0; k < pairsLength; k++) {
          rows[to + pairPlaces[k]] += scale * sums[from + k];
        }
        UnitProduct.unpack(
            layout, sums, from + pairsLength, UnitProduct.rowLength(layout), 0, scale, rows, to);
      }
    }
  }
}
