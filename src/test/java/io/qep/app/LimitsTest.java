package io.qep.app;

import static org.assertj.core.api.Assertions.assertThat;

import io.qep.app.internal.cli.Commands;
import io.qep.app.internal.io.Terminal;
import io.qep.models.testing.FreshJvm;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LimitsTest {
  private static final String DATA = "\ndata: {examples: [{x: [1], y: [1]}]}";

  /** Prints the exit status and the message for each file. */
  public static void main(String[] files) {
    for (String file : files) {
      var err = new StringWriter();
      int status = Commands.run(new Terminal(new StringWriter(), err, 0), "ground", file);
      System.out.println(status + " " + err.toString().lines().reduce("", (first, last) -> last));
    }
  }

  @Test
  void whatIsTooLargeIsRefusedInHalfAGigabyte(@TempDir Path folder) throws Exception {
    var bomb = new StringBuilder("a0: &a0 [x, x]\n");
    for (int k = 1; k < 30; k++) {
      bomb.append("a%d: &a%d [*a%d, *a%d]\n".formatted(k, k, k - 1, k - 1));
    }
    Map<String, String> causes = new LinkedHashMap<>();
    causes.put(bomb.toString(), "expands to more than");
    causes.put("model: [" + "1,".repeat(3_000_000) + "1]", "expands to more than");
    causes.put("model: " + "[".repeat(100_000), "nested more than 32");
    causes.put("model: &a [*a]", "nested more than 32");
    causes.put("model: {spins: 2000000000, terms: [X0]}", "terms, and");
    causes.put("model: {hidden: [100000, 100000]}" + DATA, "terms, and");
    causes.put("model: {kind: oscillator-network, hidden: [100000, 100000]}" + DATA, "terms, and");
    causes.put("model: {kind: ising, lattice: {kind: square, size: 1000}}", "terms, and");
    causes.put("model: {kind: phase-sensor, ring: 1000000000}", "terms, and");
    causes.put("model: {spins: 40, terms: [X0]}\nsolver: exact", "amplitudes");
    causes.put("model: {spins: 20000, terms: [X0]}\nsolver: {neighbourhood: all}", "GB");
    causes.put("model: {hidden: [2]}\ndata: huge.csv", "huge.csv holds more than");
    causes.put("model: {hidden: [2]}\ndata: bomb.gz", "bomb.gz holds more than");
    causes.put("model: {hidden: [2]}\ndata: narrow.csv", "of its rows are more than fit");
    writeLargeData(folder);
    List<String> texts = List.copyOf(causes.keySet());
    String[] files = new String[texts.size()];
    for (int k = 0; k < files.length; k++) {
      files[k] = Files.writeString(folder.resolve(k + ".yaml"), texts.get(k)).toString();
    }
    List<String> lines =
        FreshJvm.run(List.of("-Xmx512m"), LimitsTest.class, files).lines().toList();
    for (int k = 0; k < files.length; k++) {
      assertThat(lines.get(k)).startsWith("2 qep: ").contains(causes.get(texts.get(k)));
    }
  }

  private static void writeLargeData(Path folder) throws IOException {
    Files.writeString(folder.resolve("narrow.csv"), "x,label\n" + "1,a\n".repeat(3_000_000));
    try (var sparse = new RandomAccessFile(folder.resolve("huge.csv").toFile(), "rw");
        var zipped = new GZIPOutputStream(Files.newOutputStream(folder.resolve("bomb.gz")))) {
      sparse.setLength(3L << 30);
      zipped.write(new byte[60 << 20]);
    }
  }
}
