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
 */
record Projection(Form form, List<Image> images, SpinSampler sampler, List<Move> moves)
    implements Serializable {
  Projection with(Form other, List<Image> terms) {
    return new Projection(other, List.copyOf(terms), sampler, moves);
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
    return sum;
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
