package io.qep.app;

import io.qep.app.internal.cli.Commands;
import io.qep.app.internal.io.Terminal;

/** The entry point of the command line. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    // Picocli would spend a tenth of the start on looking for these.
    System.setProperty("picocli.disable.closures", "true");
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
    System.exit(Commands.run(Terminal.system(), args));
  }
}
