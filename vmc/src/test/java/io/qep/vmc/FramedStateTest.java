package io.qep.vmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.qep.models.BadInputException;
import io.qep.models.PauliSum;
import io.qep.models.solver.Amplitudes;
import io.qep.models.solver.CentralDifference;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Response;
import io.qep.models.solver.Snapshot;
import io.qep.models.solver.State;
import io.qep.models.solver.Supervisor;
import io.qep.models.solver.Warning;
import io.qep.reference.Exact;
import io.qep.vmc.state.LogPsi;
import io.qep.vmc.state.VariationalState;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What is asked of a state that was found in a frame, against the exact solver. */
class FramedStateTest {
  private static final RbmSolver NEURAL =
      Vmc.rbm(VmcSettings.defaults().stepSamples(1024)).escalation(RbmSolver.Escalation.NEURAL);

  /** Beside four errors, there is room for what so small an RBM cannot hold. */
  private static void assertAgrees(Measurement found, Measurement exact, double bias) {
    for (int k = 0; k < exact.size(); k++) {
      Estimate own = found.estimate(k);
      assertThat(own.mean()).isCloseTo(exact.means()[k], within(4 * own.error() + bias));
    }
  }

  private static List<PauliSum> operators(int spins, String... texts) {
    return Stream.of(texts).map(text -> PauliSum.parse(spins, text)).toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"about z", "rotation", "circuit", "tapered"})
  void everyQuestionIsAnsweredInTheUsersBasis(String kind) {
    var random = new Random(7);
    PauliSum ising = Systems.ring(8, "-Zi Zj - 1.4 Xi - 0.1 Zi");
    UnaryOperator<PauliSum> disguise =
        switch (kind) {
          case "rotation" -> Disguises.rotation(8, random);
          case "circuit" -> Disguises.circuit(8, 2, random);
          default -> UnaryOperator.identity();
        };
    PauliSum hamiltonian =
        switch (kind) {
          case "about z" -> Systems.ring(8, "-Zi Zj - 1.1 Xi + 0.8 Yi - 0.1 Zi");
          case "tapered" -> Systems.toricCode(2, 2, 0.4, 0);
          default -> disguise.apply(ising);
        };
    List<PauliSum> outputs =
        operators(8, "X0", "Z0 Z1 Z4 Z3", "Z2", "Y1 + X2 X5").stream().map(disguise).toList();
    PauliSum cost = disguise.apply(PauliSum.parse(8, "X0 + 0.5 X3"));
    State<PauliSum> exact = Exact.spins().settle(hamiltonian);
    State<PauliSum> state = NEURAL.settle(hamiltonian, 3);

    assertThat(state.frame()).isPresent();
    assertThat(state.warnings()).isEmpty();
    assertThat(state.energy().mean()).isCloseTo(exact.energy().mean(), within(1e-3));
    assertAgrees(state.measure(outputs), exact.measure(outputs), 2e-3);
    Response response = exact.responses(List.of(cost), outputs).get(0);
    Response found = state.responses(List.of(cost), outputs).get(0);
    assertAgrees(found.slopes(), response.slopes(), 0.01);
    assertThat(found.susceptibility().orElseThrow().mean())
        .isCloseTo(
            response.susceptibility().orElseThrow().mean(),
            within(4 * found.susceptibility().orElseThrow().error() + 0.005));
    assertAgrees(
        CentralDifference.of(state.nudge(cost, new double[] {0.02, -0.02}, outputs)).slopes(),
        response.slopes(),
        0.01);
    assertAgrees(state.renyi2(0, 1, 4), exact.renyi2(0, 1, 4), 5e-3);
    assertSamplesAreInTheZBasis(VariationalState.of(state), exact);

    State<PauliSum> restored = NEURAL.restore(hamiltonian, state.stored().orElseThrow(), 3);
    assertThat(restored.amplitudes().orElseThrow().fidelity(state.amplitudes().orElseThrow()))
        .isCloseTo(1, within(1e-12));
    assertThat(
            NEURAL.settle(hamiltonian, state.snapshot().orElseThrow(), 4).steps().get(0).variance())
        .isLessThan(state.steps().get(0).variance() / 3);
  }

  private static void assertSamplesAreInTheZBasis(
      VariationalState<PauliSum> state, State<PauliSum> exact) {
    double[][] all =
        IntStream.range(0, 256)
            .mapToObj(k -> IntStream.range(0, 8).mapToDouble(i -> 1 - 2 * (k >> i & 1)).toArray())
            .toArray(double[][]::new);
    LogPsi log = state.logPsi(all);
    var vector = new Amplitudes(new double[256], new double[256]);
    Arrays.setAll(vector.real(), k -> Math.exp(log.logModulus()[k]) * Math.cos(log.phase()[k]));
    Arrays.setAll(
        vector.imaginary(), k -> Math.exp(log.logModulus()[k]) * Math.sin(log.phase()[k]));
    assertThat(vector.fidelity(exact.amplitudes().orElseThrow())).isGreaterThan(0.999);
    assertAgrees(
        state.estimate(
            1,
            List.of(
                rows -> Arrays.stream(rows.get(0)).mapToDouble(s -> s[0] * s[1] + s[2]).toArray())),
        exact.measure(operators(8, "Z0 Z1 + Z2")),
        5e-3);
  }

  @Property(tries = 3, seed = "8", shrinking = ShrinkingMode.OFF)
  void rotationsRenumberingAndACircuitChangeNeitherTheErrorNorTheWork(@ForAll long seed) {
    var random = new Random(seed);
    PauliSum plain = Systems.torus(4, 4, "-Zi Zr - Zi Zd - 3 Xi");
    double energy = Exact.spins().settle(plain).energy().mean();
    RbmSolver solver = Vmc.rbm(VmcSettings.defaults().stepSamples(1024));
    State<PauliSum> usual = solver.settle(plain, seed);
    PauliSum turned =
        Disguises.rotation(16, random).andThen(Disguises.renumbering(16, random)).apply(plain);
    State<PauliSum> state = solver.settle(turned, seed);
    // The variance is the measure of the error that has no noise of its own to speak of.
    assertThat(state.ansatz()).isEqualTo(usual.ansatz());
    assertThat(state.variance()).isLessThan(3 * usual.variance());
    assertThat(state.steps()).hasSizeLessThan(3 * usual.steps().size());
    for (State<PauliSum> found :
        List.of(state, solver.settle(Disguises.circuit(16, 2, random).apply(plain), seed))) {
      assertThat(found.warnings()).isEmpty();
      assertThat(found.energy().mean())
          .isCloseTo(energy, within(4 * found.energy().error() + 1e-5 * -energy));
    }
  }

  @Test
  void aCostThatLeavesTheTaperedSectorIsAnsweredByAStateAsWritten() {
    PauliSum hamiltonian = Systems.toricCode(2, 2, 0.4, 0);
    List<PauliSum> field = operators(8, "Z0");
    State<PauliSum> state = Vmc.rbm().frame(RbmSolver.Frame.FOUND).settle(hamiltonian);
    assertThat(state.frame().orElseThrow()).contains("leaves 3 of the 8");
    assertAgrees(
        state.response(field.get(0), field),
        Exact.spins().settle(hamiltonian).response(field.get(0), field),
        0.02);
  }

  @Test
  void aPureToricCodeSaysThatItIsDegenerate() {
    State<PauliSum> state = Vmc.rbm().settle(Systems.toricCode(4, 4, 0, 0));
    assertThat(state.energy().mean()).isCloseTo(-32, within(1e-9));
    assertThat(state.warnings()).extracting(Warning::kind).contains("degenerate ground state");
  }

  @Test
  void samplesOfManySpinsComeFromASecondStateOrNameTheKeyThatKeepsZ() {
    VmcSettings quick = VmcSettings.defaults().accuracy(1e-3).budget(0);
    State<PauliSum> easy = Vmc.rbm(quick).settle(Systems.ring(22, "-Xi Xj - 0.5 Xi - 3 Zi"));
    assertThat(easy.frame()).isPresent();
    double[][] rows = VariationalState.of(easy).sample(2000);
    assertThat(Arrays.stream(rows).flatMapToDouble(Arrays::stream).average().orElseThrow())
        .isCloseTo(easy.measure(operators(22, "mean(Z)")).means()[0], within(0.02));

    State<PauliSum> hard =
        Vmc.rbm(quick.maxSteps(4).stepSamples(256))
            .settle(Systems.torus(4, 6, "-3 Xi Zl Zr Zu Zd - Zi Zr - Zi Zd"));
    assertThatThrownBy(() -> VariationalState.of(hard).sample(1))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("RbmSolver.Frame.Z");
  }

  @Test
  void aCheckpointCarriesItsFrameAndASettingOfTheZBasisKeepsThat() {
    PauliSum hamiltonian = Systems.ring(14, "-Xi Xj - 1.5 Zi - 0.2 Xi");
    var last = new AtomicReference<Snapshot>();
    NEURAL
        .supervised(
            new Supervisor() {
              @Override
              public void checkpoint(Supplier<Snapshot> state) {
                last.set(state.get());
              }
            })
        .settle(hamiltonian);
    assertThat(NEURAL.settle(hamiltonian, last.get(), 1).energy().mean())
        .isCloseTo(Exact.spins().settle(hamiltonian).energy().mean(), within(2e-3));
    RbmSolver written = Vmc.rbm(VmcSettings.defaults().accuracy(1e-2)).frame(RbmSolver.Frame.Z);
    assertThat(written.settle(hamiltonian).frame()).isEmpty();
    assertThatThrownBy(() -> written.settle(hamiltonian, last.get(), 1))
        .hasMessageContaining("in the Z basis");
    assertThatThrownBy(() -> NEURAL.frame(RbmSolver.Frame.FOUND).complex(true).check(hamiltonian))
        .hasMessageContaining("do not go with a frame");
  }
}
