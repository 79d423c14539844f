package io.qep.vmc;

import io.qep.models.PauliSum;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Hamiltonians with known answers. */
public final class Systems {
  private Systems() {}

  /** The sum over a ring of a term in which i and j stand for neighbouring spins. */
  public static PauliSum ring(int spins, String term) {
    return PauliSum.parse(
        spins,
        IntStream.range(0, spins)
            .mapToObj(i -> term.replace("i", "" + i).replace("j", "" + (i + 1) % spins))
            .collect(Collectors.joining(" + ")));
  }

  public static PauliSum isingRing(int spins, double field) {
    return ring(spins, "-Zi Zj - " + field + " Xi");
  }

  /** The free-fermion energy of the ring with an even number of spins. */
  static double isingRingEnergy(int spins, double coupling, double field) {
    return -IntStream.range(0, spins)
        .mapToDouble(m -> Math.cos(Math.PI * (2 * m + 1) / spins))
        .map(cos -> Math.sqrt(coupling * coupling + field * field - 2 * coupling * field * cos))
        .sum();
  }

  /**
   * The sum over the sites of a torus. In the term, i is the site, and r, l, d and u are its
   * neighbours to the right, to the left, below and above. The letter e is below r.
   */
  public static PauliSum torus(int rows, int columns, String term) {
    List<String> terms = new ArrayList<>();
    for (int k = 0; k < rows * columns; k++) {
      String text = term;
      int[][] steps = {{0, 0}, {0, 1}, {0, -1}, {1, 0}, {-1, 0}, {1, 1}};
      for (int s = 0; s < steps.length; s++) {
        int site =
            Math.floorMod(k / columns + steps[s][0], rows) * columns
                + Math.floorMod(k + steps[s][1], columns);
        text = text.replaceAll("(?<=[XYZ])" + "irldue".charAt(s), "" + site);
      }
      terms.add("(" + text + ")");
    }
    return PauliSum.parse(rows * columns, String.join(" + ", terms));
  }

  /**
   * The toric code, with the edge to the right of vertex k as spin 2k, and that below as 2k + 1.
   */
  public static PauliSum toricCode(int rows, int columns, double alongX, double alongZ) {
    List<String> terms = new ArrayList<>();
    for (int k = 0; k < rows * columns; k++) {
      int start = k - k % columns;
      int left = start + Math.floorMod(k - 1, columns);
      int right = start + (k + 1) % columns;
      int above = Math.floorMod(k - columns, rows * columns);
      int below = (k + columns) % (rows * columns);
      terms.add("X%d X%d X%d X%d".formatted(2 * k, 2 * k + 1, 2 * left, 2 * above + 1));
      terms.add("Z%d Z%d Z%d Z%d".formatted(2 * k, 2 * k + 1, 2 * below, 2 * right + 1));
    }
    return PauliSum.parse(
        2 * rows * columns,
        "-(%s) - (%s) sum(X) - (%s) sum(Z)".formatted(String.join(" + ", terms), alongX, alongZ));
  }
}
