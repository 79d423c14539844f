package io.qep.app.internal.models;

import static io.qep.app.internal.models.ExchangeKeys.DZYALOSHINSKII_MORIYA;
import static io.qep.app.internal.models.ExchangeKeys.FIELDS;
import static io.qep.app.internal.models.ExchangeKeys.POWER_LAW;
import static io.qep.app.internal.models.ExchangeKeys.TWIST;

import io.qep.app.internal.config.ConfigNode;
import io.qep.app.internal.data.Source;
import io.qep.models.Crystal;
import io.qep.models.Exchange;
import io.qep.models.Lattice;
import io.qep.models.LatticeModel;
import io.qep.models.PauliSum;
import io.qep.models.Supercell;
import io.qep.models.UnitCell;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** Reads the named models on a lattice. Each takes further terms, as {@code kind: spins} does. */
public final class LatticeKeys {
  private static final List<String> COMMON =
      List.of("lattice", "terms", "weights", "outputs", "inputs");

  /**
   * Each model is built at its defaults, and then gets the values that are given. Of two that know
   * all the keys of a file without a kind, the first is taken.
   */
  public static final List<ModelKind> KINDS =
      List.of(
          exchange("ising", bonds -> bonds.ising(1, 1), keys(List.of(POWER_LAW), "J", "h", "b")),
          exchange(
              "heisenberg",
              bonds -> bonds.heisenberg(1),
              keys(List.of(FIELDS, DZYALOSHINSKII_MORIYA, TWIST, POWER_LAW), "J", "b")),
          exchange(
              "xxz",
              bonds -> bonds.xxz(1, 1),
              keys(List.of(FIELDS, DZYALOSHINSKII_MORIYA, TWIST, POWER_LAW), "J", "Jz", "b")),
          exchange(
              "j1-j2",
              bonds -> bonds.j1j2(1, 0.5),
              keys(List.of(FIELDS, DZYALOSHINSKII_MORIYA, TWIST), "J1", "J2", "b")),
          new ModelKind(
              "cluster-ising", keys(List.of(), "g", "J", "h", "b"), LatticeKeys::clusterIsing),
          new ModelKind(
              "rydberg",
              keys(List.of(), "positions", "spacing", "reach", "C6", "rabi", "detuning"),
              RydbergKeys::read),
          exchange(
              "xyz",
              bonds -> bonds.xyz(1, 1, 1),
              keys(List.of(FIELDS, DZYALOSHINSKII_MORIYA, POWER_LAW), "Jx", "Jy", "Jz", "b")),
          new ModelKind(
              "kitaev", keys(List.of(FIELDS), "Jx", "Jy", "Jz", "b"), LatticeKeys::kitaev),
          new ModelKind(
              "toric-code", keys(List.of(FIELDS), "Js", "Jp", "b"), LatticeKeys::toricCode));

  private LatticeKeys() {}

  private static List<String> keys(List<List<String>> groups, String... own) {
    return Stream.of(COMMON.stream(), Stream.of(own), groups.stream().flatMap(List::stream))
        .flatMap(Function.identity())
        .toList();
  }

  private static ModelKind exchange(
      String name, Function<Exchange, LatticeModel> preset, List<String> known) {
    return new ModelKind(
        name,
        known,
        (keys, notes) -> {
          Shape shape = shape(keys, notes);
          LatticeModel model = ExchangeKeys.model(keys, shape, preset);
          if (!keys.get("alpha").given()) {
            noteSingleBonds(keys, shape, name.equals("j1-j2"), notes);
          }
          return complete(keys, shape, ExchangeKeys.withFields(keys, model), notes);
        });
  }

  private static ModelSpec<PauliSum> clusterIsing(ConfigNode keys, Consumer<String> notes) {
    Shape shape = shape(keys, notes);
    LatticeModel model = LatticeModel.clusterIsing(shape.lattice(), 1, 1, 1);
    noteSingleBonds(keys, shape, false, notes);
    return complete(keys, shape, ExchangeKeys.withFields(keys, model), notes);
  }

  private static ModelSpec<PauliSum> kitaev(ConfigNode keys, Consumer<String> notes) {
    ConfigNode lattice = keys.get("lattice");
    Shape shape =
        lattice.check(() -> ShapeKeys.readOnly(lattice, "honeycomb", UnitCell.honeycomb()));
    LatticeModel model = LatticeModel.kitaev(shape.crystal().orElseThrow().patch(), 1, 1, 1);
    return complete(keys, shape, ExchangeKeys.withFields(keys, model), notes);
  }

  private static ModelSpec<PauliSum> toricCode(ConfigNode keys, Consumer<String> notes) {
    ConfigNode lattice = keys.get("lattice");
    Shape shape =
        lattice.check(() -> ShapeKeys.readOnly(lattice, "square", UnitCell.squareEdges()));
    Supercell patch = shape.crystal().orElseThrow().patch();
    LatticeModel model = lattice.check(() -> LatticeModel.toricCode(patch, 1, 1));
    if (patch.periodic().contains(false)) {
      notes.accept(
          "model.lattice: an open axis of the toric code has one smooth side and one rough one, which leave no degeneracy. model.lattice.periodic: true makes a torus");
    }
    return complete(keys, shape, ExchangeKeys.withFields(keys, model), notes);
  }

  /** Programs and papers differ in this. */
  private static void noteSingleBonds(
      ConfigNode keys, Shape shape, boolean next, Consumer<String> notes) {
    if (!shape.periodic() || keys.get("lattice").get("double_bonds").given()) {
      return;
    }
    Lattice single = shape.lattice();
    Lattice doubled = shape.crystal().map(Crystal::withDoubleBonds).orElseThrow().lattice();
    if (!single.bonds().equals(doubled.bonds())
        || (next && !single.nextBonds().equals(doubled.nextBonds()))) {
      notes.accept(
          "model.lattice: some sites are neighbours both ways round, as across a periodic side of 2, and have a single bond. model.lattice.double_bonds: true counts each way, and false does not");
    }
  }

  static Shape shape(ConfigNode keys, Consumer<String> notes) {
    return keys.get("lattice").check(() -> ShapeKeys.read(keys.get("lattice"), notes));
  }

  static ModelSpec<PauliSum> complete(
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
        String numbered = coupling.places() == LatticeModel.Places.TERMS ? "cells" : "sites";
        var local =
            new LocalValues(coupling.name(), alone.places(coupling.name()), numbered, shape);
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
