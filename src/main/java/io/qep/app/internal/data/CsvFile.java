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
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Splits a CSV file, or columns with spaces between them, into rows of cells. */
final class CsvFile {
  /** In order of preference, since a comma may also be a decimal mark. */
  private static final List<Character> DELIMITERS = List.of('\t', ';', '|', ',');

  /** Stands for any run of blanks. */
  private static final char SPACES = ' ';

  private static final int ROWS_SAMPLED = 50;

  /** Excel's way to state the delimiter, on a first line of its own. */
  private static final Pattern DECLARATION = Pattern.compile("\"?sep=(.)\"?(?=[\r\n])");

  private static final Pattern PADDING = Pattern.compile("^[\\h\\v\\u200b]+|[\\h\\v\\u200b]+$");

  /** A unit in brackets stays with its name. */
  private static final Pattern BLANKS = Pattern.compile("(?<!\\h)\\h++(?![(\\[])");

  /** As in 0110: 37. */
  private static final Pattern COLON = Pattern.compile("^([^\\h:]++)\\h*+:");

  /** A spreadsheet's error, such as #REF!, is none. Nor is the # of a name. */
  private static final Pattern COMMENT =
      Pattern.compile("(?:\\h*+|([^#]*\\d[^#]*))#(?![A-Z/0]+[!?]|N/A)#*(.*)");

  private static final Pattern ONE_NUMBER =
      Pattern.compile("[-+−]?\\d+(\\h\\d{3})*([.,]\\d+)?([eE][-+]?\\d+)?");

  /** A cell that still holds several. */
  private static final Pattern UNDIVIDED =
      Pattern.compile(".*[\\t;|,].*|[^\\p{L}]*\\d\\h+[^\\p{L}]*");

  private final Path file;
  private final String text;

  private CsvFile(Path file, String text) {
    this.file = file;
    this.text = text;
  }

  /** Reads a file. A first row that holds all the {@code expected} names is surely the header. */
  static Table read(Path file, List<String> expected, Consumer<String> notes) {
    return read(
        file, TextFile.read(file), new Sheet(expected), text -> notes.accept(file + ": " + text));
  }

  static Table read(Path file, TextFile content, Layout layout, Consumer<String> note) {
    if (content.guessed()) {
      note.accept("it is not Unicode, and is read as Windows-1252");
    }
    Matcher declared = DECLARATION.matcher(content.text());
    String text = declared.lookingAt() ? declared.replaceFirst("") : content.text();
    List<Row> comments = new ArrayList<>();
    var csv = new CsvFile(file, layout.isNumeric() ? withoutComments(text, comments) : text);
    char delimiter = declared.lookingAt() ? declared.group(1).charAt(0) : csv.delimiter(layout);
    List<Row> rows = new ArrayList<>();
    if (!csv.parse(delimiter, Integer.MAX_VALUE, rows)) {
      long last = rows.isEmpty() ? 0 : rows.get(rows.size() - 1).number();
      throw new BadInputException(
          file + ", row " + (last + 1) + ": a quote is not closed, or has text after it");
    }
    if (delimiter == SPACES && rows.size() > 1) {
      rows.set(0, csv.aligned(rows.get(0), rows.get(1)));
    }
    rows.addAll(0, comments);
    return layout.table(file, rows, Optional.of(delimiter), note);
  }

  /** Above columns with spaces, NumPy begins a header with #, and pandas with a blank index. */
  private Row aligned(Row header, Row next) {
    List<String> cells = new ArrayList<>(header.cells());
    List<Boolean> indented =
        text.lines()
            .filter(line -> !line.isBlank())
            .limit(2)
            .map(line -> line.startsWith(" "))
            .toList();
    if (cells.get(0).equals("#") && cells.size() == next.cells().size() + 1) {
      cells.remove(0);
    } else if (indented.equals(List.of(true, false)) && cells.size() + 1 == next.cells().size()) {
      cells.add(0, "");
    }
    return new Row(header.number(), cells);
  }

  /** Each line keeps its number. The comments near the top are kept, as words. */
  private static String withoutComments(String text, List<Row> leading) {
    if (text.indexOf('#') < 0) {
      return text;
    }
    var rest = new StringBuilder();
    int rows = 0;
    long number = 0;
    for (var lines = text.lines().iterator(); lines.hasNext(); ) {
      String line = lines.next();
      number++;
      Matcher comment = COMMENT.matcher(line);
      if (line.indexOf('#') < 0 || !comment.matches()) {
        rest.append(line);
        rows += line.isBlank() ? 0 : 1;
      } else if (comment.group(1) != null) {
        rest.append(comment.group(1));
        rows++;
      } else if (rows < ROWS_SAMPLED) {
        String words = comment.group(2).replace("\"", "").replaceFirst("^[\\p{L} ]+:", "").strip();
        String[] names = words.split("[\t;|,]");
        leading.add(
            Row.comment(
                number,
                Stream.of(names.length > 1 ? names : BLANKS.split(words))
                    .map(CsvFile::clean)
                    .toList()));
      }
      rest.append('\n');
    }
    return rest.toString();
  }

  /**
   * The delimiter that splits the most rows into the same number of cells. Spaces count only where
   * they leave whole numbers and words, as they do in 5,5 0,25.
   */
  private char delimiter(Layout layout) {
    List<String> lines =
        text.lines()
            .map(CsvFile::clean)
            .filter(line -> !line.isEmpty())
            .limit(ROWS_SAMPLED)
            .toList();
    if (lines.size() > 1
        && layout.knows(lines.get(0))
        && lines.stream().skip(1).allMatch(ONE_NUMBER.asMatchPredicate())) {
      // One column under its name, whose commas and spaces are those of its numbers.
      return '\t';
    }
    char best = ',';
    long most = 0;
    for (char delimiter : DELIMITERS) {
      long agreeing = agreeing(delimiter, row -> true);
      if (agreeing > most) {
        most = agreeing;
        best = delimiter;
      }
    }
    long spaced = agreeing(SPACES, CsvFile::isDivided);
    boolean numbers =
        2 * agreeing(SPACES, row -> row.cells().stream().anyMatch(Table::isNumeral)) >= spaced;
    boolean better =
        layout.isNumeric()
            ? spaced > agreeing(best, CsvFile::isDivided) && spaced + 1 >= most
            : spaced > most;
    return better && (numbers || layout.isNumeric()) ? SPACES : best;
  }

  private static boolean isDivided(Row row) {
    return row.cells().stream()
        .allMatch(cell -> Table.isNumeral(cell) || !UNDIVIDED.matcher(cell).matches());
  }

  /** Of the first rows, the most that have the same number of cells, if that is above one. */
  private long agreeing(char delimiter, Predicate<Row> counted) {
    List<Row> sample = new ArrayList<>();
    parse(delimiter, ROWS_SAMPLED, sample);
    return sample.stream()
        .filter(row -> row.filled() > 1 && counted.test(row))
        .collect(Collectors.groupingBy(row -> row.cells().size(), Collectors.counting()))
        .values()
        .stream()
        .reduce(0L, Math::max);
  }

  /** Adds rows to a list, and says whether the text was well formed. */
  private boolean parse(char delimiter, int most, List<Row> rows) {
    String divided =
        delimiter != SPACES
            ? text
            : text.lines()
                .limit(4L * most)
                .map(line -> COLON.matcher(clean(line)).replaceFirst("$1 "))
                .map(
                    line ->
                        BLANKS
                            .matcher(
                                line.endsWith(",") ? line.substring(0, line.length() - 1) : line)
                            .replaceAll("\t"))
                .collect(Collectors.joining("\n"));
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(delimiter == SPACES ? '\t' : delimiter)
            .setIgnoreEmptyLines(false)
            .setIgnoreSurroundingSpaces(true)
            .get();
    long bytes = 0;
    Map<String, String> known = new HashMap<>();
    try (CSVParser parser = CSVParser.parse(divided, format)) {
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
          bytes += row.bytes();
          TableSize.require(file, rows.size(), bytes);
        }
      }
      return true;
    } catch (IOException | UncheckedIOException e) {
      return false;
    }
  }

  static String clean(String cell) {
    return cell.chars().allMatch(c -> c > ' ' && c < 127)
        ? cell
        : Normalizer.normalize(PADDING.matcher(cell).replaceAll(""), Normalizer.Form.NFC);
  }
}
