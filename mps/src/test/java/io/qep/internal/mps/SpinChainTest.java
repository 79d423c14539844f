package io.qep.internal.mps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.qep.models.BadInputException;
import io.qep.models.PauliSum;
import io.qep.models.Seeds;
import io.qep.models.solver.Amplitudes;
import io.qep.models.testing.RandomOperators;
import io.qep.numerics.Lanczos;
import io.qep.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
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
    var chain = new SpinChain(PauliSum.parse(3, "Y0"), new SiteOrder(new int[] {2, 0, 1}));
    List<PauliSum> components =
        IntStream.range(0, 9)
            .mapToObj(k -> PauliSum.parse(3, "XYZ".charAt(k % 3) + "" + k / 3))
            .toList();
    assertThat(chain.means(chain.product(bloch), components)).containsExactly(bloch, within(1e-4));
  }

  private static Amplitudes amplitudes(Mps state) {
    return state.realForm().amplitudes(SiteOrder.numbered(state.sites()));
  }

  @Property(seed = "3", tries = 20)
  void aSumHasTheSumOfTheAmplitudes(@ForAll long seed, @ForAll Charge charge) {
    Mps first = RandomStates.of(7, charge, charge.reduce(3), 3, Seeds.stream(seed, 0));
    Mps second = RandomStates.of(7, charge, charge.reduce(3), 5, Seeds.stream(seed, 1));
    double[] sum = amplitudes(first).real();
    assertThat(first.fidelity(second))
        .isCloseTo(Math.pow(Vectors.dot(sum, amplitudes(second).real()), 2), within(1e-12));
    Vectors.addScaled(-0.7, amplitudes(second).real(), sum);
    Vectors.scale(1 / Vectors.norm(sum), sum);
    assertThat(amplitudes(first.plus(-0.7, second)).real()).containsExactly(sum, within(1e-12));
  }

  @Property(seed = "4", tries = 20)
  void aProjectionKeepsTheAmplitudesOfOneMagnetization(@ForAll long seed) {
    Mps state = RandomStates.of(6, Charge.NONE, 0, 4, Seeds.stream(seed));
    double[] part = amplitudes(state).real();
    Arrays.setAll(part, down -> Integer.bitCount(down) == 2 ? part[down] : 0);
    Vectors.scale(1 / Vectors.norm(part), part);
    assertThat(amplitudes(state.projected(Charge.MAGNETIZATION, 2).orElseThrow()).real())
        .containsExactly(part, within(1e-9));
  }

  /** A complex state that conserves nothing but the charge, after one sweep from a random one. */
  private static Mps swept(SpinChain chain, long seed) {
    Mps start = chain.random(chain.charge().reduce(3), 8, Seeds.stream(seed));
    TwoSiteEngine engine = chain.engine(start);
    engine.sweep(new TwoSiteEngine.Plan(1, 6, 0, 0, state -> {}, new Lanczos(2), 0));
    return engine.state();
  }

  private static SpinChain twisted(Charge charge) {
    String bond =
        charge == Charge.X_PARITY
            ? "Z%1$s Y%2$s + 0.4 Z%1$s Z%2$s + 0.7 X%1$s"
            : "X%1$s Y%2$s - Y%1$s X%2$s + 0.4 (X%1$s X%2$s + Y%1$s Y%2$s) + 0.7 Z%1$s Z%2$s";
    String text =
        IntStream.range(0, 7)
            .mapToObj(i -> bond.formatted(i, (i + 1) % 7))
            .collect(Collectors.joining(" + "));
    return new SpinChain(PauliSum.parse(7, text), SiteOrder.numbered(7)).keeping(charge);
  }

  @Property(seed = "5", tries = 40)
  void blocksGiveTheMeanOfAnyOperator(
      @ForAll long seed, @ForAll Charge charge, @ForAll("operators") PauliSum operator) {
    SpinChain chain = twisted(charge);
    Mps state = swept(chain, seed);
    assertThat(state.charge()).isEqualTo(charge);
    Amplitudes psi = amplitudes(state);
    double mean = 0;
    for (PauliSum.Term term : operator.terms()) {
      int flip = Arrays.stream(term.string().flippedSites()).map(i -> 1 << i).sum();
      int read = Arrays.stream(term.string().readSites()).map(i -> 1 << i).sum();
      double angle = Math.PI / 2 * term.string().yCount();
      for (int s = 0; s < 128; s++) {
        double re =
            psi.real()[s ^ flip] * psi.real()[s] + psi.imaginary()[s ^ flip] * psi.imaginary()[s];
        double im =
            psi.real()[s ^ flip] * psi.imaginary()[s] - psi.imaginary()[s ^ flip] * psi.real()[s];
        mean +=
            term.coefficient()
                * (1 - 2 * (Integer.bitCount(s & read) % 2))
                * (re * Math.cos(angle) - im * Math.sin(angle));
      }
    }
    assertThat(chain.means(state, List.of(operator))[0]).isCloseTo(mean, within(1e-10));
  }

  @Provide
  Arbitrary<PauliSum> operators() {
    return RandomOperators.sums(7, 14);
  }

  @Property(seed = "6", tries = 8)
  void aSavedStateIsReadBackAndADamagedOneIsRefused(@ForAll long seed, @ForAll Charge charge) {
    SpinChain chain = twisted(charge);
    Mps state = swept(chain, seed);
    double[] numbers = new SavedMps(chain, state).numbers();
    Mps read = SavedMps.of(numbers, chain.hamiltonian()).state();
    assertThat(read.charge()).isEqualTo(charge);
    assertThat(read.fidelity(state)).isCloseTo(1, within(1e-12));
    for (int length = 0; length < numbers.length; length += 7) {
      double[] cut = Arrays.copyOf(numbers, length);
      assertThatThrownBy(() -> SavedMps.of(cut, chain.hamiltonian()))
          .isInstanceOf(BadInputException.class);
    }
  }

  /** In format 1, a spin along Y is (↑↑ − ↓↓)/√2 with its extra one. */
  @Test
  void aComplexStateOfTheFirstFormatLosesItsExtraSpin() {
    double[] numbers = {1, 1, 2, 0, 2, 1, 0, 0, 1, 1, 1, 0, 0, -1};
    PauliSum y = PauliSum.parse(1, "Y0");
    SavedMps saved = SavedMps.of(numbers, y);
    assertThat(saved.state().sites()).isEqualTo(1);
    assertThat(saved.chain().means(saved.state(), List.of(y))[0]).isCloseTo(1, within(1e-12));
  }

  /** The open critical chain has the single-particle energies 4 sin((2k + 1) π / (4N + 2)). */
  @Test
  void avoidingTheGroundStateFindsTheGap() {
    var chain = new SpinChain(ising(IntStream.range(0, 8).toArray(), false), SiteOrder.numbered(8));
    var plan = new TwoSiteEngine.Plan(1, 32, 1e-14, 0, state -> {}, new Lanczos(40), 1e-10);
    List<Mps> found = new ArrayList<>();
    double[] energies = new double[2];
    for (int level = 0; level < 2; level++) {
      TwoSiteEngine engine =
          chain.engine(chain.random(0, 8, Seeds.stream(level)).complex(), found, 4);
      for (int sweep = 0; sweep < 8; sweep++) {
        energies[level] = engine.sweep(plan).energy();
      }
      found.add(engine.state());
    }
    assertThat(energies[1] - energies[0]).isCloseTo(4 * Math.sin(Math.PI / 34), within(1e-8));
    assertThat(found.get(0).fidelity(found.get(1))).isLessThan(1e-10);
    assertThat(chain.mostChannels()[3]).isEqualTo(chain.channels()[3]).isEqualTo(3);
  }
}
