package io.qep.app.internal.experiment;

import io.qep.app.internal.config.ConfigNode;
import io.qep.app.internal.data.Columns;
import io.qep.app.internal.data.DataFile;
import io.qep.app.internal.data.Table;
import io.qep.app.internal.table.Cleaning;
import io.qep.app.internal.table.EncodedData;
import io.qep.app.internal.table.Feature;
import io.qep.app.internal.table.Numerals;
import io.qep.app.internal.table.Preparation;
import io.qep.app.internal.table.Survey;
import io.qep.app.internal.table.Totals;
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
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.sampling.ArraySampler;

/**
 * Reads the keys of {@code data:} that concern a table, in a file or in memory: which columns are
 * which, and what the task is.
 */
public final class TableKeys {
  private final ConfigNode keys;
  private final OptionalInt outputs;
  private final Consumer<String> notes;
  private final Cleaning cleaning;
  private final Numerals.Mark mark;
  private final Optional<String> sheet;

  TableKeys(ConfigNode keys, OptionalInt outputs, Consumer<String> notes) {
    this.keys = keys;
    this.outputs = outputs;
    this.notes = notes;
    Stream.of("train", "test", "labels", "test_labels")
        .map(keys::get)
        .filter(ConfigNode::given)
        .forEach(ConfigNode::text);
    if (keys.get("holdout").given()) {
      keys.get("holdout").number();
      if (keys.get("test").given()) {
        throw keys.fault("has both holdout and test. Keep one of them");
      }
    }
    Stream.of("target", "features", "ignore", "categorical")
        .map(keys::get)
        .forEach(s -> s.resolve(s.texts()));
    cleaning = keys.get("cleaning").choice(Cleaning.AUTO);
    mark = keys.get("decimal").choice(Numerals.Mark.AUTO);
    sheet = Optional.of(keys.get("sheet")).filter(ConfigNode::given).map(ConfigNode::text);
  }

  /** New rows for a trained system. */
  public Table read(Path file, Columns columns, Preparation preparation) {
    Table table =
        DataFile.read(
            file, Optional.empty(), sheet, columns.named() ? columns.features() : List.of(), notes);
    return preparation.cleaning() == Cleaning.NONE ? table : Totals.without(table, notes);
  }

  public Preparation.Rows encode(Table table, Columns columns, Preparation preparation) {
    return table.reading(
        () -> preparation.encode(table, preparation.locate(table, columns, notes), mark, notes));
  }

  EncodedData load(EncodingKeys options) {
    List<String> named =
        Stream.of("target", "features").flatMap(key -> keys.get(key).texts().stream()).toList();
    Table table = read(keys.get("train"), keys.get("labels"), named);
    EncodedData data = table.reading(() -> load(table, options));
    return keys.get("test").given() ? withTest(data) : data;
  }

  private EncodedData load(Table table, EncodingKeys options) {
    Targets whole = Targets.of(table, targets(table), cleaning, notes);
    boolean classes = options.isClassification(whole.lookLikeClasses(outputs.orElse(2) > 1));
    return load(whole, classes, options, true);
  }

  /**
   * With so many last columns as targets. The keys that name columns count unless they are meant
   * for a file.
   */
  public EncodedData load(Table table, int targets, boolean classes, EncodingKeys options) {
    int width = table.names().size();
    return load(
        Targets.of(table, IntStream.range(width - targets, width).toArray(), cleaning, notes),
        classes,
        options,
        false);
  }

  private EncodedData load(Targets whole, boolean classify, EncodingKeys options, boolean guessed) {
    boolean own = guessed || !keys.get("train").given();
    int size = whole.table().size();
    int[] order = ArraySampler.shuffle(Seeds.stream(0), IntStream.range(0, size).toArray());
    int held = own ? held(size) : 0;
    int[] heldRows = Arrays.stream(order, 0, held).sorted().toArray();
    Targets train = whole.select(Arrays.stream(order, held, size).sorted().toArray());
    Table table = train.table();
    Preparation surveyed = prepare(table, whole.columns(), own);
    Preparation preparation = options.isPooled() ? surveyed.pooled() : surveyed;
    var columns =
        new Columns(
            preparation.features().stream().map(Feature::name).toList(),
            table.names(whole.columns()),
            table.named());
    keys.get("target").resolve(columns.targets());
    keys.get("features").resolve(columns.features());
    int[] features = columns.features().stream().mapToInt(table::column).toArray();
    double[][] rows = preparation.encode(table, features, mark, notes).values();
    Encoding encoding =
        classify
            ? options.classification(
                rows, classes(cleaning == Cleaning.NONE ? train : whole, options, guessed))
            : options.regression(rows, train.numbers(mark, notes));
    int needed = encoding.task().outputs();
    if (outputs.orElse(needed) != needed) {
      throw keys.get("target")
          .fault("needs " + needed + " outputs, but the model has " + outputs.getAsInt());
    }
    Optional<DataSet> test =
        Optional.of(whole.select(heldRows))
            .filter(rest -> held > 0)
            .map(
                rest ->
                    examples(
                        encoding,
                        rest,
                        preparation
                            .encode(
                                rest.table(),
                                features,
                                mark,
                                note -> notes.accept("among the rows held out, " + note))
                            .values()));
    return new EncodedData(
        examples(encoding, train, rows),
        test,
        columns,
        Arrays.stream(heldRows).mapToObj(whole.table()::rowNumber).toList(),
        preparation,
        true);
  }

  /** The rows are drawn without regard to the seed, so that all runs share their split. */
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

  private EncodedData withTest(EncodedData data) {
    Columns columns = data.columns();
    List<String> all =
        Stream.concat(columns.features().stream(), columns.targets().stream()).toList();
    Table table =
        read(keys.get("test"), keys.get("test_labels"), columns.named() ? all : List.of());
    int[] found = table.reading(() -> columns.locate(table, all, notes));
    int split = columns.features().size();
    Targets test =
        Targets.of(table, Arrays.copyOfRange(found, split, found.length), cleaning, notes);
    double[][] rows =
        data.preparation().encode(test.table(), Arrays.copyOf(found, split), mark, notes).values();
    return new EncodedData(
        data.train(),
        Optional.of(examples(data.train().encoding(), test, rows)),
        columns,
        List.of(),
        data.preparation(),
        true);
  }

  private Table read(ConfigNode name, ConfigNode labels, List<String> expected) {
    Path file = name.file();
    Table table =
        DataFile.read(
            file,
            labels.given() ? Optional.of(labels.file()) : Optional.empty(),
            sheet,
            expected,
            notes);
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

  private Preparation prepare(Table table, int[] targets, boolean own) {
    Function<String, int[]> named = key -> own ? find(table, keys.get(key)) : new int[0];
    Set<Integer> left =
        IntStream.concat(IntStream.of(targets), IntStream.of(named.apply("ignore")))
            .boxed()
            .collect(Collectors.toSet());
    int[] listed = named.apply("features");
    if (IntStream.of(listed).anyMatch(left::contains)) {
      throw keys.get("features").fault("names a column that is the target or is ignored");
    }
    int[] all =
        IntStream.range(0, table.names().size())
            .filter(c -> IntStream.of(targets).noneMatch(t -> t == c))
            .toArray();
    return new Survey(
            table,
            cleaning,
            mark,
            IntStream.of(named.apply("categorical")).boxed().collect(Collectors.toSet()),
            outputs.isEmpty(),
            notes)
        .prepare(
            all,
            listed.length > 0 ? listed : IntStream.of(all).filter(c -> !left.contains(c)).toArray(),
            listed.length > 0);
  }

  private static int[] find(Table table, ConfigNode names) {
    return names.list().stream().mapToInt(n -> n.check(() -> table.column(n.text()))).toArray();
  }

  /** One output for each class, unless the model has a single one for two classes. */
  private Classification classes(Targets targets, EncodingKeys options, boolean guessed) {
    if (targets.columns().length > 1) {
      throw options.notClasses("it has " + targets.columns().length + " target columns");
    }
    List<String> labels = targets.classes(notes);
    Table table = targets.table();
    if (labels.size() < 2
        || (guessed
            && labels.size() > Targets.MOST_NUMBERED_CLASSES
            && 2 * labels.size() > table.size())) {
      throw new BadInputException(
          "%s: column %s has %s distinct value%s in %s rows, so there are no classes to learn"
              .formatted(
                  table.file(),
                  table.names().get(targets.columns()[0]),
                  labels.size(),
                  labels.size() == 1 ? "" : "s",
                  table.size()));
    }
    Classification classes = Classification.of(labels);
    return outputs.orElse(0) == 1 && labels.size() == 2
        ? Classification.bySign(classes.labels().get(0), classes.labels().get(1))
        : classes;
  }

  private DataSet examples(Encoding encoding, Targets targets, double[][] rows) {
    return encoding.task() instanceof Classification classes
        ? encoding.labelled(rows, targets.labels(classes.labels()))
        : encoding.valued(rows, targets.numbers(mark, notes));
  }
}
