package io.qep.vmc.internal.projected;

import io.qep.numerics.ComplexDense;
import io.qep.numerics.Parallel;
import io.qep.numerics.Vectors;
import java.util.Arrays;
import java.util.Optional;
import org.apache.commons.numbers.complex.Complex;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The lowest even state of a quadratic Hamiltonian Σ A_pq i γ_p γ_q, written as exp(Σ F f†f†)|0⟩.
 * The Majoranas of a spin are bˣ, bʸ, bᶻ and c, with f↑ = (bᶻ + i c)/2 and f↓ = (bˣ + i bʸ)/2. The
 * state is annihilated by some α f + β f†, and then F = −α⁻¹β.
 *
 * <p>Mixing f↑ with f↓† on a site leaves the spins' state as it is, but changes F, which has no
 * bound. So that gauge is turned towards the largest overlap with the vacuum, where F is of order
 * 1.
 */
final class GaussianPairs {
  private static final int ROUNDS = 20;

  /** All sites turn at once, so each goes only this share of its way. */
  private static final double DAMPING = 0.5;

  private final int spins;
  private final int orbitals;
  private final double[] modes;

  GaussianPairs(int spins, int orbitals, double[] hopping) {
    this.spins = spins;
    this.orbitals = orbitals;
    int n = 2 * orbitals;
    modes = new double[2 * n * n];
    for (int k = 0; k < n * n; k++) {
      modes[2 * k + 1] = hopping[k] - hopping[k % n * n + k / n];
    }
    // The modes of iA below zero annihilate the state.
    ComplexDense.diagonalize(n, modes);
  }

  /** F by rows, with the two parts in turn, and with rows of about unit length. */
  Optional<double[]> amplitudes(UniformRandomProvider random) {
    Complex[] gauge = new Complex[spins];
    Arrays.setAll(
        gauge,
        i -> Complex.ofPolar(random.nextDouble(0.2, 1.4), random.nextDouble(-Math.PI, Math.PI)));
    // An odd state has no such form, and then its lowest excitation has.
    double[][] best = null;
    double least = Double.POSITIVE_INFINITY;
    for (boolean excited : new boolean[] {false, true}) {
      double[][] annihilators = annihilators(excited);
      turn(annihilators, gauge);
      double size = pairs(annihilators).map(Vectors::norm).orElse(least);
      best = size < least ? annihilators : best;
      least = Math.min(least, size);
    }
    if (best == null) {
      return Optional.empty();
    }
    Optional<double[]> pairs = pairs(best);
    for (int round = 0; round < ROUNDS && pairs.isPresent(); round++) {
      Parallel.checkInterrupt();
      for (int i = 0; i < spins; i++) {
        Complex own = get(pairs.get(), 2 * i * orbitals + 2 * i + 1);
        gauge[i] = Complex.ofPolar(DAMPING * Math.atan(own.abs()), own.arg());
      }
      turn(best, gauge);
      pairs = pairs(best);
    }
    pairs.ifPresent(found -> Vectors.scale(Math.sqrt(orbitals) / Vectors.norm(found), found));
    return pairs;
  }

  /** α and β. */
  private double[][] annihilators(boolean excited) {
    double[][] both = new double[2][2 * orbitals * orbitals];
    for (int mode = 0; mode < orbitals; mode++) {
      for (int o = 0; o < orbitals; o++) {
        int first = mode * 2 * orbitals + 2 * (o < 2 * spins ? o ^ 1 : o);
        Complex x = get(modes, first);
        Complex y = get(modes, first + 1);
        boolean filled = excited && mode == orbitals - 1;
        x = filled ? x.conj() : x;
        y = (filled ? y.conj() : y).multiplyImaginary(1);
        set(both[0], mode * orbitals + o, x.subtract(y));
        set(both[1], mode * orbitals + o, x.add(y));
      }
    }
    return both;
  }

  /**
   * By f↑ → a f↑ + b f↓† and f↓ → a f↓ − b f↑†, where a site's gauge is an angle times the phase of
   * b.
   */
  private void turn(double[][] annihilators, Complex[] gauge) {
    for (int i = 0; i < spins; i++) {
      double a = Math.cos(gauge[i].abs());
      Complex b = Complex.ofPolar(1, gauge[i].arg()).multiply(Math.sin(gauge[i].abs()));
      for (int up = 2 * i; up < orbitals * orbitals; up += orbitals) {
        mix(annihilators, up, up + 1, a, b);
        mix(annihilators, up + 1, up, a, b.negate());
      }
    }
  }

  private static void mix(double[][] annihilators, int own, int other, double a, Complex b) {
    Complex alpha = get(annihilators[0], own);
    Complex beta = get(annihilators[1], other);
    set(annihilators[0], own, alpha.multiply(a).subtract(b.conj().multiply(beta)));
    set(annihilators[1], other, beta.multiply(a).add(b.multiply(alpha)));
  }

  private Optional<double[]> pairs(double[][] annihilators) {
    double[] pairs = annihilators[1].clone();
    Vectors.scale(-1, pairs);
    return ComplexDense.solve(orbitals, annihilators[0].clone(), pairs)
            && Double.isFinite(Vectors.norm(pairs))
        ? Optional.of(pairs)
        : Optional.empty();
  }

  private static Complex get(double[] numbers, int index) {
    return Complex.ofCartesian(numbers[2 * index], numbers[2 * index + 1]);
  }

  private static void set(double[] numbers, int index, Complex value) {
    numbers[2 * index] = value.real();
    numbers[2 * index + 1] = value.imag();
  }
}
