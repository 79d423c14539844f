package io.qep.app;

import io.qep.app.internal.config.Yaml;
import io.qep.app.internal.data.Columns;
import io.qep.app.internal.data.EncodedData;
import io.qep.app.internal.experiment.Experiment;
import io.qep.app.internal.experiment.FileData;
import io.qep.app.internal.io.Glossary;
import io.qep.app.internal.io.Json;
import io.qep.app.internal.result.GradientReport;
import io.qep.app.internal.result.GroundReport;
import io.qep.app.internal.result.ModelAtWeights;
import io.qep.app.internal.run.Manifest;
import io.qep.models.BadInputException;
import io.qep.models.ComputationException;
import io.qep.models.Weight;
import io.qep.training.Classification;
import io.qep.training.DataSet;
import io.qep.training.Epoch;
import io.qep.training.Listener;
import io.qep.training.Predictions;
import io.qep.training.Quality;
import io.qep.training.QuantumFunction;
import io.qep.training.Trainer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The text of an experiment file, for programs that take their data from memory. Text and arrays
 * are all the state that there is, so they can be stored, or sent to another process.
 */
public final class Definition {
  private static final String SOURCE = "the experiment";

  private final Experiment<?> experiment;

  /**
   * A trained system.
   *
   * @param manifest how its data were encoded, as in a run folder's {@code run.json}
   * @param costs of each epoch
   * @param warnings of the last epoch
   */
  public record Fit(
      String manifest,
      List<String> names,
      double[] weights,
      double[] costs,
      List<String> warnings) {}

  /** Reads YAML or JSON, and checks its keys. */
  public Definition(String text) {
    this(text, SOURCE);
  }

  /** The same for the text of a file, which messages name and paths are relative to. */
  public Definition(String text, String file) {
    experiment = Experiment.read(Yaml.parse(text, file), Path.of(file), note -> {});
  }

  /** What {@code qep ground --json} prints. */
  public String ground() {
    GroundReport report = explained(() -> GroundReport.of(ModelAtWeights.untrained(experiment), 0));
    return withWarnings(report.json(), report.warnings());
  }

  /** What {@code qep gradient --json} prints. */
  public String gradient() {
    GradientReport report = explained(() -> GradientReport.of(experiment));
    return withWarnings(report.json(), report.gradient().warnings());
  }

  /**
   * A message of the library, such as a warning of {@link #predict}, with the keys of an experiment
   * file in place of the Java methods that it names.
   */
  public static String inKeys(String message) {
    return Glossary.inKeys(message);
  }

  private static <T> T explained(Supplier<T> work) {
    try {
      return work.get();
    } catch (BadInputException e) {
      throw new BadInputException(inKeys(String.valueOf(e.getMessage())), e);
    } catch (ComputationException e) {
      throw new ComputationException(inKeys(String.valueOf(e.getMessage())), e);
    }
  }

  private static String withWarnings(Map<String, @Nullable Object> result, List<?> warnings) {
    result.put("warnings", Json.texts(warnings));
    return Json.write(result);
  }

  /** Trains on rows of features, each with the label of its class. */
  public Fit classify(double[][] rows, String[] labels) {
    Classification classes = FileData.classes(List.of(labels), experiment.outputs());
    return fit(experiment.encoding().classification(rows, classes).labelled(rows, List.of(labels)));
  }

  /** Trains on rows of features, each with its targets. */
  public Fit regress(double[][] rows, double[][] targets) {
    return fit(experiment.encoding().regression(rows, targets).valued(rows, targets));
  }

  private Fit fit(DataSet data) {
    Experiment.Setup<?> setup = experiment.setUp(data.encoding());
    List<Double> costs = new ArrayList<>();
    List<Quality.Count> warnings = new ArrayList<>();
    Listener listener =
        new Listener() {
          @Override
          public void epoch(Epoch epoch) {
            costs.add(epoch.score().cost().mean());
            warnings.clear();
            warnings.addAll(epoch.score().quality().warnings());
          }
        };
    double[] weights =
        setup
            .trainer()
            .listener(listener)
            .fit(data, experiment.epochs(setup.trainer().defaultEpochs(data)))
            .weights();
    List<String> features =
        IntStream.range(0, data.encoding().features().columns()).mapToObj(k -> "x" + k).toList();
    Manifest manifest =
        Manifest.of(
            new EncodedData(data, Optional.empty(), new Columns(features, List.of("y"), false)));
    return new Fit(
        Json.write(manifest),
        setup.model().weights().stream().map(Weight::name).toList(),
        weights,
        costs.stream().mapToDouble(Double::doubleValue).toArray(),
        Json.texts(warnings));
  }

  /** The trainer for data that are encoded as a manifest says. */
  public Trainer<?> trainer(String manifest) {
    return experiment
        .setUp(Json.parse(manifest, "the manifest", Manifest.class).encoding())
        .trainer();
  }

  /** The answers of a {@link Fit} for rows of features. */
  public Predictions predict(String manifest, double[] weights, double[][] rows) {
    return trainer(manifest)
        .restore(weights, Json.parse(manifest, "the manifest", Manifest.class).encoding())
        .predict(rows);
  }

  /** The model, solver and gradient rule, as a map between so many inputs and outputs. */
  public QuantumFunction<?> function(int inputs, int outputs) {
    return experiment.function(inputs, outputs);
  }
}
