package io.qep.numerics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The lowest eigenpair of a symmetric matrix, by the three-term recurrence of Lanczos (J. Res.
 * Natl. Bur. Stand. 45, 255, 1950),
 *
 * <pre>βₖ₊₁ vₖ₊₁ = A vₖ − αₖ vₖ − βₖ vₖ₋₁.</pre>
 *
 * <p>A short basis is kept. A long one is generated a second time to form the eigenvector, so that
 * three vectors suffice. The basis is not reorthogonalized: it decays only as a level converges,
 * and the residual is checked against the matrix itself. A run sees only the eigenvectors that its
 * start overlaps, and one of each degenerate level.
 *
 * @param maxSteps the most steps that one search may take, over all its restarts
 */
public record Lanczos(int maxSteps) {
  /** The number of doubles up to which a basis is kept. */
  private static final int KEPT_DOUBLES = 1 << 22;

  /** Few searches end in fewer steps than this, so less room is left unused. */
  private static final int FEWEST_KEPT = 64;

  /** A coupling this far below the matrix's norm may mean that the Krylov space is exhausted. */
  private static final double WEAK = 1e-4;

  /** How far rounding may leave the true residual above the recurrence's, with no restart. */
  private static final double SLACK = 2;

  /**
   * A unit vector x, with value = x · A x and residual = ‖A x − value × x‖.
   *
   * @param converged whether the residual met the tolerance
   */
  public record Eigenpair(
      double value, double[] vector, double residual, int steps, boolean converged) {}

  /** An upper bound on the lowest eigenvalue. Some eigenvalue lies within the residual of it. */
  public record RitzValue(double value, double residual, boolean converged) {}

  /** Decides when a run has gone far enough. */
  @FunctionalInterface
  public interface Goal {
    boolean reached(double value, double residual);
  }

  /** The most doubles that a search holds at once, its start included. */
  public long workspace(long dimension) {
    return 3 * dimension + Math.min(KEPT_DOUBLES, maxSteps * dimension);
  }

  /** Searches from a nonzero start, which is overwritten, until the residual is this small. */
  public Eigenpair lowest(SymmetricMap matrix, double[] start, double tolerance) {
    double[] x = start;
    double[] spare = new double[x.length];
    double[] work = new double[x.length];
    int steps = 0;
    while (true) {
      System.arraycopy(x, 0, spare, 0, x.length);
      List<double[]> basis = new ArrayList<>();
      int room = KEPT_DOUBLES / x.length;
      Tridiagonal projected =
          project(
              new Recurrence(matrix, spare, work),
              (value, residual) -> SLACK * residual <= tolerance,
              maxSteps - steps,
              basis,
              room >= FEWEST_KEPT ? room : 0);
      steps += projected.order();
      combine(projected, basis, new Recurrence(matrix, x, work), spare);
      double[] found = spare;
      spare = x;
      x = found;
      Vectors.scale(1 / Math.sqrt(Chunks.dot(x, x)), x);
      double value = matrix.accumulate(1, x, 0, work);
      double residual = Math.sqrt(Chunks.addScaledAndSquare(-value, x, work));
      if (!(residual > tolerance) || steps >= maxSteps) {
        return new Eigenpair(value, x, residual, steps, residual <= tolerance);
      }
    }
  }

  /**
   * One run that keeps its whole basis, for a caller that has the memory. The residual is that of
   * the recurrence, and is not checked against the matrix.
   */
  public Eigenpair improved(SymmetricMap matrix, double[] start, Goal goal) {
    List<double[]> basis = new ArrayList<>();
    var recurrence = new Recurrence(matrix, start.clone(), new double[start.length]);
    Tridiagonal projected = project(recurrence, goal, maxSteps, basis, maxSteps);
    double[] x = new double[start.length];
    combine(projected, basis, new Recurrence(matrix, start, x), x);
    Vectors.scale(1 / Math.sqrt(Chunks.dot(x, x)), x);
    double value = projected.value();
    double residual = projected.residual();
    return new Eigenpair(value, x, residual, projected.order(), goal.reached(value, residual));
  }

  /** The eigenvalue alone, in one pass over two vectors. The start is overwritten. */
  public RitzValue lowestValue(SymmetricMap matrix, double[] start, Goal goal) {
    var recurrence = new Recurrence(matrix, start, new double[start.length]);
    Tridiagonal projected = project(recurrence, goal, maxSteps, List.of(), 0);
    double value = projected.value();
    return new RitzValue(value, projected.residual(), goal.reached(value, projected.residual()));
  }

  /** Runs the recurrence. The basis gets the unnormalized vectors that it has room for. */
  private static Tridiagonal project(
      Recurrence recurrence, Goal goal, int maxSteps, List<double[]> basis, int room) {
    var projected = new Tridiagonal();
    for (int step = 1; ; step++) {
      if (step <= room) {
        basis.add(recurrence.current.clone());
      }
      double alpha = recurrence.advance();
      double beta = recurrence.norm;
      projected.append(alpha, beta);
      boolean last = step >= maxSteps || !(beta > 0);
      if (last || beta < WEAK * projected.norm() || step % (2 + step / 32) == 0) {
        projected.solve();
        if (last || goal.reached(projected.value(), projected.residual())) {
          return projected;
        }
      }
    }
  }

  /** Forms Σ sₖ vₖ. The kept basis and the replayed one give the same bits. */
  private static void combine(
      Tridiagonal projected, List<double[]> basis, Recurrence replay, double[] sum) {
    Arrays.fill(sum, 0);
    boolean kept = basis.size() == projected.order();
    double norm = replay.norm;
    for (int k = 0; k < projected.order(); k++) {
      if (k > 0 && !kept) {
        replay.advance();
      }
      Chunks.addScaled(projected.component(k) / norm, kept ? basis.get(k) : replay.current, sum);
      norm = projected.coupling(k);
    }
  }

  /** Holds βₖ vₖ and βₖ₋₁ vₖ₋₁: left unnormalized, they save a pass over memory. */
  private static final class Recurrence {
    private final SymmetricMap matrix;
    private double[] current;
    private double[] previous;
    private double norm;
    private double previousNorm = Double.POSITIVE_INFINITY;

    Recurrence(SymmetricMap matrix, double[] start, double[] work) {
      this.matrix = matrix;
      current = start;
      previous = work;
      norm = Math.sqrt(Chunks.dot(start, start));
      if (!(norm > 0 && Double.isFinite(norm))) {
        throw new IllegalArgumentException("a Lanczos run cannot start from a norm of " + norm);
      }
    }

    /** Moves on by one vector, and returns α of the one that it leaves. */
    double advance() {
      Parallel.checkInterrupt();
      double[] next = previous;
      double alpha = matrix.accumulate(1 / norm, current, -norm / previousNorm, next) / norm;
      previousNorm = norm;
      norm = Math.sqrt(Chunks.addScaledAndSquare(-alpha / norm, current, next));
      previous = current;
      current = next;
      return alpha;
    }
  }
}
