package io.qep.app.internal.io;

import io.qep.models.solver.Estimate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Named values in two aligned columns, for people to read. */
public final class Listing {

  private final List<Map.Entry<String, String>> rows = new ArrayList<>();

  public Listing add(String name, Object value) {
    rows.add(Map.entry(name, value.toString()));
    return this;
  }

  /** A sampled value is followed by the health of its chains. */
  public Listing add(String name, Estimate value) {
    boolean chains = value.autocorrelationTime() != 1 || value.rHat() != 1;
    return add(
        name,
        chains
            ? String.format(
                Locale.ROOT,
                "%-26s  τ %.1f  R-hat %.2f",
                value,
                value.autocorrelationTime(),
                value.rHat())
            : value.toString());
  }

  public Listing outputs(List<String> names, List<Estimate> values) {
    for (int k = 0; k < names.size(); k++) {
      add(meanOf(names.get(k)), values.get(k));
    }
    return this;
  }

  /** An output's name, in angle brackets unless it is an entropy or a mere number. */
  public static String meanOf(String name) {
    return name.matches("(?i)output \\d+|r[eé]nyi.*|(entropy|spectrum) *\\(.*")
        ? name
        : "<" + name + ">";
  }

  List<Map.Entry<String, String>> rows() {
    return rows;
  }

  public void print(Terminal terminal) {
    int width = rows.stream().mapToInt(row -> row.getKey().length()).max().orElse(0) + 2;
    for (var row : rows) {
      terminal.print(row.getKey() + " ".repeat(width - row.getKey().length()) + row.getValue());
    }
  }
}
