package io.qep.app.internal.experiment;

import io.qep.app.internal.config.ConfigNode;
import io.qep.app.internal.config.Yaml;
import io.qep.app.internal.data.Table;
import io.qep.app.internal.io.Progress;
import io.qep.app.internal.models.ModelSpec;
import io.qep.app.internal.models.Spins;
import io.qep.app.internal.solvers.ByEffort;
import io.qep.app.internal.table.EncodedData;
import io.qep.models.Model;
import io.qep.models.Operator;
import io.qep.models.solver.Effort;
import io.qep.models.solver.Solver;
import io.qep.models.solver.Warning;
import io.qep.numerics.Vectorization;
import io.qep.training.Encoding;
import io.qep.training.Nudge;
import io.qep.training.QuantumFunction;
import io.qep.training.Trainer;
import io.qep.training.fit.Fitter;
import io.qep.training.fit.Observation;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.regex.Pattern;

/** An experiment file whose keys have all been checked. Data are read only when asked for. */
public final class Experiment<O extends Operator<O>> {
  /** A model and an input to it. */
  public record Posed<O extends Operator<O>>(Model<O> model, double[] input) {}

  /**
   * A model, its fitter and the data to fit.
   *
   * @param files the settings that name files of snapshots
   * @param warnings about the data
   */
  public record Fitting<O extends Operator<O>>(
      Model<O> model,
      Fitter<O> fitter,
      List<Observation> data,
      Optional<Spins.Drawing> drawing,
      List<ConfigNode> files,
      List<Warning> warnings) {}

  /** A model and its trainer. */
  public record Setup<O extends Operator<O>>(Model<O> model, Trainer<O> trainer) {}

  /** The keys that only a fit reads, which other commands pass over in silence. */
  private static final Pattern OF_FITS =
      Pattern.compile("fit[.].*|data[.](up|reversed|.*[.](error|snapshots))");

  private final ConfigNode root;
  private final long seed;
  private final ModelSpec<O> blueprint;
  private final CostKeys cost;
  private final DataKeys data;
  private final Solver<O> solver;
  private final Nudge nudge;
  private final MeasurementKeys measurement;
  private final TrainingKeys training;
  private final Consumer<String> notes;

  private Experiment(
      ConfigNode root,
      long seed,
      ModelSpec<O> blueprint,
      Consumer<String> notes,
      Consumer<String> progress) {
    this.root = root;
    this.seed = seed;
    this.blueprint = blueprint;
    this.notes = notes;
    cost = new CostKeys(root.get("cost"), blueprint.isPreset());
    data = new DataKeys(root.get("data"), blueprint, !cost.hasTargets(), seed, notes);
    solver =
        Registry.solver(root.get("solver"), blueprint.family())
            .reporting(Progress.occasionally(progress));
    nudge = GradientKeys.read(root.get("gradient"), solver);
    measurement = new MeasurementKeys(root);
    training = new TrainingKeys(root.get("training"));
    root.get("fit").only(FitKeys.KEYS);
    Vectorization.fallbackReason()
        .ifPresent(reason -> notes.accept("the slower scalar kernels are in use: " + reason));
  }

  public static Experiment<?> read(ConfigNode root, Path file, Consumer<String> notes) {
    return read(root, file, notes, notes);
  }

  /** The same with another place for the lines of a long search. */
  public static Experiment<?> read(
      ConfigNode root, Path file, Consumer<String> notes, Consumer<String> progress) {
    root.locateIn(file);
    root.only(
        MeasurementKeys.and(
            "seed", "model", "cost", "data", "solver", "gradient", "training", "fit"));
    ConfigNode seed = root.get("seed");
    long value = seed.given() ? seed.longInteger() : seed.resolve(1L);
    return new Experiment<>(root, value, Registry.model(root.get("model"), notes), notes, progress);
  }

  public long seed() {
    return seed;
  }

  public Solver<O> solver() {
    return solver;
  }

  public Optional<Spins> spins() {
    return blueprint.spins();
  }

  /** The samples of a precise measurement, for a solver that has that key. */
  public Optional<Number> samples() {
    return ByEffort.pick(root.get("solver").get("samples"), Effort.PRECISE).usedNumber();
  }

  public EncodedData data() {
    requireOperators();
    return data.load();
  }

  /** Refuses a model with nothing but entropies among its outputs. */
  public void requireOperators() {
    root.get("model")
        .check(
            () -> {
              spins().ifPresent(Spins::requireOperators);
              return root;
            });
  }

  /** Tells the user of a choice, in the command line and in a program alike. */
  public void note(String text) {
    notes.accept(text);
  }

  /** For a result that is of one example. */
  public void noteFirstOf(int examples) {
    int count = Math.max(examples, data.examples());
    if (count > 1) {
      note("this is for the first of the " + count + " examples");
    }
  }

  /** The model for so many inputs and outputs, without a look at the data. */
  public Model<O> model(int inputs, int outputs) {
    return root.get("model").check(() -> blueprint.factory().build(inputs, outputs, seed));
  }

  public double checkpointSeconds() {
    return training.checkpointSeconds();
  }

  /** The model's number of outputs, unless it is built for the data. */
  public OptionalInt outputs() {
    return blueprint.outputs();
  }

  /** For data that are not the file's own. */
  public EncodingKeys encoding() {
    return new EncodingKeys(root.get("data"), blueprint.isPreset());
  }

  /** For rows that are not the file's own. */
  public TableKeys tables() {
    return new TableKeys(root.get("data"), blueprint.outputs(), notes);
  }

  /**
   * How a trainer goes through some data. {@code epochs} may put another number in place of the
   * default.
   */
  public Course course(Trainer<?> trainer, EncodedData encoded, IntUnaryOperator epochs) {
    return training.course(trainer, encoded, epochs, blueprint.isSpinNetwork());
  }

  public QuantumFunction<O> function(int inputs, int outputs) {
    Model<O> model = model(inputs, outputs);
    if (model.inputCount() != inputs || model.outputs().size() != outputs) {
      throw root.get("model")
          .fault(
              "has %s inputs and %s outputs, not %s and %s"
                  .formatted(model.inputCount(), model.outputs().size(), inputs, outputs));
    }
    return new QuantumFunction<>(model, solver, nudge);
  }

  /** The file as it was understood, with every default that has been used so far. */
  public String resolved() {
    return "# The experiment as qep ran it, with every default.\n" + Yaml.write(root);
  }

  /** Every value of {@link #resolved}, by its path. */
  public Map<String, String> values() {
    return Yaml.parse(resolved(), "the experiment").flattened();
  }

  /** Of some values as they were written, the paths that named a file and now hold its numbers. */
  public List<String> readFromFiles(Map<String, String> written) {
    Map<String, String> now = values();
    return written.entrySet().stream()
        .filter(setting -> !Table.isNumeral(setting.getValue()))
        .map(setting -> setting.getKey().replaceFirst("\\.file$", ""))
        .filter(
            path ->
                Table.isNumeral(
                    now.getOrDefault(path + "[0]", now.getOrDefault(path + "[0][0]", ""))))
        .toList();
  }

  /** Whether a path of {@link #values} was given, and is not a default. */
  public boolean gives(String path) {
    return root.gives(path);
  }

  /** Whether its examples have targets. A preset is built for data, and so always needs them. */
  public boolean hasTargets() {
    return blueprint.isPreset() || (data.given() && data.inputWithoutTarget().isEmpty());
  }

  /** The model with an input that has no target. Without data, every input is 0. */
  public Posed<O> inputWithoutTarget() {
    Optional<double[]> written = data.inputWithoutTarget();
    int inputs = written.map(input -> input.length).orElse(0);
    Model<O> model = blueprint.factory().build(inputs, blueprint.outputs().getAsInt(), seed);
    if (written.isPresent()) {
      requireInputs(model, inputs);
    } else if (model.inputCount() > 0) {
      notes.accept("there are no data, so every input is 0");
    }
    noteUnread();
    return new Posed<>(model, written.orElseGet(() -> new double[model.inputCount()]));
  }

  /** The model and trainer for data in some encoding. */
  public Setup<O> setUp(Encoding encoding) {
    int inputs = encoding.features().columns();
    Model<O> model = model(inputs, encoding.task().outputs());
    requireInputs(model, inputs);
    Trainer<O> trainer =
        Trainer.of(model, solver, nudge).seed(seed).cost(cost.cost(encoding.task()));
    noteEntropies();
    Trainer<O> measured = measurement.configure(trainer);
    noteUnread();
    return new Setup<>(model, training.configure(measured));
  }

  /** Reads the data as measurements. */
  public Fitting<O> fitting() {
    if (blueprint.isPreset()) {
      throw root.get("model")
          .fault(
              "is built for a data set, and a fit needs one whose outputs are written out, such as kind: spins or ising");
    }
    Model<O> model = blueprint.factory().build(data.inputs(), blueprint.outputs().getAsInt(), seed);
    noteEntropies();
    requireOperators();
    var reader =
        new MeasuredData(model, data.means(), root.get("model").entries().containsKey("C6"));
    List<Observation> measured = reader.read();
    Fitter<O> fitter = FitKeys.configure(root, Fitter.of(model, solver).seed(seed));
    root.check(
        () -> {
          fitter.check(measured);
          return fitter;
        });
    noteUnread();
    return new Fitting<>(
        model,
        fitter,
        measured,
        blueprint.spins().map(Spins::drawing),
        reader.files(),
        reader.warnings());
  }

  private void requireInputs(Model<O> model, int inputs) {
    if (model.inputCount() != inputs) {
      throw root.get("data")
          .fault(
              "gives %s inputs, but the model takes %s. Inputs are numbered from 0"
                  .formatted(inputs, model.inputCount()));
    }
  }

  private void noteEntropies() {
    spins().stream()
        .flatMap(spins -> spins.entropies().stream())
        .forEach(
            entropy ->
                notes.accept(
                    entropy.name()
                        + " is no operator, so only ground and compare give it, and it takes no target"));
  }

  private void noteUnread() {
    root.unread().stream()
        .filter(key -> !OF_FITS.matcher(key.path()).matches())
        .forEach(key -> notes.accept(key.describe() + " has no effect here"));
  }
}
