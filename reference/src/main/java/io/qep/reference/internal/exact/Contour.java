package io.qep.reference.internal.exact;

import io.qep.models.ComputationException;
import io.qep.models.PauliSum;
import io.qep.models.Require;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Warning;
import io.qep.reference.internal.SpectralRange;
import io.qep.reference.internal.exact.ComplexPath.Pair;
import io.qep.reference.internal.exact.ComplexVectors.Complex;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;

/**
 * Cauchy's formula on a circle of complex β (Laborieux and Zenke 2022, arXiv:2209.00530).
 *
 * <p>g(β) = ⟨left|O|right⟩/⟨left|right⟩ is holomorphic up to the nearest exceptional point, where
 * two levels of H + βC merge. With g = Σ cₙβⁿ, N points on a circle of radius r have the Fourier
 * coefficients ĝₘ = Σⱼ c_{m+jN} r^{m+jN}. So ĝ₁/r is the slope, up to c_{N+1} rᴺ. The terms just
 * before that one can be read off, as ĝ₋₁ and ĝ₀ − g(0), and serve as its estimate. Since g(β̄) is
 * the conjugate of g(β), the upper half of the circle is enough.
 */
final class Contour {
  private static final String TOO_LARGE = "circle too large";

  /** The error that draws a warning, relative to the largest slope. */
  private static final double TOLERANCE = 1e-8;

  /** What rounding may leave in g, relative to the scale of its operator. */
  private static final double ROUNDING = 1e-11;

  private final ComplexPath continuation;
  private final Pair centre;
  private final double radius;

  Contour(PauliSum hamiltonian, StateVector state, PauliSum cost, double radius) {
    this.radius = Require.positive("beta", radius);
    continuation = new ComplexPath(hamiltonian, cost, radius);
    double[] amplitudes = state.asComplex().amplitudes();
    centre = new Pair(amplitudes, amplitudes);
  }

  /** dg/dβ at 0 for each observable, or the response with a warning if the circle is impassable. */
  Measurement slopes(int points, List<PauliSum> observables, Supplier<Measurement> response) {
    try {
      return integrate(points, observables);
    } catch (ComputationException lost) {
      String message = lost.getMessage() + ". The linear response was taken instead";
      return response.get().withWarnings(List.of(new Warning(TOO_LARGE, message)));
    }
  }

  private Measurement integrate(int points, List<PauliSum> observables) {
    Require.atLeast("points", points, 4);
    var elements = new MatrixElements(observables);
    double[] slopes = new double[observables.size()];
    double[] backward = new double[slopes.length];
    double[] drift = new double[slopes.length];
    Complex[] free = values(elements, centre);
    double arc = 2 * Math.PI / points;
    Pair pair = follow(centre, t -> new Complex(t * radius, 0));
    for (int k = 0; 2 * k <= points; k++) {
      double angle = k * arc;
      if (k > 0) {
        pair = follow(pair, t -> Complex.polar(radius, angle - (1 - t) * arc));
      }
      double share = (k == 0 || 2 * k == points ? 1.0 : 2.0) / points / radius;
      Complex[] values = values(elements, pair);
      for (int o = 0; o < slopes.length; o++) {
        double shift = values[o].re() - free[o].re();
        double even = shift * Math.cos(angle);
        double odd = values[o].im() * Math.sin(angle);
        slopes[o] += share * (even + odd);
        backward[o] += share * (even - odd);
        drift[o] += share * shift;
      }
    }
    double largest = 0;
    double error = 0;
    for (int o = 0; o < slopes.length; o++) {
      largest = Math.max(largest, Math.abs(slopes[o]));
      double tail = Math.max(Math.abs(backward[o]), Math.abs(drift[o]));
      if (tail * radius > ROUNDING * SpectralRange.of(observables.get(o)).scale()) {
        error = Math.max(error, tail);
      }
    }
    Measurement result = Measurement.exact(slopes);
    return error <= TOLERANCE * largest
        ? result
        : result.withWarnings(List.of(tooLarge(pair, Math.floorDiv(points, 2) * arc, error)));
  }

  /** Going to −r around an exceptional point ends on another level than going straight there. */
  private Warning tooLarge(Pair last, double angle, double error) {
    Pair around = follow(last, t -> Complex.polar(radius, angle + t * (Math.PI - angle)));
    boolean encloses =
        continuation
            .follow(centre, t -> new Complex(-t * radius, 0))
            .map(straight -> ComplexVectors.dot(straight.right(), around.right()).abs() < 0.5)
            .orElse(true);
    return new Warning(
        TOO_LARGE,
        encloses
            ? "the circle of radius "
                + radius
                + " encloses an exceptional point, where two levels merge, so the gradient is"
                + " wrong. Lower beta"
            : String.format(
                Locale.ROOT,
                "the Fourier series on the circle of radius %s has not decayed, so a slope may be"
                    + " off by about %.1e. Lower beta, or take more points",
                radius,
                error));
  }

  private Pair follow(Pair from, DoubleFunction<Complex> path) {
    return continuation
        .follow(from, path)
        .orElseThrow(
            () ->
                new ComputationException(
                    "the state could not be followed around the circle of radius "
                        + radius
                        + ", because its level meets another. Lower beta or, if the free state is"
                        + " degenerate, add a field that splits the levels"));
  }

  /** Im⟨a|O|b⟩ is Re⟨ia|O|b⟩. */
  private static Complex[] values(MatrixElements elements, Pair pair) {
    double[] turned = new double[pair.left().length];
    ComplexVectors.addScaled(new Complex(0, 1), pair.left(), turned);
    double[] real = elements.between(pair.left(), pair.right());
    double[] imaginary = elements.between(turned, pair.right());
    Complex norm = ComplexVectors.dot(pair.left(), pair.right());
    Complex[] values = new Complex[real.length];
    for (int o = 0; o < values.length; o++) {
      values[o] = new Complex(real[o], imaginary[o]).over(norm);
    }
    return values;
  }
}
