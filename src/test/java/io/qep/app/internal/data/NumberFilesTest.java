package io.qep.app.internal.data;

import static org.assertj.core.api.Assertions.assertThat;

import io.qep.app.internal.config.Yaml;
import io.qep.models.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Positions, values and snapshots in layouts that are drawn at random. */
class NumberFilesTest {
  private static void withFile(String text, Consumer<Source> reader) throws IOException {
    Path file = Files.writeString(Files.createTempFile("numbers", ".txt"), text);
    try {
      reader.accept(new Source(Yaml.parse("'" + file + "'", "it"), note -> {}));
    } finally {
      Files.delete(file);
    }
  }

  private static <T> T any(Random random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static double[][] draw(Random random, int width) {
    return IntStream.range(0, 4 + random.nextInt(5))
        .mapToObj(row -> random.ints(width, -999, 999).mapToDouble(k -> k / 4.0).toArray())
        .toArray(double[][]::new);
  }

  /** With any separator, decimal mark, index, title and blank rows, and a header or none. */
  private static String written(Random random, double[][] rows, List<String> names) {
    String gap = any(random, List.of(",", ", ", ";", "\t", " ", "   ", "|"));
    boolean comma = !gap.contains(",") && random.nextBoolean();
    String index =
        random.nextInt(3) > 0
            ? null
            : any(random, List.of("site", "id", gap.isBlank() ? "index" : ""));
    int first = random.nextInt(2);
    List<String> lines =
        new ArrayList<>(
            List.of(
                any(random, List.of("", "", "# run 3, in May", "Measured on 3 May by group B"))));
    if (random.nextInt(3) > 0) {
      lines.add(
          any(random, List.of("", "# "))
              + (index == null ? "" : index + gap)
              + String.join(gap, names));
    }
    for (int row = 0; row < rows.length; row++) {
      String cells =
          Arrays.stream(rows[row])
              .mapToObj(value -> comma ? ("" + value).replace('.', ',') : "" + value)
              .collect(Collectors.joining(gap));
      lines.add(
          (index == null ? "" : first + row + gap) + cells + (random.nextInt(9) == 0 ? "\n" : ""));
    }
    return String.join(any(random, List.of("\n", "\r\n")), lines);
  }

  @Property(seed = "1", tries = 2000)
  void positionsAreReadAsWrittenOrRefusedForWantOfAHeader(@ForAll long seed) throws IOException {
    var random = new Random(seed);
    int width = 2 + random.nextInt(2);
    double[][] atoms = draw(random, width);
    String text = written(random, atoms, List.of("x", "y", "z").subList(0, width));
    withFile(
        text,
        source -> {
          try {
            assertThat(PositionFile.read(source)).as(text).isDeepEqualTo(atoms);
          } catch (BadInputException e) {
            assertThat(text).as(e.getMessage()).doesNotContain("x");
            assertThat(e).as(text).hasMessageContaining("not clear");
          }
        });
  }

  private static double[] values(Source source, int count) {
    var wanted =
        new ValueFile.Wanted(
            Pattern.compile("h"),
            List.of(),
            name -> Optional.empty(),
            true,
            found -> found == count);
    return ValueFile.read(source, wanted).flat();
  }

  @Property(seed = "2", tries = 2000)
  void aColumnOfValuesIsReadAsWritten(@ForAll long seed) throws IOException {
    var random = new Random(seed);
    double[][] rows = draw(random, 1);
    String text = written(random, rows, List.of("h"));
    withFile(
        text,
        source ->
            assertThat(values(source, rows.length))
                .as(text)
                .containsExactly(Arrays.stream(rows).mapToDouble(row -> row[0]).toArray()));
  }

  @Property(seed = "3", tries = 5000)
  void anyTextIsReadOrRefused(@ForAll long seed) throws IOException {
    var random = new Random(seed);
    List<String> pieces =
        List.of(
            "0",
            "1",
            "0",
            "1",
            "2",
            "-1",
            "0.5",
            "x",
            "y",
            "h",
            "r",
            "count",
            "site",
            "filled",
            "0x",
            ",",
            ",",
            ";",
            " ",
            "\n",
            "\n",
            "\n",
            "#",
            "\"",
            "'",
            ":",
            "{\"x\":",
            "{\"counts\":",
            "[",
            "]",
            "[]",
            "}",
            "{}");
    String text =
        IntStream.range(0, 1 + random.nextInt(12))
            .mapToObj(k -> any(random, pieces))
            .collect(Collectors.joining());
    var convention = new SnapshotFile.Convention(0, false, false);
    for (Consumer<Source> reader :
        List.<Consumer<Source>>of(
            PositionFile::read,
            source -> values(source, 2),
            source ->
                SnapshotFile.read(
                    source, 1 + random.nextInt(3), convention, (outcome, count) -> {}))) {
      try {
        withFile(text, reader);
      } catch (BadInputException e) {
        assertThat(e).as(text).hasMessageContaining("numbers");
      }
    }
  }
}
