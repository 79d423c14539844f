package io.qep.internal.mps;

import io.qep.numerics.Parallel;
import io.qep.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The algebra of a site's tensor, which is a matrix for each state of its spin. */
final class Tensors {
  /** A share of a density matrix's weight that is rounding. */
  static final double NEGLIGIBLE = 1e-15;

  private Tensors() {}

  static BlockMatrix[] map(BlockMatrix[] tensor, UnaryOperator<BlockMatrix> function) {
    var mapped = new BlockMatrix[tensor.length];
    Arrays.setAll(mapped, s -> function.apply(tensor[s]));
    return mapped;
  }

  /** The tensors as a sweep from the other end meets them. */
  static List<BlockMatrix[]> mirrored(List<BlockMatrix[]> tensors) {
    List<BlockMatrix[]> mirrored = new ArrayList<>();
    for (int site = tensors.size() - 1; site >= 0; site--) {
      mirrored.add(map(tensors.get(site), matrix -> matrix.transposed().copy(1)));
    }
    return mirrored;
  }

  /** A sum, which null starts and which may be reused, plus factor × A B. */
  static BlockMatrix plusProduct(
      @Nullable BlockMatrix sum, double factor, BlockMatrix a, BlockMatrix b) {
    int parts = Math.max(a.parts(), b.parts());
    BlockMatrix total =
        sum == null
            ? new BlockMatrix(a.rows(), b.columns(), a.shift() + b.shift(), parts)
            : sum.parts() < parts ? sum.copy(parts) : sum;
    total.addProduct(factor, a, b);
    return total;
  }

  /** Σₛ bra[s]† ket[s]. */
  static BlockMatrix overlap(BlockMatrix[] bra, BlockMatrix[] ket) {
    BlockMatrix sum = null;
    for (int s = 0; s < bra.length; s++) {
      sum = plusProduct(sum, 1, bra[s].adjoint(), ket[s]);
    }
    return Objects.requireNonNull(sum);
  }

  /** An environment, as [bra][ket], taken over one more site. */
  static BlockMatrix transfer(BlockMatrix environment, BlockMatrix[] bra, BlockMatrix[] ket) {
    return overlap(bra, map(ket, environment::times));
  }

  /**
   * The same state with every tensor an isometry, and normalized. None if it vanishes.
   *
   * @param most the states that a bond keeps. They are the best ones if the tensors were isometries
   *     as seen from the other end
   */
  static List<BlockMatrix[]> orthonormal(List<BlockMatrix[]> tensors, int most) {
    List<BlockMatrix[]> isometries = new ArrayList<>();
    BlockMatrix carried = BlockMatrix.identity(tensors.get(0)[0].rows());
    for (BlockMatrix[] tensor : tensors) {
      Parallel.checkInterrupt();
      BlockMatrix[] whole = map(tensor, carried::times);
      Fusion fusion = Fusion.of(whole);
      BlockMatrix fused = fusion.fuse(whole);
      if (!(fused.weight() > 0)) {
        return List.of();
      }
      Vectors.scale(1 / Math.sqrt(fused.weight()), fused.values());
      if (isometries.size() == tensors.size() - 1) {
        isometries.add(fusion.split(fused));
      } else {
        int rank = Math.min(most, fused.columns().size());
        BlockMatrix basis =
            Truncation.of(fused.times(fused.adjoint()), 1, rank, NEGLIGIBLE).isometry();
        isometries.add(fusion.split(basis));
        carried = basis.adjoint().times(fused);
      }
    }
    return isometries;
  }
}
