package io.qep.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.qep.models.testing.SpinCase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The systems of {@code cases/plane}, on default settings. */
class PlaneTest {
  private static final String SEED = "--set=seed=7301";

  private static JsonNode expected() throws IOException {
    return new ObjectMapper().readTree(SpinCase.file("plane/expected.json").toFile());
  }

  static Stream<String> names() throws IOException {
    return expected().propertyStream().map(Map.Entry::getKey);
  }

  private static JsonNode assertEnergy(String name) throws IOException {
    JsonNode known = expected().get(name);
    double energy = known.get("energy").asDouble();
    JsonNode found =
        Outcome.qep("ground", SpinCase.file("plane/" + name + ".yaml"), "--json", SEED).json();
    assertThat(found.at("/energy/mean").asDouble())
        .isCloseTo(energy, within(known.get("within").asDouble() * Math.abs(energy)));
    return found;
  }

  @Test
  void theClusterModelIsSolvedInTheFrameThatItsOutputNames() throws IOException {
    JsonNode found = assertEnergy("cluster");
    assertThat(found.get("frame").asText()).contains("Clifford circuit");
    assertThat(found.get("warnings")).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("names")
  @Tag("long")
  void aNeuralStateHasTheKnownEnergy(String name) throws IOException {
    assertThat(assertEnergy(name).get("ansatz").asText()).contains("RBM");
  }

  @Test
  @Tag("long")
  void kitaevsModelInAFieldHasItsDerivativesWithinFivePercent() throws IOException {
    Path file = SpinCase.file("plane/kitaev-field.yaml");
    JsonNode found = Outcome.qep("response", file, "--json", "--no-susceptibility", SEED).json();
    for (Map.Entry<String, JsonNode> weight :
        expected().at("/kitaev-field/response").properties()) {
      double exact = weight.getValue().asDouble();
      assertThat(found.at("/response/" + weight.getKey() + "/0/mean").asDouble())
          .isCloseTo(exact, within(0.05 * Math.abs(exact)));
    }
  }

  @Test
  @Tag("long")
  void theToricCodeInTwoFieldsIsAlmostAsGoodOnThriceTheSpins() throws IOException {
    JsonNode large =
        Outcome.qep("ground", SpinCase.file("plane/toric-fields-72.yaml"), "--json", SEED).json();
    assertThat(large.get("v_score").asDouble())
        .isLessThan(5 * assertEnergy("toric-fields-24").get("v_score").asDouble());
  }

  private static JsonNode susceptibilities(Path folder, String model) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("model.yaml"),
            "model: {"
                + model
                + ", lattice: {kind: square, size: 6, periodic: true}, outputs: [X0]}");
    JsonNode found = Outcome.qep("response", file, "--json", SEED).json();
    assertThat(found.get("warnings")).isEmpty();
    return found.get("fidelity_susceptibility");
  }

  @Test
  @Tag("long")
  void theToricCodeHasTheFidelitySusceptibilityOfItsDualIsingModel(@TempDir Path folder)
      throws IOException {
    JsonNode code = susceptibilities(folder, "kind: toric-code, hx: 0.333333333333").get("hx");
    JsonNode ising = susceptibilities(folder, "kind: ising, J: 0.333333333333").get("J");
    assertThat(code.get("mean").asDouble())
        .isCloseTo(
            ising.get("mean").asDouble(),
            within(4 * Math.hypot(code.get("error").asDouble(), ising.get("error").asDouble())));
  }
}
