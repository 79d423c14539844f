package io.qep.reference.internal.exact;

import static io.qep.reference.internal.exact.ComplexVectors.addScaled;
import static io.qep.reference.internal.exact.ComplexVectors.dot;
import static io.qep.reference.internal.exact.ComplexVectors.scaleAndAdd;

import io.qep.models.PauliSum;
import io.qep.numerics.Vectors;
import io.qep.reference.internal.exact.ComplexVectors.Complex;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleFunction;

/**
 * Follows one eigenvalue of H + βC along a path of complex β, without storing a matrix.
 *
 * <p>Each point is reached by Newton's method on the left and right eigenvectors together
 * (two-sided Jacobi–Davidson). One run of biconjugate gradients gives the corrections to both.
 */
final class ComplexPath {
  private static final double RESIDUAL = 1e-14;

  /** A residual that will do if rounding keeps Newton's method from going lower. */
  private static final double ACCEPTABLE = 1e-13;

  private static final double INNER_REDUCTION = 1e-4;
  private static final int INNER_STEPS = 1000;
  private static final int NEWTON_STEPS = 10;

  /** A step that turns an eigenvector further than this may have changed level, and is halved. */
  private static final double OVERLAP = 0.95;

  /** The shortest step, as a share of its path. */
  private static final double SHORTEST = 0x1p-20;

  /** The |⟨left|right⟩| below which the level is too close to merging to be told from another. */
  private static final double MERGING = 1e-4;

  /** The inner steps after which a path is given up. A path that is clear takes a few hundred. */
  private static final int BUDGET = 10_000;

  /** Unit vectors with (H + βC)|right⟩ = E|right⟩ and ⟨left|(H + βC) = E⟨left|. */
  record Pair(double[] left, double[] right) {}

  private final PauliMatrix hamiltonian;
  private final PauliMatrix cost;

  /** A bound on the norm of the traceless H + βC, in which residuals are measured. */
  private final double unit;

  private final double[] scratch;
  private int spent;

  ComplexPath(PauliSum hamiltonian, PauliSum cost, double radius) {
    this.hamiltonian = new PauliMatrix(hamiltonian);
    this.cost = new PauliMatrix(cost);
    double bound = this.hamiltonian.range().scale() + radius * this.cost.range().scale();
    unit = bound > 0 ? bound : 1;
    scratch = new double[2 << hamiltonian.sites()];
  }

  /** The pair at path(1), given that at path(0). Empty if the level meets another on the way. */
  Optional<Pair> follow(Pair start, DoubleFunction<Complex> path) {
    Pair pair = start;
    double step = 1;
    double done = 0;
    spent = 0;
    while (done < 1) {
      double next = Math.min(1, done + step);
      var trial = new Pair(pair.left().clone(), pair.right().clone());
      if (converge(trial, path.apply(next), pair)) {
        pair = trial;
        done = next;
        step *= 1.5;
      } else {
        step = (next - done) / 2;
        if (step < SHORTEST || spent > BUDGET) {
          return Optional.empty();
        }
      }
    }
    return Optional.of(pair);
  }

  /** Refines a pair in place, as long as it stays near the last point's. */
  private boolean converge(Pair pair, Complex beta, Pair last) {
    double[] u = pair.right();
    double[] v = pair.left();
    double[] r = new double[u.length];
    double[] s = new double[u.length];
    double previous = Double.POSITIVE_INFINITY;
    for (int step = 0; step < NEWTON_STEPS && spent <= BUDGET; step++) {
      apply(beta, u, r);
      apply(beta.conjugate(), v, s);
      Complex norm = dot(v, u);
      if (norm.abs() < MERGING) {
        return false;
      }
      Complex energy = dot(v, r).over(norm);
      addScaled(energy.times(-1), u, r);
      addScaled(energy.conjugate().times(-1), v, s);
      double residual = Math.max(Vectors.norm(r), Vectors.norm(s));
      // Rounding in the energy grows as the two vectors turn away from each other.
      double goal = RESIDUAL / norm.abs();
      if (residual <= goal || (residual <= ACCEPTABLE / norm.abs() && residual > previous / 2)) {
        return true;
      }
      previous = residual;
      correct(pair, beta, energy, r, s, Math.max(INNER_REDUCTION * residual, goal / 4));
      if (!(dot(last.right(), u).abs() > OVERLAP && dot(last.left(), v).abs() > OVERLAP)) {
        return false;
      }
    }
    return false;
  }

  /**
   * With M = H + βC − E and P = 1 − |u⟩⟨v|/⟨v|u⟩, solves P M a = r and P†M† b = s, and takes a off
   * the right vector u and b off the left vector v. It spends r and s.
   */
  private void correct(
      Pair pair, Complex beta, Complex energy, double[] r, double[] s, double enough) {
    double[] u = pair.right();
    double[] v = pair.left();
    Complex minusNorm = dot(v, u).times(-1);
    // Rounding leaves a part along the eigenvectors, which no correction could remove.
    addScaled(dot(v, r).over(minusNorm), u, r);
    addScaled(dot(u, s).over(minusNorm.conjugate()), v, s);
    double[] newU = u.clone();
    double[] newV = v.clone();
    double[] p = r.clone();
    double[] q = s.clone();
    double[] image = new double[u.length];
    Complex product = dot(s, r);
    for (int step = 0; step < INNER_STEPS; step++) {
      spent++;
      apply(beta, p, image);
      addScaled(energy.times(-1), p, image);
      addScaled(dot(v, image).over(minusNorm), u, image);
      Complex length = product.over(dot(q, image)).times(-1);
      if (!Double.isFinite(length.abs())) {
        break;
      }
      addScaled(length, p, newU);
      addScaled(length, image, r);
      apply(beta.conjugate(), q, image);
      addScaled(energy.conjugate().times(-1), q, image);
      addScaled(dot(u, image).over(minusNorm.conjugate()), v, image);
      addScaled(length.conjugate(), q, newV);
      addScaled(length.conjugate(), image, s);
      if (Math.max(Vectors.norm(r), Vectors.norm(s)) <= enough) {
        break;
      }
      Complex next = dot(s, r);
      scaleAndAdd(next.over(product), r, p);
      scaleAndAdd(next.over(product).conjugate(), s, q);
      product = next;
    }
    normalize(newU, u);
    normalize(newV, v);
  }

  private static void normalize(double[] from, double[] to) {
    System.arraycopy(from, 0, to, 0, to.length);
    Vectors.scale(1 / Vectors.norm(to), to);
  }

  /** y = (H + βC) x / unit, without the constant terms. */
  private void apply(Complex beta, double[] x, double[] y) {
    Arrays.fill(scratch, 0);
    hamiltonian.accumulate(hamiltonian.range().scale() / unit, x, 0, y);
    cost.accumulate(cost.range().scale() / unit, x, 0, scratch);
    addScaled(beta, scratch, y);
  }
}
