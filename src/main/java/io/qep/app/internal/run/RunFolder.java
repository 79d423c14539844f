package io.qep.app.internal.run;

import com.fasterxml.jackson.databind.JsonNode;
import io.qep.app.internal.config.ConfigNode;
import io.qep.app.internal.config.Yaml;
import io.qep.app.internal.io.AtomicFile;
import io.qep.app.internal.io.ChecksummedJson;
import io.qep.app.internal.io.Json;
import io.qep.app.internal.io.TextFile;
import io.qep.models.BadInputException;
import io.qep.models.ComputationException;
import io.qep.models.Weight;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The files of a training run. Each but the log is replaced whole or not at all. */
public record RunFolder(Path path) {
  public static final String MANIFEST = "run.json";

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

  /**
   * Reads an experiment file. If it is that of a run from before tables were cleaned and rows held
   * back, it gets the keys that say so.
   */
  public static ConfigNode settings(Path file) {
    ConfigNode root = Yaml.read(file);
    if (file.endsWith("experiment.yaml") && Files.exists(file.resolveSibling(MANIFEST))) {
      Map<String, String> values = root.flattened();
      if (values.containsKey("data.train")
          && values.containsKey("training.epochs")
          && !values.containsKey("data.cleaning")) {
        Yaml.override(root, "data.cleaning=none");
        Yaml.override(root, "training.validation=0.0");
      }
    }
    return root;
  }

  /** A command that goes on with this run. */
  public String resumeCommand() {
    return Stream.of(
            System.getProperty("qep.command", "qep"),
            FitFolder.isAt(path) ? "fit" : "train",
            experimentFile().toString(),
            "--out",
            path.toString(),
            "--resume")
        .map(
            word -> word.matches("[\\w@%+=:,./-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" "));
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
  void writeCheckpoint(Object checkpoint) {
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
        FitFolder.isAt(path) ? new FitPage(new FitFolder(this)).html() : RunReport.html(this),
        path.resolve("report." + ProcessHandle.current().pid() + ".tmp"));
  }

  private void replace(Path file, String text, Path draft) {
    change(
        file,
        () -> {
          AtomicFile.replace(file, text, draft);
          return file;
        });
  }

  /** The original may be the copy itself. */
  void copy(Path original, Path file) {
    Path draft = AtomicFile.draftOf(file);
    change(
        file,
        () ->
            Files.move(
                Files.copy(original, draft, StandardCopyOption.REPLACE_EXISTING),
                file,
                StandardCopyOption.ATOMIC_MOVE));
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

  private void change(Path file, Change change) {
    try {
      change.make();
    } catch (IOException e) {
      throw new ComputationException(
          "cannot write "
              + file
              + ": "
              + TextFile.reason(e)
              + ". Mend that"
              + (Files.exists(experimentFile()) ? ", then go on with: " + resumeCommand() : ""),
          e);
    }
  }
}
