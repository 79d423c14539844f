package io.qep.app.internal.data;

import io.qep.app.internal.io.NumberParser;
import io.qep.app.internal.io.Suggestions;
import io.qep.models.BadInputException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The cells of a data file, read as numbers or as labels. A fault names its row and column. */
public final class Table {
  /** With a comma as the only mark, this could be a whole number with its thousands set off. */
  private static final Pattern GROUPED = Pattern.compile("[+-]?[1-9][0-9]{0,2},[0-9]{3}");

  private static final Pattern WHOLE = Pattern.compile("([+-]?[0-9]+)[.,]0+");
  private static final Pattern WITH_UNIT = Pattern.compile(".*\\d\\h*\\p{L}[\\p{L}/]*");
  static final Pattern MISSING = Pattern.compile("(?i)#?n/?a|nan|null|none|\\?|-");

  private final Path file;
  private final List<String> names;
  private final boolean named;
  private final Cells cells;

  /** What a refusal adds, such as that the workbook has other sheets. */
  private final String advice;

  Table(Path file, List<String> names, boolean named, Cells cells) {
    this(file, names, named, cells, "");
  }

  private Table(Path file, List<String> names, boolean named, Cells cells, String advice) {
    this.advice = advice;
    TableSize.require(file, cells.rows(), cells.rows() * TableSize.row(names.size()));
    this.file = file;
    this.names = names;
    this.named = named;
    this.cells = cells;
  }

  /**
   * Of columns in memory, each a {@code double[]} or a {@code String[]}. Messages call it by the
   * path.
   */
  public static Table of(Path name, List<String> names, boolean named, List<Object> columns) {
    int[] lengths =
        columns.stream()
            .mapToInt(
                column ->
                    column instanceof double[] numbers
                        ? numbers.length
                        : ((String[]) column).length)
            .distinct()
            .toArray();
    if (lengths.length != 1 || lengths[0] == 0) {
      throw new BadInputException(
          name
              + " must have columns of one length, and some rows. The lengths are "
              + Arrays.toString(lengths));
    }
    return new Table(
        name, List.copyOf(names), named, new Cells.InMemory(List.copyOf(columns), lengths[0]));
  }

  /** The names of columns that have none. */
  static List<String> numbered(int width) {
    return IntStream.rangeClosed(1, width).mapToObj(Integer::toString).toList();
  }

  Table advising(String more) {
    return new Table(file, names, named, cells, more);
  }

  /** Reads from it. Whatever is refused meanwhile may be for want of the right sheet. */
  public <T> T reading(Supplier<T> work) {
    try {
      return work.get();
    } catch (BadInputException e) {
      throw advice.isEmpty() ? e : new BadInputException(e.getMessage() + advice, e);
    }
  }

  /** The first binary array that it is made of, if any. */
  Optional<NumberArray> array() {
    return cells instanceof Cells.Joined joined
        ? Optional.of(joined.arrays().get(0))
        : Optional.empty();
  }

  /**
   * An array of three axes or more with rows of another length, if its last axes make that. The
   * others, such as chains and samples, then count the rows.
   */
  Table folded(int width) {
    Optional<NumberArray> lone =
        array().filter(one -> one.columns() == names.size() && one.columns() != width);
    int[] shape = lone.map(NumberArray::shape).orElse(new int[0]);
    for (int axis = shape.length - 1, last = 1; axis > 1; axis--) {
      last *= shape[axis];
      if (last == width) {
        return new Table(file, numbered(width), false, new Cells.Folded(lone.orElseThrow(), width));
      }
    }
    return this;
  }

  /** The cells of a row, without empty ones at its end. */
  int length(int row) {
    return cells.length(row).orElse(names.size());
  }

  public boolean isInMemory() {
    return cells instanceof Cells.InMemory;
  }

  public Optional<Character> delimiter() {
    return cells.delimiter();
  }

  /** Whether a column holds binary numbers. */
  public boolean isNumeric(int column) {
    return cells.isNumeric(column);
  }

  /** Whether a cell of a spreadsheet was stored as a number. */
  public boolean isTyped(int row, int column) {
    return cells.isTyped(row, column);
  }

  /** NaN if the cell is no finite number. */
  public double value(int row, int column) {
    return cells.value(row, column);
  }

  /** The table of some of its rows. */
  public Table select(int[] rows) {
    return new Table(file, names, named, new Cells.Selection(cells, rows), advice);
  }

  public long rowNumber(int row) {
    return cells.number(row);
  }

  /** Whether a cell is a number, with either decimal mark. */
  public static boolean isNumeral(String cell) {
    return !Double.isNaN(value(cell));
  }

  public Path file() {
    return file;
  }

  /** Whether the file has a header. */
  public boolean named() {
    return named;
  }

  public int size() {
    return cells.rows();
  }

  public List<String> names() {
    return names;
  }

  /** The names of some columns, each of which must lead back to its column alone. */
  public List<String> names(int[] columns) {
    return IntStream.of(columns).mapToObj(c -> names.get(column(names.get(c)))).toList();
  }

  public boolean hasAll(List<String> wanted) {
    return wanted.stream().allMatch(name -> names.stream().anyMatch(name::equalsIgnoreCase));
  }

  /** The column with a name, in another case if need be. */
  public int column(String name) {
    String wanted = Normalizer.normalize(name, Normalizer.Form.NFC);
    Predicate<String> same = names.contains(wanted) ? wanted::equals : wanted::equalsIgnoreCase;
    int[] found = IntStream.range(0, names.size()).filter(c -> same.test(names.get(c))).toArray();
    if (found.length == 0) {
      throw new BadInputException(
          file + " has no column '" + name + "'." + Suggestions.suggest(name, names));
    }
    if (found.length > 1) {
      throw new BadInputException(file + " has " + found.length + " columns named '" + name + "'");
    }
    return found[0];
  }

  /** Some columns as {@code [row][column]}. */
  public double[][] numbers(int[] columns) {
    double[][] numbers = new double[size()][columns.length];
    for (int row = 0; row < size(); row++) {
      for (int c = 0; c < columns.length; c++) {
        numbers[row][c] = cells.value(row, columns[c]);
        if (Double.isNaN(numbers[row][c])) {
          String cell = filledCell(row, columns[c]);
          boolean words = numbersIn(columns[c]).length == 0;
          throw fault(
              row,
              columns[c],
              "'"
                  + cell
                  + "' is not a finite number"
                  + (words ? ". Code the column as numbers, or list it in data.ignore" : ""));
        }
      }
    }
    cells.delimiter().ifPresent(delimiter -> requireClearCommas(columns, delimiter));
    return numbers;
  }

  /** The same for a table of values, which has no keys to leave a column out. */
  double[][] values(int[] columns) {
    return values(columns, row -> columns.length);
  }

  /** Every cell, in rows that may end early. */
  double[][] raggedValues() {
    return values(IntStream.range(0, names.size()).toArray(), this::length);
  }

  private double[][] values(int[] columns, IntUnaryOperator length) {
    boolean point = isNumeric(0) || hasDecimalPoints(columns);
    double[][] values = new double[size()][];
    for (int row = 0; row < size(); row++) {
      values[row] = new double[length.applyAsInt(row)];
      for (int c = 0; c < values[row].length; c++) {
        String cell = filledCell(row, columns[c]);
        values[row][c] = NumberParser.parse(cell, point || isTyped(row, columns[c]));
        if (isNumeral(cell) && values[row][c] != value(cell)) {
          throw fault(
              row,
              columns[c],
              "'"
                  + cell
                  + "' has another decimal mark than other cells, or its thousands set off. Save the file with one decimal mark and no thousands separators");
        }
        if (Double.isNaN(values[row][c])) {
          String remedy = WITH_UNIT.matcher(cell).matches() ? ". Write it without its unit" : "";
          throw fault(row, columns[c], "'" + cell + "' is not a finite number" + remedy);
        }
      }
    }
    return values;
  }

  /**
   * By the first cell that only one mark can read. Failing that, 1.500 has a decimal point, and
   * 1,500 a decimal comma only between semicolons.
   */
  private boolean hasDecimalPoints(int[] columns) {
    boolean semicolons = delimiter().equals(Optional.of(';'));
    Optional<BadInputException> doubt = Optional.empty();
    boolean point = true;
    for (int row = 0; row < size(); row++) {
      for (int column : columns) {
        String cell = isTyped(row, column) ? "" : cell(row, column);
        boolean byPoint = !Double.isNaN(NumberParser.parse(cell, true));
        if (byPoint == Double.isNaN(NumberParser.parse(cell, false))) {
          return byPoint;
        }
        if (point && GROUPED.matcher(cell).matches()) {
          point = false;
          doubt = Optional.of(unclearComma(row, column)).filter(unused -> !semicolons);
        }
      }
    }
    if (doubt.isPresent()) {
      throw doubt.get();
    }
    return point;
  }

  /** Those cells of a column that are numbers. */
  public double[] numbersIn(int column) {
    return IntStream.range(0, size())
        .mapToDouble(row -> cells.value(row, column))
        .filter(Double::isFinite)
        .toArray();
  }

  /** A column as labels. 3.0 is the label 3, and among numbers NA is a gap, not a class. */
  public List<String> labels(int column) {
    boolean numbered = 2 * numbersIn(column).length > size();
    List<String> labels = new ArrayList<>();
    for (int row = 0; row < size(); row++) {
      String cell = filledCell(row, column);
      if (numbered && MISSING.matcher(cell).matches()) {
        throw fault(
            row, column, "'" + cell + "' marks a missing label. Fill it in or drop the row");
      }
      Matcher whole = WHOLE.matcher(cell);
      labels.add(whole.matches() ? whole.group(1) : cell);
    }
    return labels;
  }

  BadInputException fault(String cause) {
    return new BadInputException(file + ": " + cause);
  }

  public BadInputException fault(int row, int column, String cause) {
    return new BadInputException(
        "%s, row %s, column %s: %s".formatted(file, cells.number(row), names.get(column), cause));
  }

  public String cell(int row, int column) {
    return cells.text(row, column);
  }

  private String filledCell(int row, int column) {
    if (cell(row, column).isEmpty()) {
      throw fault(row, column, "the cell is empty. Fill it in or drop the row");
    }
    return cell(row, column);
  }

  static double value(String cell) {
    return NumberParser.parse(cell.replace(',', '.'));
  }

  /**
   * A comma is a decimal mark only if no number has a point, and either semicolons divide the cells
   * or some comma cannot be setting off thousands.
   */
  private void requireClearCommas(int[] columns, char delimiter) {
    boolean points = false;
    boolean clear = delimiter == ';';
    int commaRow = -1;
    int commaColumn = -1;
    for (int row = 0; row < size(); row++) {
      for (int column : columns) {
        String cell = cell(row, column);
        points |= cell.contains(".");
        if (cell.contains(",")) {
          clear |= !GROUPED.matcher(cell).matches();
          if (commaRow < 0) {
            commaRow = row;
            commaColumn = column;
          }
        }
      }
    }
    if (commaRow >= 0 && (points || !clear)) {
      throw unclearComma(commaRow, commaColumn);
    }
  }

  private BadInputException unclearComma(int row, int column) {
    return fault(
        row,
        column,
        "it is not clear whether the comma in '"
            + cell(row, column)
            + "' is a decimal mark. Save the file with one decimal mark and no thousands separators");
  }
}
