package io.qep.reference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.qep.models.Lattice;
import io.qep.models.LatticeModel;
import io.qep.models.Pauli;
import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Solver;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Diagonalization within a magnetization, beside that of the whole space. */
class SectorTest {
  /** Exchanges, with phases if it is complex, some of them steered by a third spin, and fields. */
  private static PauliSum conserving(int spins, Random random, boolean complex) {
    var text = new StringBuilder();
    for (int k = 0; k < 3 * spins; k++) {
      int i = k % spins;
      int j = (i + 1 + (k < spins ? 0 : random.nextInt(spins - 1))) % spins;
      int third = random.nextInt(spins);
      String steering = third == i || third == j || k % 3 > 0 ? "" : " Z" + third;
      text.append(
          " + (%s)(X%s X%s + Y%s Y%s)%s + (%s) Z%s Z%s + (%s) Z%s"
              .formatted(
                  random.nextGaussian(),
                  i,
                  j,
                  i,
                  j,
                  steering,
                  random.nextGaussian(),
                  i,
                  j,
                  random.nextGaussian(),
                  i));
      if (complex) {
        text.append(" + (%s)(X%s Y%s - Y%s X%s)".formatted(random.nextGaussian(), i, j, i, j));
      }
    }
    return PauliSum.parse(spins, text.toString());
  }

  private static PauliSum total(int spins) {
    return PauliSum.of(
        spins,
        IntStream.range(0, spins)
            .mapToObj(i -> new PauliSum.Term(1, PauliString.of(Pauli.Z, i)))
            .toList());
  }

  private static PauliSum ring(int spins) {
    return LatticeModel.heisenberg(Lattice.chain(spins, true), 1).hamiltonian();
  }

  /** A penalty picks the same sector out of the whole space. */
  @Property(seed = "1", tries = 40)
  void aSectorIsWhatAPenaltyLeaves(
      @ForAll long seed, @ForAll @IntRange(min = 2, max = 9) int spins, @ForAll boolean complex) {
    var random = new Random(seed);
    PauliSum hamiltonian = conserving(spins, random, complex);
    PauliSum cost = conserving(spins, random, random.nextBoolean());
    int magnetization = spins - 2 * random.nextInt(spins + 1);
    int level = Math.abs(magnetization) < spins ? random.nextInt(2) : 0;
    List<PauliSum> observables =
        List.of(
            conserving(spins, random, true), PauliSum.parse(spins, "X0 + X0 Y1 + Y0 Y1 + Z1 + 2"));
    State<PauliSum> found =
        Exact.spins().magnetization(magnetization).level(level).settle(hamiltonian);
    State<PauliSum> whole =
        Exact.spins()
            .level(level)
            .settle(hamiltonian.plus(total(spins).plus(-magnetization).squared().times(30)));
    assertThat(found.warnings()).isEmpty();
    assertThat(found.energy().mean()).isCloseTo(whole.energy().mean(), within(1e-8));
    assertThat(found.amplitudes().orElseThrow().fidelity(whole.amplitudes().orElseThrow()))
        .isCloseTo(1, within(1e-9));
    assertThat(found.measure(observables).means())
        .containsExactly(whole.measure(observables).means(), within(1e-6));
    assertThat(found.response(cost, observables).means())
        .containsExactly(whole.response(cost, observables).means(), within(1e-4));
  }

  /**
   * The trace of a field that breaks the conservation sends the same search through the whole
   * space.
   */
  @Test
  void theLowestSectorIsFoundAndLeftUnderANudge() {
    PauliSum hamiltonian =
        ring(16)
            .plus(total(16).times(2))
            .plus(PauliSum.parse(16, "0.4 (X2 Y11 - Y2 X11) + 3 Z0 - 3 Z7"));
    State<PauliSum> found = Exact.spins().settle(hamiltonian);
    State<PauliSum> whole = Exact.spins().settle(hamiltonian.plus(PauliSum.parse(16, "1e-11 X0")));
    assertThat(found.energy().mean()).isCloseTo(whole.energy().mean(), within(1e-9));
    List<PauliSum> observables = List.of(total(16), PauliSum.parse(16, "X3 + Z2 Z12"));
    assertThat(found.measure(observables).means()[0]).isLessThan(-1);
    PauliSum breaking = PauliSum.parse(16, "X3 + Z5");
    assertThat(found.response(breaking, observables).means())
        .containsExactly(whole.response(breaking, observables).means(), within(1e-7));
    for (PauliSum cost : List.of(breaking, PauliSum.parse(16, "0.01 Z2"))) {
      Measurement shifts = found.nudge(cost, new double[] {0.1}, observables).get(0).shifts();
      Measurement expected = whole.nudge(cost, new double[] {0.1}, observables).get(0).shifts();
      assertThat(shifts.means()).containsExactly(expected.means(), within(1e-7));
      assertThat(shifts.warnings())
          .map(Warning::kind)
          .isEqualTo(expected.warnings().stream().map(Warning::kind).toList());
    }
  }

  @Test
  void aNudgeIntoAnotherSectorIsALevelCrossing() {
    Measurement shifts =
        Exact.spins()
            .settle(ring(16).plus(total(16).times(5)))
            .nudge(total(16), new double[] {-1.02}, List.of(total(16)))
            .get(0)
            .shifts();
    assertThat(shifts.means()[0]).isCloseTo(2, within(1e-9));
    assertThat(shifts.warnings()).map(Warning::kind).containsExactly("level crossing");
  }

  @Test
  void sectorsOfEqualEnergyAreDegenerate() {
    for (PauliSum hamiltonian :
        List.of(
            LatticeModel.heisenberg(Lattice.chain(17, false), 1).hamiltonian(),
            ring(16).times(-1))) {
      assertThat(Exact.spins().settle(hamiltonian).warnings())
          .map(Warning::kind)
          .containsExactly("degenerate ground state");
    }
    assertThat(Exact.spins().magnetization(16).settle(ring(16)).warnings()).isEmpty();
  }

  /** One spin down is a magnon, whose lowest energy is N − 8 on an even ring. */
  @Test
  void aSmallSectorOfThirtySpinsNeedsNoMemory() {
    assertThat(Exact.spins().magnetization(28).settle(ring(30)).energy().mean())
        .isCloseTo(22, within(1e-10));
  }

  /**
   * The energies of spin-½ rings by the Bethe ansatz are −8.904386529876 for 20 spins, and
   * −12.437647541548 for 28.
   */
  @Test
  void theRingOfTwentyHasBethesEnergy() {
    State<PauliSum> state = Exact.spins().settle(ring(20));
    assertThat(state.energy().mean() / 4).isCloseTo(-8.904386529876, within(1e-10));
    assertThat(state.warnings()).isEmpty();
  }

  @Test
  @Tag("long")
  void soHasTheRingOfTwentyEightInFourGigabytes() {
    assertThat(Runtime.getRuntime().maxMemory()).isLessThanOrEqualTo(4L << 30);
    assertThat(Exact.spins().settle(ring(28)).energy().mean() / 4)
        .isCloseTo(-12.437647541548, within(1e-7));
  }

  @Test
  void whatLeavesAFixedSectorIsRefused() {
    Solver<PauliSum> solver = Exact.spins().magnetization(0);
    assertThatThrownBy(() -> solver.check(ring(5))).hasMessageContaining("cannot be 0");
    assertThatThrownBy(() -> solver.check(PauliSum.parse(2, "X0 X1")))
        .hasMessageContaining("does not conserve");
    assertThatThrownBy(() -> solver.settle(ring(4)).response(PauliSum.parse(4, "X0"), List.of()))
        .hasMessageContaining("does not conserve");
    assertThatThrownBy(() -> Exact.spins().magnetization(2).level(4).check(ring(4)))
        .hasMessageContaining("only 4 states");
    assertThatThrownBy(() -> solver.check(ring(32).plus(PauliSum.parse(32, "Z0 Z2"))))
        .hasMessageContaining("stops at 30 spins");
  }
}
