package io.qep.reference.internal.exact;

import io.qep.internal.symmetry.OrbitMatrix;
import io.qep.internal.symmetry.Orbits;
import io.qep.models.PauliSum;
import io.qep.numerics.Chunks;
import io.qep.numerics.SymmetricMap;
import io.qep.reference.internal.SpectralRange;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * The matrix A in H = offset + scale × A. A has no trace and its spectrum lies in [−1, 1], so that
 * no tolerance depends on the unit or the zero of energy. Between configurations, only its diagonal
 * is stored.
 */
final class PauliMatrix implements SymmetricMap {
  private final SpectralRange range;
  private final Supplier<double[]> diagonal;
  private final boolean isDiagonal;
  private final List<PauliMask> offDiagonal = new ArrayList<>();
  private final SymmetricMap product;

  PauliMatrix(PauliSum operator) {
    this(operator, Basis.whole(operator.sites()));
  }

  /** In a sector, what leads out of it is dropped. */
  PauliMatrix(PauliSum operator, Basis basis) {
    range = SpectralRange.of(operator);
    isDiagonal = operator.terms().stream().allMatch(term -> term.string().isDiagonal());
    Orbits orbits = basis.orbits();
    if (orbits != null) {
      var matrix =
          new OrbitMatrix(
              orbits, operator, range.scale(), MemoryEstimate.spareBytes(basis.length(operator)));
      diagonal = matrix::diagonal;
      product = matrix;
      return;
    }
    List<PauliMask> onDiagonal = new ArrayList<>();
    for (PauliSum.Term term : operator.terms()) {
      if (term.string().size() > 0) {
        var scaled = new PauliSum.Term(term.coefficient() / range.scale(), term.string());
        PauliMask string = PauliMask.of(scaled, operator.sites());
        (string.flip() == 0 ? onDiagonal : offDiagonal).add(string);
      }
    }
    if (basis.isWhole()) {
      double[] sums = sum(onDiagonal, basis.size());
      diagonal = () -> sums;
      RowKernel kernel = RowKernel.of(sums, offDiagonal);
      product =
          (factor, x, keep, y) ->
              Chunks.sum(x.length, (from, to) -> kernel.accumulate(factor, x, keep, y, from, to));
    } else {
      var index = new SectorIndex(basis);
      double[] sums = index.diagonal(onDiagonal);
      diagonal = () -> sums;
      product = new SectorRows(index, sums, offDiagonal);
    }
  }

  private static double[] sum(List<PauliMask> strings, int length) {
    double[] diagonal = new double[length];
    int block = Math.min(WalshHadamard.BLOCK, length);
    Chunks.forEach(
        length,
        (from, to) -> {
          for (int start = from; start < to; start += block) {
            for (PauliMask string : strings) {
              diagonal[start + (string.read() & (block - 1))] += string.element(start);
            }
            WalshHadamard.transform(diagonal, start, block);
          }
        });
    return diagonal;
  }

  SpectralRange range() {
    return range;
  }

  /** The diagonal of A itself, not a copy. */
  double[] diagonal() {
    return diagonal.get();
  }

  boolean isDiagonal() {
    return isDiagonal;
  }

  /** None between orbits. */
  List<PauliMask> offDiagonal() {
    return offDiagonal;
  }

  @Override
  public double accumulate(double factor, double[] x, double keep, double[] y) {
    return product.accumulate(factor, x, keep, y);
  }
}
