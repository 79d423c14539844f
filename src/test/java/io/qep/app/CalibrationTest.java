package io.qep.app;

import static org.assertj.core.api.Assertions.assertThat;

import io.qep.models.PauliSum;
import io.qep.models.SpinModel;
import io.qep.models.solver.Estimate;
import io.qep.models.testing.SpinCase;
import io.qep.numerics.Parallel;
import io.qep.reference.Exact;
import io.qep.training.Example;
import io.qep.training.Gradient;
import io.qep.training.Nudge;
import io.qep.training.Trainer;
import io.qep.vmc.Vmc;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Two true standard errors cover 93.6% of values from 16 blocks, and 94.6% of those from 32. */
@Tag("long")
class CalibrationTest {
  private static final int SEEDS = 50;

  /**
   * The share of the 100 outputs scatters by 2.3%, so one set of seeds in 20 would miss the range.
   */
  @ParameterizedTest
  @ValueSource(strings = {"ising-8", "ising-12-mixed-fields", "complex-6"})
  void twoStandardErrorsCoverTheExactValues(String name) {
    SpinCase known = SpinCase.load(name);
    var trainer =
        Trainer.of(known.model(), Vmc.rbm(), Nudge.symmetric(known.expected().beta()))
            .cost(known.cost());
    List<Gradient> results =
        Parallel.map(
            SEEDS,
            seed -> trainer.seed(seed + 1).gradient(new Example(known.input(), known.target())));
    assertCalibrated(name, results, known.expected().symmetric(), known.expected().outputs());
  }

  private static void assertCalibrated(
      String name, List<Gradient> results, double[] derivatives, double[] values) {
    double gradient = coverage(results, Gradient::derivatives, derivatives);
    double outputs = coverage(results, Gradient::outputs, values);
    System.out.println(
        name + " covers " + gradient + " of the gradient and " + outputs + " of the outputs");

    assertThat(results).allMatch(result -> result.warnings().isEmpty());
    assertThat(gradient).isBetween(0.90, 0.99);
    assertThat(outputs).isBetween(0.90, 0.99);
  }

  /**
   * These are sampled from the pilot. Each bond has a weight, so a seed gives 16 or 12 components.
   */
  @ParameterizedTest
  @ValueSource(strings = {"j1-j2 ring", "triangles with a chiral field"})
  void theyDoSoUnderFrustrationToo(String name) {
    boolean ring = name.startsWith("j1");
    int spins = ring ? 8 : 6;
    SpinModel.Builder builder = SpinModel.builder(spins);
    for (int i = 0; i < spins; i++) {
      for (int range = 1; range <= 2; range++) {
        String weight = "J" + i + "_" + range;
        String bond =
            "Xi Xj + Yi Yj + Zi Zj".replace("i", "" + i).replace("j", "" + (i + range) % spins);
        builder
            .weight(weight, (range == 1 ? 1 : ring ? 0.35 : 0.9) * (1 + 0.2 * Math.sin(i)))
            .term(PauliSum.parse(spins, bond), weight);
      }
      builder.term(
          PauliSum.parse(spins, List.of("X", "Y", "Z").get(i % 3) + i).times(ring ? 0 : 0.8));
    }
    Stream.of("Z0 Z1", "Z1 Z3", "X2 X3", "Y0 Y2")
        .forEach(output -> builder.output(PauliSum.parse(spins, output)));
    SpinModel model = builder.build();
    var example = new Example(new double[0], new double[] {0, 0, 0, 0});
    Gradient exact = Trainer.of(model, Exact.spins(), Nudge.symmetric(0.1)).gradient(example);
    var trainer = Trainer.of(model, Vmc.rbm(), Nudge.symmetric(0.1));
    assertCalibrated(
        name,
        Parallel.map(SEEDS, seed -> trainer.seed(seed + 1).gradient(example)),
        means(exact.derivatives()),
        means(exact.outputs()));
  }

  private static double[] means(List<Estimate> values) {
    return values.stream().mapToDouble(Estimate::mean).toArray();
  }

  private static double coverage(
      List<Gradient> results, Function<Gradient, List<Estimate>> values, double[] exact) {
    int covered = 0;
    for (Gradient result : results) {
      for (int k = 0; k < exact.length; k++) {
        Estimate value = values.apply(result).get(k);
        covered += Math.abs(value.mean() - exact[k]) <= 2 * value.error() ? 1 : 0;
      }
    }
    return (double) covered / (results.size() * exact.length);
  }
}
