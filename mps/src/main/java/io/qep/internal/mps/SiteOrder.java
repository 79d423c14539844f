package io.qep.internal.mps;

import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import io.qep.numerics.Parallel;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The order of the spins along a chain. A matrix product state needs the less bond dimension, the
 * less coupling crosses each cut, so this is a minimum linear arrangement of the couplings. Parts
 * that no term joins come one after another, and so are solved apart.
 */
public final class SiteOrder {
  /** The spins from which an order is grown, at most. */
  private static final int STARTS = 16;

  /** The places by which a spin is tried further on or further back. */
  private static final int REACH = 8;

  private static final int PASSES = 8;

  private final int[] spins;
  private final int[] positions;

  /** From the spin at each position. */
  public SiteOrder(int[] spins) {
    this.spins = spins;
    positions = new int[spins.length];
    for (int position = 0; position < spins.length; position++) {
      positions[spins[position]] = position;
    }
  }

  public static SiteOrder numbered(int spins) {
    return new SiteOrder(IntStream.range(0, spins).toArray());
  }

  public int spin(int position) {
    return spins[position];
  }

  public int position(int spin) {
    return positions[spin];
  }

  /**
   * A good order for a Hamiltonian.
   *
   * @param bonus the share by which it must beat the spins' own numbering, or that is kept
   */
  public static SiteOrder of(PauliSum hamiltonian, double bonus) {
    var graph = new Graph(hamiltonian);
    int count = hamiltonian.sites();
    int starts = Math.max(2, Math.min(STARTS, (1 << 14) / count / count * 4));
    List<Integer> loosestFirst =
        IntStream.range(0, count)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> graph.totals[i]))
            .toList();
    SiteOrder best = numbered(count);
    double least = (1 - bonus) * graph.length(best);
    for (int start = 0; start < Math.min(starts, count); start++) {
      SiteOrder order = graph.improved(graph.grown(loosestFirst.get(start), loosestFirst));
      if (graph.length(order) < least * (1 - 1e-9)) {
        best = order;
        least = graph.length(order);
      }
    }
    return best;
  }

  /** The couplings between spins. A weak one still entangles, so it counts by its square root. */
  private static final class Graph {
    private final int[][] neighbours;
    private final double[][] weights;
    private final double[] totals;

    Graph(PauliSum hamiltonian) {
      List<Map<Integer, Double>> couplings =
          IntStream.range(0, hamiltonian.sites())
              .<Map<Integer, Double>>mapToObj(i -> new TreeMap<>())
              .toList();
      for (PauliSum.Term term : hamiltonian.terms()) {
        PauliString string = term.string();
        for (int a = 0; a < string.size(); a++) {
          for (int b = Math.max(0, a - REACH); b < a; b++) {
            double share = Math.abs(term.coefficient()) / (string.size() - 1);
            couplings.get(string.site(a)).merge(string.site(b), share, Double::sum);
            couplings.get(string.site(b)).merge(string.site(a), share, Double::sum);
          }
        }
      }
      neighbours =
          couplings.stream()
              .map(row -> row.keySet().stream().mapToInt(i -> i).toArray())
              .toArray(int[][]::new);
      weights =
          couplings.stream()
              .map(row -> row.values().stream().mapToDouble(Math::sqrt).toArray())
              .toArray(double[][]::new);
      totals = Arrays.stream(weights).mapToDouble(row -> Arrays.stream(row).sum()).toArray();
    }

    /** A little more than linear in the distance, so that a ring is folded and not cut open. */
    private static double stretch(int distance) {
      return distance * (1 + 0.05 * Math.log(distance));
    }

    double length(SiteOrder order) {
      double length = 0;
      for (int i = 0; i < totals.length; i++) {
        for (int k = 0; k < neighbours[i].length; k++) {
          length +=
              weights[i][k]
                  * stretch(Math.abs(order.position(i) - order.position(neighbours[i][k])));
        }
      }
      return length;
    }

    /**
     * Adds the neighbour that leaves the least across the cut, and of equals the first one seen.
     */
    int[] grown(int first, List<Integer> loosestFirst) {
      int[] order = new int[totals.length];
      double[] growth = totals.clone();
      var placed = new BitSet();
      Set<Integer> frontier = new LinkedHashSet<>(List.of(first));
      Iterator<Integer> others = loosestFirst.iterator();
      for (int position = 0; position < order.length; position++) {
        while (frontier.isEmpty()) {
          Stream.of(others.next()).filter(spin -> !placed.get(spin)).forEach(frontier::add);
        }
        int best = frontier.iterator().next();
        for (int spin : frontier) {
          best = growth[spin] < growth[best] - 1e-9 * totals[spin] ? spin : best;
        }
        order[position] = best;
        placed.set(best);
        frontier.remove(best);
        for (int k = 0; k < neighbours[best].length; k++) {
          growth[neighbours[best][k]] -= 2 * weights[best][k];
          if (!placed.get(neighbours[best][k])) {
            frontier.add(neighbours[best][k]);
          }
        }
      }
      return order;
    }

    /** Moves each spin in turn to the best place nearby. */
    SiteOrder improved(int[] spins) {
      var order = new SiteOrder(spins);
      boolean moved = true;
      for (int pass = 0; pass < PASSES && moved; pass++) {
        moved = false;
        for (int spin = 0; spin < spins.length; spin++) {
          moved |= slide(order, spin, 1) || slide(order, spin, -1);
        }
      }
      return order;
    }

    private boolean slide(SiteOrder order, int spin, int direction) {
      Parallel.checkInterrupt();
      int from = order.position(spin);
      int best = from;
      double change = 0;
      double least = -1e-9 * totals[spin];
      int end = Math.max(0, Math.min(totals.length - 1, from + direction * REACH));
      for (int at = from; at != end; at += direction) {
        change += swap(order, Math.min(at, at + direction));
        if (change < least) {
          least = change;
          best = at + direction;
        }
      }
      for (int at = end; at != best; at -= direction) {
        swap(order, Math.min(at, at - direction));
      }
      return best != from;
    }

    /** Swaps a position with the next, and returns the change of Σ weight × distance. */
    private double swap(SiteOrder order, int position) {
      int left = order.spins[position];
      int right = order.spins[position + 1];
      double change = pull(order, right, left) - pull(order, left, right);
      order.spins[position] = right;
      order.spins[position + 1] = left;
      order.positions[right] = position;
      order.positions[left] = position + 1;
      return change;
    }

    /** The weight to the right of a spin less that to its left, without one partner. */
    private double pull(SiteOrder order, int spin, int partner) {
      double sum = 0;
      for (int k = 0; k < neighbours[spin].length; k++) {
        int other = neighbours[spin][k];
        sum +=
            other == partner
                ? 0
                : order.position(other) > order.position(spin)
                    ? weights[spin][k]
                    : -weights[spin][k];
      }
      return sum;
    }
  }
}
