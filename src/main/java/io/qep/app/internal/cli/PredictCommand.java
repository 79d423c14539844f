package io.qep.app.internal.cli;

import io.qep.app.internal.experiment.Experiment;
import io.qep.app.internal.io.CsvText;
import io.qep.app.internal.io.Json;
import io.qep.app.internal.io.Progress;
import io.qep.app.internal.io.Terminal;
import io.qep.app.internal.run.Manifest;
import io.qep.app.internal.run.RunFolder;
import io.qep.models.solver.Estimate;
import io.qep.training.Classification;
import io.qep.training.Prediction;
import io.qep.training.Predictions;
import io.qep.training.Trained;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code qep predict}. */
@Command(name = "predict", description = "Print a trained run's answers for new rows, as CSV.")
final class PredictCommand extends Subcommand {
  private static final String PREDICTION = "prediction";

  @Parameters(index = "0", paramLabel = "DIR", description = "The run folder.")
  Path run = Path.of("");

  @Parameters(index = "1", paramLabel = "DATA.csv", description = "Rows of features.")
  Path file = Path.of("");

  @Override
  void run(Terminal terminal) {
    var folder = new RunFolder(run);
    Manifest manifest = folder.manifest();
    Experiment.Setup<?> setup =
        experiment(folder.experimentFile(), terminal).setUp(manifest.encoding());
    double[] weights = folder.weights(setup.model().weights());
    double[][] rows = manifest.columns().read(file, terminal::note);
    Trained<?> trained = setup.trainer().restore(weights, manifest.encoding());
    Predictions predictions;
    try (var progress = new Progress(terminal, "predicting", 0, rows.length)) {
      predictions = trained.predict(rows, progress::step);
    }
    List<String> warnings = new ArrayList<>(Json.texts(predictions.quality().warnings()));
    if (!Files.exists(folder.resultFile())) {
      warnings.add("the run has not finished, so these are the answers of its latest weights");
    }
    terminal.warn(warnings);
    List<String> names = valueNames(manifest);
    List<Map<String, Object>> table =
        predictions.rows().stream().map(prediction -> cells(prediction, names)).toList();
    if (json) {
      terminal.print(Json.write(new TreeMap<>(Map.of("predictions", table, "warnings", warnings))));
    } else {
      terminal.print(CsvText.row(table.get(0).keySet()));
      table.forEach(row -> terminal.print(CsvText.row(row.values())));
    }
  }

  private static List<String> valueNames(Manifest manifest) {
    if (manifest.task() instanceof Classification classes) {
      return classes.outputs() == 1
          ? List.of("output")
          : classes.labels().stream().map(label -> "output_" + label).toList();
    }
    List<String> targets = manifest.columns().targets();
    return targets.size() == 1
        ? List.of(PREDICTION)
        : targets.stream().map(target -> PREDICTION + "_" + target).toList();
  }

  /** With several targets, {@code prediction} holds them all, and each has a column of its own. */
  private static Map<String, Object> cells(Prediction prediction, List<String> names) {
    List<Estimate> values = prediction.values();
    Map<String, Object> cells = new LinkedHashMap<>();
    cells.put(
        PREDICTION,
        prediction
            .label()
            .orElseGet(() -> values.stream().map(Estimate::mean).toList().toString()));
    for (int k = 0; k < names.size(); k++) {
      cells.put(names.get(k), values.get(k).mean());
    }
    for (int k = 0; k < names.size(); k++) {
      String name =
          names.size() == 1
              ? names.get(k) + "_error"
              : names.get(k).replaceFirst("^[a-z]+", "error");
      cells.put(name, values.get(k).error());
    }
    return cells;
  }
}
