package io.qep.app.internal.models;

import io.qep.app.internal.config.ConfigNode;
import io.qep.models.BadInputException;
import io.qep.models.Require;
import io.qep.models.SpinModel;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads the {@code outputs} of a model of spins: a list, or a mapping from their names. */
final class OutputKeys {
  private static final Pattern ENTANGLEMENT =
      Pattern.compile(
          "(?i)(?:r[eé]nyi_?(\\d{1,3}(?:\\.\\d{1,6})?)?|(entropy)|(spectrum)) *\\(([^()]*)\\)");

  /** The largest eigenvalues that an entanglement spectrum gives as outputs. */
  private static final int SPECTRUM = 8;

  private static final Pattern SITES = Pattern.compile("(\\d{1,7})(?:\\.\\.(\\d{1,7}))?");

  /** An unnamed output whose text is longer goes by its number. */
  private static final int LONGEST_NAME = 48;

  private final LatticeOperators parser;
  private final SpinModel.Builder model;
  private final List<Spins.Entropy> entropies = new ArrayList<>();
  private int count;

  /** Adds the operators to the model. */
  OutputKeys(ConfigNode keys, LatticeOperators parser, SpinModel.Builder model) {
    this.parser = parser;
    this.model = model;
    List<ConfigNode> items = keys.entries().isEmpty() ? keys.list() : List.of(keys);
    for (int k = 0; k < items.size(); k++) {
      ConfigNode item = items.get(k);
      if (item.entries().containsKey("op")) {
        add(
            item.only("name", "op").get("op"),
            item.get("op").text(),
            item.get("name").given() ? item.get("name").text() : "");
      } else if (!item.entries().isEmpty()) {
        item.named().forEach((name, text) -> add(text, text.text(), name));
      } else {
        // YAML cuts each(ZZ, 2) in two at its comma.
        var text = new StringBuilder(item.text());
        while (isOpen(text)
            && k + 1 < items.size()
            && !items.get(k + 1).text().matches("[^)]*\\(.*")) {
          text.append(", ").append(items.get(++k).text());
        }
        add(item, text.toString(), "");
      }
    }
  }

  List<Spins.Entropy> entropies() {
    return List.copyOf(entropies);
  }

  private static boolean isOpen(CharSequence text) {
    return text.chars().map(c -> c == '(' ? 1 : c == ')' ? -1 : 0).sum() > 0;
  }

  private void add(ConfigNode place, String text, String name) {
    Matcher form = ENTANGLEMENT.matcher(text);
    if (form.matches()) {
      int[] sites = place.check(() -> sites(form.group(4)));
      double order =
          form.group(2) != null ? 1 : form.group(1) == null ? 2 : Double.parseDouble(form.group(1));
      place.check(() -> Require.positive("the order of an entropy", order));
      String own = nameOf(name, text);
      if (form.group(3) == null) {
        entropies.add(new Spins.Entropy(count++, own, sites, order, OptionalInt.empty()));
      }
      for (int rank = 0; form.group(3) != null && rank < SPECTRUM; rank++) {
        entropies.add(
            new Spins.Entropy(count++, own + ": " + rank, sites, order, OptionalInt.of(rank)));
      }
      return;
    }
    List<LatticeOperators.Named> operators = place.check(() -> parser.read(text));
    for (LatticeOperators.Named one : operators) {
      model.output(
          one.operator(),
          nameOf(
              operators.size() > 1 && !name.isEmpty() ? name + ": " + one.name() : name,
              one.name()));
      count++;
    }
  }

  private String nameOf(String given, String text) {
    return !given.isEmpty() ? given : text.length() <= LONGEST_NAME ? text : "output " + count;
  }

  private int[] sites(String text) {
    return Require.region(
        Pattern.compile("[^, \\[\\]]+")
            .matcher(text)
            .results()
            .flatMapToInt(
                word -> {
                  Matcher range = SITES.matcher(word.group());
                  int first = range.matches() ? Integer.parseInt(range.group(1)) : -1;
                  int last =
                      first >= 0 && range.group(2) != null
                          ? Integer.parseInt(range.group(2))
                          : first;
                  if (first < 0 || last < first) {
                    throw new BadInputException(
                        "'"
                            + word.group()
                            + "' is neither a site nor a range of them, as in renyi2(0..3, 7)");
                  }
                  return IntStream.rangeClosed(first, last);
                })
            .limit(parser.spins() + 1L)
            .toArray(),
        parser.spins());
  }
}
