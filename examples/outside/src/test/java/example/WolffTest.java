package example;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.qep.models.PauliSum;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.State;
import io.qep.reference.Exact;
import io.qep.samplers.SpinProposal;
import io.qep.vmc.Vmc;
import io.qep.vmc.state.LocalEstimator;
import io.qep.vmc.state.VariationalState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WolffTest {
  private static final int SPINS = 5;
  private static final PauliSum RING =
      PauliSum.parse(
          SPINS, "-Z0 Z1 - Z1 Z2 - Z2 Z3 - Z3 Z4 - Z4 Z0 - X0 - X1 - X2 - X3 - X4 - 0.1 Z0");
  private static final Wolff WOLFF =
      new Wolff(new int[][] {{4, 1}, {0, 2}, {1, 3}, {2, 4}, {3, 0}}, 0.4);

  /** Bit i is set when spin i is down. */
  private static int index(double[] spins) {
    return IntStream.range(0, SPINS).map(i -> spins[i] < 0 ? 1 << i : 0).sum();
  }

  private static State<PauliSum> settle(SpinProposal move) {
    return Vmc.rbm().samples(1 << 17).onlyProposals(move).settle(RING);
  }

  /** The largest distance, in standard errors, of a configuration's frequency from |ψ|². */
  private static double worstDeviation(State<PauliSum> state) {
    List<LocalEstimator> indicators = new ArrayList<>();
    for (int k = 0; k < 1 << SPINS; k++) {
      int wanted = k;
      indicators.add(
          replicas ->
              Arrays.stream(replicas.get(0))
                  .mapToDouble(s -> index(s) == wanted ? 1 : 0)
                  .toArray());
    }
    Measurement frequencies = VariationalState.of(state).estimate(1, indicators);
    double[] psi = state.amplitudes().orElseThrow().real();
    double norm = Arrays.stream(psi).map(a -> a * a).sum();
    return IntStream.range(0, psi.length)
        .mapToDouble(
            k ->
                Math.abs(frequencies.estimate(k).mean() - psi[k] * psi[k] / norm)
                    / frequencies.estimate(k).error())
        .max()
        .orElseThrow();
  }

  /** One of 32 deviations, each with 31 degrees of freedom, passes 4.5 once in 350 seeds. */
  @Test
  void clustersAloneSampleTheExactProbabilities() {
    State<PauliSum> state = settle(WOLFF);
    assertEquals(0, worstDeviation(state), 4.5);
    assertEquals(Exact.spins().settle(RING).energy().mean(), state.energy().mean(), 1e-3);
  }

  @Test
  void withoutTheirCorrectionTheyDoNot() {
    assertTrue(worstDeviation(settle((spins, random) -> 0 * WOLFF.propose(spins, random))) > 10);
  }
}
