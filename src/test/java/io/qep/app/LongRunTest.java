package io.qep.app;

import static io.qep.app.Outcome.qep;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.qep.app.internal.cli.Commands;
import io.qep.app.internal.io.Terminal;
import io.qep.models.testing.FreshJvm;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Projected states from the command line: their keys, limits of time, bars and checkpoints. */
class LongRunTest {
  @TempDir Path folder;
  private Path file;

  @BeforeEach
  void writeExperiment() throws IOException {
    file =
        Files.writeString(
            folder.resolve("e.yaml"),
            """
        model: {kind: j1-j2, lattice: {kind: ladder, size: 6, periodic: true}, J2: 0.2, outputs: [Z0 Z1]}
        solver: {ansatz: projected, budget: 0, step_samples: 1024, samples: 2048}
        """);
  }

  @Test
  void theSectorIsReportedAndAnotherIsAnExcitedLevel() throws IOException {
    JsonNode ground = qep("ground", file, "--json").json();
    assertThat(ground.get("sector").toString())
        .isEqualTo(
            "{\"magnetization\":0,\"wave_vector\":[0.0,0.0],\"representation\":\"A\",\"spin_flip\":\"even\"}");
    JsonNode triplet =
        qep(
                "ground",
                file,
                "--json",
                "--set=solver.wave_vector=[3/3, 1]",
                "--set=solver.spin_flip=odd")
            .json();
    List<JsonNode> found = List.of(ground, triplet);
    for (int level = 0; level < 2; level++) {
      double exact =
          qep("ground", file, "--json", "--set=solver={kind: exact, level: " + level + "}")
              .json()
              .at("/energy/mean")
              .asDouble();
      assertThat(found.get(level).at("/energy/mean").asDouble())
          .isCloseTo(
              exact, within(1e-4 * -exact + 4 * found.get(level).at("/energy/error").asDouble()));
    }
  }

  @Test
  void keysThatDoNotGoTogetherAreRefused() {
    qep("ground", file, "--set=solver.wave_vector=[0.5, 0]").refused("multiple of 2/6");
    qep("ground", file, "--set=solver.representation=T2").refused("no representation T2", "A, B");
    qep("ground", file, "--set=solver.spin_flip=up").refused("solver.spin_flip", "even");
    qep("ground", file, "--set=solver.tempering=4").refused("solver.tempering", "plain RBM");
    qep("ground", file, "--set=solver.level=1").refused("solver.level", "wave_vector");
    qep("ground", file, "--set=solver={ansatz: rbm, copies: 2}")
        .refused("solver.copies", "projected");
    qep("ground", file, "--time=soon").refused("30m", "soon");
    qep("ground", file, "--checkpoint", file).refused("e.yaml");
    qep("ground", file, "--set=solver=exact", "--checkpoint", folder.resolve("c.json"))
        .refused("--checkpoint");
    qep("ground", file, "--set=model.lattice={kind: kagome, size: [2, 2, 2]}")
        .refused("model.lattice.size", "list of 2");
  }

  @Test
  void aTerminalGetsABarAndALimitOfTimeEndsASearchThatWouldNot() {
    var err = new StringWriter();
    assertThat(
            Commands.run(
                new Terminal(new StringWriter(), err, 100),
                "ground",
                file.toString(),
                "--time=3s",
                "--set=solver.tolerance=1e-30",
                "--set=solver.max_steps=1000000000"))
        .isZero();
    assertThat(err.toString()).containsPattern("projected state +[0-9]+% .*E -[0-9.]+, var [0-9]");
    assertThat(
            qep(
                    "ground",
                    file,
                    "--time=0.001",
                    "--set=solver={ansatz: rbm, budget: 0, step_samples: 256}")
                .succeeded()
                .err())
        .contains("time was up", "solver.time");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "model: {kind: j1-j2, lattice: {kind: square, size: 8, periodic: true}, J2: 0.5}",
        "model: {kind: rydberg, lattice: {kind: square, size: 12}, C6: 9.8, rabi: 4.2, detuning: 4.5}",
        "model: {kind: ising, lattice: {kind: square, size: 8}, h: 3}\nsolver: {ansatz: pilot}"
      })
  void aSystemThatNeedsFarMoreTimeGivesAnAnswerAWarningAndACheckpoint(String experiment)
      throws IOException {
    Path large = Files.writeString(folder.resolve("large.yaml"), experiment);
    Path checkpoint = folder.resolve("c.json");
    for (int run = 0; run < 2; run++) {
      Outcome outcome = qep("ground", large, "--json", "--time=1s", "--checkpoint", checkpoint);
      assertThat(outcome.json().at("/energy/mean").asDouble()).isNegative();
      assertThat(outcome.json().get("warnings").toString())
          .contains("not converged", "solver.time");
      assertThat(outcome.err().contains("going on from")).isEqualTo(run == 1);
    }
  }

  @Test
  void aRunThatIsKilledGoesOnToTheSameResult() throws Exception {
    Path checkpoint = folder.resolve("c.json");
    String[] words = {
      "ground",
      file.toString(),
      "--json",
      "--set=solver.tolerance=1e-30",
      "--set=solver.max_steps=100",
      "--checkpoint",
      checkpoint.toString()
    };
    Process process =
        FreshJvm.builder(List.of("--add-modules=jdk.incubator.vector"), Main.class, words)
            .redirectOutput(folder.resolve("said").toFile())
            .start();
    while (process.isAlive() && !Files.exists(checkpoint)) {
      Thread.sleep(2);
    }
    process.destroyForcibly().waitFor();
    Outcome resumed = qep((Object[]) words);
    assertThat(resumed.err()).contains("going on from");
    assertThat(resumed.json()).isEqualTo(qep((Object[]) Arrays.copyOf(words, 5)).json());
    qep("ground", file, "--set=model.J2=0.3", "--checkpoint", checkpoint)
        .refused("no checkpoint of this Hamiltonian");
  }
}
