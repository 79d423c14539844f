package io.qep.vmc.internal.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** The vector kernels against their scalar twins. */
class PfaffianKernelsTest {
  private static final int W = ImageKernels.BEST.width();

  private static float[] random(Random random, int length, float size) {
    float[] values = new float[length];
    for (int k = 0; k < length; k++) {
      values[k] = random.nextFloat(-size, size);
    }
    return values;
  }

  private static void assertAlike(
      long seed, BiFunction<PfaffianKernels, Random, List<float[]>> work) {
    assertThat(PfaffianKernels.BEST).isInstanceOf(VectorPfaffianKernels.class);
    List<float[]> vector = work.apply(PfaffianKernels.BEST, new Random(seed));
    List<float[]> scalar = work.apply(new ScalarPfaffianKernels(W), new Random(seed));
    for (int a = 0; a < scalar.size(); a++) {
      for (int k = 0; k < scalar.get(a).length; k++) {
        float expected = scalar.get(a)[k];
        assertThat(vector.get(a)[k]).isCloseTo(expected, within(1e-4f * (1 + Math.abs(expected))));
      }
    }
  }

  @Property(seed = "1", tries = 20)
  void rowsAreUpdatedAlike(@ForAll long seed, @ForAll @IntRange(min = 1, max = 40) int rows) {
    int stride = (rows + W - 1) / W * W;
    assertAlike(
        seed,
        (kernels, random) -> {
          float[] matrix = random(random, 2 * rows * stride, 1);
          float[] sums = random(random, 2 * stride + 3, 1);
          kernels.addWedge(
              matrix, rows, stride, random(random, 2 * stride, 1), random(random, 2 * stride, 1));
          kernels.addRow(matrix, rows / 2, stride, 0.3f, -0.7f, random(random, stride, 1), sums, 3);
          return List.of(matrix, sums);
        });
  }

  @Property(seed = "2", tries = 20)
  void unitsAreActivatedAndFlippedAlike(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 7) int units) {
    assertAlike(
        seed,
        (kernels, random) -> {
          float[] p = random(random, 2 * units * W, 9);
          float[] q = new float[p.length];
          float[] size = new float[4 * W];
          float[] ratios = new float[4 * W];
          kernels.activate(p, q, units, size);
          float[] table = random(random, 4 * p.length, 1);
          kernels.flipProduct(p, q, units, table, new int[] {3, 0, 2}, units % 3 + 1, ratios, 1);
          return List.of(p, q, size, ratios);
        });
  }
}
