package io.qep.vmc.internal.projected;

import io.qep.samplers.Move;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Metropolis moves on one complex φ, with fast updates of its Pfaffian. It belongs to one thread.
 */
final class PfaffianWalk {
  /**
   * One offer in so many is of any two spins. The Hamiltonian's own moves may keep parities, and a
   * single flip may lead only to where φ vanishes.
   */
  private static final int DISTANT = 4;

  private final int spins;
  private final List<Move> moves;
  private final boolean fixedMagnetization;
  private final boolean distant;
  private final double power;
  private final Pfaffian pfaffian;
  private final int[] places;
  private final int[] pair = new int[2];

  /** exp 2θ, now and after the move on offer. */
  private double[] units;

  private double[] moved;

  /** |Pf|² and Π |1 + exp 2θ|² where the chain is. */
  private double pairWeight;

  private double unitWeight;

  PfaffianWalk(Layout layout, Projection projection, double power) {
    spins = layout.spins();
    moves = projection.moves();
    fixedMagnetization = projection.sampler().sector().fixedMagnetization();
    distant =
        spins > 1
            && (projection.sampler().sector().isWhole()
                || projection.sampler().sector().isJoinedByExchanges());
    this.power = power;
    pfaffian = new Pfaffian(layout.orbitals());
    places = IntStream.range(0, spins).toArray();
    units = new double[2 * layout.units()];
    moved = new double[units.length];
  }

  /** Where some moves lead. It changes the configuration in place. */
  byte[] from(ComplexCopy copy, byte[] configuration, UniformRandomProvider random) {
    pfaffian.reset(copy.pairs, configuration);
    pairWeight = weight(new int[0]);
    System.arraycopy(copy.weights[spins], 0, moved, 0, moved.length);
    for (int i = 0; i < spins; i++) {
      double[] own = copy.weights[i];
      for (int j = 0; j < moved.length; j++) {
        moved[j] += own[j] * configuration[i];
      }
    }
    for (int j = 0; j < units.length; j += 2) {
      ComplexCopy.exp(2 * moved[j], 2 * moved[j + 1], units, j);
    }
    unitWeight = weightOf(units);
    // Where every move is taken, a fixed count would keep the parity of the down spins.
    for (int k = random.nextInt(2);
        k <= ImageWalk.OFFERS_PER_SPIN * spins && !moves.isEmpty();
        k++) {
      if (distant && random.nextInt(DISTANT) == 0) {
        pair[0] = random.nextInt(spins);
        pair[1] = (pair[0] + 1 + random.nextInt(spins - 1)) % spins;
        if (!fixedMagnetization || LocalTerms.isBalanced(pair, configuration)) {
          offer(copy, pair, configuration, random);
        }
      } else {
        Move move = moves.get(random.nextInt(moves.size()));
        if (ImageWalk.isAllowed(move, configuration)) {
          offer(copy, move.sites(), configuration, random);
        }
      }
    }
    return configuration;
  }

  private double weight(int[] sites) {
    pfaffian.flipped(sites, places);
    return pfaffian.real * pfaffian.real + pfaffian.imaginary * pfaffian.imaginary;
  }

  private static double weightOf(double[] units) {
    double product = 1;
    for (int j = 0; j < units.length; j += 2) {
      product *= (1 + units[j]) * (1 + units[j]) + units[j + 1] * units[j + 1];
    }
    return product;
  }

  private void offer(
      ComplexCopy copy, int[] sites, byte[] configuration, UniformRandomProvider random) {
    double rest = 1;
    double[] before = units;
    int last = units.length;
    for (int site : sites) {
      double[] factors = copy.flips[Copy.flipRow(site, configuration[site])];
      for (int j = 0; j < last; j += 2) {
        double real = before[j] * factors[j] - before[j + 1] * factors[j + 1];
        moved[j + 1] = before[j] * factors[j + 1] + before[j + 1] * factors[j];
        moved[j] = real;
      }
      before = moved;
      rest *= factors[last] * factors[last] + factors[last + 1] * factors[last + 1];
    }
    double pairs = weight(sites);
    double hidden = weightOf(moved);
    double ratio = pairs / pairWeight * (hidden / unitWeight) * rest;
    // From a node, any move is a gain.
    if (pairWeight == 0
        || random.nextDouble() < (power == 2 ? ratio : Math.pow(ratio, power / 2))) {
      pfaffian.flip(sites, places);
      for (int site : sites) {
        configuration[site] = (byte) -configuration[site];
      }
      pairWeight = pairs;
      unitWeight = hidden;
      moved = units;
      units = before;
    }
  }
}
