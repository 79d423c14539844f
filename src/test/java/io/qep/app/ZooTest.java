package io.qep.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.qep.models.testing.SpinCase;
import io.qep.numerics.Vectors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The traps and the zoo of {@code cases/}, on default settings. */
class ZooTest {

  private static Stream<Path> files(String folder) throws IOException {
    try (Stream<Path> files = Files.list(SpinCase.file(folder))) {
      return files.filter(file -> file.toString().endsWith(".yaml")).sorted().toList().stream();
    }
  }

  private static String name(Path file) {
    return file.getFileName().toString().replace(".yaml", "");
  }

  static Stream<Path> traps() throws IOException {
    return files("traps").filter(file -> !name(file).contains("shuffled"));
  }

  static Stream<Path> zoo() throws IOException {
    return files("zoo");
  }

  private static void assertEnergy(JsonNode found, Path trap) throws IOException {
    double energy =
        Double.parseDouble(
            Files.readString(trap).replaceFirst("(?s)# The ground energy is (\\S+),.*", "$1"));
    assertThat(found.at("/energy/mean").asDouble())
        .isCloseTo(energy, within(1e-3 * Math.abs(energy)));
  }

  private static double[] means(JsonNode values) {
    return values
        .valueStream()
        .mapToDouble(value -> value.isNumber() ? value.asDouble() : value.get("mean").asDouble())
        .toArray();
  }

  private static void assertRight(Path trap, int seed) throws IOException {
    JsonNode exact = Outcome.qep("ground", trap, "--json", "--set=solver=exact").json();
    JsonNode found = Outcome.qep("ground", trap, "--json", "--set=seed=" + seed).json();
    assertEnergy(found, trap);
    if (exact.get("warnings").isEmpty()) {
      assertThat(means(found.get("outputs")))
          .containsExactly(means(exact.get("outputs")), within(0.02));
      assertThat(found.get("warnings")).isEmpty();
    } else {
      assertThat(found.get("warnings"))
          .singleElement()
          .asString()
          .contains("degenerate ground state");
    }
  }

  @ParameterizedTest
  @MethodSource("traps")
  void aTrapIsRightAndWarnsOnlyOfATrueDegeneracy(Path trap) throws IOException {
    assertRight(trap, 1);
  }

  @ParameterizedTest
  @MethodSource("traps")
  @Tag("long")
  void soItIsOnFourMoreSeeds(Path trap) throws IOException {
    for (int seed = 2; seed <= 5; seed++) {
      assertRight(trap, seed);
    }
  }

  @Test
  void dmrgOrdersAShuffledTorusItself() throws IOException {
    Path trap = SpinCase.file("traps/kitaev-shuffled-18.yaml");
    assertEnergy(Outcome.qep("ground", trap, "--json", "--set=solver=dmrg").json(), trap);
  }

  @ParameterizedTest
  @MethodSource("zoo")
  @Tag("long")
  void theZooIsRightOnThreeSeeds(Path file) throws IOException {
    for (int seed = 1; seed <= 3; seed++) {
      assertGround(file, seed);
      assertGradient(file, seed);
    }
  }

  /**
   * One for each kind of answer. The projected one is far slower, and its gradient is left to the
   * long test.
   */
  @ParameterizedTest
  @CsvSource({"ising-glass, rbm", "dm-chain, dmrg", "rydberg, dmrg", "j1j2-square, projected"})
  void aPartOfTheZooIsRightAndFollowsItsPlan(String name, String ansatz) throws IOException {
    Path file = SpinCase.file("zoo/" + name + ".yaml");
    JsonNode plan = assertGround(file, 4).get("plan");
    assertThat(
            plan.valueStream()
                .filter(row -> row.get("outcome").asText().equals("answered"))
                .map(row -> row.get("ansatz").asText()))
        .containsExactly(ansatz);
    if (!ansatz.equals("projected")) {
      assertGradient(file, 4);
    }
  }

  private static JsonNode known(Path file) throws IOException {
    return new ObjectMapper()
        .readTree(file.resolveSibling("expected.json").toFile())
        .get(name(file));
  }

  private static JsonNode assertGround(Path file, int seed) throws IOException {
    JsonNode known = known(file);
    double energy = known.get("energy").asDouble();
    JsonNode ground = Outcome.qep("ground", file, "--json", "--set=seed=" + seed).json();
    assertThat(ground.at("/energy/mean").asDouble())
        .isCloseTo(energy, within(1e-3 * Math.abs(energy)));
    assertThat(means(ground.get("outputs")))
        .containsExactly(means(known.get("outputs")), within(0.02));
    assertThat(ground.get("warnings")).isEmpty();
    return ground;
  }

  private static void assertGradient(Path file, int seed) throws IOException {
    double[] known = means(known(file).get("gradient"));
    JsonNode gradient = Outcome.qep("gradient", file, "--json", "--set=seed=" + seed).json();
    double[] miss = means(gradient.get("gradient"));
    Vectors.addScaled(-1, known, miss);
    assertThat(Vectors.norm(miss)).isLessThan(0.1 * Vectors.norm(known) + 0.03);
    assertThat(gradient.get("warnings")).isEmpty();
  }

  /**
   * A soft mode costs almost no energy there, so a descent that stops short along it has ⟨Z0 Z5⟩
   * ten errors off.
   */
  @Test
  @Tag("long")
  void halfAPercentFromASymmetricPointTheMeansAreWithinTheirErrors() throws IOException {
    Path file = SpinCase.file("zoo/triangular.yaml");
    String near = "--set=model.weights.K=1.005";
    JsonNode exact = Outcome.qep("gradient", file, "--json", near, "--set=solver=exact").json();
    JsonNode found = Outcome.qep("gradient", file, "--json", near, "--set=seed=11").json();
    for (String place : List.of("/outputs/0", "/outputs/1", "/gradient/J", "/gradient/K")) {
      assertThat(found.at(place + "/mean").asDouble())
          .isCloseTo(
              exact.at(place + "/mean").asDouble(),
              within(4 * found.at(place + "/error").asDouble()));
    }
  }

  @Test
  void aKeyOfTheRbmIsNamedInThePlanAndANeuralStateIsNeverDmrg() throws IOException {
    Path trap = SpinCase.file("traps/j1j2-8.yaml");
    assertThat(
            Outcome.qep(
                    "ground", trap, "--set=solver={tempering: 2, step_samples: 64, patience: 2}")
                .succeeded()
                .out())
        .containsPattern("plan: dmrg +ruled out: only the RBM takes solver.tempering");
    JsonNode neural = Outcome.qep("ground", trap, "--json", "--set=solver.ansatz=neural").json();
    assertEnergy(neural, trap);
    assertThat(neural.get("ansatz").asText()).contains("projected");
    assertThat(neural.has("pilot_energy")).isTrue();
    assertThat(
            Outcome.qep("compare", trap, "--json", "--with=dmrg").json().at("/solvers/vmc/ansatz"))
        .isEqualTo(neural.get("ansatz"));
  }

  @Test
  void theOutputNamesItsAnsatzAndAnRbmAboveThePilotSaysSo(@TempDir Path folder) throws IOException {
    Path trap = SpinCase.file("traps/j1j2-8.yaml");
    Path saved = folder.resolve("state.json");
    JsonNode found = Outcome.qep("ground", trap, "--json", "--save", saved).json();
    assertThat(found.get("ansatz").asText()).contains("matrix product pilot");
    assertThat(found.get("energy_bias").asDouble()).isBetween(0.0, 1e-4);
    assertEnergy(Outcome.qep("ground", trap, "--json", "--start", saved).json(), trap);

    JsonNode rbm =
        Outcome.qep(
                "ground",
                trap,
                "--json",
                "--set=solver={ansatz: rbm, max_steps: 4, step_samples: 256}")
            .json();
    assertThat(rbm.get("ansatz").asText()).contains("complex RBM");
    assertThat(rbm.get("warnings").toString()).contains("above the pilot", "solver.ansatz: auto");
    double excess = rbm.at("/energy/mean").asDouble() + 12.366945;
    assertThat(rbm.get("energy_bias").asDouble()).isBetween(0.8 * excess, 10 * excess);
  }

  @Test
  void aHealthyTrainingRunPrintsNoWarning(@TempDir Path folder) throws IOException {
    assertThat(
            Outcome.qep("train", "../examples/xor.yaml", "--json", "--out", folder.resolve("run"))
                .json()
                .get("warnings"))
        .isEmpty();
  }
}
