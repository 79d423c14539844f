package io.qep.app.internal.data;

import io.qep.app.internal.io.FileBytes;
import io.qep.app.internal.io.TextFile;
import io.qep.models.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;

/**
 * Reads a table from CSV, JSON, Excel's, IDX or NumPy's formats, which it tells apart by their
 * content.
 */
public final class DataFile {
  private static final String NUMPY = ".npy";
  private static final int MOST_ARRAYS = 1000;

  private DataFile() {}

  /**
   * Reads a file.
   *
   * @param labels a second array, for a last column of that name
   * @param expected names that mark the header of a CSV file
   */
  public static Table read(
      Path file, Optional<Path> labels, List<String> expected, Consumer<String> notes) {
    return read(file, labels, Optional.empty(), expected, notes);
  }

  /** The same, with the name or the number of a sheet in case it is a workbook. */
  public static Table read(
      Path file,
      Optional<Path> labels,
      Optional<String> sheet,
      List<String> expected,
      Consumer<String> notes) {
    return read(file, labels, new Workbook.Choice(sheet, "data.sheet"), new Sheet(expected), notes);
  }

  static Table read(
      Path file,
      Optional<Path> labels,
      Workbook.Choice sheet,
      Layout layout,
      Consumer<String> notes) {
    Consumer<String> note = text -> notes.accept(file + ": " + text);
    byte[] content = FileBytes.read(file);
    Map<String, NumberArray> arrays = new LinkedHashMap<>();
    if (NumberArray.isIdx(content) || NumberArray.isNumPy(content)) {
      arrays.put("", NumberArray.read(file.toString(), content));
    } else if (FileBytes.startsWith(content, 'P', 'K', 3, 4)) {
      unpack(file, content, arrays);
      if (arrays.isEmpty()) {
        return Workbook.read(file, content, sheet, layout, note);
      }
    }
    if (arrays.isEmpty()) {
      TextFile text = TextFile.decode(file, content);
      if (labels.isPresent()) {
        throw new BadInputException(
            file + " is text, so its labels must be one of its columns, not " + labels.get());
      }
      return JsonFile.isJson(text.text())
          ? new JsonFile(file, layout, note).read(text.text())
          : CsvFile.read(file, text, layout, note);
    }
    labels
        .or(() -> NumberArray.isIdx(content) ? labelsBeside(file) : Optional.empty())
        .ifPresent(
            path -> arrays.put("label", NumberArray.read(path.toString(), FileBytes.read(path))));
    return table(file, arrays);
  }

  /** Whether a file is IDX images that have no file of labels beside them. */
  public static boolean lacksLabels(Path file, Table table) {
    return !table.hasAll(List.of("label"))
        && table.names().size() > 1
        && table.array().isPresent()
        && NumberArray.isIdx(FileBytes.read(file));
  }

  /** By MNIST's naming, as train-labels-idx1-ubyte is to train-images-idx3-ubyte. */
  private static Optional<Path> labelsBeside(Path images) {
    Path labels =
        images.resolveSibling(
            String.valueOf(images.getFileName())
                .replace("images", "labels")
                .replace("idx3", "idx1"));
    return Optional.of(labels).filter(path -> !path.equals(images) && Files.exists(path));
  }

  /**
   * Adds the arrays of an .npz. It leaves none if the archive is a workbook, all of which must be
   * within the limits too.
   */
  private static void unpack(Path file, byte[] content, Map<String, NumberArray> arrays) {
    try (ZipFile archive =
        ZipFile.builder().setSeekableByteChannel(new SeekableInMemoryByteChannel(content)).get()) {
      long unpacked = 0;
      for (ZipArchiveEntry entry : Collections.list(archive.getEntriesInPhysicalOrder())) {
        byte[] bytes = FileBytes.read(file.toString(), archive.getInputStream(entry), unpacked);
        unpacked += bytes.length;
        var check = new CRC32();
        check.update(bytes);
        if (check.getValue() != entry.getCrc()) {
          throw new IOException(entry.getName() + " fails its checksum");
        }
        if (entry.getName().endsWith(NUMPY)) {
          String name = entry.getName().substring(0, entry.getName().length() - NUMPY.length());
          arrays.put(name, NumberArray.read(file + ", array " + name, bytes));
        }
        if (arrays.size() > MOST_ARRAYS) {
          throw new BadInputException(
              file + " has more than " + MOST_ARRAYS + " arrays. Stack the columns into one");
        }
      }
      if (arrays.isEmpty() && archive.getEntry("xl/workbook.xml") == null) {
        throw new BadInputException(
            file
                + " is an archive that is neither .xlsx nor .npz. Save it as one of those, or as CSV");
      }
    } catch (BadInputException e) {
      throw e;
    } catch (IOException | IllegalArgumentException e) {
      throw new BadInputException(file + " is a damaged archive: " + e.getMessage(), e);
    }
  }

  /** A lone array's columns are numbered from 1. Those of an array X are X, or else X1, X2, … */
  private static Table table(Path file, Map<String, NumberArray> arrays) {
    if (arrays.values().stream().map(NumberArray::rows).distinct().count() > 1) {
      List<String> sizes = new ArrayList<>();
      arrays.forEach(
          (name, array) ->
              sizes.add((name.isEmpty() ? "the features" : name) + " " + array.rows()));
      throw new BadInputException(
          file
              + ": the arrays of one data set must have the same number of rows, not "
              + String.join(", ", sizes));
    }
    List<String> names = new ArrayList<>();
    arrays.forEach(
        (name, array) ->
            IntStream.rangeClosed(1, array.columns())
                .forEach(
                    c -> names.add(array.columns() == 1 && !name.isEmpty() ? name : name + c)));
    boolean named =
        !arrays.containsKey("") && arrays.values().stream().allMatch(array -> array.columns() == 1);
    return new Table(file, names, named, new Cells.Joined(List.copyOf(arrays.values())));
  }
}
