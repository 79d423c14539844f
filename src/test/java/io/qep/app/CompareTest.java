package io.qep.app;

import static io.qep.app.Outcome.qep;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.qep.models.testing.SpinCase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CompareTest {
  private static final Path XOR = Path.of("..", "examples", "xor.yaml");

  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("model.yaml"), text);
  }

  /** The verdict is wrong by chance about once in 300 seeds. */
  @ParameterizedTest
  @ValueSource(strings = {"ising-8", "complex-6"})
  void aGoodStateDiffersFromBothReferencesByNoise(String name) throws IOException {
    JsonNode result = qep("compare", SpinCase.file(name + ".yaml"), "--json").json();
    JsonNode solvers = result.get("solvers");

    assertThat(solvers.fieldNames())
        .toIterable()
        .containsExactlyElementsOf(
            name.equals("ising-8")
                ? List.of("vmc", "exact", "dmrg", "qmc", "mean-field")
                : List.of("vmc", "exact", "dmrg", "mean-field"));
    assertThat(result.get("verdict").asText()).startsWith("noise");
    assertThat(solvers.at("/exact/energy/mean").asDouble())
        .isCloseTo(SpinCase.load(name).expected().energy(), within(1e-7));
    assertThat(solvers.at("/vmc/fidelity").asDouble()).isBetween(0.9999, 1.0);
    assertThat(solvers.at("/vmc/agreement/gradient/cosine").asDouble()).isBetween(0.99, 1.0);
    assertThat(solvers.at("/vmc/agreement/gradient/deviation").asDouble()).isBetween(0.3, 2.2);
    assertThat(solvers.requiredAt("/dmrg/agreement/gradient/relative_error").asDouble())
        .isLessThan(1e-4);
    assertThat(solvers.at("/dmrg/bond_dimension").asInt()).isPositive();
  }

  @Test
  void anAnsatzThatIsTooSmallIsCalledBiased() {
    String table =
        qep("compare", SpinCase.file("ising-8.yaml"), "--set=solver.hidden_units=1", "--with=exact")
            .succeeded()
            .out();
    assertThat(table)
        .contains("fidelity", "gradient: cosine", "Failed: vmc differs from exact in the energy")
        .doesNotContain("dmrg");
  }

  @Test
  void theFidelityKnowsTheSignAndTheSector() throws IOException {
    JsonNode result =
        qep("compare", file("model: {kind: heisenberg, lattice: {size: 6}}"), "--json").json();
    // The weight outside the ground state costs at least the gap, which is 2.739.
    JsonNode energy = result.at("/solvers/vmc/energy");
    double excess =
        energy.get("mean").asDouble()
            + 4 * energy.get("error").asDouble()
            - result.at("/solvers/exact/energy/mean").asDouble();
    assertThat(excess).isLessThan(0.01);
    assertThat(result.at("/solvers/vmc/fidelity").asDouble()).isBetween(1 - excess / 2.739, 1.0);
    assertThat(result.at("/solvers/vmc").has("gradient")).isFalse();
  }

  @Test
  void dmrgTakesOverWhereDiagonalizationDoesNotFit() throws IOException {
    Path chain =
        file(
            "model: {kind: ising, lattice: {size: 40}, h: 4}\nsolver: {tolerance: 1e-2, hidden_units: 4, samples: 1024, step_samples: 512}");
    JsonNode result = qep("compare", chain, "--json").json();
    assertThat(result.get("reference").asText()).isEqualTo("dmrg");
    assertThat(result.get("skipped").has("exact")).isTrue();
    qep("compare", chain, "--with", "exact").refused("no reference solver");
    qep("compare", chain, "--with", "dmgr").refused("dmrg");
  }

  @Test
  void aRunThatWasTrainedOnDmrgIsComparedAndExportedAtItsWeights() throws IOException {
    Path run = folder.resolve("run");
    JsonNode trained = qep("train", XOR, "--set=solver.kind=dmrg", "--out", run, "--json").json();
    assertThat(trained.at("/train/accuracy").asDouble()).isEqualTo(1);

    JsonNode compared =
        qep("compare", run, "--examples", 2, "--json", "--set=solver.samples=1024").json();
    assertThat(compared.get("examples")).hasSize(2);
    JsonNode exported = qep("export", run, "--example", 1).json();
    var text = new StringBuilder("0");
    for (JsonNode term : exported.get("terms")) {
      text.append(" + ").append(term.get("coefficient").asDouble());
      for (int k = 0; k < term.get("sites").size(); k++) {
        text.append(' ')
            .append(term.get("paulis").asText().charAt(k))
            .append(term.get("sites").get(k));
      }
    }
    Path again =
        file("model: {spins: " + exported.get("spins") + ", terms: [" + text + "]}\nsolver: exact");
    assertThat(qep("ground", again, "--json").json().at("/energy/mean").asDouble())
        .isCloseTo(
            compared.requiredAt("/examples/1/solvers/exact/energy/mean").asDouble(), within(1e-9));
    qep("export", run, "--example", 4).refused("from 0 to 3");
  }

  @Test
  void oscillatorsAreComparedWithTheirClosedFormAndHaveNothingToExport() throws IOException {
    Path oscillators = SpinCase.file("oscillators-5.yaml");
    assertThat(qep("compare", oscillators, "--json").json().get("solvers").fieldNames())
        .toIterable()
        .containsExactly("vmc", "exact");
    qep("export", oscillators).refused("not a model of spins");
    qep("export", folder).refused("run.json");
  }
}
