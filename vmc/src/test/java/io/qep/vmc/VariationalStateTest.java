package io.qep.vmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.qep.models.ParticleOperator;
import io.qep.models.PauliSum;
import io.qep.models.solver.Amplitudes;
import io.qep.models.solver.Estimate;
import io.qep.models.testing.SpinCase;
import io.qep.numerics.Vectors;
import io.qep.reference.Exact;
import io.qep.samplers.SpinProposal;
import io.qep.vmc.state.LogPsi;
import io.qep.vmc.state.VariationalState;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Samples, log ψ and a user's estimators, against the exact amplitudes. */
class VariationalStateTest {
  private static final RbmSolver RBM = Vmc.rbm().escalation(RbmSolver.Escalation.NEVER);

  private static final SpinCase KNOWN = SpinCase.load("complex-6");
  private static final Amplitudes EXACT =
      Exact.spins().settle(KNOWN.hamiltonian()).amplitudes().orElseThrow();
  private static final VariationalState<PauliSum> STATE =
      VariationalState.of(RBM.settle(KNOWN.hamiltonian()));

  private static double[][] everyConfiguration(int spins) {
    return IntStream.range(0, 1 << spins)
        .mapToObj(k -> IntStream.range(0, spins).mapToDouble(i -> 1 - 2 * (k >> i & 1)).toArray())
        .toArray(double[][]::new);
  }

  private static Amplitudes amplitudes(LogPsi log) {
    double[] real = new double[log.phase().length];
    double[] imaginary = new double[real.length];
    Arrays.setAll(real, k -> Math.exp(log.logModulus()[k]) * Math.cos(log.phase()[k]));
    Arrays.setAll(imaginary, k -> Math.exp(log.logModulus()[k]) * Math.sin(log.phase()[k]));
    return new Amplitudes(real, imaginary);
  }

  @Test
  void logPsiHasThePhasesTheSignsAndTheSector() {
    assertThat(amplitudes(STATE.logPsi(everyConfiguration(6))).fidelity(EXACT))
        .isGreaterThan(0.9999);
    PauliSum ring = Systems.ring(4, "Xi Xj + Yi Yj + Zi Zj");
    LogPsi log = VariationalState.of(RBM.settle(ring)).logPsi(everyConfiguration(4));
    assertThat(log.logModulus()[1]).isEqualTo(Double.NEGATIVE_INFINITY);
    assertThat(amplitudes(log).fidelity(Exact.spins().settle(ring).amplitudes().orElseThrow()))
        .isGreaterThan(0.9999);
  }

  /** The samples are nearly independent, so four errors are passed once in thousands of seeds. */
  @Test
  void samplesHaveTheMagnetizationOfTheState() {
    double[][] samples = STATE.sample(10_001);
    assertThat(samples).hasDimensions(10_001, 6);
    double exact =
        Exact.spins()
            .settle(KNOWN.hamiltonian())
            .measure(List.of(PauliSum.parse(6, "Z2")))
            .means()[0];
    assertThat(Arrays.stream(samples).mapToDouble(s -> s[2]).average().orElseThrow())
        .isCloseTo(exact, within(4 * Math.sqrt(1.75 / 10_001)));
  }

  /** Tr ρ² of the first three spins. */
  private static double exactPurity() {
    double purity = 0;
    for (int a = 0; a < 8; a++) {
      for (int c = 0; c < 8; c++) {
        double re = 0;
        double im = 0;
        for (int b = 0; b < 64; b += 8) {
          re +=
              EXACT.real()[a + b] * EXACT.real()[c + b]
                  + EXACT.imaginary()[a + b] * EXACT.imaginary()[c + b];
          im +=
              EXACT.imaginary()[a + b] * EXACT.real()[c + b]
                  - EXACT.real()[a + b] * EXACT.imaginary()[c + b];
        }
        purity += re * re + im * im;
      }
    }
    return purity
        / Math.pow(
            Vectors.dot(EXACT.real(), EXACT.real())
                + Vectors.dot(EXACT.imaginary(), EXACT.imaginary()),
            2);
  }

  private static double[] swap(List<double[][]> replicas) {
    List<LogPsi> before = replicas.stream().map(STATE::logPsi).toList();
    for (int n = 0; n < replicas.get(0).length; n++) {
      double[] held = replicas.get(0)[n].clone();
      System.arraycopy(replicas.get(1)[n], 0, replicas.get(0)[n], 0, 3);
      System.arraycopy(held, 0, replicas.get(1)[n], 0, 3);
    }
    List<LogPsi> after = replicas.stream().map(STATE::logPsi).toList();
    double[] values = new double[replicas.get(0).length];
    for (int n = 0; n < values.length; n++) {
      double log = 0;
      double phase = 0;
      for (int r = 0; r < 2; r++) {
        log += after.get(r).logModulus()[n] - before.get(r).logModulus()[n];
        phase += after.get(r).phase()[n] - before.get(r).phase()[n];
      }
      values[n] = Math.exp(log) * Math.cos(phase);
    }
    return values;
  }

  @Test
  void theSwapOfTwoReplicasGivesTheRenyiEntropy() {
    Estimate entropy =
        STATE
            .estimate(2, List.of(VariationalStateTest::swap))
            .map(means -> new double[] {-Math.log(means[0])})
            .estimate(0);
    assertThat(entropy.error()).isBetween(1e-4, 0.02);
    assertThat(entropy.mean())
        .isGreaterThan(10 * entropy.error())
        .isCloseTo(-Math.log(exactPurity()), within(4 * entropy.error()));
    assertThat(entropy.autocorrelationTime()).isBetween(0.5, 2.0);
    assertThat(entropy.rHat()).isBetween(0.9, 1.1);
  }

  @Test
  void anOscillatorGivesPositionsAndItsGaussian() {
    var state =
        VariationalState.of(Vmc.gaussian().settle(ParticleOperator.parse(1, "p0^2 / 2 + 2 r0^2")));
    Estimate square =
        state
            .estimate(
                1,
                List.of(
                    replicas ->
                        Arrays.stream(replicas.get(0)).mapToDouble(r -> r[0] * r[0]).toArray()))
            .estimate(0);
    assertThat(square.mean()).isCloseTo(0.25, within(4 * square.error()));
    double[] log = state.logPsi(new double[][] {{0}, {1.5}}).logModulus();
    assertThat(log[1] - log[0]).isCloseTo(-2.25, within(1e-6));
  }

  @Test
  void aProposalThatLeavesTheSectorIsRejected() {
    SpinProposal anyFlip =
        (spins, random) -> {
          spins[random.nextInt(4)] *= -1;
          spins[random.nextInt(4)] *= -1;
          return 0;
        };
    var state =
        VariationalState.of(
            RBM.tempering(2)
                .onlyProposals(anyFlip, anyFlip)
                .settle(Systems.ring(4, "Xi Xj + Yi Yj + Zi Zj")));
    assertThat(state.energy().mean()).isCloseTo(-8, within(1e-3));
    assertThat(Arrays.asList(state.sample(500))).allMatch(s -> Arrays.stream(s).sum() == 0);
  }

  @Test
  void badRequestsAreRefused() {
    assertThatThrownBy(() -> STATE.logPsi(new double[][] {{1, 1}}))
        .hasMessageContaining("must have 6 values");
    assertThatThrownBy(() -> STATE.logPsi(new double[][] {{1, 0, 1, 1, 1, 1}}))
        .hasMessageContaining("+1 or -1");
    assertThatThrownBy(() -> STATE.sample(0)).hasMessageContaining("at least 1");
    assertThatThrownBy(() -> STATE.estimate(0, List.of())).hasMessageContaining("replicas must be");
    assertThatThrownBy(() -> STATE.estimate(1, List.of(replicas -> new double[3])))
        .hasMessageContaining("estimator 0 must have 64");
    assertThatThrownBy(() -> VariationalState.of(Exact.spins().settle(KNOWN.hamiltonian())))
        .hasMessageContaining("VMC sampled");
    assertThatThrownBy(
            () -> RBM.proposals((spins, random) -> Double.NaN).settle(KNOWN.hamiltonian()))
        .hasMessageContaining("Hastings");
  }
}
