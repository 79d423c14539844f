package io.qep.reference.internal.classical;

import io.qep.models.ComputationException;
import io.qep.numerics.Dense;
import io.qep.numerics.Vectors;
import java.util.Arrays;

/**
 * The descent of an elastic network into the minimum below where it starts.
 *
 * <p>Each step solves (Hessian + μ) step = force, with μ = |force|/reach. Far from the minimum this
 * is a short step downhill, which does not jump to another valley; near it, it is Newton's.
 */
final class Relaxation {
  /** The longest step, as a share of a typical spring or, if more, of the way gone so far. */
  private static final double REACH = 0.1;

  /** The force that counts as none, relative to the stiffest coordinate times a typical length. */
  private static final double TOLERANCE = 1e-13;

  /** A curvature below this share of the stiffest coordinate's counts as none. */
  private static final double FLAT = 1e-8;

  private static final double ROUNDING = 1e-14;
  private static final double RUNAWAY = 1e6;
  private static final int MAX_STEPS = 2000;

  private final ElasticLandscape landscape;
  private final int order;
  private double[] positions;
  private double force;
  private double stiffest;
  private boolean converged;
  private boolean unstable;
  private boolean buckled;

  /** Relaxes. */
  Relaxation(ElasticLandscape landscape, double[] start) {
    this.landscape = landscape;
    order = landscape.order();
    positions = start;
    for (int step = 0; step < MAX_STEPS && !converged; step++) {
      double gone = separation(start, positions);
      if (!(gone < RUNAWAY * landscape.length())) {
        throw new ComputationException(
            "the network flies apart, since its energy has no minimum. A negative nudge does this"
                + " when it outweighs the springs: lower beta, or use the positive rule");
      }
      step(REACH * Math.max(landscape.length(), gone));
    }
  }

  static double separation(double[] a, double[] b) {
    double[] difference = a.clone();
    Vectors.addScaled(-1, b, difference);
    return Vectors.norm(difference);
  }

  double[] positions() {
    return positions;
  }

  /** The size of the force that is left. */
  double force() {
    return force;
  }

  /** The curvature below which a mode is floppy. */
  double flat() {
    return FLAT * stiffest;
  }

  boolean converged() {
    return converged;
  }

  /** Whether the way led over ground that curves downwards. */
  boolean unstable() {
    return unstable;
  }

  /** Whether it came to rest on a saddle, and had to pick a side. */
  boolean buckled() {
    return buckled;
  }

  private void step(double reach) {
    double[] gradient = landscape.gradient(landscape.energy(), positions);
    double[] hessian = landscape.hessian(positions);
    force = Vectors.norm(gradient);
    stiffest = Math.max(Double.MIN_NORMAL / FLAT, largest(hessian));
    if (!Double.isFinite(force + stiffest)) {
      throw new ComputationException("the forces are not finite. Rescale the network");
    }
    boolean stable = Dense.invertPositive(order, shifted(hessian, flat()));
    unstable |= !stable;
    // Far from the origin, the spacing of doubles limits how well a node can be placed.
    double resolution = TOLERANCE * landscape.length() + ROUNDING * largest(positions);
    if (force <= resolution * stiffest) {
      converged = stable;
      if (!stable) {
        buckled = true;
        Dense.diagonalize(order, hessian);
        descend(reach / 10, Arrays.copyOf(hessian, order));
      }
      return;
    }
    double damping = Math.max(force / reach, flat() / 100);
    double[] inverse = shifted(hessian, damping);
    while (!Dense.invertPositive(order, inverse)) {
      damping *= 4;
      inverse = shifted(hessian, damping);
    }
    double[] direction = new double[order];
    Dense.multiply(Dense.Product.PLAIN, order, 1, order, inverse, gradient, 0, direction);
    descend(-Math.min(1, reach / Vectors.norm(direction)), direction);
  }

  /** Moves by factor × direction, halved until the energy does not rise beyond its rounding. */
  private void descend(double factor, double[] direction) {
    double ceiling =
        landscape.value(landscape.energy(), positions) + ROUNDING * landscape.magnitude(positions);
    for (int halvings = 0; halvings < 40; halvings++) {
      double[] trial = landscape.moved(positions, Math.scalb(factor, -halvings), direction);
      if (landscape.value(landscape.energy(), trial) <= ceiling) {
        positions = trial;
        return;
      }
    }
  }

  private double[] shifted(double[] hessian, double shift) {
    double[] shifted = hessian.clone();
    for (int i = 0; i < order; i++) {
      shifted[i * order + i] += shift;
    }
    return shifted;
  }

  private static double largest(double[] values) {
    return Arrays.stream(values).map(Math::abs).max().orElse(0);
  }
}
