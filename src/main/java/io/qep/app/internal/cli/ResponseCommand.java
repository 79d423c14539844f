package io.qep.app.internal.cli;

import io.qep.app.internal.experiment.Experiment;
import io.qep.app.internal.io.Terminal;
import io.qep.app.internal.result.ResponseReport;
import io.qep.app.internal.run.Overview;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code qep response}. */
@Command(name = "response", description = "Measure how every output follows every weight.")
final class ResponseCommand extends Subcommand {
  @Mixin SubjectParameter subject = new SubjectParameter();

  @Option(
      names = "--no-susceptibility",
      description =
          "Leave the fidelity susceptibilities out. That saves solves if there are fewer outputs than weights.")
  boolean slopesAlone;

  @Mixin ErrorTarget errorTarget = new ErrorTarget();
  @Mixin PageOption page = new PageOption();

  @Override
  void run(Terminal terminal) {
    page.check();
    Path file = subject.experimentFile();
    Experiment<?> given = experiment(file, terminal);
    ErrorTarget.Reached<ResponseReport> reached =
        errorTarget.reach(
            given,
            samples -> variant(file, "samples=" + samples, terminal::note),
            experiment -> ResponseReport.of(experiment, subject.of(experiment), !slopesAlone),
            ResponseReport::estimates,
            terminal);
    ResponseReport report = reached.result();
    print(terminal, report.json(), report.listing(), reached.with(report.matrix().warnings()));
    terminal.out().flush();
    page.write(
        () ->
            report
                .page("qep response: " + subject.path.getFileName())
                .introduce(
                    "How each output of a ground state changes with each weight of its Hamiltonian.",
                    Overview.of(given.values(), false)));
  }
}
