package io.qep.reference.internal.exact;

import io.qep.internal.mps.RealForm;
import io.qep.internal.mps.SiteOrder;
import io.qep.internal.mps.dmrg.DmrgSettings;
import io.qep.internal.mps.dmrg.DmrgState;
import io.qep.internal.mps.dmrg.LevelSearch;
import io.qep.internal.symmetry.LittleGroup;
import io.qep.internal.symmetry.PermutationGroup;
import io.qep.models.PauliSum;
import io.qep.models.Seeds;
import io.qep.models.solver.Effort;
import io.qep.numerics.Parallel;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** Guesses where the ground state lies, from the sectors' shares of a rough state of DMRG. */
final class LikelySectors {
  private static final int BOND = 128;
  private static final int SAMPLES = 128;

  /** A sector with this share of the likeliest one's weight is tried too. */
  private static final double RIVAL = 0.5;

  private static final int MOST = 3;

  private LikelySectors() {}

  /** At least one of them, the likeliest first. */
  static List<SymmetrySector> among(
      List<SymmetrySector> sectors,
      PauliSum hamiltonian,
      PermutationGroup group,
      OptionalInt magnetization) {
    var settings = new DmrgSettings(BOND, 1e-8, 8, Effort.PREDICTION, line -> {});
    DmrgState state = new LevelSearch(settings, hamiltonian, magnetization, 0).lowest(1);
    RealForm form = state.mps().realForm();
    SiteOrder order = state.chain().order();
    double[][] rows = state.snapshots(SAMPLES, Seeds.stream(1));
    List<double[]> shares =
        Parallel.map(
            SAMPLES,
            k -> {
              long down =
                  IntStream.range(0, rows[k].length)
                      .mapToLong(i -> rows[k][i] < 0 ? 1L << i : 0)
                      .sum();
              double[][] ratios = SymmetrySector.ratios(group, s -> form.amplitude(order, s), down);
              return sectors.stream()
                  .mapToDouble(
                      one ->
                          one.down() < 0 || one.down() == Long.bitCount(down)
                              ? one.share(ratios)
                              : 0)
                  .toArray();
            });
    // A representation of d states would get d² shares of a random state.
    double[] weights = new double[sectors.size()];
    Arrays.setAll(
        weights,
        k ->
            shares.stream().mapToDouble(own -> own[k]).sum()
                * LittleGroup.meanSquare(sectors.get(k).irrep()));
    double largest = Arrays.stream(weights).max().orElseThrow();
    return IntStream.range(0, weights.length)
        .filter(k -> weights[k] >= Math.min(largest, RIVAL * largest))
        .boxed()
        .sorted(Comparator.comparingDouble(k -> -weights[k]))
        .limit(MOST)
        .map(sectors::get)
        .toList();
  }
}
