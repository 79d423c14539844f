package io.qep.internal.mps.dmrg;

import io.qep.internal.mps.Mps;
import io.qep.internal.mps.TwoSiteEngine.Pass;
import io.qep.models.solver.Estimate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/**
 * The energy at no truncation. It is linear in the discarded weight (Legeza and Fáth 1996, Phys.
 * Rev. B 53, 14349), if the states are equally well converged. So they are taken on the way down
 * from the largest bond dimension, which is also cheap.
 */
final class Extrapolation {
  private static final double[] SHARES = {0.7, 0.5, 0.35};

  /**
   * The share of the distance that counts as its error, beside the difference between two fits
   * (Olivares-Amaya et al. 2015, J. Chem. Phys. 142, 034102).
   */
  private static final double DOUBT = 0.2;

  private static final int LEAST_BOND = 8;

  private Extrapolation() {}

  /** Empty unless the bond dimension is what limits the state, and the energy falls with it. */
  static Optional<Estimate> of(SweepSchedule schedule, Level level, List<Mps> avoided) {
    int bond = level.state().bondDimension();
    if (bond < LEAST_BOND
        || !(level.pass().summed() > 0)
        || level.pass().discarded() <= schedule.settings().cutoff()) {
      return Optional.empty();
    }
    int[] bonds =
        DoubleStream.of(SHARES).mapToInt(share -> (int) Math.round(share * bond)).toArray();
    List<Pass> passes = new ArrayList<>(List.of(level.pass()));
    passes.addAll(schedule.shrunk(level, avoided, bonds));
    double limit = intercept(passes.subList(0, 3));
    double error =
        DOUBT * Math.abs(level.energy() - limit)
            + Math.max(
                Math.abs(intercept(passes) - limit),
                Math.abs(intercept(passes.subList(0, 2)) - limit))
            + schedule.settings().tolerance() * schedule.chain().size();
    return limit - error <= level.energy() && Double.isFinite(error)
        ? Optional.of(
            Estimate.of(Math.min(limit, level.energy()) + schedule.chain().constant(), error))
        : Optional.empty();
  }

  /** Of the line through the first point that fits the others best. */
  private static double intercept(List<Pass> passes) {
    Pass first = passes.get(0);
    double rise = 0;
    double run = 0;
    for (Pass pass : passes) {
      rise += pass.energy() - first.energy();
      run += pass.summed() - first.summed();
    }
    return first.energy() - rise / run * first.summed();
  }
}
