package io.qep.vmc.internal.projected;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.qep.models.Pauli;
import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import io.qep.numerics.Vectors;
import io.qep.samplers.Move;
import io.qep.vmc.internal.analysis.Sector;
import io.qep.vmc.internal.spin.SpinSampler;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.numbers.complex.Complex;

/** The complex φ on the kernels, against its Pfaffian expanded along rows, in doubles. */
class PfaffianSumTest {
  private record Setting(
      Layout layout, List<Image> images, double[] parameters, byte[] spins, Random random) {
    /** A sparse F has nodes, and needs its pivots to be chosen. */
    static Setting of(long seed, boolean sparse) {
      var random = new Random(seed);
      int spins = random.nextInt(2, 10);
      var layout =
          new Layout(spins, Layout.Pairs.ANY, 0, random.nextInt(1, 20), true, new BitSet(), true);
      double[] parameters = random.doubles(2 * layout.size(), -0.3, 0.3).toArray();
      for (int k = 0; k < layout.weight(0, 0); k++) {
        double factor = sparse && random.nextInt(5) < 3 ? 0 : 3;
        for (int from = 0; from < parameters.length; from += layout.count()) {
          parameters[from + k] *= factor;
        }
      }
      List<Image> images = new ArrayList<>();
      for (int count = random.nextInt(2, 20); images.size() < count; ) {
        images.add(
            new Image(
                images.size() % 2,
                shuffled(spins, random),
                random.nextBoolean(),
                random.nextGaussian(),
                random.nextGaussian()));
      }
      byte[] sample = new byte[spins];
      IntStream.range(0, spins).forEach(i -> sample[i] = (byte) (random.nextBoolean() ? 1 : -1));
      return new Setting(layout, images, parameters, sample, random);
    }

    Projection projection() {
      List<Move> moves = Move.singleFlips(spins.length);
      var sampler = new SpinSampler(Sector.whole(spins.length), moves, List.of(), 1, List.of());
      return new Projection(layout, images, sampler, moves, 2);
    }

    Images sum() {
      return layout.at(projection(), parameters);
    }

    Complex parameter(double[] all, int copy, int k) {
      int at = copy * layout.size() + k;
      return Complex.ofCartesian(all[at], all[at + layout.count()]);
    }

    Complex phi(double[] all, Image image, byte[] sample) {
      byte[] s = image.of(sample);
      Complex[][] f = new Complex[layout.orbitals()][layout.orbitals()];
      int[] places = layout.orbitalPairs();
      for (int k = 0; k < places.length; k += 3) {
        f[places[k]][places[k + 1]] = parameter(all, image.copy(), places[k + 2]);
      }
      Complex value =
          expanded(
              f,
              IntStream.range(0, s.length + layout.unpaired())
                  .mapToObj(i -> i < s.length ? 2 * i + (1 - s[i]) / 2 : 2 * i)
                  .toList());
      for (int j = 0; j <= layout.units(); j++) {
        boolean visible = j == layout.units();
        Complex theta =
            parameter(all, image.copy(), visible ? layout.constant() : layout.weight(s.length, j));
        for (int i = 0; i < s.length; i++) {
          int k = visible ? layout.field(i) : layout.weight(i, j);
          theta = theta.add(parameter(all, image.copy(), k).multiply(s[i]));
        }
        value = value.multiply(visible ? theta.exp() : theta.cosh());
      }
      return value;
    }

    Complex psi(double[] all) {
      return images.stream()
          .map(
              g -> phi(all, g, spins).multiply(Complex.ofCartesian(g.coefficient(), g.imaginary())))
          .reduce(Complex.ZERO, Complex::add);
    }
  }

  private static int[] shuffled(int count, Random random) {
    List<Integer> order = new ArrayList<>(IntStream.range(0, count).boxed().toList());
    Collections.shuffle(order, random);
    return order.stream().mapToInt(i -> i).toArray();
  }

  private static Complex expanded(Complex[][] f, List<Integer> orbitals) {
    Complex sum = orbitals.isEmpty() ? Complex.ONE : Complex.ZERO;
    for (int k = 1; k < orbitals.size(); k++) {
      List<Integer> rest = new ArrayList<>(orbitals);
      Complex element = f[orbitals.get(0)][rest.remove(k)];
      sum =
          sum.add(
              element.multiply(expanded(f, rest.subList(1, rest.size()))).multiply(k % 2 * 2 - 1));
    }
    return sum;
  }

  @Property(seed = "1", tries = 60)
  void stringsOfAnyLengthActOnEveryImageAsTheFormulaSaysEvenAtNodes(
      @ForAll long seed, @ForAll boolean sparse) {
    Setting setting = Setting.of(seed, sparse);
    byte[] spins = setting.spins;
    int[] sites =
        Arrays.copyOf(
            shuffled(spins.length, setting.random), setting.random.nextInt(1, spins.length + 1));
    PauliSum operator = PauliSum.of(spins.length, 1, PauliString.of(Pauli.Y, sites));
    Complex element = Complex.ONE;
    for (int site : sites) {
      element = element.multiplyImaginary(-spins[site]);
    }
    Images.Terms terms =
        setting
            .sum()
            .apply(
                LocalTerms.of(List.of(operator), Sector.whole(spins.length), Orbits.NONE),
                new byte[][] {spins},
                false);
    int count = setting.images.size();
    for (int k = 0; k < count; k++) {
      Image image = setting.images.get(k);
      Complex own = setting.phi(setting.parameters, image, spins);
      Complex flipped =
          setting.phi(setting.parameters, image, LocalTerms.turned(spins, sites)).multiply(element);
      double allowed = 1e-3 * (own.abs() + flipped.abs()) + 1e-4;
      double[] value = terms.values()[0];
      double[] applied = terms.applied()[0][0];
      assertThat(Complex.ofCartesian(value[k], value[count + k]).subtract(own).abs())
          .isLessThan(allowed);
      assertThat(Complex.ofCartesian(applied[k], applied[count + k]).subtract(flipped).abs())
          .isLessThan(allowed);
    }
  }

  @Property(seed = "2", tries = 40)
  void theJacobianIsTheFiniteDifferenceEvenAtNodes(@ForAll long seed, @ForAll boolean sparse) {
    Setting setting = Setting.of(seed, sparse);
    double[] direction = setting.random.doubles(setting.parameters.length, -1, 1).toArray();
    double[] ahead = setting.parameters.clone();
    double[] behind = setting.parameters.clone();
    Vectors.addScaled(1e-6, direction, ahead);
    Vectors.addScaled(-1e-6, direction, behind);
    Complex factor = Complex.ofCartesian(0.6, -0.8);
    Complex slope = setting.psi(ahead).subtract(setting.psi(behind)).divide(2e-6).multiply(factor);
    float[] row = new float[2 * direction.length];
    setting
        .sum()
        .apply(
            LocalTerms.none(Sector.whole(setting.spins.length)), new byte[][] {setting.spins}, true)
        .derivatives()
        .write(0, factor.real(), factor.imag(), row);
    double[] found = new double[2];
    for (int k = 0; k < row.length; k++) {
      found[k / direction.length] += row[k] * direction[k % direction.length];
    }
    assertThat(found)
        .containsExactly(
            new double[] {slope.real(), slope.imag()}, within(2e-3 * (1 + slope.abs())));
  }

  @Property(seed = "3", tries = 20)
  void fastUpdatesFollowALongRunOfFlipsThroughNodes(@ForAll long seed, @ForAll boolean sparse) {
    Setting setting = Setting.of(seed, sparse);
    Layout layout = setting.layout;
    float[] pairs = new ComplexCopy(layout, layout.orbitalPairs(), setting.parameters, 0).pairs;
    int[] places = IntStream.range(0, layout.spins()).toArray();
    var walking = new Pfaffian(layout.orbitals());
    var fresh = new Pfaffian(layout.orbitals());
    byte[] spins = setting.spins;
    walking.reset(pairs, spins);
    for (int k = 0; k < 40; k++) {
      int[] sites = Arrays.copyOf(shuffled(spins.length, setting.random), 1 + k % 2);
      spins = LocalTerms.turned(spins, sites);
      walking.flipped(sites, places);
      fresh.reset(pairs, spins);
      fresh.flipped(new int[0], places);
      assertThat(Math.hypot(walking.real - fresh.real, walking.imaginary - fresh.imaginary))
          .isLessThan(2e-3 * (1 + Math.hypot(fresh.real, fresh.imaginary)));
      walking.flip(sites, places);
    }
  }

  @Property(seed = "4", tries = 20)
  void theDeterminantIsThePfaffianOfRealPairsOfOppositeSpins(@ForAll long seed) {
    var random = new Random(seed);
    int spins = random.nextInt(3, 12);
    int down = random.nextInt(1, spins);
    var real = new Layout(spins, Layout.Pairs.GENERAL, spins - 2 * down, 3, true, new BitSet());
    var complex =
        new Layout(spins, real.pairs(), real.magnetization(), 3, true, new BitSet(), true);
    double[] parameters = random.doubles(real.size(), -0.5, 0.5).toArray();
    List<Image> images = List.of(new Image(0, shuffled(spins, random), false, 1));
    byte[][] samples = new byte[6][spins];
    for (byte[] sample : samples) {
      int[] order = shuffled(spins, random);
      IntStream.range(0, spins).forEach(i -> sample[i] = (byte) (order[i] < down ? -1 : 1));
    }
    double[][] determinants = new ImageSum(real, images, List.of(), parameters).terms(samples);
    double[][] pfaffians =
        new Setting(complex, images, Arrays.copyOf(parameters, complex.size()), samples[0], random)
            .sum()
            .terms(samples);
    double sign = Math.signum(determinants[0][0] * pfaffians[0][0]);
    for (int s = 0; s < samples.length; s++) {
      assertThat(sign * pfaffians[s][0])
          .isCloseTo(determinants[s][0], within(1e-5 + 1e-3 * Math.abs(determinants[s][0])));
    }
  }
}
