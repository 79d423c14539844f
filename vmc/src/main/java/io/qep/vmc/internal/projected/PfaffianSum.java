package io.qep.vmc.internal.projected;

import io.qep.numerics.Parallel;
import io.qep.vmc.internal.kernels.ImageKernels;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The images of a complex built-in φ. Those of its RBM lie across the vector lanes. Its Pfaffians
 * need pivots of their own, so they take turns, with the lanes along their rows.
 */
final class PfaffianSum implements Images {
  private static final int W = ImageKernels.BEST.width();
  private static final int[] NO_SITES = {};

  private final Layout layout;
  private final Projection projection;
  private final List<Image> images;
  private final int[] places;
  private final List<ComplexCopy> copies;
  private final List<UnitProduct.Tables> blocks;

  PfaffianSum(Layout layout, Projection projection, double[] parameters) {
    this.layout = layout;
    this.projection = projection;
    images = projection.images();
    places = layout.orbitalPairs();
    copies =
        Parallel.map(
            parameters.length / layout.size(), k -> new ComplexCopy(layout, places, parameters, k));
    blocks =
        Parallel.map(
            (images.size() + W - 1) / W,
            b -> ComplexUnits.tables(layout, Image.block(images, b * W, W), copies));
  }

  @Override
  public double[][] terms(byte[][] samples) {
    return apply(LocalTerms.none(projection.sampler().sector()), samples, false).values();
  }

  @Override
  public Terms apply(LocalTerms operators, byte[][] samples, boolean derive) {
    return new Pass(operators, samples, derive).run();
  }

  @Override
  public byte[][] walk(byte[][] spins, int[] numbers, double power, UniformRandomProvider random) {
    var walk = new PfaffianWalk(layout, projection, power);
    byte[][] next = new byte[spins.length][];
    for (int c = 0; c < next.length; c++) {
      Image image = images.get(numbers[c]);
      next[c] = image.source(walk.from(copies.get(image.copy()), image.of(spins[c]), random));
    }
    return next;
  }

  /** One thread's way through the images. */
  private final class Pass {
    private final ComplexUnits units = new ComplexUnits(layout);
    private final Pfaffian pfaffian = new Pfaffian(layout.orbitals());
    private final int stride = Pfaffian.stride(layout.orbitals());
    private final int pairsLength = 2 * layout.orbitals() * stride;
    private final int copyLength =
        pairsLength + (layout.spins() + 1) * ComplexUnits.rowLength(layout);
    private final double[] factors = new double[2 * W];
    private final byte[][] samples;
    private final LocalTerms.Row[] rows;
    private final float[] ratios;
    private final double[] flipped;
    private final float[][] slopes;
    private final double[] scales;
    private final Terms terms;

    Pass(LocalTerms operators, byte[][] samples, boolean derive) {
      this.samples = samples;
      rows = operators.rows(samples, layout.spins(), true);
      int most = Arrays.stream(rows).mapToInt(row -> row.near().length).max().orElse(0);
      ratios = new float[2 * W * most];
      flipped = new double[2 * most];
      slopes = new float[derive ? samples.length : 0][copies.size() * copyLength];
      scales = new double[samples.length];
      terms =
          new Terms(
              new double[samples.length][2 * images.size()],
              new double[samples.length][operators.operators().count()][2 * images.size()],
              this::write);
    }

    Terms run() {
      for (int s = 0; s < samples.length; s++) {
        Parallel.checkInterrupt();
        byte[] spins = samples[s];
        int[] negative =
            IntStream.rangeClosed(0, spins.length)
                .filter(i -> i == spins.length || spins[i] < 0)
                .toArray();
        for (int b = 0; b < blocks.size(); b++) {
          units.evaluate(blocks.get(b), negative, factors);
          units.setRatios(blocks.get(b), spins, rows[s].near(), ratios);
          for (int k = b * W; k < Math.min(images.size(), (b + 1) * W); k++) {
            image(s, k);
          }
        }
      }
      return terms;
    }

    private void image(int s, int k) {
      Image image = images.get(k);
      int lane = k % W;
      byte[] spins = image.of(samples[s]);
      pfaffian.reset(copies.get(image.copy()).pairs, spins);
      int[][] flips = rows[s].near();
      for (int f = 0; f < flips.length; f++) {
        pfaffian.flipped(flips[f], image.sites());
        double x = ratios[2 * f * W + lane];
        double y = ratios[(2 * f + 1) * W + lane];
        flipped[2 * f] = pfaffian.real * x - pfaffian.imaginary * y;
        flipped[2 * f + 1] = pfaffian.real * y + pfaffian.imaginary * x;
      }
      pfaffian.flipped(NO_SITES, image.sites());
      store(pfaffian.real, pfaffian.imaginary, k, terms.values()[s]);
      for (int a = 0; a < rows[s].diagonal().length; a++) {
        double real = rows[s].diagonal()[a] * pfaffian.real;
        double imaginary = rows[s].diagonal()[a] * pfaffian.imaginary;
        int[] which = rows[s].which()[a];
        float[] xs = rows[s].elements()[a];
        float[] ys = rows[s].imaginary()[a];
        for (int e = 0; e < which.length; e++) {
          real += xs[e] * flipped[2 * which[e]] - ys[e] * flipped[2 * which[e] + 1];
          imaginary += xs[e] * flipped[2 * which[e] + 1] + ys[e] * flipped[2 * which[e]];
        }
        store(real, imaginary, k, terms.applied()[s][a]);
      }
      if (slopes.length > 0) {
        derive(s, image, lane, spins);
      }
    }

    /** Times the RBM of an image. */
    private void store(double real, double imaginary, int k, double[] values) {
      double x = factors[2 * (k % W)];
      double y = factors[2 * (k % W) + 1];
      values[k] = real * x - imaginary * y;
      values[images.size() + k] = real * y + imaginary * x;
    }

    private void derive(int s, Image image, int lane, byte[] spins) {
      pfaffian.complete();
      double x =
          factors[2 * lane] * image.coefficient() - factors[2 * lane + 1] * image.imaginary();
      double y =
          factors[2 * lane] * image.imaginary() + factors[2 * lane + 1] * image.coefficient();
      double real = pfaffian.real * x - pfaffian.imaginary * y;
      double imaginary = pfaffian.real * y + pfaffian.imaginary * x;
      double size = Math.abs(real) + Math.abs(imaginary);
      if (size > 0) {
        scales[s] = ImageSum.rescaled(slopes[s], scales[s], size);
        float a = (float) (real / scales[s]);
        float b = (float) (imaginary / scales[s]);
        int offset = image.copy() * copyLength;
        pfaffian.addDerivative(a, b, slopes[s], offset);
        units.addDerivative(spins, lane, a, b, slopes[s], offset + pairsLength);
      }
    }

    /** ψ is holomorphic, so its derivative in an imaginary part is i times that in the real one. */
    private void write(int sample, double real, double imaginary, float[] row) {
      float a = (float) (real * scales[sample]);
      float b = (float) (imaginary * scales[sample]);
      int count = layout.count();
      for (int copy = 0; copy < copies.size(); copy++) {
        int to = copy * layout.size();
        gather(slopes[sample], copy * copyLength, 0, row, to);
        gather(slopes[sample], copy * copyLength, 1, row, to + count);
        int second = row.length / 2;
        for (int k = to; k < to + count; k++) {
          float x = a * row[k] - b * row[k + count];
          float y = a * row[k + count] + b * row[k];
          row[k] = x;
          row[k + count] = -y;
          row[second + k] = y;
          row[second + k + count] = x;
        }
      }
    }

    /** One part of the derivatives of one copy, in the order of its parameters. */
    private void gather(float[] sums, int from, int part, float[] row, int to) {
      for (int k = 0; k < places.length; k += 3) {
        row[to + places[k + 2]] += sums[from + (2 * places[k] + part) * stride + places[k + 1]];
      }
      UnitProduct.unpack(
          layout, sums, from + pairsLength + part, ComplexUnits.rowLength(layout), 1, 1, row, to);
    }
  }
}
