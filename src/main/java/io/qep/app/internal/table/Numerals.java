package io.qep.app.internal.table;

import io.qep.app.internal.data.Table;
import io.qep.app.internal.io.NumberParser;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the columns of one table as numbers. 5.700 may be 5.7 or 5,700, so each column gets one
 * decimal mark: the one that its other cells show, or else their size, the other columns or the
 * training data.
 */
public final class Numerals {
  /** The values of {@code data.decimal}. */
  public enum Mark {
    AUTO,
    POINT,
    COMMA
  }

  /** Among words, "none" and "-" are values like any other. */
  private static final Pattern NO_WORD =
      Pattern.compile("|NA|#?N/A|n/a|NaN|nan|NaT|NULL|null|<NA>|\\?");

  private static final Pattern NO_NUMBER =
      Pattern.compile("(?i)|#?n/?a|n\\.a\\.?|<na>|na[nt]|null|none|missing|[?.–—]|--?");

  private final Table table;
  private final Mark given;
  private final Consumer<String> notes;
  private @Nullable Set<Mark> ofFile;

  public Numerals(Table table, Mark given, Consumer<String> notes) {
    this.table = table;
    this.given = given;
    this.notes = notes;
  }

  static boolean isGap(String cell, boolean amongNumbers) {
    return (amongNumbers ? NO_NUMBER : NO_WORD).matcher(cell).matches();
  }

  /** By either mark, or NaN. */
  static double lenient(String cell) {
    double value = value(cell, Mark.POINT);
    return Double.isNaN(value) ? value(cell, Mark.COMMA) : value;
  }

  private static double value(String cell, Mark mark) {
    return NumberParser.parse(cell, mark == Mark.POINT);
  }

  /** The cells of a column that are numbers by either mark. */
  public static double[] numbersIn(Table table, int column) {
    return table.isNumeric(column)
        ? table.numbersIn(column)
        : IntStream.range(0, table.size())
            .mapToDouble(row -> lenient(table.cell(row, column)))
            .filter(Double::isFinite)
            .toArray();
  }

  /**
   * A column, with NaN in its gaps. Any other word is refused.
   *
   * @param trained the least and the greatest value in training, if there has been any
   */
  public double[] read(int column, double... trained) {
    double[] values = new double[table.size()];
    Mark mark =
        table.isNumeric(column) ? Mark.POINT : given != Mark.AUTO ? given : markOf(column, trained);
    for (int row = 0; row < values.length; row++) {
      values[row] =
          table.isNumeric(column) || table.isTyped(row, column)
              ? table.value(row, column)
              : value(table.cell(row, column), mark);
      if (Double.isNaN(values[row]) && !isGap(table.cell(row, column), true)) {
        String cell = table.cell(row, column);
        throw table.fault(
            row,
            column,
            Double.isNaN(lenient(cell))
                ? "'"
                    + cell
                    + "' is not a finite number. Mend it, or list the column in data.categorical or data.ignore"
                : "'"
                    + cell
                    + "' has another decimal mark than "
                    + (given == Mark.AUTO ? "other cells of its column" : "data.decimal gives"));
      }
    }
    return values;
  }

  /** The cells of one column, by what they tell of its mark. */
  private final class Evidence {
    private final Set<Mark> shown = new LinkedHashSet<>();
    private final List<Integer> unclear = new ArrayList<>();
    private final DoubleSummaryStatistics plain = new DoubleSummaryStatistics();

    Evidence(int column) {
      for (int row = 0; !table.isNumeric(column) && row < table.size(); row++) {
        String cell = table.cell(row, column);
        boolean typed = table.isTyped(row, column);
        double point = typed ? table.value(row, column) : value(cell, Mark.POINT);
        double comma =
            !typed && (cell.contains(".") || cell.contains(",")) ? value(cell, Mark.COMMA) : point;
        if (Double.isNaN(point) != Double.isNaN(comma)) {
          shown.add(Double.isNaN(point) ? Mark.COMMA : Mark.POINT);
        } else if (point == comma) {
          plain.accept(Math.abs(point));
        } else if (!Double.isNaN(point)) {
          unclear.add(row);
        }
      }
    }
  }

  private Mark markOf(int column, double[] trained) {
    var evidence = new Evidence(column);
    if (!evidence.shown.isEmpty() || evidence.unclear.isEmpty()) {
      return evidence.shown.stream().findFirst().orElse(Mark.POINT);
    }
    int row = evidence.unclear.get(0);
    String cell = table.cell(row, column);
    Mark asDecimal = cell.contains(".") ? Mark.POINT : Mark.COMMA;
    char delimiter = table.delimiter().orElse(',');
    Optional<Mark> byFile =
        marksOfFile().size() == 1 ? marksOfFile().stream().findFirst() : Optional.empty();
    if (asDecimal == Mark.POINT && delimiter == ',' && !byFile.equals(Optional.of(Mark.COMMA))) {
      return asDecimal;
    }
    Optional<Mark> bySize =
        fitting(column, evidence, evidence.plain.getMin() / 10, evidence.plain.getMax() * 10);
    boolean usual = asDecimal == Mark.POINT ? delimiter != ';' : delimiter == ';';
    Mark mark =
        bySize
            .or(() -> byFile)
            .or(
                () ->
                    trained.length == 0
                        ? Optional.empty()
                        : fitting(
                            column,
                            evidence,
                            Math.max(0, Math.max(trained[0], -trained[1])) / 2,
                            2 * Math.max(-trained[0], trained[1])))
            .or(() -> Optional.of(asDecimal).filter(unused -> usual))
            .filter(chosen -> chosen == byFile.orElse(chosen))
            .orElseThrow(
                () ->
                    table.fault(
                        row,
                        column,
                        "it is not clear whether the %s in '%s' is a decimal mark or sets off thousands. Set data.decimal to point or comma"
                            .formatted(asDecimal.name().toLowerCase(Locale.ROOT), cell)));
    if (mark != asDecimal) {
      notes.accept(
          "%s, column %s: '%s' is read as %.0f, and its like in the same way. data.decimal sets the decimal mark"
              .formatted(table.file(), table.names().get(column), cell, value(cell, mark)));
    }
    return mark;
  }

  /** The mark under which the typical size of the unclear cells is in a range, if only one is. */
  private Optional<Mark> fitting(int column, Evidence evidence, double least, double greatest) {
    List<Mark> marks =
        Stream.of(Mark.POINT, Mark.COMMA)
            .filter(
                mark -> {
                  double median =
                      evidence.unclear.stream()
                          .mapToDouble(row -> Math.abs(value(table.cell(row, column), mark)))
                          .sorted()
                          .toArray()[evidence.unclear.size() / 2];
                  return median >= least && median <= greatest;
                })
            .toList();
    return marks.size() == 1 ? Optional.of(marks.get(0)) : Optional.empty();
  }

  private Set<Mark> marksOfFile() {
    if (ofFile == null) {
      ofFile =
          IntStream.range(0, table.names().size())
              .boxed()
              .flatMap(column -> new Evidence(column).shown.stream())
              .collect(Collectors.toSet());
    }
    return ofFile;
  }
}
