package io.qep.app.internal.models;

import io.qep.app.internal.config.ConfigNode;
import io.qep.models.IsingNetwork;
import io.qep.models.PauliSum;
import io.qep.models.Require;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;

/** Reads {@code kind: ising-network}: a layered network, built for the data. */
public final class IsingNetworkKeys {
  public static final ModelKind KIND =
      new ModelKind(
          "ising-network",
          List.of("hidden", "field", "train_fields", "spins_per_output"),
          IsingNetworkKeys::read);

  private static final List<Integer> DEFAULT_HIDDEN = List.of(10);

  private IsingNetworkKeys() {}

  private static ModelSpec<PauliSum> read(ConfigNode keys) {
    List<Integer> hidden = hidden(keys, DEFAULT_HIDDEN);
    double field = keys.get("field").number(1);
    boolean trainFields = keys.get("train_fields").flag(false);
    ConfigNode pooling = keys.get("spins_per_output");
    int each = pooling.check(() -> Require.atLeast("spins per output", pooling.integer(1), 1));
    return new ModelSpec<>(
        PauliSum.class,
        OptionalInt.empty(),
        (inputs, outputs, seed) -> {
          List<Integer> layers =
              Stream.concat(
                      hidden.stream(),
                      Stream.of((int) Math.min(Integer.MAX_VALUE, (long) outputs * each)))
                  .toList();
          return new IsingNetwork(inputs, layers, field, trainFields, each).build(seed);
        });
  }

  /** The widths of the hidden layers of any layered model. */
  static List<Integer> hidden(ConfigNode keys, List<Integer> fallback) {
    ConfigNode widths = keys.get("hidden");
    return widths.given()
        ? widths.list().stream()
            .map(w -> w.check(() -> Require.atLeast("the width of a layer", w.integer(), 1)))
            .toList()
        : widths.resolve(fallback);
  }
}
