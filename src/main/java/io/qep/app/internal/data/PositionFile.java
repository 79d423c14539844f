package io.qep.app.internal.data;

import io.qep.app.internal.io.Suggestions;
import io.qep.models.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Reads where some atoms are: a row for each, with the columns x, y and z, or with nothing else.
 */
public final class PositionFile {
  private static final int MOST_AXES = 3;

  /** As in x, X (µm), x_um and pos_x. */
  private static final Pattern AXIS =
      Pattern.compile(
          "(?i)(?:(?:pos|position|coord|coordinate|r)[ ._-]?)?([xyz])(?:[ ._-]?(?:pos|position|coord|coordinate))?(?:[ _/]*(?:in[ _])?(?:[µμunm]?m|microns?|Å|[(\\[][^)\\]]*.))?");

  private static final Pattern FILLED =
      Pattern.compile(
          "(?i)(is_)?(fill|filled|filling|active|occupied|occupation|occupancy|loaded|present)");
  private static final Pattern UNIT = Pattern.compile("(?<!\\p{L})[µμunm]?m(?!\\p{L})");
  private static final String REMEDY = "Give it a header, such as x,y or atom,x,y";

  private final Consumer<String> notes;
  private Table table;

  private PositionFile(Table table, Consumer<String> notes) {
    this.table = table;
    this.notes = notes;
  }

  /** The setting keeps the numbers, so that a stored experiment does not depend on the file. */
  public static double[][] read(Source source) {
    double[][] atoms =
        source.isPlainList()
            ? source
                .key()
                .check(
                    () ->
                        upright(
                            source.rows(),
                            text -> source.notes().accept(source.key().path() + ": " + text)))
            : source.read(
                new NumberSheet(name -> axis(name) >= 0, false),
                table -> new PositionFile(table, source.notes()).atoms());
    source
        .key()
        .resolve(Arrays.stream(atoms).map(row -> Arrays.stream(row).boxed().toList()).toList());
    return atoms;
  }

  private static int axis(String name) {
    Matcher axis = AXIS.matcher(name);
    return axis.matches() ? Character.toLowerCase(axis.group(1).charAt(0)) - 'x' : -1;
  }

  private void note(String text) {
    notes.accept(table.file() + ": " + text);
  }

  private double[][] atoms() {
    table =
        table
            .array()
            .map(array -> table.folded(array.shape()[array.shape().length - 1]))
            .orElse(table);
    if (Indices.cells(table, 0).stream().allMatch(cell -> axis(cell) >= 0)) {
      int[] rows = byAxis(Indices.cells(table, 0));
      return transposed(
          table.select(rows).values(IntStream.range(1, table.names().size()).toArray()));
    }
    dropNumberedHeader();
    List<Integer> columns =
        new ArrayList<>(IntStream.range(0, table.names().size()).boxed().toList());
    Optional<Integer> filled =
        columns.stream().filter(c -> FILLED.matcher(table.names().get(c)).matches()).findFirst();
    filled.ifPresent(columns::remove);
    int[] named = byAxis(table.names());
    List<Integer> indices =
        columns.stream().filter(c -> axis(table.names().get(c)) < 0 && isIndex(c)).toList();
    // An index with a name says more than pandas' own.
    indices.stream()
        .reduce((first, second) -> Indices.isUnnamed(table, first) ? second : first)
        .ifPresent(this::sortBy);
    indices.forEach(this::refuseTotals);
    columns.removeAll(indices);
    filled.ifPresent(this::dropEmptySites);
    if (named.length > 1 || (named.length == 1 && columns.size() == 1)) {
      Arrays.stream(named).boxed().forEach(columns::remove);
      if (!columns.isEmpty()) {
        note(
            "its columns other than x, y and z are left out: "
                + Suggestions.list(columns.stream().map(table.names()::get).toList()));
      }
      requireOneUnit(named);
      return table.values(named);
    }
    for (int column : columns) {
      String name = table.names().get(column);
      boolean numbering =
          name.matches("(?i)atom|site|id|index|qubit")
              && !table.delimiter().equals(Optional.of(' '));
      if (axis(name) < 0
          && (named.length == 1 || numbering || name.matches("(?i)theta|phi|angle"))) {
        throw table.fault(
            "it is not clear whether its column "
                + name
                + " is a coordinate. Name those x, y and z, and leave it out if there is only x");
      }
    }
    return unnamed(columns.stream().mapToInt(c -> c).toArray(), !indices.isEmpty());
  }

  private void refuseTotals(int names) {
    int last = table.size() - 1;
    if (table.cell(last, names).matches("(?i)(total|sum|mean|average|cent(er|re)):?")) {
      throw table.fault(last, names, "'" + table.cell(last, names) + "' is no atom. Drop the row");
    }
  }

  private void requireOneUnit(int[] axes) {
    List<String> units =
        Arrays.stream(axes)
            .mapToObj(c -> UNIT.matcher(table.names().get(c)))
            .filter(Matcher::find)
            .map(unit -> unit.group().replaceAll("[µμ]", "u"))
            .distinct()
            .toList();
    if (units.size() > 1) {
      throw table.fault(
          "its coordinates are in " + String.join(" and ", units) + ". Give all in one unit");
    }
  }

  /** The sites i and j of a grid are its coordinates, so an index has no number twice. */
  private boolean isIndex(int column) {
    List<String> cells = Indices.cells(table, column);
    return Indices.isIndex(table, column)
        && (Indices.isWords(table, column)
            || Indices.isUnnamed(table, column)
            || (Indices.order(cells).isPresent()
                && !table.names().get(column).matches("(?i)[ijk]|row|col.*")));
  }

  /** The places of the names of x, y and z, in that order. */
  private int[] byAxis(List<String> names) {
    List<Integer> found = new ArrayList<>();
    for (int a = 0; a < MOST_AXES; a++) {
      int wanted = a;
      List<Integer> same =
          IntStream.range(0, names.size())
              .filter(k -> axis(names.get(k)) == wanted)
              .boxed()
              .toList();
      if (same.size() > 1) {
        throw table.fault(
            "it is not clear which of "
                + Suggestions.list(same.stream().map(names::get).toList())
                + " is the coordinate. Keep one");
      }
      found.addAll(same);
    }
    return found.stream().mapToInt(k -> k).toArray();
  }

  private void sortBy(int index) {
    Table sorted = Indices.sortedBy(table, index);
    if (!sorted.equals(table)) {
      note("the atoms are put in the order of its column " + table.names().get(index));
    }
    table = sorted;
  }

  private void dropEmptySites(int column) {
    int[] kept = IntStream.range(0, table.size()).filter(row -> isFilled(row, column)).toArray();
    if (kept.length == 0) {
      throw table.fault("none of its sites is filled");
    }
    if (kept.length < table.size()) {
      note(
          "%s of its %s sites hold an atom, by its column %s. The others are left out, and have no number"
              .formatted(kept.length, table.size(), table.names().get(column)));
    }
    table = table.select(kept);
  }

  private boolean isFilled(int row, int column) {
    return switch (table.cell(row, column).toLowerCase(Locale.ROOT).replaceFirst("[.,]0+$", "")) {
      case "1", "true", "yes" -> true;
      case "0", "false", "no" -> false;
      default ->
          throw table.fault(row, column, "'" + table.cell(row, column) + "' is neither 0 nor 1");
    };
  }

  /** pandas writes 0,1 above floats such as 6.0, and a person may put an atom there. */
  private void dropNumberedHeader() {
    if (!Indices.mayHaveNumberedHeader(table)
        || (table.delimiter().isEmpty() && !table.isTyped(0, 0))) {
      return;
    }
    int width = table.names().size();
    boolean floats = IntStream.range(0, width).allMatch(c -> Indices.hasFloatsBelow(table, c));
    Table below = Indices.withoutFirstRow(table);
    boolean padded =
        IntStream.range(0, width)
            .anyMatch(
                c ->
                    Indices.cells(below, c).stream()
                        .anyMatch(cell -> cell.matches(width > 1 ? ".*[.,]0+" : "0[.,]0+")));
    if (floats && padded) {
      note("its first row is taken as the numbers that pandas gives columns");
      table = below;
    } else if (width == 1 && floats) {
      note("its first row, 0, is taken as an atom and not as the number of its column");
    } else if (width > 1) {
      throw table.fault(
          "it is not clear whether its first row is an atom, or the numbers that pandas gives columns. "
              + REMEDY);
    }
  }

  /**
   * Columns whose names say nothing are the coordinates, unless they can be read in another way.
   */
  private double[][] unnamed(int[] columns, boolean indexed) {
    if (columns.length == 0) {
      throw table.fault("it has no column of numbers");
    }
    List<String> names = Arrays.stream(columns).mapToObj(table.names()::get).toList();
    Optional<int[]> order = Indices.order(names);
    double[][] rows =
        table.values(
            order.map(o -> Arrays.stream(o).map(k -> columns[k]).toArray()).orElse(columns));
    int width = columns.length;
    if (names.stream().allMatch(name -> name.matches("(?i)(q|qubit|atom|site)[ _]?\\d+"))) {
      // Pulser names each atom, with its coordinates under that name.
      return transposed(rows);
    }
    if (order.isEmpty() && width >= MOST_AXES) {
      throw table.fault(
          "it is not clear which of its columns "
              + Suggestions.list(names)
              + " are coordinates. Name those x, y and z");
    }
    if (rows.length < width
        && width <= MOST_AXES
        && areDistinct(transposed(rows))
        && !Indices.isWords(table, 0)) {
      throw table.fault(
          "it is not clear whether its rows or its columns are the atoms. Save it as CSV with a row for each, under a header such as x,y or x,y,z");
    }
    boolean counting =
        width > 1
            && rows.length > 1
            && !indexed
            && (table.array().isEmpty() || width >= MOST_AXES)
            && Indices.countsRows(table, columns[0]);
    double[][] rest =
        Arrays.stream(rows).map(row -> Arrays.copyOfRange(row, 1, width)).toArray(double[][]::new);
    if (counting && width == MOST_AXES + 1 && rows.length > MOST_AXES) {
      note("its first column counts the atoms, and is left out");
      return rest;
    }
    if (counting && areDistinct(rest)) {
      throw table.fault(
          "it is not clear whether its first column is a coordinate or counts the atoms. "
              + REMEDY);
    }
    if (width == MOST_AXES
        && rows.length > 2
        && !table.named()
        && Indices.countsRows(table, columns[2])
        && areDistinct(
            Arrays.stream(rows).map(row -> Arrays.copyOf(row, 2)).toArray(double[][]::new))) {
      throw table.fault(
          "it is not clear whether its last column is a coordinate or counts the atoms. " + REMEDY);
    }
    try {
      return upright(rows, this::note);
    } catch (BadInputException e) {
      throw table.fault(String.valueOf(e.getMessage()));
    }
  }

  /**
   * With a row for each atom, also where more than three columns show that it has one for each
   * axis.
   */
  private static double[][] upright(double[][] rows, Consumer<String> note) {
    if (rows.length == 0
        || rows[0].length <= MOST_AXES
        || Arrays.stream(rows).anyMatch(row -> row.length != rows[0].length)) {
      return rows;
    }
    if (rows.length > MOST_AXES) {
      throw new BadInputException(
          "an atom has up to 3 coordinates, and its rows have "
              + rows[0].length
              + " numbers. Name the columns x, y and z");
    }
    note.accept("it has a column for each atom, and is transposed");
    return transposed(rows);
  }

  private static boolean areDistinct(double[][] points) {
    return Arrays.stream(points).map(Arrays::toString).distinct().count() == points.length;
  }

  private static double[][] transposed(double[][] rows) {
    return IntStream.range(0, rows[0].length)
        .mapToObj(c -> Arrays.stream(rows).mapToDouble(row -> row[c]).toArray())
        .toArray(double[][]::new);
  }
}
