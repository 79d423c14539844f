package io.qep.app.internal.run;

import io.qep.app.internal.io.AtomicFile;
import io.qep.app.internal.io.TextFile;
import io.qep.models.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.stream.Stream;

/**
 * One process's sole right to write to a run folder. The system releases the lock however the
 * process ends, so none is ever left stale.
 */
public final class RunLock implements AutoCloseable {
  private static final String LOCK = ".lock";

  private final RunFolder folder;
  private final FileChannel channel;

  private RunLock(RunFolder folder, FileChannel channel) {
    this.folder = folder;
    this.channel = channel;
  }

  /** Claims the first of {@code name-1}, {@code name-2}, … that does not exist yet. */
  public static RunLock fresh(Path parent, String name) {
    try {
      Files.createDirectories(parent);
      int number = 1;
      while (!create(parent.resolve(name + "-" + number))) {
        number++;
      }
      return of(parent.resolve(name + "-" + number), false);
    } catch (IOException e) {
      throw unwritable(parent, e);
    }
  }

  /** Claims a folder that is absent or empty or, when resuming, holds a run. */
  public static RunLock of(Path path, boolean resume) {
    return of(path, RunFolder.MANIFEST, resume);
  }

  /** The same for work whose first file has this name. */
  public static RunLock of(Path path, String manifest, boolean resume) {
    var folder = new RunFolder(path);
    try {
      Files.createDirectories(path);
      // Once so that a user's own folder gets no lock file, and again when nobody else can write.
      requireFree(folder, manifest, resume);
      var channel =
          FileChannel.open(path.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      try {
        if (!lock(channel)) {
          throw new BadInputException(path + " is in use by another run");
        }
        requireFree(folder, manifest, resume);
        return new RunLock(folder, channel);
      } catch (IOException | RuntimeException e) {
        channel.close();
        throw e;
      }
    } catch (IOException e) {
      throw unwritable(path, e);
    }
  }

  public RunFolder folder() {
    return folder;
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static boolean create(Path path) throws IOException {
    try {
      Files.createDirectory(path);
      return true;
    } catch (FileAlreadyExistsException e) {
      return false;
    }
  }

  private static boolean lock(FileChannel channel) throws IOException {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    }
  }

  private static void requireFree(RunFolder folder, String manifest, boolean resume)
      throws IOException {
    if (Files.exists(folder.path().resolve(manifest))) {
      if (resume) {
        return;
      }
      throw new BadInputException(
          folder.path() + " already holds a run. Continue it with --resume, or give another --out");
    }
    Set<Path> leftovers =
        Set.of(folder.path().resolve(LOCK), AtomicFile.draftOf(folder.path().resolve(manifest)));
    try (Stream<Path> files = Files.list(folder.path())) {
      if (!files.allMatch(leftovers::contains)) {
        throw new BadInputException(folder.path() + " is not empty. Give another --out");
      }
    }
  }

  private static BadInputException unwritable(Path path, IOException e) {
    return new BadInputException("cannot make a run in " + path + ": " + TextFile.reason(e), e);
  }
}
