package io.qep.vmc.internal.rbm;

import static io.qep.samplers.Chains.LANES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.qep.models.PauliSum;
import io.qep.numerics.Vectors;
import io.qep.vmc.RbmProblem;
import io.qep.vmc.Systems;
import io.qep.vmc.Vmc;
import io.qep.vmc.internal.analysis.ConnectedElements;
import io.qep.vmc.internal.analysis.SignGauge;
import io.qep.vmc.internal.analysis.SpaceGroup;
import io.qep.vmc.internal.spin.BornDensity;
import io.qep.vmc.internal.spin.SpinSampler;
import io.qep.vmc.internal.spin.SpinSpace;
import io.qep.vmc.internal.spin.SpinTile;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tuple;
import org.apache.commons.numbers.complex.Complex;
import org.junit.jupiter.api.Test;

/** Six spins have 64 configurations, so one tile is the whole wavefunction. */
/** The tiles of each RBM against the textbook formula. */
public class RbmTileTest {
  private static final int SPINS = 6;
  private static final PauliSum REAL =
      PauliSum.parse(
          SPINS,
          "-0.7 X0 - 1.1 X5 - 0.4 X1 X2 - 0.3 Y1 Y2 - 0.2 X0 X3 X4 + Z0 Z1 - 0.5 Z1 Z2 Z3 Z5 + 2");
  private static final PauliSum IMAGINARY = PauliSum.parse(SPINS, "0.6 Y5 Z2");

  /** A wavefunction, with the textbook formula beside it. */
  public record Machine(RbmAnsatz ansatz, double[] parameters, long seed) {
    /** A steep one has a weight too large for the caches. */
    public static Machine random(
        long seed, int units, boolean pairs, boolean complex, boolean steep) {
      return random(seed, new RbmLayout(Connectivity.full(SPINS, units), pairs, complex), steep);
    }

    /** Its units see three neighbours on a ring. */
    static Machine local(long seed, int units, boolean pairs, boolean steep) {
      int[][] balls =
          Connectivity.balls(new RbmStart(Systems.isingRing(SPINS, 1)).neighbours(), 4)
              .orElseThrow();
      return random(
          seed,
          new RbmLayout(
              Connectivity.local(balls, IntStream.range(0, units).map(j -> j % SPINS).toArray()),
              pairs,
              false),
          steep);
    }

    static Machine random(long seed, RbmLayout layout, boolean steep) {
      SpinSampler sampler =
          RbmProblem.of(Systems.isingRing(SPINS, 1), Vmc.rbm()).ansatz().space().sampler();
      var space = new SpinSpace(new SignGauge(new BitSet(), true), sampler, Vmc.rbm());
      var ansatz = new RbmAnsatz(space, layout, false, SpaceGroup.trivial(SPINS));
      var machine = new Machine(ansatz, new double[layout.size()], seed);
      Vectors.addScaled(0.5, machine.direction(0), machine.parameters);
      machine.parameters[layout.weight(0, 0)] += steep ? 5 : 0;
      return machine;
    }

    double[] direction(int which) {
      double[] direction = new Random(seed + which).doubles(parameters.length, -1, 1).toArray();
      ansatz.sharing().project(direction);
      return direction;
    }

    public PauliSum hamiltonian() {
      return ansatz.layout().complex() ? REAL.plus(IMAGINARY) : REAL;
    }

    int parts() {
      return ansatz.layout().complex() ? 2 : 1;
    }

    public SpinTile tile() {
      return ansatz.at(parameters).on(everyConfiguration());
    }

    Complex value(double[] values, int index, int lane) {
      return Complex.ofCartesian(
          values[index * parts() * LANES + lane],
          parts() == 2 ? values[(2 * index + 1) * LANES + lane] : 0);
    }

    Complex psi(int down) {
      RbmLayout layout = ansatz.layout();
      Complex psi = Complex.ONE;
      for (int j = 0; j <= layout.units(); j++) {
        Complex theta = Complex.ZERO;
        for (int i = 0; i <= SPINS; i++) {
          int k = layout.weight(i, j);
          theta =
              theta.add(
                  Complex.ofCartesian(
                          parameters[k], layout.complex() ? parameters[layout.imaginary() + k] : 0)
                      .multiply(spin(down, i)));
        }
        psi = psi.multiply(j < layout.units() ? theta.cosh() : theta.exp());
      }
      for (int i = 0; layout.pairs() && i <= SPINS; i++) {
        for (int k = 0; k < i; k++) {
          psi =
              psi.multiply(Math.exp(parameters[layout.pair(i, k)] * spin(down, i) * spin(down, k)));
        }
      }
      return psi;
    }

    /** ⟨s|H|s with these bits flipped⟩ ψ(flipped)/ψ(s), written out. */
    Complex term(int s, int flips) {
      Complex element =
          switch (flips) {
            case 0 ->
                Complex.ZERO.add(
                    spin(s, 0) * spin(s, 1)
                        - 0.5 * spin(s, 1) * spin(s, 2) * spin(s, 3) * spin(s, 5)
                        + 2);
            case 0b000001 -> Complex.ZERO.add(-0.7);
            case 0b100000 ->
                Complex.ofCartesian(-1.1, parts() == 2 ? -0.6 * spin(s, 5) * spin(s, 2) : 0);
            case 0b000110 -> Complex.ZERO.add(-0.4 + 0.3 * spin(s, 1) * spin(s, 2));
            case 0b011001 -> Complex.ZERO.add(-0.2);
            default -> Complex.ZERO;
          };
      return element.abs() == 0 ? element : element.multiply(psi(s ^ flips)).divide(psi(s));
    }

    /** O · direction, by a central difference. */
    Complex[] slope(double[] direction) {
      var up = new Machine(ansatz, parameters.clone(), seed);
      var down = new Machine(ansatz, parameters.clone(), seed);
      Vectors.addScaled(1e-6, direction, up.parameters);
      Vectors.addScaled(-1e-6, direction, down.parameters);
      Complex[] slope = new Complex[LANES];
      Arrays.setAll(slope, s -> up.psi(s).divide(down.psi(s)).log().divide(2e-6));
      return slope;
    }
  }

  @Provide
  Arbitrary<Machine> machines() {
    Arbitrary<Boolean> flag = Arbitraries.of(false, true);
    Arbitrary<Integer> units = Arbitraries.integers().between(1, 19);
    return Arbitraries.frequencyOf(
        Tuple.of(
            2,
            Combinators.combine(Arbitraries.longs(), units, flag, flag, flag).as(Machine::random)),
        Tuple.of(
            1, Combinators.combine(Arbitraries.longs(), units, flag, flag).as(Machine::local)));
  }

  private static int spin(int down, int site) {
    return 1 - 2 * ((down >> site) & 1);
  }

  private static double[] everyConfiguration() {
    double[] spins = new double[(SPINS + 1) * LANES];
    Arrays.setAll(spins, k -> spin(k % LANES, k / LANES));
    return spins;
  }

  private static void assertClose(Complex actual, Complex expected, double tolerance) {
    assertThat(actual.subtract(expected).abs()).isLessThan(tolerance * (1 + expected.abs()));
  }

  @Test
  void complexLogCoshSurvivesSaturationAndKnowsTheImaginaryAxis() {
    Machine machine = Machine.random(1, 1, false, true, false);
    RbmLayout layout = machine.ansatz().layout();
    Arrays.fill(machine.parameters(), 0);
    machine.parameters()[layout.imaginary() + layout.hidden(0)] = 0.1;
    assertThat(machine.tile().logModulus()[0]).isCloseTo(-0.00500835562, within(1e-11));
    for (double theta : new double[] {1000, -1000}) {
      machine.parameters()[layout.hidden(0)] = theta;
      assertThat(machine.tile().logModulus()[0]).isCloseTo(999.30685282, within(1e-8));
    }
  }

  @Property(seed = "1", tries = 60)
  void localEnergyIsTheHamiltonianTimesPsiOverPsi(@ForAll("machines") Machine machine) {
    double[] values = new double[2 * machine.parts() * LANES];
    List<PauliSum> hamiltonian = List.of(machine.hamiltonian());
    machine.tile().localValues(machine.ansatz().compile(hamiltonian, hamiltonian), values);
    double[] logModulus = machine.tile().logModulus();
    double difference = 0;
    double norm = 0;
    for (int s = 0; s < LANES; s++) {
      Complex expected = Complex.ZERO;
      for (int flips = 0; flips < LANES; flips++) {
        expected = expected.add(machine.term(s, flips));
      }
      assertClose(machine.value(values, 0, s), expected, 1e-9);
      assertThat(logModulus[s]).isCloseTo(Math.log(machine.psi(s).abs()), within(1e-11));
      norm += machine.psi(s).norm();
      difference += machine.psi(s).norm() * (machine.value(values, 1, s).real() - expected.real());
    }
    assertThat(difference / norm)
        .as("the averaged estimator has the same mean")
        .isCloseTo(0, within(1e-9));
  }

  @Property(seed = "2", tries = 60)
  void jacobianMatchesFiniteDifferences(@ForAll("machines") Machine machine) {
    double[] direction = machine.direction(1);
    double[] weights = new Random(machine.seed()).doubles(machine.parts() * LANES, -1, 1).toArray();
    double[] pushed = new double[weights.length];
    double[] pulled = new double[direction.length];
    machine.tile().jvp(direction, pushed);
    machine.tile().vjp(weights, pulled);
    Complex[] slope = machine.slope(direction);
    for (int s = 0; s < LANES; s++) {
      assertClose(machine.value(pushed, 0, s), slope[s], 1e-6);
    }
    assertThat(Vectors.dot(pulled, direction))
        .isCloseTo(Vectors.dot(pushed, weights), within(1e-8));
  }

  @Property(seed = "3", tries = 60)
  void stiffnessIsTheSumOverFlipsOfSquaredDifferences(@ForAll("machines") Machine machine) {
    double[] weights = new Random(machine.seed()).doubles(LANES).toArray();
    Complex[] u = machine.slope(machine.direction(1));
    Complex[] v = machine.slope(machine.direction(2));
    double expected = 0;
    double size = 0;
    for (int s = 0; s < LANES; s++) {
      expected += 0.25 * weights[s] * u[s].conj().multiply(v[s]).real();
      for (int flips = 1; flips < LANES; flips++) {
        double strength = weights[s] / 2 * machine.term(s, flips).abs();
        Complex product = u[s ^ flips].subtract(u[s]).conj().multiply(v[s ^ flips].subtract(v[s]));
        expected += strength * product.real();
        size += strength * product.abs();
      }
    }
    double[] product = new double[machine.parameters().length];
    machine
        .tile()
        .stiffness(machine.ansatz().compile(machine.hamiltonian()), weights, 0.25)
        .addProduct(machine.direction(2), product);
    assertThat(Vectors.dot(machine.direction(1), product)).isCloseTo(expected, within(1e-5 * size));
  }

  @Property(seed = "6", tries = 60)
  void singlePrecisionStiffnessHasFiveDigitsOfTheDoubleOne(@ForAll("machines") Machine machine) {
    double[] weights = new Random(machine.seed()).doubles(LANES).toArray();
    ConnectedElements hamiltonian = machine.ansatz().compile(Systems.isingRing(SPINS, 0.8));
    double[] exact = new double[machine.parameters().length];
    double[] rough = exact.clone();
    machine.tile().stiffness(hamiltonian, weights, 0.25).addProduct(machine.direction(2), exact);
    machine
        .tile()
        .subsampledStiffness(hamiltonian, weights, 0.25, 3)
        .addProduct(machine.direction(2), rough);
    assertThat(rough).containsExactly(exact, within(1e-5 * Vectors.norm(exact)));
  }

  @Property(seed = "4", tries = 30)
  void cachedRatiosEqualFreshOnesAfterManyFlips(@ForAll("machines") Machine machine) {
    var density = new BornDensity(machine.ansatz().at(machine.parameters()), everyConfiguration());
    var random = new Random(machine.seed());
    int[] down = new int[LANES];
    Arrays.setAll(down, s -> s);
    double[] ratios = new double[LANES];
    for (int move = 0; move < 150; move++) {
      int flips = move % 3 == 0 ? 1 + random.nextInt(LANES - 1) : 1 << random.nextInt(SPINS);
      int[] sites = BitSet.valueOf(new long[] {flips}).stream().toArray();
      density.flipRatios(sites, ratios);
      int s = down[move % LANES];
      assertThat(ratios[move % LANES] * machine.psi(s).norm() / machine.psi(s ^ flips).norm())
          .isCloseTo(1, within(1e-8));
      double[] accepted = random.ints(LANES, 0, 2).asDoubleStream().toArray();
      density.flip(sites, accepted);
      Arrays.setAll(down, l -> accepted[l] == 1 ? down[l] ^ flips : down[l]);
    }
  }
}
