package io.qep.app.internal.data;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.qep.app.internal.io.Suggestions;
import io.qep.models.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the table in some JSON: a list of values, rows or records, or an object of values, columns
 * or records. It may lie within other objects, under a key that is looked for.
 */
record JsonFile(Path file, Layout layout, Consumer<String> note) {
  private static final Pattern START =
      Pattern.compile("\\s*+(\\{\\s*+[\"'}]|\\[\\s*+[-\\d\"'\\[{\\]])");

  private static final Pattern LISTS = Pattern.compile("(?i)positions|coord(inate)?s|sites|atoms");

  static boolean isJson(String text) {
    return START.matcher(text).lookingAt();
  }

  /** What Python prints of a dict is read too. */
  Table read(String text) {
    JsonMapper mapper =
        JsonMapper.builder()
            .enable(JsonReadFeature.ALLOW_SINGLE_QUOTES, JsonReadFeature.ALLOW_TRAILING_COMMA)
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS, JsonReadFeature.ALLOW_YAML_COMMENTS)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();
    try {
      return table(mapper.readTree(text));
    } catch (JsonProcessingException e) {
      String cause = e.getOriginalMessage();
      throw new BadInputException(
          file
              + (e.getLocation() == null
                  ? ""
                  : ", line "
                      + e.getLocation().getLineNr()
                      + ", character "
                      + e.getLocation().getColumnNr())
              + ": not valid JSON: "
              + (e instanceof JsonEOFException || cause.contains("end-of-input")
                  ? "it ends too early, so the file was cut off"
                  : cause.startsWith("Trailing")
                      ? "more follows its end"
                      : cause.replaceFirst("(?s)( \\(|: ).*", "")),
          e);
    }
  }

  Table table(JsonNode node) {
    if (node.isEmpty()) {
      throw new BadInputException(file + " has no rows of numbers");
    }
    List<JsonNode> parts = node.valueStream().filter(JsonNode::isContainerNode).toList();
    if (node.isArray()) {
      return parts.stream().anyMatch(JsonNode::isObject) ? ofObjects(node) : ofRows(node);
    }
    if (parts.isEmpty()) {
      return of(
          List.of("index", "value"),
          node.propertyStream()
              .map(entry -> List.of(CsvFile.clean(entry.getKey()), text(entry.getValue()))));
    }
    Map<String, JsonNode> named = new LinkedHashMap<>();
    node.propertyStream()
        .filter(entry -> entry.getValue().isContainerNode())
        .forEach(entry -> named.put(entry.getKey(), entry.getValue()));
    JsonNode first = parts.get(0);
    if (parts.stream()
            .allMatch(
                part ->
                    isColumn(part) && keys(part).equals(keys(first)) && part.size() == first.size())
        && (parts.size() > 1 || (first.isArray() && first.get(0).isValueNode()))) {
      return ofColumns(named);
    }
    if (parts.size() > 1 && areRecords(parts)) {
      return of(
          Stream.concat(Stream.of("index"), keys(first).stream()).toList(),
          named.entrySet().stream()
              .map(
                  entry ->
                      Stream.concat(Stream.of(entry.getKey()), fields(entry.getValue(), first))
                          .toList()));
    }
    return within(node, named);
  }

  /** A list, or an object by the numbers of the rows as pandas writes it. */
  private static boolean isColumn(JsonNode node) {
    List<String> keys = keys(node);
    return !node.isEmpty()
        && IntStream.range(0, keys.size()).allMatch(k -> keys.get(k).equals("" + k))
        && node.valueStream()
            .allMatch(cell -> cell.isValueNode() || (cell.isArray() && isFlat(cell)));
  }

  private static boolean isFlat(JsonNode node) {
    return node.valueStream().allMatch(JsonNode::isValueNode);
  }

  private static boolean areRecords(List<JsonNode> nodes) {
    List<String> keys = keys(nodes.get(0));
    return nodes.stream()
        .allMatch(
            node ->
                node.isObject()
                    && isFlat(node)
                    && node.size() == keys.size()
                    && keys.stream().allMatch(node::has));
  }

  private static Stream<String> fields(JsonNode record, JsonNode like) {
    return keys(like).stream().map(key -> text(record.get(key)));
  }

  private Table ofObjects(JsonNode list) {
    List<JsonNode> items = list.valueStream().toList();
    if (items.size() == 1
        && !(isFlat(items.get(0)) && keys(items.get(0)).stream().anyMatch(layout::knows))) {
      return table(items.get(0));
    }
    if (!areRecords(items)) {
      throw new BadInputException(
          file
              + " is a list of "
              + items.size()
              + " results, which are not the rows of one table. Save the one to read alone, as counts or as rows");
    }
    return of(keys(items.get(0)), items.stream().map(item -> fields(item, items.get(0)).toList()));
  }

  /** The innermost lists are the rows. */
  private Table ofRows(JsonNode list) {
    List<List<String>> rows =
        isFlat(list) ? list.valueStream().map(JsonFile::cells).toList() : innermost(list).toList();
    return of(
        Table.numbered(rows.stream().mapToInt(List::size).max().orElseThrow()),
        false,
        rows.stream());
  }

  private static Stream<List<String>> innermost(JsonNode node) {
    return node.isArray() && !isFlat(node)
        ? node.valueStream().flatMap(JsonFile::innermost)
        : Stream.of(cells(node));
  }

  /** A column X of lists gives the columns X1, X2, … */
  private Table ofColumns(Map<String, JsonNode> columns) {
    List<String> names = new ArrayList<>();
    List<List<String>> rows = new ArrayList<>();
    columns.forEach(
        (name, column) -> {
          List<JsonNode> items = column.valueStream().toList();
          int width = items.stream().mapToInt(JsonNode::size).max().orElseThrow();
          names.addAll(
              width == 0
                  ? List.of(name)
                  : Table.numbered(width).stream().map(k -> name + k).toList());
          for (int row = 0; row < items.size(); row++) {
            if (row == rows.size()) {
              rows.add(new ArrayList<>());
            }
            rows.get(row).addAll(cells(items.get(row)));
            while (rows.get(row).size() < names.size()) {
              rows.get(row).add("");
            }
          }
        });
    return of(names, rows.stream());
  }

  /** Counts and single shots under one key say the same, so the first of them will do. */
  private Table within(JsonNode node, Map<String, JsonNode> parts) {
    List<String> leading =
        parts.keySet().stream()
            .filter(key -> leadsToData(key) && !parts.getOrDefault(key, node).isEmpty())
            .limit(1)
            .toList();
    if (leading.isEmpty()) {
      leading =
          parts.keySet().stream()
              .filter(key -> parts.size() == 1 || holdsKnown(node.get(key)))
              .toList();
    }
    List<String> qubits = cells(node.path("measuredQubits"));
    if (Indices.areOutOfOrder(qubits)) {
      throw new BadInputException(
          file
              + " has its measuredQubits in the order "
              + Suggestions.list(qubits)
              + ". Save the shots as CSV, under names such as q0");
    }
    if (leading.size() != 1) {
      throw new BadInputException(
          file
              + ": it is not clear which of its keys to read: "
              + Suggestions.list(parts.keySet())
              + ". Save that one alone");
    }
    if (parts.size() > 1) {
      note.accept(
          "of its keys " + Suggestions.list(keys(node)) + ", " + leading.get(0) + " is read");
    }
    return table(node.get(leading.get(0)));
  }

  private boolean leadsToData(String key) {
    return layout.knows(key) || LISTS.matcher(key).matches();
  }

  private boolean holdsKnown(JsonNode node) {
    return node.propertyStream()
            .anyMatch(entry -> leadsToData(entry.getKey()) && entry.getValue().isContainerNode())
        || node.valueStream().anyMatch(this::holdsKnown);
  }

  private Table of(List<String> names, Stream<List<String>> rows) {
    return of(names, true, rows);
  }

  private Table of(List<String> names, boolean named, Stream<List<String>> rows) {
    List<Row> body = new ArrayList<>();
    rows.forEachOrdered(cells -> body.add(new Row(body.size() + 1L, cells)));
    if (names.isEmpty()) {
      throw new BadInputException(file + " has no rows of numbers");
    }
    return new Table(
        file,
        names.stream().map(CsvFile::clean).toList(),
        named,
        new Cells.Text(body, Optional.empty()));
  }

  private static List<String> keys(JsonNode node) {
    return node.propertyStream().map(Map.Entry::getKey).toList();
  }

  private static List<String> cells(JsonNode node) {
    return node.isArray() ? node.valueStream().map(JsonFile::text).toList() : List.of(text(node));
  }

  private static String text(JsonNode node) {
    return node.isNull() ? "" : node.isValueNode() ? CsvFile.clean(node.asText()) : node.toString();
  }
}
