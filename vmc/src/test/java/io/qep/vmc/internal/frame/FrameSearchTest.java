package io.qep.vmc.internal.frame;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.qep.internal.symmetry.LatticeGroup;
import io.qep.models.PauliSum;
import io.qep.models.Seeds;
import io.qep.models.solver.Amplitudes;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Snapshot;
import io.qep.models.solver.State;
import io.qep.models.testing.RandomOperators;
import io.qep.numerics.Vectors;
import io.qep.reference.Exact;
import io.qep.vmc.Disguises;
import io.qep.vmc.Systems;
import io.qep.vmc.internal.analysis.SpaceGroup;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class FrameSearchTest {
  private static final String BONDS = "Xi Xr + Yi Yr + Zi Zr + Xi Xd + Yi Yd + Zi Zd";

  private static final List<String> MODELS =
      List.of(
          "-Zi Zr - Zi Zd - 3 Xi",
          "Zi Zr + Zi Zd + Zi Ze - 1.2 Xi - 0.3 Zi",
          BONDS,
          "-(" + BONDS + ")",
          BONDS + " + 0.3 Zi",
          BONDS + " + 0.7 (Xi Xe + Yi Ye + Zi Ze)",
          BONDS + " - 0.9 (Xi Xe + Yi Ye + Zi Ze)",
          BONDS + " + 0.5 (Zi Zr + Zi Zd) + 0.2 Zi",
          "-0.5 (Xi Xr + Xi Xd) - 0.2 (Yi Yr + Yi Yd) - Zi Zr - Zi Zd - 0.8 Xi");

  private static PauliSum framed(PauliSum hamiltonian) {
    return FrameSearch.best(hamiltonian, true).map(f -> f.apply(hamiltonian)).orElse(hamiltonian);
  }

  private static int symmetries(PauliSum hamiltonian) {
    return SpaceGroup.search(hamiltonian, p -> true, 100, 100).order();
  }

  @Property(tries = 30, seed = "1")
  void rotatedAndRenumberedSpinsGetBackTheirTermsSignsAndSymmetries(@ForAll long seed) {
    var random = new Random(seed);
    PauliSum plain = Systems.torus(3, 6, MODELS.get(Math.floorMod(seed, MODELS.size())));
    PauliSum found =
        framed(
            Disguises.renumbering(18, random).andThen(Disguises.rotation(18, random)).apply(plain));
    Difficulty before = Difficulty.of(plain);
    assertThat(found.terms()).hasSameSizeAs(plain.terms());
    assertThat(before.isBelow(Difficulty.of(found))).isFalse();
    assertThat(symmetries(found)).isEqualTo(symmetries(plain));
  }

  @Property(tries = 6, seed = "2")
  void anIsingModelComesBackFromACircuitAndFromARotatedClusterModel(@ForAll long seed) {
    var random = new Random(seed);
    PauliSum plain = Systems.torus(4, 4, "-Zi Zr - Zi Zd - " + (seed % 2 == 0 ? 3 : 0.6) + " Xi");
    PauliSum cluster = Systems.torus(4, 4, "3 Xi Zl Zr Zu Zd - Zi Zr - Zi Zd");
    for (PauliSum hidden :
        List.of(
            Disguises.circuit(16, 3, random).apply(plain),
            Disguises.rotation(16, random).apply(cluster))) {
      Difficulty found = Difficulty.of(framed(hidden));
      assertThat(found.spread()).isZero();
      assertThat(found.positive()).isTrue();
    }
  }

  @Test
  void coefficientsOfSixDigitsStillShowTheirSymmetry() {
    PauliSum turned = Disguises.rotation(16, new Random(3)).apply(Systems.torus(4, 4, BONDS));
    PauliSum rounded =
        PauliSum.of(
            16,
            turned.terms().stream()
                .map(
                    term ->
                        new PauliSum.Term(
                            new BigDecimal(term.coefficient())
                                .round(new MathContext(6))
                                .doubleValue(),
                            term.string()))
                .toList());
    Frame frame = FrameSearch.best(rounded, true).orElseThrow();
    assertThat(frame.apply(rounded).terms().stream().map(PauliSum.Term::coefficient).distinct())
        .singleElement()
        .satisfies(coupling -> assertThat(coupling).isCloseTo(1, within(1e-6)));
    assertThat(frame.toString()).contains("rounded");
  }

  @Test
  void aTinyFieldThatWasMeantIsKept() {
    PauliSum hamiltonian =
        Systems.torus(3, 4, "-Xi Xr - Xi Xd - Zi").plus(PauliSum.parse(12, "1e-8 X5"));
    assertThat(framed(hamiltonian).terms()).hasSameSizeAs(hamiltonian.terms());
  }

  @Test
  void aTwistAboutAnyAxisKeepsItsTranslationsAndShowsItsConservedSpin() {
    PauliSum twisted = Systems.ring(14, "Xi Xj + 0.8 (Yi Yj + Zi Zj) + 0.6 (Yi Zj - Zi Yj)");
    PauliSum found = framed(twisted);
    assertThat(Difficulty.of(found).conserving()).isTrue();
    assertThat(LatticeGroup.of(found, p -> true).translations().count()).isEqualTo(14);
  }

  @Test
  void aToricCodeIsTaperedInOneFieldAndLeftAloneInTwo() {
    assertThat(framed(Systems.toricCode(4, 4, 0.3, 0)).sites()).isEqualTo(15);
    assertThat(framed(Systems.toricCode(4, 4, 0, -0.3)).sites()).isEqualTo(15);
    assertThat(FrameSearch.best(Systems.toricCode(4, 4, 0.2, 0.2), true)).isEmpty();
  }

  @Provide
  Arbitrary<PauliSum> sums() {
    return RandomOperators.sums(6, 9);
  }

  /** Every candidate, however poor. */
  private static List<Frame> frames(PauliSum hamiltonian) {
    return StabilizerSearch.candidates(hamiltonian).stream()
        .map(circuit -> new Frame(Axes.written(6), circuit))
        .toList();
  }

  @Property(tries = 150, seed = "4")
  void everyCircuitKeepsTheLowestEnergyThroughTaperingAndSaving(@ForAll("sums") PauliSum sum) {
    double energy = Exact.spins().settle(sum).energy().mean();
    for (Frame frame : frames(sum)) {
      Snapshot saved = new SavedFrame(frame, new Snapshot("", new double[0])).snapshot();
      PauliSum image = SavedFrame.read(saved, 6).frame().apply(sum);
      assertThat(Exact.spins().settle(image).energy().mean())
          .isCloseTo(energy, within(1e-8 * (1 + Math.abs(energy))));
    }
  }

  @Property(tries = 8, seed = "5")
  void aVectorLeavesItsFrameAsTheGroundState(@ForAll long seed) {
    var random = new Random(seed);
    PauliSum plain =
        seed % 2 == 0
            ? Systems.toricCode(2, 2, 0.4, 0)
            : Systems.ring(8, "-Zi Zj - 1.3 Xi - 0.1 Zi");
    PauliSum hidden =
        (seed % 4 == 0 ? Disguises.rotation(8, random) : Disguises.circuit(8, 2, random))
            .apply(plain);
    Frame frame = FrameSearch.best(hidden, true).orElseThrow();
    Amplitudes inside = Exact.spins().settle(frame.apply(hidden)).amplitudes().orElseThrow();
    State<PauliSum> exact = Exact.spins().settle(hidden);
    assertThat(FullVector.leaving(frame, inside).fidelity(exact.amplitudes().orElseThrow()))
        .isCloseTo(1, within(1e-8));
  }

  @Property(tries = 25, seed = "6")
  void swapsBehindACircuitAddUpToThePurityOfTheWholeVector(
      @ForAll("sums") PauliSum sum, @ForAll long seed) {
    var random = new Random(seed);
    for (Frame frame : frames(sum)) {
      int size = 1 << frame.circuit().kept().length;
      var inside =
          new Amplitudes(
              random.doubles(size, 0.2, 1).toArray(), random.doubles(size, -1, 1).toArray());
      int[] region = IntStream.range(0, 6).filter(i -> i == 3 || random.nextBoolean()).toArray();
      var swap =
          new CircuitSwap(
              frame.circuit(), region, new ZBasis.WrittenOut(inside, 1, Seeds.stream(1))::logPsi);
      Estimate purity = overAllPairs(swap, inside);
      // Only the draw of x is random. Five errors from 16 repeats fail once in 6,000 cases.
      assertThat(purity.mean())
          .isCloseTo(
              Math.exp(-FullVector.leaving(frame, inside).renyi2(region)),
              within(5 * purity.error() + 1e-9));
    }
  }

  private static Estimate overAllPairs(CircuitSwap swap, Amplitudes state) {
    int size = state.real().length;
    double[] weights =
        IntStream.range(0, size)
            .mapToDouble(k -> Math.pow(Math.hypot(state.real()[k], state.imaginary()[k]), 2))
            .toArray();
    Vectors.scale(1 / Arrays.stream(weights).sum(), weights);
    double[][] blocks = new double[16][1];
    double[] values =
        swap.values(
            Stream.of(1, size)
                .map(
                    stride ->
                        IntStream.range(0, blocks.length * size * size)
                            .mapToObj(k -> configuration(k / stride % size, size))
                            .toArray(double[][]::new))
                .toList());
    for (int k = 0; k < values.length; k++) {
      blocks[k / size / size][0] += weights[k % size] * weights[k / size % size] * values[k];
    }
    return Measurement.ofBlocks(blocks).estimate(0);
  }

  private static double[] configuration(int down, int size) {
    return IntStream.range(0, Integer.numberOfTrailingZeros(size))
        .mapToDouble(i -> 1 - 2 * (down >> i & 1))
        .toArray();
  }
}
