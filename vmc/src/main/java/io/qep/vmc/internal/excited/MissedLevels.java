package io.qep.vmc.internal.excited;

import static io.qep.samplers.Chains.LANES;

import io.qep.models.PauliSum;
import io.qep.models.Seeds;
import io.qep.models.solver.Warning;
import io.qep.vmc.internal.analysis.MeanField;
import io.qep.vmc.internal.analysis.MeanField.Minimum;
import io.qep.vmc.internal.analysis.SignGauge;
import io.qep.vmc.internal.core.ChainGroups;
import io.qep.vmc.internal.state.VmcState;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Looks for low levels that lie where the ground state is never sampled. No variance shows them,
 * and the levels above them would be counted too low.
 */
public final class MissedLevels {
  /** A region with fewer of a step's samples than this cannot shape a state. */
  private static final int FEWEST_VISITS = 4;

  private static final int WELL_SEARCHES = 8;

  private MissedLevels() {}

  /** The doubts about a level that lies so far above a ground state. */
  public static List<Warning> of(VmcState<PauliSum, ?> ground, double excitation, long seed) {
    PauliSum hamiltonian = ground.problem().hamiltonian();
    int spins = hamiltonian.sites();
    ChainGroups<?> chains = ground.chains();
    List<double[]> samples = chains.draw(chains.lengthFor(ground.tuning().stepSamples()));
    List<Minimum> wells =
        new MeanField(hamiltonian)
            .minima(SignGauge.of(hamiltonian), WELL_SEARCHES, Seeds.stream(seed, 0));
    Minimum best = wells.get(0);
    for (int i = 0; i < spins; i++) {
      int spin = i;
      // In mean field, turning a spin against its field costs twice that field.
      if (best.field()[i] < excitation
          && visits(samples, spins, j -> j == spin ? -best.z(j) : 0, 0) < FEWEST_VISITS) {
        return warning("with spin " + i + " turned over");
      }
    }
    for (Minimum well : wells.subList(1, wells.size())) {
      double midway = 0;
      for (int i = 0; i < spins; i++) {
        midway += (well.z(i) * well.z(i) - best.z(i) * best.z(i)) / 2;
      }
      if (well.energy() - best.energy() < excitation
          && visits(samples, spins, i -> well.z(i) - best.z(i), midway) < FEWEST_VISITS) {
        return warning("near another product state of low energy");
      }
    }
    return List.of();
  }

  /** The number of samples with Σ normalᵢ sᵢ at or above a threshold. */
  private static int visits(
      List<double[]> samples, int spins, IntToDoubleFunction normal, double threshold) {
    int visits = 0;
    for (double[] tile : samples) {
      double[] sums = new double[LANES];
      for (int i = 0; i < spins; i++) {
        double weight = normal.applyAsDouble(i);
        for (int l = 0; l < LANES && weight != 0; l++) {
          sums[l] += weight * tile[i * LANES + l];
        }
      }
      for (double sum : sums) {
        visits += sum >= threshold ? 1 : 0;
      }
    }
    return visits;
  }

  private static List<Warning> warning(String where) {
    return List.of(
        new Warning(
            "missed level",
            "the ground state has almost no samples "
                + where
                + ", so a level there would be missed, and a higher one given in its place. Raise"
                + " VmcSettings.stepSamples, or check with the Exact solver"));
  }
}
