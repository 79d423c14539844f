package io.qep.internal.mps;

import io.qep.models.Require;
import io.qep.models.solver.Entanglement;
import io.qep.models.solver.Warning;
import io.qep.numerics.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;

/**
 * The entanglement of any spins with the rest. Neighbours are swapped until those spins are at one
 * end of the chain, where the weights are those of a bond.
 */
public final class Schmidt {
  private static final double CUTOFF = 1e-14;

  /** The weight that the swaps may lose before the entropies are off in their fourth digit. */
  private static final double LOST = 1e-6;

  /** A region inside the chain has two ends, so it needs more states than any bond had. */
  private static final int ROOM = 4;

  private static final int LEAST_ROOM = 512;

  private final int most;
  private List<BlockMatrix[]> tensors;

  /** Whether each site is to be on the near side of the cut. */
  private final List<Boolean> near = new ArrayList<>();

  private double[] weights = {1};
  private double lost;

  private Schmidt(Mps state) {
    most = Math.max(LEAST_ROOM, ROOM * state.bondDimension());
    tensors = state.tensors();
  }

  public static Entanglement of(Mps state, SiteOrder order, int[] spins) {
    var sorting = new Schmidt(state);
    sorting.near.addAll(Collections.nCopies(state.sites(), false));
    Arrays.stream(Require.region(spins, state.sites()))
        .forEach(spin -> sorting.near.set(order.position(spin), true));
    if (2 * sorting.swaps() > (long) spins.length * (state.sites() - spins.length)) {
      sorting.near.replaceAll(side -> !side);
    }
    long before;
    do {
      before = sorting.swaps();
      sorting.pass();
    } while (before > 0);
    double sum = Arrays.stream(sorting.weights).sum();
    return new Entanglement(
        Arrays.stream(sorting.weights).map(weight -> weight / sum).toArray(),
        sorting.lost <= LOST
            ? List.of()
            : List.of(
                Warning.of(
                    "truncated entropy",
                    "gathering these spins at one end of DMRG's chain discarded a weight of %.1e, so their entropy is too low. Choose spins that lie together",
                    sorting.lost)));
  }

  private long swaps() {
    long swaps = 0;
    long far = 0;
    for (boolean side : near) {
      swaps += side ? far : 0;
      far += side ? 0 : 1;
    }
    return swaps;
  }

  /** From the end where the last pass stopped, swapping each pair that is out of order. */
  private void pass() {
    tensors = Tensors.mirrored(tensors);
    Collections.reverse(near);
    near.replaceAll(side -> !side);
    for (int site = 0; site + 1 < tensors.size(); site++) {
      Parallel.checkInterrupt();
      BlockMatrix[] first = tensors.get(site);
      BlockMatrix[] second = tensors.get(site + 1);
      boolean swapped = !near.get(site) && near.get(site + 1);
      Fusion fusion = Fusion.of(first);
      var halves = new BlockMatrix[2];
      BlockMatrix density = null;
      for (int t = 0; t < 2; t++) {
        BlockMatrix other = swapped ? first[t] : second[t];
        halves[t] =
            fusion.fuse(
                swapped
                    ? Tensors.map(second, other::times)
                    : Tensors.map(first, a -> a.times(other)));
        density = Tensors.plusProduct(density, 1, halves[t], halves[t].adjoint());
      }
      Truncation truncation =
          Truncation.of(
              Objects.requireNonNull(density), 1, most, swapped ? CUTOFF : Tensors.NEGLIGIBLE);
      tensors.set(site, fusion.split(truncation.isometry()));
      tensors.set(site + 1, Tensors.map(halves, truncation.isometry().adjoint()::times));
      lost += truncation.discarded();
      if (swapped) {
        Collections.swap(near, site, site + 1);
      }
      if (near.get(site) && !near.get(site + 1)) {
        weights = truncation.weights();
      }
    }
  }
}
