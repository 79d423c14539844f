package io.qep.app.internal.cli;

import io.qep.app.internal.io.AtomicFile;
import io.qep.app.internal.io.HtmlPage;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option {@code --report}. */
final class PageOption {
  @Option(
      names = "--report",
      paramLabel = "PAGE.html",
      description = "Also plot the result in a page.")
  @Nullable Path file;

  void check() {
    if (file != null) {
      AtomicFile.requireFolderOf(file);
    }
  }

  void write(Supplier<HtmlPage> page) {
    if (file != null) {
      AtomicFile.write(file, page.get().html());
    }
  }
}
