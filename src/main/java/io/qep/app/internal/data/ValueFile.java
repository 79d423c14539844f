package io.qep.app.internal.data;

import io.qep.app.internal.io.Suggestions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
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
      IntPredicate counts) {}

  private final Wanted wanted;
  private final Consumer<String> notes;
  private Table table;

  private ValueFile(Table table, Wanted wanted, Consumer<String> notes) {
    this.table = table;
    this.wanted = wanted;
    this.notes = notes;
  }

  /**
   * The values as rows, whose number the caller checks. The setting keeps them, so that a stored
   * experiment does not depend on the file.
   */
  public static double[][] read(Source source, Wanted wanted) {
    if (source.isNumber() || source.isPlainList()) {
      return source.rows();
    }
    double[][] rows =
        source.read(
            name -> wanted.column().matcher(name.replaceFirst(" *[(\\[].*", "")).matches(),
            table -> {
              double[][] found = new ValueFile(table, wanted, source.notes()).rows();
              int count = flat(found).length;
              if (source.file().isPresent()) {
                source
                    .notes()
                    .accept(
                        "%s: %s value%s for %s"
                            .formatted(
                                table.file(), count, count == 1 ? "" : "s", source.key().path()));
              }
              return found;
            });
    source.key().resolve(Arrays.stream(flat(rows)).boxed().toList());
    return rows;
  }

  /** Row after row. */
  public static double[] flat(double[][] rows) {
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
                    !wanted.column().matcher(table.names().get(c)).matches()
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
    int[] own =
        Arrays.stream(columns)
            .filter(
                c ->
                    wanted
                        .column()
                        .matcher(table.names().get(c).replaceFirst(" *[(\\[].*", ""))
                        .matches())
            .toArray();
    boolean meant =
        table.named() && names.stream().anyMatch(name -> wanted.meaning().apply(name).isPresent());
    if (own.length == 1 && columns.length > 1 && !(wide && meant)) {
      note(
          "of its columns %s, %s is read"
              .formatted(Suggestions.list(names), table.names().get(own[0])));
      return column(own[0], indices);
    }
    if (wide && (meant || columns.length > 1)) {
      return table.values(Arrays.stream(places(names)).map(k -> columns[k]).toArray());
    }
    if (columns.length == 1) {
      return column(columns[0], indices);
    }
    indices.forEach(index -> table = Indices.sortedBy(table, index));
    int[] order = Indices.order(names).orElse(IntStream.range(0, columns.length).toArray());
    double[][] matrix = table.values(Arrays.stream(order).map(k -> columns[k]).toArray());
    if (table.named()
        && Indices.order(names).isEmpty()
        && !wanted.counts().test(flat(matrix).length)) {
      throw table.fault(
          "it is not clear which of its columns "
              + Suggestions.list(names)
              + " holds the values. Keep one, or name it value");
    }
    return matrix;
  }

  /** Its rows are named by a column of words, or else by the columns such as site, or i and j. */
  private double[][] column(int values, List<Integer> indices) {
    List<Integer> keys = indices.stream().filter(c -> Indices.isWords(table, c)).limit(1).toList();
    if (keys.isEmpty()) {
      keys = indices.stream().filter(c -> !Indices.isUnnamed(table, c)).toList();
    }
    List<Integer> naming = keys.isEmpty() ? indices : keys;
    List<String> names =
        IntStream.range(0, table.size())
            .mapToObj(
                row ->
                    naming.stream()
                        .map(c -> table.cell(row, c).replaceFirst("[.,]0+$", ""))
                        .collect(Collectors.joining("_")))
            .toList();
    if (keys.isEmpty() && table.delimiter().isPresent() && !indices.isEmpty()) {
      table = Indices.sortedBy(table, indices.get(0));
    } else if (!naming.isEmpty()) {
      table = table.select(places(names));
    }
    return table.values(new int[] {values});
  }

  /** For each value that is wanted, its place among some names. */
  private int[] places(List<String> names) {
    Map<Object, Integer> found = new HashMap<>();
    for (int k = 0; k < names.size(); k++) {
      Optional<?> meaning = wanted.meaning().apply(names.get(k));
      if (meaning.isPresent() && found.put(meaning.get(), k) != null) {
        throw table.fault("it has " + names.get(k) + " twice");
      }
    }
    Map<Boolean, List<String>> present =
        wanted.names().stream()
            .collect(
                Collectors.partitioningBy(
                    name -> wanted.meaning().apply(name).filter(found::containsKey).isPresent()));
    List<String> missing = present.getOrDefault(false, List.of());
    if (missing.isEmpty() && !found.isEmpty()) {
      int[] places =
          wanted.names().stream()
              .mapToInt(name -> found.getOrDefault(wanted.meaning().apply(name).orElseThrow(), 0))
              .toArray();
      List<String> spare = new ArrayList<>(names);
      spare.removeAll(Arrays.stream(places).mapToObj(names::get).collect(Collectors.toSet()));
      // Fields for more sites than there are belong to another model.
      if (spare.isEmpty()
          || !wanted.numbered()
          || spare.stream().noneMatch(name -> wanted.meaning().apply(name).isPresent())) {
        if (!spare.isEmpty()) {
          note("what the model lacks is left out: " + Suggestions.list(spare));
        }
        return places;
      }
    }
    Optional<int[]> order = Indices.order(names);
    if (order.isPresent()
        && (wanted.numbered() || (found.isEmpty() && Indices.isAscending(order.get())))) {
      return order.get();
    }
    if (!found.isEmpty() || order.isPresent() || !isInOrder(names)) {
      throw table.fault(
          "it has values for %s, and those for %s are wanted"
              .formatted(Suggestions.list(names), Suggestions.list(wanted.names())));
    }
    note("its names are not those of the model, so its values are taken in their order");
    return IntStream.range(0, names.size()).toArray();
  }

  /** Whether names such as 0_1, the row and column of a site, do not speak against their order. */
  private static boolean isInOrder(List<String> names) {
    if (!names.stream().allMatch(name -> name.matches("\\d{1,9}(_\\d{1,9})*"))) {
      return true;
    }
    List<int[]> numbers =
        names.stream()
            .map(name -> Arrays.stream(name.split("_", -1)).mapToInt(Integer::parseInt).toArray())
            .toList();
    return numbers.get(0).length > 1
        && IntStream.range(1, numbers.size())
            .allMatch(k -> Arrays.compare(numbers.get(k - 1), numbers.get(k)) < 0);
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
