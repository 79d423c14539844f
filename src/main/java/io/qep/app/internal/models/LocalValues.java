package io.qep.app.internal.models;

import io.qep.app.internal.config.ConfigNode;
import io.qep.app.internal.data.Source;
import io.qep.app.internal.data.ValueFile;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Reads a coupling that has a value for each of its places, which are bonds or else go by one
 * number.
 *
 * @param numbered what those are, such as "sites"
 */
record LocalValues(String name, List<List<Integer>> places, String numbered, Shape shape) {
  /** The last two numbers of J3_4, J1_3_4, 3-4 or (3, 4), or the digits of J34. */
  private static final Pattern BOND =
      Pattern.compile("(?:.*\\D)?(\\d{1,7})\\D{1,4}(\\d{1,7})\\W?|\\p{L}+_?(\\d)(\\d)");

  private boolean areBonds() {
    return places.stream().anyMatch(place -> place.size() == 2);
  }

  /** The place that a name in a file stands for. */
  private Optional<List<Integer>> place(Pattern form, String label) {
    return Optional.of(form.matcher(label))
        .filter(Matcher::matches)
        .map(
            found ->
                IntStream.rangeClosed(1, found.groupCount())
                    .mapToObj(found::group)
                    .filter(Objects::nonNull)
                    .map(Integer::valueOf)
                    .sorted()
                    .toList())
        .filter(sites -> sites.get(sites.size() - 1) < shape.lattice().sites());
  }

  private ValueFile.Wanted wanted() {
    long sites = shape.lattice().sites();
    boolean bonds = areBonds();
    Pattern form =
        bonds ? BOND : Pattern.compile("(?i)" + Pattern.quote(name) + "[ _\\[(]?(\\d{1,7})\\W?");
    return new ValueFile.Wanted(
        // Beside a column J, j is the second site.
        Pattern.compile("(?!j$)(?i)(" + Pattern.quote(name) + "|value)s?"),
        places.stream()
            .map(
                place ->
                    place.stream()
                        .map(String::valueOf)
                        .collect(Collectors.joining("_", name + (bonds ? "_" : ""), "")))
            .toList(),
        label -> place(form, label),
        true,
        count -> count == places.size() || (bonds && count == sites * sites));
  }

  /** From {each: value}, from a list or a file, or for bonds from a matrix. */
  double[] read(Source source) {
    ConfigNode key = source.key();
    boolean lone =
        key.entries().size() == 1
            && places.size() > 1
            && source.file().isEmpty()
            && key.entries().values().stream()
                .allMatch(value -> value.items().isEmpty() && value.entries().isEmpty());
    if (lone || key.entries().containsKey("each")) {
      double start = key.only("each").get("each").number();
      return places.stream().mapToDouble(place -> start).toArray();
    }
    ValueFile.Values read = ValueFile.read(source, wanted());
    double[][] rows = read.rows();
    double[] given = read.flat();
    boolean bonds = areBonds();
    int sites = shape.lattice().sites();
    if (!bonds
        && given.length == places.size()
        && rows.length > 1
        && rows[0].length > 1
        && rows.length != rows[0].length
        && shape.sides().equals(List.of(rows[0].length, rows.length))) {
      throw key.fault(
          "has %s rows of %s, and the lattice has %s rows of %s, so it may be transposed. Give it the lattice's shape, or one list"
              .formatted(rows.length, rows[0].length, rows[0].length, rows.length));
    }
    if (bonds && given.length == (long) sites * sites) {
      double[] values =
          places.stream().mapToDouble(bond -> given[bond.get(0) * sites + bond.get(1)]).toArray();
      double[] rest = given.clone();
      for (List<Integer> bond : places) {
        int upper = bond.get(0) * sites + bond.get(1);
        int lower = bond.get(1) * sites + bond.get(0);
        rest[lower] -= rest[lower] == rest[upper] ? rest[upper] : 0;
        rest[upper] = 0;
      }
      IntStream.range(0, rest.length)
          .filter(k -> rest[k] != 0)
          .findFirst()
          .ifPresent(
              k -> {
                throw key.fault(
                    "has %s at [%s, %s], which is no bond, or differs from the entry across the diagonal"
                        .formatted(given[k], k / sites, k % sites));
              });
      return values;
    }
    if (given.length != places.size()) {
      throw key.fault(
          "has %s values, and there are %s %s"
              .formatted(
                  given.length,
                  places.size(),
                  bonds ? "bonds. Give one for each, or a matrix over the sites" : numbered));
    }
    return given;
  }
}
