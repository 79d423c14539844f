package io.qep.app.internal.data;

import io.qep.app.internal.io.Suggestions;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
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
          "(?i)(shot|sample|snapshot|run|trial|rep(etition)?|chain)s?([ _]?(id|index|no|number))?|id|idx|index|time(stamp)?|date");
  private static final Pattern BASIS = Pattern.compile("(?i).*(bas[ie]s|axis|pauli).*");

  /** A column shots that goes 1, 2, 3, … for no more rows than this may well be counts. */
  private static final int FEW = 10;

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
    List<Integer> columns = withoutIndices(table, spins, note);
    Optional<Integer> count =
        columns.stream()
            .filter(c -> columns.size() > 1 && isCount(table, c))
            .max(
                Comparator.comparing((Integer c) -> table.names().get(c).matches("(?i).*counts?"))
                    .thenComparing(c -> c));
    count.ifPresent(columns::remove);
    List<Integer> strings =
        columns.stream().filter(c -> spins > 1 && holdsStrings(table, c, spins)).toList();
    if (count.isPresent() && strings.size() == 1 && columns.size() > 1) {
      columns.removeAll(strings);
      note.accept(
          "its other columns are left out: "
              + Suggestions.list(columns.stream().map(table.names()::get).toList()));
      return new SnapshotColumns(
          table, new int[] {strings.get(0)}, true, false, OptionalInt.of(count.get()));
    }
    if (count.isEmpty()
        && columns.size() == 2
        && (spins == 1
            || columns.stream().anyMatch(c -> STRING.matcher(table.cell(0, c)).matches()))) {
      boolean second =
          !holdsStrings(table, columns.get(0), spins) && holdsStrings(table, columns.get(1), spins);
      int other = columns.remove(second ? 0 : 1);
      count = Optional.of(other).filter(c -> isCountBeside(table, c, columns.get(0), spins));
    }
    List<String> names = columns.stream().map(table.names()::get).toList();
    if (Indices.order(names).isEmpty() && Indices.areOutOfOrder(names)) {
      throw table.fault(
          "it is not clear which spins its columns "
              + Suggestions.list(names)
              + " are. Number them from 0");
    }
    Optional<int[]> order = Indices.order(names).filter(places -> !Indices.isAscending(places));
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

  /** The columns that neither number the rows nor hold remarks. */
  private static List<Integer> withoutIndices(Table table, int spins, Consumer<String> note) {
    List<Integer> columns =
        new ArrayList<>(IntStream.range(0, table.names().size()).boxed().toList());
    for (int column : List.copyOf(columns)) {
      String name = table.names().get(column);
      // Of two columns, the one that pandas left without a name may hold the strings.
      boolean spare =
          columns.size() > 2
              || (columns.size() == 2
                  && table.size() > 2
                  && Indices.countsRows(table, column)
                  && table.named());
      if (!spare || (spins > 1 && holdsStrings(table, column, spins))) {
        continue;
      }
      if (isIndex(table, column, spins)) {
        columns.remove((Integer) column);
      } else if (isRemark(table, column)) {
        if (BASIS.matcher(name).matches()
            && !Indices.cells(table, column).stream().allMatch(cell -> cell.matches("(?i)z+"))) {
          throw table.fault(
              "its column "
                  + name
                  + " has other bases than Z, and a fit takes snapshots in that alone. Keep only the rows of Z");
        }
        note.accept("its column " + name + " is left out");
        columns.remove((Integer) column);
      }
    }
    return columns;
  }

  /** Whether the one column beside the strings holds their counts, and not an index. */
  private static boolean isCountBeside(Table table, int column, int strings, int spins) {
    String name = table.names().get(column);
    if (table.named() && isIndex(table, column, spins)) {
      return false;
    }
    if (table.named()
        ? !name.matches("(?i)value|[01]|n|num(ber)?|weights?|hits|times|prop.*|prob.*")
        : spins > 3 && holdsStrings(table, column, spins)) {
      throw table.fault(
          "it is not clear what its column "
              + name
              + " holds. Name it count or shot, or leave it out");
    }
    // An index rises, and counts do not list an outcome twice.
    boolean rising =
        IntStream.range(1, table.size())
            .allMatch(row -> table.value(row, column) > table.value(row - 1, column));
    boolean repeated = Set.copyOf(Indices.cells(table, strings)).size() < table.size();
    boolean numbering =
        table.size() > 2 && table.value(0, column) == 0 && Indices.countsRows(table, column);
    return table.named() || !(numbering || (rising && repeated));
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
        || (INDEX.matcher(name).matches()
            && (!COUNT.matcher(name).matches()
                || (counting && (table.value(0, column) == 0 || table.size() > FEW))))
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
