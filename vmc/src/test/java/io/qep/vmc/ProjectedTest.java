package io.qep.vmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.qep.models.Lattice;
import io.qep.models.LatticeModel;
import io.qep.models.Pauli;
import io.qep.models.PauliSum;
import io.qep.models.UnitCell;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Nudged;
import io.qep.models.solver.Snapshot;
import io.qep.models.solver.State;
import io.qep.models.solver.Supervisor;
import io.qep.models.solver.Warning;
import io.qep.numerics.Parallel;
import io.qep.numerics.Vectors;
import io.qep.reference.Exact;
import io.qep.vmc.state.VariationalState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProjectedTest {
  private static final VmcSettings QUICK =
      VmcSettings.defaults().maxSteps(60).stepSamples(2048).samples(8192);
  private static final LatticeModel MAGNET = LatticeModel.j1j2(Lattice.square(3, 4, true), 1, 0.3);

  private static void assertEnergy(State<PauliSum> state, double exact) {
    assertThat(state.energy().mean())
        .isCloseTo(exact, within(2e-4 * Math.abs(exact) + 4 * state.energy().error()));
  }

  /** Within four errors, and a share for what the ansatz lacks. */
  private static void assertClose(Measurement found, Measurement exact, double share) {
    assertThat(found.warnings()).isEmpty();
    for (int k = 0; k < exact.size(); k++) {
      assertThat(found.means()[k])
          .isCloseTo(
              exact.means()[k],
              within(4 * found.estimate(k).error() + share * Vectors.norm(exact.means())));
    }
  }

  private static List<PauliSum> operators(int spins, String... texts) {
    return Stream.of(texts).map(text -> PauliSum.parse(spins, text)).toList();
  }

  @Test
  void aFrustratedMagnetHasItsEnergyMeansAndResponses() {
    State<PauliSum> exact = Exact.spins().settle(MAGNET.hamiltonian());
    State<PauliSum> found = Vmc.projected(QUICK).settle(MAGNET.hamiltonian());
    assertEnergy(found, exact.energy().mean());
    assertThat(found.warnings()).isEmpty();
    List<PauliSum> outputs =
        operators(12, "Z0 Z1", "X0 X5", "Y0 Y1 Z2 Z3", "X0 X1 X4 X5", "Z3", "X0");
    assertClose(found.measure(outputs), exact.measure(outputs), 0.005);

    List<PauliSum> couplings =
        MAGNET.couplings().stream().map(LatticeModel.Coupling::operator).toList();
    Measurement slopes = found.response(outputs.get(0), couplings);
    assertClose(slopes, exact.response(outputs.get(0), couplings), 0.03);
    // Scaling H changes no state.
    assertThat(slopes.means()[0] + 0.3 * slopes.means()[1]).isCloseTo(0, within(1e-5));
  }

  /** The two parts of this observable have slopes that all but cancel. */
  @Test
  void aSmallResponseIsMeasuredForLongerAndKeepsAnHonestError() {
    PauliSum ring = LatticeModel.j1j2(Lattice.ring(12), 1, 0.2).hamiltonian();
    State<PauliSum> exact = Exact.spins().settle(ring);
    PauliSum cost = Systems.ring(12, "Zi Zj");
    List<PauliSum> parts = List.of(Systems.ring(12, "Xi Xj"), cost);
    double[] known = exact.response(cost, parts).means();
    List<PauliSum> small =
        List.of(parts.get(0).plus(parts.get(1).times(-0.98 * known[0] / known[1])));
    State<PauliSum> state = Vmc.projected(QUICK).settle(ring, 2);
    Estimate usual = state.response(cost, parts).estimate(0);
    Estimate found = state.response(cost, small).estimate(0);
    assertThat(found.error()).isLessThan(usual.error() / 2);
    assertThat(found.mean())
        .isCloseTo(0.02 * known[0], within(4 * found.error() + 2e-3 * Math.abs(known[0])));
  }

  @Test
  void aNudgeMayBreakTheLatticeSymmetryAndTheSpinFlip() {
    PauliSum ring = LatticeModel.j1j2(Lattice.ring(8), 1, 0.3).hamiltonian();
    State<PauliSum> exact = Exact.spins().settle(ring);
    State<PauliSum> found = Vmc.projected(QUICK.maxSteps(200)).settle(ring);
    List<PauliSum> observables = operators(8, "Z0", "Z1", "Z0 Z1", "X2 X3");
    PauliSum cost = PauliSum.parse(8, "Z0 + 0.5 Z1 Z2");
    assertClose(found.response(cost, observables), exact.response(cost, observables), 0.03);
    Nudged<PauliSum> nudged = found.nudge(cost, new double[] {0.3}, observables).get(0);
    Nudged<PauliSum> known = exact.nudge(cost, new double[] {0.3}, observables).get(0);
    assertClose(nudged.shifts(), known.shifts(), 0.03);
    assertClose(nudged.energyShift(), known.energyShift(), 0.03);
    assertEnergy(nudged.state(), known.state().energy().mean());
  }

  /** A ring of 4n + 2 spins has its ground state at π, and its triplet at 0. */
  @Test
  void theSearchFindsASectorThatIsNotTrivialAndAChosenOneGivesTheGap() {
    PauliSum ring = LatticeModel.heisenberg(Lattice.ring(10), 1).hamiltonian();
    State<PauliSum> ground = Vmc.projected(QUICK).settle(ring);
    assertEnergy(ground, -18.061785);
    assertThat(ground.sector())
        .containsEntry("wave_vector", List.of(1.0))
        .containsEntry("spin_flip", "odd");
    State<PauliSum> triplet = Vmc.projected(QUICK).waveVector(0).settle(ring);
    assertEnergy(triplet, -16.368829);
    assertThat(triplet.isLowest()).isFalse();
    assertEnergy(Vmc.projected(QUICK).magnetization(-2).settle(ring), -16.368829);
  }

  /** One free fermion, above the vacuum of the periodic modes. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.5, 1})
  void anIsingRingHasItsDispersion(double wave) {
    DoubleUnaryOperator mode = k -> Math.sqrt(1 + 4 - 4 * Math.cos(Math.PI * k));
    double vacuum = -IntStream.range(0, 8).mapToDouble(m -> mode.applyAsDouble(m / 4.0)).sum();
    State<PauliSum> found =
        Vmc.projected(QUICK.maxSteps(150))
            .waveVector(wave)
            .spinFlip(ProjectedSolver.Parity.ODD)
            .settle(Systems.isingRing(8, 2));
    assertEnergy(found, vacuum + 2 * mode.applyAsDouble(wave));
  }

  @Test
  void aFieldChoosesTheMagnetizationAndAnOddRingSaysThatItIsDegenerate() {
    LatticeModel ladder = LatticeModel.j1j2(Lattice.of(UnitCell.ladder(2), true, 5), 1, 0.2);
    PauliSum tilted = ladder.hamiltonian().plus(ladder.siteMean(Pauli.Z).times(35));
    double lowest = Exact.spins().settle(tilted).energy().mean();
    for (int seed = 1; seed <= 3; seed++) {
      assertEnergy(Vmc.projected(QUICK.budget(0)).settle(tilted, seed), lowest);
    }
    State<PauliSum> odd =
        Vmc.projected(QUICK).settle(LatticeModel.heisenberg(Lattice.ring(7), 1).hamiltonian());
    assertEnergy(odd, -11.420717);
    assertThat(odd.warnings()).extracting(Warning::kind).containsExactly("degenerate ground state");
  }

  /**
   * χ² of 20 independent cells passes 60 once in 10⁵ trials. Each chain gives four samples, which
   * widens it by 3 at most.
   */
  @Test
  void itsSamplesFollowItsOwnSquare() {
    VariationalState<PauliSum> state =
        VariationalState.of(
            Vmc.projected(QUICK)
                .waveVector(2 / 3.0)
                .settle(LatticeModel.heisenberg(Lattice.ring(6), 1).hamiltonian()));
    Map<List<Double>, Long> counts =
        Arrays.stream(state.sample(4096))
            .collect(
                Collectors.groupingBy(
                    row -> Arrays.stream(row).boxed().toList(), Collectors.counting()));
    List<List<Double>> seen = List.copyOf(counts.keySet());
    double[] squares =
        Arrays.stream(
                state
                    .logPsi(
                        seen.stream()
                            .map(row -> row.stream().mapToDouble(v -> v).toArray())
                            .toArray(double[][]::new))
                    .logModulus())
            .map(log -> Math.exp(2 * log))
            .toArray();
    Vectors.scale(4096 / Arrays.stream(squares).sum(), squares);
    assertThat(
            IntStream.range(0, seen.size())
                .mapToDouble(k -> Math.pow(counts.get(seen.get(k)) - squares[k], 2) / squares[k])
                .sum())
        .isLessThan(3 * 60);
    assertThat(seen.size()).isBetween(6, 20);
  }

  @Test
  void aCheckpointGoesOnToTheSameBitsOnAnyThreadsAndASavedStateStartsAnother() {
    ProjectedSolver solver = Vmc.projected(QUICK.maxSteps(10).tolerance(1e-12).budget(0));
    List<Snapshot> checkpoints = new ArrayList<>();
    State<PauliSum> whole =
        solver
            .supervised(
                new Supervisor() {
                  @Override
                  public void checkpoint(Supplier<Snapshot> state) {
                    checkpoints.add(state.get());
                  }
                })
            .settle(MAGNET.hamiltonian(), 3);
    assertThat(checkpoints).hasSize(9);
    State<PauliSum> resumed =
        Parallel.withThreads(1, () -> solver.settle(MAGNET.hamiltonian(), checkpoints.get(4), 3));
    assertThat(resumed.steps()).hasSize(5);
    assertThat(resumed.energy()).isEqualTo(whole.energy());

    Snapshot saved = whole.snapshot().orElseThrow();
    PauliSum nearby = LatticeModel.j1j2(MAGNET.lattice(), 1, 0.32).hamiltonian();
    assertEnergy(solver.settle(nearby, saved, 1), Exact.spins().settle(nearby).energy().mean());
    assertThatThrownBy(() -> solver.hiddenUnits(4).settle(nearby, saved, 1))
        .hasMessageContaining("keys to match");
    assertThatThrownBy(
            () ->
                solver.settle(
                    nearby, new Snapshot(saved.shape(), Arrays.copyOf(saved.parameters(), 50)), 1))
        .hasMessageContaining("damaged");
  }

  /** By Lieb's theorem its spin is 2, so five magnetizations have one energy. */
  @Test
  void aFerrimagnetSaysThatItsLevelIsNotSingle() {
    var cell =
        new UnitCell(new double[][] {{1, 0}, {0, 1}}, new double[][] {{0, 0}, {0.5, 0}, {0, 0.5}});
    State<PauliSum> found =
        Vmc.projected(QUICK.budget(0))
            .settle(LatticeModel.heisenberg(Lattice.of(cell, true, 2, 2), 1).hamiltonian());
    assertEnergy(found, -23.296922);
    assertThat(found.warnings())
        .extracting(Warning::kind)
        .anyMatch(kind -> kind.contains("degenerate"));
  }

  @Test
  void aSectorThatIsNotThereIsRefused() {
    PauliSum ring = Systems.isingRing(6, 1);
    assertThatThrownBy(() -> Vmc.projected().representation("B2").check(ring))
        .hasMessageContaining("has A, B");
    assertThatThrownBy(
            () ->
                Vmc.projected()
                    .spinFlip(ProjectedSolver.Parity.ODD)
                    .check(ring.plus(PauliSum.parse(6, "Z0"))))
        .hasMessageContaining("no symmetry");
    assertThatThrownBy(
            () -> Vmc.projected(QUICK).representation("B").settle(Systems.isingRing(4, 1)))
        .hasMessageContaining("no state");
  }
}
