package io.qep.app.internal.config;

import io.qep.app.internal.io.TextFile;
import io.qep.models.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.snakeyaml.engine.v2.api.Dump;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;
import org.snakeyaml.engine.v2.nodes.Tag;
import org.snakeyaml.engine.v2.schema.CoreSchema;

/** Between YAML text and {@link ConfigNode}s. */
public final class Yaml {
  private static final int MOST_CHARACTERS = 64 << 20;

  private final String source;
  private final boolean numbered;

  private Yaml(String source, boolean numbered) {
    this.source = source;
    this.numbered = numbered;
  }

  public static ConfigNode read(Path file) {
    return parse(TextFile.read(file).text(), file.toString());
  }

  public static ConfigNode parse(String text, String source) {
    // JSON may be indented with tabs, and text pasted from a page has no-break spaces.
    String spaced = text.stripLeading().startsWith("{") ? text.replace('\t', ' ') : text;
    return new Yaml(source, true).parseAt("", spaced.replace('\u00a0', ' '));
  }

  public static String write(ConfigNode root) {
    DumpSettings settings =
        DumpSettings.builder()
            .setSchema(new CoreSchema())
            .setDereferenceAliases(true)
            .setWidth(100)
            .build();
    return new Dump(settings).dumpToString(root.resolved());
  }

  /** Applies {@code path.to.key=value}. A number in the path picks an item of a list. */
  public static void override(ConfigNode root, String assignment) {
    override(root, assignment, ConfigNode.FLAG + assignment);
  }

  /** The same, with what messages are to call it. */
  public static void override(ConfigNode root, String assignment, String place) {
    int equals = assignment.indexOf('=');
    List<String> keys =
        List.of(
            assignment
                .substring(0, Math.max(0, equals))
                .strip()
                .replace("]", "")
                .split("[.\\[]", -1));
    if (keys.contains("")) {
      throw new BadInputException(place + ": write it as path.to.key=value");
    }
    ConfigNode parent = root;
    for (int depth = 0; depth < keys.size(); depth++) {
      String key = keys.get(depth);
      Optional<List<ConfigNode>> items = parent.items();
      int index = key.matches("[0-9]{1,9}") ? Integer.parseInt(key) : Integer.MAX_VALUE;
      if (items.isPresent() && index >= items.get().size()) {
        throw new BadInputException(
            place + ": " + parent.path() + " is a list with no item " + key + " (the first is 0)");
      }
      String path = items.isPresent() ? items.get().get(index).path() : parent.pathOf(key);
      if (depth + 1 < keys.size()) {
        parent =
            items.isPresent()
                ? items.get().get(index)
                : parent.entries().computeIfAbsent(key, absent -> new ConfigNode(path, place));
      } else if (items.isPresent()) {
        items.get().set(index, value(path, place, assignment.substring(equals + 1)));
      } else {
        parent.entries().put(key, value(path, place, assignment.substring(equals + 1)));
      }
    }
  }

  /** Only brackets, quotes and null are YAML, so that a glob or an operator needs no quoting. */
  private static ConfigNode value(String path, String place, String text) {
    if (text.strip().matches("(?s)[\\[{\"'].*|null|~|")) {
      return new Yaml(place, false).parseAt(path, text);
    }
    var setting = new ConfigNode(path, place);
    setting.setText(text);
    return setting;
  }

  private ConfigNode parseAt(String path, String text) {
    LoadSettings settings =
        LoadSettings.builder()
            .setSchema(new CoreSchema())
            .setCodePointLimit(MOST_CHARACTERS)
            .setMaxAliasesForCollections(YamlLimits.MOST_VALUES)
            .setBufferSize(Math.max(1024, Math.min(text.length() + 2, 1 << 20)))
            .build();
    try {
      YamlLimits.require(text, source, settings);
      return new Compose(settings)
          .composeString(text)
          .map(node -> convert(node, path, source, 0))
          .orElseGet(() -> new ConfigNode(path, source));
    } catch (MarkedYamlEngineException e) {
      String context =
          e.getContextMark()
              .filter(mark -> numbered)
              .map(mark -> " (" + e.getContext() + " from line " + (mark.getLine() + 1) + ")")
              .orElse("");
      throw new BadInputException(
          place(e.getProblemMark()) + ": not valid YAML: " + e.getProblem() + context, e);
    } catch (YamlEngineException e) {
      throw new BadInputException(source + ": not valid YAML: " + e.getMessage(), e);
    } catch (StackOverflowError e) {
      throw YamlLimits.tooDeep(source);
    }
  }

  private ConfigNode convert(Node node, String path, String place, int depth) {
    if (depth > YamlLimits.DEEPEST) {
      throw YamlLimits.tooDeep(place);
    }

    var setting = new ConfigNode(path, place);
    if (node instanceof ScalarNode scalar && !scalar.getTag().equals(Tag.NULL)) {
      setting.setText(scalar.getValue());
    } else if (node instanceof SequenceNode sequence) {
      List<ConfigNode> items = new ArrayList<>();
      for (Node item : sequence.getValue()) {
        String itemPath = path + "[" + items.size() + "]";
        items.add(convert(item, itemPath, place(item.getStartMark()), depth + 1));
      }
      setting.setItems(items);
    } else if (node instanceof MappingNode mapping) {
      mapping.getValue().forEach(entry -> enter(setting, entry, depth + 1));
    }
    return setting;
  }

  private void enter(ConfigNode mapping, NodeTuple entry, int depth) {
    String place = place(entry.getKeyNode().getStartMark());
    if (!(entry.getKeyNode() instanceof ScalarNode key)) {
      throw new BadInputException(place + ": a key must be a name, not a list or a mapping");
    }
    ConfigNode value = convert(entry.getValueNode(), mapping.pathOf(key.getValue()), place, depth);
    if (mapping.entries().putIfAbsent(key.getValue(), value) != null) {
      throw value.fault("is given twice");
    }
  }

  private String place(Optional<Mark> mark) {
    return mark.filter(m -> numbered)
        .map(m -> source + ", line " + (m.getLine() + 1))
        .orElse(source);
  }
}
