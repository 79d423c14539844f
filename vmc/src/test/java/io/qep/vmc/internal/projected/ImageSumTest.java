package io.qep.vmc.internal.projected;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.qep.models.Pauli;
import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import io.qep.numerics.Vectors;
import io.qep.vmc.internal.analysis.ConnectedElements;
import io.qep.vmc.internal.analysis.Sector;
import io.qep.vmc.internal.kernels.ImageKernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.junit.jupiter.api.Test;

/** The kernels' amplitudes, ratios and derivatives, against the formula in doubles. */
class ImageSumTest {
  /** Any form of φ, under any permutations, on a random configuration. */
  private record Setting(
      Layout layout, List<Image> images, double[] parameters, byte[] spins, Random random) {
    ImageSum sum() {
      return new ImageSum(layout, images, List.of(), parameters);
    }

    double psi(double[] at) {
      return Vectors.dot(
          images.stream().mapToDouble(Image::coefficient).toArray(), terms(at, spins));
    }

    static Setting of(long seed) {
      var random = new Random(seed);
      int spins = random.nextInt(4, 14);
      Layout.Pairs pairs = Layout.Pairs.values()[random.nextInt(3)];
      int down = random.nextBoolean() ? spins / 2 : random.nextInt(1, spins);
      var layout =
          new Layout(
              spins,
              pairs,
              pairs == Layout.Pairs.NONE ? 0 : spins - 2 * down,
              random.nextInt(1, 20),
              random.nextBoolean(),
              BitSet.valueOf(new long[] {pairs == Layout.Pairs.NONE ? 5 : 0}));
      List<Image> images =
          IntStream.range(0, random.nextInt(2, 40))
              .mapToObj(
                  k ->
                      new Image(
                          k % 2,
                          shuffled(spins, random),
                          layout.unpaired() == 0 && random.nextBoolean(),
                          random.nextGaussian()))
              .toList();
      double[] parameters = new double[2 * layout.size()];
      Arrays.setAll(
          parameters,
          k -> random.nextGaussian() * (k % layout.size() < layout.weight(0, 0) ? 0.5 : 0.1));
      byte[] configuration = new byte[spins];
      Arrays.fill(configuration, (byte) 1);
      Arrays.stream(shuffled(spins, random)).limit(down).forEach(i -> configuration[i] = -1);
      return new Setting(layout, images, parameters, configuration, random);
    }

    private static int[] shuffled(int count, Random random) {
      List<Integer> order = new ArrayList<>(IntStream.range(0, count).boxed().toList());
      Collections.shuffle(order, random);
      return order.stream().mapToInt(k -> k).toArray();
    }

    double phi(double[] parameters, int copy, byte[] at) {

      int from = copy * layout.size();
      double value = Math.exp(parameters[from + layout.constant()]);
      for (int i = 0; i < at.length; i++) {
        value *=
            (layout.gauge().get(i) ? at[i] : 1)
                * (layout.biased() ? Math.exp(at[i] * parameters[from + layout.field(i)]) : 1);
      }
      for (int j = 0; j < layout.units(); j++) {
        double theta = layout.biased() ? parameters[from + layout.weight(at.length, j)] : 0;
        for (int i = 0; i < at.length; i++) {
          theta += at[i] * parameters[from + layout.weight(i, j)];
        }
        value *= Math.cosh(theta);
      }
      if (!layout.isPaired()) {
        return value;
      }
      int[] ups = IntStream.range(0, at.length).filter(i -> at[i] == layout.majority()).toArray();
      int[] downs =
          IntStream.range(0, layout.columns())
              .filter(i -> i >= at.length || at[i] != layout.majority())
              .toArray();
      long crossings =
          Arrays.stream(ups)
              .mapToLong(up -> Arrays.stream(downs).filter(down -> down < up).count())
              .sum();
      double[][] matrix =
          Arrays.stream(ups)
              .mapToObj(
                  up ->
                      Arrays.stream(downs)
                          .mapToDouble(down -> parameters[from + layout.pair(up, down)])
                          .toArray())
              .toArray(double[][]::new);
      return value
          * (1 - 2 * (crossings % 2))
          * new LUDecomposition(MatrixUtils.createRealMatrix(matrix)).getDeterminant();
    }

    double[] terms(double[] parameters, byte[] at) {
      return images.stream()
          .mapToDouble(image -> phi(parameters, image.copy(), image.of(at)))
          .toArray();
    }
  }

  private static void assertClose(double[] actual, double[] expected, double size) {
    assertThat(actual).containsExactly(expected, within(1e-3 * size));
  }

  @Property(seed = "1", tries = 60)
  void eachTermIsPhiOfItsImage(@ForAll long seed) {
    Setting setting = Setting.of(seed);
    double[] expected = setting.terms(setting.parameters, setting.spins);
    assertClose(
        setting.sum().terms(new byte[][] {setting.spins})[0],
        expected,
        Vectors.norm(expected) / 10);
  }

  @Property(seed = "2", tries = 60)
  void anOperatorActsThroughRatiosAsItDoesOnFreshAmplitudes(@ForAll long seed) {
    Setting setting = Setting.of(seed);
    byte[] spins = setting.spins;
    boolean paired = setting.layout.isPaired();
    double[] parameters = setting.parameters;
    double[] expected = setting.terms(parameters, spins);
    Vectors.scale(0.7 * spins[0] * spins[2], expected);
    PauliSum operator = PauliSum.parse(spins.length, "0.7 Z0 Z2");
    for (int k = 0; k < 12; k++) {
      int[] sites =
          Arrays.stream(Setting.shuffled(spins.length, setting.random)).limit(k % 4 + 1).toArray();
      operator = operator.plus(PauliSum.of(spins.length, k + 1, PauliString.of(Pauli.X, sites)));
      if (!paired || LocalTerms.isBalanced(sites, spins)) {
        Vectors.addScaled(
            k + 1, setting.terms(parameters, LocalTerms.turned(spins, sites)), expected);
      }
    }
    var operators =
        new LocalTerms(
            ConnectedElements.of(operator, new BitSet()), paired, Orbits.NONE, new UUID(0, 0));
    byte[][] samples = {spins};
    Images.Terms terms = setting.sum().apply(operators, samples, false);
    assertClose(terms.applied()[0][0], expected, Vectors.norm(expected));
    assertClose(
        operators.afresh(setting.sum(), samples, terms.values(), false)[0][0],
        expected,
        Vectors.norm(expected));
  }

  @Property(seed = "3", tries = 40)
  void theJacobianOfTheLogAmplitudeIsItsFiniteDifference(@ForAll long seed) {
    Setting setting = Setting.of(seed);
    double[] parameters = setting.parameters;
    double[] direction = setting.random.doubles(parameters.length, -1, 1).toArray();
    double[] psi =
        DoubleStream.of(-1e-6, 0, 1e-6)
            .map(
                step -> {
                  double[] moved = parameters.clone();
                  Vectors.addScaled(step, direction, moved);
                  return setting.psi(moved);
                })
            .toArray();
    float[] row = new float[parameters.length];
    setting
        .sum()
        .apply(
            LocalTerms.none(Sector.whole(setting.spins.length)), new byte[][] {setting.spins}, true)
        .derivatives()
        .write(0, 1 / psi[1], 0, row);
    double slope = (psi[2] - psi[0]) / 2e-6 / psi[1];
    double found = IntStream.range(0, row.length).mapToDouble(k -> row[k] * direction[k]).sum();
    assertClose(new double[] {found}, new double[] {slope}, 10 + Math.abs(slope));
  }

  @Property(seed = "4", tries = 40)
  void theTableauFollowsALongRunOfExchanges(@ForAll long seed) {
    Setting setting = Setting.of(seed);
    Layout layout = setting.layout;
    Assume.that(layout.isPaired());
    double[] bare =
        Arrays.copyOf(Arrays.copyOf(setting.parameters, layout.weight(0, 0)), layout.size());
    var tableau = new Tableau(layout);
    byte[] spins = setting.spins;
    assertThat(tableau.reset(new Copy(layout, bare, 0).pairs, spins)).isTrue();
    for (int k = 0; k < 100; k++) {
      int up = setting.random.nextInt(spins.length);
      int down = setting.random.nextInt(spins.length);
      if (spins[up] == layout.majority() && spins[down] != layout.majority()) {
        byte[] next = LocalTerms.turned(spins, new int[] {up, down});
        assertThat(
                Math.abs(
                    tableau.ratio(up, down)
                        * setting.phi(bare, 0, spins)
                        / setting.phi(bare, 0, next)))
            .isCloseTo(1, within(1e-5));
        tableau.exchange(up, down);
        spins = next;
      }
    }
  }

  @Test
  void zerosOnTheDiagonalAreSwappedAwayAndASingularMatrixStaysFinite() {
    int width = ImageKernels.BEST.width();
    float[] matrix = new float[36 * width];
    for (int row = 0; row < 6; row++) {
      matrix[(row * 6 + (row + 1) % 6) * width] = row + 1;
    }
    double[] determinants = DoubleStream.generate(() -> 1).limit(width).toArray();
    new LaneInverse(6).invert(matrix, determinants);
    assertThat(determinants[0]).isEqualTo(-720);
    assertThat(determinants[1]).isCloseTo(0, within(1e-30));
    for (int row = 0; row < 6; row++) {
      assertThat(matrix[((row + 1) % 6 * 6 + row) * width]).isEqualTo(1f / (row + 1));
    }
    assertThat(IntStream.range(0, matrix.length)).allMatch(k -> Float.isFinite(matrix[k]));
  }
}
