package io.qep.samplers;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Parallel tempering (Hukushima and Nemoto 1996, arXiv:cond-mat/9512035). Replica k of R samples p
 * to the power 1 − k/R, and after each sweep neighbouring replicas may trade configurations. The
 * flat end of the ladder crosses barriers that the first replica, which alone is reported, could
 * not.
 */
public final class TemperedChains implements Chains {
  private final List<SpinDensity> densities = new ArrayList<>();
  private final List<SpinChains> replicas = new ArrayList<>();
  private final UniformRandomProvider random;
  private int sweeps;

  /**
   * Starts where other chains stand: every replica from its own, if they are tempered too.
   *
   * @param density positions the density at some spins, which it takes over
   */
  public TemperedChains(
      Function<double[], SpinDensity> density,
      Chains start,
      int count,
      List<Move> moves,
      UniformRandomProvider random) {
    this(density, start, count, moves, List.of(), random);
  }

  /** The same with proposals, which every replica is offered. */
  public TemperedChains(
      Function<double[], SpinDensity> density,
      Chains start,
      int count,
      List<Move> moves,
      List<SpinProposal> proposals,
      UniformRandomProvider random) {
    this.random = random;
    for (int k = 0; k < count; k++) {
      Chains source = start instanceof TemperedChains ladder ? ladder.replicas.get(k) : start;
      densities.add(density.apply(source.configurations().clone()));
      replicas.add(
          new SpinChains(densities.get(k), moves, proposals, 1 - (double) k / count, random));
    }
  }

  @Override
  public double[] configurations() {
    return replicas.get(0).configurations();
  }

  @Override
  public void sweep() {
    replicas.forEach(SpinChains::sweep);
    for (int k = sweeps++ % 2; k + 1 < replicas.size(); k += 2) {
      trade(densities.get(k), densities.get(k + 1));
    }
  }

  private void trade(SpinDensity cold, SpinDensity hot) {
    double[] coldLog = cold.logDensity();
    double[] hotLog = hot.logDensity();
    double[] coldSpins = cold.spins();
    double[] hotSpins = hot.spins();
    for (int lane = 0; lane < LANES; lane++) {
      if (Math.log(random.nextDouble()) < (hotLog[lane] - coldLog[lane]) / replicas.size()) {
        for (int k = lane; k < coldSpins.length; k += LANES) {
          double spin = coldSpins[k];
          coldSpins[k] = hotSpins[k];
          hotSpins[k] = spin;
        }
      }
    }
    cold.reload();
    hot.reload();
  }

  @Override
  public double acceptance() {
    return replicas.get(0).acceptance();
  }
}
