package io.qep.app.internal.data;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** What a file is expected to hold, which tells its header and its title from its body. */
sealed interface Layout permits Sheet, NumberSheet {
  /** Whether the body holds values alone, so that a # begins a comment. */
  boolean isNumeric();

  /** Whether a column, or a key of JSON, is looked for by this name. */
  boolean knows(String name);

  Table table(Path file, List<Row> rows, Optional<Character> delimiter, Consumer<String> note);
}
