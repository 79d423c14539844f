package io.qep.reference.internal.exact;

import io.qep.internal.symmetry.Orbits;
import io.qep.models.Seeds;
import io.qep.numerics.Chunks;
import io.qep.numerics.SymmetricMap;
import io.qep.numerics.Vectors;
import java.util.Arrays;
import java.util.Objects;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The amplitudes of some spins in a basis. In the whole one, bit k of an index is set when spin k
 * is down. A complex state has its imaginary parts after its real parts, which makes a Hermitian
 * matrix a real symmetric one of twice the order, and Re⟨a|b⟩ the plain dot product.
 */
public record StateVector(Basis basis, double[] amplitudes) {
  public int spins() {
    return basis.spins();
  }

  /** The same state on all 2ᴺ configurations. */
  StateVector whole() {
    return in(Basis.whole(spins()));
  }

  /** The same state on the configurations of a basis that holds it. */
  StateVector in(Basis wider) {
    Orbits orbits = basis.orbits();
    return basis.equals(wider)
        ? this
        : new StateVector(
            wider,
            orbits != null
                ? orbits.expand(
                    amplitudes, wider.size(), wider.isWhole() ? s -> s : new SectorIndex(wider)::of)
                : new SectorIndex(basis).expand(amplitudes));
  }

  /** The place of an amplitude that is among the largest. */
  int peak() {
    int peak = 0;
    for (int k = 1; k < amplitudes.length; k++) {
      peak = Math.abs(amplitudes[k]) > Math.abs(amplitudes[peak]) ? k : peak;
    }
    return peak % basis.size();
  }

  /**
   * For an eigenstate of the total spin on orbits with Σ Z = 0. There S² is N/2 plus all the
   * exchanges of opposite spins, and one row of that tells its value.
   */
  boolean isSinglet() {
    Orbits orbits = Objects.requireNonNull(basis.orbits());
    long peak = orbits.member(peak());
    double[] own = orbits.amplitude(amplitudes, peak);
    double[] sum = {own[0] * spins() / 2, own[1] * spins() / 2};
    for (int i = 0; i < spins(); i++) {
      for (int j = 0; j < i; j++) {
        if ((peak >> i & 1) != (peak >> j & 1)) {
          Vectors.addScaled(1, orbits.amplitude(amplitudes, peak ^ 1L << i ^ 1L << j), sum);
        }
      }
    }
    return Vectors.norm(sum) < 1e-3 * Vectors.norm(own);
  }

  /** An unnormalized vector that overlaps every state. The same draw gives the same vector. */
  static double[] random(int length, int draw) {
    double[] vector = new double[length];
    Chunks.forEach(
        length,
        (from, to) -> {
          UniformRandomProvider random = Seeds.stream(draw, from);
          for (int i = from; i < to; i++) {
            vector[i] = random.nextDouble() - 0.5;
          }
        });
    return vector;
  }

  boolean isComplex() {
    return amplitudes.length > basis.size();
  }

  /** The same state, with room for imaginary parts. */
  StateVector asComplex() {
    return isComplex() ? this : new StateVector(basis, Arrays.copyOf(amplitudes, 2 * basis.size()));
  }

  /** |⟨ψ|other⟩|², whether each is real or complex. */
  double overlap(StateVector other) {
    if (!basis.equals(other.basis)) {
      return basis.isWhole() || other.basis.isWhole() ? whole().overlap(other.whole()) : 0;
    }
    int half = basis.size();
    double real = product(0, other, 0) + product(half, other, half);
    double imaginary = product(0, other, half) - product(half, other, 0);
    return real * real + imaginary * imaginary;
  }

  /** The dot product of one part of each state. A part that is not stored is zero. */
  private double product(int start, StateVector other, int otherStart) {
    if (start == amplitudes.length || otherStart == other.amplitudes.length) {
      return 0;
    }
    return Chunks.sum(
        basis.size(),
        (from, to) -> {
          double sum = 0;
          for (int i = from; i < to; i++) {
            sum += amplitudes[start + i] * other.amplitudes[otherStart + i];
          }
          return sum;
        });
  }

  /** Adds factor × |ψ⟩⟨ψ|x⟩ to y, which may be x, and returns |⟨ψ|x⟩|². */
  double addProjection(double factor, double[] x, double[] y) {
    double[] psi = amplitudes;
    double real = Chunks.dot(psi, x);
    if (!isComplex()) {
      Chunks.addScaled(factor * real, psi, y);
      return real * real;
    }
    int half = basis.size();
    double imaginary =
        Chunks.sum(
            half,
            (from, to) -> {
              double sum = 0;
              for (int i = from; i < to; i++) {
                sum += psi[i] * x[half + i] - psi[half + i] * x[i];
              }
              return sum;
            });
    Chunks.forEach(
        half,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            y[i] += factor * (real * psi[i] - imaginary * psi[half + i]);
            y[half + i] += factor * (real * psi[half + i] + imaginary * psi[i]);
          }
        });
    return real * real + imaginary * imaginary;
  }

  /** A + lift × |ψ⟩⟨ψ|: the same spectrum, with this eigenstate of A moved up. */
  SymmetricMap lifted(SymmetricMap matrix, double lift) {
    return (factor, x, keep, y) ->
        matrix.accumulate(factor, x, keep, y) + factor * lift * addProjection(factor * lift, x, y);
  }
}
