package io.qep.vmc.internal.spin;

import static io.qep.samplers.Chains.LANES;

import io.qep.models.PauliDetector;
import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import io.qep.vmc.internal.core.ChainGroups;
import io.qep.vmc.internal.core.ChainShots;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Shots of spins from Markov chains. Strings of Z are read from one configuration, which is a true
 * joint outcome. The chains cannot sample another basis, so any other string P is a coin of its own
 * that shows +1 with probability (1 + ⟨P⟩)/2, where ⟨P⟩ comes from the local estimator.
 */
public final class SpinDetector extends PauliDetector {
  private static final Warning COINS =
      new Warning(
          "modelled shots",
          "VMC samples the Z basis alone, so each string with an X or a Y is drawn as an independent"
              + " ±1 with its estimated mean, which leaves out the correlations within its group."
              + " the Exact solver draws joint outcomes in every basis");

  private final ChainGroups<?> chains;
  private final List<PauliString> coins;
  private final double[] coinMeans;
  private final Measurement doubt;

  public SpinDetector(State<PauliSum> state, ChainGroups<?> chains, List<PauliSum> observables) {
    super(observables);
    this.chains = chains;
    coins =
        observables.stream()
            .flatMap(sum -> sum.terms().stream())
            .map(PauliSum.Term::string)
            .filter(string -> !string.isDiagonal())
            .distinct()
            .toList();
    if (coins.isEmpty()) {
      coinMeans = new double[0];
      doubt = Measurement.exact(new double[observables.size()]);
    } else {
      int spins = observables.get(0).sites();
      Measurement measured =
          state.measure(coins.stream().map(string -> PauliSum.of(spins, 1, string)).toList());
      coinMeans = measured.means();
      doubt = measured.map(means -> coinParts(observables, means)).withWarnings(List.of(COINS));
    }
  }

  private double[] coinParts(List<PauliSum> observables, double[] means) {
    double[] parts = new double[observables.size()];
    for (int k = 0; k < parts.length; k++) {
      for (PauliSum.Term term : observables.get(k).terms()) {
        if (!term.string().isDiagonal()) {
          parts[k] += term.coefficient() * means[coins.indexOf(term.string())];
        }
      }
    }
    return parts;
  }

  @Override
  public Measurement doubt() {
    return doubt;
  }

  @Override
  protected int[][] draw(
      List<PauliString> group, int batches, int shotsEach, UniformRandomProvider random) {
    int[][] sums = new int[group.size()][batches];
    // The diagonal strings of a group come first.
    int[][] sites =
        group.stream()
            .takeWhile(PauliString::isDiagonal)
            .map(PauliString::readSites)
            .toArray(int[][]::new);
    if (sites.length > 0) {
      ChainShots.draw(
          chains,
          batches,
          shotsEach,
          (batch, spins, lane) -> {
            for (int s = 0; s < sites.length; s++) {
              double product = 1;
              for (int site : sites[s]) {
                product *= spins[site * LANES + lane];
              }
              sums[s][batch] += (int) product;
            }
          });
    }
    for (int s = sites.length; s < group.size(); s++) {
      double up = (1 + coinMeans[coins.indexOf(group.get(s))]) / 2;
      for (int b = 0; b < batches; b++) {
        for (int shot = 0; shot < shotsEach; shot++) {
          sums[s][b] += random.nextDouble() < up ? 1 : -1;
        }
      }
    }
    return sums;
  }
}
