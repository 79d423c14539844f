package io.qep.app;

import io.qep.app.internal.cli.Commands;
import io.qep.app.internal.io.Terminal;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Goes through the usual paths once, for the launcher's archive of classes. */
final class WarmUp {
  private static final String EXPERIMENT =
      """
      model: {kind: ising, lattice: {kind: ring, size: 4}, outputs: [X0]}
      data: {examples: [{x: [], y: [0.5]}]}
      solver: {samples: 256, step_samples: 256, max_steps: 2}
      """;

  private WarmUp() {}

  public static void main(String[] arguments) throws IOException {
    Path file = Files.writeString(Files.createTempFile("qep", ".yaml"), EXPERIMENT);
    try {
      var silent = new Terminal(Writer.nullWriter(), Writer.nullWriter(), 0);
      Commands.run(silent, "--help");
      Commands.run(silent, "ground", file.toString(), "--set=solver.misspelt=1");
      Commands.run(silent, "ground", file.toString(), "--set=solver.kind=exact");
      Commands.run(silent, "gradient", file.toString(), "--json");
      for (String ansatz : List.of("auto", "projected")) {
        Commands.run(
            silent,
            "ground",
            file.toString(),
            "--set=model.kind=heisenberg",
            "--set=solver.max_steps=1000",
            "--set=solver.ansatz=" + ansatz,
            "--json");
      }
    } finally {
      Files.delete(file);
    }
  }
}
