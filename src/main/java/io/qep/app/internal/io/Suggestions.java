package io.qep.app.internal.io;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.Collectors;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Messages about a name that is not known. */
public final class Suggestions {
  private static final int MOST_LISTED = 24;

  private Suggestions() {}

  /** A sentence that offers the nearest of the known names, and lists them. */
  public static String suggest(String name, Collection<String> known) {
    Comparator<String> byDistance =
        Comparator.comparing(
            other ->
                LevenshteinDistance.getDefaultInstance()
                    .apply(name.toLowerCase(Locale.ROOT), other.toLowerCase(Locale.ROOT)));
    String nearest =
        known.size() < 2 ? "" : " The nearest is '" + Collections.min(known, byDistance) + "'.";
    return nearest + " Known: " + (known.isEmpty() ? "none" : list(known));
  }

  /** Names joined by commas, cut short if there are many. */
  public static String list(Collection<String> names) {
    return names.stream().limit(MOST_LISTED).collect(Collectors.joining(", "))
        + (names.size() > MOST_LISTED ? ", ..." : "");
  }
}
