package io.qep.app.internal.io;

import java.util.Collection;
import java.util.Objects;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.jspecify.annotations.Nullable;

/** Writes CSV in which text stays text when a spreadsheet opens it. */
public final class CsvText {
  private static final Pattern FORMULA = Pattern.compile("(?s)[=+\\-@\t\r].+");

  private CsvText() {}

  /** One row, without its line ending. Null is an empty cell. */
  public static String row(Collection<?> cells) {
    return CSVFormat.DEFAULT.format(cells.stream().map(CsvText::defuse).toArray());
  }

  private static String defuse(@Nullable Object cell) {
    String text = Objects.toString(cell, "");
    return FORMULA.matcher(text).matches() && Double.isNaN(NumberParser.parse(text))
        ? "'" + text
        : text;
  }
}
