package io.qep.vmc.internal.projected;

import io.qep.numerics.Parallel;
import io.qep.vmc.internal.analysis.ParityBasis;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The signs u = ±1 of Majoranas that hop as i u γ γ′ along some bonds, from their first site to
 * their second. Lieb's rule (1994, cond-mat/9410025) wants the product −1 round every short loop of
 * even length: no flux through a hexagon, π through a square, and so a quarter turn through each
 * triangle. What the short loops leave open is the sense of that turn, and the signs across the
 * boundaries.
 */
final class FluxPatterns {
  /** Three boundaries and a sense. */
  private static final int MOST_OPEN = 4;

  private static final int LONGEST = 12;
  private static final long MOST_STEPS = 2_000_000;

  private final List<int[]> bonds;
  private final List<List<Integer>> bySite = new ArrayList<>();
  private final ParityBasis equations;
  private final Deque<Integer> path = new ArrayDeque<>();
  private final BitSet visited = new BitSet();
  private long steps;

  private FluxPatterns(int spins, List<int[]> bonds) {
    this.bonds = bonds;
    equations = new ParityBasis(bonds.size());
    IntStream.range(0, spins).forEach(i -> bySite.add(new ArrayList<>()));
    for (int b = 0; b < bonds.size(); b++) {
      bySite.get(bonds.get(b)[0]).add(b);
      bySite.get(bonds.get(b)[1]).add(b);
    }
  }

  /** Each as the bonds whose sign is −1. No two differ by a gauge alone. */
  static List<BitSet> of(int spins, List<int[]> bonds, UniformRandomProvider random) {
    var search = new FluxPatterns(spins, bonds);
    IntStream.range(0, spins).forEach(search::fixGauge);
    search.visited.clear();
    for (int length = 4; length <= LONGEST; length += 2) {
      for (int start = 0; start < spins; start++) {
        Parallel.checkInterrupt();
        search.walk(start, start, length, false);
      }
      if (search.open().length <= MOST_OPEN) {
        break;
      }
    }
    int[] open = search.open();
    BitSet plain = search.equations.solution();
    List<BitSet> patterns = new ArrayList<>();
    for (int choice = 0; choice < 1 << Math.min(open.length, MOST_OPEN); choice++) {
      var pattern = (BitSet) plain.clone();
      for (int k = 0; k < open.length; k++) {
        if (k < MOST_OPEN ? (choice >> k & 1) == 1 : random.nextBoolean()) {
          pattern.xor(search.equations.solutionWith(open[k]));
          pattern.xor(plain);
        }
      }
      patterns.add(pattern);
    }
    return patterns;
  }

  private int[] open() {
    return IntStream.range(0, bonds.size()).filter(equations::isFree).toArray();
  }

  private int across(int bond, int site) {
    return bonds.get(bond)[0] + bonds.get(bond)[1] - site;
  }

  /** The bonds of a spanning tree are positive. */
  private void fixGauge(int site) {
    visited.set(site);
    for (int bond : bySite.get(site)) {
      if (!visited.get(across(bond, site))) {
        equations.require(new int[] {bond}, false);
        fixGauge(across(bond, site));
      }
    }
  }

  /** Through sites after the start alone, so that each loop is met from one of them. */
  private void walk(int start, int site, int left, boolean reversed) {
    visited.set(site);
    for (int bond : bySite.get(site)) {
      int next = across(bond, site);
      boolean now = reversed ^ (bonds.get(bond)[0] != site);
      path.addLast(bond);
      if (left == 1 && next == start) {
        equations.require(path.stream().mapToInt(b -> b).toArray(), !now);
      } else if (left > 1 && next > start && !visited.get(next) && steps++ < MOST_STEPS) {
        walk(start, next, left - 1, now);
      }
      path.removeLast();
    }
    visited.clear(site);
  }
}
