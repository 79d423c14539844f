package io.qep.vmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.qep.models.BadInputException;
import io.qep.models.ComputationException;
import io.qep.models.Lattice;
import io.qep.models.LatticeModel;
import io.qep.models.Pauli;
import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import io.qep.models.solver.Effort;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Nudged;
import io.qep.models.solver.Response;
import io.qep.models.solver.Snapshot;
import io.qep.models.solver.Solver;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import io.qep.models.testing.SpinCase;
import io.qep.numerics.Parallel;
import io.qep.numerics.Vectors;
import io.qep.reference.Exact;
import io.qep.vmc.internal.analysis.ConnectedElements;
import io.qep.vmc.internal.analysis.Conservation;
import io.qep.vmc.internal.analysis.OffDiagonalTerm;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The pilot as a second opinion, and as a factor of the wavefunction. */
class PilotTest {
  private static final RbmSolver PILOT = Vmc.rbm().escalation(RbmSolver.Escalation.ALWAYS);
  private static final PauliSum HEISENBERG = Systems.ring(6, "Xi Xj + Yi Yj + Zi Zj");

  /** A strongly dimerized chain across the numbering, with a chiral term. */
  private static final PauliSum COMPLEX =
      PauliSum.parse(
          5,
          "X0 X3 + Y0 Y3 + 0.7 Z0 Z3 + 0.5 X3 Y1 Z4 + Z1 Z4 - 0.4 X1 + 0.3 Y2 + X2 X4 + 0.2 Z0 - 0.6 X4");

  private static void assertAgrees(Measurement found, Measurement exact, double bias) {
    for (int k = 0; k < exact.size(); k++) {
      double value = exact.estimate(k).mean();
      assertThat(found.estimate(k).mean())
          .isCloseTo(
              value, within(4.5 * found.estimate(k).error() + bias * Math.abs(value) + 1e-9));
    }
    assertThat(found.warnings()).isEmpty();
  }

  @Test
  void itsSamplesAndPhasesAreThoseOfTheExactState() {
    State<PauliSum> exact = Exact.spins().settle(COMPLEX);
    State<PauliSum> state = PILOT.settle(COMPLEX);
    assertThat(state.amplitudes().orElseThrow().fidelity(exact.amplitudes().orElseThrow()))
        .isGreaterThan(1 - 1e-6);
    List<PauliSum> observables =
        Stream.of("Z0 Z3", "Y2", "X3 Y1 Z4", "X0 X3", "Z1")
            .map(text -> PauliSum.parse(5, text))
            .toList();
    assertAgrees(state.measure(observables), exact.measure(observables), 0);
  }

  /** The first cost leads out of the sector, and the second makes a real state complex. */
  @ParameterizedTest
  @ValueSource(strings = {"X0", "Y0 + X1 Y2 Z3", "Z0 Z1"})
  void itFollowsAnyNudgeOnSharedSamples(String text) {
    PauliSum cost = PauliSum.parse(6, text);
    List<PauliSum> observables = List.of(cost, PauliSum.parse(6, "X0 X1"));
    State<PauliSum> exact = Exact.spins().settle(HEISENBERG);
    State<PauliSum> state = PILOT.settle(HEISENBERG);
    Measurement response = state.response(cost, observables);
    assertAgrees(response, exact.response(cost, observables), 0.002);
    assertThat(response.estimate(0).error())
        .isLessThan(0.03 * Math.abs(response.estimate(0).mean()));
    Nudged<PauliSum> found = state.nudge(cost, new double[] {0.3}, observables).get(0);
    Nudged<PauliSum> known = exact.nudge(cost, new double[] {0.3}, observables).get(0);
    assertAgrees(found.shifts(), known.shifts(), 0);
    assertAgrees(found.energyShift(), known.energyShift(), 1e-4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"X0", "Y0 + X1 Y2 Z3", "Z0 Z1"})
  void oneThatHasConvergedIsCalledDmrgAndHasNoNoise(String text) {
    PauliSum cost = PauliSum.parse(6, text);
    List<PauliSum> observables = List.of(cost, PauliSum.parse(6, "X0 X1"));
    State<PauliSum> exact = Exact.spins().settle(HEISENBERG);
    State<PauliSum> state = Vmc.rbm().settle(HEISENBERG);
    assertThat(state.plan().get(0))
        .extracting("ansatz", "outcome")
        .containsExactly("dmrg", "answered");
    assertThat(state.measure(observables).means())
        .containsExactly(exact.measure(observables).means(), within(1e-7));
    Response found = state.responses(List.of(cost), observables).get(0);
    Response known = exact.responses(List.of(cost), observables).get(0);
    assertThat(found.slopes().estimates()).allMatch(slope -> slope.error() < 1e-3);
    assertThat(found.slopes().means())
        .containsExactly(
            known.slopes().means(), within(1e-3 * Vectors.norm(known.slopes().means())));
    assertThat(found.susceptibility().orElseThrow().mean())
        .isCloseTo(known.susceptibility().orElseThrow().mean(), withinPercentage(0.2));
    double[] beta = {0.3};
    assertThat(state.nudge(cost, beta, observables).get(0).shifts().means())
        .containsExactly(
            exact.nudge(cost, beta, observables).get(0).shifts().means(), within(1e-6));
  }

  /** A small budget holds the bond dimension at 8, where the factor has something to add. */
  @Test
  void theFactorLowersTheEnergyOfATruncatedPilotWhichWarns() {
    PauliSum square = LatticeModel.heisenberg(Lattice.square(4, 4, true), 1).hamiltonian();
    State<PauliSum> state =
        Vmc.rbm(VmcSettings.defaults().budget(0.15))
            .escalation(RbmSolver.Escalation.ALWAYS)
            .settle(square);
    assertThat(state.energy().mean())
        .isBetween(
            -44.913933,
            state.figures().get("pilot_energy").doubleValue() - 4 * state.energy().error());
    assertThat(state.warnings()).extracting(Warning::kind).contains("rough state");
  }

  @Test
  void anOrderedRingHoldsBothWellsWithNoWarning() {
    for (RbmSolver solver : List.of(PILOT, Vmc.rbm())) {
      State<PauliSum> state = solver.settle(Systems.isingRing(14, -0.2));
      Estimate magnetization = state.measure(List.of(PauliSum.parse(14, "Z0"))).estimate(0);
      assertThat(magnetization.mean()).isCloseTo(0, within(4.5 * magnetization.error() + 1e-12));
      assertThat(state.warnings()).isEmpty();
    }
  }

  @Test
  void aHealthyRbmIsKeptAsItIs() {
    PauliSum hamiltonian = SpinCase.load("ising-8").hamiltonian();
    State<PauliSum> state = Vmc.rbm().settle(hamiltonian);
    assertThat(state.ansatz().orElseThrow()).contains("real RBM");
    assertThat(state.energy())
        .isEqualTo(Vmc.rbm(VmcSettings.defaults().budget(0)).settle(hamiltonian).energy());
    assertThat(state.figures().get("pilot_energy").doubleValue())
        .isCloseTo(SpinCase.load("ising-8").expected().energy(), within(1e-5));
  }

  @Test
  void aConstantAndAnExtremeScaleGetNoPilot() {
    assertThat(Vmc.rbm().settle(PauliSum.parse(2, "3")).warnings()).isEmpty();
    assertThatThrownBy(
            () -> Vmc.rbm().settle(PauliSum.parse(2, "1e200 Z0 Z1 - 1e200 X0 - 1e200 X1")))
        .isInstanceOf(ComputationException.class);
  }

  @Test
  void neitherThreadsNorTheUnitOfEnergyChangeIt() {
    Supplier<Estimate> output =
        () -> PILOT.settle(COMPLEX).measure(List.of(PauliSum.parse(5, "Y2"))).estimate(0);
    assertThat(Parallel.withThreads(1, output)).isEqualTo(Parallel.withThreads(3, output));
    for (double unit : new double[] {1e-6, 1e6}) {
      State<PauliSum> state = PILOT.settle(COMPLEX.times(unit));
      assertThat(state.energy().mean() / unit)
          .isCloseTo(Exact.spins().settle(COMPLEX).energy().mean(), within(1e-6));
      assertThat(state.warnings()).isEmpty();
    }
  }

  @Property(seed = "3", tries = 60)
  void aDamagedSavedPilotIsRefusedOrStillAState(@ForAll long seed) {
    Solver<PauliSum> quick = PILOT.at(Effort.TRAINING);
    Snapshot saved = quick.settle(COMPLEX).snapshot().orElseThrow();
    var random = new Random(seed);
    double[] numbers =
        Arrays.copyOf(
            saved.parameters(),
            saved.parameters().length + random.nextInt(8) / 7 * (random.nextInt(21) - 10));
    numbers[random.nextInt(14)] = new double[] {-1, 0, 2, 7, 1e18, 0.5}[random.nextInt(6)];
    try {
      assertThat(quick.settle(COMPLEX, new Snapshot(saved.shape(), numbers), 1).energy().mean())
          .isFinite();
    } catch (BadInputException e) {
      assertThat(e).hasMessageStartingWith("the saved wavefunction is");
    }
  }

  @Property(seed = "4", tries = 60)
  void everyConservedStringIsFound(@ForAll long seed) {
    PauliSum hamiltonian =
        new RandomHamiltonians(seed).draw(RandomHamiltonians.Kind.CONSERVED_STRINGS);
    int spins = hamiltonian.sites();
    Assume.that(spins <= 6);
    Predicate<PauliString> conserved =
        string -> hamiltonian.terms().stream().allMatch(term -> term.string().commutesWith(string));
    long count =
        IntStream.range(0, 1 << 2 * spins)
            .mapToObj(
                code -> {
                  Map<Integer, Pauli> factors = new TreeMap<>();
                  IntStream.range(0, spins)
                      .filter(i -> (code >> 2 * i & 3) > 0)
                      .forEach(i -> factors.put(i, Pauli.values()[(code >> 2 * i & 3) - 1]));
                  return PauliString.of(factors);
                })
            .filter(conserved)
            .count();
    List<PauliString> generators = Conservation.of(hamiltonian).strings();
    assertThat(generators).allMatch(conserved).doesNotHaveDuplicates();
    assertThat(1L << generators.size()).isEqualTo(count);
  }

  @Test
  void aMagnetizationIsConservedInEachPartThatOnlyExchanges() {
    PauliSum parts =
        PauliSum.parse(6, "X0 X2 + Y0 Y2 + X1 X3 + Y1 Y3 + X4 X5 + Y4 Y5 + X5 + Z0 Z1 + Z3 Z4");
    assertThat(
            Conservation.magnetizations(
                6, OffDiagonalTerm.of(ConnectedElements.of(parts, new BitSet()))))
        .extracting(BitSet::toString)
        .containsExactly("{0, 2}", "{1, 3}");
    assertThat(Conservation.of(Systems.ring(5, "Xi Xj + Yi Yj + Zi Zj")).forcesDegeneracy())
        .isTrue();
    assertThat(Conservation.of(HEISENBERG).forcesDegeneracy()).isFalse();
  }
}
