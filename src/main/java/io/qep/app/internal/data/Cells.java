package io.qep.app.internal.data;

import java.util.List;
import java.util.Optional;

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

  /** The delimiter of a text file, in which a comma may be a decimal mark. */
  default Optional<Character> delimiter() {
    return Optional.empty();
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
    public long number(int row) {
      return all.number(chosen[row]);
    }

    @Override
    public Optional<Character> delimiter() {
      return all.delimiter();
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

    private Joined rest() {
      return new Joined(arrays.subList(1, arrays.size()));
    }
  }
}
