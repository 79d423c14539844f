package io.qep.app.internal.run;

import com.fasterxml.jackson.databind.JsonNode;
import io.qep.app.internal.io.AtomicFile;
import io.qep.app.internal.io.ChecksummedJson;
import io.qep.app.internal.io.Json;
import io.qep.app.internal.io.TextFile;
import io.qep.models.BadInputException;
import io.qep.models.ComputationException;
import io.qep.models.Weight;
import io.qep.training.Checkpoint;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;

/** The files of a training run. Each but the log is replaced whole or not at all. */
public record RunFolder(Path path) {
  static final String MANIFEST = "run.json";

  public Path manifestFile() {
    return path.resolve(MANIFEST);
  }

  public Path experimentFile() {
    return path.resolve("experiment.yaml");
  }

  public Path weightsFile() {
    return path.resolve("weights.json");
  }

  Path checkpointFile() {
    return path.resolve("checkpoint.json");
  }

  public Path heldOutFile() {
    return path.resolve("held-out.json");
  }

  Path previousCheckpointFile() {
    return path.resolve("checkpoint.previous.json");
  }

  public Path answersFile() {
    return path.resolve("answers.json");
  }

  public Path reportFile() {
    return path.resolve("report.html");
  }

  Path logFile() {
    return path.resolve("log.csv");
  }

  /** Exists only once the run has finished. */
  public Path resultFile() {
    return path.resolve("result.json");
  }

  public Manifest manifest() {
    if (!Files.exists(manifestFile())) {
      throw new BadInputException(
          path + " is not a folder that qep train made: it has no run.json");
    }
    return Manifest.read(manifestFile());
  }

  /** The stored weights, in a model's order. */
  public double[] weights(List<Weight> weights) {
    JsonNode named = Json.read(weightsFile(), JsonNode.class);
    for (Weight weight : weights) {
      if (!named.path(weight.name()).isNumber()) {
        throw new BadInputException(weightsFile() + " has no number for weight " + weight.name());
      }
    }
    if (named.size() != weights.size()) {
      throw new BadInputException(
          weightsFile() + " has " + named.size() + " weights, and the model " + weights.size());
    }
    return weights.stream().mapToDouble(weight -> named.path(weight.name()).asDouble()).toArray();
  }

  public void writeJson(Path file, Object value) {
    write(file, Json.write(value) + "\n");
  }

  public void write(Path file, String text) {
    replace(file, text, AtomicFile.draftOf(file));
  }

  /** The one before is kept, in case this one is ever damaged. */
  void writeCheckpoint(Checkpoint checkpoint) {
    Path next = path.resolve("checkpoint.next.json");
    write(next, ChecksummedJson.text(checkpoint));
    if (Files.exists(checkpointFile())) {
      change(
          previousCheckpointFile(),
          () ->
              Files.move(
                  checkpointFile(), previousCheckpointFile(), StandardCopyOption.ATOMIC_MOVE));
    }
    change(
        checkpointFile(), () -> Files.move(next, checkpointFile(), StandardCopyOption.ATOMIC_MOVE));
  }

  /** Any process may do this, so each has a draft of its own. */
  public void writeReport() {
    replace(
        reportFile(),
        RunReport.html(this),
        path.resolve("report." + ProcessHandle.current().pid() + ".tmp"));
  }

  private static void replace(Path file, String text, Path draft) {
    change(
        file,
        () -> {
          AtomicFile.replace(file, text, draft);
          return file;
        });
  }

  void append(Path file, String text) {
    change(file, () -> Files.writeString(file, text, StandardOpenOption.APPEND));
  }

  public void delete(Path file) {
    change(file, () -> Files.deleteIfExists(file));
  }

  private interface Change {
    Object make() throws IOException;
  }

  private static void change(Path file, Change change) {
    try {
      change.make();
    } catch (IOException e) {
      throw new ComputationException(
          "cannot write " + file + ": " + TextFile.reason(e) + ". Mend that, then use --resume", e);
    }
  }
}
