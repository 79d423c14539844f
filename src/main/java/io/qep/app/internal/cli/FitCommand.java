package io.qep.app.internal.cli;

import io.qep.app.internal.experiment.Experiment;
import io.qep.app.internal.io.Terminal;
import io.qep.app.internal.run.FitFolder;
import io.qep.app.internal.run.FitReport;
import io.qep.app.internal.run.LastWord;
import io.qep.app.internal.run.RunFolder;
import io.qep.app.internal.run.RunLock;
import io.qep.app.internal.run.ScoreFormats;
import io.qep.training.fit.FitCheckpoint;
import io.qep.training.fit.FitResult;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code qep fit}. */
@Command(name = "fit", description = "Fit the weights to measured means or to snapshots.")
final class FitCommand extends Subcommand {
  @Parameters(paramLabel = "FILE", description = "The experiment file.")
  Path file = Path.of("");

  @Mixin FolderOptions folder = new FolderOptions();

  @Override
  void run(Terminal terminal) {
    Experiment<?> experiment =
        folder
            .resumed()
            .filter(FitFolder::isAt)
            .<Experiment<?>>map(
                path ->
                    Experiment.read(
                        new FitFolder(new RunFolder(path)).inheriting(settings(file, List.of())),
                        file,
                        terminal::note))
            .orElseGet(() -> experiment(file, terminal));
    Experiment.Fitting<?> fitting = experiment.fitting();
    try (RunLock claim = folder.claim(stem(file), FitFolder.MANIFEST)) {
      var stored = new FitFolder(claim.folder());
      FitCheckpoint start = stored.begin(experiment, fitting);
      terminal.say(
          "weights: %s; outputs: %s; examples: %s; run folder: %s%s"
              .formatted(
                  fitting.model().weights().size(),
                  fitting.model().outputs().size(),
                  fitting.data().size(),
                  claim.folder().path(),
                  start.history().isEmpty()
                      ? ""
                      : "; resuming after iteration " + (start.history().size() - 1)));
      String resume = claim.folder().resumeCommand();
      var onSignal =
          new LastWord(
              terminal, () -> "The last finished iteration is saved. Go on with: " + resume);
      FitResult fit;
      try (onSignal) {
        fit =
            fitting
                .fitter()
                .listener(
                    checkpoint -> {
                      stored.save(checkpoint);
                      terminal.say(line(checkpoint.history()));
                    })
                .resume(start, fitting.data());
      }
      var report = new FitReport(fitting, fit);
      print(
          terminal,
          stored.finish(report),
          report.listing().add("report", claim.folder().reportFile()),
          report.warnings());
    }
  }

  private static String line(List<FitCheckpoint.Iteration> history) {
    FitCheckpoint.Iteration last = history.get(history.size() - 1);
    return String.format(
        Locale.ROOT,
        "iteration %d  χ² %s  step %.2g%s%s",
        history.size() - 1,
        ScoreFormats.brief(last.chi2()),
        last.step(),
        last.times() > 1 ? "  samples × " + last.times() : "",
        last.accepted() ? "" : "  taken back");
  }
}
