package io.qep.app;

import io.qep.app.internal.config.ConfigNode;
import io.qep.app.internal.config.Yaml;
import io.qep.app.internal.data.Table;
import io.qep.app.internal.experiment.Course;
import io.qep.app.internal.experiment.Experiment;
import io.qep.app.internal.io.Glossary;
import io.qep.app.internal.io.Json;
import io.qep.app.internal.result.GradientReport;
import io.qep.app.internal.result.ModelAtWeights;
import io.qep.app.internal.result.ResponseReport;
import io.qep.app.internal.run.Assessment;
import io.qep.app.internal.run.FitReport;
import io.qep.app.internal.run.Manifest;
import io.qep.app.internal.run.PredictionTable;
import io.qep.app.internal.run.RunFolder;
import io.qep.app.internal.table.EncodedData;
import io.qep.app.internal.table.Preparation;
import io.qep.models.BadInputException;
import io.qep.models.ComputationException;
import io.qep.models.Operator;
import io.qep.models.solver.State;
import io.qep.models.solver.Supervisor;
import io.qep.training.Checkpoint;
import io.qep.training.DataSet;
import io.qep.training.Epoch;
import io.qep.training.Listener;
import io.qep.training.Predictions;
import io.qep.training.QuantumFunction;
import io.qep.training.Trained;
import io.qep.training.Trainer;
import io.qep.training.fit.FitCheckpoint;
import io.qep.training.fit.FitResult;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The text of an experiment file, for programs that take their data from memory. Text and arrays
 * are all the state that there is, so they can be stored, or sent to another process.
 */
public final class Definition {
  private static final String SOURCE = "the experiment";
  private static final String MANIFEST = "the manifest";

  private final Experiment<?> experiment;
  private final Set<String> notes = Collections.synchronizedSet(new LinkedHashSet<>());
  private volatile Status status = new Status("", 0, "");

  /**
   * How far a call has come.
   *
   * @param done the share of the stage, which may end early
   */
  public record Status(String stage, double done, String detail) {}

  /**
   * A trained system.
   *
   * @param manifest how its data were encoded, as in a run folder's {@code run.json}
   * @param costs of each epoch, on the rows that it trained on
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
    this(text, file, new String[0]);
  }

  /** The same with overrides as for {@code --set}, such as {@code solver.kind=exact}. */
  public Definition(String text, String file, String[] overrides) {
    this(Yaml.parse(text, file), Path.of(file), overrides);
  }

  /** Reads an experiment file as the command line does. */
  public static Definition read(Path file, String... overrides) {
    return new Definition(RunFolder.settings(file), file, overrides);
  }

  private Definition(ConfigNode root, Path file, String[] overrides) {
    root.entries().computeIfPresent("solver", (key, solver) -> solver.shortFor("kind"));
    Stream.of(overrides)
        .forEach(
            assignment ->
                Yaml.override(
                    root,
                    assignment,
                    ConfigNode.ARGUMENT + assignment.replaceFirst("(?s)[.=].*", "")));
    experiment = Experiment.read(root, file, notes::add, this::report);
  }

  private void report(String line) {
    status = new Status(status.stage(), status.done(), line);
  }

  /**
   * The experiment with every default that has been used so far, and with the numbers of its
   * positions and fields in place of their files.
   */
  public String resolved() {
    return experiment.resolved();
  }

  Experiment<?> experiment() {
    return experiment;
  }

  /** Of the call that is at work. Any thread may ask. */
  public Status status() {
    return status;
  }

  /**
   * The choices that have been made for the caller so far, which the command line prints as notes.
   */
  public List<String> notes() {
    return Json.texts(List.copyOf(notes));
  }

  private <O extends Operator<O>> ModelAtWeights<O> subject(Experiment<O> known) {
    var supervisor =
        new Supervisor() {
          @Override
          public void step(String stage, double done, State.Step step) {
            status = new Status(stage, done, "energy " + step.energy());
          }
        };
    return ModelAtWeights.untrained(known).first(known).supervised(supervisor, this::report);
  }

  /** The free state, from nothing or from an earlier one of a similar system. */
  public Settled settle(@Nullable Settled start) {
    return explained(() -> Settled.of(experiment, subject(experiment), start));
  }

  /**
   * For a model on a lattice, its {@code sites}, {@code bonds}, {@code next_bonds} and {@code
   * positions} as JSON.
   */
  public String lattice() {
    return Json.write(
        experiment
            .spins()
            .orElseThrow(() -> new BadInputException("the model has no lattice"))
            .lattice());
  }

  /** What {@code qep ground --json} prints. */
  public String ground() {
    return settle(null).json();
  }

  /** What {@code qep gradient --json} prints. */
  public String gradient() {
    GradientReport report = explained(() -> GradientReport.of(experiment));
    return withWarnings(report.json(), report.gradient().warnings());
  }

  /** What {@code qep response --json} prints, with the fidelity susceptibilities or without. */
  public String response(boolean susceptibilities) {
    ResponseReport report =
        explained(() -> ResponseReport.of(experiment, subject(experiment), susceptibilities));
    return withWarnings(report.json(), report.matrix().warnings());
  }

  /**
   * What {@code qep fit --json} prints, with the covariance of the weights in place of a folder.
   */
  public String fitWeights() {
    Experiment.Fitting<?> fitting = explained(experiment::fitting);
    FitResult fit =
        explained(
            () ->
                fitting
                    .fitter()
                    .listener(
                        at ->
                            status =
                                new Status(
                                    "fitting",
                                    0,
                                    "iteration "
                                        + at.history().size()
                                        + ", χ² "
                                        + at.history().get(at.history().size() - 1).chi2()))
                    .fit(fitting.data()));
    var report = new FitReport(fitting, fit);
    Map<String, @Nullable Object> result = report.json();
    result.put("covariance", fit.covariance());
    result.put(
        "history",
        fit.history().stream()
            .filter(FitCheckpoint.Iteration::accepted)
            .map(step -> Json.of(step.chi2()))
            .toList());
    return withWarnings(result, report.warnings());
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

  /**
   * A trained system with its scores.
   *
   * @param scores what {@code qep train --json} prints, without the paths
   * @param validationCosts of each epoch, if rows were held back
   */
  public record Training(Fit fit, String scores, double[] validationCosts) {}

  /** Trains on rows of features, each with the label of its class. */
  public Fit classify(double[][] rows, String[] labels) {
    return train(Frame.ofRows(rows), Frame.of(List.<String[]>of(labels)), true).fit();
  }

  /** Trains on rows of features, each with its targets. */
  public Fit regress(double[][] rows, double[][] targets) {
    return train(Frame.ofRows(rows), Frame.ofRows(targets), false).fit();
  }

  /** Trains on a table, for the labels or the values in another. */
  public Training train(Frame features, Frame targets, boolean classify) {
    return explained(
        () ->
            train(
                experiment
                    .tables()
                    .load(
                        features.with(targets).table(),
                        targets.width(),
                        classify,
                        experiment.encoding())));
  }

  /** Trains on the experiment's own data, as {@code qep train} does, but writes no folder. */
  public Training train() {
    return explained(() -> train(experiment.data()));
  }

  private Training train(EncodedData data) {
    Experiment.Setup<?> setup = experiment.setUp(data.train().encoding());
    Course course = experiment.course(setup.trainer(), data, usual -> usual);
    var listener =
        new Listener() {
          private final DoubleStream.Builder costs = DoubleStream.builder();
          private final DoubleStream.Builder held = DoubleStream.builder();
          private List<String> warnings = List.of();
          private Checkpoint last = course.trainer().start();
          private String detail = "";

          @Override
          public void step(long done, long total) {
            status = new Status("training", (double) done / total, detail);
          }

          @Override
          public void epoch(Epoch epoch) {
            costs.add(epoch.score().cost().mean());
            epoch.validation().ifPresent(score -> held.add(score.cost().mean()));
            warnings = Json.texts(epoch.score().quality().warnings());
            last = epoch.checkpoint();
            detail = "epoch " + epoch.number() + ", cost " + epoch.score().cost();
          }
        };
    Trained<?> trained = course.trainer().listener(listener).fit(course.train(), course.epochs());
    var assessment =
        new Assessment(
            trained,
            course,
            data,
            listener.last,
            counting("scoring", data.train().size() + data.test().map(DataSet::size).orElse(0)));
    notes.addAll(assessment.notes());
    Map<String, @Nullable Object> scores = assessment.json();
    scores.put("notes", notes());
    return new Training(
        new Fit(
            Json.write(Manifest.of(data)),
            List.copyOf(trained.namedWeights().keySet()),
            trained.weights(),
            listener.costs.build().toArray(),
            listener.warnings),
        withWarnings(scores, assessment.warnings()),
        listener.held.build().toArray());
  }

  private Runnable counting(String stage, int total) {
    var done = new AtomicInteger();
    return () -> status = new Status(stage, (double) done.incrementAndGet() / total, "");
  }

  /** The trainer for data that are encoded as a manifest says. */
  public Trainer<?> trainer(String manifest) {
    return experiment.setUp(Manifest.parse(manifest, MANIFEST).encoding()).trainer();
  }

  /** The answers of a {@link Fit} for rows of features. */
  public Predictions predict(String manifest, double[] weights, double[][] rows) {
    return answers(manifest, weights, known -> Frame.ofRows(rows).table()).predictions();
  }

  /** What {@code qep predict --json} prints for a table. */
  public String predictions(String manifest, double[] weights, Frame rows) {
    return json(answers(manifest, weights, known -> rows.table()));
  }

  /** The same for a file. */
  public String predictions(String manifest, double[] weights, Path file) {
    return json(
        answers(
            manifest,
            weights,
            known -> experiment.tables().read(file, known.columns(), known.preparation())));
  }

  private static String json(PredictionTable answers) {
    return withWarnings(
        new LinkedHashMap<>(Map.of("predictions", answers.rows())),
        answers.predictions().quality().warnings());
  }

  private PredictionTable answers(
      String manifest, double[] weights, Function<Manifest, Table> source) {
    return explained(
        () -> {
          Manifest known = Manifest.parse(manifest, MANIFEST);
          Table table = source.apply(known);
          int width = known.preparation().columns().size();
          if (!table.named() && table.isInMemory() && table.names().size() != width) {
            throw new BadInputException(
                "a row has " + table.names().size() + " values, and training had " + width);
          }
          Preparation.Rows inputs =
              experiment.tables().encode(table, known.columns(), known.preparation());
          return PredictionTable.of(
              trainer(manifest).restore(weights, known.encoding()),
              known,
              table,
              inputs,
              counting("predicting", table.size()));
        });
  }

  /** The model, solver and gradient rule, as a map between so many inputs and outputs. */
  public QuantumFunction<?> function(int inputs, int outputs) {
    return experiment.function(inputs, outputs);
  }
}
