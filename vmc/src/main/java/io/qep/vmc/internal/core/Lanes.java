package io.qep.vmc.internal.core;

import static io.qep.samplers.Chains.LANES;

import java.util.Arrays;

/** Between configurations as rows, and as the lanes of a {@link Tile}. */
public final class Lanes {
  private Lanes() {}

  /** A row for each lane. */
  public static double[][] rows(double[] tile, int sites, int lanes) {
    double[][] rows = new double[lanes][sites];
    for (int l = 0; l < lanes; l++) {
      for (int i = 0; i < sites; i++) {
        rows[l][i] = tile[i * lanes + l];
      }
    }
    return rows;
  }

  /** 64 rows from one on, and then ones. The last row fills any lanes that are left. */
  public static double[] tile(double[][] rows, int from) {
    int sites = rows[from].length;
    double[] tile = new double[(sites + 1) * LANES];
    Arrays.setAll(
        tile,
        k -> k < sites * LANES ? rows[Math.min(rows.length - 1, from + k % LANES)][k / LANES] : 1);
    return tile;
  }
}
