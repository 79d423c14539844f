package io.qep.vmc.internal.analysis;

import io.qep.vmc.internal.analysis.ConnectedElements.Element;
import io.qep.vmc.internal.analysis.ConnectedElements.Flip;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What the matrix element of one flip does over all configurations.
 *
 * @param least a lower bound on its real part
 * @param most an upper bound on its real part
 * @param keepsMagnetization whether it vanishes wherever the flip would change Σ Z
 */
public record OffDiagonalTerm(
    int[] sites, double least, double most, boolean imaginary, boolean keepsMagnetization) {
  /**
   * The most spins whose values are enumerated. Past it the bounds are the triangle inequality's.
   */
  private static final int MOST_ENUMERATED = 12;

  public static List<OffDiagonalTerm> of(ConnectedElements operator) {
    return operator.offDiagonal().stream().map(OffDiagonalTerm::of).toList();
  }

  public double size() {
    return Math.max(most, -least);
  }

  private static OffDiagonalTerm of(Flip flip) {
    List<Element> elements = flip.elements();
    boolean imaginary = elements.stream().anyMatch(Element::imaginary);
    if (elements.size() == 1 && elements.get(0).reads().length == 0) {
      double element = elements.get(0).coefficient();
      return new OffDiagonalTerm(flip.sites(), element, element, false, false);
    }
    int[] involved =
        IntStream.concat(
                Arrays.stream(flip.sites()),
                elements.stream().flatMapToInt(e -> Arrays.stream(e.reads())))
            .distinct()
            .sorted()
            .toArray();
    double size = elements.stream().mapToDouble(e -> Math.abs(e.coefficient())).sum();
    if (involved.length > MOST_ENUMERATED) {
      double fixed =
          elements.stream()
              .filter(e -> e.reads().length == 0)
              .mapToDouble(Element::coefficient)
              .sum();
      double rest = size - Math.abs(fixed);
      return new OffDiagonalTerm(flip.sites(), fixed - rest, fixed + rest, imaginary, false);
    }
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    boolean keepsMagnetization = true;
    for (int down = 0; down < 1 << involved.length; down++) {
      double[] value = new double[2];
      for (Element element : elements) {
        int odd = countDown(element.reads(), involved, down) % 2;
        value[element.imaginary() ? 1 : 0] += (1 - 2 * odd) * element.coefficient();
      }
      Arrays.setAll(value, part -> Math.abs(value[part]) <= 1e-14 * size ? 0 : value[part]);
      least = Math.min(least, value[0]);
      most = Math.max(most, value[0]);
      keepsMagnetization &=
          (value[0] == 0 && value[1] == 0)
              || 2 * countDown(flip.sites(), involved, down) == flip.sites().length;
    }
    return new OffDiagonalTerm(flip.sites(), least, most, imaginary, keepsMagnetization);
  }

  /**
   * How many of the sites are down, when bit k of {@code down} says that {@code involved[k]} is.
   */
  private static int countDown(int[] sites, int[] involved, int down) {
    return Arrays.stream(sites)
        .map(site -> (down >> Arrays.binarySearch(involved, site)) & 1)
        .sum();
  }
}
