package io.qep.vmc.internal.projected;

import io.qep.models.Seeds;
import io.qep.samplers.Move;
import io.qep.vmc.internal.spin.SpinSampler;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * ψ(s) = Σ χ(g) φ(g s): amplitudes projected on a sector of a symmetry group (Mizusaki and Imada
 * 2004, cond-mat/0311005; Nomura 2020, arXiv:2009.14777). It holds all that a job needs to sample
 * it.
 *
 * @param sampler where the chains start
 * @param moves which the group maps onto each other
 * @param power p of the guide
 */
record Projection(
    Form form, List<Image> images, SpinSampler sampler, List<Move> moves, double power)
    implements Serializable {
  private static final int MOST_FLATTENED = 24;
  private static final double FLATTENING = 1.6;

  Projection with(Form other, List<Image> terms) {
    return new Projection(other, List.copyOf(terms), sampler, moves, power);
  }

  /**
   * With a guide that is flattened half as much, since a rough φ needs its samples where it is
   * large.
   */
  Projection forSearch() {
    return new Projection(form, images, sampler, moves, (2 + power) / 2);
  }

  int spins() {
    return sampler.sector().spins();
  }

  /** The wavefunctions φ, each with parameters of its own. */
  int copies() {
    return images.stream().mapToInt(Image::copy).max().orElseThrow() + 1;
  }

  int size() {
    return Math.multiplyExact(copies(), form.size());
  }

  /** The real or the imaginary part of Σ coefficient × a value of each image. */
  double sum(double[] values, int part) {
    double sum = 0;
    for (int k = 0; k < images.size() && part < form.parts(); k++) {
      sum += images.get(k).coefficient() * values[part * images.size() + k];
    }
    for (int k = 0; k < images.size() && form.parts() == 2; k++) {
      sum += (2 * part - 1) * images.get(k).imaginary() * values[(1 - part) * images.size() + k];
    }
    return sum;
  }

  /**
   * The power p of the guide. On few spins a single configuration matters, and one where φ is
   * wrongly near 0 would never be sampled at p = 2, and so never mended. On many spins a lower
   * power would leave few samples that count.
   */
  static double usualPower(int spins) {
    return spins > MOST_FLATTENED ? 2 : 2 - FLATTENING * Math.min(1, Math.pow(12.0 / spins, 4));
  }

  private static double largest(double[] terms) {
    double largest = Double.MIN_NORMAL;
    for (double term : terms) {
      largest = Math.max(largest, Math.abs(term));
    }
    return largest;
  }

  /** |φ(g s)|ᵖ of each image, in units of the largest term's. */
  double[] shares(double[] terms) {
    double inverse = 1 / largest(terms);
    double half = power / 2;
    double[] shares = new double[images.size()];
    for (int k = 0; k < terms.length; k++) {
      shares[k % shares.length] += (terms[k] * inverse) * (terms[k] * inverse);
    }
    for (int k = 0; half != 1 && k < shares.length; k++) {
      shares[k] = Math.pow(shares[k], half);
    }
    return shares;
  }

  /** √q, from the terms φ(g s). */
  double guide(double[] terms) {
    return Math.pow(largest(terms), power / 2)
        * Math.sqrt(Math.max(1, Arrays.stream(shares(terms)).sum()));
  }

  /** The parameters here whose copy k is the copy {@code origin(k)} of another wavefunction. */
  double[] parametersOf(ProjectedWavefunction other, IntUnaryOperator origin) {
    Form before = other.projection().form();
    return IntStream.range(0, copies())
        .map(k -> origin.applyAsInt(k) * before.size())
        .mapToObj(from -> Arrays.copyOfRange(other.parameters(), from, from + before.size()))
        .flatMapToDouble(own -> Arrays.stream(before.repacked(own, form)))
        .toArray();
  }

  /** Some parameters, each moved at random by up to so much. */
  static double[] shaken(double[] parameters, double size, long seed) {
    UniformRandomProvider random = Seeds.stream(seed);
    return Arrays.stream(parameters)
        .map(value -> value + size * random.nextDouble(-1, 1))
        .toArray();
  }
}
