package io.qep.app;

import static io.qep.app.Outcome.qep;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.qep.app.internal.config.Yaml;
import io.qep.app.internal.io.ChecksummedJson;
import io.qep.app.internal.io.Json;
import io.qep.models.BadInputException;
import io.qep.models.testing.FreshJvm;
import io.qep.training.Checkpoint;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Runs that are killed, starved of disk or damaged, and the stored formats. */
class SurvivalTest {
  private static final Path FORMAT_1 = Path.of("test", "resources", "format-1");

  @TempDir Path folder;
  private Path file;
  private Path run;

  @BeforeEach
  void writeExperiment() throws IOException {
    Path data = Path.of("..", "examples", "data", "pendulum-train.csv").toAbsolutePath();
    file =
        Files.writeString(
            folder.resolve("e.yaml"),
            "model: {hidden: [3]}\ndata: '"
                + data
                + "'\ntraining: {epochs: 4, batch: 3, checkpoint_seconds: 0.001}");
    run = folder.resolve("run");
  }

  private Outcome train(Object... more) {
    return qep(
        Stream.concat(Stream.of("train", file, "--resume", "--out", run), Stream.of(more))
            .toArray());
  }

  private void assertUnbroken(Object... settings) {
    Path whole = folder.resolve("whole");
    qep(Stream.concat(Stream.of("train", file, "--out", whole), Stream.of(settings)).toArray())
        .succeeded();
    for (String name : List.of("weights.json", "log.csv", "checkpoint.json")) {
      assertThat(run.resolve(name)).hasSameBinaryContentAs(whole.resolve(name));
    }
  }

  private Process start(String... more) throws IOException {
    List<String> words =
        new ArrayList<>(List.of("train", file.toString(), "--resume", "--out", run.toString()));
    words.addAll(List.of(more));
    return FreshJvm.builder(
            List.of("--add-modules=jdk.incubator.vector"), Main.class, words.toArray(String[]::new))
        .redirectOutput(folder.resolve("said").toFile())
        .start();
  }

  private String checkpoint() {
    try {
      return Files.readString(run.resolve("checkpoint.json"));
    } catch (IOException betweenTwoMoves) {
      return "";
    }
  }

  private void awaitCheckpoint(Process process) throws InterruptedException {
    String before = checkpoint();
    while (process.isAlive() && List.of("", before).contains(checkpoint())) {
      Thread.sleep(2);
    }
  }

  /** A checkpoint is written after every step here, so kills land within the writing too. */
  @Test
  void killsAtAnyMomentAndOnAnyThreadsChangeNoBit() throws Exception {
    var random = new Random(1);
    for (int kill = 0; kill < 4; kill++) {
      Process process = start("--threads", "" + (1 + kill));
      awaitCheckpoint(process);
      if (kill == 0) {
        train().refused("in use by another run");
      }
      Thread.sleep(random.nextInt(300));
      process.destroyForcibly().waitFor();
    }
    assertThat(run.resolve("result.json")).doesNotExist();
    assertThat(qep("report", run).succeeded().out()).contains("report.html");
    assertThat(run.resolve("report.html")).content().contains("not finished");
    train().succeeded();
    assertUnbroken();
  }

  @Test
  @EnabledOnOs({OS.LINUX, OS.MAC})
  void aSignalSavesTheLastStepWithinAnEpoch() throws Exception {
    String slow = "--set=solver.step_samples=1024";
    Process process = start("--set=training.checkpoint_seconds=1000", slow);
    awaitCheckpoint(process);
    Thread.sleep(150);
    process.destroy();
    assertThat(process.waitFor()).isEqualTo(143);
    assertThat(folder.resolve("said"))
        .content()
        .contains("The last finished step is saved")
        .doesNotContain("\tat ");
    train(slow).succeeded();
    assertUnbroken(slow);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aFullDiskIsNamedAndLosesNothing() throws IOException {
    train("--set=training.epochs=1").succeeded();
    String saved = checkpoint();
    Files.createSymbolicLink(run.resolve("checkpoint.next.json.tmp"), Path.of("/dev/full"));
    Outcome full = train();
    assertThat(full.status()).isEqualTo(1);
    assertThat(full.err()).contains("cannot write", "No space left", "--resume");
    assertThat(checkpoint()).isEqualTo(saved);
    train().succeeded();
    assertUnbroken();
  }

  @Test
  void aDamagedCheckpointIsRefusedAndTheOneBeforeServes() throws IOException {
    train("--set=training.epochs=2").succeeded();
    String damaged = checkpoint().replaceFirst("(\"weights\" : \\[ -?)\\d", "$19");
    Files.writeString(run.resolve("checkpoint.json"), damaged);
    train().refused("checkpoint.json is damaged", "the checkpoint before it");
    assertThat(checkpoint()).isEqualTo(damaged);
    Files.delete(run.resolve("checkpoint.json"));
    assertThat(train().succeeded().err()).contains("resuming after epoch 1");
    assertUnbroken();
  }

  @Property(seed = "1", tries = 1000)
  void aMutatedCheckpointIsRefusedOrUnchanged(@ForAll long seed) throws IOException {
    String good = Files.readString(FORMAT_1.resolve("run/checkpoint.json"));
    var random = new Random(seed);
    int at = random.nextInt(random.nextBoolean() ? 120 : good.length());
    String insert =
        List.of("", "0", "-", "null", "}", "[", "\"", "1e999", " ", "\u0000")
            .get(random.nextInt(10));
    String text =
        good.substring(0, at)
            + insert
            + good.substring(Math.min(good.length(), at + random.nextInt(1 << random.nextInt(14))));
    try {
      assertThat(Json.write(ChecksummedJson.parse(text, "it", Checkpoint.class)))
          .isEqualTo(Json.write(ChecksummedJson.parse(good, "it", Checkpoint.class)));
    } catch (BadInputException e) {
      assertThat(e).hasMessageStartingWith("it ");
    }
  }

  private void copyFixture(String name) throws IOException {
    Files.createDirectory(run);
    try (Stream<Path> files = Files.list(FORMAT_1.resolve(name))) {
      for (Path stored : files.toList()) {
        Files.copy(stored, run.resolve(stored.getFileName()));
      }
    }
  }

  /** The fixture was stopped within its second epoch. It must never be made again. */
  @Test
  void aRunFolderOfFormatOneStillPredictsAndResumes() throws IOException {
    copyFixture("run");
    assertThat(ChecksummedJson.read(run.resolve("checkpoint.json"), Checkpoint.class).readings())
        .isNotEmpty();
    assertThat(qep("predict", run, FORMAT_1.resolve("rows.csv")).predictions()).hasSize(4);
    qep("report", run).succeeded();
    file = run.resolve("experiment.yaml");
    train().succeeded();
    assertTheFixturesFinalWeights();
  }

  /**
   * The file leaves out the batch, the width and the epochs, whose defaults differ from the run's,
   * as they would after a release changed them. The run lacks keys, as it would after one added
   * them.
   */
  @Test
  void aRunKeepsItsSettingsWhenDefaultsChangeAndKeysAreAdded() throws IOException {
    copyFixture("run");
    Path stored = run.resolve("experiment.yaml");
    Files.writeString(
        stored,
        Files.readString(stored)
            .replace(", level: 0", "")
            .replace("  weight_decay: 0.0\n", "")
            .replace("  train_fields: false\n", ""));
    Files.writeString(
        file,
        """
        model: ising-network
        solver: exact
        data:
          examples:
          - {x: [0, 0], y: [1, -1]}
          - {x: [0, 1], y: [-1, 1]}
          - {x: [1, 0], y: [-1, 1]}
          - {x: [1, 1], y: [1, -1]}
        """);
    assertThat(qep("predict", run, FORMAT_1.resolve("rows.csv")).predictions()).hasSize(4);
    train("--set=training.batch=4").refused("training.batch was 2 and is now 4");
    train("--set=training.weight_decay=0.1")
        .refused("training.weight_decay was unset and is now 0.1");
    train("--set=model.hidden=[2, 3]").refused("model.hidden[1] was unset");
    assertThat(train().succeeded().err())
        .contains("keeps its stored training.batch 2", "epochs: 2;")
        .doesNotContain("training.rate");
    assertTheFixturesFinalWeights();
  }

  /** The release stopped this one after two epochs. It must never be made again either. */
  @Test
  void aSampledRunOfFormatOneKeepsEveryStoredSetting() throws IOException {
    copyFixture("vmc-run");
    Map<String, String> before = Yaml.read(run.resolve("experiment.yaml")).flattened();
    before.remove("training.epochs");
    assertThat(qep("predict", run, FORMAT_1.resolve("rows.csv")).predictions()).hasSize(4);
    file = FORMAT_1.resolve("vmc.yaml");
    assertThat(train("--set=training.epochs=3").succeeded().err())
        .contains("resuming after epoch 2");
    assertThat(Yaml.read(run.resolve("experiment.yaml")).flattened())
        .containsAllEntriesOf(before)
        .containsEntry("solver.step_samples.training", "128");
  }

  private void assertTheFixturesFinalWeights() {
    JsonNode expected = Json.read(FORMAT_1.resolve("final-weights.json"), JsonNode.class);
    JsonNode found = Json.read(run.resolve("weights.json"), JsonNode.class);
    expected
        .properties()
        .forEach(
            weight ->
                assertThat(found.get(weight.getKey()).asDouble())
                    .isCloseTo(weight.getValue().asDouble(), within(1e-5)));
  }

  @Test
  void aSavedWavefunctionNeedsNoFurtherSteps() throws IOException {
    Path ring = FORMAT_1.resolve("ring.yaml");
    Path saved = folder.resolve("state.json");
    qep("ground", ring, "--save", saved).succeeded();
    for (Path start : List.of(saved, FORMAT_1.resolve("wavefunction.json"))) {
      JsonNode warm =
          qep("ground", ring, "--start", start, "--set=solver.max_steps=1", "--json").json();
      assertThat(warm.at("/energy/mean").asDouble()).isCloseTo(-7.727407, within(1e-3));
    }
    assertThat(
            qep("ground", ring, "--set=solver.max_steps=1", "--json")
                .json()
                .at("/energy/mean")
                .asDouble())
        .isGreaterThan(-7.72);
    qep("ground", ring, "--start", saved, "--set=solver.hidden_units=30")
        .refused("the saved wavefunction is");
    qep("ground", ring, "--save", saved, "--set=solver=exact").refused("solver.kind");
    qep("ground", ring, "--save", folder.resolve("absent/state.json")).refused("cannot write");
  }
}
