package io.qep.internal.mps;

import io.qep.numerics.Strided;
import io.qep.numerics.Vectors;
import java.util.Arrays;

/**
 * A real or complex matrix between two {@link Space}s that changes the charge by a fixed amount. It
 * has a block for each sector of rows, at the columns whose charge is greater by that shift. The
 * blocks lie one after another, row by row, and then so do their imaginary parts.
 *
 * <p>A transpose or an adjoint is a view of the same numbers, and serves only as a factor.
 */
final class BlockMatrix {
  private final Space rows;
  private final Space columns;
  private final int shift;

  /** For each sector of rows: that of the columns or −1, and where the block starts. */
  private final int[] partners;

  private final int[] offsets;
  private final int parts;
  private final double[] values;
  private final boolean transposed;

  /** −1 for the conjugate. */
  private final int sign;

  /** Zero, with one part if it is real and two if it is complex. */
  BlockMatrix(Space rows, Space columns, int shift, int parts) {
    this.rows = rows;
    this.columns = columns;
    this.shift = rows.charge().reduce(shift);
    this.parts = parts;
    partners = new int[rows.sectors()];
    offsets = new int[rows.sectors()];
    int area = 0;
    for (int r = 0; r < partners.length; r++) {
      partners[r] = columns.indexOf(rows.charges()[r] + shift);
      offsets[r] = area;
      area += rows.sizes()[r] * width(r);
    }
    values = new double[parts * area];
    transposed = false;
    sign = 1;
  }

  private BlockMatrix(BlockMatrix other, int sign) {
    rows = other.columns;
    columns = other.rows;
    shift = rows.charge().reduce(-other.shift);
    parts = other.parts;
    partners = new int[rows.sectors()];
    offsets = new int[rows.sectors()];
    Arrays.fill(partners, -1);
    for (int c = 0; c < columns.sectors(); c++) {
      if (other.partners[c] >= 0) {
        partners[other.partners[c]] = c;
        offsets[other.partners[c]] = other.offsets[c];
      }
    }
    values = other.values;
    transposed = !other.transposed;
    this.sign = sign * other.sign;
  }

  static BlockMatrix identity(Space space) {
    var identity = new BlockMatrix(space, space, 0, 1);
    identity.addIdentity(1, 0);
    return identity;
  }

  Space rows() {
    return rows;
  }

  Space columns() {
    return columns;
  }

  int shift() {
    return shift;
  }

  int parts() {
    return parts;
  }

  /** Its own numbers, not a copy. */
  double[] values() {
    return values;
  }

  /** The sector of the columns of a block, or −1. */
  int partner(int sector) {
    return partners[sector];
  }

  /** The columns of the block in a sector of rows, which are 0 if it has none. */
  int width(int sector) {
    return partners[sector] < 0 ? 0 : columns.sizes()[partners[sector]];
  }

  /** The real or the imaginary part of a block, as it is stored. */
  Strided block(int sector, int part) {
    int offset = part * (values.length / parts) + offsets[sector];
    return transposed
        ? new Strided(values, offset, 1, rows.sizes()[sector])
        : new Strided(values, offset, width(sector), 1);
  }

  BlockMatrix transposed() {
    return new BlockMatrix(this, 1);
  }

  BlockMatrix adjoint() {
    return new BlockMatrix(this, -1);
  }

  /** Zero, in the same blocks. */
  BlockMatrix blank(int leastParts) {
    return new BlockMatrix(rows, columns, shift, Math.max(parts, leastParts));
  }

  /** A copy that is no view, with at least so many parts. */
  BlockMatrix copy(int leastParts) {
    BlockMatrix copy = blank(leastParts);
    for (int r = 0; r < rows.sectors(); r++) {
      copy.place(r, 0, 0, 1, this, r);
    }
    return copy;
  }

  /** Sets a corner of one block, from a row and a column on, to a multiple of another's block. */
  void place(int sector, int row, int column, double factor, BlockMatrix other, int otherSector) {
    int width = other.width(otherSector);
    for (int part = 0; part < other.parts && width > 0; part++) {
      Strided from = other.block(otherSector, part);
      Strided to = block(sector, part);
      double scale = part == 0 ? factor : other.sign * factor;
      for (int i = 0; i < other.rows.sizes()[otherSector]; i++) {
        int start = to.offset() + (row + i) * to.rowStride() + column;
        if (scale == 1 && from.columnStride() == 1) {
          System.arraycopy(
              other.values, from.offset() + i * from.rowStride(), values, start, width);
          continue;
        }
        for (int j = 0; j < width; j++) {
          values[start + j] = scale * from.get(i, j);
        }
      }
    }
  }

  BlockMatrix times(BlockMatrix right) {
    var product =
        new BlockMatrix(rows, right.columns, shift + right.shift, Math.max(parts, right.parts));
    product.addProduct(1, this, right);
    return product;
  }

  /** Adds factor × A B. */
  void addProduct(double factor, BlockMatrix a, BlockMatrix b) {
    for (int r = 0; r < partners.length; r++) {
      int inner = a.partners[r];
      if (partners[r] < 0 || inner < 0) {
        continue;
      }
      for (int p = 0; p < a.parts; p++) {
        for (int q = 0; q < b.parts; q++) {
          int signs = (p == 1 ? a.sign : 1) * (q == 1 ? b.sign : 1) * (1 - 2 * p * q);
          block(r, p ^ q)
              .addProduct(
                  signs * factor,
                  rows.sizes()[r],
                  width(r),
                  a.width(r),
                  a.block(r, p),
                  b.block(inner, q));
        }
      }
    }
  }

  /** Adds a complex multiple of a matrix with the same blocks. */
  void add(double real, double imaginary, BlockMatrix other) {
    if (real != 0) {
      Vectors.addScaled(real, other.values, values);
    }
    int area = values.length / parts;
    for (int part = 0; part < other.parts && imaginary != 0; part++) {
      double factor = part == 0 ? imaginary : -imaginary;
      for (int k = 0; k < area; k++) {
        values[(1 - part) * area + k] += factor * other.values[part * area + k];
      }
    }
  }

  void addIdentity(double real, double imaginary) {
    for (int part = 0; part < parts; part++) {
      for (int r = 0; r < partners.length; r++) {
        int offset = block(r, part).offset();
        for (int i = 0; i < width(r); i++) {
          values[offset + i * (width(r) + 1)] += part == 0 ? real : imaginary;
        }
      }
    }
  }

  /** The two parts of Σ Aᵢⱼ Bᵢⱼ, for a matrix with the same blocks and parts. */
  double[] contracted(BlockMatrix other) {
    int area = values.length / parts;
    double[] sum = new double[2];
    for (int p = 0; p < parts; p++) {
      for (int q = 0; q < parts; q++) {
        for (int k = 0; k < area; k++) {
          sum[p ^ q] += (1 - 2 * p * q) * values[p * area + k] * other.values[q * area + k];
        }
      }
    }
    return sum;
  }

  /** Σ |entry|². */
  double weight() {
    return Vectors.dot(values, values);
  }
}
