package io.qep.app.internal.run;

import com.fasterxml.jackson.databind.JsonNode;
import io.qep.app.internal.io.HtmlPage;
import io.qep.app.internal.io.HtmlPage.Axis;
import io.qep.app.internal.io.HtmlPage.Series;
import io.qep.app.internal.io.Json;
import io.qep.app.internal.io.Listing;
import io.qep.app.internal.io.NumberParser;
import io.qep.models.solver.Estimate;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The page of a run, from whatever its folder holds so far. */
final class RunReport {
  private static final Pattern NUMBERED = Pattern.compile("(\\D+)(\\d+)_(\\d+)");
  private static final List<String> SCORES = List.of("cost", "accuracy", "rmse", "r2");
  private static final int MOST_CELLS = 100_000;
  private static final int MOST_POINTS = 1000;

  private RunReport() {}

  static String html(RunFolder folder) {
    Manifest manifest = folder.manifest();
    List<Map<String, String>> log = EpochLog.rows(folder);
    boolean finished = Files.exists(folder.resultFile());
    var facts = new Listing().add("epochs", log.size() + (finished ? "" : ", and not finished"));
    List<String> warnings = new ArrayList<>();
    if (finished) {
      JsonNode result = Json.read(folder.resultFile(), JsonNode.class);
      for (String set : List.of("train", "test")) {
        List<String> figures =
            SCORES.stream()
                .filter(name -> result.path(set).path(name).isNumber())
                .map(
                    name ->
                        name
                            + " "
                            + ScoreFormats.brief(
                                Estimate.of(
                                    result.get(set).get(name).asDouble(),
                                    result.get(set).path(name + "_error").asDouble())))
                .toList();
        if (!figures.isEmpty()) {
          facts.add(set, String.join("   ", figures));
        }
      }
      result.path("warnings").forEach(warning -> warnings.add(warning.asText()));
    } else if (!log.isEmpty() && !log.get(log.size() - 1).getOrDefault("warnings", "").isEmpty()) {
      warnings.add(
          "examples of the last epoch with a warning: " + log.get(log.size() - 1).get("warnings"));
    }
    var page = new HtmlPage("qep: " + folder.path().toAbsolutePath().normalize().getFileName());
    page.facts(facts.add("versions", "qep " + manifest.qep() + ", Java " + manifest.java()))
        .warnings(warnings);
    SCORES.forEach(name -> curve(page, log, "Training " + name, name));
    if (Files.exists(folder.answersFile())) {
      Json.read(folder.answersFile(), Answers.class).plot(page, manifest);
    }
    curve(page, log, "Median energy variance per site", "variance_per_site");
    curve(page, log, "Median split R-hat", "r_hat");
    if (Files.exists(folder.weightsFile())) {
      heatMaps(page, Json.read(folder.weightsFile(), JsonNode.class));
    }
    return page.html();
  }

  private static void curve(
      HtmlPage page, List<Map<String, String>> log, String title, String column) {
    var series = new Series(column);
    int stride = log.size() / MOST_POINTS + 1;
    for (int k = (log.size() + stride - 1) % stride; k < log.size(); k += stride) {
      Map<String, String> row = log.get(k);
      series.add(
          k + 1,
          NumberParser.parse(row.getOrDefault(column, "")),
          NumberParser.parse(row.getOrDefault(column + "_error", "")));
    }
    page.lines(
        title,
        Axis.of("epoch"),
        Axis.suiting(column.replace('_', ' '), List.of(series), 1),
        List.of(series));
  }

  /** A matrix of weights, whose rows and columns are numbered as they first appear. */
  private record HeatMap(Map<String, Integer> rows, Map<String, Integer> columns, Series cells) {
    void add(String row, String column, double value) {
      cells.add(
          columns.computeIfAbsent(column, name -> columns.size()),
          rows.computeIfAbsent(row, name -> rows.size()),
          value);
    }
  }

  /**
   * J3_7 goes to row 3 and column 7 of the map J, and a_b to row a and column b. Other names share
   * a row.
   */
  private static void heatMaps(HtmlPage page, JsonNode weights) {
    Map<String, HeatMap> grids = new LinkedHashMap<>();
    for (var weight : weights.properties()) {
      Matcher numbered = NUMBERED.matcher(weight.getKey());
      String[] parts =
          numbered.matches()
              ? new String[] {numbered.group(2), numbered.group(3)}
              : weight.getKey().split("_", 2);
      String title =
          numbered.matches()
              ? "Couplings " + numbered.group(1)
              : parts.length == 2 ? "Couplings" : "Single weights";
      grids
          .computeIfAbsent(
              title,
              unseen -> new HeatMap(new LinkedHashMap<>(), new LinkedHashMap<>(), new Series("")))
          .add(
              parts.length == 2 ? parts[0] : "",
              parts[parts.length - 1],
              weight.getValue().asDouble());
    }
    grids.forEach(
        (title, grid) -> {
          List<double[]> cells = grid.cells().points();
          page.cells(
              title + (cells.size() > MOST_CELLS ? ", the first " + MOST_CELLS : ""),
              Axis.named("", List.copyOf(grid.columns().keySet())),
              Axis.named("", List.copyOf(grid.rows().keySet())),
              new Series("", cells.subList(0, Math.min(MOST_CELLS, cells.size()))),
              false);
        });
  }
}
