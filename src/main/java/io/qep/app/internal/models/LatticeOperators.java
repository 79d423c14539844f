package io.qep.app.internal.models;

import io.qep.app.internal.io.NumberParser;
import io.qep.models.BadInputException;
import io.qep.models.Bonds;
import io.qep.models.Lattice;
import io.qep.models.Pauli;
import io.qep.models.PauliSum;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads an operator on some spins, or a short form that stands for one or for many. */
record LatticeOperators(int spins, Optional<Shape> shape) {
  private static final Pattern EACH = Pattern.compile("(?is)each *\\((.*)\\)");
  private static final Pattern STRUCTURE =
      Pattern.compile("(?i)structure *\\( *(S?)([XYZ])(?:\\1\\2)? *(?:[, ]([^()]*))?\\)");
  private static final Pattern WHOLE =
      Pattern.compile("(?i)(each|structure|renyi[0-9.]*|entropy|spectrum) *\\(");

  /** An operator, with the text that it goes by. */
  record Named(String name, PauliSum operator) {}

  List<Named> read(String text) {
    Matcher each = EACH.matcher(text);
    if (each.matches() && !WHOLE.matcher(each.group(1)).find()) {
      return PauliSum.summands(spins, each.group(1), bonds(true)).stream()
          .map(one -> new Named(one, PauliSum.parse(spins, one)))
          .toList();
    }
    Matcher structure = STRUCTURE.matcher(text);
    if (structure.matches()) {
      PauliSum factor =
          lattice()
              .positions()
              .structureFactor(
                  Pauli.valueOf(structure.group(2).toUpperCase(Locale.ROOT)),
                  numbers(Objects.requireNonNullElse(structure.group(3), "")));
      return List.of(new Named(text, factor.times(structure.group(1).isEmpty() ? 1 : 0.25)));
    }
    if (WHOLE.matcher(text).find()) {
      throw new BadInputException(
          "'"
              + text
              + "' is none of each(Z), each(ZZ, 2), structure(Z, 1, 1) and renyi2(0..3). Such a form is a whole output, and a structure factor is of X, Y, Z, Sx, Sy or Sz");
    }
    return List.of(new Named(text, PauliSum.parse(spins, text, bonds(false))));
  }

  private Shape lattice() {
    return shape.orElseThrow(
        () ->
            new BadInputException(
                "a structure factor needs a lattice. Use a model that has one, such as kind: ising"));
  }

  /** A double bond counts twice in a sum, but is one output. */
  private Bonds bonds(boolean distinct) {
    if (shape.isEmpty()) {
      return Bonds.NONE;
    }
    return new Bonds() {
      @Override
      public List<int[]> within(OptionalDouble distance) {
        Set<Lattice.Bond> seen = new HashSet<>();
        return shape.get().bonds(distance).stream()
            .filter(pair -> seen.add(new Lattice.Bond(pair[0], pair[1])) || !distinct)
            .toList();
      }

      @Override
      public boolean isPeriodic() {
        return shape.get().periodic();
      }
    };
  }

  /** A number may be a fraction, such as 4/3. */
  private static double[] numbers(String text) {
    return Pattern.compile("[^, ]+")
        .matcher(text)
        .results()
        .mapToDouble(
            word -> {
              String[] parts = word.group().split("/", 2);
              double value =
                  NumberParser.parse(parts[0])
                      / (parts.length == 1 ? 1 : NumberParser.parse(parts[1]));
              if (!Double.isFinite(value)) {
                throw new BadInputException("'" + word.group() + "' is not a number");
              }
              return value;
            })
        .toArray();
  }
}
