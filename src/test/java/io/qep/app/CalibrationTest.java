package io.qep.app;

import static org.assertj.core.api.Assertions.assertThat;

import io.qep.models.PauliSum;
import io.qep.models.SpinModel;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.State;
import io.qep.models.testing.SpinCase;
import io.qep.numerics.Parallel;
import io.qep.reference.Exact;
import io.qep.training.Example;
import io.qep.training.Gradient;
import io.qep.training.Nudge;
import io.qep.training.Trainer;
import io.qep.vmc.RbmSolver;
import io.qep.vmc.Vmc;
import io.qep.vmc.VmcSettings;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Two true standard errors cover 93.6% of values from 16 blocks, and 94.6% of those from 32. */
@Tag("long")
class CalibrationTest {
  private static final int SEEDS = 50;
  private static final RbmSolver PILOT = Vmc.rbm().escalation(RbmSolver.Escalation.ALWAYS);

  /**
   * The share of the 200 outputs scatters by 1.6%, so one set of seeds in 50 would miss the range.
   */
  @ParameterizedTest
  @ValueSource(strings = {"ising-8", "ising-12-mixed-fields", "complex-6"})
  void twoStandardErrorsCoverTheExactValues(String name) {
    SpinCase known = SpinCase.load(name);
    // On its defaults complex-6 goes to DMRG, which has no noise to calibrate.
    RbmSolver solver = name.equals("complex-6") ? PILOT : Vmc.rbm();
    var trainer =
        Trainer.of(known.model(), solver, Nudge.symmetric(known.expected().beta()))
            .cost(known.cost());
    List<Gradient> results =
        Parallel.map(
            2 * SEEDS,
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
    var trainer = Trainer.of(model, PILOT, Nudge.symmetric(0.1));
    assertCalibrated(
        name,
        Parallel.map(SEEDS, seed -> trainer.seed(seed + 1).gradient(example)),
        means(exact.derivatives()),
        means(exact.outputs()));
  }

  /**
   * A triangular torus of 12 spins, at its symmetric point and half a percent away. Each seed gives
   * six means three times over, their derivatives in one coupling, and a cost's derivative in the
   * other. The values of a seed are correlated, so the two couplings are counted together.
   */
  @Test
  void theyDoSoOnProjectedStates() {
    List<PauliSum> couplings = triangular(3, 4);
    List<PauliSum> outputs =
        Stream.of("Z0 Z1", "Z0 Z5", "Z0 Z2", "X0 X4", "X0 X6", "Z0 Z1 Z4 Z5")
            .map(text -> PauliSum.parse(12, text))
            .toList();
    Function<State<PauliSum>, List<Measurement>> values =
        state ->
            List.of(
                state.measure(outputs).withWarnings(state.warnings()),
                state.response(couplings.get(1), outputs),
                state.response(outputs.get(1), couplings.subList(0, 1)),
                state.measure(outputs),
                state.measure(outputs));
    double[] shares = new double[5];
    for (double diagonal : new double[] {1, 1.005}) {
      PauliSum hamiltonian = couplings.get(0).plus(couplings.get(1).times(diagonal));
      List<Measurement> exact = values.apply(Exact.spins().settle(hamiltonian));
      List<List<Measurement>> results =
          Parallel.map(
              25,
              seed ->
                  values.apply(
                      Vmc.projected(VmcSettings.defaults().budget(0))
                          .settle(hamiltonian, Math.round(1000 * diagonal) * 100 + seed)));
      assertThat(results.stream().flatMap(List::stream).flatMap(part -> part.warnings().stream()))
          .isEmpty();
      for (int k = 0; k < shares.length; k++) {
        int part = k;
        shares[k] +=
            coverage(results, found -> found.get(part).estimates(), exact.get(k).means()) / 2;
      }
    }
    double means = (shares[0] + shares[3] + shares[4]) / 3;
    double slopes = (6 * shares[1] + shares[2]) / 7;
    System.out.println(
        "projected covers " + slopes + " of the responses and " + means + " of the means");
    assertThat(List.of(means, slopes)).allSatisfy(share -> assertThat(share).isBetween(0.90, 0.99));
  }

  /** The bonds of a square torus, and those along one diagonal. */
  private static List<PauliSum> triangular(int rows, int columns) {
    BiFunction<Integer, Integer, PauliSum> bonds =
        (down, right) ->
            PauliSum.parse(
                rows * columns,
                IntStream.range(0, rows * columns)
                    .mapToObj(
                        i ->
                            "Xi Xj + Yi Yj + Zi Zj"
                                .replace("i", "" + i)
                                .replace(
                                    "j",
                                    ""
                                        + ((i / columns + down) % rows * columns
                                            + (i + right) % columns)))
                    .collect(Collectors.joining(" + ")));
    return List.of(bonds.apply(0, 1).plus(bonds.apply(1, 0)), bonds.apply(1, 1));
  }

  private static double[] means(List<Estimate> values) {
    return values.stream().mapToDouble(Estimate::mean).toArray();
  }

  private static <T> double coverage(
      List<T> results, Function<T, List<Estimate>> values, double[] exact) {
    int covered = 0;
    for (T result : results) {
      for (int k = 0; k < exact.length; k++) {
        Estimate value = values.apply(result).get(k);
        covered += Math.abs(value.mean() - exact[k]) <= 2 * value.error() ? 1 : 0;
      }
    }
    return (double) covered / (results.size() * exact.length);
  }
}
