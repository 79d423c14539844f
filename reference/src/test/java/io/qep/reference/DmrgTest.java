package io.qep.reference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.qep.internal.mps.SiteOrder;
import io.qep.internal.mps.SpinChain;
import io.qep.models.BadInputException;
import io.qep.models.Lattice;
import io.qep.models.LatticeModel;
import io.qep.models.PauliSum;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Nudged;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import io.qep.models.testing.RandomOperators;
import io.qep.models.testing.SpinCase;
import io.qep.numerics.Parallel;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;

class DmrgTest {
  @ParameterizedTest
  @FieldSource("io.qep.models.testing.SpinCase#NAMES")
  void knownCasesMatchScipy(String name) {
    SpinCase known = SpinCase.load(name);
    SpinCase.Expected expected = known.expected();
    State<PauliSum> free = Dmrg.spins().settle(known.hamiltonian());
    assertThat(free.energy().mean()).isCloseTo(expected.energy(), within(1e-8));
    assertThat(free.measure(known.model().outputs()).means())
        .containsExactly(expected.outputs(), within(1e-6));
    assertThat(free.variance()).isLessThan(1e-8);
    assertThat(free.warnings()).isEmpty();
    assertThat(
            free.amplitudes()
                .orElseThrow()
                .fidelity(Exact.spins().settle(known.hamiltonian()).amplitudes().orElseThrow()))
        .isCloseTo(1, within(1e-9));

    PauliSum cost = known.nudge(free.measure(known.probes()).means());
    double beta = expected.beta();
    List<Nudged<PauliSum>> sides =
        free.nudge(cost, new double[] {beta, -beta}, known.model().terms());
    assertThat(known.gradient(sides.get(0).shifts().times(1 / beta).means()))
        .containsExactly(expected.positive(), within(1e-4));
    assertThat(known.gradient(sides.get(1).shifts().times(-1 / beta).means()))
        .containsExactly(expected.negative(), within(1e-4));
    Measurement response = free.response(cost, known.model().terms());
    assertThat(known.gradient(response.means())).containsExactly(expected.response(), within(1e-4));
    assertThat(response.warnings()).isEmpty();
  }

  /** Free fermions give the open critical chain E = 1 − 1/sin(π/(4N + 2)). */
  @Test
  void theCriticalChainOfAHundredMatchesFreeFermions() {
    State<PauliSum> state =
        Dmrg.spins().settle(LatticeModel.ising(Lattice.chain(100, false), 1, 1).hamiltonian());
    assertThat(state.energy().mean() / (1 - 1 / Math.sin(Math.PI / 402)))
        .isCloseTo(1, within(1e-8));
    assertThat(state.warnings()).isEmpty();
    assertThat(state.figures().get("bond_dimension").intValue()).isBetween(12, 64);
  }

  @Provide
  Arbitrary<PauliSum> operators() {
    return Arbitraries.integers().between(1, 7).flatMap(spins -> RandomOperators.sums(spins, 14));
  }

  @Property(seed = "1", tries = 300)
  void anyPauliSumHasTheEnergyOfExactDiagonalization(@ForAll("operators") PauliSum hamiltonian) {
    State<PauliSum> state = Dmrg.spins().settle(hamiltonian);
    assertThat(state.energy().mean())
        .isCloseTo(Exact.spins().settle(hamiltonian).energy().mean(), within(1e-8));
    assertThat(state.measure(List.of(hamiltonian)).means()[0])
        .isCloseTo(state.energy().mean(), within(1e-10));
  }

  /**
   * Couplings of one strength between all pairs need three channels: none, one or both ends placed.
   */
  @Test
  void theOperatorIsCompressedToItsRank() {
    String all = IntStream.range(0, 30).mapToObj(i -> "Z" + i).collect(Collectors.joining(" + "));
    assertThat(
            Arrays.stream(
                    new SpinChain(PauliSum.parse(30, "(" + all + ")^2"), SiteOrder.numbered(30))
                        .channels())
                .max())
        .hasValue(3);
  }

  @Test
  void aBondThatIsTooSmallIsReportedWithItsVariance() {
    PauliSum hamiltonian = LatticeModel.heisenberg(Lattice.ring(10), 1).hamiltonian();
    State<PauliSum> state = Dmrg.spins().bondDimension(4).settle(hamiltonian);
    double square = state.measure(List.of(hamiltonian.squared())).means()[0];
    assertThat(state.variance())
        .isGreaterThan(0.1)
        .isCloseTo(square - Math.pow(state.energy().mean(), 2), within(1e-9));
    assertThat(state.figures()).containsEntry("bond_dimension", 4);
    assertThat(state.figures().get("truncation_error").doubleValue()).isGreaterThan(1e-3);
    assertThat(state.warnings()).extracting(Warning::kind).contains("truncated");
  }

  @Test
  void anOrderedChainThatPicksOneWellSaysSo() {
    State<PauliSum> state =
        Dmrg.spins().settle(LatticeModel.ising(Lattice.chain(40, false), 1, 0.2).hamiltonian());
    assertThat(state.warnings()).extracting(Warning::kind).containsExactly("broken symmetry");
  }

  /** One well has the magnetization (1 − h²)^⅛ of the infinite chain. */
  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6})
  void aFieldOnOneSpinPicksTheWellOfAnOrderedRingFromAnyStart(long seed) {
    PauliSum hamiltonian =
        LatticeModel.ising(Lattice.ring(30), 1, 0.3)
            .hamiltonian()
            .plus(PauliSum.parse(30, "0.05 Z11"));
    assertThat(
            Dmrg.spins()
                .cutoff(1e-10)
                .settle(hamiltonian, seed)
                .measure(List.of(PauliSum.parse(30, "Z25")))
                .means()[0])
        .isCloseTo(-Math.pow(0.91, 0.125), within(1e-5));
  }

  @Test
  void aWarmStartConvergesWithinSweepsThatAColdOneCannot() {
    PauliSum hamiltonian = LatticeModel.ising(Lattice.chain(20, false), 1, 1.5).hamiltonian();
    State<PauliSum> nearby =
        Dmrg.spins().settle(LatticeModel.ising(Lattice.chain(20, false), 1, 1.51).hamiltonian());
    assertThat(Dmrg.spins().maxSweeps(2).settle(hamiltonian, nearby, 1).warnings()).isEmpty();
    assertThat(Dmrg.spins().maxSweeps(2).settle(hamiltonian).warnings())
        .extracting(Warning::kind)
        .contains("not converged");
  }

  /** A spin in the field (h, 0, 0) has d⟨Y⟩/dβ = −1/h under βY. */
  @Test
  void anImaginaryNudgeMovesARealState() {
    List<PauliSum> y = List.of(PauliSum.parse(3, "Y0"));
    State<PauliSum> free = Dmrg.spins().settle(PauliSum.parse(3, "2 X0 - X1 - X2 - Z1 Z2"));
    assertThat(free.response(y.get(0), y).means()[0]).isCloseTo(-0.5, within(1e-5));
  }

  @Test
  void theThreadCountChangesNoNumber() {
    PauliSum hamiltonian = LatticeModel.heisenberg(Lattice.ring(12), 1).hamiltonian();
    assertThat(Parallel.withThreads(1, () -> Dmrg.spins().settle(hamiltonian).energy()))
        .isEqualTo(Parallel.withThreads(4, () -> Dmrg.spins().settle(hamiltonian).energy()));
  }

  @Test
  void whatCannotFitIsRefusedWithItsSize() {
    PauliSum hamiltonian = LatticeModel.ising(Lattice.chain(100, false), 1, 1).hamiltonian();
    assertThatThrownBy(() -> Dmrg.spins().bondDimension(10_000).check(hamiltonian))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("GB");
  }
}
