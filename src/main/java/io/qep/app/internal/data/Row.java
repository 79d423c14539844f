package io.qep.app.internal.data;

import java.util.BitSet;
import java.util.List;

/**
 * A row that is not blank, numbered as a spreadsheet shows it.
 *
 * @param typed the cells that were stored as numbers
 * @param comment whether it stood after a #, so that it can name the columns but is never data
 */
record Row(long number, List<String> cells, BitSet typed, boolean comment) {
  private static final BitSet NONE = new BitSet();

  Row(long number, List<String> cells, BitSet typed) {
    this(number, cells, typed, false);
  }

  Row(long number, List<String> cells) {
    this(number, cells, NONE);
  }

  static Row comment(long number, List<String> words) {
    return new Row(number, words, NONE, true);
  }

  /** The number of cells, without empty ones at the end. */
  int filled() {
    int filled = cells.size();
    while (filled > 0 && cells.get(filled - 1).isEmpty()) {
      filled--;
    }
    return filled;
  }

  /** Those cells. */
  List<String> content() {
    return cells.subList(0, filled());
  }

  /** What it takes of the heap. */
  long bytes() {
    return TableSize.row(cells.size()) + cells.stream().mapToLong(TableSize::text).sum();
  }
}
