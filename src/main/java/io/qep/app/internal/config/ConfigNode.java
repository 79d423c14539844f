package io.qep.app.internal.config;

import io.qep.app.internal.io.Glossary;
import io.qep.app.internal.io.NumberParser;
import io.qep.app.internal.io.Suggestions;
import io.qep.models.BadInputException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A place in an experiment file, whether or not the file fills it. A value is text until a reader
 * asks for a type, so {@code no} can be a label and {@code 1e-3} a number. A setting remembers what
 * it was read as, defaults included, which makes the resolved experiment.
 */
public final class ConfigNode {
  /** How the place of an override begins. */
  static final String FLAG = "--set ";

  public static final String ARGUMENT = "the argument ";

  private static final Map<String, Boolean> FLAGS =
      Map.of("true", true, "yes", true, "on", true, "false", false, "no", false, "off", false);

  private final String path;
  private final String place;
  private final Map<String, ConfigNode> entries = new LinkedHashMap<>();
  private final Map<String, ConfigNode> asked = new LinkedHashMap<>();
  private @Nullable String text;
  private @Nullable List<ConfigNode> items;
  private @Nullable Object resolved;
  private Path source = Path.of("");

  /** The same place in a stored run, and the paths that are never taken from there. */
  private @Nullable ConfigNode stored;

  private Set<String> notInherited = Set.of();

  /** An empty setting with a dotted path, found at a place such as "xor.yaml, line 3". */
  public ConfigNode(String path, String place) {
    this.path = path;
    this.place = place;
  }

  public String path() {
    return path;
  }

  /** Tells this setting and all within it which file they are from. */
  public void locateIn(Path file) {
    source = file;
    entries.values().forEach(value -> value.locateIn(file));
    items().orElse(List.of()).forEach(item -> item.locateIn(file));
  }

  /**
   * A file that exists, relative to the experiment file. One from --set may instead be as the shell
   * has it.
   */
  public Path file() {
    Path beside = source.resolveSibling(text());
    Path here = Path.of(text());
    Path file = isOverride() && !Files.exists(beside) && Files.exists(here) ? here : beside;
    if (!Files.exists(file)) {
      throw fault("names " + file + ", but there is no such file");
    }
    resolve(file.toAbsolutePath().toString());
    return file;
  }

  String pathOf(String key) {
    return path.isEmpty() ? key : path + "." + key;
  }

  public void setText(String value) {
    text = value;
  }

  void setItems(List<ConfigNode> values) {
    items = values;
  }

  /** The keys and values as written, which the file's reader fills in. */
  public Map<String, ConfigNode> entries() {
    return entries;
  }

  /** The items as written, if this is a list. */
  public Optional<List<ConfigNode>> items() {
    return Optional.ofNullable(items);
  }

  public boolean given() {
    return text != null || items != null || !entries.isEmpty();
  }

  /** Whether this comes from the command line, or from an argument of a call. */
  public boolean isOverride() {
    return place.startsWith(FLAG) || place.startsWith(ARGUMENT);
  }

  /** Whether this is one particular word. */
  public boolean is(String word) {
    return word.equalsIgnoreCase(text);
  }

  /** Lets {@code cost: mse} stand for {@code cost: {kind: mse}}. */
  public ConfigNode shortFor(String key) {
    if (text != null) {
      var value = new ConfigNode(pathOf(key), place);
      value.text = text;
      value.source = source;
      entries.putIfAbsent(key, value);
      text = null;
    }
    return this;
  }

  /** Refuses every key but these. Call it first, so that a misspelt key is not called missing. */
  public ConfigNode only(Collection<String> keys) {
    requireMapping();
    entries.forEach(
        (key, value) -> {
          if (!keys.contains(key)) {
            throw new Fault(
                value.place
                    + ": unknown key '"
                    + pathOf(key)
                    + "'."
                    + Suggestions.suggest(key, keys));
          }
        });
    return this;
  }

  public ConfigNode only(String... keys) {
    return only(List.of(keys));
  }

  public ConfigNode get(String key) {
    requireMapping();
    return asked.computeIfAbsent(key, this::entry);
  }

  private ConfigNode entry(String key) {
    ConfigNode own = entries.getOrDefault(key, new ConfigNode(pathOf(key), place));
    ConfigNode earlier = stored == null ? null : stored.entries.get(key);
    if (earlier == null || notInherited.contains(own.path)) {
      return own;
    }
    return own.given() || !earlier.entries.isEmpty() ? own.inherit(earlier, notInherited) : earlier;
  }

  /** Lets a stored experiment fill what this one leaves out, ahead of any default. */
  public ConfigNode inherit(ConfigNode earlier, Set<String> except) {
    stored = earlier;
    notInherited = except;
    if (items != null && earlier.items != null && items.size() == earlier.items.size()) {
      for (int k = 0; k < items.size(); k++) {
        items.get(k).inherit(earlier.items.get(k), except);
      }
    }
    return this;
  }

  /** Whether the file, or the run that it inherits from, gave the value at or above a path. */
  public boolean gives(String wanted) {
    if (wanted.equals(path) || (text != null && leadsTo(wanted))) {
      return given();
    }
    return Stream.concat(asked.values().stream(), items().orElse(List.of()).stream())
        .anyMatch(child -> child.leadsTo(wanted) && child.gives(wanted));
  }

  private boolean leadsTo(String wanted) {
    return wanted.equals(path) || wanted.startsWith(path + ".") || wanted.startsWith(path + "[");
  }

  /** The entries of a mapping whose keys are the user's own names. */
  public Map<String, ConfigNode> named() {
    requireMapping();
    asked.putAll(entries);
    return entries;
  }

  /** The items of a list. A single value is a list of one, and no value a list of none. */
  public List<ConfigNode> list() {
    if (items == null) {
      if (!entries.isEmpty()) {
        throw fault("must be a list, not a mapping");
      }
      items = new ArrayList<>();
      if (text != null) {
        items.add(new ConfigNode(path, place));
        items.get(0).text = text;
        items.get(0).source = source;
      }
    }
    return items;
  }

  public String text() {
    if (text != null && !entries.isEmpty()) {
      throw fault("is a single value, so it has no key " + Suggestions.list(entries.keySet()));
    }
    if (items != null || !entries.isEmpty()) {
      throw fault("must be a single value, not a " + (items != null ? "list" : "mapping"));
    }
    if (text == null) {
      throw fault("is missing");
    }
    return resolve(text.strip());
  }

  public String text(String fallback) {
    return given() ? text() : resolve(fallback);
  }

  public List<String> texts() {
    return list().stream().map(ConfigNode::text).toList();
  }

  public double number() {
    String written = text();
    double value = NumberParser.parse(written.replace("_", ""));
    if (Double.isNaN(value)) {
      throw fault("must be a finite number, such as 0.5 or 1e-3, not '" + written + "'");
    }
    return resolve(value);
  }

  public double number(double fallback) {
    return given() ? number() : resolve(fallback);
  }

  public double[] numbers() {
    return list().stream().mapToDouble(ConfigNode::number).toArray();
  }

  public long longInteger() {
    String written = text();
    try {
      return resolve(new BigDecimal(NumberParser.plain(written).replace("_", "")).longValueExact());
    } catch (NumberFormatException | ArithmeticException e) {
      throw fault("must be a whole number, not '" + written + "'");
    }
  }

  public int integer() {
    long value = longInteger();
    if (value != (int) value) {
      throw fault("is too large: " + value);
    }
    return (int) value;
  }

  public int integer(int fallback) {
    return given() ? integer() : resolve(fallback);
  }

  public boolean flag(boolean fallback) {
    Boolean value = given() ? FLAGS.get(text().toLowerCase(Locale.ROOT)) : (Boolean) fallback;
    if (value == null) {
      throw fault("must be true or false, not '" + text() + "'");
    }
    return resolve(value);
  }

  /** One of some words, in any case. */
  public String choice(Collection<String> words, String fallback) {
    String word = text(fallback).toLowerCase(Locale.ROOT);
    if (!words.contains(word)) {
      throw fault("cannot be '" + text() + "'." + Suggestions.suggest(word, words));
    }
    return resolve(word);
  }

  /** What one of some words stands for. */
  public <T> T choice(Map<String, T> options, String fallback) {
    return Objects.requireNonNull(options.get(choice(new TreeSet<>(options.keySet()), fallback)));
  }

  /** A constant of an enum, written in lower case with hyphens. */
  public <E extends Enum<E>> E choice(E fallback) {
    Function<E, String> word =
        constant -> constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    return choice(
        EnumSet.allOf(fallback.getDeclaringClass()).stream()
            .collect(Collectors.toMap(word, constant -> constant)),
        word.apply(fallback));
  }

  /** Records the value that is used here, such as a default that was worked out from the data. */
  public <T> T resolve(T value) {
    resolved = value;
    return value;
  }

  /** The value that a reader has recorded here, if any has. */
  public Optional<Number> usedNumber() {
    return resolved instanceof Number number ? Optional.of(number) : Optional.empty();
  }

  /** Runs library code on this setting's behalf, and adds the place to what that refuses. */
  public <T> T check(Supplier<T> action) {
    try {
      return action.get();
    } catch (Fault e) {
      throw e;
    } catch (BadInputException e) {
      throw new Fault(describe() + ": " + Glossary.inKeys(String.valueOf(e.getMessage())));
    }
  }

  /** An error whose message goes on from this setting's place and name. */
  public BadInputException fault(String predicate) {
    return new Fault(describe() + " " + predicate);
  }

  public String describe() {
    return place + ": " + (path.isEmpty() ? "the file" : path);
  }

  /** Everything that was read here, as maps, lists, text and numbers. */
  @Nullable Object resolved() {
    if (resolved != null) {
      return resolved;
    }
    if (items != null) {
      return items.stream().map(ConfigNode::resolved).toList();
    }
    Map<String, Object> values = new LinkedHashMap<>();
    asked.forEach(
        (key, value) -> Optional.ofNullable(value.resolved()).ifPresent(v -> values.put(key, v)));
    return values.isEmpty() ? null : values;
  }

  /** The settings that were given but that no reader asked for. */
  public List<ConfigNode> unread() {
    List<ConfigNode> unread = new ArrayList<>();
    entries.forEach(
        (key, value) -> unread.addAll(asked.containsKey(key) ? value.unread() : List.of(value)));
    items().ifPresent(list -> list.forEach(item -> unread.addAll(item.unread())));
    return unread;
  }

  /** Every value as written, by its path. */
  public Map<String, String> flattened() {
    Map<String, String> flat = new LinkedHashMap<>();
    if (text != null) {
      flat.put(path, text);
    }
    entries.values().forEach(value -> flat.putAll(value.flattened()));
    items().ifPresent(list -> list.forEach(item -> flat.putAll(item.flattened())));
    return flat;
  }

  private void requireMapping() {
    if (text != null || items != null) {
      throw fault("must hold keys and values, as in {key: value}");
    }
  }

  /** An error that already names its place. */
  private static final class Fault extends BadInputException {
    Fault(String message) {
      super(message);
    }
  }
}
