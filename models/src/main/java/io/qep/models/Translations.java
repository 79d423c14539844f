package io.qep.models;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * The whole multiples of some vectors, searched in a basis of short ones, so that what is found
 * does not depend on how skewed the given basis is. In up to three dimensions, a vector that no sum
 * of ± such basis vectors shortens is the shortest of its images.
 */
final class Translations {
  /** An order of steps. */
  static final Comparator<int[]> LAST_SLOWEST =
      (a, b) -> {
        int axis = a.length - 1;
        while (axis > 0 && a[axis] == b[axis]) {
          axis--;
        }
        return axis < 0 ? 0 : Integer.compare(a[axis], b[axis]);
      };

  /** A vector that has been moved by so many of each given one. */
  record Image(double[] vector, int[] steps) {
    double length() {
      return Math.sqrt(dot(vector, vector));
    }

    private Image plus(int times, Image other) {
      var sum = new Image(vector.clone(), steps.clone());
      Arrays.setAll(sum.vector, x -> vector[x] + times * other.vector[x]);
      Arrays.setAll(sum.steps, a -> steps[a] + times * other.steps[a]);
      return sum;
    }
  }

  private final List<Image> basis = new ArrayList<>();
  private final List<Image> neighbours;

  Translations(double[][] vectors) {
    requireIndependent(vectors);
    for (int a = 0; a < vectors.length; a++) {
      int[] steps = new int[vectors.length];
      steps[a] = 1;
      basis.add(new Image(vectors[a], steps));
    }
    for (int unchanged = 0; unchanged < basis.size(); ) {
      Image given = basis.remove(0);
      Image shortest = shortened(given, sums(basis));
      basis.add(shortest);
      unchanged = shortest.length() < given.length() ? 1 : unchanged + 1;
    }
    neighbours = sums(basis);
  }

  private static void requireIndependent(double[][] vectors) {
    List<double[]> orthogonal = new ArrayList<>();
    for (double[] vector : vectors) {
      double[] rest = vector.clone();
      for (double[] earlier : orthogonal) {
        double share = dot(rest, earlier) / dot(earlier, earlier);
        Arrays.setAll(rest, x -> rest[x] - share * earlier[x]);
      }
      if (!(dot(rest, rest) > 1e-12 * dot(vector, vector))) {
        throw new BadInputException(
            "the vector "
                + Arrays.toString(vector)
                + " has no direction of its own, so sites lie in one place. Check the vectors");
      }
      orthogonal.add(rest);
    }
  }

  /** The shortest image of a vector, and those up to so many short translations from it. */
  List<Image> around(double[] vector, int reach) {
    Image shortest = shortened(new Image(vector, new int[basis.size()]), neighbours);
    return within(shortest, basis, reach);
  }

  /** The length of the shortest image of a vector. */
  double distance(double[] vector) {
    return shortened(new Image(vector, new int[basis.size()]), neighbours).length();
  }

  private static List<Image> sums(List<Image> vectors) {
    return vectors.isEmpty()
        ? List.of()
        : within(vectors.get(0).plus(-1, vectors.get(0)), vectors, 1).stream()
            .filter(sum -> Arrays.stream(sum.steps).anyMatch(step -> step != 0))
            .toList();
  }

  private static List<Image> within(Image centre, List<Image> vectors, int reach) {
    List<Image> images = new ArrayList<>(List.of(centre));
    for (Image vector : vectors) {
      for (Image image : List.copyOf(images)) {
        for (int times = 1; times <= reach; times++) {
          images.add(image.plus(times, vector));
          images.add(image.plus(-times, vector));
        }
      }
    }
    return images;
  }

  private static Image shortened(Image start, List<Image> translations) {
    Image image = start;
    for (boolean moved = true; moved; ) {
      moved = false;
      for (Image by : translations) {
        double share = dot(image.vector, by.vector) / dot(by.vector, by.vector);
        if (Math.abs(share) > 0.5 + 1e-9) {
          image = image.plus((int) -Math.rint(share), by);
          moved = true;
        }
      }
    }
    return image;
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int x = 0; x < a.length; x++) {
      sum += a[x] * b[x];
    }
    return sum;
  }
}
