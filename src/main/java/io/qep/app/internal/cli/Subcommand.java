package io.qep.app.internal.cli;

import io.qep.app.internal.config.ConfigNode;
import io.qep.app.internal.config.Yaml;
import io.qep.app.internal.experiment.Experiment;
import io.qep.app.internal.io.Json;
import io.qep.app.internal.io.Listing;
import io.qep.app.internal.io.Terminal;
import io.qep.app.internal.run.RunFolder;
import io.qep.models.Require;
import io.qep.numerics.Parallel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that every command takes. */
abstract class Subcommand {
  @Option(names = "--json", description = "Print the result as one JSON object.")
  boolean json;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Override a setting, as in solver.kind=exact. Repeatable.")
  List<String> overrides = new ArrayList<>();

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Use N threads instead of every core. It changes no result.")
  int threads = Runtime.getRuntime().availableProcessors();

  abstract void run(Terminal terminal);

  final void start(Terminal terminal) {
    Parallel.withThreads(
        Require.atLeast("--threads", threads, 1),
        () -> {
          run(terminal);
          return true;
        });
  }

  /** Reads and checks an experiment file, with the overrides. */
  final Experiment<?> experiment(Path file, Terminal terminal) {
    return Experiment.read(settings(file, List.of()), file, terminal::note);
  }

  /** The same with one more override, of a key under {@code solver:}. */
  final Experiment<?> variant(Path file, String solverSetting, Consumer<String> notes) {
    return variant(file, List.of(solverSetting), notes);
  }

  final Experiment<?> variant(Path file, List<String> solverSettings, Consumer<String> notes) {
    ConfigNode root = settings(file, List.of());
    root.entries().computeIfPresent("solver", (key, solver) -> solver.shortFor("kind"));
    solverSettings.forEach(setting -> Yaml.override(root, "solver." + setting));
    return Experiment.read(root, file, notes);
  }

  /** Gives a result in the form that was asked for. */
  final void print(
      Terminal terminal, Map<String, @Nullable Object> result, Listing listing, List<?> warnings) {
    terminal.warn(Json.texts(warnings));
    if (json) {
      result.put("warnings", Json.texts(warnings));
      terminal.print(Json.write(result));
    } else {
      listing.print(terminal);
    }
  }

  /** The file with the overrides, and some more. */
  final ConfigNode settings(Path file, List<String> more) {
    ConfigNode root = RunFolder.settings(file);
    Stream.concat(overrides.stream(), more.stream())
        .forEach(assignment -> Yaml.override(root, assignment));

    return root;
  }

  /** A file's name without its extension. */
  static String stem(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
  }
}
