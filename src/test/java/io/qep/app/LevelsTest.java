package io.qep.app;

import static io.qep.app.Outcome.qep;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.qep.app.internal.config.ConfigNode;
import io.qep.app.internal.solvers.LevelKeys;
import io.qep.app.internal.solvers.RbmKeys;
import io.qep.app.internal.solvers.SolverKind;
import io.qep.models.PauliSum;
import io.qep.models.testing.SpinCase;
import io.qep.reference.Exact;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LevelsTest {
  private static final Path ISING = SpinCase.file("ising-8.yaml");
  private static final String LEVEL = "--set=solver.level=1";

  @TempDir Path folder;

  private static JsonNode expected() throws IOException {
    return new ObjectMapper()
        .readTree(SpinCase.file("expected.json").toFile())
        .required("ising-8, level 1");
  }

  private static JsonNode run(String command, Path file, String solver, String method)
      throws IOException {
    return qep(
            command,
            file,
            "--json",
            LEVEL,
            "--set=solver.kind=" + solver,
            "--set=solver.ansatz=rbm",
            "--set=gradient.method=" + method,
            "--set=gradient.beta=0.02")
        .json();
  }

  private static void assertExact(JsonNode estimate, JsonNode expected) {
    assertThat(estimate.required("mean").asDouble()).isCloseTo(expected.asDouble(), within(1e-7));
  }

  @Test
  void theExactFirstExcitedStateMatchesScipyByEachRule() throws IOException {
    JsonNode expected = expected();
    JsonNode state = run("ground", ISING, "exact", "response");
    assertExact(state.required("energy"), expected.required("energy"));
    assertExact(state.at("/outputs/0"), expected.at("/outputs/0"));
    assertExact(state.at("/outputs/1"), expected.at("/outputs/1"));
    for (String method : List.of("response", "positive", "negative", "symmetric")) {
      JsonNode result = run("gradient", ISING, "exact", method);

      assertThat(result.required("warnings")).isEmpty();
      assertExact(result.required("cost"), expected.required("cost"));
      expected
          .requiredAt("/gradient/" + method)
          .forEachEntry((weight, value) -> assertExact(result.at("/gradient/" + weight), value));
    }
  }

  /** A few noise modes carry the gradient's error, so three bars fail once in 100 at worst. */
  @ParameterizedTest
  @Tag("long")
  @CsvSource({"ising-8, response, 0.1", "ising-12-mixed-fields, symmetric, 0.3"})
  void vmcAgreesWithExactDiagonalization(String name, String method, double largestBar)
      throws IOException {
    Path file = SpinCase.file(name + ".yaml");
    JsonNode state = run("ground", file, "vmc", method);
    assertThat(state.required("warnings")).isEmpty();
    assertThat(state.at("/energy/mean").asDouble())
        .isCloseTo(
            run("ground", file, "exact", method).at("/energy/mean").asDouble(), within(1e-3));

    JsonNode sampled = run("gradient", file, "vmc", method).required("gradient");
    double size = 0;
    double miss = 0;
    double bar = 0;
    for (Map.Entry<String, JsonNode> exact :
        run("gradient", file, "exact", method).required("gradient").properties()) {
      double value = exact.getValue().required("mean").asDouble();
      JsonNode estimate = sampled.required(exact.getKey());
      size = Math.hypot(size, value);
      miss = Math.hypot(miss, estimate.required("mean").asDouble() - value);
      bar = Math.hypot(bar, estimate.required("error").asDouble());
    }
    assertThat(miss).isLessThan(3 * bar);
    assertThat(bar).isLessThan(largestBar * size);
  }

  @Test
  void aLevelThatDoesNotExistIsRefused() {
    qep("ground", ISING, "--set=solver.level=-1").refused("solver.level", "-1");
    qep("ground", ISING, "--set=solver.level=0.5").refused("solver.level");
    qep("ground", ISING, "--set=solver.level=17").refused("solver.level", "exact");
    qep("ground", ISING, "--set=solver.level=256", "--set=solver.kind=exact").refused("0 to 255");
    qep("ground", SpinCase.file("complex-6.yaml"), LEVEL, "--set=solver.ansatz=rbm")
        .refused("exact");
    for (String solver : List.of("exact", "vmc")) {
      qep("ground", SpinCase.file("oscillators-5.yaml"), LEVEL, "--set=solver.kind=" + solver)
          .refused("solver.level", "must be 0");
    }
  }

  @Test
  void aSolverWithoutLevelsRefusesOneInsteadOfDroppingIt() {
    var lowest = new SolverKind<>("lowest", PauliSum.class, List.of(), keys -> Exact.spins());
    var level = new ConfigNode("solver.level", "e.yaml:3");
    level.setText("1");
    var keys = new ConfigNode("solver", "e.yaml:2");
    keys.entries().put("level", level);

    assertThatThrownBy(() -> LevelKeys.require(keys, lowest, List.of(lowest, RbmKeys.KIND)))
        .hasMessageContainingAll("solver.level", "must be 0", "vmc");
  }

  private double accuracy(String solver) throws IOException {
    Path example = Path.of("..", "examples", "excited.yaml");
    return qep("train", example, "--json", "--out", folder, "--set=solver=" + solver)
        .json()
        .requiredAt("/train/accuracy")
        .asDouble();
  }

  @Test
  void theExampleLearnsOnLevelOne() throws IOException {
    assertThat(accuracy("{kind: exact, level: 1}")).isOne();
  }

  @Test
  @Tag("long")
  void theExampleLearnsOnLevelOneByVmc() throws IOException {
    assertThat(accuracy("{kind: vmc, level: 1, samples: 8192, step_samples: 2048}")).isOne();
  }
}
