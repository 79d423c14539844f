package io.qep.reference.internal.exact;

import io.qep.numerics.Vectors;

/** Arithmetic on complex vectors that hold all their real parts and then all their imaginary. */
final class ComplexVectors {
  private ComplexVectors() {}

  /** A complex number. */
  record Complex(double re, double im) {
    static Complex polar(double radius, double angle) {
      return new Complex(radius * Math.cos(angle), radius * Math.sin(angle));
    }

    Complex conjugate() {
      return new Complex(re, -im);
    }

    Complex times(double factor) {
      return new Complex(factor * re, factor * im);
    }

    Complex over(Complex other) {
      double square = other.re * other.re + other.im * other.im;
      return new Complex(
          (re * other.re + im * other.im) / square, (im * other.re - re * other.im) / square);
    }

    double abs() {
      return Math.hypot(re, im);
    }
  }

  /** ⟨x|y⟩. */
  static Complex dot(double[] x, double[] y) {
    int half = x.length / 2;
    double imaginary = 0;
    for (int i = 0; i < half; i++) {
      imaginary += x[i] * y[half + i] - x[half + i] * y[i];
    }
    return new Complex(Vectors.dot(x, y), imaginary);
  }

  /** y += factor × x. */
  static void addScaled(Complex factor, double[] x, double[] y) {
    int half = x.length / 2;
    double re = factor.re();
    double im = factor.im();
    for (int i = 0; i < half; i++) {
      y[i] += re * x[i] - im * x[half + i];
      y[half + i] += re * x[half + i] + im * x[i];
    }
  }

  /** Sets y to x + factor × y. */
  static void scaleAndAdd(Complex factor, double[] x, double[] y) {
    int half = x.length / 2;
    for (int i = 0; i < half; i++) {
      double re = y[i];
      double im = y[half + i];
      y[i] = x[i] + factor.re() * re - factor.im() * im;
      y[half + i] = x[half + i] + factor.re() * im + factor.im() * re;
    }
  }
}
