package io.qep.app.internal.run;

import com.fasterxml.jackson.databind.JsonNode;
import io.qep.app.internal.config.ConfigNode;
import io.qep.app.internal.config.Yaml;
import io.qep.app.internal.experiment.Experiment;
import io.qep.app.internal.io.ChecksummedJson;
import io.qep.app.internal.io.Json;
import io.qep.app.internal.io.Version;
import io.qep.app.internal.models.Spins;
import io.qep.models.BadInputException;
import io.qep.models.Weight;
import io.qep.training.fit.FitCheckpoint;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The files of a fit. It shares their names with a training run, but for its manifest. */
public record FitFolder(RunFolder folder) {
  public static final String MANIFEST = "fit.json";

  /** Format 1 left its positions, fields and data in the user's files, and its covariance bare. */
  private static final int FORMAT = 2;

  /** Data are compared by content, so their files may move. */
  private static final Pattern FREE =
      Pattern.compile(
          "fit[.](max_iterations|tolerance)|data[.].*|(training|gradient|cost)[.](?!freeze|bounds).*");

  /**
   * The content of {@code fit.json}.
   *
   * @param data the fingerprint of the data and the starting weights
   */
  record Contents(
      int format, String qep, String data, List<String> weights, Spins.Drawing drawing) {}

  /** Whether a folder is that of a fit. */
  public static boolean isAt(Path path) {
    return Files.exists(path.resolve(MANIFEST));
  }

  private Path manifestFile() {
    return folder.path().resolve(MANIFEST);
  }

  Contents contents() {
    JsonNode stored = Json.read(manifestFile(), JsonNode.class);
    if (stored.path("format").asInt() != 1) {
      Json.requireFormat(stored, manifestFile().toString(), FORMAT);
    }
    return Json.read(manifestFile(), Contents.class);
  }

  /**
   * Where the positions are still in a file, as in format 1, the drawing shows if that was edited.
   */
  public void requireItsPositions(Experiment<?> experiment) {
    String file = Yaml.read(folder.experimentFile()).flattened().get("model.positions");
    if (file != null
        && experiment
            .spins()
            .filter(
                spins ->
                    Arrays.deepEquals(
                        spins.drawing().positions(), contents().drawing().positions()))
            .isEmpty()) {
      throw new BadInputException(
          "the atoms are not where they were when "
              + folder.path()
              + " was fitted from "
              + file
              + ". Point --set model.positions= at the original, or fit again");
    }
  }

  /** The stored experiment then names these copies, beside it. */
  private void keepSnapshots(List<ConfigNode> files) {
    for (int k = 0; k < files.size(); k++) {
      Path file = files.get(k).file();
      String name =
          "snapshots-"
              + k
              + String.valueOf(file.getFileName())
                  .replaceFirst("(?s)^.*?((\\.\\w{1,5}){0,2})$", "$1");
      folder.copy(file, folder.path().resolve(name));
      files.get(k).resolve(name);
    }
  }

  /** The settings of a file, with the stored ones in place of the defaults. */
  public ConfigNode inheriting(ConfigNode file) {
    contents();
    return Files.exists(folder.experimentFile())
        ? file.inherit(
            Yaml.read(folder.experimentFile()),
            Set.of("fit.max_iterations", "fit.tolerance", "data.examples", "data.snapshots"))
        : file;
  }

  /**
   * Stores the experiment, and returns the checkpoint to go on from, which is the start if there is
   * none.
   */
  public FitCheckpoint begin(Experiment<?> experiment, Experiment.Fitting<?> fitting) {
    List<Object> data = new ArrayList<>(List.of(fitting.model().startingWeights()));
    fitting
        .data()
        .forEach(
            observation ->
                data.add(List.of(observation.input(), Json.of(observation.estimates()))));
    var contents =
        new Contents(
            FORMAT,
            Version.number(),
            ChecksummedJson.hash(Json.write(data)),
            fitting.model().weights().stream().map(Weight::name).toList(),
            fitting.drawing().orElse(new Spins.Drawing(new double[0][], List.of())));
    if (isAt(folder.path()) && Files.exists(folder.experimentFile())) {
      Resumption.requireSameSettings(folder, experiment, FREE.asMatchPredicate());
      requireItsPositions(experiment);
      if (!contents().data().equals(contents.data())) {
        throw Resumption.refusal(folder, "the data or the starting weights have changed");
      }
    }
    FitCheckpoint start = checkpoint().orElseGet(fitting.fitter()::start);
    folder.delete(folder.resultFile());
    folder.writeJson(manifestFile(), contents);
    keepSnapshots(fitting.files());
    folder.write(folder.experimentFile(), experiment.resolved());
    return start;
  }

  Optional<FitCheckpoint> checkpoint() {
    return Stream.of(folder.checkpointFile(), folder.previousCheckpointFile())
        .filter(Files::exists)
        .findFirst()
        .map(file -> ChecksummedJson.read(file, FitCheckpoint.class));
  }

  /** After an iteration. */
  public void save(FitCheckpoint checkpoint) {
    folder.writeCheckpoint(checkpoint);
    saveWeights(checkpoint.weights());
    var log = new StringBuilder("iteration,chi2,chi2_error,step,samples_factor,accepted\n");
    for (int k = 0; k < checkpoint.history().size(); k++) {
      FitCheckpoint.Iteration row = checkpoint.history().get(k);
      log.append(
          "%s,%s,%s,%s,%s,%s\n"
              .formatted(
                  k,
                  row.chi2().mean(),
                  row.chi2().error(),
                  row.step(),
                  row.times(),
                  row.accepted()));
    }
    folder.write(folder.logFile(), log.toString());
  }

  private void saveWeights(double[] weights) {
    Map<String, Double> named = new LinkedHashMap<>();
    contents().weights().forEach(name -> named.put(name, weights[named.size()]));
    folder.writeJson(folder.weightsFile(), named);
  }

  /** Stores the result, and returns its JSON. */
  public Map<String, @Nullable Object> finish(FitReport report) {
    Map<String, @Nullable Object> result = report.json();
    result.put("run", folder.path().toAbsolutePath().toString());
    result.put("report", folder.reportFile().toAbsolutePath().toString());
    result.put("warnings", Json.texts(report.warnings()));
    saveWeights(report.fit().values());
    folder.write(folder.path().resolve("covariance.csv"), report.covariance());
    folder.writeJson(folder.resultFile(), result);
    folder.writeReport();
    return result;
  }
}
