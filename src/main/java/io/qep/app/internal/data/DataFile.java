package io.qep.app.internal.data;

import io.qep.app.internal.io.FileBytes;
import io.qep.app.internal.io.TextFile;
import io.qep.models.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/** Reads a table from CSV, IDX or NumPy's formats, which it tells apart by their content. */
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
    byte[] content = FileBytes.read(file);
    Map<String, NumberArray> arrays = new LinkedHashMap<>();
    if (NumberArray.isIdx(content) || NumberArray.isNumPy(content)) {
      arrays.put("", NumberArray.read(file.toString(), content));
    } else if (FileBytes.startsWith(content, 'P', 'K', 3, 4)) {
      unpack(file, content, arrays);
    }
    if (arrays.isEmpty()) {
      if (labels.isPresent()) {
        throw new BadInputException(
            file + " is text, so its labels must be one of its columns, not " + labels.get());
      }
      return CsvFile.read(file, TextFile.decode(file, content), expected, notes);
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
        && !table.isText()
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

  private static void unpack(Path file, byte[] content, Map<String, NumberArray> arrays) {
    try (var archive = new ZipInputStream(new ByteArrayInputStream(content))) {
      long unpacked = 0;
      for (ZipEntry entry = archive.getNextEntry();
          entry != null && entry.getName().endsWith(NUMPY);
          entry = archive.getNextEntry()) {
        String name = entry.getName().substring(0, entry.getName().length() - NUMPY.length());
        byte[] bytes = FileBytes.read(file.toString(), archive, unpacked);
        unpacked += bytes.length;
        arrays.put(name, NumberArray.read(file + ", array " + name, bytes));
        if (arrays.size() > MOST_ARRAYS) {
          throw new BadInputException(
              file + " has more than " + MOST_ARRAYS + " arrays. Stack the columns into one");
        }
      }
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
