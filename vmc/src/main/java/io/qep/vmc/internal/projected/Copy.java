package io.qep.vmc.internal.projected;

/** The parameters of one φ, unpacked, with the exponentials that a flip takes. */
final class Copy {
  /** F by rows. It is empty if there are no pairs. */
  final double[][] pairs;

  /** For each site, W and then a. The last row has b and c. */
  final double[][] weights;

  /**
   * Row 2i is for turning spin i down, and row 2i + 1 for turning it up. Each has exp(2 Δθⱼ), and
   * then the rest of the ratio: the gauge's sign × exp(a Δs − Σ Δθⱼ).
   */
  final double[][] flips;

  Copy(Layout layout, double[] parameters, int number) {
    int from = number * layout.size();
    int spins = layout.spins();
    int units = layout.units();
    pairs = new double[layout.isPaired() ? spins : 0][layout.columns()];
    for (int i = 0; i < pairs.length; i++) {
      for (int k = 0; k < layout.columns(); k++) {
        pairs[i][k] = i == k ? 0 : parameters[from + layout.pair(i, k)];
      }
    }
    weights = new double[spins + 1][units + 1];
    for (int i = 0; i < spins + (layout.biased() ? 1 : 0); i++) {
      System.arraycopy(parameters, from + layout.weight(i, 0), weights[i], 0, units);
      weights[i][units] = layout.biased() ? parameters[from + layout.field(i)] : 0;
    }
    weights[spins][units] = parameters[from + layout.constant()];
    flips = new double[2 * spins][units + 1];
    for (int row = 0; row < flips.length; row++) {
      double change = row % 2 == 0 ? -2 : 2;
      double[] own = weights[row / 2];
      double rest = own[units];
      for (int j = 0; j < units; j++) {
        flips[row][j] = Math.exp(2 * change * own[j]);
        rest -= own[j];
      }
      flips[row][units] = (layout.gauge().get(row / 2) ? -1 : 1) * Math.exp(change * rest);
    }
  }

  /** Packs it for a layout that is at least as free as its own. */
  void pack(Layout layout, double[] parameters) {
    for (int i = 0; i < pairs.length; i++) {
      for (int k = 0; k < layout.columns(); k++) {
        if (i != k) {
          parameters[layout.pair(i, k)] = pairs[i][k];
        }
      }
    }
    int units = layout.units();
    for (int i = 0; i < layout.spins() + (layout.biased() ? 1 : 0); i++) {
      System.arraycopy(weights[i], 0, parameters, layout.weight(i, 0), units);
      if (layout.biased()) {
        parameters[layout.field(i)] = weights[i][units];
      }
    }
    parameters[layout.constant()] = weights[layout.spins()][units];
  }

  /** The row of {@link #flips} for a spin as it is before the flip. */
  static int flipRow(int site, int spin) {
    return 2 * site + (1 - spin) / 2;
  }
}
