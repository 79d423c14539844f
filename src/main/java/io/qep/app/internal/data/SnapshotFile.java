package io.qep.app.internal.data;

import io.qep.models.BadInputException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Reads snapshots of spins: rows of 0/1, of ±1 or of r/g, or strings of those, each with a count or
 * without.
 */
public final class SnapshotFile {
  private static final NumberSheet LAYOUT = new NumberSheet(SnapshotColumns::knows, true);
  private static final Pattern HEX = Pattern.compile("0x\\p{XDigit}{1,1000}");
  private static final Pattern PUNCTUATION = Pattern.compile("^0b|[ ,_()\\[\\]|>⟩]");

  /** A spreadsheet holds no longer string of bits as a number. */
  private static final int MOST_DIGITS = 15;

  /**
   * What the bits mean.
   *
   * @param up the bit that stands for Z = +1
   * @param assumed whether that is a default, of which the user is then told
   * @param reversed whether spin 0 comes last
   */
  public record Convention(int up, boolean assumed, boolean reversed) {}

  /** The two values that a spin can have. A 1 alone does not tell the first two apart. */
  private enum Alphabet {
    BITS,
    SIGNS,
    ATOMS
  }

  private final Table table;
  private final SnapshotColumns columns;
  private final int spins;
  private final Convention convention;
  private final Consumer<String> note;
  private final boolean hexadecimal;

  /** Whether a spreadsheet has taken its strings for numbers, and dropped their leading zeros. */
  private final boolean unpadded;

  /** The outcomes as they are written, with a bit for each 1 or r, and their counts. */
  private final Map<BitSet, Long> counts = new LinkedHashMap<>();

  private Optional<Alphabet> alphabet = Optional.empty();
  private String earlier = "1";
  private boolean ones;
  private long unloaded;

  private SnapshotFile(Table given, int spins, Convention convention, Consumer<String> notes) {
    this.spins = spins;
    this.convention = convention;
    note = text -> notes.accept(given.file() + ": " + text);
    columns = SnapshotColumns.of(given, spins, note);
    table = columns.table();
    int first = columns.outcomes()[0];
    hexadecimal =
        columns.outcomes().length == 1
            && rows().allMatch(row -> HEX.matcher(table.cell(row, first)).matches());
    unpadded =
        columns.strings()
            && spins <= MOST_DIGITS
            && rows().allMatch(row -> table.isTyped(row, first))
            && rows().anyMatch(row -> table.cell(row, first).length() == spins);
  }

  private IntStream rows() {
    return IntStream.range(0, table.size());
  }

  /** Passes on each outcome, as ±1 for each spin, with its count. */
  public static void read(
      Source source, int spins, Convention convention, ObjLongConsumer<double[]> sink) {
    source.read(
        LAYOUT, table -> new SnapshotFile(table, spins, convention, source.notes()).passTo(sink));
  }

  static void read(
      Path file,
      int spins,
      Convention convention,
      ObjLongConsumer<double[]> sink,
      Consumer<String> notes) {
    var sheet = new Workbook.Choice(Optional.empty(), "data.sheet");
    Table table = DataFile.read(file, Optional.empty(), sheet, LAYOUT, notes);
    new SnapshotFile(table, spins, convention, notes).passTo(sink);
  }

  private long passTo(ObjLongConsumer<double[]> sink) {
    rows().forEach(this::add);
    long total = counts.values().stream().mapToLong(count -> count).sum();
    if (unloaded > 0 && counts.keySet().stream().allMatch(BitSet::isEmpty)) {
      throw table.fault(
          "it has e and no r, so it is not clear whether an e is an excited atom or an empty site. Write r for an excited one");
    }
    note.accept(total + " snapshots of " + spins + " spins");
    if (unloaded > 0) {
      note.accept(unloaded + " more have an e, for an empty site, and are left out");
    }
    boolean bits = alphabet.orElse(Alphabet.BITS) == Alphabet.BITS;
    if (bits && convention.assumed()) {
      note.accept(
          "the bit %s is taken as Z = +1. Set data.up to say which is".formatted(convention.up()));
    }
    if (columns.byName()) {
      note.accept("its columns are put in the order of their names");
    } else if (convention.reversed() && table.named() && columns.outcomes().length > 1) {
      note.accept(
          "by data.reversed, spin 0 is its column "
              + table.names().get(columns.outcomes()[spins - 1]));
    } else if (hexadecimal && !convention.reversed()) {
      note.accept(
          "the highest bit of a hexadecimal key is taken as spin 0. Qiskit has qubit 0 lowest, which is data.reversed: true");
    }
    double one = bits && convention.up() == 0 ? -1 : 1;
    counts.forEach(
        (set, count) ->
            sink.accept(
                IntStream.range(0, spins).mapToDouble(i -> set.get(i) ? one : -one).toArray(),
                count));
    return total;
  }

  private void add(int row) {
    List<String> values = columns.strings() || hexadecimal ? letters(row) : cells(row);
    boolean reversed = convention.reversed() && !columns.byName();
    var set = new BitSet(spins);
    for (int k = 0; k < spins; k++) {
      set.set(reversed ? spins - 1 - k : k, isSet(row, k, values.get(k)));
    }
    long count = columns.count().isPresent() ? count(row, columns.count().getAsInt()) : 1;
    if (values.contains("e")) {
      unloaded += count;
    } else {
      counts.merge(set, count, Long::sum);
    }
  }

  private List<String> cells(int row) {
    int[] outcomes = columns.outcomes();
    long found = Arrays.stream(outcomes).filter(column -> column < table.length(row)).count();
    if (found != spins) {
      throw fault(
          row,
          "it has %s values, and the model has %s spins%s"
              .formatted(
                  found,
                  spins,
                  found == spins + 1 && columns.count().isEmpty()
                      ? ". A last column of counts needs the header count"
                      : table.size() == spins && found > spins
                          ? ". If each column is a snapshot, transpose it"
                          : ""));
    }
    return Arrays.stream(outcomes)
        .limit(spins)
        .mapToObj(column -> table.cell(row, column))
        .toList();
  }

  private List<String> letters(int row) {
    String cell = table.cell(row, columns.outcomes()[0]);
    String string =
        hexadecimal
            ? new BigInteger(cell.substring(2), 16).toString(2)
            : PUNCTUATION.matcher(cell).replaceAll("");
    if (hexadecimal || unpadded) {
      string = "0".repeat(Math.max(0, spins - string.length())) + string;
    }
    if (string.length() != spins) {
      throw fault(
          row,
          "it has %s bits, and the model has %s spins%s"
              .formatted(
                  string.length(),
                  spins,
                  string.length() < spins && string.matches("0|1[01]*")
                      ? ". If it has lost its leading zeros, save the strings as text"
                      : ""));
    }
    return string.chars().mapToObj(Character::toString).toList();
  }

  private boolean isSet(int row, int place, String cell) {
    boolean atom = cell.equals("r") || cell.equals("g") || cell.equals("e");
    double value =
        switch (cell.toLowerCase(Locale.ROOT)) {
          case "1", "true" -> 1;
          case "0", "false" -> 0;
          case "-1" -> -1;
          default -> atom ? cell.equals("r") ? 1 : 0 : Table.value(cell);
        };
    if (value != 1 && value != 0 && value != -1) {
      throw fault(
          row,
          "value %s is '%s', which is no outcome: those are 0 and 1, -1 and 1, or g and r"
              .formatted(place + 1, cell));
    }
    Alphabet own = atom ? Alphabet.ATOMS : value == 0 ? Alphabet.BITS : Alphabet.SIGNS;
    boolean one = !atom && value == 1;
    if (one
        ? alphabet.equals(Optional.of(Alphabet.ATOMS))
        : alphabet.orElse(own) != own || (atom && ones)) {
      throw fault(
          row,
          "value %s is %s, and earlier ones are %s. Outcomes are either 0 and 1, -1 and 1, or g and r"
              .formatted(place + 1, cell, earlier));
    }
    ones |= one;
    if (!one && alphabet.isEmpty()) {
      alphabet = Optional.of(own);
      earlier = cell;
    }
    return value == 1;
  }

  private long count(int row, int column) {
    String cell = table.cell(row, column);
    double count =
        cell.matches("[0-9]+([.,]0{1,2}|[.,]0{4,})?|[0-9.]+[eE][+]?[0-9]+")
            ? Table.value(cell)
            : Double.NaN;
    if (!(count <= 1e12 && count == Math.rint(count))) {
      throw fault(
          row,
          "the count '"
              + cell
              + "' is not a whole number from 0 to 10¹²"
              + (Table.value(cell) < 1
                  ? ". A probability lacks the number of shots, which sets the errors"
                  : ""));
    }
    return (long) count;
  }

  private BadInputException fault(int row, String cause) {
    return new BadInputException(table.file() + ", row " + table.rowNumber(row) + ": " + cause);
  }
}
