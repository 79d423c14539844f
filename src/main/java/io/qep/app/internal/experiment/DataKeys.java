package io.qep.app.internal.experiment;

import io.qep.app.internal.config.ConfigNode;
import io.qep.app.internal.models.ModelSpec;
import io.qep.app.internal.models.PhaseSensorKeys;
import io.qep.app.internal.table.EncodedData;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Reads {@code data:}, which holds examples, names their files, or has them generated. */
public final class DataKeys {
  public static final List<String> KEYS =
      List.of(
          "examples",
          "train",
          "test",
          "labels",
          "test_labels",
          "holdout",
          "target",
          "features",
          "ignore",
          "categorical",
          "cleaning",
          "decimal",
          "sheet",
          "task",
          "scaling",
          "target_range",
          "generate",
          "size",
          "test_size",
          "snapshots",
          "up",
          "reversed");

  private final ConfigNode keys;
  private final Means means;
  private final Optional<InlineData> inline;
  private final Supplier<EncodedData> source;

  /**
   * Checks the keys.
   *
   * @param factors whether a y holds the factors of the outputs in the cost, which are 1 by default
   */
  DataKeys(
      ConfigNode keys, ModelSpec<?> model, boolean factors, long seed, Consumer<String> notes) {
    this.keys = keys.shortFor("train").only(KEYS);
    OptionalInt outputs = model.outputs();
    means = new Means(keys, outputs, model.spins(), notes);
    List<String> sources =
        Stream.of("examples", "train", "generate", "snapshots")
            .filter(key -> keys.get(key).given())
            .toList();
    if (sources.size() > 1) {
      throw keys.fault(
          "has both " + sources.get(0) + " and " + sources.get(1) + ". Keep one of them");
    }
    inline =
        sources.contains("examples") || (factors && sources.isEmpty())
            ? Optional.of(new InlineData(keys.get("examples"), means, factors))
            : Optional.empty();
    if (sources.contains("generate")) {
      source = PhaseSensorKeys.generated(keys, seed);
      return;
    }
    Optional<TableKeys> files =
        sources.contains("train")
            ? Optional.of(new TableKeys(keys, outputs, notes))
            : Optional.empty();
    // A lone example has no spread to scale by.
    var encoding =
        new EncodingKeys(
            keys, outputs.isEmpty() && inline.map(data -> data.size() > 1).orElse(true));
    source =
        () ->
            inline
                .map(data -> data.load(encoding))
                .or(() -> files.map(data -> data.load(encoding)))
                .orElseThrow(
                    () ->
                        (keys.given() ? keys.get("train") : keys)
                            .fault(
                                "is missing. Give {train: file.csv, target: column} or {examples: [{x: [...], y: [...]}]}"));
  }

  boolean given() {
    return inline.isPresent() || (keys.given() && !keys.get("snapshots").given());
  }

  /** The first input, if it is an example written without a target. */
  Optional<double[]> inputWithoutTarget() {
    return inline.flatMap(InlineData::inputWithoutTarget);
  }

  /** Those that are written out. */
  int examples() {
    return inline.map(InlineData::size).orElse(0);
  }

  Means means() {
    return means;
  }

  /** The length of an input that is written out. */
  int inputs() {
    return inline.map(InlineData::inputs).orElse(0);
  }

  EncodedData load() {
    return source.get();
  }
}
