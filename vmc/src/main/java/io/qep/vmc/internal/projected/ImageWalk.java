package io.qep.vmc.internal.projected;

import io.qep.samplers.Move;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Metropolis moves on one image of the built-in φ, with fast updates of its determinant. It belongs
 * to one thread.
 */
final class ImageWalk {
  static final int OFFERS_PER_SPIN = 3;

  private final Layout layout;
  private final List<Move> moves;
  private final int offers;
  private final double power;
  private final Tableau tableau;

  /** exp 2θ, now and after the move on offer. */
  private double[] units;

  private double[] moved;

  /** With moves that the group maps onto each other. */
  ImageWalk(Layout layout, List<Move> moves, double power) {
    this.layout = layout;
    this.moves = moves;
    this.power = power;
    offers = OFFERS_PER_SPIN * layout.spins();
    tableau = new Tableau(layout);
    units = new double[layout.units()];
    moved = new double[layout.units()];
  }

  /** Where some moves on one image lead. */
  byte[] walk(ImageSum sum, int number, byte[] from, UniformRandomProvider random) {
    Image image = sum.images().get(number);
    Copy copy = sum.copy(image.copy());
    byte[] spins = image.of(from);
    // From a node, any move is a gain.
    for (int k = 0; layout.isPaired() && !tableau.reset(copy.pairs, spins); k++) {
      if (k == 100 * offers) {
        return from;
      }
      Move move = moves.get(random.nextInt(moves.size()));
      if (isAllowed(move, spins)) {
        turn(move.sites(), spins);
      }
    }
    for (int j = 0; j < units.length; j++) {
      double theta = copy.weights[spins.length][j];
      for (int i = 0; i < spins.length; i++) {
        theta += copy.weights[i][j] * spins[i];
      }
      units[j] = Math.exp(2 * theta);
    }
    // Where every move is taken, a fixed count would keep the parity of the down spins.
    for (int k = random.nextInt(2); k <= offers && !moves.isEmpty(); k++) {
      Move move = moves.get(random.nextInt(moves.size()));
      if (isAllowed(move, spins)) {
        offer(copy, move.sites(), spins, random);
      }
    }
    return image.source(spins);
  }

  static boolean isAllowed(Move move, byte[] spins) {
    return !move.keepsMagnetization() || LocalTerms.isBalanced(move.sites(), spins);
  }

  private static void turn(int[] sites, byte[] spins) {
    for (int site : sites) {
      spins[site] = (byte) -spins[site];
    }
  }

  private void offer(Copy copy, int[] sites, byte[] spins, UniformRandomProvider random) {
    double ratio = 1;
    double[] before = units;
    for (int site : sites) {
      double[] factors = copy.flips[Copy.flipRow(site, spins[site])];
      for (int j = 0; j < moved.length; j++) {
        moved[j] = before[j] * factors[j];
      }
      before = moved;
      ratio *= factors[moved.length];
    }
    double old = 1;
    for (int j = 0; j < moved.length; j++) {
      ratio *= 1 + moved[j];
      old *= 1 + units[j];
    }
    int which = spins[sites[0]] == layout.majority() ? 0 : sites.length - 1;
    int up = sites[which];
    int down = sites[sites.length - 1 - which];
    ratio *= (layout.isPaired() ? tableau.ratio(up, down) : 1) / old;
    if (random.nextDouble() < (power == 2 ? ratio * ratio : Math.pow(Math.abs(ratio), power))) {
      if (layout.isPaired()) {
        tableau.exchange(up, down);
      }
      turn(sites, spins);
      moved = units;
      units = before;
    }
  }
}
