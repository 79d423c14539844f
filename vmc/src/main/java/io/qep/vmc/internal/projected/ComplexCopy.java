package io.qep.vmc.internal.projected;

/**
 * The parameters of one complex φ, unpacked. An array of complex numbers has each in two places.
 */
final class ComplexCopy {
  /** F over all orbitals, as a {@link Pfaffian} takes it. */
  final float[] pairs;

  /** For each site, W and then a. The last row has b and c. */
  final double[][] weights;

  /** As {@link Copy#flips}. */
  final double[][] flips;

  ComplexCopy(Layout layout, int[] places, double[] parameters, int number) {
    int spins = layout.spins();
    int units = layout.units();
    int orbitals = layout.orbitals();
    int stride = Pfaffian.stride(orbitals);
    pairs = new float[2 * orbitals * stride];
    weights = new double[spins + 1][2 * units + 2];
    for (int part = 0; part < 2; part++) {
      int from = number * layout.size() + part * layout.count();
      for (int k = 0; k < places.length; k += 3) {
        float value = (float) parameters[from + places[k + 2]];
        pairs[(2 * places[k] + part) * stride + places[k + 1]] = value;
        pairs[(2 * places[k + 1] + part) * stride + places[k]] = -value;
      }
      for (int i = 0; i < spins + (layout.biased() ? 1 : 0); i++) {
        for (int j = 0; j < units; j++) {
          weights[i][2 * j + part] = parameters[from + layout.weight(i, j)];
        }
        weights[i][2 * units + part] = layout.biased() ? parameters[from + layout.field(i)] : 0;
      }
      weights[spins][2 * units + part] = parameters[from + layout.constant()];
    }
    flips = new double[2 * spins][2 * units + 2];
    for (int row = 0; row < flips.length; row++) {
      double change = row % 2 == 0 ? -2 : 2;
      double[] own = weights[row / 2];
      double real = own[2 * units];
      double imaginary = own[2 * units + 1];
      for (int j = 0; j < 2 * units; j += 2) {
        exp(2 * change * own[j], 2 * change * own[j + 1], flips[row], j);
        real -= own[j];
        imaginary -= own[j + 1];
      }
      exp(change * real, change * imaginary, flips[row], 2 * units);
    }
  }

  static void exp(double real, double imaginary, double[] result, int at) {
    double size = Math.exp(real);
    result[at] = size * Math.cos(imaginary);
    result[at + 1] = size * Math.sin(imaginary);
  }
}
