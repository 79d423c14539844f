package io.qep.app.internal.data;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * The content of a table, whether its file holds text or numbers. Rows and columns count from 0.
 */
interface Cells {
  int rows();

  String text(int row, int column);

  /** NaN if the cell is no number. */
  double value(int row, int column);

  /** The row's number as the user sees it. */
  default long number(int row) {
    return row + 1L;
  }

  /** The cells that a row has, if the rows may differ in that. */
  default OptionalInt length(int row) {
    return OptionalInt.empty();
  }

  /** The delimiter of a text file, in which a comma may be a decimal mark. */
  default Optional<Character> delimiter() {
    return Optional.empty();
  }

  /** Whether a column holds binary numbers, whose text tells nothing more. */
  default boolean isNumeric(int column) {
    return false;
  }

  /**
   * Whether a cell was stored as a number, so that its text has a decimal point whatever the others
   * have.
   */
  default boolean isTyped(int row, int column) {
    return false;
  }

  /** Some rows of other cells. */
  record Selection(Cells all, int[] chosen) implements Cells {
    @Override
    public int rows() {
      return chosen.length;
    }

    @Override
    public String text(int row, int column) {
      return all.text(chosen[row], column);
    }

    @Override
    public double value(int row, int column) {
      return all.value(chosen[row], column);
    }

    @Override
    public boolean isNumeric(int column) {
      return all.isNumeric(column);
    }

    @Override
    public boolean isTyped(int row, int column) {
      return all.isTyped(chosen[row], column);
    }

    @Override
    public long number(int row) {
      return all.number(chosen[row]);
    }

    @Override
    public OptionalInt length(int row) {
      return all.length(chosen[row]);
    }

    @Override
    public Optional<Character> delimiter() {
      return all.delimiter();
    }
  }

  /** Rows of text. One that ends early has empty cells. */
  record Text(List<Row> body, Optional<Character> delimiter) implements Cells {
    @Override
    public int rows() {
      return body.size();
    }

    @Override
    public String text(int row, int column) {
      List<String> cells = body.get(row).cells();
      return column < cells.size() ? cells.get(column) : "";
    }

    @Override
    public double value(int row, int column) {
      return Table.value(text(row, column));
    }

    @Override
    public boolean isTyped(int row, int column) {
      return body.get(row).typed().get(column);
    }

    @Override
    public OptionalInt length(int row) {
      return OptionalInt.of(body.get(row).filled());
    }

    @Override
    public long number(int row) {
      return body.get(row).number();
    }
  }

  /** An array with each of its rows cut into shorter ones. */
  record Folded(NumberArray array, int width) implements Cells {
    private int parts() {
      return array.columns() / width;
    }

    @Override
    public int rows() {
      return array.rows() * parts();
    }

    @Override
    public String text(int row, int column) {
      return array.text(row / parts(), row % parts() * width + column);
    }

    @Override
    public double value(int row, int column) {
      return array.value(row / parts(), row % parts() * width + column);
    }

    @Override
    public boolean isNumeric(int column) {
      return !array.isText();
    }
  }

  /** Arrays of one length, side by side. */
  record Joined(List<NumberArray> arrays) implements Cells {
    @Override
    public int rows() {
      return arrays.get(0).rows();
    }

    @Override
    public String text(int row, int column) {
      int width = arrays.get(0).columns();
      return column < width ? arrays.get(0).text(row, column) : rest().text(row, column - width);
    }

    @Override
    public double value(int row, int column) {
      int width = arrays.get(0).columns();
      return column < width ? arrays.get(0).value(row, column) : rest().value(row, column - width);
    }

    @Override
    public boolean isNumeric(int column) {
      int width = arrays.get(0).columns();
      return column < width ? !arrays.get(0).isText() : rest().isNumeric(column - width);
    }

    private Joined rest() {
      return new Joined(arrays.subList(1, arrays.size()));
    }
  }

  /** Columns in memory, each a {@code double[]} or a {@code String[]}. */
  record InMemory(List<Object> columns, int rows) implements Cells {
    @Override
    public String text(int row, int column) {
      return columns.get(column) instanceof String[] words
          ? CsvFile.clean(Objects.requireNonNullElse(words[row], ""))
          : NumberArray.text(((double[]) columns.get(column))[row]);
    }

    @Override
    public double value(int row, int column) {
      double value =
          columns.get(column) instanceof double[] numbers
              ? numbers[row]
              : Table.value(text(row, column));
      return Double.isFinite(value) ? value : Double.NaN;
    }

    @Override
    public boolean isNumeric(int column) {
      return columns.get(column) instanceof double[];
    }
  }
}
