package io.qep.vmc;

import static io.qep.samplers.Chains.LANES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.qep.models.BadInputException;
import io.qep.models.ComputationException;
import io.qep.models.PauliSum;
import io.qep.models.solver.Snapshot;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import io.qep.models.testing.SpinCase;
import io.qep.numerics.Parallel;
import io.qep.numerics.Vectors;
import io.qep.reference.Exact;
import io.qep.vmc.ansatz.FlipCache;
import io.qep.vmc.ansatz.LogAmplitude;
import io.qep.vmc.ansatz.LogAmplitude.Evaluation;
import io.qep.vmc.ansatz.LogAmplitude.Evaluator;
import io.qep.vmc.ansatz.StoredJacobian;
import io.qep.vmc.internal.core.Lanes;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What a wavefunction gets from the engine by log ψ and its two products alone. */
class OwnAnsatzTest {
  private static final LogAmplitude REAL = new PairsAndUnits(6, false);
  private static final VmcSettings QUICK =
      VmcSettings.defaults().stepSamples(1024).samples(8192).tolerance(1e-4);
  private static final PauliSum TILTED = Systems.ring(6, "-Zi Zj - 1.5 Xi - 0.2 Zi");

  /** The real ansatz, with something else in place of its wavefunctions. */
  private record Altered(Function<double[], Evaluator> change) implements LogAmplitude {
    @Override
    public double[] initialParameters(int spins, long seed) {
      return REAL.initialParameters(spins, seed);
    }

    @Override
    public Evaluator at(double[] parameters) {
      return change.apply(parameters);
    }
  }

  private record Parts(
      double[] logPsi, UnaryOperator<double[]> forward, UnaryOperator<double[]> backward)
      implements Evaluation {
    @Override
    public double[] jvp(double[] direction) {
      return forward.apply(direction);
    }

    @Override
    public double[] vjp(double[] values) {
      return backward.apply(values);
    }
  }

  private static LogAmplitude altered(UnaryOperator<Evaluation> change) {
    return new Altered(theta -> spins -> change.apply(REAL.at(theta).evaluate(spins)));
  }

  private static void assertGround(State<PauliSum> state, PauliSum hamiltonian) {
    double exact = Exact.spins().settle(hamiltonian).energy().mean();
    assertThat(state.energy().mean()).isCloseTo(exact, within(5e-4 * Math.abs(exact)));
    assertThat(state.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"ising-8, false", "complex-6, true"})
  void itFindsTheStateAndItsResponse(String name, boolean complex) {
    SpinCase known = SpinCase.load(name);
    State<PauliSum> state =
        Vmc.spins(new PairsAndUnits(8, complex), QUICK).settle(known.hamiltonian());
    assertGround(state, known.hamiltonian());
    PauliSum cost = known.model().outputs().get(0);
    double[] exact =
        Exact.spins().settle(known.hamiltonian()).response(cost, known.model().terms()).means();
    double[] miss = state.response(cost, known.model().terms()).means();
    Vectors.addScaled(-1, exact, miss);
    assertThat(Vectors.norm(miss)).isLessThan(0.1 * Vectors.norm(exact));
  }

  /** Sixteen flips are more than enter the stiffness of one sample. */
  @Test
  void itConvergesWhereTheStiffnessIsSampled() {
    PauliSum ring = Systems.isingRing(16, 2);
    State<PauliSum> state =
        Vmc.spins(new PairsAndUnits(1, false), QUICK.tolerance(1e-3)).settle(ring);
    assertThat(state.energy().mean() / Systems.isingRingEnergy(16, 1, 2))
        .isCloseTo(1, within(5e-4));
    assertThat(state.steps()).hasSizeLessThan(30);
  }

  @ParameterizedTest
  @EnumSource(VmcSettings.Backend.class)
  void itIsAskedOnlyAboutSpinsOfItsSectorAndGetsTheMarshallSign(VmcSettings.Backend backend) {
    PauliSum ring = Systems.ring(4, "Xi Xj + Yi Yj + Zi Zj");
    var strays = new AtomicInteger();
    LogAmplitude watched =
        new Altered(
            theta ->
                spins -> {
                  for (double[] s : spins) {
                    strays.addAndGet(
                        Arrays.stream(s).sum() == 0 && Arrays.stream(s).allMatch(z -> z * z == 1)
                            ? 0
                            : 1);
                  }
                  return REAL.at(theta).evaluate(spins);
                });
    State<PauliSum> state =
        Vmc.spins(watched, QUICK.backend(backend).chains(64).samples(1024)).settle(ring);
    assertThat(state.energy().mean()).isCloseTo(-8, within(4e-3));
    assertThat(
            state
                .amplitudes()
                .orElseThrow()
                .fidelity(Exact.spins().settle(ring).amplitudes().orElseThrow()))
        .isGreaterThan(0.999);
    assertThat(strays).hasValue(0);
  }

  @Test
  void itTakesAChosenSectorTemperingSumsAndLevels() {
    PauliSum ring = Systems.ring(4, "Xi Xj + Yi Yj + Zi Zj");
    SpinSolver solver = Vmc.spins(REAL, QUICK);
    assertThat(solver.magnetization(2).settle(ring).energy().mean()).isCloseTo(-4, within(4e-3));
    assertGround(solver.tempering(2).settle(TILTED), TILTED);
    assertGround(solver.moves(RbmSolver.Moves.SUM).settle(TILTED), TILTED);
    PauliSum small = PauliSum.parse(3, "-Z0 Z1 - 0.5 Z1 Z2 - X0 - 1.5 X1 - 2 X2 - 0.3 Z0");
    assertThat(solver.level(1).settle(small).energy().mean())
        .isCloseTo(Exact.spins().level(1).settle(small).energy().mean(), within(0.01));
  }

  @Test
  void itStartsFromAnEarlierOrASavedState() {
    State<PauliSum> first = Vmc.spins(REAL, QUICK).settle(TILTED);
    SpinSolver hasty = Vmc.spins(REAL, QUICK.maxSteps(1));
    Snapshot saved = first.snapshot().orElseThrow();
    assertThat(hasty.settle(TILTED, first, 2).variance()).isLessThan(0.01);
    assertThat(hasty.settle(TILTED, saved, 2).variance()).isLessThan(0.01);
    assertThat(hasty.settle(TILTED, 2).variance()).isGreaterThan(1);
    assertThatThrownBy(() -> Vmc.rbm().settle(TILTED, saved, 2))
        .hasMessageContaining("PairsAndUnits on 6 spins");
  }

  @Test
  void theThreadsChangeNoBit() {
    Supplier<Double> energy =
        () -> Vmc.spins(REAL, QUICK.maxSteps(3)).settle(TILTED).energy().mean();
    assertThat(Parallel.withThreads(1, energy)).isEqualTo(Parallel.withThreads(3, energy));
  }

  /** It keeps log ψ of the lanes, and counts its ratios. A forgetful one never follows a flip. */
  private static LogAmplitude cached(AtomicInteger ratios, boolean forgetful) {
    return new Altered(
        theta ->
            new Evaluator() {
              @Override
              public Evaluation evaluate(double[][] spins) {
                return REAL.at(theta).evaluate(spins);
              }

              @Override
              public Optional<FlipCache> flipCache(double[] spins) {
                return Optional.of(
                    new FlipCache() {
                      private double[] log = after();
                      private double[] proposed = log;

                      private double[] after(int... sites) {
                        double[][] rows = Lanes.rows(spins, spins.length / LANES - 1, LANES);
                        Arrays.stream(rows)
                            .forEach(row -> Arrays.stream(sites).forEach(i -> row[i] *= -1));
                        return evaluate(rows).logPsi();
                      }

                      @Override
                      public void refresh() {
                        log = after();
                      }

                      @Override
                      public boolean canUpdate(int[] sites) {
                        return sites[0] != 2;
                      }

                      @Override
                      public void multiplyRatio(int[] sites, double[] values) {
                        ratios.incrementAndGet();
                        proposed = after(sites);
                        Arrays.setAll(values, l -> values[l] * Math.exp(proposed[l] - log[l]));
                      }

                      @Override
                      public void flip(int[] sites, double[] accepted) {
                        Arrays.setAll(
                            log, l -> accepted[l] == 1 && !forgetful ? proposed[l] : log[l]);
                      }
                    });
              }
            });
  }

  @Test
  void aFlipCacheIsUsedAndChangesNoResult() {
    var ratios = new AtomicInteger();
    assertThat(Vmc.spins(cached(ratios, false), QUICK.maxSteps(3)).settle(TILTED).energy().mean())
        .isCloseTo(Vmc.spins(REAL, QUICK.maxSteps(3)).settle(TILTED).energy().mean(), within(1e-9));
    assertThat(ratios).hasValueGreaterThan(1000);
  }

  private static double[] doubled(double[] values) {
    return Arrays.stream(values).map(value -> 2 * value).toArray();
  }

  static Stream<Arguments> slips() {
    return Stream.of(
        Arguments.of(
            altered(e -> new Parts(doubled(e.logPsi()), e::jvp, e::vjp)),
            "jvp that is not the derivative"),
        Arguments.of(
            altered(e -> new Parts(e.logPsi(), e::jvp, v -> doubled(e.vjp(v)))),
            "vjp that is not the transpose"),
        Arguments.of(
            altered(e -> new Parts(new double[1], e::jvp, e::vjp)),
            "returned 1 numbers from logPsi, where 64"),
        Arguments.of(
            altered(
                e ->
                    new Parts(
                        Arrays.stream(e.logPsi()).map(x -> Math.log(-Math.abs(x))).toArray(),
                        e::jvp,
                        e::vjp)),
            "gives NaN"),
        Arguments.of(
            altered(e -> new Parts(e.logPsi(), d -> new double[] {d[d.length]}, e::vjp)),
            "failed in jvp: java.lang.ArrayIndex"),
        Arguments.of(altered(e -> null), "returned null from evaluate"),
        Arguments.of(cached(new AtomicInteger(), true), "flip cache whose ratio"));
  }

  @ParameterizedTest
  @MethodSource("slips")
  void aSlipInTheAnsatzIsNamed(LogAmplitude faulty, String cause) {
    assertThatThrownBy(() -> Vmc.spins(faulty, QUICK).settle(TILTED))
        .isInstanceOfAny(BadInputException.class, ComputationException.class)
        .hasMessageContainingAll("the ansatz io.qep.vmc.OwnAnsatzTest$Altered", cause);
  }

  @Test
  void aRealAnsatzRefusesSignsAndPhases() {
    assertThatThrownBy(() -> Vmc.spins(REAL).check(Systems.ring(3, "Xi Xj - Zi")))
        .hasMessageContaining("is real");
    State<PauliSum> state = Vmc.spins(REAL, QUICK.maxSteps(1)).settle(TILTED);
    assertThatThrownBy(() -> state.response(PauliSum.parse(6, "Y0"), List.of()))
        .hasMessageContaining("odd number of Y");
  }

  /**
   * One of its terms for each distance on a ring, so that it has every translation and the flip.
   */
  private record RingJastrow() implements LogAmplitude {
    @Override
    public double[] initialParameters(int spins, long seed) {
      return new double[spins / 2];
    }

    @Override
    public Evaluator at(double[] theta) {
      return spins -> {
        double[][] slopes = new double[spins.length][theta.length];
        for (int n = 0; n < spins.length; n++) {
          double[] s = spins[n];
          Arrays.setAll(
              slopes[n],
              d ->
                  IntStream.range(0, s.length)
                      .mapToDouble(i -> s[i] * s[(i + d + 1) % s.length])
                      .sum());
        }
        return new StoredJacobian(
            () -> Arrays.stream(slopes).mapToDouble(row -> Vectors.dot(row, theta)).toArray(),
            () -> slopes);
      };
    }
  }

  @Test
  void aSymmetryThatItHasByConstructionIsNeverImposedInSilence() {
    SpinSolver solver = Vmc.spins(new RingJastrow(), QUICK);
    PauliSum ring = Systems.isingRing(6, 3);
    State<PauliSum> state = solver.settle(ring);
    assertGround(state, ring);
    for (String cost : List.of("Z0 + Z1 + Z2 + Z3 + Z4 + Z5", "X0")) {
      assertThatThrownBy(() -> state.response(PauliSum.parse(6, cost), List.of(ring)))
          .hasMessageContaining("symmetric by construction");
    }
    assertThat(solver.settle(TILTED).warnings())
        .extracting(Warning::kind)
        .contains("imposed symmetry");
  }
}
