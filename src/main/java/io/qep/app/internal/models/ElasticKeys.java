package io.qep.app.internal.models;

import io.qep.app.internal.config.ConfigNode;
import io.qep.app.internal.solvers.SolverKind;
import io.qep.models.ElasticEnergy;
import io.qep.models.ElasticNetwork;
import io.qep.reference.Classical;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/** Reads {@code kind: elastic}: classical nodes and springs, written out. */
public final class ElasticKeys {
  public static final ModelKind KIND =
      new ModelKind("elastic", List.of("nodes", "springs", "outputs"), ElasticKeys::read);

  public static final SolverKind<ElasticEnergy> SOLVER =
      new SolverKind<>("newton", ElasticEnergy.class, List.of(), keys -> Classical.newton());

  private static final List<String> AXES = List.of("x", "y", "z");

  private final ElasticNetwork.Builder network;
  private final List<String> axes;

  private ElasticKeys(int dimensions) {
    network = ElasticNetwork.builder(dimensions);
    axes = AXES.subList(0, dimensions);
  }

  private static ModelSpec<ElasticEnergy> read(ConfigNode keys) {
    Map<String, ConfigNode> nodes = keys.get("nodes").named();
    if (nodes.isEmpty()) {
      throw keys.get("nodes").fault("is missing. Try nodes: {a: {at: [0, 0], pinned: true}, ...}");
    }
    ConfigNode first = position(nodes.values().iterator().next());
    ElasticKeys reader = first.check(() -> new ElasticKeys(first.list().size()));
    nodes.forEach((name, node) -> node.check(() -> reader.node(name, node)));
    keys.get("springs").list().forEach(spring -> spring.check(() -> reader.spring(spring)));
    keys.get("outputs").list().forEach(output -> output.check(() -> reader.output(output)));
    ElasticNetwork built = reader.network.build();
    return new ModelSpec<>(
        ElasticEnergy.class,
        OptionalInt.of(built.outputs().size()),
        (inputs, outputs, seed) -> built);
  }

  /** A bare position is a free node. */
  private static ConfigNode position(ConfigNode node) {
    return node.items().isPresent() ? node : node.only("at", "pinned", "inputs").get("at");
  }

  private ElasticNetwork.Builder node(String name, ConfigNode node) {
    network.node(name, position(node).numbers());
    if (node.items().isEmpty()) {
      ConfigNode inputs = node.get("inputs").only(axes);
      if (node.get("pinned").flag(inputs.given())) {
        network.pin(name);
      } else if (inputs.given()) {
        throw node.get("pinned").fault("cannot be false, since inputs clamp the whole node");
      }
      inputs
          .named()
          .forEach((axis, input) -> network.clamp(name, axes.indexOf(axis), input.integer()));
    }
    return network;
  }

  /** A bare pair of nodes is a spring with the default weights. */
  private ElasticNetwork.Builder spring(ConfigNode spring) {
    if (spring.items().isPresent()) {
      List<String> ends = ends(spring);
      return network.spring(ends.get(0), ends.get(1), 1);
    }
    List<String> ends = ends(spring.only("between", "stiffness", "length").get("between"));
    double stiffness = spring.get("stiffness").number(1);
    ConfigNode length = spring.get("length");
    return length.given()
        ? network.spring(ends.get(0), ends.get(1), stiffness, length.number())
        : network.spring(ends.get(0), ends.get(1), stiffness);
  }

  private ElasticNetwork.Builder output(ConfigNode output) {
    if (output.only("node", "axis", "between").get("between").given()) {
      List<String> ends = ends(output.only("between").get("between"));
      return network.extension(ends.get(0), ends.get(1));
    }
    String node = output.get("node").text();
    ConfigNode axis = output.get("axis");
    return network.displacement(node, axes.indexOf(axis.choice(axes, axis.text())));
  }

  private static List<String> ends(ConfigNode pair) {
    List<String> ends = pair.texts();
    if (ends.size() != 2) {
      throw pair.fault("must name two nodes, as in [a, b]");
    }
    return ends;
  }
}
