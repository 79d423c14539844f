package io.qep.app.internal.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.qep.app.internal.io.CsvText;
import io.qep.app.internal.io.TextFile;
import io.qep.models.BadInputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class CsvFileTest {
  private static final String PLAIN = "a,b,kind\n1.5,-2,café\n0.25,1e3,no\n";
  private static final double[][] NUMBERS = {{1.5, -2}, {0.25, 1000}};

  @TempDir Path folder;

  private Table read(byte[] bytes) throws IOException {
    return CsvFile.read(Files.write(folder.resolve("d.csv"), bytes), List.of(), note -> {});
  }

  private static byte[] utf8(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }

  static Stream<byte[]> savedForms() throws IOException {
    var zipped = new ByteArrayOutputStream();
    try (var stream = new GZIPOutputStream(zipped)) {
      stream.write(utf8(PLAIN));
    }
    Stream<byte[]> encodings =
        Stream.of("UTF-16", "x-UTF-16LE-BOM", "UTF-16LE", "UTF-32", "windows-1252")
            .map(name -> PLAIN.getBytes(Charset.forName(name)));
    Stream<String> layouts =
        Stream.of(
            "\ufeff" + PLAIN,
            PLAIN.replace("\n", "\r\n"),
            PLAIN.replace("\n", "\r"),
            PLAIN.replace(',', '\t'),
            PLAIN.replace(',', ';').replace('.', ','),
            PLAIN.replace(",", "  "),
            "# " + PLAIN.replace(',', ' '),
            "sep=;\n" + PLAIN.replace(',', ';'),
            PLAIN.replace(",", " , "),
            PLAIN.replace("\n", ",,\n"),
            PLAIN.replace("\n", "\n\n,,\n"),
            PLAIN.replaceAll("[^,\n]+", "\"$0\"").replace('.', ','),
            PLAIN.replace("-", "−").replace("é", "e\u0301"),
            "Measured in May\n\n" + PLAIN,
            ",a,b,kind\n0,1.5,-2,café\n1,0.25,1e3,no");
    return Stream.of(encodings, layouts.map(CsvFileTest::utf8), Stream.of(zipped.toByteArray()))
        .flatMap(forms -> forms);
  }

  @ParameterizedTest
  @MethodSource("savedForms")
  void aTableIsTheSameHoweverItWasSaved(byte[] bytes) throws IOException {
    Table table = read(bytes);

    assertThat(table.names()).containsExactly("a", "b", "kind");
    assertThat(table.numbers(new int[] {0, 1})).isDeepEqualTo(NUMBERS);
    assertThat(table.labels(2)).containsExactly("café", "no");
  }

  @Test
  void aTableMayComeThroughAPipe() throws IOException, InterruptedException {
    Path pipe = folder.resolve("pipe");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    Process writer = new ProcessBuilder("sh", "-c", "gzip > \"$0\"", pipe.toString()).start();
    try (var stream = writer.getOutputStream()) {
      stream.write(utf8(PLAIN));
    }

    Table table = CsvFile.read(pipe, List.of(), note -> {});
    assertThat(table.numbers(new int[] {0, 1})).isDeepEqualTo(NUMBERS);
    assertThat(writer.waitFor()).isZero();
  }

  /** A few such letters among numbers are too little for the statistics of any language. */
  @Property(seed = "1", tries = 300)
  void aShortTextIsDecodedAsItWasWritten(@ForAll long seed) {
    var random = new Random(seed);
    List<String> words = List.of("µm", "°C", "Å", "café", "Größe", "€", "São", "–", "±", "kind");
    var text = new StringBuilder("x,y," + words.get(random.nextInt(words.size())) + "\n");
    String label = words.get(random.nextInt(words.size()));
    for (int row = random.nextInt(40); row >= 0; row--) {
      text.append(random.nextInt(100)).append(",0.5,").append(label).append('\n');
    }
    for (String name :
        List.of(
            "UTF-8",
            "windows-1252",
            "UTF-16",
            "UTF-16LE",
            "UTF-16BE",
            "X-UTF-32LE-BOM",
            "UTF-32")) {
      assertThat(
              TextFile.decode(Path.of(name), text.toString().getBytes(Charset.forName(name)))
                  .text())
          .as(name)
          .isEqualTo(text.toString());
    }
  }

  @Test
  void aFileWithoutAHeaderLosesNoRow() throws IOException {
    Table table = read(utf8(PLAIN.substring(PLAIN.indexOf('\n'))));

    assertThat(table.numbers(new int[] {0, 1})).isDeepEqualTo(NUMBERS);
  }

  @Test
  void aHeaderOfNumbersIsKnownByTheNamesOfTheFeatures() throws IOException {
    Path file = Files.writeString(folder.resolve("d.csv"), "450,400\n-2,1.5\n1000,0.25\n");
    var columns = new Columns(List.of("400", "450"), List.of("kind"), true);

    Table table = CsvFile.read(file, columns.features(), note -> {});
    assertThat(table.numbers(columns.locate(table, columns.features(), note -> {})))
        .isDeepEqualTo(NUMBERS);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a,b/1,2//3      | d.csv, row 4: it has 1 cells, but the table has 2 columns
          a,b/1,2/3,4,5   | d.csv, row 3: it has 3 cells
          a,b/1,2/3,x     | d.csv, row 3, column b: 'x' is not a finite number
          a,b/1,NaN       | row 2, column b: 'NaN'
          a,b/1,1e999     | row 2, column b: '1e999'
          a,b/1,2/,4      | row 3, column a: the cell is empty
          a,b/1,"1,200"   | row 2, column b: it is not clear whether the comma
          a;b/1,5;1.200   | row 2, column a: it is not clear whether the comma
          a,b/1,2/3,"4    | row 3: a quote is not closed
          a,b             | has a header but no rows
          /               | is empty
          """)
  void aFaultIsNamedByRowAndColumn(String rows, String message) {
    assertThatThrownBy(() -> read(utf8(rows.replace('/', '\n'))).numbers(new int[] {0, 1}))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aGapAmongNumberedLabelsIsNotAClass() throws IOException {
    assertThat(read(utf8("a,y\n1,0\n2,1.0\n3,1\n")).labels(1)).containsExactly("0", "1", "1");
    assertThatThrownBy(() -> read(utf8("a,y\n1,0\n2,1\n3,NA\n")).labels(1))
        .hasMessageContaining("row 4, column y: 'NA' marks a missing label");
  }

  @Test
  void formulasAreWrittenAsTextAndNumbersAsNumbers() {
    assertThat(CsvText.row(List.of("=1+1", "@a", "-1", -0.5, "-", "a,b")))
        .isEqualTo("'=1+1,'@a,-1,-0.5,-,\"a,b\"");
  }
}
