package io.qep.vmc.internal.analysis;

import io.qep.numerics.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The short logical strings of a code: sets of spins that meet every check in an even number, and
 * are no sum of the trivial sets. On a toric code, they are the straight loops round the torus.
 */
public final class Loops {
  /** A field h splits the levels of a longer one by less than about (h/2)⁶. */
  private static final int LONGEST = 6;

  /** The search of one length is given up after so many steps for each spin. */
  private static final int MOST_STEPS = 4096;

  private final List<int[]> checks;
  private final List<List<Integer>> checksOf = new ArrayList<>();
  private final Set<BitSet> closed = new LinkedHashSet<>();
  private final BitSet chosen = new BitSet();
  private final BitSet odd = new BitSet();
  private long stepsLeft;

  private Loops(int spins, List<int[]> checks) {
    this.checks = checks;
    IntStream.range(0, spins).forEach(i -> checksOf.add(new ArrayList<>()));
    for (int c = 0; c < checks.size(); c++) {
      for (int site : checks.get(c)) {
        checksOf.get(site).add(c);
      }
    }
  }

  /**
   * All that are no sum of shorter ones either, so that every symmetry takes them to one another.
   * They are never more than the spins.
   */
  public static List<int[]> of(int spins, List<int[]> checks, List<int[]> trivial) {
    var known = new ParityBasis(spins);
    trivial.forEach(sites -> known.require(sites, false));
    var constraints = new ParityBasis(spins);
    checks.forEach(sites -> constraints.require(sites, false));
    var search = new Loops(spins, checks);
    List<int[]> loops = new ArrayList<>();
    for (int length = 1; length <= LONGEST && known.rank() + constraints.rank() < spins; length++) {
      List<int[]> found = search.upTo(length).stream().filter(loop -> !known.spans(loop)).toList();
      if (search.stepsLeft < 0 || loops.size() + found.size() > spins) {
        break;
      }
      loops.addAll(found);
      found.forEach(loop -> known.require(loop, false));
    }
    return loops;
  }

  private List<int[]> upTo(int length) {
    closed.clear();
    stepsLeft = (long) MOST_STEPS * checksOf.size();
    for (int first = 0; first < checksOf.size(); first++) {
      Parallel.checkInterrupt();
      extend(first, first, length);
    }
    return closed.stream().map(loop -> loop.stream().toArray()).toList();
  }

  /** Adds a spin, and then each later one of the first check that is left odd. */
  private void extend(int site, int first, int left) {
    toggle(site);
    if (odd.isEmpty()) {
      closed.add((BitSet) chosen.clone());
    } else if (left > 1 && --stepsLeft >= 0) {
      Arrays.stream(checks.get(odd.nextSetBit(0)))
          .filter(next -> next > first && !chosen.get(next))
          .forEach(next -> extend(next, first, left - 1));
    }
    toggle(site);
  }

  private void toggle(int site) {
    chosen.flip(site);
    checksOf.get(site).forEach(odd::flip);
  }
}
