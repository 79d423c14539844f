package io.qep.app.internal.models;

import io.qep.app.internal.config.ConfigNode;
import io.qep.models.Geometry;
import io.qep.models.Lattice;
import io.qep.models.UnitCell;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads {@code lattice:}. */
final class ShapeKeys {
  private static final List<String> SHAPES =
      List.of(
          "ring",
          "chain",
          "square",
          "triangular",
          "kagome",
          "honeycomb",
          "cubic",
          "ladder",
          "cell",
          "graph");

  private ShapeKeys() {}

  static Shape read(ConfigNode keys, Consumer<String> notes) {
    if (!keys.given()) {
      throw keys.fault("is missing. Try lattice: {kind: square, size: [6, 6], periodic: true}");
    }
    keys.only("kind", "size", "periodic", "double_bonds", "edges", "vectors", "basis", "tolerance");
    String shape =
        keys.get("kind")
            .choice(
                SHAPES,
                keys.get("edges").given()
                    ? "graph"
                    : keys.get("vectors").given() ? "cell" : "chain");
    ConfigNode size = keys.get("size");
    return switch (shape) {
      case "ring", "chain" -> {
        boolean periodic = shape.equals("ring") || periodic(keys);
        yield of(
            keys,
            Lattice.chain(sites(size), periodic),
            new UnitCell(new double[][] {{1}}, new double[1][1]),
            periodic,
            sites(size));
      }
      case "square", "triangular" -> {
        int[] sides = sides(size, 2, "must be a side, or [rows, columns]");
        boolean square = shape.equals("square");
        double[][] vectors = {
          {1, 0}, square ? new double[] {0, 1} : new double[] {-0.5, Math.sqrt(0.75)}
        };
        yield of(
            keys,
            square
                ? Lattice.square(sides[0], sides[1], periodic(keys))
                : Lattice.triangular(sides[0], sides[1], periodic(keys)),
            new UnitCell(vectors, new double[1][2]),
            periodic(keys),
            sides);
      }
      case "kagome" -> crystal(keys, UnitCell.kagome());
      case "honeycomb" -> crystal(keys, UnitCell.honeycomb());
      case "cubic" -> crystal(keys, UnitCell.cubic());
      case "ladder" -> {
        int[] sides = sides(size, 2, "must be the number of rungs, or [rungs, legs]");
        yield crystal(keys, UnitCell.ladder(size.list().size() == 1 ? 2 : sides[1]), sides[0]);
      }
      case "cell" -> typed(keys, notes);
      default ->
          new Shape(
              Lattice.graph(
                  sites(size), keys.get("edges").list().stream().map(ShapeKeys::bond).toList()),
              Optional.empty(),
              keys.get("edges").list().stream()
                  .filter(edge -> edge.list().get(0).integer() > edge.list().get(1).integer())
                  .map(ShapeKeys::bond)
                  .collect(Collectors.toSet()));
    };
  }

  private static Shape crystal(ConfigNode keys, UnitCell cell, int... cells) {
    return of(keys, Lattice.of(cell, periodic(keys), cells), cell, periodic(keys), cells);
  }

  private static Shape of(
      ConfigNode keys, Lattice single, UnitCell cell, boolean periodic, int... cells) {
    ConfigNode key = keys.get("double_bonds");
    Supplier<Lattice> doubled = () -> single.withDoubleBonds(cell, cells);
    return new Shape(
        key.given() && key.flag(false) && periodic ? doubled.get() : single,
        Optional.of(() -> Geometry.of(cell, periodic, cells)),
        Set.of(),
        Arrays.stream(cells).boxed().toList(),
        periodic,
        Optional.of(doubled).filter(unused -> periodic && !key.given()));
  }

  /** Its bonds follow from numbers that were typed, so the user is told what they are. */
  private static Shape typed(ConfigNode keys, Consumer<String> notes) {
    UnitCell cell = cell(keys);
    Shape shape = crystal(keys, cell);
    DoubleSummaryStatistics lengths = cell.bondLengths();
    String shortest = String.format(Locale.ROOT, "%.4g", lengths.getMin());
    String longest = String.format(Locale.ROOT, "%.4g", lengths.getMax());
    notes.accept(
        "%s: %s of length %s"
            .formatted(
                keys.path(),
                shape.summary("site"),
                shortest.equals(longest)
                    ? shortest
                    : shortest
                        + " to "
                        + longest
                        + ". A smaller "
                        + keys.path()
                        + ".tolerance tells those apart"));
    return shape;
  }

  private static boolean periodic(ConfigNode keys) {
    return keys.get("periodic").flag(false);
  }

  private static int sites(ConfigNode size) {
    return sides(size, 1, "must be the number of sites")[0];
  }

  /** One number stands for every side. */
  private static int[] sides(ConfigNode size, int count, String fault) {
    int[] given = size.list().stream().mapToInt(ConfigNode::integer).toArray();
    if (given.length != 1 && given.length != count) {
      throw size.fault(fault);
    }
    return IntStream.range(0, count).map(a -> given[a % given.length]).toArray();
  }

  private static Shape crystal(ConfigNode keys, UnitCell cell) {
    int count = cell.vectors().length;
    return crystal(
        keys,
        cell,
        sides(
            keys.get("size"),
            count,
            "must be the unit cells along a side, or a list of " + count + " such numbers"));
  }

  private static UnitCell cell(ConfigNode keys) {
    double[][] vectors = points(keys.get("vectors"));
    if (vectors.length == 0) {
      throw keys.get("vectors").fault("is missing. Try vectors: [[1, 0], [0, 1]]");
    }
    return new UnitCell(
        vectors,
        keys.get("basis").given() ? points(keys.get("basis")) : new double[1][vectors[0].length],
        keys.get("tolerance").given()
            ? OptionalDouble.of(keys.get("tolerance").number())
            : OptionalDouble.empty());
  }

  private static double[][] points(ConfigNode list) {
    return list.list().stream().map(ConfigNode::numbers).toArray(double[][]::new);
  }

  private static Lattice.Bond bond(ConfigNode edge) {
    List<ConfigNode> ends = edge.list();
    if (ends.size() != 2) {
      throw edge.fault("must be two sites, such as [0, 1]");
    }
    return edge.check(() -> new Lattice.Bond(ends.get(0).integer(), ends.get(1).integer()));
  }
}
