package io.qep.vmc.internal.spin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.qep.internal.symmetry.Invariance;
import io.qep.models.PauliSum;
import io.qep.vmc.internal.analysis.MeanField;
import io.qep.vmc.internal.analysis.MeanField.Minimum;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpinSystemTest {
  private static final int SPINS = 150;

  /** Rydberg atoms on a ring, which exclude their next neighbours too. */
  private static PauliSum everyThird(int stride) {
    PauliSum ring =
        PauliSum.parse(
            SPINS,
            IntStream.range(0, SPINS)
                .mapToObj(
                    i ->
                        "+ 4 Zi Zj + Zi Zk + 8.5 Zi - 0.3 Xi"
                            .replace("i", "" + i)
                            .replace("j", "" + (i + 1) % SPINS)
                            .replace("k", "" + (i + 2) % SPINS))
                .collect(Collectors.joining(" ")));
    int[] numbers =
        IntStream.range(0, SPINS).map(i -> (i + 1) * stride % (SPINS + 1) - 1).toArray();
    return PauliSum.of(
        SPINS,
        ring.terms().stream()
            .map(
                term ->
                    new PauliSum.Term(term.coefficient(), Invariance.image(term.string(), numbers)))
            .toList());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 37})
  void aWellThatBreaksTheLatticeHasItsTwinHoweverTheSpinsAreNumbered(int stride) {
    PauliSum hamiltonian = everyThird(stride);
    for (long seed = 1; seed <= 3; seed++) {
      SpinSystem system = SpinSystem.of(hamiltonian, true, () -> false, seed);
      List<Minimum> wells = system.wells(system.likeliestSector());
      assertThat(wells).hasSize(2);
      assertThat(wells.get(1).differsFrom(wells.get(0))).isTrue();
      double energy = new MeanField(hamiltonian).settle(wells.get(1).bloch(), 1, 0).energy();
      assertThat(energy).isCloseTo(wells.get(0).energy(), within(0.05 * system.scale()));
    }
  }
}
