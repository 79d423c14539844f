package io.qep.reference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.qep.models.BadInputException;
import io.qep.models.Lattice;
import io.qep.models.LatticeModel;
import io.qep.models.PauliSum;
import io.qep.models.Seeds;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Nudged;
import io.qep.models.solver.Solver;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import io.qep.numerics.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class QmcTest {
  /** Fields of both signs, tails that act through events, and in every third a product of three. */
  private static PauliSum random(int spins, int seed) {
    var random = new Random(Seeds.derive(seed));
    var text = new StringBuilder(seed % 3 == 2 ? "1.5 + 0.4 Z0 Z1 Z2" : "1.5");
    for (int i = 0; i < spins; i++) {
      text.append(
          " + (%s) X%s"
              .formatted((random.nextBoolean() ? 1 : -1) * (0.5 + random.nextDouble()), i));
      text.append(" + (%s) Z%s".formatted(seed % 3 == 0 ? 0 : 0.4 * random.nextGaussian(), i));
      for (int j = 0; j < i; j++) {
        text.append(
            " + (%s) Z%s Z%s"
                .formatted(
                    0.6 * random.nextGaussian() * Math.pow(i - j, seed % 2 == 0 ? -1 : -4), i, j));
      }
    }
    return PauliSum.parse(spins, text.toString());
  }

  /** The misses in errors, of the energy, means, slopes, shifts and the energy's shift in turn. */
  private static List<List<Double>> misses(double temperature, int seeds, int samples) {
    List<List<Double>> misses =
        IntStream.range(0, 5).<List<Double>>mapToObj(k -> new ArrayList<>()).toList();
    for (int seed = 0; seed < seeds; seed++) {
      int spins = 3 + seed % 4;
      PauliSum hamiltonian = random(spins, seed);
      List<PauliSum> read =
          List.of("X0", "X1", "Z1", "Z0 Z2").stream()
              .map(text -> PauliSum.parse(spins, text))
              .toList();
      PauliSum cost = PauliSum.parse(spins, "1 + 0.7 Z0 + 0.5 X1 - Z1 Z2");
      double[] beta = {seed % 4 == 0 ? 0.8 : 0.1};
      Qmc solver = Qmc.spins().samples(samples);
      List<List<Measurement>> both = new ArrayList<>();
      for (Solver<PauliSum> one :
          temperature == 0
              ? List.of(solver, Exact.spins())
              : List.of(solver.temperature(temperature), Exact.thermal(temperature))) {
        State<PauliSum> state = one.settle(hamiltonian, seed);
        Measurement means = state.measure(read);
        Nudged<PauliSum> nudged = state.nudge(cost, beta, read).get(0);
        Estimate energy = state.energy();
        double[][] ends = {{energy.mean() - energy.error()}, {energy.mean() + energy.error()}};
        both.add(
            List.of(
                Measurement.ofBlocks(ends),
                means,
                state.response(cost, read),
                nudged.shifts(),
                nudged.energyShift()));
      }
      for (int k = 0; k < misses.size(); k++) {
        Measurement difference =
            both.get(0).get(k).plus(Measurement.exact(both.get(1).get(k).means()).times(-1));
        difference.estimates().stream()
            .filter(one -> Math.abs(one.mean()) > 1e-9)
            .map(one -> Math.abs(one.mean() / one.error()))
            .forEach(misses.get(k)::add);
      }
    }
    return misses;
  }

  /** With 32 blocks, one of these hundred values is past 4.5 errors once in a hundred times. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.6})
  void meansAndGradientsAreThoseOfTheExactSolvers(double temperature) {
    assertThat(misses(temperature, 6, 16_384))
        .allSatisfy(own -> assertThat(own).isNotEmpty().allMatch(miss -> miss < 4.5));
  }

  @Tag("long")
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.4, 1.5})
  void twoErrorsCoverTheExactValues(double temperature) {
    for (List<Double> own : misses(temperature, 240, 16_384)) {
      double covered = own.stream().filter(miss -> miss < 2).count() / (double) own.size();
      System.out.println("T = " + temperature + ": " + covered + " of " + own.size());
      assertThat(covered).isBetween(0.9, 0.99);
    }
  }

  @Tag("long")
  @Test
  void theSquareLatticeHasItsPublishedEnergy() {
    State<PauliSum> state =
        Qmc.spins().settle(LatticeModel.ising(Lattice.square(6, 6, true), 1, 3).hamiltonian());
    assertThat(state.energy().error()).isLessThan(3e-5 * 115);
    assertThat(state.energy().mean()).isCloseTo(-115.232707, within(3.5 * state.energy().error()));
    assertThat(state.warnings()).isEmpty();
  }

  /** For free spins in a field, ⟨ZᵢZⱼ⟩ is the square of −(b/ω) tanh(ω/T). */
  @Test
  void aLongTailOfSmallTermsIsDrawnWithoutBias() {
    PauliSum tailed = PauliSum.parse(24, "Z0 Z1 + 0.0004 sum(Z)^2");
    Estimate found =
        Qmc.spins()
            .temperature(0.7)
            .samples(65_536)
            .settle(PauliSum.parse(24, "0.6 sum(X) + 0.8 sum(Z)"))
            .measure(List.of(tailed))
            .estimate(0);
    double pair = Math.pow(0.8 * Math.tanh(1 / 0.7), 2);
    assertThat(found.error()).isLessThan(0.01);
    assertThat(found.mean())
        .isCloseTo(pair + 0.0004 * (24 + 24 * 23 * pair), within(4 * found.error()));
  }

  /** No move of one line leads from one well of this ring to the other. */
  @Test
  void clustersFillTheWellsOfAnOrderedRingByTheirWeights() {
    PauliSum hamiltonian =
        LatticeModel.ising(Lattice.ring(8), 1, 0.3).hamiltonian().plus(PauliSum.parse(8, "0.1 Z0"));
    List<PauliSum> far = List.of(PauliSum.parse(8, "Z4"));
    Measurement found =
        Qmc.spins().temperature(0.15).samples(32_768).settle(hamiltonian).measure(far);
    assertThat(found.estimate(0).error()).isLessThan(0.025);
    assertThat(found.means()[0])
        .isCloseTo(
            Exact.thermal(0.15).settle(hamiltonian).measure(far).means()[0],
            within(4 * found.estimate(0).error()));
    assertThat(found.warnings()).isEmpty();
  }

  @Test
  void anOrderedGroundStateNeedsNoLongPathUnlessAFieldTiltsIt() {
    PauliSum hamiltonian = LatticeModel.ising(Lattice.ring(10), 1, 0.4).hamiltonian();
    State<PauliSum> state = Qmc.spins().samples(65_536).settle(hamiltonian);
    assertThat(state.energy().mean())
        .isCloseTo(
            Exact.spins().settle(hamiltonian).energy().mean(), within(4 * state.energy().error()));
    assertThat(state.warnings()).isEmpty();
    assertThat(
            Qmc.spins()
                .samples(512)
                .settle(hamiltonian.plus(PauliSum.parse(10, "0.0003 Z0")))
                .warnings())
        .extracting(Warning::kind)
        .contains("nearly degenerate");
  }

  /** A spin in the fields (h, b) has ⟨Z⟩ = −(b/ω) tanh(ω/T). */
  @Test
  void snapshotsFollowTheGibbsState() {
    State<PauliSum> state =
        Qmc.spins().temperature(0.7).samples(512).settle(PauliSum.parse(2, "0.6 X0 + 0.8 Z0 + X1"));
    assertThat(
            Arrays.stream(state.snapshots(6400, Seeds.stream(1)))
                .mapToDouble(row -> row[0])
                .average()
                .orElseThrow())
        .isCloseTo(-0.8 * Math.tanh(1 / 0.7), within(4 / 80.0));
  }

  @Test
  void aSpinThatNeverTurnsOverSaysThatItsResponseIsUnknown() {
    List<PauliSum> x = List.of(PauliSum.parse(2, "X0"));
    State<PauliSum> state =
        Qmc.spins().temperature(1).samples(512).settle(PauliSum.parse(2, "Z0 Z1 + X1"));
    assertThat(state.response(x.get(0), x).warnings())
        .extracting(Warning::kind)
        .containsExactly("few kinks");
  }

  @Test
  void theThreadCountChangesNoNumber() {
    Qmc solver = Qmc.spins().temperature(0.5).samples(512);
    assertThat(Parallel.withThreads(1, () -> solver.settle(random(5, 1)).energy()))
        .isEqualTo(Parallel.withThreads(3, () -> solver.settle(random(5, 1)).energy()));
  }

  @Test
  void anyOtherOperatorIsRefusedByName() {
    assertThatThrownBy(() -> Qmc.spins().check(PauliSum.parse(2, "Z0 Z1 + X0 X1")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("the term X0 X1");
    assertThatThrownBy(
            () -> Qmc.spins().settle(random(3, 1)).measure(List.of(PauliSum.parse(3, "Y2"))))
        .hasMessageContaining("the term Y2");
  }
}
