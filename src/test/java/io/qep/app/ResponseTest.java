package io.qep.app;

import static io.qep.app.Outcome.qep;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ResponseTest {
  @TempDir Path folder;

  private JsonNode response(String text, Object... more) throws IOException {
    Path file = Files.writeString(folder.resolve("e.yaml"), text);
    return qep(Stream.concat(Stream.of("response", file, "--json"), Stream.of(more)).toArray())
        .json();
  }

  /** Each difference over its error. An error of rounding size counts as 10⁻⁴. */
  private static double[] deviations(JsonNode found, JsonNode exact, String key) {
    List<JsonNode> values = found.get(key).findParents("mean");
    List<JsonNode> known = exact.get(key).findParents("mean");
    assertThat(values).isNotEmpty().hasSameSizeAs(known);
    return IntStream.range(0, values.size())
        .mapToDouble(
            k ->
                (values.get(k).get("mean").asDouble() - known.get(k).get("mean").asDouble())
                    / Math.hypot(values.get(k).get("error").asDouble(), 1e-4))
        .toArray();
  }

  private static Stream<String> systems() {
    return Stream.of(
        "model: {kind: ising, lattice: {size: 6}, h: [1.3, 1.9, 1.5, 1.2, 1.7, 1.4], b: 0.2, outputs: [each(Z), mean(X), Z0 Z2]}",
        "model: {kind: j1-j2, lattice: {size: 8}, J2: 0.6, terms: [{op: X0 Y1 - Y0 X1, weight: D}], weights: {D: 0.3}, outputs: [Z0 Z1, X2 X4]}\nsolver: {ansatz: pilot}");
  }

  /**
   * One takes an RBM, and one the pilot. Noise takes one of some hundred values past 4.5 errors
   * once in 100 times.
   */
  @ParameterizedTest
  @MethodSource("systems")
  void sampledValuesAreWithinTheirErrorsOfTheExactOnes(String system) throws IOException {
    JsonNode exact = response(system, "--set=solver=exact");
    JsonNode found = response(system);
    assertThat(found.get("warnings")).isEmpty();
    for (String key : List.of("response", "fidelity_susceptibility")) {
      assertThat(Arrays.stream(deviations(found, exact, key)).map(Math::abs).max().orElseThrow())
          .as(key)
          .isLessThan(4.5);
    }
  }

  @Test
  void thoseOfDmrgAreWithinErrorsThatAreFarSmaller() throws IOException {
    String system = systems().toList().get(1);
    JsonNode exact = response(system, "--set=solver=exact");
    JsonNode found = response(system, "--set=solver.ansatz=auto");
    for (String key : List.of("response", "fidelity_susceptibility")) {
      assertThat(Arrays.stream(deviations(found, exact, key)).map(Math::abs).max().orElseThrow())
          .isLessThan(2);
      assertThat(found.get(key).findValues("error")).allMatch(error -> error.asDouble() < 5e-3);
    }
  }

  @ParameterizedTest
  @MethodSource("systems")
  @Tag("long")
  void twoErrorsCoverTheExactValues(String system) throws IOException {
    JsonNode exact = response(system, "--set=solver=exact");
    List<JsonNode> runs = new ArrayList<>();
    for (int seed = 1; seed <= 30; seed++) {
      runs.add(response(system, "--set=seed=" + seed));
    }
    for (String key : List.of("response", "fidelity_susceptibility")) {
      double share =
          runs.stream()
              .flatMapToDouble(run -> Arrays.stream(deviations(run, exact, key)))
              .map(z -> Math.abs(z) < 2 ? 1 : 0)
              .average()
              .orElseThrow();
      System.out.println(key + " is covered " + share);
      assertThat(share).as(key).isBetween(0.9, 0.99);
    }
  }

  /** χ = Σ (sin k / (2 (1 + h² − 2h cos k)))² over the positive momenta of the even sector. */
  private void assertFreeFermions(int spins, double field) throws IOException {
    double exact =
        IntStream.range(0, spins / 2)
            .mapToDouble(m -> Math.PI * (2 * m + 1) / spins)
            .map(
                k -> Math.pow(Math.sin(k) / (2 * (1 + field * field - 2 * field * Math.cos(k))), 2))
            .sum();
    JsonNode found =
        response(
            "model: {kind: ising, lattice: {kind: ring, size: %s}, h: %s}".formatted(spins, field));
    System.out.println(
        spins
            + " spins at "
            + field
            + ": "
            + found.at("/fidelity_susceptibility/h")
            + " for "
            + exact);
    assertThat(found.at("/fidelity_susceptibility/h/mean").asDouble())
        .isCloseTo(exact, withinPercentage(5));
    assertThat(found.get("warnings")).isEmpty();
  }

  @Test
  void theFidelitySusceptibilityOfARingIsThatOfFreeFermions() throws IOException {
    assertFreeFermions(16, 1.2);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1.1, 1.5})
  @Tag("long")
  void soItIsOnSixtyFourSpins(double field) throws IOException {
    assertFreeFermions(64, field);
  }

  /** In the mean field of a ring with h under 2J, ⟨X⟩ = h/2J, and each spin lies at sin θ = ⟨X⟩. */
  @Test
  void theMeanFieldRespondsAsItsClosedFormDoes() throws IOException {
    JsonNode found =
        response(
            "model: {kind: ising, lattice: {kind: ring, size: 10}, h: 1.2, outputs: [mean(X)]}\nsolver: mean-field");
    assertThat(found.at("/response/h/0/mean").asDouble()).isCloseTo(0.5, within(1e-6));
    assertThat(found.at("/response/J/0/mean").asDouble()).isCloseTo(-0.6, within(1e-6));
    assertThat(found.at("/fidelity_susceptibility/h/mean").asDouble())
        .isCloseTo(10 * Math.pow(0.5 / 0.8, 2) / 4, within(1e-6));
    assertThat(found.at("/warnings/0").asText()).startsWith("broken symmetry");
  }

  @Test
  void withoutSusceptibilitiesOneOutputTakesOneSolve() throws IOException {
    JsonNode found =
        response(
            "model: {kind: ising, lattice: {size: 4}, h: {each: 1}, outputs: [Z0 Z1]}\nsolver: exact",
            "--no-susceptibility");
    assertThat(found.get("solves").asInt()).isEqualTo(1);
    assertThat(found.get("response").fieldNames())
        .toIterable()
        .containsExactly("J", "h0", "h1", "h2", "h3");
    assertThat(found.get("fidelity_susceptibility").isNull()).isTrue();
  }
}
