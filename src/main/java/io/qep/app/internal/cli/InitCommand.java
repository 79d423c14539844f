package io.qep.app.internal.cli;

import io.qep.app.internal.io.AtomicFile;
import io.qep.app.internal.io.Listing;
import io.qep.app.internal.io.Resources;
import io.qep.app.internal.io.Terminal;
import io.qep.models.BadInputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code qep init}. */
@Command(name = "init", description = "Write a commented experiment file, and its JSON Schema.")
public final class InitCommand extends Subcommand {
  public static final String SCHEMA = "experiment.schema.json";

  @Parameters(arity = "0..1", paramLabel = "FILE", description = "Default: experiment.yaml.")
  Path file = Path.of("experiment.yaml");

  @Override
  void run(Terminal terminal) {
    if (Files.exists(file)) {
      throw new BadInputException(file + " exists already. Give another name");
    }
    AtomicFile.requireFolderOf(file);
    AtomicFile.write(file, Resources.text("experiment.yaml"));
    AtomicFile.write(file.resolveSibling(SCHEMA), Resources.text(SCHEMA));
    print(
        terminal,
        new LinkedHashMap<>(Map.of("file", file.toString())),
        new Listing().add("next", "qep train " + file),
        List.of());
  }
}
