package io.qep.vmc.internal.sr;

import io.qep.numerics.Dense;
import io.qep.numerics.Dense.Product;
import io.qep.numerics.LinearMap;
import io.qep.numerics.Parallel;
import io.qep.numerics.Vectors;
import io.qep.vmc.internal.core.Batch;
import io.qep.vmc.internal.core.TiedJacobian;
import io.qep.vmc.internal.core.Wavefunction;
import io.qep.vmc.internal.kernels.Scratch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A step's linear system by Cholesky factorization, in the space of the parameters or in that of
 * the samples. Each matrix is built a column at a time from products, unless the ansatz has its
 * Jacobian in factors. A result is empty if the matrix is singular.
 */
final class CholeskySolvers {
  private static final int TIED_RUNS = 4;

  private static final Scratch BLOCK = new Scratch();
  private static final Scratch PART = new Scratch();

  private CholeskySolvers() {}

  /** Solves metric × δ = right among the symmetric vectors. */
  static Optional<double[]> overParameters(
      Wavefunction<?> wavefunction, LinearMap metric, double[] right) {
    List<int[]> sets = tiedSets(wavefunction, right.length);
    int n = sets.size();
    double[] matrix = new double[n * n];
    double[] vector = new double[right.length];
    double[] image = new double[right.length];
    for (int column = 0; column < n; column++) {
      Arrays.fill(vector, 0);
      Arrays.stream(sets.get(column)).forEach(k -> vector[k] = 1);
      metric.apply(vector, image);
      System.arraycopy(sums(sets, image), 0, matrix, column * n, n);
    }
    return among(sets, matrix, right);
  }

  /** The same for stiffness + overlap × S + shift, built from the rows of a Jacobian. */
  static <C> Optional<double[]> overTied(
      TiedJacobian<C> jacobian,
      Batch<C> batch,
      C hamiltonian,
      double overlap,
      double shift,
      double[] right) {
    List<int[]> sets = jacobian.sets();
    int n = sets.size();
    int tiles = batch.tiles().size();
    double[] matrix = new double[n * n];
    new Batch.Summation(tiles, new double[Math.min(TIED_RUNS, tiles)][n * n])
        .run(
            (t, sum) ->
                jacobian.addStiffness(
                    batch.tiles().get(t), hamiltonian, batch.weights()[t], overlap, t, sum),
            matrix);
    double[] mean = sums(sets, batch.meanDerivative(0));
    for (int a = 0; a < n; a++) {
      for (int b = 0; b <= a; b++) {
        matrix[a * n + b] -= overlap * mean[a] * mean[b];
      }
      matrix[a * n + a] += shift * sets.get(a).length;
    }
    return among(sets, matrix, right);
  }

  private static Optional<double[]> among(List<int[]> sets, double[] matrix, double[] right) {
    int n = sets.size();
    return solve(n, matrix, sums(sets, right))
        .map(
            solution -> {
              double[] change = new double[right.length];
              for (int set = 0; set < n; set++) {
                for (int k : sets.get(set)) {
                  change[k] = solution[set];
                }
              }
              return change;
            });
  }

  /** The sets of parameters that the projection makes equal, and not zero. */
  private static List<int[]> tiedSets(Wavefunction<?> wavefunction, int size) {
    List<int[]> sets = new ArrayList<>();
    var done = new BitSet();
    double[] unit = new double[size];
    for (int k = 0; k < size; k = done.nextClearBit(k + 1)) {
      Arrays.fill(unit, 0);
      unit[k] = 1;
      wavefunction.project(unit);
      int[] set = IntStream.range(k, size).filter(i -> unit[i] != 0).toArray();
      Arrays.stream(set).forEach(done::set);
      if (set.length > 0) {
        sets.add(set);
      }
    }
    return sets;
  }

  private static double[] sums(List<int[]> sets, double[] vector) {
    return sets.stream()
        .mapToDouble(set -> Arrays.stream(set).mapToDouble(k -> vector[k]).sum())
        .toArray();
  }

  /**
   * Solves (overlap × S + shift) δ = right. With overlap × S = BᵀB for the weighted and centred
   * Jacobian B, δ = (right − Bᵀ (B Bᵀ + shift)⁻¹ B right) / shift. This is minSR (Chen and Heyl
   * 2023, arXiv:2302.01941).
   */
  static Optional<double[]> overSamples(
      Batch<?> batch, double overlap, double shift, double[] right) {
    if (shift == 0) {
      return Optional.empty();
    }
    var jacobian = new WeightedJacobian(batch, overlap);
    int n = jacobian.rows();
    double[] matrix = jacobian.gram();
    for (int column = 0; column < n; column++) {
      matrix[column * n + column] += shift;
    }
    return solve(n, matrix, jacobian.times(right))
        .map(
            solution -> {
              double[] change = right.clone();
              Vectors.addScaled(-1, jacobian.transposeTimes(solution), change);
              Vectors.scale(1 / shift, change);
              return change;
            });
  }

  /** B = √(overlap × weight) (O − ⟨O⟩), with a row for each part of each sample. */
  private static final class WeightedJacobian {
    private final Batch<?> batch;
    private final int width;
    private final double[] roots;
    private final double[][] means;

    WeightedJacobian(Batch<?> batch, double overlap) {
      this.batch = batch;
      width = batch.wavefunction().parts() * batch.wavefunction().lanes();
      roots = new double[batch.tiles().size() * width];
      Arrays.setAll(
          roots,
          r -> Math.sqrt(overlap * batch.weights()[r / width][r % batch.wavefunction().lanes()]));
      means = new double[batch.wavefunction().parts()][];
      Arrays.setAll(means, batch::meanDerivative);
    }

    int rows() {
      return roots.length;
    }

    /** B Bᵀ, or at least its lower triangle. */
    double[] gram() {
      int n = rows();
      double[] matrix = new double[n * n];
      List<List<double[]>> factors =
          Parallel.map(batch.tiles().size(), t -> batch.tiles().get(t).jacobianFactors());
      if (factors.get(0).isEmpty()) {
        for (int column = 0; column < n; column++) {
          System.arraycopy(times(row(column)), 0, matrix, column * n, n);
        }
        return matrix;
      }
      double[] along =
          Arrays.stream(batch.jvp(means[0]).rows()).flatMapToDouble(Arrays::stream).toArray();
      double square = Vectors.dot(means[0], means[0]);
      // The last rows of the lower triangle are the longest, so they go first.
      Parallel.forEach(
          factors.size(),
          k -> {
            int a = factors.size() - 1 - k;
            for (int b = 0; b <= a; b++) {
              double[] block = overlaps(factors.get(a), factors.get(b));
              for (int i = a * width; i < (a + 1) * width; i++) {
                int from = (i - a * width - b) * width;
                for (int j = b * width; j < (b + 1) * width; j++) {
                  matrix[i * n + j] =
                      roots[i] * roots[j] * (block[from + j] - along[i] - along[j] + square);
                }
              }
            }
          });
      return matrix;
    }

    /** Oₐ · O_b between the lanes of two tiles: the product of the overlaps of their factors. */
    private double[] overlaps(List<double[]> first, List<double[]> second) {
      double[] block = BLOCK.ofLength(width * width);
      double[] part = PART.ofLength(width * width);
      for (int f = 0; f < first.size(); f++) {
        Dense.multiply(
            Product.LEFT_TRANSPOSED,
            width,
            width,
            first.get(f).length / width,
            first.get(f),
            second.get(f),
            0,
            f == 0 ? block : part);
        for (int k = 0; f > 0 && k < block.length; k++) {
          block[k] *= part[k];
        }
      }
      return block;
    }

    double[] times(double[] vector) {
      double[][] pushed = batch.jvp(vector).rows();
      double[] offsets =
          Arrays.stream(means).mapToDouble(mean -> Vectors.dot(mean, vector)).toArray();
      double[] result = new double[rows()];
      Arrays.setAll(
          result,
          r ->
              roots[r]
                  * (pushed[r / width][r % width]
                      - offsets[r % width / batch.wavefunction().lanes()]));
      return result;
    }

    double[] row(int r) {
      double[] unit = new double[rows()];
      unit[r] = 1;
      return transposeTimes(unit);
    }

    double[] transposeTimes(double[] vector) {
      double[] result = new double[means[0].length];
      for (int t = 0; t < batch.tiles().size(); t++) {
        int from = t * width;
        double[] value = new double[width];
        Arrays.setAll(value, k -> roots[from + k] * vector[from + k]);
        if (Vectors.norm(value) > 0) {
          batch.tiles().get(t).vjp(value, result);
          for (int part = 0; part < means.length; part++) {
            Vectors.addScaled(
                -Arrays.stream(
                        value,
                        part * batch.wavefunction().lanes(),
                        (part + 1) * batch.wavefunction().lanes())
                    .sum(),
                means[part],
                result);
          }
        }
      }
      batch.wavefunction().project(result);
      return result;
    }
  }

  private static Optional<double[]> solve(int n, double[] matrix, double[] right) {
    double[] solution = right.clone();

    return n > 0 && Dense.solvePositive(n, matrix, solution)
        ? Optional.of(solution)
        : Optional.empty();
  }
}
