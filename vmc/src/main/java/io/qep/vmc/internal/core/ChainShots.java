package io.qep.vmc.internal.core;

import static io.qep.samplers.Chains.LANES;

/**
 * Shots in the basis in which a state is sampled. Successive shots come from different chains, and
 * a chain that is used again has first thrown some samples away, so shots are independent as far as
 * the chains mix.
 */
public final class ChainShots {
  /** A chain gives one shot for so many of its samples. */
  private static final int THINNING = 4;

  /** Takes one shot: a lane of some configurations. */
  public interface Shot {
    void take(int batch, double[] configurations, int lane);
  }

  private ChainShots() {}

  public static void draw(ChainGroups<?> ensemble, int batches, int shotsEach, Shot shot) {
    long total = (long) batches * shotsEach;
    for (long first = 0; first < total; first += LANES) {
      int group = (int) (first / LANES % ensemble.groups());
      double[] configurations = ensemble.draw(group, THINNING).get(THINNING - 1);
      for (int lane = 0; lane < Math.min(LANES, total - first); lane++) {
        shot.take((int) ((first + lane) % batches), configurations, lane);
      }
    }
  }
}
