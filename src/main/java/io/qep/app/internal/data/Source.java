package io.qep.app.internal.data;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.qep.app.internal.config.ConfigNode;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * A setting that gives positions, fields, means or snapshots. It is the name of a file, {@code
 * {file: …, sheet: …}}, or written out as a file of JSON would be.
 *
 * @param sheet the key that picks a sheet if the setting does not
 */
public record Source(ConfigNode key, Optional<ConfigNode> sheet, Consumer<String> notes) {
  private static final Pattern FILE =
      Pattern.compile("(?s).*(\\.\\p{L}\\w*|\\p{L}.*/.*|/.*\\p{L}.*)");

  /** For a setting of the model. */
  public Source(ConfigNode key, Consumer<String> notes) {
    this(key, Optional.empty(), notes);
  }

  /** Whether it is one number, or nothing. */
  public boolean isNumber() {
    return !key.given()
        || (isText() && (Table.isNumeral(key.text()) || !FILE.matcher(key.text()).matches()));
  }

  private boolean isText() {
    return key.given() && key.items().isEmpty() && key.entries().isEmpty();
  }

  /** Whether it is a list of numbers or of such lists, which has no names to go by. */
  boolean isPlainList() {
    return key.items()
        .filter(items -> items.stream().allMatch(item -> item.entries().isEmpty()))
        .isPresent();
  }

  /** A number in a plain list is a row of its own. */
  double[][] rows() {
    return key.list().stream()
        .map(row -> row.items().isPresent() ? row.numbers() : new double[] {row.number()})
        .toArray(double[][]::new);
  }

  /** The setting that names its file, if it has one. */
  public Optional<ConfigNode> file() {
    return key.entries().containsKey("file")
        ? Optional.of(key.only("file", "sheet").get("file"))
        : Optional.of(key).filter(unused -> isText());
  }

  /** Hands its table to a reader. */
  <T> T read(NumberSheet layout, Function<Table, T> reader) {
    return key.check(
        () -> {
          Path path = file().map(ConfigNode::file).orElse(Path.of(key.path()));
          Table table =
              file().isPresent()
                  ? DataFile.read(path, Optional.empty(), choice(), layout, notes)
                  : new JsonFile(path, layout, text -> notes.accept(path + ": " + text))
                      .table(tree(key));
          return table.reading(() -> reader.apply(table));
        });
  }

  private Workbook.Choice choice() {
    Optional<ConfigNode> given =
        key.entries().containsKey("sheet") ? Optional.of(key.get("sheet")) : sheet;
    return new Workbook.Choice(
        given.filter(ConfigNode::given).map(ConfigNode::text),
        given.map(ConfigNode::path).orElse(key.path() + ": {file: …, sheet: …}"));
  }

  private static JsonNode tree(ConfigNode node) {
    JsonNodeFactory make = JsonNodeFactory.instance;
    if (node.items().isPresent()) {
      return make.arrayNode().addAll(node.list().stream().map(Source::tree).toList());
    }
    if (node.entries().isEmpty()) {
      return make.textNode(node.text(""));
    }
    ObjectNode object = make.objectNode();
    node.named().forEach((name, value) -> object.set(name, tree(value)));
    return object;
  }
}
