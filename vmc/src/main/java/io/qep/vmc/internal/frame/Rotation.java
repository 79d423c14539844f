package io.qep.vmc.internal.frame;

import io.qep.numerics.Dense;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;

/** Three axes of one spin: the new Pauli matrix a is Σ_b R_ab σ_b, with x, y and z as 0, 1, 2. */
final class Rotation {
  static final Rotation IDENTITY = new Rotation(new double[] {1, 0, 0, 0, 1, 0, 0, 0, 1});

  /** The 24 that only rename and reverse axes, the identity first. */
  static final List<Rotation> OF_THE_CUBE = ofTheCube();

  /** An entry so near to 0 or ±1 is taken for that, so that a mere renaming is exact. */
  private static final double EXACT = 1e-10;

  /** Eigenvalues that differ by less than this share of the largest single out no axis. */
  private static final double DEGENERATE = 1e-4;

  /** Row by row. */
  private final double[] entries;

  Rotation(double[] entries) {
    this.entries = entries.clone();
    for (int k = 0; k < 9; k++) {
      boolean alone =
          Math.abs(entries[k / 3 * 3 + (k + 1) % 3]) + Math.abs(entries[k / 3 * 3 + (k + 2) % 3])
              < EXACT;
      this.entries[k] =
          Math.abs(entries[k]) < EXACT ? 0 : alone ? Math.signum(entries[k]) : entries[k];
    }
  }

  /** With z along a vector, and x as near to another as may be. */
  static Rotation along(double[] z, double[] x) {
    double[] third = unit(z);
    double[] second = unit(cross(third, x));
    double[] first = cross(second, third);
    return new Rotation(
        Arrays.stream(new double[][] {first, second, third})
            .flatMapToDouble(Arrays::stream)
            .toArray());
  }

  /**
   * The principal axes of the first of some symmetric matrices. Where it leaves a choice, the next
   * one decides, and at last the axes that there are.
   */
  static Rotation principal(List<double[]> matrices) {
    List<List<double[]>> spaces = List.of(IntStream.range(0, 3).mapToObj(IDENTITY::axis).toList());
    for (double[] matrix : matrices) {
      spaces = spaces.stream().flatMap(space -> split(space, matrix).stream()).toList();
    }
    List<double[]> axes =
        spaces.stream()
            .flatMap(space -> split(space, new double[] {1, 0, 0, 0, 2, 0, 0, 0, 7}).stream())
            .flatMap(List::stream)
            .toList();
    return along(axes.get(2), axes.get(0));
  }

  /** The eigenspaces of a matrix within the span of some orthonormal vectors. */
  private static List<List<double[]>> split(List<double[]> space, double[] matrix) {
    int n = space.size();
    double[] within = new double[n * n];
    for (int k = 0; k < n * n; k++) {
      for (int e = 0; e < 9; e++) {
        within[k] += space.get(k / n)[e / 3] * matrix[e] * space.get(k % n)[e % 3];
      }
    }
    double[] values = Dense.diagonalize(n, within);
    double least = DEGENERATE * (matrix[0] + matrix[4] + matrix[8]);
    List<List<double[]>> parts = new ArrayList<>();
    for (int k = 0; k < n; k++) {
      if (k == 0 || values[k] - values[k - 1] > least) {
        parts.add(new ArrayList<>());
      }
      double[] vector = new double[3];
      for (int e = 0; e < 3 * n; e++) {
        vector[e % 3] += within[k * n + e / 3] * space.get(e / 3)[e % 3];
      }
      parts.get(parts.size() - 1).add(vector);
    }
    return parts.size() == 1 ? List.of(space) : parts;
  }

  private static List<Rotation> ofTheCube() {
    List<Rotation> all = new ArrayList<>();
    for (int z = 0; z < 6; z++) {
      for (int x = 0; x < 4; x++) {
        double[] third = new double[3];
        double[] first = new double[3];
        third[(z + 2) % 3] = z < 3 ? 1 : -1;
        first[(z + x % 2) % 3] = x < 2 ? 1 : -1;
        all.add(along(third, first));
      }
    }
    return List.copyOf(all);
  }

  private static double[] cross(double[] a, double[] b) {
    return new double[] {
      a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]
    };
  }

  private static double[] unit(double[] vector) {
    double length = Math.sqrt(Arrays.stream(vector).map(x -> x * x).sum());
    return Arrays.stream(vector).map(x -> x / length).toArray();
  }

  double get(int row, int column) {
    return entries[3 * row + column];
  }

  double[] axis(int row) {
    return Arrays.copyOfRange(entries, 3 * row, 3 * row + 3);
  }

  double[] entries() {
    return entries.clone();
  }

  /** The components of a vector along these axes. */
  double[] apply(double[] vector) {
    double[] turned = new double[3];
    for (int k = 0; k < 9; k++) {
      turned[k / 3] += entries[k] * vector[k % 3];
    }
    return turned;
  }

  /** These axes, and then others that are given along them. */
  Rotation then(Rotation next) {
    double[] product = new double[9];
    for (int k = 0; k < 27; k++) {
      product[k / 3] += next.get(k / 9, k % 3) * get(k % 3, k / 3 % 3);
    }
    return new Rotation(product);
  }

  Rotation inverse() {
    double[] transposed = new double[9];
    Arrays.setAll(transposed, k -> get(k % 3, k / 3));
    return new Rotation(transposed);
  }

  /** The largest difference of an entry. */
  double distance(Rotation other) {
    double distance = 0;
    for (int k = 0; k < 9; k++) {
      distance = Math.max(distance, Math.abs(entries[k] - other.entries[k]));
    }
    return distance;
  }

  boolean keepsZ() {
    return Math.abs(get(2, 2)) == 1;
  }

  /** The states up and down along the new z, as [new state][component]. The new X swaps them. */
  Complex[][] states() {
    double[] z = axis(2);
    Complex[] up =
        z[2] >= 0
            ? new Complex[] {Complex.ofCartesian(1 + z[2], 0), Complex.ofCartesian(z[0], z[1])}
            : new Complex[] {Complex.ofCartesian(z[0], -z[1]), Complex.ofCartesian(1 - z[2], 0)};
    Arrays.setAll(up, k -> up[k].divide(Math.sqrt(2 + 2 * Math.abs(z[2]))));
    Complex raising = Complex.ofCartesian(get(0, 0), get(0, 1));
    Complex[] down = {
      up[0].multiply(get(0, 2)).add(up[1].multiply(raising.conj())),
      up[0].multiply(raising).subtract(up[1].multiply(get(0, 2)))
    };
    return new Complex[][] {up, down};
  }
}
