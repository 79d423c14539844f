package io.qep.models;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The cell of a crystal, in any number of dimensions. Its nearest and next-nearest neighbours are
 * the two shortest distances between its sites, whichever vectors span it.
 *
 * @param vectors the translations from one cell to the next
 * @param basis the positions of the sites in a cell
 * @param tolerance the share by which two distances may differ and be the same. Without one it is
 *     2%, which rounding to two digits needs, and a difference of 2 to 8% is refused as unclear
 */
public record UnitCell(double[][] vectors, double[][] basis, OptionalDouble tolerance) {
  private static final double ROOT_THREE = Math.sqrt(3);

  /** Neighbours are looked for so many short translations away. */
  private static final int REACH = 3;

  /** From here on, a distance is surely another than the shortest. 0.8 for √3/2 makes 6%. */
  private static final double DISTINCT = 0.08;

  private static final int MOST_SITES = 64;

  /** From one site of a cell to one of the cell so many steps away. */
  record Link(int from, int to, int[] steps, double distance) {}

  public UnitCell {
    if (vectors.length < 1 || vectors.length > 3 || basis.length < 1 || basis.length > MOST_SITES) {
      throw new BadInputException(
          "a unit cell has from 1 to 3 vectors and from 1 to "
              + MOST_SITES
              + " sites, not "
              + vectors.length
              + " and "
              + basis.length);
    }
    tolerance.ifPresent(share -> Require.positive("the tolerance", share));
    int dimension = vectors[0].length;
    vectors =
        Arrays.stream(vectors)
            .map(row -> Require.vector("a vector of the unit cell", row, dimension).clone())
            .toArray(double[][]::new);
    basis =
        Arrays.stream(basis)
            .map(row -> Require.vector("a position in the unit cell", row, dimension).clone())
            .toArray(double[][]::new);
  }

  /** With the usual tolerance. */
  public UnitCell(double[][] vectors, double[][] basis) {
    this(vectors, basis, OptionalDouble.empty());
  }

  /** Corner-sharing triangles. A cell holds one that points up. */
  public static UnitCell kagome() {
    return new UnitCell(
        new double[][] {{1, ROOT_THREE}, {2, 0}},
        new double[][] {{0, 0}, {1, 0}, {0.5, ROOT_THREE / 2}});
  }

  public static UnitCell honeycomb() {
    return new UnitCell(
        new double[][] {{ROOT_THREE / 2, 1.5}, {ROOT_THREE, 0}},
        new double[][] {{0, 0}, {ROOT_THREE / 2, 0.5}});
  }

  public static UnitCell cubic() {
    return new UnitCell(new double[][] {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, new double[1][3]);
  }

  /** Corner-sharing tetrahedra. A cell is the primitive one of the fcc lattice, and holds one. */
  public static UnitCell pyrochlore() {
    double half = Math.sqrt(0.5);
    double whole = 2 * half;
    return new UnitCell(
        new double[][] {{0, whole, whole}, {whole, 0, whole}, {whole, whole, 0}},
        new double[][] {{0, 0, 0}, {0, half, half}, {half, 0, half}, {half, half, 0}});
  }

  /**
   * The square-kagome lattice: squares with an equilateral triangle on each edge, whose tips join
   * them. A cell holds the corners of a square in turn, and then the tips along its two vectors.
   */
  public static UnitCell shuriken() {
    double side = 1 + ROOT_THREE;
    double tip = 1 + ROOT_THREE / 2;
    return new UnitCell(
        new double[][] {{side, 0}, {0, side}},
        new double[][] {{0, 0}, {0, 1}, {1, 1}, {1, 0}, {tip, 0.5}, {0.5, tip}});
  }

  /**
   * The middles of the edges of a square lattice, where the toric code has its spins. A cell holds
   * the edge to the right of a vertex and the one below it.
   */
  public static UnitCell squareEdges() {
    double half = Math.sqrt(0.5);
    return new UnitCell(
        new double[][] {{2 * half, 0}, {0, 2 * half}}, new double[][] {{0, half}, {half, 0}});
  }

  /** A cell is a rung. */
  public static UnitCell ladder(int legs) {
    int count = Math.min(Require.atLeast("the legs of a ladder", legs, 1), MOST_SITES + 1);
    return new UnitCell(
        new double[][] {{1, 0}},
        IntStream.range(0, count).mapToObj(leg -> new double[] {0, leg}).toArray(double[][]::new));
  }

  /** The shortest and the longest distance that count as that of the nearest neighbours. */
  public DoubleSummaryStatistics bondLengths() {
    return shells().get(0).stream().mapToDouble(Link::distance).summaryStatistics();
  }

  /** A point, so many cells further along each vector. */
  double[] moved(double[] point, int[] steps) {
    double[] moved = point.clone();
    for (int a = steps.length - 1; a >= 0; a--) {
      Geometry.add(steps[a], vectors[a], moved);
    }
    return moved;
  }

  double[] vector(Link link) {
    return moved(Geometry.difference(basis[link.to], basis[link.from]), link.steps);
  }

  /** The links to the nearest neighbours, and those to the next-nearest. */
  List<List<Link>> shells() {
    List<Link> links = links();
    double longest = links.stream().mapToDouble(Link::distance).max().orElseThrow();
    List<List<Link>> shells = new ArrayList<>();
    // Where the nearest distances agree, a near miss among the next ones is no fault of rounding.
    boolean inDoubt = tolerance.isEmpty();
    while (shells.size() < 2) {
      double least = shortest(links, longest);
      if (least <= 1e-6 * longest) {
        throw new BadInputException(
            "two sites of the crystal lie in one place. Check the vectors and the positions of its unit cell");
      }
      Predicate<Link> within =
          link -> link.distance <= least * (1 + tolerance.orElse(Geometry.ROUNDING));
      List<Link> shell = links.stream().filter(within).toList();
      links.removeIf(within);
      double next = shortest(links, Double.POSITIVE_INFINITY);
      if (inDoubt && next < least * (1 + DISTINCT)) {
        throw new BadInputException(
            String.format(
                Locale.ROOT,
                "some neighbours are %.4g apart and others %.4g, so it is not clear whether both are bonds. Type more digits, or set UnitCell.tolerance: 0.1 takes both, and 0.001 the shorter",
                least,
                next));
      }
      inDoubt &= shell.stream().anyMatch(link -> link.distance > least * (1 + Geometry.SAME));
      shells.add(shell);
    }
    return shells;
  }

  private static double shortest(List<Link> links, double otherwise) {
    return links.stream().mapToDouble(Link::distance).min().orElse(otherwise);
  }

  /** Their order is that of a model's weights for the bonds. */
  private List<Link> links() {
    var translations = new Translations(vectors);
    List<Link> links = new ArrayList<>();
    for (int from = 0; from < basis.length; from++) {
      for (int to = 0; to < basis.length; to++) {
        for (Translations.Image image :
            translations.around(Geometry.difference(basis[to], basis[from]), REACH)) {
          if (from != to || Arrays.stream(image.steps()).anyMatch(step -> step != 0)) {
            links.add(new Link(from, to, image.steps(), image.length()));
          }
        }
      }
    }
    links.sort(Comparator.comparing(Link::steps, Translations.LAST_SLOWEST));
    return links;
  }
}
