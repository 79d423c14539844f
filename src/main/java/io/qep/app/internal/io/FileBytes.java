package io.qep.app.internal.io;

import io.qep.models.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;

/** The bytes of a user's file, gzipped or not, up to a size that the heap can hold. */
public final class FileBytes {
  /** The most bytes of any file, once it is unpacked. */
  private static final int LARGEST = 1 << 30;

  /** Data take about this many times the size of their file while they are read. */
  private static final int EXPANSION = 12;

  /** How the files begin that are taken for text by mistake, and what to do with each. */
  private static final Map<String, String> BINARY =
      Map.of(
          "PK\3\4",
          "a spreadsheet or an archive. Save it as text",
          "\320\317\21\340",
          "an .xls workbook, or one with a password. Save it as .xlsx without one, or as CSV",
          "\211HDF",
          "an HDF5 file, which qep does not read. Save its array with numpy.save, or as CSV",
          "MATLAB \\d\\.\\d MAT",
          "a MATLAB file, which qep does not read. Save its array as CSV, with writematrix",
          "PAR1\25",
          "a Parquet file, which qep does not read. Save it as CSV",
          "ARROW1\0",
          "an Arrow or Feather file, which qep does not read. Save it as CSV",
          "CDF[\1\2\5]",
          "a NetCDF file, which qep does not read. Save its array with numpy.save, or as CSV",
          "\200[\2-\5]",
          "a Python pickle, which qep does not read. Save its content with numpy.save, or as JSON");

  private FileBytes() {}

  /** Refuses a binary format by its name. */
  static void requireText(Path file, byte[] bytes) {
    String start = new String(bytes, 0, Math.min(16, bytes.length), StandardCharsets.ISO_8859_1);
    BINARY.forEach(
        (mark, what) -> {
          if (Pattern.compile(mark).matcher(start).lookingAt()) {
            throw new BadInputException(file + " is " + what);
          }
        });
  }

  public static byte[] read(Path file) {
    try (InputStream stream = Files.newInputStream(file)) {
      requireRoom(file.toString(), Files.size(file));
      byte[] bytes = read(file.toString(), stream, 0);
      return startsWith(bytes, 0x1f, 0x8b)
          ? read(file.toString(), new GZIPInputStream(new ByteArrayInputStream(bytes)), 0)
          : bytes;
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
