package io.qep.reference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.qep.models.Lattice;
import io.qep.models.LatticeModel;
import io.qep.models.PauliSum;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class SpaceGroupTest {
  private static final String HEISENBERG = "X%1$s X%2$s + Y%1$s Y%2$s + Z%1$s Z%2$s";

  private static PauliSum ring(int spins, String bond) {
    return PauliSum.parse(
        spins,
        IntStream.range(0, spins)
            .mapToObj(i -> bond.formatted(i, (i + 1) % spins))
            .collect(Collectors.joining(" + ")));
  }

  /** Σ E and Σ E² over all the levels are traces, and so follow from the coefficients. */
  @Property(seed = "1", tries = 16)
  void theSectorsOfARingHoldEveryLevelOnce(
      @ForAll long seed, @ForAll @IntRange(min = 3, max = 6) int spins) {
    var random = new Random(seed);
    String bond =
        "X%1$s X%2$s"
            + List.of(
                    " + 0.7 Z%1$s Z%2$s",
                    " + 0.4 Z%1$s", " + 0.6 X%1$s Y%2$s", " + 0.3 X%1$s", " + 0.5 Y%1$s Z%2$s")
                .stream()
                .filter(term -> random.nextBoolean())
                .collect(Collectors.joining());
    PauliSum hamiltonian = ring(spins, bond);
    double[] moments = new double[3];
    for (State.Levels sector : Exact.spins().levels(64).settle(hamiltonian).levels()) {
      for (double energy : sector.energies()) {
        Arrays.setAll(moments, k -> moments[k] + sector.multiplicity() * Math.pow(energy, k));
      }
    }
    double squares =
        hamiltonian.terms().stream().mapToDouble(term -> Math.pow(term.coefficient(), 2)).sum();
    assertThat(moments)
        .containsExactly(new double[] {1 << spins, 0, (1 << spins) * squares}, within(1e-8));
  }

  /** One spin down hops with the energy 4 cos k. */
  @Test
  void aMagnonHasTheEnergyOfItsWaveVector() {
    for (int m = 0; m < 40; m += 7) {
      State<PauliSum> state =
          Exact.spins()
              .magnetization(38)
              .waveVector(m / 20.0)
              .settle(ring(40, "X%1$s X%2$s + Y%1$s Y%2$s"));
      assertThat(state.energy().mean()).isCloseTo(4 * Math.cos(Math.PI * m / 20), within(1e-10));
      assertThat(state.warnings()).isEmpty();
    }
  }

  /** The energy is that of Schulz, Ziman and Poilblanc 1996, cond-mat/9402061. */
  @Test
  void theSquareLatticeHasItsSectorsOfSeveralStates() {
    PauliSum hamiltonian = LatticeModel.j1j2(Lattice.square(4, 4, true), 1, 0.5).hamiltonian();
    ExactDiagonalization solver = Exact.spins().magnetization(0);
    State<PauliSum> state = solver.levels(2).settle(hamiltonian);
    assertThat(state.energy().mean() / 4).isCloseTo(-8.45792, within(1e-5));
    assertThat(state.sector())
        .isEqualTo(
            Map.of(
                "magnetization",
                0,
                "wave_vector",
                List.of(0.0, 0.0),
                "representation",
                "A1",
                "spin_flip",
                "even"))
        .isEqualTo(solver.settle(hamiltonian).sector());
    double[] merged =
        state.levels().stream()
            .flatMap(
                one ->
                    one.energies().stream()
                        .flatMap(e -> IntStream.range(0, one.multiplicity()).mapToObj(k -> e)))
            .mapToDouble(e -> e)
            .sorted()
            .toArray();
    assertThat(merged[4])
        .isCloseTo(solver.level(4).settle(hamiltonian).energy().mean(), within(1e-9));
  }

  @Test
  void aStateInItsSectorHasTheMeansAndResponsesOfTheWholeOne() {
    PauliSum hamiltonian = ring(10, HEISENBERG + " + 0.3 (X%1$s Y%2$s - Y%1$s X%2$s)");
    State<PauliSum> whole = Exact.spins().settle(hamiltonian);
    State<PauliSum> held = Exact.spins().waveVector(1).settle(hamiltonian);
    assertThat(held.amplitudes().orElseThrow().fidelity(whole.amplitudes().orElseThrow()))
        .isCloseTo(1, within(1e-10));
    List<PauliSum> local =
        List.of(PauliSum.parse(10, "X0 Y3 + Z1 Z5"), PauliSum.parse(10, "X2 + 1"));
    assertThat(held.measure(local).means())
        .containsExactly(whole.measure(local).means(), within(1e-10));
    List<PauliSum> uniform = List.of(ring(10, "Z%s Z%s"));
    PauliSum cost = PauliSum.parse(10, "Z0 Z2");
    assertThat(held.response(cost, uniform).means())
        .containsExactly(whole.response(cost, uniform).means(), within(1e-8));
    assertThat(held.nudge(uniform.get(0), new double[] {0.1}, local).get(0).shifts().means())
        .containsExactly(
            whole.nudge(uniform.get(0), new double[] {0.1}, local).get(0).shifts().means(),
            within(1e-8));
    assertThatThrownBy(() -> held.response(cost, local)).hasMessageContaining("lead out of it");
  }

  /** The Bethe ansatz gives −0.444858 for each site and unit of spin, at the wave vector π. */
  @Test
  void aLargeRingFindsItsSectorAndIsThenFreeOfIt() {
    PauliSum hamiltonian = ring(22, HEISENBERG);
    State<PauliSum> state = Exact.spins().settle(hamiltonian);
    assertThat(state.energy().mean() / 88).isCloseTo(-0.4448582, within(1e-6));
    assertThat(state.sector())
        .containsEntry("wave_vector", List.of(1.0))
        .containsEntry("spin_flip", "odd");
    assertThat(state.warnings()).isEmpty();
    assertThat(state.measure(List.of(PauliSum.parse(22, "X3 X4"))).means()[0])
        .isCloseTo(state.energy().mean() / 66, within(1e-9));
  }

  @Test
  void aMultipletIsReportedUnlessAKeyChoseOneOfItsStates() {
    PauliSum ferromagnet = ring(8, HEISENBERG).times(-1);
    assertThat(Exact.spins().levels(1).settle(ferromagnet).warnings())
        .extracting(Warning::kind)
        .containsExactly("degenerate ground state");
    State<PauliSum> moving = Exact.spins().waveVector(0.5).settle(ring(8, HEISENBERG));
    assertThat(moving.measure(List.of(ring(8, "Z%s Z%s"))).warnings()).isEmpty();
    assertThat(moving.measure(List.of(ring(8, "X%1$s Y%2$s - Y%1$s X%2$s"))).warnings())
        .extracting(Warning::kind)
        .containsExactly("degenerate level");
  }

  @Test
  void whatNamesNoSectorIsRefused() {
    PauliSum hamiltonian = ring(6, HEISENBERG);
    assertThatThrownBy(() -> Exact.spins().representation("Q").check(hamiltonian))
        .hasMessageContaining("has A, B");
    assertThatThrownBy(() -> Exact.spins().magnetization(2).spinFlip(1).check(hamiltonian))
        .hasMessageContaining("no symmetry");
    assertThatThrownBy(() -> Exact.spins().representation("B").magnetization(6).settle(hamiltonian))
        .hasMessageContaining("no state");
    assertThatThrownBy(() -> Exact.spins().waveVector(0).check(ring(48, HEISENBERG)))
        .hasMessageContaining("no heap");
  }

  @Tag("long")
  @Test
  void theRingOf28HasTheEnergyOfQuSpin() {
    assertThat(
            Exact.spins()
                .magnetization(0)
                .representation("A")
                .spinFlip(1)
                .settle(ring(28, HEISENBERG))
                .energy()
                .mean())
        .isCloseTo(-49.750590166, within(1e-8));
  }
}
