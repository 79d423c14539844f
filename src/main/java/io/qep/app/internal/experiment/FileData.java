package io.qep.app.internal.experiment;

import io.qep.app.internal.config.ConfigNode;
import io.qep.app.internal.data.Columns;
import io.qep.app.internal.data.DataFile;
import io.qep.app.internal.data.EncodedData;
import io.qep.app.internal.data.Table;
import io.qep.app.internal.io.Suggestions;
import io.qep.models.BadInputException;
import io.qep.models.Seeds;
import io.qep.training.Classification;
import io.qep.training.DataSet;
import io.qep.training.Encoding;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.sampling.ArraySampler;

/** Training and test data in files: which columns are which, and what the task is. */
public final class FileData {
  /** More distinct whole numbers than this are a quantity, not classes. */
  private static final int MOST_NUMBERED_CLASSES = 20;

  private final ConfigNode keys;

  private final OptionalInt outputs;
  private final Consumer<String> notes;

  FileData(ConfigNode keys, OptionalInt outputs, Consumer<String> notes) {
    this.keys = keys;

    this.outputs = outputs;
    this.notes = notes;
    keys.get("train").text();
    Stream.of("test", "labels", "test_labels")
        .map(keys::get)
        .filter(ConfigNode::given)
        .forEach(ConfigNode::text);
    if (keys.get("holdout").given()) {
      keys.get("holdout").number();
      if (keys.get("test").given()) {
        throw keys.fault("has both holdout and test. Keep one of them");
      }
    }
    Stream.of("target", "features", "ignore").map(keys::get).forEach(s -> s.resolve(s.texts()));
  }

  EncodedData load(EncodingKeys options) {
    List<String> named =
        Stream.of("target", "features").flatMap(key -> keys.get(key).texts().stream()).toList();
    Table whole = read(keys.get("train"), keys.get("labels"), named);
    int[] order = shuffled(whole.size());
    int held = held(whole.size());
    Table table = whole.select(Arrays.stream(order, held, order.length).sorted().toArray());
    int[] targets = targets(table);
    int[] features = features(table, targets);
    var columns = new Columns(table.names(features), table.names(targets), table.named());
    keys.get("target").resolve(columns.targets());
    keys.get("features").resolve(columns.features());
    double[][] rows = table.numbers(features);
    Encoding encoding =
        options.isClassification(looksLikeClasses(table, targets))
            ? options.classification(rows, classes(table, targets, options))
            : options.regression(rows, table.numbers(targets));
    int needed = encoding.task().outputs();
    if (outputs.orElse(needed) != needed) {
      throw keys.get("target")
          .fault("needs " + needed + " outputs, but the model has " + outputs.getAsInt());
    }
    Optional<DataSet> test = Optional.empty();
    if (held > 0) {
      Table rest = whole.select(Arrays.stream(order, 0, held).sorted().toArray());
      test = Optional.of(encode(encoding, rest, rest.numbers(features), targets));
    } else if (keys.get("test").given()) {
      test = Optional.of(test(encoding, columns));
    }
    return new EncodedData(
        encode(encoding, table, rows, targets),
        test,
        columns,
        Arrays.stream(order, 0, held).sorted().mapToObj(whole::rowNumber).toList());
  }

  /**
   * The order in which rows are held out. It ignores the seed, so that all runs share their split.
   */
  private static int[] shuffled(int rows) {
    return ArraySampler.shuffle(Seeds.stream(0), IntStream.range(0, rows).toArray());
  }

  private int held(int rows) {
    ConfigNode holdout = keys.get("holdout");
    if (!holdout.given()) {
      return 0;
    }
    double count = holdout.number() < 1 ? Math.rint(holdout.number() * rows) : holdout.number();
    if (count < 1 || count >= rows || count != Math.rint(count)) {
      throw holdout.fault(
          "must be a number or a share of the " + rows + " rows that leaves some on either side");
    }
    return (int) count;
  }

  private DataSet test(Encoding encoding, Columns columns) {
    List<String> all =
        Stream.concat(columns.features().stream(), columns.targets().stream()).toList();
    Table table =
        read(keys.get("test"), keys.get("test_labels"), columns.named() ? all : List.of());
    int[] found = columns.locate(table, all, notes);
    int split = columns.features().size();
    double[][] rows = table.numbers(Arrays.copyOf(found, split));
    return encode(encoding, table, rows, Arrays.copyOfRange(found, split, found.length));
  }

  private Table read(ConfigNode name, ConfigNode labels, List<String> expected) {
    Path file = name.file();
    Table table =
        DataFile.read(
            file, labels.given() ? Optional.of(labels.file()) : Optional.empty(), expected, notes);
    if (DataFile.lacksLabels(file, table)) {
      throw labels.fault("must name the file with the labels of " + file);
    }
    return table;
  }

  private int[] targets(Table table) {
    ConfigNode target = keys.get("target");
    if (!target.list().isEmpty()) {
      return find(table, target);
    }
    int last = table.names().size() - 1;
    notes.accept("data.target is not set, so it is the last column, " + table.names().get(last));
    return new int[] {last};
  }

  private int[] features(Table table, int[] targets) {
    ConfigNode listed = keys.get("features");
    Set<Integer> left =
        IntStream.concat(IntStream.of(targets), IntStream.of(find(table, keys.get("ignore"))))
            .boxed()
            .collect(Collectors.toSet());
    int[] features =
        listed.list().isEmpty()
            ? IntStream.range(0, table.names().size()).filter(c -> !left.contains(c)).toArray()
            : find(table, listed);
    if (IntStream.of(features).anyMatch(left::contains)) {
      throw listed.fault("names a column that is the target or is ignored");
    }
    if (features.length == 0) {
      throw new BadInputException(table.file() + " has no column of features beside the target");
    }
    return features;
  }

  private static int[] find(Table table, ConfigNode names) {
    return names.list().stream().mapToInt(n -> n.check(() -> table.column(n.text()))).toArray();
  }

  /**
   * Text is classes, and so are two values, or a few whole numbers that recur. A column of mostly
   * numbers is judged by those, so that a stray word in a quantity is reported, not made a class.
   */
  private boolean looksLikeClasses(Table table, int[] targets) {
    if (targets.length > 1) {
      return false;
    }
    double[] numbers = table.numbersIn(targets[0]);
    if (2 * numbers.length <= table.size()) {
      return true;
    }
    long distinct = Arrays.stream(numbers).distinct().count();
    boolean few = distinct <= MOST_NUMBERED_CLASSES && 3 * distinct <= numbers.length;
    boolean whole = Arrays.stream(numbers).allMatch(y -> y == Math.rint(y));
    return whole && (distinct == 2 || (few && outputs.orElse(2) > 1));
  }

  private Classification classes(Table table, int[] targets, EncodingKeys options) {
    if (targets.length > 1) {
      throw options.notClasses("it has " + targets.length + " target columns");
    }
    List<String> labels = table.labels(targets[0]);
    long distinct = labels.stream().distinct().count();
    if (distinct < 2 || (distinct > MOST_NUMBERED_CLASSES && 2 * distinct > labels.size())) {
      throw new BadInputException(
          "%s: column %s has %s distinct value%s in %s rows, so there are no classes to learn"
              .formatted(
                  table.file(),
                  table.names().get(targets[0]),
                  distinct,
                  distinct == 1 ? "" : "s",
                  labels.size()));
    }
    return classes(labels, outputs);
  }

  /** One output for each class, unless the model has a single one for two classes. */
  public static Classification classes(List<String> labels, OptionalInt outputs) {
    Classification classes = Classification.of(labels);
    return outputs.orElse(0) == 1 && classes.labels().size() == 2
        ? Classification.bySign(classes.labels().get(0), classes.labels().get(1))
        : classes;
  }

  private static DataSet encode(Encoding encoding, Table table, double[][] rows, int[] targets) {
    if (!(encoding.task() instanceof Classification classes)) {
      return encoding.valued(rows, table.numbers(targets));
    }
    List<String> labels = table.labels(targets[0]);
    for (int row = 0; row < labels.size(); row++) {
      if (!classes.labels().contains(labels.get(row))) {
        throw table.fault(
            row,
            targets[0],
            "the training data have no class '"
                + labels.get(row)
                + "'."
                + Suggestions.suggest(labels.get(row), classes.labels()));
      }
    }
    return encoding.labelled(rows, labels);
  }
}
