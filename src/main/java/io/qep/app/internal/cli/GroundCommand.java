package io.qep.app.internal.cli;

import io.qep.app.internal.io.AtomicFile;
import io.qep.app.internal.io.ChecksummedJson;
import io.qep.app.internal.io.Terminal;
import io.qep.app.internal.result.GroundReport;
import io.qep.app.internal.result.ModelAtWeights;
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

  @Mixin ErrorTarget errorTarget = new ErrorTarget();
  @Mixin PageOption page = new PageOption();

  @Override
  void run(Terminal terminal) {
    page.check();
    Optional.ofNullable(save).ifPresent(AtomicFile::requireFolderOf);
    Optional<Snapshot> snapshot =
        Optional.ofNullable(start).map(path -> ChecksummedJson.read(path, Snapshot.class));
    ErrorTarget.Reached<GroundReport> reached =
        errorTarget.reach(
            experiment(file, terminal),
            samples -> variant(file, "samples=" + samples, terminal::note),
            experiment -> settle(ModelAtWeights.untrained(experiment), snapshot),
            GroundReport::estimates,
            terminal);
    GroundReport ground = reached.result();
    print(terminal, ground.json(), ground.listing(), reached.with(ground.warnings()));
    terminal.out().flush();
    if (save != null) {
      AtomicFile.write(save, ChecksummedJson.text(ground.state().snapshot().orElseThrow()));
    }
    page.write(() -> ground.page("qep ground: " + file.getFileName()));
  }

  private GroundReport settle(ModelAtWeights<?> subject, Optional<Snapshot> snapshot) {
    if ((save != null || start != null) && !subject.solver().offers(Capability.SNAPSHOTS)) {
      throw new BadInputException(
          "--save and --start need a ground state that is sampled: solver.kind vmc or dl4j");
    }
    return GroundReport.of(subject, 0, snapshot);
  }
}
