package io.qep.samplers;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Metropolis–Hastings chains that offer each of their moves, and then each of their proposals, once
 * a sweep.
 *
 * <p>A move that multiplies the probability by r is accepted with the r / (1 + r) of Barker, Aust.
 * J. Phys. 18, 119 (1965). Under min(1, r) a fixed order of moves would turn every spin of a flat
 * density over on every sweep, and never mix; under this rule a product state is sampled
 * independently.
 */
public final class SpinChains implements Chains {
  private final SpinDensity density;
  private final List<Move> moves;
  private final List<SpinProposal> proposals;
  private final double power;
  private final UniformRandomProvider random;
  private final double[] ratios = new double[LANES];
  private final double[] accepted = new double[LANES];
  private long offers;
  private long acceptances;

  public SpinChains(SpinDensity density, List<Move> moves, UniformRandomProvider random) {
    this(density, moves, List.of(), random);
  }

  public SpinChains(
      SpinDensity density,
      List<Move> moves,
      List<SpinProposal> proposals,
      UniformRandomProvider random) {
    this(density, moves, proposals, 1, random);
  }

  /** Chains on a power of the density. */
  SpinChains(
      SpinDensity density,
      List<Move> moves,
      List<SpinProposal> proposals,
      double power,
      UniformRandomProvider random) {
    this.power = power;
    this.density = density;
    this.moves = moves;
    this.proposals = proposals;
    this.random = random;
  }

  @Override
  public double[] configurations() {
    return density.spins();
  }

  @Override
  public void sweep() {
    for (int m = 0; m < moves.size(); m++) {
      Move move = moves.get(m);
      density.flipRatios(move.sites(), ratios);
      for (int lane = 0; power != 1 && lane < LANES; lane++) {
        ratios[lane] = Math.exp(power * Math.log(ratios[lane]));
      }
      if (move.keepsMagnetization()) {
        Move.zeroUnbalanced(move.sites(), density.spins(), ratios);
      }
      int count = 0;
      for (int lane = 0; lane < LANES; lane++) {
        // u < r / (1 + r), as a sign bit: a branch here would be mispredicted half of the time.
        double u = random.nextDouble();
        int accept = (int) (Double.doubleToRawLongBits(u - ratios[lane] * (1 - u)) >>> 63);
        accepted[lane] = accept;
        count += accept;
      }
      if (count > 0) {
        density.flip(move.sites(), accepted);
      }
      offers += LANES;
      acceptances += count;
    }
    for (int p = 0; p < proposals.size(); p++) {
      offers += LANES;
      acceptances += HastingsStep.take(proposals.get(p), density, power, random);
    }
  }

  @Override
  public double acceptance() {
    return offers == 0 ? 0 : (double) acceptances / offers;
  }
}
