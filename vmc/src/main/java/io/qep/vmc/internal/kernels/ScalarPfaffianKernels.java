package io.qep.vmc.internal.kernels;

import org.apache.commons.numbers.complex.Complex;

/** {@link PfaffianKernels} in plain loops. */
record ScalarPfaffianKernels(int width) implements PfaffianKernels {
  @Override
  public void addWedge(float[] matrix, int rows, int stride, float[] u, float[] v) {
    for (int r = 0; r < rows; r++) {
      for (int s = 0; s < stride; s++) {
        int x = 2 * r * stride + s;
        int t = stride + s;
        int k = stride + r;
        matrix[x] += v[r] * u[s] - v[k] * u[t] - u[r] * v[s] + u[k] * v[t];
        matrix[x + stride] += v[r] * u[t] + v[k] * u[s] - u[r] * v[t] - u[k] * v[s];
      }
    }
  }

  @Override
  public void addRow(
      float[] matrix,
      int row,
      int stride,
      float real,
      float imaginary,
      float[] mask,
      float[] sums,
      int to) {
    for (int s = 0; s < stride; s++) {
      float x = mask[s] * matrix[2 * row * stride + s];
      float y = mask[s] * matrix[(2 * row + 1) * stride + s];
      sums[to + s] += real * x - imaginary * y;
      sums[to + stride + s] += real * y + imaginary * x;
    }
  }

  private Complex get(float[] entries, int entry, int lane) {
    return Complex.ofCartesian(
        entries[2 * entry * width + lane], entries[(2 * entry + 1) * width + lane]);
  }

  private void set(float[] entries, int entry, int lane, Complex value) {
    entries[2 * entry * width + lane] = (float) value.real();
    entries[(2 * entry + 1) * width + lane] = (float) value.imag();
  }

  @Override
  public void activate(float[] p, float[] q, int units, float[] size) {
    for (int l = 0; l < width; l++) {
      Complex sum = Complex.ZERO;
      Complex product = Complex.ONE;
      for (int j = 0; j < units; j++) {
        Complex theta = get(p, j, l);
        boolean negative = theta.real() < 0;
        theta = negative ? theta.negate() : theta;
        Complex e = theta.multiply(-2).exp();
        Complex large = Complex.ONE.divide(e.add(1));
        set(negative ? q : p, j, l, large);
        set(negative ? p : q, j, l, large.multiply(e));
        sum = sum.add(theta);
        product = product.multiply(e.add(1)).multiply(0.5);
      }
      set(size, 0, l, sum);
      set(size, 1, l, product);
    }
  }

  @Override
  public void flipProduct(
      float[] p,
      float[] q,
      int units,
      float[] table,
      int[] rows,
      int count,
      float[] ratios,
      int at) {
    for (int l = 0; l < width; l++) {
      Complex product = Complex.ONE;
      for (int j = 0; j < units; j++) {
        Complex factor = Complex.ONE;
        for (int k = 0; k < count; k++) {
          factor = factor.multiply(get(table, rows[k] * units + j, l));
        }
        product = product.multiply(factor.multiply(get(p, j, l)).add(get(q, j, l)));
      }
      set(ratios, at, l, product);
    }
  }
}
