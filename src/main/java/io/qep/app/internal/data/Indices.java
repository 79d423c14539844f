package io.qep.app.internal.data;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The cells of a table that only number or name its rows and columns. */
final class Indices {
  private static final Pattern UNNAMED = Pattern.compile("|Unnamed: 0");
  private static final Pattern NAMED =
      Pattern.compile(
          "(?i)((atom|site|spin|qubit|bond|output)[ _]?)?(|id|idx|index|number|no\\.?|nr\\.?|#)|[ijk]|site[ _]?[12ij]|row|col(umn)?|from|to|source|target");
  private static final Pattern NUMBERED = Pattern.compile("(\\D*?)(\\d{1,7})(?:[.,]0+)?(\\D*)");

  private static final Pattern DIGITS = Pattern.compile("\\d{1,7}");

  private Indices() {}

  /** Whether pandas wrote this column, for an index without a name. */
  static boolean isUnnamed(Table table, int column) {
    return table.named() && UNNAMED.matcher(table.names().get(column)).matches();
  }

  static boolean isIndexName(String name) {
    return NAMED.matcher(name).matches();
  }

  /** Words, or whole numbers under a name such as site. */
  static boolean isIndex(Table table, int column) {
    boolean named = table.named() && isIndexName(table.names().get(column));
    return isWords(table, column)
        || ((named || isUnnamed(table, column)) && isWhole(table, column));
  }

  /** Whether a column holds whole numbers from 0 up. */
  static boolean isWhole(Table table, int column) {
    return IntStream.range(0, table.size())
        .mapToDouble(row -> table.value(row, column))
        .allMatch(value -> value >= 0 && value == Math.rint(value));
  }

  /** Whether each cell of a column begins with a letter or a bracket, and is no gap. */
  static boolean isWords(Table table, int column) {
    return !table.isNumeric(column)
        && IntStream.range(0, table.size())
            .mapToObj(row -> table.cell(row, column))
            .allMatch(
                cell ->
                    cell.matches("(?s)[\\p{L}<⟨(].*")
                        && !Table.MISSING.matcher(cell).matches()
                        && !cell.matches("(?i)true|false|inf(inity)?"));
  }

  static List<String> cells(Table table, int column) {
    return IntStream.range(0, table.size()).mapToObj(row -> table.cell(row, column)).toList();
  }

  /** Whether a column goes 0, 1, 2, … or 1, 2, 3, … */
  static boolean countsRows(Table table, int column) {
    double first = table.value(0, column);
    return (first == 0 || first == 1)
        && IntStream.range(0, table.size())
            .allMatch(row -> table.value(row, column) == first + row);
  }

  /** Whether the first row is 0, 1, 2, …, as pandas calls columns that have no names. */
  static boolean mayHaveNumberedHeader(Table table) {
    return !table.named()
        && table.array().isEmpty()
        && table.size() > 1
        && IntStream.range(0, table.names().size()).allMatch(c -> table.cell(0, c).equals("" + c));
  }

  static Table withoutFirstRow(Table table) {
    return table.select(IntStream.range(1, table.size()).toArray());
  }

  /** Whether each cell under the first row has a decimal mark, as pandas gives every float. */
  static boolean hasFloatsBelow(Table table, int column) {
    return IntStream.range(1, table.size())
        .allMatch(row -> table.cell(row, column).matches(".*[.,eE].*"));
  }

  /**
   * Where to find the first, the second and so on, if some names are alike but for their numbers,
   * and those run from 0 or 1 in any order: q3, q2, q1, q0.
   */
  static Optional<int[]> order(List<String> names) {
    List<Matcher> parts = names.stream().map(NUMBERED::matcher).filter(Matcher::matches).toList();
    if (parts.size() < names.size()
        || parts.stream().map(part -> part.group(1) + "#" + part.group(3)).distinct().count()
            != 1) {
      return Optional.empty();
    }
    int[] numbers = parts.stream().mapToInt(part -> Integer.parseInt(part.group(2))).toArray();
    int first = Arrays.stream(numbers).min().orElseThrow();
    int[] order = new int[numbers.length];
    Arrays.fill(order, -1);
    for (int k = 0; k < numbers.length; k++) {
      int place = numbers[k] - first;
      if (first > 1 || place >= order.length || order[place] >= 0) {
        return Optional.empty();
      }
      order[place] = k;
    }
    return Optional.of(order);
  }

  /** Whether some names are alike but for their numbers, and those do not rise. */
  static boolean areOutOfOrder(List<String> names) {
    List<int[]> numbers =
        names.stream()
            .map(
                name ->
                    DIGITS
                        .matcher(name)
                        .results()
                        .mapToInt(found -> Integer.parseInt(found.group()))
                        .toArray())
            .toList();
    return names.stream().map(name -> DIGITS.matcher(name).replaceAll("0")).distinct().count() == 1
        && IntStream.range(1, numbers.size())
            .anyMatch(k -> Arrays.compare(numbers.get(k - 1), numbers.get(k)) > 0);
  }

  static boolean isAscending(int[] order) {
    return IntStream.range(0, order.length).allMatch(k -> order[k] == k);
  }

  /** The table in the order of an index. One without a name may be left over from sorting. */
  static Table sortedBy(Table table, int column) {
    Optional<int[]> order = order(cells(table, column)).filter(rows -> !isAscending(rows));
    if (order.isPresent() && isUnnamed(table, column)) {
      throw table.fault(
          "its first column has no name and numbers the rows out of order, so it is not clear which order holds. Name it site to go by it, or leave it out");
    }
    return order.map(table::select).orElse(table);
  }
}
