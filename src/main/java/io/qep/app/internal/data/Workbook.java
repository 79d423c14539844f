package io.qep.app.internal.data;

import io.qep.app.internal.io.Suggestions;
import io.qep.models.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** Reads one sheet of an .xlsx file. A formula counts as the value that was saved with it. */
final class Workbook {
  /** Excel's built-in formats of dates and times. */
  private static final Set<Integer> DATE_FORMATS =
      Set.of(14, 15, 16, 17, 18, 19, 20, 21, 22, 45, 46, 47);

  /** Quoted text, a locale, an escaped character, one that only pads, and a second's fraction. */
  private static final Pattern LITERAL =
      Pattern.compile("\"[^\"]*\"|\\[[^\\]]*]|[\\\\_*].|(?<=[sS])[.,]0+");

  private static final Pattern DIGIT = Pattern.compile("(?i)[#0?]|general");
  private static final Pattern DATE_PART = Pattern.compile("(?i)[ydh]");

  /** The name or number of a sheet, and the key that gives it. */
  record Choice(Optional<String> sheet, String key) {}

  /** The file's reader does not tell a formula that gives "" from one that was never computed. */
  private static final class BlankFormulas {
    private long count;
    private String first = "";

    void count(@Nullable Cell cell) {
      if (cell != null && cell.getFormula() != null && isBlank(cell) && count++ == 0) {
        first = cell.getAddress().toString();
      }
    }

    private static boolean isBlank(Cell cell) {
      return cell.getRawValue() == null || cell.getRawValue().isEmpty();
    }

    Optional<String> note() {
      return count == 0
          ? Optional.empty()
          : Optional.of(
              (count == 1
                      ? "the formula in " + first + " has no saved value, and counts as a gap"
                      : count
                          + " formulas, from "
                          + first
                          + " on, have no saved value, and count as gaps")
                  + ". If a program wrote the file, open and save it in a spreadsheet, which computes them");
    }
  }

  private Workbook() {}

  /** Without a sheet's name or number, it takes the first that is visible and not empty. */
  static Table read(
      Path file, byte[] content, Choice choice, Layout layout, Consumer<String> note) {
    try (var book =
        new ReadableWorkbook(new ByteArrayInputStream(content), new ReadingOptions(true, true))) {
      var sheets = book.getSheets().toList();
      List<String> names = sheets.stream().map(one -> one.getName()).toList();
      int[] candidates =
          choice.sheet().isPresent()
              ? new int[] {indexOf(file, choice.sheet().get(), names)}
              : IntStream.range(0, names.size())
                  .filter(k -> sheets.get(k).getVisibility() == SheetVisibility.VISIBLE)
                  .toArray();
      int index = candidates.length == 0 ? 0 : candidates[0];
      List<Row> rows = rows(file, sheets.get(index), layout, note);
      for (int k = 1; k < candidates.length && rows.isEmpty(); k++) {
        index = candidates[k];
        rows = rows(file, sheets.get(index), layout, note);
      }
      if (choice.sheet().isPresent() || names.size() == 1) {
        return layout.table(file, rows, Optional.empty(), note);
      }
      String others =
          "its sheets %s, %s is read. %s picks another"
              .formatted(Suggestions.list(names), names.get(index), choice.key());
      note.accept("of " + others);
      try {
        return layout.table(file, rows, Optional.empty(), note).advising(". Of " + others);
      } catch (BadInputException e) {
        throw new BadInputException(e.getMessage() + ". Of " + others, e);
      }
    } catch (BadInputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw new BadInputException(
          file
              + " is a damaged workbook: "
              + Objects.requireNonNullElse(e.getMessage(), "a part is missing"),
          e);
    }
  }

  private static List<Row> rows(
      Path file, org.dhatim.fastexcel.reader.Sheet sheet, Layout layout, Consumer<String> note)
      throws IOException {
    List<Row> rows = new ArrayList<>();
    long bytes = 0;
    var blanks = new BlankFormulas();
    try (var stream = sheet.openStream()) {
      for (var next = stream.iterator(); next.hasNext(); ) {
        var stored = next.next();
        stored.forEach(blanks::count);
        Row row = row(stored, layout);
        if (row.filled() > 0) {
          rows.add(row);
          bytes += row.bytes();
          TableSize.require(file, rows.size(), bytes);
        }
      }
    }
    blanks.note().ifPresent(note);
    return rectangular(file, rows);
  }

  private static int indexOf(Path file, String sheet, List<String> names) {
    return IntStream.concat(
            IntStream.range(0, names.size())
                .filter(k -> names.get(k).strip().equalsIgnoreCase(sheet)),
            IntStream.range(0, names.size()).filter(k -> sheet.equals(String.valueOf(k + 1))))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    file + " has no sheet '" + sheet + "'." + Suggestions.suggest(sheet, names)));
  }

  private static Row row(org.dhatim.fastexcel.reader.Row stored, Layout layout) {
    List<String> cells = new ArrayList<>();
    var typed = new BitSet();
    for (Cell cell : stored) {
      Object value = cell == null ? null : cell.getValue();
      if (layout.isNumeric()
          && cell != null
          && cell.getFormula() != null
          && BlankFormulas.isBlank(cell)) {
        // A row of these must not pass for a blank one.
        value = "#N/A";
      } else if (cell != null && value instanceof BigDecimal && isDate(cell)) {
        LocalDateTime time = cell.asDate();
        value = time.toLocalTime().equals(LocalTime.MIDNIGHT) ? time.toLocalDate() : time;
      } else if (value instanceof BigDecimal number) {
        typed.set(cells.size());
        value = NumberArray.text(number.doubleValue());
      } else if (cell != null && value == null) {
        value = cell.getRawValue();
      }
      cells.add(CsvFile.clean(Objects.toString(value, "")));
    }
    return new Row(stored.getRowNum(), cells, typed);
  }

  private static boolean isDate(Cell cell) {
    String format =
        LITERAL.matcher(Objects.requireNonNullElse(cell.getDataFormatString(), "")).replaceAll("");
    return (cell.getDataFormatId() != null && DATE_FORMATS.contains(cell.getDataFormatId()))
        || (DATE_PART.matcher(format).find() && !DIGIT.matcher(format).find());
  }

  /**
   * A sheet stores no empty cells at the end of a row, and its table need not begin in column A.
   */
  private static List<Row> rectangular(Path file, List<Row> rows) {
    int width = rows.stream().mapToInt(Row::filled).max().orElse(0);
    TableSize.require(file, rows.size(), rows.size() * TableSize.row(width));
    int margin =
        rows.stream()
            .mapToInt(row -> (int) row.cells().stream().takeWhile(String::isEmpty).count())
            .min()
            .orElse(0);
    return rows.stream()
        .map(
            row ->
                new Row(
                    row.number(),
                    IntStream.range(margin, width)
                        .mapToObj(c -> c < row.cells().size() ? row.cells().get(c) : "")
                        .toList(),
                    row.typed().get(margin, width)))
        .toList();
  }
}
