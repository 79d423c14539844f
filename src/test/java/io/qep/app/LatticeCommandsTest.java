package io.qep.app;

import static io.qep.app.Outcome.qep;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LatticeCommandsTest {
  private static final Path EXAMPLES = Path.of("..", "examples");
  private static final String RING =
      "model: {kind: ising, lattice: {kind: ring, size: 6}, outputs: [mean(X), mean(zz)]}\n";

  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("lattice.yaml"), text);
  }

  /**
   * The Majumdar–Ghosh ring has −3/2 per spin, and a triangle or a pair of singlets −3 for each.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "kind: ising, lattice: {size: 6, periodic: true}, h: -1 | -7.727407",
        "kind: j1-j2, lattice: {kind: ring, size: 8} | -12",
        "kind: heisenberg, lattice: {size: 3, edges: [[0, 1], [1, 2], [2, 0]]} | -3",
        "kind: heisenberg, lattice: {kind: square, size: [2, 2]} | -8",
        "kind: xxz, lattice: {kind: triangular, size: 3, periodic: true}, J: 0, Jz: -1 | -27",
        "kind: cluster-ising, lattice: {kind: ring, size: 5}, g: 2, J: 0, h: 0 | -10",
        "kind: ising, lattice: {size: 1}, h: 3, terms: [4 Z0] | -5",
        "kind: ising, lattice: {size: 2}, J: 0, h: [3, 5], b: [4, -12] | -18",
        "kind: heisenberg, lattice: {size: 4}, J: [1, 0, 2] | -9",
        "kind: heisenberg, lattice: {size: 3}, J: [[0, 0, 0], [0, 0, 2], [0, 2, 0]] | -6",
        "kind: cluster-ising, lattice: {size: 3}, g: [1, 2, 4], J: 0, h: 0 | -7",
        "kind: rydberg, positions: [[0, 0], [0, 2], [0, 4]], C6: 640, rabi: 0, detuning: [1, 1, 2] | -2.84375",
        "kind: rydberg, lattice: {size: 3}, spacing: 2, reach: 1, C6: 640, rabi: 0, detuning: 1 | -2"
      })
  void presetsHaveTheirKnownEnergies(String model, double energy) throws IOException {
    JsonNode result = qep("ground", file("model: {" + model + "}\nsolver: exact"), "--json").json();
    assertThat(result.at("/energy/mean").asDouble()).isCloseTo(energy, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "model.lattice.size=[2, 3] | must be the number of sites",
        "model.lattice.kind=hexagonal | hexagonal",
        "model.lattice={size: 2, edges: [[1, 1]]} | itself",
        "model.weights.J=1 | declared twice",
        "solver.sampler=exchange | does not",
        "solver.symmetry=rotations | rotations",
        "solver.linear_solver=samples | plain",
        "solver.momentum=1 | below 1",
        "solver={kind: qmc, magnetization: 2} | only vmc, exact and dmrg",
        "solver={kind: exact, magnetization: 2} | does not conserve it"
      })
  void badSettingsAreRefused(String setting, String cause) throws IOException {
    qep("ground", file(RING), "--set", setting).refused(cause);
  }

  @Test
  void everyEstimateCarriesItsDiagnosticsAndTheEnergyItsVScore() throws IOException {
    JsonNode result = qep("ground", file(RING), "--json").json();
    double energy = result.at("/energy/mean").asDouble();
    assertThat(result.get("v_score").asDouble())
        .isCloseTo(
            6 * result.get("variance").asDouble() / (energy * energy), withinPercentage(1e-9));
    for (String estimate : new String[] {"/energy", "/outputs/0", "/outputs/1"}) {
      assertThat(result.requiredAt(estimate + "/autocorrelation_time").asDouble())
          .isBetween(0.5, 3.0);
      assertThat(result.requiredAt(estimate + "/r_hat").asDouble()).isBetween(0.95, 1.1);
    }
  }

  @Test
  void samplingGoesOnUntilTheRequestedError() throws IOException {
    Path ring =
        file(RING + "cost: mse\ndata: {examples: [{x: [], y: [0, 0]}]}\nsolver: {samples: 1024}");
    assertThat(qep("ground", ring, "--json").json().at("/outputs/1/error").asDouble())
        .isGreaterThan(2e-3);
    JsonNode output = qep("ground", ring, "--json", "--error", "1e-3").json().at("/outputs/1");
    assertThat(output.get("error").asDouble()).isLessThanOrEqualTo(1e-3);
    assertThat(output.get("mean").asDouble()).isCloseTo(7.727407 / 12, within(4.5e-3));
    assertThat(
            qep("gradient", ring, "--json", "--error", "2e-3")
                .json()
                .at("/gradient/h/error")
                .asDouble())
        .isLessThanOrEqualTo(2e-3);
    assertThat(qep("ground", ring, "--error", "1e-9").succeeded().err())
        .contains("error not reached");
    qep("ground", ring, "--error", "0").refused("--error");
  }

  @Test
  void anErrorThatIsTheOptimizersIsNotChasedWithSamples() throws IOException {
    Path free =
        file(
"""
model: {spins: 5, terms: [-Z0 Z1 - Z1 Z2 - Z2 Z3 + Z0 - 3 Z4, -2 (X0 + X1 + X2 + X3 + 2 X4)], outputs: [Z4]}
solver: {hidden_units: 3, step_samples: 256, tolerance: 1e-2, samples: 65536}
""");
    JsonNode first = qep("ground", free, "--json").json();
    double error = first.at("/outputs/0/error").asDouble();
    assertThat(qep("ground", free, "--error", "" + 0.8 * error).succeeded().err())
        .contains("no longer falls");
  }

  @Test
  void aSolverWithoutShotsRefusesThem() throws IOException {
    qep(
            "gradient",
            file(RING + "data: {examples: [{x: [], y: [0, 0]}]}\nshots: 5\nsolver: {sampler: sum}"))
        .refused("cannot draw shots");
  }

  /** ⟨X⟩ = −(1/N) ∂E/∂h for free fermions. */
  private static double meanX(double coupling, double field) {
    return IntStream.range(0, 64)
        .mapToDouble(m -> Math.cos(Math.PI * (2 * m + 1) / 64))
        .map(
            cos ->
                (field - coupling * cos)
                    / Math.sqrt(coupling * coupling + field * field - 2 * coupling * field * cos))
        .average()
        .orElseThrow();
  }

  /** The error bars are under 1%. Past 64 spins, the size changes the exact values by 10⁻¹⁰. */
  @ParameterizedTest
  @ValueSource(strings = {"ring-gradient.yaml", "ring-1000.yaml"})
  @Tag("long")
  void theGradientOfALongRingIsThatOfFreeFermions(String file) throws IOException {
    JsonNode result = qep("gradient", EXAMPLES.resolve(file), "--json").json();
    double signal = meanX(1, 1.5) - 0.5;
    assertThat(result.at("/gradient/J/mean").asDouble())
        .isCloseTo(
            signal * (meanX(1 + 1e-5, 1.5) - meanX(1 - 1e-5, 1.5)) / 2e-5, withinPercentage(3));
    assertThat(result.at("/gradient/h/mean").asDouble())
        .isCloseTo(
            signal * (meanX(1, 1.5 + 1e-5) - meanX(1, 1.5 - 1e-5)) / 2e-5, withinPercentage(3));
  }

  /**
   * The best known energy and that of the plain RBM are from VarBench. The two open squares take
   * too long for a test.
   */
  @ParameterizedTest
  @Tag("long")
  @CsvSource({
    "ising-ring-32, -40.760032, -40.75763",
    "ising-6x6, -115.232707, -115.23165",
    "heisenberg-ring-20, -35.617546, -35.60392",
    "heisenberg-6x6, -97.757590, -96.2702"
  })
  void theGapIsAFifthOfThePlainMachines(String name, double exact, double plain)
      throws IOException {
    JsonNode energy =
        qep("ground", EXAMPLES.resolve("varbench/" + name + ".yaml"), "--json")
            .json()
            .get("energy");
    assertThat(energy.get("mean").asDouble() - exact)
        .isBetween(-3 * energy.get("error").asDouble(), (plain - exact) / 5);
  }

  /**
   * A Néel state has S = N at (π, π), and none at 0. Within 1.5 spacings a site of a square has 8
   * others.
   */
  @Test
  void oneLineStandsForManyOutputs() throws IOException {
    String model =
        "model: {kind: ising, lattice: {kind: square, size: 4, periodic: true}, J: -1, h: 0, terms: [-Z0], outputs: [structure(Z, 1, 1), structure(Z, 0, 0), sum(nn, 1.5), each(ZZ, 1.5)]}\nsolver: mean-field";
    List<Double> outputs =
        qep("ground", file(model), "--json").json().get("outputs").findValues("mean").stream()
            .map(value -> Math.rint(1e6 * value.asDouble()) / 1e6 + 0.0)
            .toList();
    assertThat(outputs.subList(0, 3)).containsExactly(16.0, 0.0, 16.0);
    assertThat(outputs.subList(3, outputs.size()))
        .hasSize(64)
        .filteredOn(value -> value == -1)
        .hasSize(32);
  }
}
