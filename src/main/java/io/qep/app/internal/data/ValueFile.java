package io.qep.app.internal.data;

import io.qep.app.internal.io.Suggestions;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Reads a value for each site, bond or output: by name where the file has names, and otherwise row
 * by row.
 */
public final class ValueFile {
  /**
   * What is looked for.
   *
   * @param column the names of a column that holds the values, where there are several
   * @param names of the values, in their order
   * @param meaning what a name stands for, if anything. Names are the same if that is equal
   * @param numbered whether other names may give the order by their numbers
   * @param counts how many values there may be
   */
  public record Wanted(
      Pattern column,
      List<String> names,
      Function<String, Optional<?>> meaning,
      boolean numbered,
      IntPredicate counts) {
    /** A unit may follow. */
    boolean isColumn(String name) {
      return column.matcher(name.replaceFirst(" *[(\\[][^)\\]]*.$", "")).matches();
    }
  }

  /** What gave some values their order. */
  public enum Order {
    /** They have no names. */
    WRITTEN,
    NAMES,
    /** Their names, which stood in another order. */
    CHANGED
  }

  /** As rows, whose number the caller checks. */
  public record Values(double[][] rows, Order order) {
    /** Row after row. */
    public double[] flat() {
      return ValueFile.flat(rows);
    }
  }

  private final Wanted wanted;
  private final Consumer<String> notes;
  private final Labels labels;
  private Table table;
  private Order order = Order.WRITTEN;

  private ValueFile(Table table, Wanted wanted, Consumer<String> notes) {
    this.table = table;
    this.wanted = wanted;
    this.notes = notes;
    labels = new Labels(table, wanted, this::note);
  }

  /** The setting keeps the values, so that a stored experiment does not depend on the file. */
  public static Values read(Source source, Wanted wanted) {
    if (source.isNumber() || source.isPlainList()) {
      return new Values(source.rows(), Order.WRITTEN);
    }
    Values values =
        source.read(
            new NumberSheet(wanted::isColumn, false),
            table -> new ValueFile(table, wanted, source.notes()).read(source));
    source.key().resolve(Arrays.stream(values.flat()).boxed().toList());
    return values;
  }

  private Values read(Source source) {
    double[][] rows = rows();
    int count = flat(rows).length;
    if (source.file().isPresent()) {
      note(
          "%s value%s for %s%s"
              .formatted(
                  count,
                  count == 1 ? "" : "s",
                  source.key().path(),
                  order == Order.CHANGED ? ", put in the order of their names" : ""));
    }
    return new Values(rows, order);
  }

  private static double[] flat(double[][] rows) {
    return Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray();
  }

  private void note(String text) {
    notes.accept(table.file() + ": " + text);
  }

  private double[][] rows() {
    int width = table.names().size();
    boolean wide = table.named() && table.size() == 1;
    List<Integer> indices =
        IntStream.range(0, width)
            .filter(c -> Indices.isIndex(table, c) && (table.named() || (c == 0 && width > 1)))
            .filter(
                c ->
                    !wanted.isColumn(table.names().get(c))
                        && !(wide && wanted.names().contains(table.names().get(c))))
            .boxed()
            .toList();
    if (!table.named() && indices.isEmpty()) {
      return unnamed();
    }
    int[] columns = IntStream.range(0, width).filter(c -> !indices.contains(c)).toArray();
    if (columns.length == 0) {
      throw table.fault("it has no column of values");
    }
    List<String> names = Arrays.stream(columns).mapToObj(table.names()::get).toList();
    int[] own = Arrays.stream(columns).filter(c -> wanted.isColumn(table.names().get(c))).toArray();
    boolean meant = wide && names.stream().anyMatch(labels::isKnown);
    if (own.length == 1 && columns.length > 1 && !meant) {
      note(
          "of its columns %s, %s is read"
              .formatted(Suggestions.list(names), table.names().get(own[0])));
      return column(own[0], withKeys(indices, columns, own[0]));
    }
    if (meant || (wide && columns.length > 1)) {
      return row(columns);
    }
    if (columns.length == 1) {
      return column(columns[0], indices);
    }
    indices.forEach(index -> table = Indices.sortedBy(table, index));
    int[] across = Indices.order(names).orElse(IntStream.range(0, columns.length).toArray());
    double[][] matrix = table.values(Arrays.stream(across).map(k -> columns[k]).toArray());
    if (table.named()
        && Indices.order(names).isEmpty()
        && !Indices.cells(table, 0).equals(names)
        && !(table.delimiter().equals(Optional.of(' '))
            && wanted.counts().test(flat(matrix).length))) {
      // Above columns with spaces, some words may be only a title.
      throw table.fault(
          "it is not clear which of its columns "
              + Suggestions.list(names)
              + " holds the values. Keep one, or name it value");
    }
    return matrix;
  }

  /** Where some columns are marked as the ones to read, as Z0_err is, the others are left out. */
  private double[][] row(int[] columns) {
    Pattern mark = Pattern.compile("^(" + wanted.column() + ")[ _]|[ _](" + wanted.column() + ")$");
    int[] marked =
        Arrays.stream(columns).filter(c -> mark.matcher(table.names().get(c)).find()).toArray();
    int[] chosen = marked.length > 0 ? marked : columns;
    List<String> names =
        Arrays.stream(chosen)
            .mapToObj(c -> mark.matcher(table.names().get(c)).replaceFirst(""))
            .toList();
    return table.values(Arrays.stream(places(names)).map(k -> chosen[k]).toArray());
  }

  /** Columns of whole numbers under any names may be the ends of each bond, or the sites. */
  private List<Integer> withKeys(List<Integer> indices, int[] columns, int values) {
    List<Integer> whole =
        Arrays.stream(columns)
            .filter(c -> c != values && Indices.isWhole(table, c))
            .boxed()
            .toList();
    if (whole.isEmpty() || !indices.stream().allMatch(c -> Indices.isUnnamed(table, c))) {
      return indices;
    }
    List<String> names = names(whole);
    if (whole.size() == 2 && names.stream().anyMatch(labels::isKnown)) {
      return whole;
    }
    if (names.stream().distinct().count() == names.size() && Indices.areOutOfOrder(names)) {
      throw table.fault(
          "it is not clear whether "
              + Suggestions.list(whole.stream().map(table.names()::get).toList())
              + " gives the order of its rows. Name that site, or leave it out");
    }
    return indices;
  }

  /** Such as Z0, 2_3 with a row before its column, or site 2. */
  private List<String> names(List<Integer> keys) {
    List<Integer> sorted =
        keys.stream()
            .sorted(Comparator.comparing(c -> table.names().get(c).matches("(?i)col.*")))
            .toList();
    boolean sites =
        keys.size() == 1
            && table.names().get(keys.get(0)).matches("(?i)(site|spin|atom|qubit).*")
            && Indices.isWhole(table, keys.get(0));
    return IntStream.range(0, table.size())
        .mapToObj(
            row ->
                sorted.stream()
                    .map(c -> table.cell(row, c).replaceFirst("^(\\d+)[.,]0+$", "$1"))
                    .collect(Collectors.joining("_", sites ? "site " : "", "")))
        .toList();
  }

  /** Its rows are named by a column of words, or else by the columns such as site, or i and j. */
  private double[][] column(int values, List<Integer> indices) {
    List<Integer> keys = indices.stream().filter(c -> Indices.isWords(table, c)).limit(1).toList();
    if (keys.isEmpty()) {
      keys = indices.stream().filter(c -> !Indices.isUnnamed(table, c)).toList();
    }
    if (!keys.isEmpty()) {
      table = table.select(places(names(keys)));
    } else if (!indices.isEmpty()) {
      table = Indices.sortedBy(table, indices.get(0));
    }
    return table.values(new int[] {values});
  }

  private int[] places(List<String> names) {
    int[] places = labels.places(names);
    order =
        IntStream.range(1, places.length).allMatch(k -> places[k - 1] < places[k])
            ? Order.NAMES
            : Order.CHANGED;
    return places;
  }

  /**
   * Every number is a value. If that gives too many, one other reading may give the right count.
   */
  private double[][] unnamed() {
    double[][] plain = table.raggedValues();
    int width = table.names().size();
    boolean counted =
        width > 1 && table.size() > 1 && table.array().isEmpty() && Indices.countsRows(table, 0);
    boolean surelyCounted =
        counted
            && width == 2
            && table.size() > 2
            && Indices.hasFloatsBelow(table, 1)
            && !Indices.hasFloatsBelow(table, 0);
    if (wanted.counts().test(flat(plain).length) && !surelyCounted) {
      return plain;
    }
    Map<String, double[][]> readings = new LinkedHashMap<>();
    if (counted) {
      readings.put(
          "its first column counts the rows", table.values(IntStream.range(1, width).toArray()));
    }
    if (Indices.mayHaveNumberedHeader(table) && (width > 1 || Indices.hasFloatsBelow(table, 0))) {
      readings.put(
          "its first row has the numbers that pandas gives columns",
          Indices.withoutFirstRow(table).raggedValues());
    }
    if (width == 2 && table.delimiter().equals(Optional.of(','))) {
      double[][] decimals =
          IntStream.range(0, table.size())
              .mapToObj(
                  row ->
                      new double[] {
                        Table.value(
                            table.cell(row, 0)
                                + (table.length(row) > 1 ? "." + table.cell(row, 1) : ""))
                      })
              .toArray(double[][]::new);
      if (Arrays.stream(flat(decimals)).allMatch(Double::isFinite)) {
        readings.put("its commas are decimal marks", decimals);
      }
    }
    readings.values().removeIf(rows -> !wanted.counts().test(flat(rows).length));
    if (readings.size() > 1
        || (readings.isEmpty() && surelyCounted && wanted.counts().test(flat(plain).length))) {
      throw table.fault(
          "it is not clear whether "
              + (readings.isEmpty()
                  ? "its first column counts the rows"
                  : String.join(", or ", readings.keySet()))
              + ". Give it a header, such as value or site,value");
    }
    readings.keySet().forEach(this::note);
    return readings.values().stream().findFirst().orElse(plain);
  }
}
