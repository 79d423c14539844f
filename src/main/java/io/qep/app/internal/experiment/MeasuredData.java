package io.qep.app.internal.experiment;

import io.qep.app.internal.config.ConfigNode;
import io.qep.app.internal.data.SnapshotFile;
import io.qep.app.internal.data.Source;
import io.qep.app.internal.data.ValueFile;
import io.qep.app.internal.models.Blockade;
import io.qep.app.internal.models.Spins;
import io.qep.models.Model;
import io.qep.models.solver.Warning;
import io.qep.training.fit.Observation;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Reads the examples of {@code data:} as measurements to fit. */
final class MeasuredData {
  private final ConfigNode keys;
  private final Model<?> model;
  private final Means reader;
  private final boolean rydberg;
  private final List<ConfigNode> files = new ArrayList<>();
  private final List<Warning> warnings = new ArrayList<>();

  /** A Rydberg array's bits count its excited atoms, and a qubit's 0 is its spin up. */
  MeasuredData(Model<?> model, Means reader, boolean rydberg) {
    keys = reader.data();
    this.model = model;
    this.reader = reader;
    this.rydberg = rydberg;
  }

  /** The settings that named files of snapshots. */
  List<ConfigNode> files() {
    return List.copyOf(files);
  }

  /** Doubts about how the data were read. */
  List<Warning> warnings() {
    return List.copyOf(warnings);
  }

  List<Observation> read() {
    if (keys.get("snapshots").given()) {
      return List.of(ofSnapshots(keys.get("snapshots"), input(keys, new double[0])));
    }
    if (!keys.get("examples").given()) {
      throw keys.fault(
          "has nothing to fit. Give {examples: [{y: [...], error: [...]}]} or {snapshots: FILE}");
    }
    return keys.get("examples").list().stream().map(this::example).toList();
  }

  private double[] input(ConfigNode place, double[] input) {
    if (input.length != model.inputCount()) {
      throw place.fault(
          "gives %s inputs, but the model takes %s. Inputs are numbered from 0"
              .formatted(input.length, model.inputCount()));
    }
    return input;
  }

  private Observation example(ConfigNode example) {
    double[] input = input(example, example.get("x").numbers());
    ConfigNode error = example.get("error");
    ValueFile.Values given = reader.values(example.get("y"));
    double[] means = given.flat();
    if (example.get("snapshots").given()) {
      if (means.length > 0 || error.given()) {
        throw example.fault("has snapshots, which give its y and error. Keep one or the other");
      }
      return ofSnapshots(example.get("snapshots"), input);
    }
    if (means.length == 0) {
      throw example.get("y").fault("is missing. Give the measured means, or snapshots");
    }
    if (!error.given()) {
      return Observation.of(input, means);
    }
    double[] errors = reader.errors(error, given);
    if (errors.length != 1 && errors.length != means.length) {
      throw error.fault(
          "has " + errors.length + " values, but there are " + means.length + " outputs");
    }
    return error.check(
        () ->
            Observation.of(
                input,
                means,
                IntStream.range(0, means.length)
                    .mapToDouble(k -> errors[k % errors.length])
                    .toArray()));
  }

  private Observation ofSnapshots(ConfigNode key, double[] input) {
    Spins known =
        reader
            .spins()
            .orElseThrow(() -> key.fault("needs a model of spins with its outputs written out"));
    ConfigNode up = keys.get("up");
    int bit = up.integer(rydberg ? 1 : 0);
    if (bit != 0 && bit != 1) {
      throw up.fault("must be 0 or 1: the bit that stands for Z = +1");
    }
    var convention =
        new SnapshotFile.Convention(bit, !up.given(), keys.get("reversed").flag(false));
    Source source = reader.source(key);
    Optional<Blockade> blockade = rydberg ? Optional.of(known.blockade(input)) : Optional.empty();
    Observation observation =
        key.check(
            () ->
                Observation.of(
                    input,
                    known.moments(
                        source,
                        convention,
                        (outcome, count) ->
                            blockade.ifPresent(pairs -> pairs.add(outcome, count)))));
    source.file().ifPresent(files::add);
    blockade.flatMap(pairs -> pairs.warning(key.path(), bit)).ifPresent(warnings::add);
    return observation;
  }
}
