package io.qep.app.internal.result;

import io.qep.app.internal.experiment.Experiment;
import io.qep.app.internal.models.Spins;
import io.qep.app.internal.run.FitFolder;
import io.qep.app.internal.run.Manifest;
import io.qep.app.internal.run.RunFolder;
import io.qep.app.internal.table.EncodedData;
import io.qep.models.BadInputException;
import io.qep.models.Model;
import io.qep.models.Operator;
import io.qep.models.solver.Effort;
import io.qep.models.solver.Solver;
import io.qep.models.solver.Supervisor;
import io.qep.training.DataSet;
import io.qep.training.Example;
import io.qep.training.Trainer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * A model at some weights with its training examples: an experiment at its start, or a trained run.
 *
 * @param trainer empty if the examples have no targets
 */
public record ModelAtWeights<O extends Operator<O>>(
    Model<O> model,
    double[] weights,
    List<Example> examples,
    Optional<Trainer<O>> trainer,
    Solver<O> solver,
    long seed,
    Optional<Spins> spins) {
  /** The experiment file that a path is, or that a run folder holds. */
  public static Path experimentFile(Path path) {
    if (!Files.isDirectory(path)) {
      return path;
    }
    var folder = new RunFolder(path);
    if (!FitFolder.isAt(path)) {
      folder.manifest();
    }
    return folder.experimentFile();
  }

  /** For the experiment that was read from {@link #experimentFile}. */
  public static ModelAtWeights<?> of(Path path, Experiment<?> experiment) {
    if (FitFolder.isAt(path)) {
      new FitFolder(new RunFolder(path)).requireItsPositions(experiment);
      return untrained(experiment).at(new RunFolder(path));
    }
    return Files.isDirectory(path)
        ? trained(new RunFolder(path), experiment)
        : untrained(experiment);
  }

  public static <O extends Operator<O>> ModelAtWeights<O> untrained(Experiment<O> experiment) {
    if (experiment.hasTargets()) {
      DataSet train = experiment.data().train();
      Experiment.Setup<O> setup = experiment.setUp(train.encoding());
      return of(
          experiment,
          setup.model(),
          setup.model().startingWeights(),
          train.examples(),
          Optional.of(setup.trainer()));
    }
    return posed(experiment, experiment.inputWithoutTarget());
  }

  /** At its start, with one input and no target. */
  public static <O extends Operator<O>> ModelAtWeights<O> posed(
      Experiment<O> experiment, Experiment.Posed<O> posed) {
    return of(
        experiment,
        posed.model(),
        posed.model().startingWeights(),
        List.of(new Example(posed.input(), new double[0])),
        Optional.empty());
  }

  private static <O extends Operator<O>> ModelAtWeights<O> trained(
      RunFolder folder, Experiment<O> experiment) {
    EncodedData data = experiment.data();
    if (!folder.manifest().hasSameData(Manifest.of(data))) {
      throw new BadInputException(
          "the training data of "
              + folder.path()
              + " have changed since the run. Point --set data.train= at the original");
    }
    Experiment.Setup<O> setup = experiment.setUp(data.train().encoding());
    return of(
        experiment,
        setup.model(),
        folder.weights(setup.model().weights()),
        data.train().examples(),
        Optional.of(setup.trainer()));
  }

  private static <O extends Operator<O>> ModelAtWeights<O> of(
      Experiment<O> experiment,
      Model<O> model,
      double[] weights,
      List<Example> examples,
      Optional<Trainer<O>> trainer) {
    return new ModelAtWeights<>(
        model,
        weights,
        examples,
        trainer,
        experiment.solver().at(Effort.PRECISE),
        experiment.seed(),
        experiment.spins());
  }

  /** The same for work on its first example alone, of which the user is told. */
  public ModelAtWeights<O> first(Experiment<?> experiment) {
    experiment.noteFirstOf(examples.size());
    return this;
  }

  private ModelAtWeights<O> at(RunFolder folder) {
    return new ModelAtWeights<>(
        model, folder.weights(model.weights()), examples, trainer, solver, seed, spins);
  }

  /** The same with a supervisor for its searches, and another place for the solver's lines. */
  public ModelAtWeights<O> supervised(Supervisor supervisor, Consumer<String> lines) {
    return new ModelAtWeights<>(
        model,
        weights,
        examples,
        trainer,
        solver.supervised(supervisor).reporting(lines),
        seed,
        spins);
  }

  public O hamiltonian(int example) {
    return model.hamiltonian(weights, examples.get(example).input());
  }

  /** Refuses what the solver cannot take. */
  public void check() {
    solver.check(hamiltonian(0));
  }

  /** Empty without a target or a weight. */
  Optional<GradientReport> gradient(int example) {
    return trainer
        .filter(t -> weights.length > 0)
        .map(t -> new GradientReport(model, t.gradient(weights, examples.get(example))));
  }
}
