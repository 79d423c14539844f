package io.qep.app.internal.models;

import io.qep.app.internal.config.ConfigNode;
import io.qep.models.Crystal;
import io.qep.models.Lattice;
import io.qep.models.Supercell;
import io.qep.models.UnitCell;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Collectors;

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
          "shuriken",
          "shastry-sutherland",
          "cubic",
          "pyrochlore",
          "ladder",
          "cell",
          "graph");

  private static final String SITES = "must be the number of sites";
  private static final String GRID = "must be a side, or [rows, columns]";

  private ShapeKeys() {}

  static Shape read(ConfigNode keys, Consumer<String> notes) {
    requireKeys(keys, "square");
    String shape =
        keys.get("kind")
            .choice(
                SHAPES,
                keys.get("edges").given()
                    ? "graph"
                    : keys.get("vectors").given() ? "cell" : "chain");
    return switch (shape) {
      case "ring" -> of(keys, Crystal.chain(PatchKeys.closed(keys, 1, SITES)));
      case "chain" -> of(keys, Crystal.chain(PatchKeys.read(keys, 1, SITES)));
      case "square" -> of(keys, Crystal.square(PatchKeys.read(keys, 2, GRID)));
      case "triangular" -> of(keys, Crystal.triangular(PatchKeys.read(keys, 2, GRID)));
      case "shastry-sutherland" ->
          of(keys, Crystal.shastrySutherland(PatchKeys.read(keys, 2, GRID)));
      case "kagome" -> crystal(keys, UnitCell.kagome());
      case "honeycomb" -> crystal(keys, UnitCell.honeycomb());
      case "shuriken" -> crystal(keys, UnitCell.shuriken());
      case "cubic" -> crystal(keys, UnitCell.cubic());
      case "pyrochlore" -> crystal(keys, UnitCell.pyrochlore());
      case "ladder" -> ladder(keys);
      case "cell" -> typed(keys, notes);
      default -> graph(keys);
    };
  }

  /** For a model that is defined on one kind of lattice, and has its spins on this cell. */
  static Shape readOnly(ConfigNode keys, String kind, UnitCell cell) {
    requireKeys(keys, kind);
    if (!keys.get("kind").choice(SHAPES, kind).equals(kind)) {
      throw keys.get("kind")
          .fault("must be " + kind + " for this model, not " + keys.get("kind").text());
    }
    return crystal(keys, cell);
  }

  private static void requireKeys(ConfigNode keys, String example) {
    if (!keys.given()) {
      throw keys.fault(
          "is missing. Try lattice: {kind: " + example + ", size: [6, 6], periodic: true}");
    }
    keys.only(
        "kind",
        "size",
        "periods",
        "periodic",
        "double_bonds",
        "edges",
        "vectors",
        "basis",
        "tolerance");
  }

  private static Shape of(ConfigNode keys, Crystal single) {
    ConfigNode key = keys.get("double_bonds");
    boolean periodic = single.patch().periodicAxes().length > 0;
    return Shape.of(key.given() && key.flag(false) && periodic ? single.withDoubleBonds() : single);
  }

  private static Shape crystal(ConfigNode keys, UnitCell cell) {
    int axes = cell.vectors().length;
    String fault = "must be the unit cells along a side, or a list of " + axes + " such numbers";
    return of(keys, Crystal.of(cell, PatchKeys.read(keys, axes, fault)));
  }

  private static Shape ladder(ConfigNode keys) {
    if (keys.get("periods").given()) {
      throw keys.get("periods")
          .fault("cannot tilt a ladder, which repeats along one axis. Give it a size");
    }
    ConfigNode size = keys.get("size");
    int[] sides = PatchKeys.sides(size, 2, "must be the number of rungs, or [rungs, legs]");
    UnitCell rung = UnitCell.ladder(size.list().size() == 1 ? 2 : sides[1]);
    return of(keys, Crystal.of(rung, PatchKeys.joined(keys, Supercell.box(true, sides[0]))));
  }

  private static Shape graph(ConfigNode keys) {
    int sites = PatchKeys.sides(keys.get("size"), 1, SITES)[0];
    List<ConfigNode> edges = keys.get("edges").list();
    return Shape.graph(
        Lattice.graph(sites, edges.stream().map(ShapeKeys::bond).toList()),
        edges.stream()
            .filter(edge -> edge.list().get(0).integer() > edge.list().get(1).integer())
            .map(ShapeKeys::bond)
            .collect(Collectors.toSet()));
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
