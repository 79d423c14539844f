package io.qep.internal.mps;

import io.qep.numerics.Strided;
import java.util.Map;
import java.util.TreeMap;

/**
 * A bond and the spin beside it as one {@link Space}. Within each sector, the states with that spin
 * up come first.
 */
final class Fusion {
  private final Space bond;
  private final int[] spins;
  private final Space space;

  /** From the charge that each state of the spin adds. */
  Fusion(Space bond, int[] spins) {
    this.bond = bond;
    this.spins = spins;
    Map<Integer, Integer> sizes = new TreeMap<>();
    for (int spin : spins) {
      for (int r = 0; r < bond.sectors(); r++) {
        sizes.merge(bond.charge().reduce(bond.charges()[r] + spin), bond.sizes()[r], Integer::sum);
      }
    }
    space = Space.of(bond.charge(), sizes);
  }

  /** That of a site's tensor, whose matrices shift the charge as its spin does. */
  static Fusion of(BlockMatrix[] tensor) {
    int[] spins = new int[tensor.length];
    for (int s = 0; s < spins.length; s++) {
      spins[s] = tensor[s].shift();
    }
    return new Fusion(tensor[0].rows(), spins);
  }

  Space space() {
    return space;
  }

  /** The first row of a state of the spin, within the sector of a charge. */
  private int start(int spin, int charge) {
    int up = bond.indexOf(charge - spins[0]);
    return spin == 0 || up < 0 ? 0 : bond.sizes()[up];
  }

  /** The matrices for each state of the spin, one above the other. */
  BlockMatrix fuse(BlockMatrix[] matrices) {
    int parts = Math.max(matrices[0].parts(), matrices[spins.length - 1].parts());
    var fused =
        new BlockMatrix(space, matrices[0].columns(), matrices[0].shift() - spins[0], parts);
    for (int s = 0; s < spins.length; s++) {
      for (int r = 0; r < bond.sectors(); r++) {
        int charge = bond.charges()[r] + spins[s];
        fused.place(space.indexOf(charge), start(s, charge), 0, 1, matrices[s], r);
      }
    }
    return fused;
  }

  /** The inverse of {@link #fuse}, for a matrix that is no view. */
  BlockMatrix[] split(BlockMatrix fused) {
    var matrices = new BlockMatrix[spins.length];
    for (int s = 0; s < spins.length; s++) {
      matrices[s] = new BlockMatrix(bond, fused.columns(), fused.shift() + spins[s], fused.parts());
      for (int r = 0; r < bond.sectors(); r++) {
        int charge = bond.charges()[r] + spins[s];
        int width = matrices[s].width(r);
        for (int part = 0; part < fused.parts(); part++) {
          Strided from = fused.block(space.indexOf(charge), part);
          System.arraycopy(
              from.values(),
              from.offset() + start(s, charge) * width,
              matrices[s].values(),
              matrices[s].block(r, part).offset(),
              bond.sizes()[r] * width);
        }
      }
    }
    return matrices;
  }
}
