package example;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.qep.app.Definition;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PerceptronTest {
  private static final String OWN =
      "solver: {ansatz: {class: example.Perceptron, options: {width: 16}}}";

  private static Definition experiment(String solver) throws IOException {
    return new Definition(Files.readString(Path.of("../../cases/ising-8.yaml")) + "\n" + solver);
  }

  private static JsonNode json(String text) throws IOException {
    return new ObjectMapper().readTree(text);
  }

  @Test
  void itReachesTheEnergyOfEightSpins() throws IOException {
    double exact = json(experiment("solver: exact").ground()).at("/energy/mean").asDouble();
    JsonNode found = json(experiment(OWN).ground());
    System.out.println("energy " + found.get("energy") + ", exact " + exact);
    assertEquals(exact, found.at("/energy/mean").asDouble(), 1e-3 * Math.abs(exact));
    assertEquals("[]", found.get("warnings").toString());
  }

  @Test
  void itsGradientIsWithinATenth() throws IOException {
    JsonNode exact = json(experiment("solver: exact").gradient()).get("gradient");
    JsonNode found = json(experiment(OWN).gradient()).get("gradient");
    double miss = 0;
    double size = 0;
    for (Map.Entry<String, JsonNode> weight : exact.properties()) {
      double slope = weight.getValue().get("mean").asDouble();
      miss = Math.hypot(miss, found.get(weight.getKey()).get("mean").asDouble() - slope);
      size = Math.hypot(size, slope);
    }
    System.out.println("relative error of the gradient " + miss / size);
    assertEquals(0, miss / size, 0.1);
  }
}
