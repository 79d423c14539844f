package io.qep.vmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.qep.models.PauliSum;
import io.qep.models.solver.State;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Complex projected states against free fermions. */
class ComplexProjectionTest {
  private static final VmcSettings QUICK =
      VmcSettings.defaults().maxSteps(60).stepSamples(1024).samples(4096).budget(0);

  /** One spin that is down hops with the energy 4 cos k ± 2 sin k, by the sense of its motion. */
  @Test
  void oppositeWaveVectorsOfAChiralRingAreLevelsOfTheirOwn() {
    PauliSum ring = Systems.ring(8, "Xi Xj + Yi Yj + 0.5 Xi Yj - 0.5 Yi Xj");
    List<Double> energies =
        Stream.of(0.25, -0.25)
            .map(k -> Vmc.projected(QUICK).magnetization(6).waveVector(k).settle(ring))
            .map(state -> state.energy().mean())
            .sorted()
            .toList();
    assertThat(energies.get(0)).isCloseTo(Math.sqrt(2), within(1e-4));
    assertThat(energies.get(1)).isCloseTo(3 * Math.sqrt(2), within(1e-4));
  }

  /** E = −Σ |1 + exp(ik₁) + exp(ik₂)| without vortices, and antiperiodic along one axis. */
  @Test
  void kitaevsModelIsFoundFromItsOperatorHoweverItIsNumbered() {
    int side = 4;
    String text =
        IntStream.range(0, side * side)
            .mapToObj(
                cell ->
                    "- Z%1$d Z%2$d - X%2$d X%3$d - Y%2$d Y%4$d"
                        .formatted(
                            2 * cell,
                            2 * cell + 1,
                            2 * (cell / side * side + (cell + 1) % side),
                            2 * ((cell + side) % (side * side))))
            .collect(Collectors.joining(" "));
    double energy = 0;
    for (int m = 0; m < side * side; m++) {
      double x = Math.PI * (2 * (m % side) + 1) / side;
      double y = Math.PI * 2 * Math.floorDiv(m, side) / side;
      energy -= Math.hypot(1 + Math.cos(x) + Math.cos(y), Math.sin(x) + Math.sin(y));
    }
    PauliSum hamiltonian = Disguises.renumbering(32, new Random(2)).apply(PauliSum.parse(32, text));
    State<PauliSum> state = Vmc.projected(QUICK).settle(hamiltonian, 6);
    assertThat(state.energy().mean())
        .isCloseTo(energy, within(4 * state.energy().error() - 2e-4 * energy));
  }
}
