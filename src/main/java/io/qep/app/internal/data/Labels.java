package io.qep.app.internal.data;

import io.qep.app.internal.io.Suggestions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Matches the names in a table with those of the values that are wanted. */
record Labels(Table table, ValueFile.Wanted wanted, Consumer<String> note) {
  private static final Pattern NUMBER = Pattern.compile("\\d{1,7}");

  /** Qiskit reads such a string from the right, and others from the left. */
  private static final Pattern PAULI = Pattern.compile("[XYZ]*I[IXYZ]*");

  /** For each value that is wanted, its place among some names. */
  int[] places(List<String> names) {
    Optional<int[]> numbered = Indices.order(names);
    if (numbered.isPresent() && wanted.numbered()) {
      return numbered.get();
    }
    Optional<int[]> known = byMeaning(names);
    if (known.isEmpty() && !areAllKnown(names)) {
      // Sites that count from 1 end on one that the model lacks.
      known = byMeaning(names.stream().map(Labels::lessOne).toList());
    }
    if (known.isPresent()) {
      List<String> spare = new ArrayList<>(names);
      spare.removeAll(Arrays.stream(known.get()).mapToObj(names::get).collect(Collectors.toSet()));
      // Fields for more sites than there are belong to another model.
      if (spare.isEmpty()
          || !wanted.numbered()
          || spare.stream().noneMatch(name -> isLike(name, names.get(0)))) {
        if (!spare.isEmpty()) {
          note.accept("what the model lacks is left out: " + Suggestions.list(spare));
        }
        return known.get();
      }
    }
    if (names.stream().anyMatch(name -> isKnown(name) || PAULI.matcher(name).matches())
        || Indices.areOutOfOrder(names)
        || (numbered.isEmpty() && names.stream().allMatch(name -> name.matches("(site )?\\d+")))) {
      throw table.fault(
          "it has values for %s, and those for %s are wanted"
              .formatted(Suggestions.list(names), Suggestions.list(wanted.names())));
    }
    if (numbered.isEmpty()) {
      note.accept("its names are not those of the model, so its values are taken in their order");
    }
    return IntStream.range(0, names.size()).toArray();
  }

  boolean isKnown(String name) {
    return wanted.meaning().apply(name).isPresent();
  }

  boolean areAllKnown(List<String> names) {
    return names.stream().allMatch(this::isKnown);
  }

  private static boolean isLike(String name, String other) {
    return NUMBER.matcher(name).replaceAll("0").equals(NUMBER.matcher(other).replaceAll("0"));
  }

  private static String lessOne(String name) {
    return name.matches(".*(?<!\\d)0.*")
        ? ""
        : NUMBER.matcher(name).replaceAll(number -> "" + (Integer.parseInt(number.group()) - 1));
  }

  /** Empty unless every value that is wanted is there. */
  private Optional<int[]> byMeaning(List<String> names) {
    Map<Object, Integer> found = new HashMap<>();
    for (int k = 0; k < names.size(); k++) {
      Optional<?> meaning = wanted.meaning().apply(names.get(k));
      if (meaning.isPresent() && found.put(meaning.get(), k) != null) {
        throw table.fault("it has two values for " + names.get(k));
      }
    }
    int[] places =
        wanted.names().stream()
            .mapToInt(name -> wanted.meaning().apply(name).map(found::get).orElse(-1))
            .toArray();
    return Optional.of(places)
        .filter(all -> all.length > 0 && Arrays.stream(all).allMatch(place -> place >= 0));
  }
}
