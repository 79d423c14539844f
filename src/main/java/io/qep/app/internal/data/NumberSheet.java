package io.qep.app.internal.data;

import io.qep.models.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds a table of values among some rows: positions, fields, means or snapshots. One row more or
 * less changes the answer, so whatever might be data stays data, and is refused if it is faulty.
 * The rows may differ in length, and an index stays among the columns.
 *
 * @param names those that its reader looks for
 * @param letters whether r, g and e are values, as in snapshots of atoms
 */
record NumberSheet(Predicate<String> names, boolean letters) implements Layout {
  private static final int ROWS_SAMPLED = 50;

  /** What begins as a number does, such as 5.5um, or stands for one. */
  private static final Pattern VALUE =
      Pattern.compile(
          "(?is)[-+−(\\[|]?[.,]?\\p{Nd}.*|true|false|-?nan|[-+]?inf(inity)?|n/?a|#[A-Z/].*");

  private static final Pattern ATOMS = Pattern.compile("[rge]+");
  private static final Pattern BITS = Pattern.compile("0[01]+|[01]{4,}");
  private static final Pattern LABEL = Pattern.compile("[01]{2,}|[\\p{L}<].*");
  private static final Pattern WORD = Pattern.compile("\\p{L}{3}");
  private static final Pattern UNIT =
      Pattern.compile("(?i)|[-=]+|[(\\[].*|[µμunmc]?m|Å|microns?|[kmg]?hz|rad/.*|a\\.?u\\.?");

  private enum Kind {
    EMPTY,
    VALUE,
    WORD
  }

  @Override
  public boolean isNumeric() {
    return true;
  }

  @Override
  public boolean knows(String name) {
    return names.test(name);
  }

  @Override
  public Table table(
      Path file, List<Row> written, Optional<Character> delimiter, Consumer<String> note) {
    List<Row> rows = written.stream().filter(row -> !row.comment()).map(this::mended).toList();
    List<Row> sample = rows.stream().filter(this::hasValue).limit(ROWS_SAMPLED).toList();
    if (sample.isEmpty()) {
      throw new BadInputException(file + " has no rows of numbers");
    }
    Row typical = typical(sample);
    int start = 0;
    while (!isData(rows.get(start), typical)) {
      start++;
    }
    while (start > 0 && isFaultyData(rows.get(start - 1), sample)) {
      start--;
    }
    long begin = rows.get(start).number();
    Optional<Row> header =
        header(
            Stream.concat(written.stream().filter(Row::comment), rows.stream().limit(start))
                .filter(row -> row.number() < begin)
                .sorted(Comparator.comparing(Row::number))
                .toList(),
            sample);
    if (header.isEmpty() && start > 0 && !delimiter.equals(Optional.of(' '))) {
      Row above = rows.get(start - 1);
      if (!hasValue(above) && above.filled() > 1 && above.filled() < typical.filled()) {
        throw new BadInputException(
            "%s, row %s: it has %s cells, but the header has %s. If its commas are decimal marks, put semicolons between the cells"
                .formatted(file, typical.number(), typical.filled(), above.filled()));
      }
    }
    long top = header.filter(row -> !row.comment()).map(Row::number).orElse(begin);
    List<Row> body =
        rows.stream()
            .filter(row -> row.number() >= begin || (row.number() > top && !isSubheading(row)))
            .toList();
    if (rows.get(0).number() < top) {
      note.accept("the text above row " + top + " is taken as a title");
    }
    if (header.filter(row -> row.filled() == 1 && !knows(row.cells().get(0))).isPresent()) {
      note.accept("row " + header.get().number() + " is taken as its header");
    }
    int width = body.stream().mapToInt(Row::filled).max().orElseThrow();
    List<String> columns = new ArrayList<>(header.map(Row::content).orElse(Table.numbered(width)));
    if (columns.size() < typical.filled()) {
      columns.add(0, "");
    }
    for (Row row : body) {
      if (row.filled() > columns.size()) {
        throw new BadInputException(
            "%s, row %s: it has %s cells, but the header has %s"
                .formatted(file, row.number(), row.filled(), columns.size()));
      }
    }
    return new Table(file, columns, header.isPresent(), new Cells.Text(body, delimiter));
  }

  /** Above its counts, pandas leaves out the name 0 of the first column. */
  private Row mended(Row row) {
    List<String> cells = row.content();
    if (cells.size() > 2
        && cells.get(0).isEmpty()
        && cells.get(1).equals("1")
        && knows(cells.get(cells.size() - 1))) {
      return new Row(row.number(), Stream.concat(Stream.of("0"), cells.stream().skip(1)).toList());
    }
    return unquoted(row);
  }

  /** Python prints a string in apostrophes, and one before it keeps its zeros in a spreadsheet. */
  private static Row unquoted(Row row) {
    return row.cells().stream().noneMatch(cell -> cell.startsWith("'"))
        ? row
        : new Row(
            row.number(),
            row.cells().stream().map(cell -> cell.replace("'", "")).toList(),
            row.typed());
  }

  /** Which of its cells are empty, values and words. */
  private List<Kind> shape(Row row) {
    boolean atoms = letters && row.content().stream().skip(1).allMatch(ATOMS.asMatchPredicate());
    return row.content().stream()
        .map(
            cell ->
                cell.isEmpty()
                    ? Kind.EMPTY
                    : VALUE.matcher(cell).matches() || (atoms && ATOMS.matcher(cell).matches())
                        ? Kind.VALUE
                        : Kind.WORD)
        .toList();
  }

  private boolean hasValue(Row row) {
    return shape(row).contains(Kind.VALUE);
  }

  /** The last row of the commonest shape. */
  private Row typical(List<Row> sample) {
    List<List<Kind>> shapes = sample.stream().map(this::shape).toList();
    int best = 0;
    for (int k = 1; k < shapes.size(); k++) {
      if (Collections.frequency(shapes, shapes.get(k))
          >= Collections.frequency(shapes, shapes.get(best))) {
        best = k;
      }
    }
    return sample.get(best);
  }

  private boolean isData(Row row, Row typical) {
    return hasValue(row)
        && (shape(row).equals(shape(typical)) || row.content().stream().allMatch(Table::isNumeral));
  }

  private boolean isFaultyData(Row row, List<Row> sample) {
    Row typical = typical(sample);
    int values = Collections.frequency(shape(row), Kind.VALUE);
    boolean complete =
        values >= Collections.frequency(shape(typical), Kind.VALUE)
            && (2 * values > row.filled() || shape(row).get(0) == Kind.VALUE);
    return values > 0
        && !isNumberedHeader(row, sample)
        && (complete
            || row.filled() == typical.filled()
            || row.cells().stream().noneMatch(WORD.asPredicate()));
  }

  /** Between the header and the data: units, a rule, or more words for each column. */
  private boolean isSubheading(Row row) {
    return !hasValue(row) && (row.filled() > 1 || UNIT.matcher(row.cells().get(0)).matches());
  }

  /** The numbers 0, 1, 2, … that pandas gives columns, after an index or before a count. */
  private boolean isNumberedHeader(Row row, List<Row> sample) {
    List<Kind> shape = shape(row);
    int first = shape.indexOf(Kind.VALUE);
    int count = Collections.frequency(shape, Kind.VALUE);
    if (!IntStream.range(0, count).allMatch(k -> row.cells().get(first + k).equals("" + k))) {
      return false;
    }
    if (first == 0) {
      return count < shape.size() && (count > 2 || knows(row.cells().get(count)));
    }
    List<String> under =
        sample.stream()
            .filter(other -> other.number() > row.number())
            .map(other -> other.cells().get(0))
            .toList();
    return count > 1
        || (row.cells().get(0).isEmpty()
            && row.filled() == 2
            && BITS.matcher(typical(sample).content().get(typical(sample).filled() - 1)).matches())
        || (first > 1 && !shape.contains(Kind.EMPTY))
        || (Indices.isIndexName(row.cells().get(0))
            && (Indices.order(under).isPresent()
                || under.stream().allMatch(LABEL.asMatchPredicate())));
  }

  /** The last row that names the columns, and else the last that could and holds no units. */
  private Optional<Row> header(List<Row> above, List<Row> sample) {
    Row typical = typical(sample);
    List<Row> fitting =
        above.stream()
            .filter(
                row ->
                    row.comment()
                        ? row.filled() == typical.filled() && namesColumns(row)
                        : (!hasValue(row) || isNumberedHeader(row, sample))
                            && spans(row, typical, sample))
            .toList();
    return fitting.stream()
        .reduce(
            (earlier, later) ->
                isUnits(later) || (namesColumns(earlier) && !namesColumns(later))
                    ? earlier
                    : later);
  }

  private static boolean isUnits(Row row) {
    return row.content().stream().allMatch(UNIT.asMatchPredicate())
        || Set.copyOf(row.content()).size() < row.filled();
  }

  /** Whether some words are more than prose: one is known, or most end in a number as q0 does. */
  private boolean namesColumns(Row row) {
    return row.cells().stream().anyMatch(this::knows)
        || 2 * row.cells().stream().filter(name -> name.matches("<?\\p{L}.*\\d\\W?")).count()
            > row.filled();
  }

  /** R leaves out the header's cell above the numbers or names of the rows. */
  private boolean spans(Row header, Row typical, List<Row> sample) {
    List<String> firsts = sample.stream().map(row -> row.cells().get(0)).toList();
    boolean overIndex =
        header.filled() == typical.filled() - 1
            && namesColumns(header)
            && header.filled() > 1
            && (Indices.order(firsts).isPresent() || shape(typical).get(0) == Kind.WORD);
    return overIndex
        || (header.filled() >= typical.filled() && header.filled() <= typical.cells().size());
  }
}
