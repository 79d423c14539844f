package io.qep.app.internal.cli;

import io.qep.app.internal.io.Terminal;
import io.qep.app.internal.result.GradientReport;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code qep gradient}. */
@Command(name = "gradient", description = "Measure the cost's gradient for the first example.")
final class GradientCommand extends Subcommand {
  @Parameters(paramLabel = "FILE", description = "The experiment file.")
  Path file = Path.of("");

  @Mixin ErrorTarget errorTarget = new ErrorTarget();

  @Override
  void run(Terminal terminal) {
    ErrorTarget.Reached<GradientReport> reached =
        errorTarget.reach(
            experiment(file, terminal),
            samples -> variant(file, "samples=" + samples, terminal::note),
            GradientReport::of,
            report -> report.gradient().derivatives(),
            terminal);
    GradientReport report = reached.result();
    print(terminal, report.json(), report.listing(), reached.with(report.gradient().warnings()));
  }
}
