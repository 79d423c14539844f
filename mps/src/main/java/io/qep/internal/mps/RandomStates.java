package io.qep.internal.mps;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.commons.rng.UniformRandomProvider;

/** Starts that have a part in every sector of whatever H conserves beyond their charge. */
public final class RandomStates {
  private RandomStates() {}

  /** The configurations of some spins that have a value of a charge. */
  public static double states(Charge charge, int spins, int value) {
    if (charge != Charge.MAGNETIZATION) {
      return spins == 0
          ? 1 - charge.reduce(value)
          : Math.scalb(1.0, charge == Charge.NONE ? spins : spins - 1);
    }
    double ways = value < 0 || value > spins ? 0 : 1;
    for (int i = 0; i < Math.min(value, spins - value) && ways < 1e18; i++) {
      ways = ways * (spins - i) / (i + 1);
    }
    return Math.rint(ways);
  }

  /** With about so many states on a bond, at charges near those of an even spread. */
  public static Mps of(
      int sites, Charge charge, int total, int bond, UniformRandomProvider random) {
    List<BlockMatrix[]> tensors = new ArrayList<>();
    Space rows = Space.single(charge, 0);
    double spread = Math.max(1, bond / 16.0);
    for (int left = 1; left <= sites; left++) {
      Space reached = new Fusion(rows, new int[] {0, 1}).space();
      double[] shares = new double[reached.sectors()];
      double[] room = new double[shares.length];
      for (int r = 0; r < shares.length; r++) {
        int value = reached.charges()[r];
        double offset = charge == Charge.MAGNETIZATION ? value - (double) total * left / sites : 0;
        room[r] = Math.min(reached.sizes()[r], states(charge, sites - left, total - value));
        shares[r] = room[r] > 0 ? Math.exp(-offset * offset / (2 * spread)) : 0;
      }
      double sum = Arrays.stream(shares).sum();
      boolean whole = Arrays.stream(room).sum() <= bond;
      Map<Integer, Integer> sizes = new TreeMap<>();
      for (int r = 0; r < shares.length; r++) {
        double wanted = whole ? bond : Math.ceil(bond * shares[r] / sum - 0.2);
        sizes.put(reached.charges()[r], (int) Math.min(room[r], wanted));
      }
      Space columns = Space.of(charge, sizes);
      var tensor = new BlockMatrix[2];
      for (int s = 0; s < 2; s++) {
        tensor[s] = new BlockMatrix(rows, columns, s, 1);
        Arrays.setAll(tensor[s].values(), k -> random.nextDouble(-1, 1));
      }
      tensors.add(tensor);
      rows = columns;
    }
    return Mps.of(tensors).orElseThrow();
  }

  /**
   * A state with a few spins turned over anywhere, so that it has another value of its charge. Each
   * spin is tilted by a small random angle, and the part with that value is taken.
   */
  public static Optional<Mps> kicked(Mps state, int total, UniformRandomProvider random) {
    double[] angles = random.doubles(state.sites(), -1, 1).toArray();
    return state
        .dense()
        .acted(
            site -> {
              double angle = angles[site] * Math.min(1, 2 / Math.sqrt(angles.length));
              return new double[] {
                Math.cos(angle), -Math.sin(angle), Math.sin(angle), Math.cos(angle)
              };
            },
            1)
        .projected(state.charge(), total);
  }
}
