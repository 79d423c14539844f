package io.qep.app.internal.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.qep.app.internal.config.ConfigNode;
import io.qep.app.internal.experiment.Experiment;
import io.qep.app.internal.io.ChecksummedJson;
import io.qep.app.internal.io.Glossary;
import io.qep.app.internal.io.Json;
import io.qep.app.internal.io.Listing;
import io.qep.app.internal.io.Suggestions;
import io.qep.app.internal.io.Terminal;
import io.qep.app.internal.result.SweepGrid;
import io.qep.app.internal.result.SweepTable;
import io.qep.app.internal.run.Overview;
import io.qep.app.internal.run.RunFolder;
import io.qep.app.internal.run.RunLock;
import io.qep.models.BadInputException;
import io.qep.models.ComputationException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code qep sweep}. */
@Command(
    name = "sweep",
    description = "Run a command over a grid of settings, into one CSV file and a plot.")
final class SweepCommand extends Subcommand {
  private static final List<String> COMMANDS = List.of("ground", "gradient", "train", "compare");
  private static final String MANIFEST = "sweep.json";
  private static final int FORMAT = 1;

  @Parameters(paramLabel = "FILE", description = "The experiment file.")
  Path file = Path.of("");

  @Option(
      names = "--over",
      required = true,
      paramLabel = "KEY=VALUES",
      description = "As in gradient.beta=0.01,0.1 or seed=1..5. Repeatable.")
  List<String> axes = new ArrayList<>();

  @Option(
      names = "--command",
      paramLabel = "NAME",
      description =
          "ground, gradient, train or compare. Default: train if the file has training, else gradient if it has data, else ground.")
  @Nullable String command;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The sweep's folder, whose finished points are kept. Default: runs/NAME-sweep.")
  @Nullable Path out;

  @Option(
      names = "--log",
      paramLabel = "AXIS",
      split = ",",
      description = "Make the axis x, y or both logarithmic in the plots.")
  List<String> logarithmic = new ArrayList<>();

  /** What all the points of a folder have in common. */
  private record Plan(int format, String command, Map<String, String> settings) {}

  @Override
  void run(Terminal terminal) {
    SweepGrid grid = SweepGrid.parse(axes);
    if (!List.of("x", "y").containsAll(logarithmic)) {
      throw new BadInputException("--log takes x, y or x,y");
    }
    ConfigNode root = settings(file, List.of());
    String name =
        command != null
            ? command
            : root.entries().containsKey("training")
                ? "train"
                : root.entries().containsKey("data") ? "gradient" : "ground";
    if (!COMMANDS.contains(name)) {
      throw new BadInputException(
          "--command cannot be '" + name + "'." + Suggestions.suggest(name, COMMANDS));
    }
    List<Experiment<?>> all =
        grid.points().stream()
            .<Experiment<?>>map(
                point -> Experiment.read(settings(file, grid.assignments(point)), file, note -> {}))
            .toList();
    Path folder = out != null ? out : Path.of("runs", stem(file) + "-sweep");
    var table = new SweepTable(grid);
    int failures = 0;
    try (RunLock claim = RunLock.of(folder, MANIFEST, true)) {
      requirePlan(claim.folder(), new Plan(FORMAT, name, new TreeMap<>(root.flattened())));
      List<List<String>> points = grid.points();
      for (int k = 0; k < points.size(); k++) {
        List<String> assignments = grid.assignments(points.get(k));
        terminal.say(
            "point " + (k + 1) + "/" + points.size() + "  " + String.join("  ", assignments));
        try {
          table.add(points.get(k), result(claim.folder(), name, assignments, all.get(k), terminal));
        } catch (BadInputException | ComputationException e) {
          table.addFailure(points.get(k), Glossary.inKeys(String.valueOf(e.getMessage())));
          failures++;
        }
      }
      claim.folder().write(folder.resolve("results.csv"), table.csv());
      claim
          .folder()
          .write(
              folder.resolve("report.html"),
              table
                  .page("qep sweep: " + file.getFileName(), Set.copyOf(logarithmic))
                  .introduce(
                      "The command qep "
                          + name
                          + " was run at each of "
                          + points.size()
                          + " settings. results.csv has every number.",
                      overview(all.get(0), grid, !name.equals("ground")))
                  .html());
    }
    Map<String, @Nullable Object> result = new LinkedHashMap<>();
    var listing = new Listing();
    for (String output : List.of("results.csv", "report.html")) {
      result.put(stem(Path.of(output)), folder.resolve(output).toString());
      listing.add(stem(Path.of(output)), folder.resolve(output));
    }
    print(terminal, result, listing, table.warnings());
    if (failures > 0) {
      terminal.out().flush();
      throw new ComputationException(
          failures
              + " of the points failed. The same command tries them again, and keeps the others");
    }
  }

  private Listing overview(Experiment<?> first, SweepGrid grid, boolean learning) {
    Map<String, String> values = new LinkedHashMap<>(first.values());
    values.replaceAll(
        (path, value) ->
            grid.keys().stream().anyMatch(key -> path.equals(key) || path.startsWith(key + "["))
                ? "swept"
                : value);
    return Overview.of(values, learning).add("swept", String.join("; ", axes));
  }

  /** The positions and fields that a point reads from files, which are part of its data. */
  private String numbersInFiles(Experiment<?> experiment, List<String> assignments) {
    List<String> paths = experiment.readFromFiles(settings(file, assignments).flattened());
    return experiment.values().entrySet().stream()
        .filter(value -> paths.stream().anyMatch(path -> value.getKey().startsWith(path + "[")))
        .map(Map.Entry::toString)
        .collect(Collectors.joining(" "));
  }

  private static void requirePlan(RunFolder folder, Plan plan) {
    Path manifest = folder.path().resolve(MANIFEST);
    if (!Files.exists(manifest)) {
      folder.writeJson(manifest, plan);
      return;
    }
    Json.requireFormat(Json.read(manifest, JsonNode.class), manifest.toString(), FORMAT);
    if (!Json.read(manifest, Plan.class).equals(plan)) {
      throw new BadInputException(
          folder.path() + " holds a sweep of another command or experiment. Give another --out");
    }
  }

  /**
   * A point is known by its settings and its data, so a grid may grow, and changed data are run
   * again.
   */
  private JsonNode result(
      RunFolder folder,
      String name,
      List<String> assignments,
      Experiment<?> experiment,
      Terminal terminal) {
    String identity =
        assignments.stream().sorted().toList()
            + (experiment.hasTargets() ? experiment.data().wholeFingerprint() : "")
            + numbersInFiles(experiment, assignments);
    String label = String.join(",", assignments).replaceAll("[^A-Za-z0-9.=,_-]", "");
    Path place =
        folder
            .path()
            .resolve(
                label.substring(0, Math.min(80, label.length()))
                    + "-"
                    + ChecksummedJson.hash(identity).substring(0, 10));
    Path stored = place.resolveSibling(place.getFileName() + ".json");
    if (!Files.exists(stored)) {
      List<String> words = new ArrayList<>(List.of(name, "--json", "--threads=" + threads));
      Stream.concat(overrides.stream(), assignments.stream())
          .forEach(assignment -> words.add("--set=" + assignment));
      words.addAll(
          name.equals("train")
              ? List.of("--resume", "--out=" + place, "--", file.toString())
              : List.of("--", file.toString()));
      var printed = new StringWriter();
      Commands.execute(terminal.printingTo(printed), words);
      folder.write(stored, printed.toString());
    }
    return Json.read(stored, JsonNode.class);
  }
}
