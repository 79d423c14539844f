package io.qep.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.jar.JarOutputStream;
import java.util.zip.ZipEntry;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The example's wavefunction, compiled into a jar that is on no class path. */
class AnsatzFromJarTest {
  @TempDir static Path folder;
  private static Path file;

  @BeforeAll
  static void buildTheJar() throws IOException {
    String source = Path.of("../examples/outside/src/main/java/example/Perceptron.java").toString();
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    "-encoding",
                    "UTF-8",
                    "-proc:none",
                    "-d",
                    folder.toString(),
                    source))
        .isZero();
    try (var jar = new JarOutputStream(Files.newOutputStream(folder.resolve("my own.jar")))) {
      jar.putNextEntry(new ZipEntry("example/Perceptron.class"));
      Files.copy(folder.resolve("example/Perceptron.class"), jar);
    }
    file =
        Files.writeString(
            folder.resolve("e.yaml"),
            """
        model: {spins: 2, weights: {w: 0.3}, terms: [{op: -Z0, weight: w}, -Z0 Z1 - X0 - X1], outputs: [Z1]}
        data: {examples: [{x: [], y: [0.6]}]}
        training: {epochs: 3, rate: 0.05}
        solver:
          ansatz: {class: example.Perceptron, jar: my own.jar, options: {width: 4}}
        """);
  }

  @Test
  void itIsSolvedSavedAndRestarted() throws IOException {
    double exact =
        Outcome.qep("ground", file, "--json", "--set=solver.kind=exact")
            .json()
            .at("/energy/mean")
            .asDouble();
    Path saved = folder.resolve("state.json");
    Outcome.qep("ground", file, "--save", saved).succeeded();
    JsonNode warm =
        Outcome.qep("ground", file, "--json", "--start", saved, "--set=solver.max_steps=1").json();
    assertThat(warm.at("/energy/mean").asDouble()).isCloseTo(exact, within(1e-3));
    Outcome.qep("ground", file, "--start", saved, "--set=solver.ansatz=rbm")
        .refused("example.Perceptron on 2 spins");
    Outcome.qep("ground", file, "--start", saved, "--set=solver.ansatz.options.width=5")
        .refused("must have 20 values");
  }

  @Test
  void itTrainsAndResumes() throws IOException {
    Path run = folder.resolve("run");
    Outcome.qep("train", file, "--out", run).succeeded();
    Outcome.qep("train", file, "--out", run, "--resume", "--set=solver.ansatz.options.width=5")
        .refused("width was 4 and is now 5");
    Outcome.qep(
            "train",
            run.resolve("experiment.yaml"),
            "--out",
            run,
            "--resume",
            "--set=training.epochs=4")
        .succeeded();
    assertThat(
            new ObjectMapper().readTree(run.resolve("weights.json").toFile()).get("w").asDouble())
        .isGreaterThan(0.4);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "class=example.Perceptorn | Known: example.Perceptron",
        "class=java.lang.String | does not implement",
        "jar=absent.jar | no such file",
        "jar=e.yaml | not a jar",
        "jar=null | on the class path",
        "options.widht=4 | Known: width",
        "options.width=wide | must be a whole number",
        "options.width=0 | has no parameters",
        "options=null | options.width is missing"
      })
  void aBadNameOrOptionGetsOneMessage(String change, String cause) {
    Outcome.qep("ground", file, "--set=solver.ansatz." + change).refused(cause);
  }
}
