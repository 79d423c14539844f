package io.qep.internal.symmetry;

import io.qep.models.Seeds;
import io.qep.numerics.Dense;
import io.qep.numerics.Vectors;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * The projectors of a group on its irreducible representations, by Burnside's method: they are the
 * common eigenvectors of multiplication by the class sums. A real Hamiltonian gives a complex
 * representation the energies of its conjugate, so the two are then joined.
 */
final class Projectors {
  /** The two parts of a projector's coefficient on every element. */
  record Projector(double[] real, double[] imaginary) {}

  private Projectors() {}

  /**
   * In the order of the real ones.
   *
   * @param complex whether a representation is parted from its conjugate
   */
  static List<Projector> of(PermutationGroup group, boolean complex) {
    List<Projector> all = new ArrayList<>();
    List<double[]> joined = real(group);
    List<double[]> odd = complex ? oddParts(group, joined) : List.of();
    for (int k = 0; k < joined.size(); k++) {
      double[] real = joined.get(k);
      double size = complex ? Vectors.norm(odd.get(k)) / Vectors.norm(real) : 0;
      for (double factor : size < 1e-7 ? new double[] {0} : new double[] {1 / size, -1 / size}) {
        double[] imaginary = factor == 0 ? new double[real.length] : odd.get(k).clone();
        Vectors.scale(factor, imaginary);
        all.add(new Projector(real, imaginary));
      }
    }
    return all;
  }

  /**
   * The product of each with a random sum of the classes less their inverses. That sum is ±i times
   * a number on two conjugate representations, and 0 on a real one.
   */
  private static List<double[]> oddParts(PermutationGroup group, List<double[]> projectors) {
    int[] classes = classes(group, false);
    int count = Arrays.stream(classes).max().orElseThrow() + 1;
    double[] factors = DoubleStream.generate(Seeds.stream(2)::nextDouble).limit(count).toArray();
    double[][] products = new double[projectors.size()][count];
    for (int g = 0, c = 0; c < count; g++) {
      for (int h = 0; classes[g] == c && h < classes.length; h++) {
        int[] inverse = PermutationGroup.inverse(group.element(h));
        double odd = factors[classes[h]] - factors[classes[group.number(inverse)]];
        int rest = group.number(PermutationGroup.product(group.element(g), inverse));
        for (int k = 0; k < products.length; k++) {
          products[k][c] += odd * projectors.get(k)[rest];
        }
      }
      c += classes[g] == c ? 1 : 0;
    }
    return Arrays.stream(products)
        .map(own -> Arrays.stream(classes).mapToDouble(c -> own[c]).toArray())
        .toList();
  }

  /**
   * Each as its coefficient on every element, scaled to 1 on the identity. The trivial one is
   * first, and the smaller ones follow before the larger.
   */
  private static List<double[]> real(PermutationGroup group) {
    if (group.order() == 1) {
      return List.<double[]>of(new double[] {1});
    }
    int[] classes = classes(group, true);
    int count = Arrays.stream(classes).max().orElseThrow() + 1;
    double[] roots = new double[count];
    int[] members = new int[count];
    for (int g = 0; g < classes.length; g++) {
      roots[classes[g]]++;
      members[classes[g]] = g;
    }
    Arrays.setAll(roots, c -> Math.sqrt(roots[c]));
    // A random sum of the classes has no two equal eigenvalues.
    double[] factors = DoubleStream.generate(Seeds.stream(1)::nextDouble).limit(count).toArray();
    double[] matrix = new double[count * count];
    for (int c = 0; c < count; c++) {
      for (int g = 0; g < classes.length; g++) {
        int to =
            classes[
                group.number(
                    PermutationGroup.product(group.element(g), group.element(members[c])))];
        matrix[c * count + to] += factors[classes[g]] * roots[c] / roots[to];
      }
    }
    Dense.diagonalize(count, matrix);
    List<double[]> projectors = new ArrayList<>();
    for (int row = 0; row < count * count; row += count) {
      int from = row;
      projectors.add(
          Arrays.stream(classes)
              .mapToDouble(c -> matrix[from] * matrix[from + c] / roots[c])
              .toArray());
    }
    projectors.sort(Comparator.<double[], long[]>comparing(Projectors::rank, Arrays::compare));
    projectors.forEach(projector -> Vectors.scale(1 / projector[0], projector));
    return projectors;
  }

  private static long[] rank(double[] projector) {
    long[] rank =
        Arrays.stream(projector)
            .mapToLong(value -> -Math.round(1e4 * value * projector.length))
            .toArray();
    rank[0] = -rank[0];
    return rank;
  }

  /** The number of each element's class of conjugates, and perhaps of their inverses. */
  private static int[] classes(PermutationGroup group, boolean inverses) {
    int[] classes = new int[group.order()];
    Arrays.fill(classes, -1);
    Deque<int[]> open = new ArrayDeque<>();
    for (int first = 0, count = 0; first < classes.length; first++) {
      if (classes[first] < 0) {
        open.add(group.element(first));
        while (!open.isEmpty()) {
          int[] element = open.remove();
          int number = group.number(element);
          if (classes[number] < 0) {
            classes[number] = count;
            open.add(inverses ? PermutationGroup.inverse(element) : element);
            group.generators().forEach(by -> open.add(PermutationGroup.conjugate(element, by)));
          }
        }
        count++;
      }
    }
    return classes;
  }
}
