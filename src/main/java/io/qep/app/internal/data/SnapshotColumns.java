package io.qep.app.internal.data;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Which columns of a table hold its snapshots.
 *
 * @param outcomes one of strings, or one for each spin in the order of the spins
 * @param byName whether names gave those another order than the file's
 */
record SnapshotColumns(
    Table table, int[] outcomes, boolean strings, boolean byName, OptionalInt count) {
  private static final Pattern COUNT =
      Pattern.compile(
          "(?i)(n(um)?_?)?(counts?|shots|occurrences)|freq(uency)?|multiplicity|measurement_?counts");
  private static final Pattern INDEX =
      Pattern.compile(
          "(?i)(shot|sample|snapshot|run|rep(etition)?|chain)s?([ _]?(id|index|no|number))?|id|idx|index|time(stamp)?|date");
  private static final Pattern LIST =
      Pattern.compile("(?i)memory|measurements|samples|snapshots|bit_?strings?");
  private static final Pattern STRING =
      Pattern.compile("[01]\\w+|[rge]{2,}|[01]+( [01]+)+|[(\\[|].*");

  /** Whether a column, or a key of JSON, is known by this name. */
  static boolean knows(String name) {
    return COUNT.matcher(name).matches() || LIST.matcher(name).matches();
  }

  static SnapshotColumns of(Table given, int spins, Consumer<String> note) {
    Table table = withoutNumberedHeader(given.folded(spins), spins, note);
    List<Integer> columns =
        new ArrayList<>(IntStream.range(0, table.names().size()).boxed().toList());
    for (int column : List.copyOf(columns)) {
      // Of two columns, the one that pandas left without a name may hold the strings.
      boolean spare =
          columns.size() > 2
              || (columns.size() == 2 && table.size() > 2 && Indices.countsRows(table, column));
      if (spare
          && (isIndex(table, column, spins) || isRemark(table, column))
          && (spins == 1 || !holdsStrings(table, column, spins))) {
        columns.remove((Integer) column);
      }
    }
    Optional<Integer> count =
        columns.stream()
            .filter(c -> columns.size() > 1 && isCount(table, c))
            .reduce((first, last) -> last);
    count.ifPresent(columns::remove);
    if (count.isEmpty()
        && columns.size() == 2
        && (spins == 1
            || columns.stream().anyMatch(c -> STRING.matcher(table.cell(0, c)).matches()))) {
      int first = columns.get(0);
      boolean second =
          !holdsStrings(table, first, spins) && holdsStrings(table, columns.get(1), spins);
      int other = columns.remove(second ? 0 : 1);
      boolean index =
          isIndex(table, other, spins)
              || (second && table.size() > 2 && Indices.countsRows(table, other));
      if (!index && table.named() && !table.names().get(other).matches("value|0")) {
        note.accept("its column " + table.names().get(other) + " is taken as the counts");
      }
      count = Optional.of(other).filter(unused -> !index);
    }
    Optional<int[]> order =
        Indices.order(columns.stream().map(table.names()::get).toList())
            .filter(places -> !Indices.isAscending(places));
    int[] outcomes =
        IntStream.range(0, columns.size())
            .map(k -> columns.get(order.map(places -> places[k]).orElse(k)))
            .toArray();
    return new SnapshotColumns(
        table,
        outcomes,
        outcomes.length == 1 && spins > 1,
        order.isPresent(),
        count.map(OptionalInt::of).orElse(OptionalInt.empty()));
  }

  /** Only for two spins can pandas' numbers above the columns be a snapshot. */
  private static Table withoutNumberedHeader(Table table, int spins, Consumer<String> note) {
    int width = table.names().size();
    if (!Indices.mayHaveNumberedHeader(table) || (spins == 1 && width <= 2)) {
      return table;
    }
    boolean otherForm =
        IntStream.range(1, table.size())
            .anyMatch(
                row ->
                    !table.cell(row, 0).matches("[01]") && !(width == 1 && table.isTyped(row, 0)));
    if (width > 2 || otherForm) {
      return Indices.withoutFirstRow(table);
    }
    if (width == 2) {
      note.accept(
          "its first row, 0 and 1, is taken as a snapshot and not as the numbers of its columns");
    }
    return table;
  }

  private static boolean isIndex(Table table, int column, int spins) {
    boolean counting = column == 0 && table.size() > 2 && Indices.countsRows(table, column);
    String name = table.names().get(column);
    return Indices.isUnnamed(table, column)
        || (INDEX.matcher(name).matches() && (counting || !COUNT.matcher(name).matches()))
        || (counting && table.names().size() > spins && !COUNT.matcher(name).matches());
  }

  /** Words that are no atoms. */
  private static boolean isRemark(Table table, int column) {
    return table.named()
        && Indices.isWords(table, column)
        && !table.cell(0, column).matches("[rge]+");
  }

  /** Before its version 2, pandas called its counts 0. */
  private static boolean isCount(Table table, int column) {
    String name = table.names().get(column);
    boolean unnamed =
        name.equals("0")
            && column > 1
            && column + 1 == table.names().size()
            && !Table.isNumeral(table.names().get(column - 1));
    return unnamed || (COUNT.matcher(name).matches() && !isIndex(table, column, Integer.MAX_VALUE));
  }

  private static boolean holdsStrings(Table table, int column, int spins) {
    Pattern string =
        Pattern.compile(
            "(?i)[01rge]{"
                + spins
                + "}|0[xb]\\w+|[(\\[|].*"
                + (spins == 1 ? "|[-+]?[01]([.,]0*)?|true|false" : ""));
    return IntStream.range(0, table.size())
        .allMatch(row -> string.matcher(table.cell(row, column).replace(" ", "")).matches());
  }
}
