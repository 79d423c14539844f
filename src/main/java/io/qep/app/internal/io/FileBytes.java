package io.qep.app.internal.io;

import io.qep.models.BadInputException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;

/** The bytes of a user's file, gzipped or not, up to a size that the heap can hold. */
public final class FileBytes {
  /** The most bytes of any file, once it is unpacked. */
  private static final int LARGEST = 1 << 30;

  /** Data take about this many times the size of their file while they are read. */
  private static final int EXPANSION = 12;

  private FileBytes() {}

  public static byte[] read(Path file) {
    try (InputStream stream = new BufferedInputStream(Files.newInputStream(file))) {
      stream.mark(2);
      boolean zipped = startsWith(stream.readNBytes(2), 0x1f, 0x8b);
      stream.reset();
      requireRoom(file.toString(), Files.size(file));
      return read(file.toString(), zipped ? new GZIPInputStream(stream) : stream, 0);
    } catch (IOException e) {
      throw new BadInputException("cannot read " + file + ": " + TextFile.reason(e), e);
    }
  }

  /** The rest of a stream, from a file of which so many bytes have been unpacked already. */
  public static byte[] read(String name, InputStream stream, long before) throws IOException {
    byte[] bytes = stream.readNBytes((int) Math.max(0, room() - before) + 1);
    requireRoom(name, before + bytes.length);
    return bytes;
  }

  private static long room() {
    return Math.min(LARGEST, Runtime.getRuntime().maxMemory() / EXPANSION);
  }

  private static void requireRoom(String name, long bytes) {
    if (bytes > room()) {
      throw new BadInputException(
          name
              + " holds more than "
              + (room() >> 20)
              + " MB, which is "
              + (room() == LARGEST
                  ? "the most that qep reads"
                  : "a twelfth of Java's heap. Give it more, as in QEP_JAVA_OPTS=-Xmx16g"));
    }
  }

  public static boolean startsWith(byte[] bytes, int... start) {
    return bytes.length >= start.length
        && IntStream.range(0, start.length).allMatch(i -> (bytes[i] & 0xff) == start[i]);
  }
}
