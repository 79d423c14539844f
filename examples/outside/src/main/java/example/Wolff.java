package example;

import io.qep.samplers.SpinProposal;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The cluster flip of Wolff, Phys. Rev. Lett. 62, 361 (1989). It would sample π = exp(K Σ sᵢsⱼ)
 * with no rejection, so its Hastings correction is log π(s) − log π(s′), and the nearer |ψ|² is to
 * π, the more is accepted.
 *
 * @param neighbours for each spin, those that it has a bond to
 * @param coupling K
 */
public record Wolff(int[][] neighbours, double coupling) implements SpinProposal {
  @Override
  public double propose(double[] spins, UniformRandomProvider random) {
    double before = logWeight(spins);
    int first = random.nextInt(spins.length);
    double direction = spins[first];
    spins[first] = -direction;
    Deque<Integer> edge = new ArrayDeque<>(List.of(first));
    while (!edge.isEmpty()) {
      for (int next : neighbours[edge.pop()]) {
        if (spins[next] == direction && random.nextDouble() < 1 - Math.exp(-2 * coupling)) {
          spins[next] = -direction;
          edge.push(next);
        }
      }
    }
    return before - logWeight(spins);
  }

  private double logWeight(double[] spins) {
    double sum = 0;
    for (int i = 0; i < spins.length; i++) {
      for (int j : neighbours[i]) {
        sum += spins[i] * spins[j] / 2;
      }
    }
    return coupling * sum;
  }
}
