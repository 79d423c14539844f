package io.qep.app.internal.models;

import io.qep.app.internal.config.ConfigNode;
import io.qep.app.internal.data.PositionFile;
import io.qep.app.internal.data.Source;
import io.qep.models.Geometry;
import io.qep.models.LatticeModel;
import io.qep.models.PauliSum;
import io.qep.models.Require;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** Reads {@code kind: rydberg}: atoms at given positions, or on a lattice. */
final class RydbergKeys {
  private RydbergKeys() {}

  static ModelSpec<PauliSum> read(ConfigNode keys, Consumer<String> notes) {
    var positions = new Source(keys.get("positions"), notes);
    if (positions.key().given() == keys.get("lattice").given()) {
      throw keys.fault(
          "needs either positions, as in [[0, 0], [0, 5.5]], or a lattice with its spacing");
    }
    Optional<Shape> grid =
        positions.key().given() ? Optional.empty() : Optional.of(LatticeKeys.shape(keys, notes));
    if (grid.isPresent() && keys.get("lattice").get("double_bonds").is("true")) {
      throw keys.get("lattice")
          .get("double_bonds")
          .fault("cannot be had, since two atoms interact by the shortest way alone");
    }
    Geometry atoms =
        grid.map(shape -> spaced(shape.positions(), keys.get("spacing")))
            .orElseGet(
                () -> positions.key().check(() -> Geometry.of(PositionFile.read(positions))));
    double reach =
        keys.get("reach").given() ? keys.get("reach").number() : Double.POSITIVE_INFINITY;
    keys.get("C6").number();
    LatticeModel model = LatticeModel.rydberg(atoms, 0, 1, 0, reach);
    var shape =
        new Shape(
            model.lattice(),
            Optional.of(() -> atoms),
            Set.of(),
            grid.map(Shape::sides).orElse(List.of()),
            atoms.periods().length > 0,
            Optional.empty());
    if (grid.isEmpty()) {
      notes.accept(
          String.format(
              Locale.ROOT,
              "%s: %s at the shortest distance, %.4g",
              positions.key().path(),
              shape.summary("atom"),
              atoms.spacing()));
    }
    return LatticeKeys.complete(keys, shape, model, notes);
  }

  private static Geometry spaced(Geometry unit, ConfigNode spacing) {
    double factor =
        spacing.check(() -> Require.positive("the spacing", spacing.number(1))) / unit.spacing();
    UnaryOperator<double[][]> scaled =
        rows ->
            Arrays.stream(rows)
                .map(row -> Arrays.stream(row).map(x -> factor * x).toArray())
                .toArray(double[][]::new);
    return new Geometry(scaled.apply(unit.positions()), scaled.apply(unit.periods()));
  }
}
