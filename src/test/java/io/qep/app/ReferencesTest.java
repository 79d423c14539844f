package io.qep.app;

import static io.qep.app.Outcome.qep;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Sectors, levels and path integrals, through the command line. */
class ReferencesTest {
  private static final Path LEVELS = Path.of(System.getProperty("qep.cases"), "levels");

  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("e.yaml"), text);
  }

  /** The values are PySCF's and SciPy's, as the first line of each file says. */
  @ParameterizedTest
  @CsvSource({
    "molecule-degenerate, vmc, -74.774427",
    "molecule-dmrg, dmrg, -107.432611",
    "molecule-sector, vmc, -1.267587",
    "molecule-triplet, vmc, -74.747837",
    "level-in-band, vmc, -2.236083",
    "zone-boundary, exact, -26.229915"
  })
  void aHardLevelIsRightWithNoWarning(String name, String solver, double energy)
      throws IOException {
    JsonNode result =
        qep("ground", LEVELS.resolve(name + ".yaml"), "--json", "--set=solver.kind=" + solver)
            .json();
    assertThat(result.at("/energy/mean").asDouble()).isCloseTo(energy, within(1e-6));
    assertThat(result.get("warnings")).isEmpty();
  }

  @Test
  void anRbmSaysThatItCannotTellABandApart() throws IOException {
    JsonNode result =
        qep("ground", LEVELS.resolve("level-in-band.yaml"), "--json", "--set=solver.ansatz=rbm")
            .json();
    assertThat(result.get("warnings").toString())
        .containsPattern("level in a band|degenerate level");
  }

  @Test
  void compareSetsASectorBesideTheSameSector() throws IOException {
    Path file =
        file(
            "{model: {kind: heisenberg, lattice: {kind: ring, size: 8}}, solver: {wave_vector: [1/2], spin_flip: odd}}");
    JsonNode result = qep("compare", file, "--json").json();
    assertThat(result.at("/solvers/exact/sector")).isEqualTo(result.at("/solvers/vmc/sector"));
    assertThat(result.at("/solvers/vmc/agreement/energy/relative_error").asDouble())
        .isLessThan(1e-4);
    assertThat(result.at("/skipped/dmrg").asText()).contains("wave_vector");
  }

  /** Three spins of a triangle have two doublets at −3, and a quartet at 3. */
  @Test
  void levelsAreListedWithTheirSectors() throws IOException {
    Path file =
        file(
            "{model: {kind: heisenberg, lattice: {kind: ring, size: 3}}, solver: {kind: exact, levels: 2}}");
    JsonNode levels = qep("ground", file, "--json").json().get("levels");
    assertThat(levels).hasSize(2);
    assertThat(levels.at("/0/multiplicity").asInt()).isEqualTo(2);
    assertThat(levels.at("/0/energies/0").asDouble()).isCloseTo(-3, within(1e-12));
    assertThat(levels.at("/1/energies/0").asDouble()).isCloseTo(3, within(1e-12));
    assertThat(qep("ground", file).succeeded().out())
        .contains("wave vector [0.6667] π, representation A, 2 states each");
  }

  /** The state cos θ |↑↑⟩ + sin θ |↓↓⟩ with cos 2θ = 3/5 has the weights 0.8 and 0.2. */
  @ParameterizedTest
  @ValueSource(strings = {"exact", "dmrg"})
  void entropiesAndTheSpectrumAreOutputs(String solver) throws IOException {
    Path file =
        file(
            "model: {spins: 2, terms: [-4 X0 X1 - 1.5 Z0 - 1.5 Z1], outputs: [entropy(0), renyi3(1), spectrum(0), Z0]}");
    JsonNode outputs =
        qep("ground", file, "--json", "--set=solver=" + solver).json().get("outputs");
    assertThat(outputs.findValues("mean").stream().mapToDouble(JsonNode::asDouble).toArray())
        .containsExactly(
            new double[] {
              -0.8 * Math.log(0.8) - 0.2 * Math.log(0.2),
              -Math.log(0.52) / 2,
              0.8,
              0.2,
              0,
              0,
              0,
              0,
              0,
              0,
              0.6
            },
            within(1e-9));
  }

  @Test
  void pathIntegralsAreCheckedByTheDenseSolverAtATemperature() throws IOException {
    Path file = LEVELS.resolveSibling("ising-8.yaml");
    JsonNode result =
        qep("compare", file, "--json", "--set=solver.temperature=0.7", "--set=solver.samples=32768")
            .json();
    assertThat(result.get("solvers").fieldNames()).toIterable().containsExactly("qmc", "exact");
    assertThat(result.get("verdict").asText()).startsWith("noise: qmc agrees with exact");
  }

  @Test
  void pathIntegralsRefuseAnExchangeByName() throws IOException {
    qep("ground", file("{model: {kind: heisenberg, lattice: {kind: ring, size: 4}}, solver: qmc}"))
        .refused("Ising and Rydberg", "X0 X1", "solver.kind: dmrg");
  }
}
