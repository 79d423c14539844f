package io.qep.app.internal.models;

import io.qep.app.internal.config.ConfigNode;
import io.qep.app.internal.data.PositionFile;
import io.qep.app.internal.data.Source;
import io.qep.models.Geometry;
import io.qep.models.Lattice;
import io.qep.models.LatticeModel;
import io.qep.models.PauliSum;
import io.qep.models.Require;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Reads the named models on a lattice. Each takes further terms, as {@code kind: spins} does. */
public final class LatticeKeys {
  private static final List<String> COMMON =
      List.of("lattice", "terms", "weights", "outputs", "inputs");

  /** Each model is built at its defaults, and then gets the values that are given. */
  public static final List<ModelKind> KINDS =
      List.of(
          kind("ising", lattice -> LatticeModel.ising(lattice, 1, 1), "J", "h"),
          kind("heisenberg", lattice -> LatticeModel.heisenberg(lattice, 1), "J"),
          kind("xxz", lattice -> LatticeModel.xxz(lattice, 1, 1), "J", "Jz"),
          kind("j1-j2", lattice -> LatticeModel.j1j2(lattice, 1, 0.5), "J1", "J2"),
          kind(
              "cluster-ising",
              lattice -> LatticeModel.clusterIsing(lattice, 1, 1, 1),
              "g",
              "J",
              "h"),
          new ModelKind(
              "rydberg",
              keys("positions", "spacing", "reach", "C6", "rabi", "detuning"),
              LatticeKeys::rydberg));

  private LatticeKeys() {}

  private static List<String> keys(String... more) {
    return Stream.concat(COMMON.stream(), Stream.of(more)).toList();
  }

  private static ModelKind kind(
      String name, Function<Lattice, LatticeModel> preset, String... couplings) {
    return new ModelKind(
        name,
        Stream.concat(keys(couplings).stream(), Stream.of("b")).toList(),
        (keys, notes) -> {
          Shape shape = shape(keys, notes);
          LatticeModel model = preset.apply(shape.lattice());
          if (shape.doubled().isPresent()) {
            noteSingleBonds(
                shape.lattice(), shape.doubled().get().get(), name.equals("j1-j2"), notes);
          }
          return complete(
              keys, shape, keys.get("b").given() ? model.withLongitudinalField(0) : model, notes);
        });
  }

  /** Programs and papers differ in this. */
  private static void noteSingleBonds(
      Lattice single, Lattice doubled, boolean next, Consumer<String> notes) {
    if (!single.bonds().equals(doubled.bonds())
        || (next && !single.nextBonds().equals(doubled.nextBonds()))) {
      notes.accept(
          "model.lattice: some sites are neighbours both ways round, as across a periodic side of 2, and have a single bond. model.lattice.double_bonds: true counts each way, and false does not");
    }
  }

  private static Shape shape(ConfigNode keys, Consumer<String> notes) {
    return keys.get("lattice").check(() -> ShapeKeys.read(keys.get("lattice"), notes));
  }

  private static ModelSpec<PauliSum> rydberg(ConfigNode keys, Consumer<String> notes) {
    var positions = new Source(keys.get("positions"), notes);
    if (positions.key().given() == keys.get("lattice").given()) {
      throw keys.fault(
          "needs either positions, as in [[0, 0], [0, 5.5]], or a lattice with its spacing");
    }
    Optional<Shape> grid =
        positions.key().given() ? Optional.empty() : Optional.of(shape(keys, notes));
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
    return complete(keys, shape, model, notes);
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

  private static ModelSpec<PauliSum> complete(
      ConfigNode keys, Shape shape, LatticeModel defaults, Consumer<String> notes) {
    List<LatticeModel.Coupling> couplings = new ArrayList<>();
    for (LatticeModel.Coupling coupling : defaults.couplings()) {
      var value = new Source(keys.get(coupling.name()), notes);
      if (value.isNumber()) {
        couplings.add(
            new LatticeModel.Coupling(
                coupling.name(), value.key().number(coupling.value()), coupling.operator()));
      } else {
        var alone = new LatticeModel(shape.lattice(), List.of(coupling));
        var local = new LocalValues(coupling.name(), alone.places(coupling.name()), shape);
        couplings.addAll(
            value.key().check(() -> alone.local(coupling.name(), local.read(value))).couplings());
      }
    }
    return SpinsKeys.complete(
        keys,
        new LatticeModel(shape.lattice(), couplings).builder(),
        new LatticeOperators(shape.lattice().sites(), Optional.of(shape)));
  }
}
