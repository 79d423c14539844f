package io.qep.vmc.internal.projected;

import io.qep.samplers.Move;
import io.qep.vmc.internal.amplitude.GuardedAmplitude;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/** The images of a user's wavefunction, each from a log φ of its own. */
final class OwnImages implements Images {
  private final OwnForm form;
  private final Projection projection;
  private final List<GuardedAmplitude> copies;

  /** log |φ| of one configuration, which is taken off all others to keep them in range. */
  private final double unit;

  OwnImages(OwnForm form, Projection projection, double[] parameters) {
    this.form = form;
    this.projection = projection;
    copies =
        IntStream.range(0, projection.copies())
            .mapToObj(k -> Arrays.copyOfRange(parameters, k * form.size(), (k + 1) * form.size()))
            .map(own -> new GuardedAmplitude(form.amplitude(), own))
            .toList();
    BitSet down = projection.sampler().sector().down();
    double[] one =
        IntStream.range(0, form.spins()).mapToDouble(i -> down.get(i) ? -1 : 1).toArray();
    unit = copies.get(0).on(new double[][] {one}).logPsi()[0];
  }

  /**
   * The evaluation of one copy on those of some images that are its own, each of its own sample.
   */
  private record Part(int[] places, GuardedAmplitude.Samples samples) {}

  private List<Part> evaluate(List<Image> images, IntFunction<byte[]> samples) {
    List<Part> parts = new ArrayList<>();
    Map<Integer, List<Integer>> byCopy =
        IntStream.range(0, images.size())
            .boxed()
            .collect(Collectors.groupingBy(k -> images.get(k).copy()));
    byCopy.forEach(
        (copy, places) -> {
          double[][] rows =
              places.stream()
                  .map(k -> GuideChains.doubles(images.get(k).of(samples.apply(k))))
                  .toArray(double[][]::new);
          parts.add(
              new Part(places.stream().mapToInt(k -> k).toArray(), copies.get(copy).on(rows)));
        });
    return parts;
  }

  private double[] values(List<Image> images, IntFunction<byte[]> samples, List<Part> parts) {
    double[] values = new double[form.parts() * images.size()];
    for (Part part : parts) {
      double[] log = part.samples.logPsi();
      for (int k = 0; k < part.places.length; k++) {
        int place = part.places[k];
        byte[] spins = images.get(place).of(samples.apply(place));
        double size =
            form.gauge().stream().reduce(1, (sign, i) -> sign * spins[i]) * Math.exp(log[k] - unit);
        values[place] = form.parts() == 1 ? size : size * Math.cos(log[part.places.length + k]);
        if (form.parts() == 2) {
          values[images.size() + place] = size * Math.sin(log[part.places.length + k]);
        }
      }
    }
    return values;
  }

  private double[] values(List<Image> images, IntFunction<byte[]> samples) {
    return values(images, samples, evaluate(images, samples));
  }

  @Override
  public double[][] terms(byte[][] samples) {
    return Arrays.stream(samples)
        .map(spins -> values(projection.images(), k -> spins))
        .toArray(double[][]::new);
  }

  @Override
  public Terms apply(LocalTerms operators, byte[][] samples, boolean derive) {
    double[][] values = terms(samples);
    return new Terms(
        values,
        operators.afresh(this, samples, values, form.parts() == 2),
        (sample, real, imaginary, rows) -> {
          List<Part> parts = evaluate(projection.images(), k -> samples[sample]);
          addRow(parts, values[sample], real, imaginary, rows, 0);
          if (form.parts() == 2) {
            addRow(parts, values[sample], imaginary, -real, rows, projection.size());
          }
        });
  }

  /** The real part of factor × Σ coefficient × φ × ∂ log φ/∂θ. */
  private void addRow(
      List<Part> parts, double[] values, double real, double imaginary, float[] rows, int offset) {
    List<Image> images = projection.images();
    for (Part part : parts) {
      int count = part.places.length;
      double[] weights = new double[form.parts() * count];
      for (int k = 0; k < count; k++) {
        Image image = images.get(part.places[k]);
        double a = real * image.coefficient() - imaginary * image.imaginary();
        double b = real * image.imaginary() + imaginary * image.coefficient();
        double x = values[part.places[k]];
        double y = form.parts() == 2 ? values[images.size() + part.places[k]] : 0;
        weights[k] = a * x - b * y;
        if (form.parts() == 2) {
          weights[count + k] = -(a * y + b * x);
        }
      }
      double[] row = new double[form.size()];
      part.samples.addVjp(weights, row);
      int from = offset + images.get(part.places[0]).copy() * row.length;
      for (int k = 0; k < row.length; k++) {
        rows[from + k] = (float) row[k];
      }
    }
  }

  @Override
  public byte[][] walk(byte[][] start, int[] numbers, double power, UniformRandomProvider random) {
    List<Image> images = Arrays.stream(numbers).mapToObj(projection.images()::get).toList();
    List<Move> moves = projection.moves();
    byte[][] spins = start.clone();
    double[] now = squares(values(images, c -> spins[c]));
    // Where every move is taken, a fixed count would keep the parity of the down spins.
    for (int k = random.nextInt(2);
        k <= ImageWalk.OFFERS_PER_SPIN * form.spins() && !moves.isEmpty();
        k++) {
      byte[][] offered = new byte[spins.length][];
      for (int c = 0; c < spins.length; c++) {
        Move move = moves.get(random.nextInt(moves.size()));
        offered[c] =
            ImageWalk.isAllowed(move, spins[c])
                ? LocalTerms.turned(spins[c], move.sites())
                : spins[c];
      }
      double[] there = squares(values(images, c -> offered[c]));
      for (int c = 0; c < spins.length; c++) {
        if (random.nextDouble() < Math.pow(there[c] / now[c], power / 2)) {
          spins[c] = offered[c];
          now[c] = there[c];
        }
      }
    }
    return spins;
  }

  private double[] squares(double[] values) {
    double[] squares = new double[values.length / form.parts()];
    for (int k = 0; k < values.length; k++) {
      squares[k % squares.length] += values[k] * values[k];
    }
    return squares;
  }
}
