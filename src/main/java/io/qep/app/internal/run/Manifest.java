package io.qep.app.internal.run;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.databind.JsonNode;
import io.qep.app.internal.data.Columns;
import io.qep.app.internal.data.EncodedData;
import io.qep.app.internal.io.Json;
import io.qep.app.internal.io.Version;
import io.qep.training.Classification;
import io.qep.training.Encoding;
import io.qep.training.Regression;
import io.qep.training.Scaling;
import io.qep.training.Task;
import java.nio.file.Path;
import java.util.List;

/**
 * The content of {@code run.json}: what a run learnt from its data, apart from the weights.
 *
 * @param format the version of the run folder's layout
 * @param data the fingerprint of the training data
 */
public record Manifest(
    int format,
    String qep,
    String java,
    String data,
    Columns columns,
    Scaling features,
    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
        @JsonSubTypes({
          @JsonSubTypes.Type(value = Classification.class, name = "classification"),
          @JsonSubTypes.Type(value = Regression.class, name = "regression")
        })
        Task task) {
  static final int FORMAT = 1;

  public static Manifest of(EncodedData data) {
    Encoding encoding = data.train().encoding();
    return new Manifest(
        FORMAT,
        Version.number(),
        Runtime.version().toString(),
        data.fingerprint(),
        data.columns(),
        encoding.features(),
        encoding.task());
  }

  static Manifest read(Path file) {
    Json.requireFormat(Json.read(file, JsonNode.class), file.toString(), FORMAT);

    return Json.read(file, Manifest.class);
  }

  public Encoding encoding() {
    return new Encoding(features, task);
  }

  public boolean hasSameData(Manifest other) {
    return data.equals(other.data)
        && Json.write(List.of(columns, encoding()))
            .equals(Json.write(List.of(other.columns, other.encoding())));
  }
}
