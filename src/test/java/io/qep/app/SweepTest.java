package io.qep.app;

import static io.qep.app.Outcome.qep;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SweepTest {
  @TempDir Path folder;
  private Path file;
  private Path out;

  @BeforeEach
  void writeExperiment() throws IOException {
    file =
        Files.writeString(
            folder.resolve("e.yaml"),
            "model: {spins: 1, terms: [-3 X0, {op: -Z0, weight: w}], weights: {w: 1}, outputs: [Z0]}\nsolver: exact");
    out = folder.resolve("sweep");
  }

  private Outcome sweep(Object... more) {
    return qep(Stream.concat(Stream.of("sweep", file, "--out", out), Stream.of(more)).toArray());
  }

  private List<String[]> rows(String quantity) throws IOException {
    return Files.readAllLines(out.resolve("results.csv")).stream()
        .filter(line -> line.contains("," + quantity + ","))
        .map(line -> line.split(","))
        .toList();
  }

  @Test
  void eachPointIsARowAndAGridMayGrow() throws IOException {
    sweep("--over", "model.weights.w=0,4", "--over", "seed=1..2").succeeded();
    assertThat(out.resolve("results.csv"))
        .content()
        .startsWith("model.weights.w,seed,quantity,value,error,warnings,name\n");
    assertThat(rows("energy"))
        .hasSize(4)
        .allSatisfy(
            row ->
                assertThat(Double.parseDouble(row[3]))
                    .isCloseTo(-Math.hypot(3, Double.parseDouble(row[0])), within(1e-9)));
    assertThat(out.resolve("report.html"))
        .content()
        .contains("<figcaption>&lt;Z0&gt;", "<title>qep sweep");

    try (Stream<Path> points = Files.list(out)) {
      Path done =
          points.filter(path -> path.toString().contains("w=4,seed=1")).findFirst().orElseThrow();
      Files.writeString(done, "{\"energy\": {\"mean\": 77, \"error\": 0}}");
    }
    sweep("--over", "model.weights.w=4,5", "--over", "seed=1").succeeded();
    assertThat(rows("energy")).extracting(row -> row[3]).hasSize(2).contains("77.0");
    sweep("--over", "seed=1", "--set", "model.weights.w=2")
        .refused("another command or experiment");
  }

  @Test
  void aPointWhoseFieldsWereEditedIsRunAgain() throws IOException {
    Files.writeString(
        file, "model: {kind: ising, lattice: {size: 1}, h: 3, b: b.txt}\nsolver: exact");
    for (int field : new int[] {0, 4}) {
      Files.writeString(folder.resolve("b.txt"), field + "\n");
      sweep("--over", "seed=1").succeeded();
      assertThat(Double.parseDouble(rows("energy").get(0)[2]))
          .isCloseTo(-Math.hypot(3, field), within(1e-9));
    }
  }

  @Test
  void trainingSweepsOverListsAndReportsAFailedPoint() throws IOException {
    file = Path.of("..", "examples", "xor.yaml");
    Outcome outcome =
        sweep(
            "--over",
            "model.hidden=[2],[2, 2],[60]",
            "--set=solver=exact",
            "--set=training.epochs=2");
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err()).contains("1 of the points failed");
    assertThat(rows("train.accuracy")).hasSize(2);
    assertThat(rows("failed")).hasSize(1);
  }

  @Test
  void aBadGridIsRefusedBeforeAnyWork() {
    sweep("--over", "seed").refused("key=first,second");
    sweep("--over", "seed=5..1").refused("empty");
    sweep("--over", "seed=1..999999999").refused("more than 10000");
    sweep("--over", "solver.knid=exact").refused("kind");
    sweep("--over", "seed=1,x").refused("whole number");
    sweep("--over", "seed=1", "--command", "predict").refused("--command");
    assertThat(out).doesNotExist();
  }
}
