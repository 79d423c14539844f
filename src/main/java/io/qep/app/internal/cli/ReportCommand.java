package io.qep.app.internal.cli;

import io.qep.app.internal.io.Listing;
import io.qep.app.internal.io.Terminal;
import io.qep.app.internal.run.RunFolder;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code qep report}. */
@Command(name = "report", description = "Rebuild a run's HTML page, also while it trains.")
final class ReportCommand extends Subcommand {
  @Parameters(paramLabel = "DIR", description = "The run folder.")
  Path run = Path.of("");

  @Override
  void run(Terminal terminal) {
    var folder = new RunFolder(run);
    folder.writeReport();
    String page = folder.reportFile().toString();
    print(
        terminal,
        new LinkedHashMap<>(Map.of("report", page)),
        new Listing().add("report", page),
        List.of());
  }
}
