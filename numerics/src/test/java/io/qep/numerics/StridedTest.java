package io.qep.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class StridedTest {
  private static Strided matrix(int rows, int columns, boolean transposed, Random random) {
    int offset = random.nextInt(5);
    double[] values = random.doubles(offset + rows * columns + 3, -1, 1).toArray();
    return transposed
        ? new Strided(values, offset, 1, rows)
        : new Strided(values, offset, columns, 1);
  }

  @Property(seed = "1", tries = 200)
  void aProductIsAddedToItsPlaceAlone(
      @ForAll long seed, @ForAll boolean left, @ForAll boolean right) {
    var random = new Random(seed);
    int[] sizes = random.ints(3, 0, 6).map(k -> new int[] {1, 1, 2, 7, 19, 33}[k]).toArray();
    Strided a = matrix(sizes[0], sizes[2], left, random);
    Strided b = matrix(sizes[2], sizes[1], right, random);
    Strided c = matrix(sizes[0], sizes[1], false, random);
    double[] expected = c.values().clone();
    for (int at = 0; at < sizes[0] * sizes[1]; at++) {
      for (int p = 0; p < sizes[2]; p++) {
        expected[c.offset() + at] -= 0.7 * a.get(at / sizes[1], p) * b.get(p, at % sizes[1]);
      }
    }
    c.addProduct(-0.7, sizes[0], sizes[1], sizes[2], a, b);
    assertThat(c.values()).containsExactly(expected, within(1e-12));
  }
}
