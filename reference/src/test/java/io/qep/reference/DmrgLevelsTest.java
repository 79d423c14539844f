package io.qep.reference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.qep.models.Lattice;
import io.qep.models.LatticeModel;
import io.qep.models.PauliSum;
import io.qep.models.Seeds;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import io.qep.models.testing.RandomMolecules;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DmrgLevelsTest {
  private static PauliSum chain(int spins, String bond) {
    return PauliSum.parse(
        spins,
        IntStream.range(1, spins)
            .mapToObj(i -> bond.formatted(i - 1, i))
            .collect(Collectors.joining(" + ")));
  }

  /** XX + YY, with the hopping turned by a phase, which an open chain can take back. */
  private static final String TWISTED =
      "0.6 (X%1$s X%2$s + Y%1$s Y%2$s) + 0.8 (X%1$s Y%2$s - Y%1$s X%2$s)";

  /** The open XX chain has the single-particle energies 4 cos(πk/(N + 1)). */
  private static double fermions(int spins, int count) {
    return -4
        * IntStream.rangeClosed(1, count)
            .mapToDouble(k -> Math.cos(Math.PI * k / (spins + 1)))
            .sum();
  }

  @Test
  void aComplexChainInASectorHasTheLevelsOfFreeFermions() {
    Dmrg solver = Dmrg.spins().bondDimension(48).magnetization(14);
    State<PauliSum> lowest = solver.settle(chain(24, TWISTED));
    assertThat(lowest.energy().mean()).isCloseTo(fermions(24, 5), within(1e-8));
    assertThat(lowest.sector()).containsEntry("magnetization", 14);
    assertThat(lowest.warnings()).isEmpty();
    State<PauliSum> next = solver.level(1).settle(chain(24, TWISTED));
    assertThat(next.energy().mean())
        .isCloseTo(fermions(24, 4) + fermions(24, 6) - fermions(24, 5), within(1e-7));
    assertThat(next.isLowest()).isFalse();
    assertThat(next.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void aFieldChoosesTheMagnetization(long seed) {
    PauliSum hamiltonian =
        chain(40, "X%1$s X%2$s + Y%1$s Y%2$s").plus(PauliSum.parse(40, "-1.1 sum(Z)"));
    double lowest =
        IntStream.rangeClosed(0, 40)
            .mapToDouble(k -> fermions(40, k) - 1.1 * (40 - 2 * k))
            .min()
            .orElseThrow();
    assertThat(Dmrg.spins().bondDimension(48).settle(hamiltonian, seed).energy().mean())
        .isCloseTo(lowest, within(1e-6));
  }

  /** The value is TeNPy's. */
  @Test
  void theLadderHasItsTriplet() {
    String bonds =
        IntStream.range(0, 40)
            .boxed()
            .flatMap(
                i ->
                    IntStream.of(i % 2 == 0 ? i + 1 : 40, i + 2)
                        .filter(j -> j < 40)
                        .mapToObj(j -> "X%1$s X%2$s + Y%1$s Y%2$s + Z%1$s Z%2$s".formatted(i, j)))
            .collect(Collectors.joining(" + "));
    PauliSum ladder = PauliSum.parse(40, bonds).times(0.25);
    Dmrg solver = Dmrg.spins().bondDimension(64);
    assertThat(solver.magnetization(2).settle(ladder).energy().mean())
        .isCloseTo(-22.24907, within(1e-5));
    State<PauliSum> first = solver.level(1).settle(ladder);
    assertThat(first.energy().mean()).isCloseTo(-22.24907, within(1e-5));
    assertThat(first.warnings()).extracting(Warning::kind).containsExactly("degenerate level");
  }

  @Test
  void anExcitedLevelRespondsAsTheExactOneDoes() {
    PauliSum hamiltonian =
        chain(8, "-Z%1$s Z%2$s - 0.8 X%2$s + 0.1 Z%2$s").plus(PauliSum.parse(8, "-X0"));
    List<PauliSum> read = List.of(PauliSum.parse(8, "Z1 Z2"), PauliSum.parse(8, "X5"));
    PauliSum cost = PauliSum.parse(8, "Z3");
    assertThat(Dmrg.spins().level(2).settle(hamiltonian).response(cost, read).means())
        .containsExactly(
            Exact.spins().level(2).settle(hamiltonian).response(cost, read).means(), within(2e-3));
  }

  @Test
  void whatASectorLacksIsRefused() {
    PauliSum hamiltonian = chain(4, TWISTED);
    assertThatThrownBy(() -> Dmrg.spins().magnetization(1).check(hamiltonian))
        .hasMessageContaining("cannot be 1");
    assertThatThrownBy(() -> Dmrg.spins().magnetization(2).level(4).check(hamiltonian))
        .hasMessageContaining("only 4 states");
    assertThatThrownBy(
            () ->
                Dmrg.spins()
                    .magnetization(0)
                    .settle(hamiltonian)
                    .response(PauliSum.parse(4, "X0"), List.of()))
        .hasMessageContaining("does not conserve");
  }

  @Property(seed = "1", tries = 12)
  void anyRegionHasTheEntanglementOfTheExactState(
      @ForAll @IntRange(min = 1, max = 1022) int region, @ForAll boolean closed) {
    PauliSum hamiltonian =
        chain(10, TWISTED + " + 0.5 Z%1$s Z%2$s")
            .plus(PauliSum.parse(10, closed ? "X9 X0 + Y9 Y0" : "0.3 X4"));
    int[] sites = IntStream.range(0, 10).filter(i -> (region >> i & 1) == 1).toArray();
    State<PauliSum> exact = Exact.spins().settle(hamiltonian);
    State<PauliSum> state = Dmrg.spins().settle(hamiltonian);
    assertThat(state.entanglement(sites).entropy(1))
        .isCloseTo(exact.entanglement(sites).entropy(1), within(1e-6));
    assertThat(state.entanglement(sites).spectrum()[1])
        .isCloseTo(exact.entanglement(sites).spectrum()[1], within(1e-6));
    assertThat(state.renyi2(sites).means())
        .containsExactly(exact.renyi2(sites).means(), within(1e-6));
  }

  /** The chain of Majumdar and Ghosh is a product of singlets. */
  @Test
  void aLongChainOfSingletsHasTheirEntropiesAndSamples() {
    String next =
        IntStream.range(2, 60)
            .mapToObj(i -> "X%1$s X%2$s + Y%1$s Y%2$s + Z%1$s Z%2$s".formatted(i - 2, i))
            .collect(Collectors.joining(" + "));
    State<PauliSum> state =
        Dmrg.spins()
            .bondDimension(16)
            .settle(
                chain(60, "X%1$s X%2$s + Y%1$s Y%2$s + Z%1$s Z%2$s")
                    .plus(PauliSum.parse(60, next).times(0.5)));
    assertThat(state.entanglement(IntStream.range(21, 41).toArray()).entropy(1))
        .isCloseTo(Math.log(4), within(1e-6));
    assertThat(state.entanglement(IntStream.range(0, 31).toArray()).entropy(3))
        .isCloseTo(Math.log(2), within(1e-6));
    double[][] rows = state.snapshots(400, Seeds.stream(1));
    assertThat(List.of(rows)).allMatch(row -> row[30] == -row[31]);
    assertThat(Arrays.stream(rows).mapToDouble(row -> row[31] * row[32]).average().orElseThrow())
        .isCloseTo(0, within(4 / 20.0));
  }

  @ParameterizedTest
  @ValueSource(ints = {48, 96})
  void theExtrapolationIsNearerThanTheStateAndWithinTwoErrors(int bond) {
    PauliSum hamiltonian = LatticeModel.heisenberg(Lattice.square(4, 5, true), 1).hamiltonian();
    double exact = Exact.spins().magnetization(0).settle(hamiltonian).energy().mean();
    State<PauliSum> state = Dmrg.spins().bondDimension(bond).settle(hamiltonian);
    double miss = Math.abs(state.figures().get("extrapolated_energy").doubleValue() - exact);
    assertThat(miss)
        .isLessThan((state.energy().mean() - exact) / 2)
        .isLessThan(2 * state.figures().get("extrapolation_error").doubleValue());
  }

  /**
   * Spins that nothing couples make the chain too long to be solved whole, so only the rivals can
   * lead out of a wrong total spin.
   */
  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4})
  void rivalsFindTheLowestSpinOfAMolecule(long seed) {
    PauliSum molecule = RandomMolecules.of(4, seed);
    PauliSum longer =
        PauliSum.of(18, molecule.terms())
            .plus(
                PauliSum.parse(
                    18,
                    IntStream.range(8, 18).mapToObj(i -> "-Z" + i).collect(Collectors.joining())));
    assertThat(Dmrg.spins().bondDimension(32).settle(longer, seed).energy().mean() + 10)
        .isCloseTo(Exact.spins().settle(molecule).energy().mean(), within(1e-6));
  }

  @Test
  void theOperatorOfSixteenQubitsFits() {
    PauliSum hamiltonian = RandomMolecules.of(8, 1);
    assertThat(hamiltonian.terms()).hasSizeGreaterThan(5000);
    assertThatCode(() -> Dmrg.spins().check(hamiltonian)).doesNotThrowAnyException();
  }
}
