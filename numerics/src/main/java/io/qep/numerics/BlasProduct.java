package io.qep.numerics;

import static org.bytedeco.openblas.global.openblas.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas.CblasTrans;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import org.bytedeco.openblas.global.openblas;

/**
 * Products of {@link Strided} matrices on OpenBLAS. A call with Java arrays would copy all of each
 * one, in and out. This copies the matrices alone, into memory that each thread keeps.
 */
final class BlasProduct {
  private static final ThreadLocal<DoubleBuffer[]> BUFFERS =
      ThreadLocal.withInitial(() -> new DoubleBuffer[3]);

  private BlasProduct() {}

  static void add(double factor, int m, int n, int k, Strided a, Strided b, Strided c) {
    NativeLibraries.requireOpenBlas();
    DoubleBuffer product = copy(2, c, m, n);
    openblas.cblas_dgemm(
        CblasRowMajor,
        a.columnStride() == 1 ? CblasNoTrans : CblasTrans,
        b.columnStride() == 1 ? CblasNoTrans : CblasTrans,
        m,
        n,
        k,
        factor,
        copy(0, a, m, k),
        leading(a, m, k),
        copy(1, b, k, n),
        leading(b, k, n),
        1,
        product,
        leading(c, m, n));
    product.get(0, c.values(), c.offset(), span(c, m, n));
  }

  private static int leading(Strided matrix, int rows, int columns) {
    return matrix.columnStride() == 1
        ? Math.max(columns, matrix.rowStride())
        : Math.max(rows, matrix.columnStride());
  }

  private static int span(Strided matrix, int rows, int columns) {
    return (rows - 1) * matrix.rowStride() + (columns - 1) * matrix.columnStride() + 1;
  }

  private static DoubleBuffer copy(int slot, Strided matrix, int rows, int columns) {
    DoubleBuffer[] buffers = BUFFERS.get();
    int span = span(matrix, rows, columns);
    if (buffers[slot] == null || buffers[slot].capacity() < span) {
      buffers[slot] =
          ByteBuffer.allocateDirect(Math.multiplyExact(Double.BYTES, span + span / 2))
              .order(ByteOrder.nativeOrder())
              .asDoubleBuffer();
    }
    return buffers[slot].put(0, matrix.values(), matrix.offset(), span);
  }
}
