package io.qep.app.internal.models;

import io.qep.app.internal.config.ConfigNode;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;

/** A value of {@code model.kind}, the other keys that it takes, and their reader. */
public record ModelKind(
    String name, List<String> keys, BiFunction<ConfigNode, Consumer<String>, ModelSpec<?>> reader) {
  /** Of a reader that has no notes to give. */
  ModelKind(String name, List<String> keys, Function<ConfigNode, ModelSpec<?>> reader) {
    this(name, keys, (given, notes) -> reader.apply(given));
  }
}
