package io.qep.app;

import static io.qep.app.Outcome.qep;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.qep.app.internal.io.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What commit d140433 stored still opens. Those files must never be made again. */
class SecondReleaseTest {
  private static final Path STORED = Path.of("test", "resources", "format-2");

  @TempDir Path folder;

  /** FOLDER stands in them for the place where they were made. */
  @BeforeEach
  void copy() throws IOException {
    try (Stream<Path> files = Files.walk(STORED)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Path copy = folder.resolve(STORED.relativize(file));
        Files.createDirectories(copy.getParent());
        Files.writeString(copy, Files.readString(file).replace("FOLDER", folder.toString()));
      }
    }
  }

  private Path at(String name) {
    return folder.resolve(name);
  }

  @Test
  void aRunFolderPredictsAndResumesToTheWeightsOfAnUnbrokenRun() throws IOException {
    JsonNode rows = qep("predict", at("run"), at("rows.csv"), "--json").json();
    assertThat(rows.findValues("output_wren").stream().mapToDouble(JsonNode::asDouble).toArray())
        .containsExactly(Json.read(at("outputs.json"), double[].class), within(1e-8));
    qep("report", at("run")).succeeded();
    qep("train", at("table.yaml"), "--out", at("run"), "--resume", "--set=training.epochs=4")
        .succeeded();
    JsonNode found = Json.read(at("run/weights.json"), JsonNode.class);
    assertThat(Json.read(at("final-weights.json"), JsonNode.class).properties())
        .allSatisfy(
            weight ->
                assertThat(found.get(weight.getKey()).asDouble())
                    .isCloseTo(weight.getValue().asDouble(), within(1e-6)));
  }

  @ParameterizedTest
  @CsvSource({"fit.yaml", "fit/experiment.yaml"})
  void aFitFolderGivesItsHamiltonianAndResumes(String file) throws IOException {
    assertThat(
            qep("compare", at("fit"), "--with=exact", "--json")
                .json()
                .at("/solvers/exact/energy/mean")
                .asDouble())
        .isCloseTo(-14.442396666, within(1e-8));
    qep("report", at("fit")).succeeded();
    Outcome resumed =
        qep(
            "fit",
            at(file),
            "--out",
            at("fit"),
            "--resume",
            "--json",
            "--set=fit.max_iterations=60");
    assertThat(resumed.err()).contains("resuming after iteration 1");
    assertThat(resumed.json().at("/weights/detuning1/mean").asDouble())
        .isCloseTo(4.826627, within(1e-5));
  }

  @Test
  void aFitFolderWhoseAtomsHaveMovedIsRefused() throws IOException {
    Files.writeString(at("atoms.csv"), "x,y\n0,0\n8,0\n16,0\n");
    qep("export", at("fit")).refused("the atoms are not where they were");
    qep("fit", at("fit.yaml"), "--out", at("fit"), "--resume").refused("the atoms are not where");
  }

  /**
   * The energies are the exact solver's. From nothing, one step leaves a projected state far off.
   */
  @ParameterizedTest
  @CsvSource({
    "pilot.yaml, --start, pilot.json, 1, -12.85489969, 1e-7",
    "projected.yaml, --start, projected.json, 1, -15.94443266, 2e-3",
    "projected.yaml, --checkpoint, projected-checkpoint.json, 40, -15.94443266, 2e-3",
    "projected.yaml, --start, projected-checkpoint.json, 40, -15.94443266, 2e-3"
  })
  void aWavefunctionGoesOn(
      String file, String option, String state, int steps, double energy, double bias)
      throws IOException {
    JsonNode found =
        qep("ground", at(file), option, at(state), "--json", "--set=solver.max_steps=" + steps)
            .json()
            .get("energy");
    assertThat(found.get("mean").asDouble())
        .isCloseTo(energy, within(bias + 4.5 * found.get("error").asDouble()));
  }

  @Test
  void theCheckpointOfATrainingRunIsNoWavefunction() {
    qep("ground", at("pilot.yaml"), "--start", at("run/checkpoint.json"))
        .refused("holds no wavefunction");
  }
}
