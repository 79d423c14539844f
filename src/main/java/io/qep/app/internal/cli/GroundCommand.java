package io.qep.app.internal.cli;

import io.qep.app.internal.experiment.Experiment;
import io.qep.app.internal.io.AtomicFile;
import io.qep.app.internal.io.ChecksummedJson;
import io.qep.app.internal.io.Seconds;
import io.qep.app.internal.io.Terminal;
import io.qep.app.internal.result.GroundReport;
import io.qep.app.internal.result.ModelAtWeights;
import io.qep.app.internal.run.Overview;
import io.qep.models.BadInputException;
import io.qep.models.solver.Capability;
import io.qep.models.solver.Snapshot;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code qep ground}. */
@Command(name = "ground", description = "Find the free state for the first example.")
final class GroundCommand extends Subcommand {
  @Parameters(paramLabel = "FILE", description = "The experiment file.")
  Path file = Path.of("");

  @Option(names = "--save", paramLabel = "STATE.json", description = "Save the wavefunction.")
  @Nullable Path save;

  @Option(
      names = "--start",
      paramLabel = "STATE.json",
      description = "Start from a saved wavefunction.")
  @Nullable Path start;

  @Option(
      names = "--time",
      paramLabel = "TIME",
      description = "Search for so long, as in 90s, 30m or 2h. It sets solver.time.")
  @Nullable String time;

  @Option(
      names = "--checkpoint",
      paramLabel = "FILE.json",
      description = "Keep the search in this file, and go on from it if it is there.")
  @Nullable Path checkpoint;

  @Option(
      names = "--spark",
      paramLabel = "MASTER",
      description = "Spread the chains of a projected state over a Spark cluster.")
  @Nullable String spark;

  @Mixin ErrorTarget errorTarget = new ErrorTarget();
  @Mixin PageOption page = new PageOption();

  @Override
  void run(Terminal terminal) {
    page.check();
    Optional.ofNullable(save).ifPresent(AtomicFile::requireFolderOf);
    Optional<Snapshot> snapshot = Optional.ofNullable(start).map(GroundSupervisor::wavefunction);
    if (time != null) {
      overrides.add("solver.time=" + Seconds.parse(time));
    }
    Experiment<?> given;
    ErrorTarget.Reached<GroundReport> reached;
    try (var supervisor = new GroundSupervisor(terminal, checkpoint, spark)) {
      given = experiment(file, terminal);
      reached =
          errorTarget.reach(
              given,
              samples -> variant(file, "samples=" + samples, terminal::note),
              experiment ->
                  settle(
                      ModelAtWeights.untrained(experiment).first(experiment), snapshot, supervisor),
              GroundReport::estimates,
              terminal);
      if (spark != null && !supervisor.usedCluster()) {
        terminal.note("--spark spreads only a projected state, so this one was found here");
      }
    }
    GroundReport ground = reached.result();
    print(terminal, ground.json(), ground.listing(), reached.with(ground.warnings()));
    terminal.out().flush();
    if (save != null) {
      AtomicFile.write(save, ChecksummedJson.text(ground.state().snapshot().orElseThrow()));
    }
    page.write(
        () ->
            ground
                .page("qep ground: " + file.getFileName())
                .introduce(
                    "The lowest state of a Hamiltonian, with the expectation values of its outputs.",
                    Overview.of(given.values(), false)));
  }

  private GroundReport settle(
      ModelAtWeights<?> subject, Optional<Snapshot> snapshot, GroundSupervisor supervisor) {
    if ((save != null || start != null || checkpoint != null)
        && !subject.solver().offers(Capability.SNAPSHOTS)) {
      throw new BadInputException(
          "--save, --start and --checkpoint need a ground state that is sampled: solver.kind vmc or dl4j");
    }
    return GroundReport.of(
        subject.supervised(supervisor, supervisor::line),
        0,
        supervisor.begin(subject).or(() -> snapshot));
  }
}
