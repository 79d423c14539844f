package io.qep.app.internal.config;

import io.qep.models.BadInputException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionEndEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;

/** Refuses YAML that is too large or too deep, in one pass that builds nothing. */
final class YamlLimits {
  static final int DEEPEST = 32;
  static final int MOST_VALUES = 4_000_000;

  /** What a key or a value takes of the heap while it is read. Long text counts as several. */
  private static final int BYTES_EACH = 800;

  private record Open(NodeEvent start, long before) {}

  private YamlLimits() {}

  static void require(String text, String source, LoadSettings settings) {
    long most = Math.min(MOST_VALUES, Runtime.getRuntime().maxMemory() / BYTES_EACH);
    Map<String, Long> anchored = new HashMap<>();
    Deque<Open> open = new ArrayDeque<>();
    long values = 0;
    for (Event event : new Parse(settings).parseString(text)) {
      if (event instanceof AliasEvent alias) {
        values += anchored.getOrDefault(alias.getAlias().getValue(), 1L);
      } else if (event instanceof ScalarEvent scalar) {
        long size = 1L + scalar.getValue().length() / 32;
        values += size;
        scalar.getAnchor().ifPresent(anchor -> anchored.put(anchor.getValue(), size));
      } else if (event instanceof CollectionStartEvent start) {
        open.push(new Open(start, values++));
      } else if (event instanceof CollectionEndEvent) {
        Open ended = open.pop();
        long size = values - ended.before();
        ended.start().getAnchor().ifPresent(anchor -> anchored.put(anchor.getValue(), size));
      }
      if (open.size() > DEEPEST + 1) {
        throw tooDeep(
            source + event.getStartMark().map(mark -> ", line " + (mark.getLine() + 1)).orElse(""));
      }
      if (values > most) {
        throw new BadInputException(
            source
                + " expands to more than "
                + most
                + " keys and values"
                + (most < MOST_VALUES ? ", which is what Java's heap can hold" : ""));
      }
    }
  }

  static BadInputException tooDeep(String place) {
    return new BadInputException(place + ": values are nested more than " + DEEPEST + " deep");
  }
}
