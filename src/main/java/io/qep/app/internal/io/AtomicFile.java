package io.qep.app.internal.io;

import io.qep.models.BadInputException;
import io.qep.models.ComputationException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** Replaces a file whole or not at all, through a draft beside it. */
public final class AtomicFile {
  private AtomicFile() {}

  public static Path draftOf(Path file) {
    return file.resolveSibling(file.getFileName() + ".tmp");
  }

  /** For a result that is written last, so that the work is not done in vain. */
  public static void requireFolderOf(Path file) {
    Path folder = file.toAbsolutePath().getParent();
    if (folder == null
        || Files.isDirectory(file)
        || !Files.isDirectory(folder)
        || !Files.isWritable(folder)) {
      throw new BadInputException(
          "cannot write " + file + ": it must name a file in a folder that exists and is writable");
    }
  }

  public static void write(Path file, String text) {
    try {
      replace(file, text, draftOf(file));
    } catch (IOException e) {
      throw new ComputationException("cannot write " + file + ": " + TextFile.reason(e), e);
    }
  }

  public static void replace(Path file, String text, Path draft) throws IOException {
    try {
      try (var stream = new FileOutputStream(draft.toFile())) {
        stream.write(text.getBytes(StandardCharsets.UTF_8));
        stream.getFD().sync();
      }
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }
}
