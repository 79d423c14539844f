package io.qep.app.internal.data;

import io.qep.app.internal.io.TextFile;
import io.qep.models.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Finds the table in a CSV file: its delimiter, its header and its rows. */
final class CsvFile {
  /** In order of preference, since a comma may also be a decimal mark. */
  private static final String DELIMITERS = "\t;|,";

  private static final int ROWS_SAMPLED = 50;

  /** Excel's way to state the delimiter, on a first line of its own. */
  private static final Pattern DECLARATION = Pattern.compile("\"?sep=(.)\"?(?=[\r\n])");

  private static final Pattern PADDING = Pattern.compile("^[\\h\\v\\u200b]+|[\\h\\v\\u200b]+$");

  /** A row that is not blank, numbered as a spreadsheet shows it. */
  record Row(long number, List<String> cells) {
    /** The number of cells, without empty ones at the end. */
    int filled() {
      int filled = cells.size();
      while (filled > 0 && cells.get(filled - 1).isEmpty()) {
        filled--;
      }
      return filled;
    }
  }

  private record TextCells(List<Row> body, Optional<Character> delimiter) implements Cells {
    @Override
    public int rows() {
      return body.size();
    }

    @Override
    public String text(int row, int column) {
      return body.get(row).cells().get(column);
    }

    @Override
    public double value(int row, int column) {
      return Table.value(text(row, column));
    }

    @Override
    public long number(int row) {
      return body.get(row).number();
    }
  }

  private CsvFile() {}

  /** Reads a file. A first row that holds all the {@code expected} names is surely the header. */
  static Table read(Path file, List<String> expected, Consumer<String> notes) {
    return read(file, TextFile.read(file), expected, notes);
  }

  static Table read(Path file, TextFile content, List<String> expected, Consumer<String> notes) {
    Consumer<String> note = text -> notes.accept(file + ": " + text);
    if (content.guessed()) {
      note.accept("it is not Unicode, and is read as Windows-1252");
    }
    Matcher declared = DECLARATION.matcher(content.text());
    String text = declared.lookingAt() ? declared.replaceFirst("") : content.text();
    char delimiter = declared.lookingAt() ? declared.group(1).charAt(0) : delimiter(file, text);
    List<Row> rows = new ArrayList<>();
    if (!parse(file, text, delimiter, Integer.MAX_VALUE, rows)) {
      long last = rows.isEmpty() ? 0 : rows.get(rows.size() - 1).number();
      throw new BadInputException(
          file + ", row " + (last + 1) + ": a quote is not closed, or has text after it");
    }
    if (rows.isEmpty()) {
      throw new BadInputException(file + " is empty");
    }
    int start = titleRows(rows, expected);
    if (start > 0) {
      note.accept("the text above row " + rows.get(start).number() + " is taken as a title");
    }
    Row first = rows.get(start);
    boolean named = isHeader(first, expected);
    List<Row> body = rows.subList(named ? start + 1 : start, rows.size());
    if (body.isEmpty()) {
      throw new BadInputException(file + " has a header but no rows");
    }
    List<String> names = first.cells().subList(0, first.filled());
    if (!named) {
      note.accept(
          "its first row holds numbers, so it is data and the columns are called 1, 2, ...");
      int width = body.stream().mapToInt(Row::filled).max().orElseThrow();
      names =
          IntStream.rangeClosed(1, Math.min(width, first.cells().size()))
              .mapToObj(Integer::toString)
              .toList();
    }
    requireRectangle(file, body, names.size());
    if (names.get(0).isEmpty() || names.get(0).equals("Unnamed: 0")) {
      note.accept("its first column has no name, and is left out as an index");
      names = names.subList(1, names.size());
      body =
          body.stream()
              .map(r -> new Row(r.number(), r.cells().subList(1, r.cells().size())))
              .toList();
    }
    return new Table(file, names, named, new TextCells(body, Optional.of(delimiter)));
  }

  /** The delimiter that splits the most rows into the same number of cells. */
  private static char delimiter(Path file, String text) {
    char best = ',';
    long most = 0;
    for (int d = 0; d < DELIMITERS.length(); d++) {
      List<Row> sample = new ArrayList<>();
      parse(file, text, DELIMITERS.charAt(d), ROWS_SAMPLED, sample);
      long agreeing =
          sample.stream()
              .filter(row -> row.filled() > 1)
              .collect(Collectors.groupingBy(row -> row.cells().size(), Collectors.counting()))
              .values()
              .stream()
              .reduce(0L, Math::max);
      if (agreeing > most) {
        most = agreeing;
        best = DELIMITERS.charAt(d);
      }
    }
    return best;
  }

  /** Adds rows to a list, and says whether the text was well formed. */
  private static boolean parse(Path file, String text, char delimiter, int most, List<Row> rows) {
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(delimiter)
            .setIgnoreEmptyLines(false)
            .setIgnoreSurroundingSpaces(true)
            .get();
    long bytes = 0;
    Map<String, String> known = new HashMap<>();
    try (CSVParser parser = CSVParser.parse(text, format)) {
      for (var records = parser.iterator(); rows.size() < most && records.hasNext(); ) {
        CSVRecord record = records.next();
        var row =
            new Row(
                record.getRecordNumber(),
                record.stream()
                    .map(
                        cell ->
                            cell.length() < TableSize.SHARED_BELOW
                                ? known.computeIfAbsent(cell, CsvFile::clean)
                                : clean(cell))
                    .toList());
        if (row.filled() > 0) {
          rows.add(row);
          bytes += TableSize.row(row.cells().size());
          bytes += row.cells().stream().mapToLong(TableSize::text).sum();
          TableSize.require(file, rows.size(), bytes);
        }
      }
      return true;
    } catch (IOException | UncheckedIOException e) {
      return false;
    }
  }

  private static String clean(String cell) {
    return cell.chars().allMatch(c -> c > ' ' && c < 127)
        ? cell
        : Normalizer.normalize(PADDING.matcher(cell).replaceAll(""), Normalizer.Form.NFC);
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
