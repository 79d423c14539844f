package io.qep.app.internal.models;

import io.qep.app.internal.config.ConfigNode;
import java.util.List;
import java.util.function.Function;

/** A value of {@code model.kind}, the other keys that it takes, and their reader. */
public record ModelKind(
    String name, List<String> keys, Function<ConfigNode, ModelSpec<?>> reader) {}
