package io.qep.app.internal.models;

import io.qep.app.internal.config.ConfigNode;
import io.qep.models.Lattice;
import io.qep.models.LatticeModel;
import io.qep.models.Pauli;
import io.qep.models.PauliSum;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the named models on a lattice. Each takes further terms, as {@code kind: spins} does. */
public final class LatticeKeys {
  public static final List<ModelKind> KINDS =
      List.of(
          kind("ising", (l, k) -> LatticeModel.ising(l, one(k, "J"), one(k, "h")), "J", "h"),
          kind("heisenberg", (l, k) -> LatticeModel.heisenberg(l, one(k, "J")), "J"),
          kind("xxz", (l, k) -> LatticeModel.xxz(l, one(k, "J"), one(k, "Jz")), "J", "Jz"),
          kind(
              "j1-j2",
              (l, k) -> LatticeModel.j1j2(l, one(k, "J1"), k.get("J2").number(0.5)),
              "J1",
              "J2"),
          kind(
              "cluster-ising",
              (l, k) -> LatticeModel.clusterIsing(l, one(k, "g"), one(k, "J"), one(k, "h")),
              "g",
              "J",
              "h"));

  private static final List<String> SHAPES =
      List.of("ring", "chain", "square", "triangular", "graph");
  private static final Pattern MEAN = Pattern.compile("MEAN *\\( *([XYZ])(\\1?) *\\)");

  private LatticeKeys() {}

  private static double one(ConfigNode keys, String coupling) {
    return keys.get(coupling).number(1);
  }

  private static ModelKind kind(
      String name, BiFunction<Lattice, ConfigNode, LatticeModel> preset, String... couplings) {
    return new ModelKind(
        name,
        Stream.concat(
                Stream.of("lattice", "terms", "weights", "outputs", "inputs"), Stream.of(couplings))
            .toList(),
        keys -> {
          ConfigNode lattice = keys.get("lattice");
          LatticeModel model = preset.apply(lattice.check(() -> lattice(lattice)), keys);
          return SpinsKeys.complete(keys, model.builder(), text -> operator(model, text));
        });
  }

  /** {@code mean(X)} is over the sites, and {@code mean(ZZ)} over the bonds. */
  private static PauliSum operator(LatticeModel model, String text) {
    Matcher mean = MEAN.matcher(text.toUpperCase(Locale.ROOT));
    if (!mean.matches()) {
      return PauliSum.parse(model.lattice().sites(), text);
    }
    Pauli factor = Pauli.valueOf(mean.group(1));
    return mean.group(2).isEmpty() ? model.siteMean(factor) : model.bondMean(factor);
  }

  private static Lattice lattice(ConfigNode keys) {
    if (!keys.given()) {
      throw keys.fault("is missing. Try lattice: {kind: square, size: [6, 6], periodic: true}");
    }
    keys.only("kind", "size", "periodic", "edges");
    String shape = keys.get("kind").choice(SHAPES, keys.get("edges").given() ? "graph" : "chain");
    boolean planar = shape.equals("square") || shape.equals("triangular");
    List<Integer> size = keys.get("size").list().stream().map(ConfigNode::integer).toList();
    if (size.isEmpty() || size.size() > (planar ? 2 : 1)) {
      throw keys.get("size")
          .fault(planar ? "must be a side, or [rows, columns]" : "must be the number of sites");
    }
    int first = size.get(0);
    int last = size.get(size.size() - 1);
    return switch (shape) {
      case "ring" -> Lattice.ring(first);
      case "chain" -> Lattice.chain(first, keys.get("periodic").flag(false));
      case "square" -> Lattice.square(first, last, keys.get("periodic").flag(false));
      case "triangular" -> Lattice.triangular(first, last, keys.get("periodic").flag(false));
      default ->
          Lattice.graph(first, keys.get("edges").list().stream().map(LatticeKeys::bond).toList());
    };
  }

  private static Lattice.Bond bond(ConfigNode edge) {
    List<ConfigNode> ends = edge.list();
    if (ends.size() != 2) {
      throw edge.fault("must be two sites, such as [0, 1]");
    }
    return edge.check(() -> new Lattice.Bond(ends.get(0).integer(), ends.get(1).integer()));
  }
}
