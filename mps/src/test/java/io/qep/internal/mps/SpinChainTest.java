package io.qep.internal.mps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.qep.models.PauliSum;
import io.qep.models.Seeds;
import io.qep.numerics.Lanczos;
import io.qep.numerics.Vectors;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class SpinChainTest {
  private static PauliSum ising(int[] numbers, boolean closed) {
    int n = numbers.length;
    return PauliSum.parse(
        n,
        IntStream.range(0, n)
            .mapToObj(
                i ->
                    "-X"
                        + numbers[i]
                        + (closed || i + 1 < n
                            ? " - Z" + numbers[i] + " Z" + numbers[(i + 1) % n]
                            : ""))
            .collect(Collectors.joining()));
  }

  @Property(seed = "1", tries = 40)
  void aShuffledChainIsPutBackAndARingIsFolded(@ForAll long seed, @ForAll boolean closed) {
    List<Integer> numbers = new ArrayList<>(IntStream.range(0, 30).boxed().toList());
    Collections.shuffle(numbers, new Random(seed));
    SiteOrder order = SiteOrder.of(ising(numbers.stream().mapToInt(i -> i).toArray(), closed), 0);
    for (int i = 0; i < (closed ? 30 : 29); i++) {
      assertThat(
              Math.abs(order.position(numbers.get(i)) - order.position(numbers.get((i + 1) % 30))))
          .isLessThanOrEqualTo(closed ? 2 : 1);
    }
  }

  @Test
  void partsThatNothingJoinsComeOneAfterAnother() {
    SiteOrder order = SiteOrder.of(PauliSum.parse(6, "X0 X2 + X2 X4 + Y1 Y3 + Y3 Y5"), 0);
    assertThat(IntStream.range(0, 3).map(position -> order.spin(position) % 2).distinct())
        .hasSize(1);
  }

  @Property(seed = "2", tries = 40)
  void aProductStateHasItsBlochVectors(@ForAll long seed) {
    double[] bloch = new Random(seed).doubles(9, -1, 1).toArray();
    for (int k = 0; k < 9; k += 3) {
      double length = Math.sqrt(Vectors.dot(bloch, bloch, k, k + 3));
      IntStream.range(k, k + 3).forEach(i -> bloch[i] /= length);
    }
    var chain = new SpinChain(PauliSum.parse(3, "Y0"), new SiteOrder(new int[] {2, 0, 1}), false);
    List<PauliSum> components =
        IntStream.range(0, 9)
            .mapToObj(k -> PauliSum.parse(3, "XYZ".charAt(k % 3) + "" + k / 3))
            .toList();
    assertThat(chain.means(chain.product(bloch), components)).containsExactly(bloch, within(1e-4));
  }

  @Property(seed = "3", tries = 20)
  void aSumHasTheSumOfTheAmplitudes(@ForAll long seed) {
    var chain = new SpinChain(PauliSum.parse(7, "X0"), SiteOrder.numbered(7), false);
    Mps first = Mps.of(chain.random(3, Seeds.stream(seed, 0)).tensors());
    Mps second = Mps.of(chain.random(5, Seeds.stream(seed, 1)).tensors());
    double[] sum = first.contracted();
    assertThat(first.overlap(second))
        .isCloseTo(Vectors.dot(sum, second.contracted()), within(1e-12));
    Vectors.addScaled(-0.7, second.contracted(), sum);
    Vectors.scale(1 / Vectors.norm(sum), sum);
    assertThat(first.plus(-0.7, second).contracted()).containsExactly(sum, within(1e-12));
  }

  /** The open critical chain has the single-particle energies 4 sin((2k + 1) π / (4N + 2)). */
  @Test
  void avoidingTheGroundStateFindsTheGap() {
    var chain =
        new SpinChain(ising(IntStream.range(0, 8).toArray(), false), SiteOrder.numbered(8), true);
    var plan = new TwoSiteEngine.Plan(1, 32, 1e-14, 0, state -> {}, new Lanczos(40), 1e-10);
    List<Mps> found = new ArrayList<>();
    double[] energies = new double[2];
    for (int level = 0; level < 2; level++) {
      TwoSiteEngine engine = chain.engine(chain.random(8, Seeds.stream(level)), found);
      for (int sweep = 0; sweep < 8; sweep++) {
        energies[level] = engine.sweep(plan).energy();
      }
      found.add(engine.state());
    }
    assertThat(energies[1] - energies[0]).isCloseTo(4 * Math.sin(Math.PI / 34), within(1e-8));
    assertThat(chain.fidelity(found.get(0), found.get(1))).isLessThan(1e-10);
    assertThat(chain.mostChannels()[3]).isEqualTo(chain.channels()[3]).isEqualTo(3);
  }
}
