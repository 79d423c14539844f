package io.qep.vmc.internal.analysis;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;

/** Sets of spins as vectors over GF(2), in row echelon form. A row may carry a right-hand side. */
public final class ParityBasis implements Serializable {
  private static final long serialVersionUID = 1;

  private final int spins;

  /** The row whose lowest spin is i, with its right-hand side in bit number {@code spins}. */
  private final BitSet[] rows;

  private int rank;

  public ParityBasis(int spins) {
    this.spins = spins;
    rows = new BitSet[spins];
  }

  /**
   * Adds the equation that a solution holds an odd, or an even, number of these sites, if it can.
   */
  public boolean require(int[] sites, boolean odd) {
    BitSet row = reduced(sites, odd);
    int lowest = row.nextSetBit(0);
    if (lowest >= 0 && lowest < spins) {
      rows[lowest] = row;
      rank++;
    }
    return lowest != spins;
  }

  int rank() {
    return rank;
  }

  /** Whether these sites are a sum of the rows. */
  boolean spans(int[] sites) {
    int lowest = reduced(sites, false).nextSetBit(0);
    return lowest < 0 || lowest == spins;
  }

  /**
   * Whether no row starts at this spin. Each such spin stands for one parity that the rows keep.
   */
  public boolean isFree(int spin) {
    return rows[spin] == null;
  }

  /** A set of spins that meets every equation. */
  public BitSet solution() {
    return completed(new BitSet(spins));
  }

  /** The one that holds this free spin, and no other free one. */
  public BitSet solutionWith(int free) {
    var start = new BitSet(spins);
    start.set(free);
    return completed(start);
  }

  private BitSet completed(BitSet solution) {
    for (int i = spins - 1; i >= 0; i--) {
      if (rows[i] != null) {
        solution.set(
            i, rows[i].get(spins) ^ (rows[i].stream().filter(solution::get).count() % 2 == 1));
      }
    }
    return solution;
  }

  /** Adds rows to a set of spins until it holds none but free ones. */
  void reduce(BitSet set) {
    for (int i = set.nextSetBit(0); i >= 0 && i < spins; i = set.nextSetBit(i + 1)) {
      if (rows[i] != null) {
        set.xor(rows[i]);
      }
    }
  }

  private BitSet reduced(int[] sites, boolean odd) {
    var row = new BitSet(spins + 1);
    Arrays.stream(sites).forEach(row::set);
    row.set(spins, odd);
    reduce(row);
    return row;
  }
}
