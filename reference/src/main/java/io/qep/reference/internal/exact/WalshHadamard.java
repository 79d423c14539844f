package io.qep.reference.internal.exact;

/**
 * The Walsh–Hadamard transform, x[r] → Σᵢ (−1)^|i ∧ r| x[i]. It takes the coefficients of Z strings
 * to their sum's diagonal, and probabilities to the means of Z strings, at a cost that does not
 * grow with the number of strings.
 */
final class WalshHadamard {
  /** The length transformed at a time. The signs of higher bits are applied string by string. */
  static final int BLOCK = 1 << 9;

  private WalshHadamard() {}

  /** Transforms in place a stretch whose length is a power of two. */
  static void transform(double[] x, int from, int length) {
    int stride = 1;
    for (; 4 * stride <= length; stride *= 4) {
      for (int start = from; start < from + length; start += 4 * stride) {
        for (int i = start; i < start + stride; i++) {
          double lowSum = x[i] + x[i + stride];
          double lowDifference = x[i] - x[i + stride];
          double highSum = x[i + 2 * stride] + x[i + 3 * stride];
          double highDifference = x[i + 2 * stride] - x[i + 3 * stride];
          x[i] = lowSum + highSum;
          x[i + stride] = lowDifference + highDifference;
          x[i + 2 * stride] = lowSum - highSum;
          x[i + 3 * stride] = lowDifference - highDifference;
        }
      }
    }
    if (stride < length) {
      for (int i = from; i < from + stride; i++) {
        double low = x[i];
        x[i] = low + x[i + stride];
        x[i + stride] = low - x[i + stride];
      }
    }
  }
}
