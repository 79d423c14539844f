package io.qep.app.internal.experiment;

import io.qep.app.internal.config.ConfigNode;
import io.qep.app.internal.data.Columns;
import io.qep.app.internal.models.Spins;
import io.qep.app.internal.table.EncodedData;
import io.qep.training.Classification;
import io.qep.training.Encoding;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Examples written in the experiment file, whose targets are the wanted outputs themselves. */
final class InlineData {
  private final List<ConfigNode> examples;
  private final double[][] inputs;
  private final double[][] targets;
  private final boolean factors;

  /** With {@code factors}, there is one example without inputs by default, and each y is all 1. */
  InlineData(ConfigNode list, Means means, boolean factors) {
    OptionalInt outputs = means.outputs();
    this.factors = factors;
    examples =
        factors && !list.given()
            ? List.of(new ConfigNode(list.path(), list.describe()))
            : list.list();
    if (examples.isEmpty()) {
      throw list.fault("is empty");
    }
    examples.forEach(example -> example.only("x", "y", "error", "snapshots"));
    inputs = examples.stream().map(e -> e.get("x").numbers()).toArray(double[][]::new);
    targets =
        examples.stream()
            .map(
                e ->
                    factors && !e.get("y").given()
                        ? DoubleStream.generate(() -> 1).limit(outputs.orElse(1)).toArray()
                        : means.values(e.get("y")).flat())
            .toArray(double[][]::new);
    int width = outputs.orElse(targets[0].length);
    for (int i = 0; i < inputs.length; i++) {
      if (inputs[i].length != inputs[0].length) {
        throw examples
            .get(i)
            .get("x")
            .fault("has " + inputs[i].length + " values, but the first has " + inputs[0].length);
      }
      if (targets[i].length != width && targets[i].length > 0) {
        means.spins().ifPresent(Spins::requireOperators);
        throw examples
            .get(i)
            .get("y")
            .fault("has " + targets[i].length + " values, but there are " + width + " outputs");
      }
    }
  }

  int inputs() {
    return inputs[0].length;
  }

  int size() {
    return inputs.length;
  }

  Optional<double[]> inputWithoutTarget() {
    return targets[0].length == 0 ? Optional.of(inputs[0]) : Optional.empty();
  }

  EncodedData load(EncodingKeys keys) {
    for (int i = 0; i < targets.length; i++) {
      if (targets[i].length == 0) {
        throw examples.get(i).get("y").fault("is missing");
      }
    }
    Optional<Classification> classes = factors ? Optional.empty() : classes();
    Encoding encoding =
        keys.isClassification(classes.isPresent())
            ? keys.classification(
                inputs,
                classes.orElseThrow(
                    () ->
                        keys.notClasses(
                            "each y must be a single 1 among -1s or among 0s, or one such value")))
            : keys.regression(inputs, targets);
    var columns = new Columns(names("x", inputs[0].length), names("y", targets[0].length), false);
    return new EncodedData(encoding.valued(inputs, targets), Optional.empty(), columns);
  }

  /** Targets are classes if they are one-hot, or one output that is either on or off. */
  private Optional<Classification> classes() {
    int width = targets[0].length;
    int off = Arrays.stream(targets).flatMapToDouble(Arrays::stream).anyMatch(y -> y == 0) ? 0 : -1;
    for (double[] target : targets) {
      long on = Arrays.stream(target).filter(y -> y == 1).count();
      if (Arrays.stream(target).anyMatch(y -> y != 1 && y != off) || (width > 1 && on != 1)) {
        return Optional.empty();
      }
    }
    if (width == 1) {
      return Optional.of(
          new Classification(List.of(Integer.toString(off), "1"), new double[][] {{off}, {1}}));
    }
    double[][] codes = new double[width][width];
    for (int k = 0; k < width; k++) {
      Arrays.fill(codes[k], off);
      codes[k][k] = 1;
    }
    return Optional.of(new Classification(names("", width), codes));
  }

  private static List<String> names(String prefix, int count) {
    return IntStream.range(0, count).mapToObj(i -> prefix + i).toList();
  }
}
