package io.qep.app.internal.data;

import io.qep.models.BadInputException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds a table of any content among the rows of a CSV file or a spreadsheet: its title, its header
 * and its body.
 *
 * @param expected a first row that holds all these names is surely the header
 */
record Sheet(List<String> expected) implements Layout {
  private static final int ROWS_SAMPLED = 20;

  @Override
  public boolean isNumeric() {
    return false;
  }

  @Override
  public boolean knows(String name) {
    return expected.stream().anyMatch(name::equalsIgnoreCase);
  }

  @Override
  public Table table(
      Path file, List<Row> rows, Optional<Character> delimiter, Consumer<String> note) {
    if (rows.isEmpty()) {
      throw new BadInputException(file + " is empty");
    }
    int start = titleRows(rows, expected);
    if (start > 0) {
      note.accept("the text above row " + rows.get(start).number() + " is taken as a title");
    }
    if (start + 2 < rows.size() && isAboveHeader(rows.get(start), rows.get(start + 1), expected)) {
      note.accept(
          "its header has two rows, and the names are taken from row "
              + rows.get(++start).number());
    }
    Row first = rows.get(start);
    boolean named = isHeader(first, expected);
    List<Row> body = rows.subList(named ? start + 1 : start, rows.size());
    if (body.isEmpty()) {
      throw new BadInputException(file + " has a header but no rows");
    }
    if (named && body.size() > 1 && holdsUnits(body)) {
      note.accept(
          "row "
              + body.get(0).number()
              + " has no numbers, and is taken as a second row of the header, such as its units");
      body = body.subList(1, body.size());
    }
    List<String> names = first.cells().subList(0, first.filled());
    if (!named) {
      note.accept(
          "its first row holds numbers, so it is data and the columns are called 1, 2, ...");
      int width = body.stream().mapToInt(Row::filled).max().orElseThrow();
      names = Table.numbered(Math.min(width, first.cells().size()));
    }
    requireRectangle(file, body, names.size());
    if (names.get(0).isEmpty() || names.get(0).equals("Unnamed: 0")) {
      note.accept("its first column has no name, and is left out as an index");
      names = names.subList(1, names.size());
      body =
          body.stream()
              .map(
                  r ->
                      new Row(
                          r.number(),
                          r.cells().subList(1, r.cells().size()),
                          r.typed().get(1, r.cells().size() + 1)))
              .toList();
    }
    return new Table(file, names, named, new Cells.Text(body, delimiter));
  }

  /**
   * Whether a row only groups the names of the next: it has blanks, or lacks the names that the
   * next has.
   */
  private static boolean isAboveHeader(Row row, Row next, List<String> expected) {
    Predicate<Row> hasNames =
        one ->
            expected.stream()
                .allMatch(name -> one.cells().stream().anyMatch(name::equalsIgnoreCase));
    Predicate<Row> isFull =
        one ->
            one.cells().subList(Math.min(1, one.filled()), one.filled()).stream()
                .noneMatch(String::isEmpty);
    boolean words =
        Stream.concat(row.cells().stream(), next.cells().stream()).noneMatch(Table::isNumeral);
    return words
        && hasNames.test(next)
        && (!hasNames.test(row)
            || (!isFull.test(row) && isFull.test(next) && next.filled() >= row.filled()));
  }

  /**
   * Whether the first row of a body has no number, words above half the columns of numbers, and
   * nothing that recurs.
   */
  private static boolean holdsUnits(List<Row> body) {
    List<Row> below = body.subList(1, Math.min(body.size(), ROWS_SAMPLED));
    List<String> cells = body.get(0).cells();
    int numeric = 0;
    int worded = 0;
    for (int c = 0; c < cells.size(); c++) {
      int column = c;
      List<String> under =
          below.stream()
              .filter(row -> column < row.cells().size())
              .map(row -> row.cells().get(column))
              .toList();
      if (Table.isNumeral(cells.get(c))
          || (!cells.get(c).isEmpty() && under.contains(cells.get(c)))) {
        return false;
      }
      if (2 * under.stream().filter(Table::isNumeral).count() > under.size()) {
        numeric++;
        worded += cells.get(c).isEmpty() || Table.MISSING.matcher(cells.get(c)).matches() ? 0 : 1;
      }
    }
    return worded > 0 && 2 * worded >= numeric;
  }

  /**
   * The number of rows above the header that are comments, or a single cell above a wider table.
   */
  private static int titleRows(List<Row> rows, List<String> expected) {
    int title = 0;
    while (title + 1 < rows.size() && isTitle(rows.get(title), rows.get(title + 1))) {
      title++;
    }
    Row next = rows.get(title);
    return next.filled() > 1 && isHeader(next, expected) ? title : 0;
  }

  private static boolean isTitle(Row row, Row next) {
    boolean comment = row.cells().get(0).startsWith("#") && isHeader(next, List.of());
    return row.filled() == 1 || comment;
  }

  /** Unless it holds the expected names, a row is data if half its cells or more are numbers. */
  private static boolean isHeader(Row row, List<String> expected) {
    List<String> cells = row.cells().stream().filter(cell -> !cell.isEmpty()).toList();
    boolean found =
        expected.stream().allMatch(name -> cells.stream().anyMatch(name::equalsIgnoreCase));
    if (found
        && (expected.size() > 1 || expected.stream().anyMatch(name -> !Table.isNumeral(name)))) {
      return true;
    }
    // pandas numbers the columns of a frame that has no names.
    boolean numbered =
        cells.size() > 3
            && IntStream.range(0, cells.size() - 1).allMatch(c -> cells.get(c).equals("" + c));
    return numbered || 2 * cells.stream().filter(Table::isNumeral).count() < cells.size();
  }

  private static void requireRectangle(Path file, List<Row> rows, int width) {
    for (Row row : rows) {
      if (row.cells().size() < width || row.filled() > width) {
        throw new BadInputException(
            "%s, row %s: it has %s cells, but the table has %s columns"
                .formatted(file, row.number(), row.cells().size(), width));
      }
    }
  }
}
