package io.qep.app;

import static io.qep.app.Outcome.qep;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.qep.models.testing.FreshJvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FitCommandTest {
  private static final double[] ACROSS = {1.3, 1.9, 1.5, 1.2, 1.7, 1.4};
  private static final String CHAIN =
      "model: {kind: ising, lattice: {size: 6}, h: %s, b: 0.2, outputs: [each(Z), each(ZZ, 2)]}\n";

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private List<Double> outputs(Object source) throws IOException {
    return qep("ground", source, "--json", "--set=solver=exact")
        .json()
        .get("outputs")
        .findValues("mean")
        .stream()
        .map(JsonNode::asDouble)
        .toList();
  }

  private Path chain() throws IOException {
    List<Double> means = outputs(file("true.yaml", CHAIN.formatted(Arrays.toString(ACROSS))));
    return file(
        "fit.yaml",
        CHAIN.formatted("{each: 1.6}")
            + "data: {examples: [{y: "
            + means
            + ", error: 0.003}]}\nfit: {freeze: J}");
  }

  /** The data have no noise of their own, so the weights are off by the sampling alone. */
  @Test
  void vmcFindsTheFieldsWithinItsSamplingErrorsAndTheErrorsOfTheExactSolver() throws IOException {
    JsonNode exact =
        qep("fit", chain(), "--out", folder.resolve("exact"), "--json", "--set=solver=exact")
            .json();
    JsonNode found = qep("fit", chain(), "--out", folder.resolve("vmc"), "--json").json();
    assertThat(found.get("warnings")).isEmpty();
    assertThat(found.get("dof").asInt()).isEqualTo(15 - 7);
    for (int i = 0; i < ACROSS.length; i++) {
      JsonNode field = found.at("/weights/h" + i);
      assertThat(field.get("mean").asDouble())
          .isCloseTo(ACROSS[i], within(4.5 * field.get("sampling_error").asDouble()));
      assertThat(field.get("data_error").asDouble())
          .isCloseTo(exact.at("/weights/h" + i + "/error").asDouble(), withinPercentage(15));
    }
  }

  @Test
  void aFolderResumesOnlyWithItsOwnDataAndGivesItsWeightsToOtherCommands() throws IOException {
    Path run = folder.resolve("run");
    Path file = chain();
    assertThat(
            qep(
                    "fit",
                    file,
                    "--out",
                    run,
                    "--json",
                    "--set=solver=exact",
                    "--set=fit.max_iterations=2")
                .json()
                .get("converged")
                .asBoolean())
        .isFalse();
    qep("fit", file, "--out", run).refused("already holds a run");
    qep("fit", file, "--out", run, "--resume", "--set=data.examples[0].error=0.01")
        .refused("the data");
    qep("fit", file, "--out", run, "--resume", "--set=fit.freeze=b").refused("fit.freeze");

    Outcome resumed = qep("fit", file, "--out", run, "--resume", "--json");

    assertThat(resumed.err()).contains("resuming after iteration 1");
    assertThat(resumed.json().at("/weights/h1/mean").asDouble()).isCloseTo(1.9, within(1e-6));

    assertThat(
            qep("compare", run, "--with=exact", "--json")
                .json()
                .at("/solvers/exact/outputs/0/mean")
                .asDouble())
        .isCloseTo(outputs(folder.resolve("true.yaml")).get(0), within(1e-6));
    Files.delete(run.resolve("report.html"));
    qep("report", run).succeeded();
    assertThat(run.resolve("report.html")).content().contains("h on the lattice", "Residuals");
  }

  @Test
  void aFolderHoldsAllThatItNeeds() throws IOException {
    List<Path> inputs =
        List.of(
            file("atoms.csv", "x,y\n0,0\n8,0\n"),
            file("rabi.txt", "4 5"),
            file("shots.txt", "10 640\n11 10\n00 900\n01 400\n"));
    Path file =
        file(
            "e.yaml",
            "model: {kind: rydberg, positions: atoms.csv, C6: 5420503, rabi: rabi.txt, detuning: {each: 0}, outputs: [each(n)]}\ndata: {snapshots: shots.txt}\nfit: {freeze: [C6, rabi*]}\nsolver: exact");
    Path run = folder.resolve("run");
    JsonNode fit = qep("fit", file, "--out", run, "--json").json();
    assertThat(fit.get("warnings")).isEmpty();
    String hamiltonian = qep("export", run).succeeded().out();
    file("atoms.csv", "x,y\n0,0\n9,0\n");
    qep("fit", file, "--out", run, "--resume")
        .refused("model.positions[1][0] was 8.0 and is now 9.0");
    for (Path input : inputs) {
      Files.delete(input);
    }

    Path moved = Files.move(run, folder.resolve("moved"));

    assertThat(qep("export", moved).succeeded().out()).isEqualTo(hamiltonian);
    assertThat(
            qep("fit", moved.resolve("experiment.yaml"), "--out", moved, "--resume", "--json")
                .json()
                .at("/weights/detuning1/mean")
                .asDouble())
        .isCloseTo(fit.at("/weights/detuning1/mean").asDouble(), within(1e-8));
    List<String> covariance = Files.readAllLines(moved.resolve("covariance.csv"));
    assertThat(covariance.get(0)).isEqualTo("weight,rabi0,rabi1,detuning0,detuning1,C6");
    assertThat(Math.sqrt(Double.parseDouble(covariance.get(4).split(",", -1)[4])))
        .isCloseTo(fit.at("/weights/detuning1/error").asDouble(), withinPercentage(0.1));
  }

  @Test
  @EnabledOnOs({OS.LINUX, OS.MAC})
  void aSignalTellsHowToGoOn() throws Exception {
    Path run = folder.resolve("run");
    Process process =
        FreshJvm.builder(
                List.of("--add-modules=jdk.incubator.vector"),
                Main.class,
                "fit",
                chain().toString(),
                "--out=" + run,
                "--set=fit.tolerance=1e-6")
            .redirectOutput(folder.resolve("said").toFile())
            .start();
    while (process.isAlive() && !Files.exists(run.resolve("log.csv"))) {
      Thread.sleep(5);
    }
    process.destroy();
    assertThat(process.waitFor()).isEqualTo(143);
    assertThat(folder.resolve("said"))
        .content()
        .contains("Go on with: qep fit " + run.resolve("experiment.yaml"), "--resume");
  }

  /** ⟨Z⟩ is b/√(1 + b²), which is 0.6 at b = 0.75. */
  @ParameterizedTest
  @ValueSource(strings = {"y: means.txt, error: errors.txt", "snapshots: shots.txt"})
  void theFilesOfAnExampleAreFoundBesideTheExperiment(String example) throws IOException {
    file("means.txt", "0.6\n");
    file("errors.txt", "0.008\n");
    file("shots.txt", "00 8000\n11 2000\n");
    Path file =
        file(
            "spin.yaml",
            "model: {kind: ising, lattice: {size: 2}, J: 0, h: 1, b: 0, outputs: [Z0]}\nsolver: exact\nfit: {freeze: [J, h]}\ndata: {examples: [{%s}]}"
                .formatted(example));
    Path run = folder.resolve("run");
    JsonNode field = qep("fit", file, "--out", run, "--json").json().at("/weights/b");
    assertThat(field.get("mean").asDouble()).isCloseTo(0.75, within(1e-6));
    assertThat(field.get("error").asDouble()).isCloseTo(0.008 / 0.512, withinPercentage(0.1));
    assertThat(
            qep("compare", run, "--with=exact", "--json")
                .json()
                .at("/solvers/exact/outputs/0/mean")
                .asDouble())
        .isCloseTo(0.6, within(1e-6));
  }

  /** One atom has ⟨n⟩ = (1 + Δ/√(Δ² + Ω²))/2, which is 0.8 at Δ = 3 and Ω = 4. */
  @Test
  void theBitsOfARydbergArrayCountItsExcitedAtoms() throws IOException {
    file("shots.txt", "10 6400\n11 1600\n00 1600\n01 400\n");
    Path file =
        file(
            "e.yaml",
            "model: {kind: rydberg, positions: [[0, 0], [0, 100]], C6: 1, rabi: 4, detuning: {each: 0}, outputs: [each(n)]}\ndata: {snapshots: shots.txt}\nfit: {freeze: [C6, rabi]}\nsolver: exact");
    Outcome outcome = qep("fit", file, "--out", folder.resolve("run"), "--json");
    assertThat(outcome.err()).contains("the bit 1 is taken as Z = +1");
    assertThat(outcome.json().at("/weights/detuning0/mean").asDouble()).isCloseTo(3, within(1e-5));
    assertThat(outcome.json().at("/weights/detuning1/mean").asDouble()).isCloseTo(-3, within(1e-5));
    assertThat(outcome.json().at("/weights/detuning0/error").asDouble())
        .isCloseTo(0.004 / (0.5 * 16 / 125), withinPercentage(0.1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "data.examples[0].error=0 | must be positive",
        "data.examples[0].error=[1, 2] | has 2 values",
        "data.examples[0].x=[1] | gives 1 inputs",
        "data.examples[0].snapshots=true.yaml | Keep one or the other",
        "data=null | nothing to fit",
        "fit.priors={K: 1} | matches no weight",
        "fit.frozen=J | freeze",
        "model.h=[1, 2] | has 2 values, and there are 6 sites",
        "model.outputs=[each(Z, 2)] | only a pair",
        "model.terms=[each(Z)] | is 6 operators",
        "solver=annealing | move in jumps"
      })
  void badInputIsRefusedBeforeAFolderIsMade(String setting, String message) throws IOException {
    qep("fit", chain(), "--out", folder.resolve("run"), "--set=" + setting).refused(message);
    assertThat(folder.resolve("run")).doesNotExist();
  }

  @Test
  void snapshotsInTheZBasisDoNotGiveX() throws IOException {
    file("s.csv", "0,1\n1,1\n");
    qep(
            "fit",
            file(
                "e.yaml",
                "model: {kind: ising, lattice: {size: 2}, outputs: [X0]}\ndata: {snapshots: s.csv}"),
            "--out",
            folder.resolve("run"))
        .refused("output 0 holds X0");
  }

  /** For H = −X − b Z, ⟨Z⟩ + ⟨X⟩ is greatest at b = 1. */
  @Test
  void trainingClimbsAnOutput() throws IOException {
    Path file =
        file(
            "e.yaml",
            "model: {spins: 1, terms: [-X0, {op: -Z0, weight: b}], weights: {b: 0}, outputs: [Z0 + X0]}\ncost: maximize\nsolver: exact\ngradient: response");
    JsonNode result = qep("train", file, "--out", folder.resolve("run"), "--json").json();
    assertThat(result.at("/train/cost").asDouble()).isCloseTo(-Math.sqrt(2), within(1e-5));
    assertThat(result.at("/train/rmse").isNull()).isTrue();
    assertThat(
            qep("gradient", file, "--json", "--set=cost=minimize")
                .json()
                .at("/gradient/b/mean")
                .asDouble())
        .isCloseTo(1, within(1e-9));
  }
}
