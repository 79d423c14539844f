package io.qep.app.internal.cli;

import io.qep.app.Cluster;
import io.qep.app.internal.data.EncodedData;
import io.qep.app.internal.experiment.Experiment;
import io.qep.app.internal.io.Json;
import io.qep.app.internal.io.Listing;
import io.qep.app.internal.io.Progress;
import io.qep.app.internal.io.Suggestions;
import io.qep.app.internal.io.Terminal;
import io.qep.app.internal.run.Answers;
import io.qep.app.internal.run.Manifest;
import io.qep.app.internal.run.Resumption;
import io.qep.app.internal.run.RunFolder;
import io.qep.app.internal.run.RunLock;
import io.qep.app.internal.run.ScoreFormats;
import io.qep.app.internal.run.TrainingRun;
import io.qep.models.BadInputException;
import io.qep.training.Checkpoint;
import io.qep.training.Classification;
import io.qep.training.DataSet;
import io.qep.training.Score;
import io.qep.training.Trained;
import io.qep.training.Trainer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code qep train}. */
@Command(name = "train", description = "Train a model and save the run in a folder.")
final class TrainCommand extends Subcommand {
  @Parameters(paramLabel = "FILE", description = "The experiment file.")
  Path file = Path.of("");

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The run folder, which must be new or empty. Default: a new one under runs/.")
  @Nullable Path out;

  @Option(names = "--resume", description = "Go on from the checkpoint in the run folder.")
  boolean resume;

  @Option(
      names = "--spark",
      paramLabel = "MASTER",
      description =
          "Spread each batch over a Spark cluster. Under spark-submit, MASTER is submitted.")
  @Nullable String spark;

  @Override
  void run(Terminal terminal) {
    if (resume && out == null) {
      throw new BadInputException("--resume needs --out, the folder of the run to continue");
    }
    Optional<RunFolder> stored =
        Optional.ofNullable(resume ? out : null)
            .map(RunFolder::new)
            .filter(
                folder ->
                    Files.exists(folder.experimentFile()) && Files.exists(folder.manifestFile()));
    Experiment<?> fresh = experiment(file, terminal);
    Experiment<?> experiment =
        stored.isEmpty()
            ? fresh
            : Experiment.read(
                Resumption.inheriting(settings(file, List.of()), stored.get()),
                file,
                terminal::note);
    EncodedData data = experiment.data();
    Experiment.Setup<?> setup = experiment.setUp(data.train().encoding());
    Trainer<?> trainer = setup.trainer();
    trainer.check(data.train());
    int usual = trainer.defaultEpochs(data.train());
    int epochs =
        experiment.epochs(stored.map(run -> Resumption.defaultEpochs(run, usual)).orElse(usual));
    String resolved = experiment.resolved();

    try (Cluster.Connection cluster = connect(resolved, data);
        RunLock claim =
            out == null ? RunLock.fresh(Path.of("runs"), stem(file)) : RunLock.of(out, resume)) {
      RunFolder folder = claim.folder();
      Checkpoint start = Resumption.checkpoint(folder, experiment, data, trainer, epochs);
      if (stored.isPresent()) {
        fresh.setUp(data.train().encoding());
        Resumption.kept(experiment, fresh)
            .forEach(setting -> terminal.note("the run keeps its stored " + setting));
      }
      folder.delete(folder.resultFile());
      folder.writeJson(folder.manifestFile(), Manifest.of(data));
      folder.write(folder.experimentFile(), resolved);
      if (!data.heldOut().isEmpty()) {
        folder.writeJson(folder.heldOutFile(), data.heldOut());
      }
      terminal.say(describe(data));
      terminal.say(
          "weights: %s; epochs: %s; run folder: %s%s"
              .formatted(
                  setup.model().weights().size(),
                  epochs,
                  folder.path(),
                  resume ? "; resuming after epoch " + start.epoch() : ""));
      var run =
          new TrainingRun(
              folder,
              terminal,
              cluster == null ? trainer : trainer.workers(cluster),
              data.train(),
              epochs);
      Trained<?> trained = run.from(start, experiment.checkpointSeconds());
      List<String> warnings = new ArrayList<>();
      Json.texts(run.warnings()).forEach(count -> warnings.add("while training, " + count));
      report(trained, run.preparations(), data, folder, warnings, terminal);
    }
  }

  private Cluster.@Nullable Connection connect(String resolved, EncodedData data) {
    return spark == null
        ? null
        : ServiceLoader.load(Cluster.class)
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "--spark needs io.qep:qep-spark on the class path. The launcher of a checkout builds it"))
            .connect(spark, resolved, Json.write(Manifest.of(data)));
  }

  private void report(
      Trained<?> trained,
      long preparations,
      EncodedData data,
      RunFolder folder,
      List<String> warnings,
      Terminal terminal) {
    Map<String, Optional<DataSet>> sets = new LinkedHashMap<>();
    sets.put("train", Optional.of(data.train()));
    sets.put("test", data.test());
    Map<String, @Nullable Object> result = new LinkedHashMap<>();
    var listing = new Listing();
    int rows = data.train().size() + data.test().map(DataSet::size).orElse(0);
    try (var progress = new Progress(terminal, "scoring", 0, rows)) {
      sets.forEach(
          (name, set) -> {
            Optional<Score> score = set.map(examples -> trained.score(examples, progress::step));
            result.put(name, score.map(ScoreFormats::figures).orElse(null));
            score.ifPresent(
                s -> {
                  listing.add(name, ScoreFormats.line(s));
                  folder.writeJson(
                      folder.answersFile(), Answers.of(name + " data", set.orElseThrow(), s));
                  Json.texts(s.quality().warnings())
                      .forEach(c -> warnings.add("on the " + name + " data, " + c));
                });
          });
    }
    result.put(
        "task",
        trained.encoding().task() instanceof Classification ? "classification" : "regression");
    if (preparations > 0) {
      result.put(ScoreFormats.PREPARATIONS, preparations);
      listing.add("state preparations", preparations + " in training");
    }
    result.put("weights", folder.weightsFile().toAbsolutePath().toString());
    result.put("run", folder.path().toAbsolutePath().toString());
    result.put("report", folder.reportFile().toAbsolutePath().toString());
    result.put("warnings", warnings);
    folder.writeJson(folder.resultFile(), result);
    folder.writeReport();
    terminal.warn(warnings);
    if (json) {
      terminal.print(Json.write(result));
    } else {
      listing
          .add("weights", folder.weightsFile())
          .add("report", folder.reportFile())
          .print(terminal);
    }
  }

  private static String describe(EncodedData data) {
    String task =
        data.train().encoding().task() instanceof Classification classes
            ? "classification into " + Suggestions.list(classes.labels())
            : "regression of " + Suggestions.list(data.columns().targets());
    return "task: %s; features: %s; examples: %s%s"
        .formatted(
            task,
            data.columns().features().size(),
            data.train().size(),
            data.test().map(test -> " and " + test.size() + " to test").orElse(""));
  }
}
