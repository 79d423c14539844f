package io.qep.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.qep.models.ParticleOperator;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import io.qep.numerics.Dense;
import io.qep.reference.Exact;
import io.qep.vmc.Vmc;
import io.qep.vmc.VmcSettings;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A harmonic Hamiltonian plus λ Σ r⁴, against a grid and against the best Gaussian. Each check at
 * 4.5 errors fails by chance once in 10,000 seeds.
 */
class QuarticTest {
  private static final String ONE = "p0^2/2 + r0^2/2";
  private static final String TWO = "p0^2/2 + p1^2/3 + (r0 - 1)^2/2 + 0.4 (r0 - r1)^2 + r1^2/4";
  private static final int POINTS = 27;
  private static final double SPACING = 0.33;

  private static ParticleOperator anharmonic(ParticleOperator harmonic, double quartic) {
    String powers = harmonic.sites() == 1 ? "r0^4" : "r0^4 + r1^4";
    return harmonic.plus(ParticleOperator.parse(harmonic.sites(), powers).times(quartic));
  }

  /** The ground energy in a basis of sinc functions, one on each point of a grid. */
  private static double onGrid(ParticleOperator hamiltonian) {
    int size = hamiltonian.sites() == 1 ? POINTS : POINTS * POINTS;
    double[] matrix = new double[size * size];
    for (int row = 0; row < size; row++) {
      int[] at = {row % POINTS, row / POINTS};
      double[] r = Arrays.stream(at).mapToDouble(k -> SPACING * (k - (POINTS - 1) / 2.0)).toArray();
      matrix[row * size + row] = hamiltonian.potentialAt(r);
      for (ParticleOperator.Kinetic term : hamiltonian.kinetic()) {
        for (int k = 0; k < POINTS; k++) {
          int d = k - at[term.particle()];
          double element = d == 0 ? Math.PI * Math.PI / 3 : 2 * Math.pow(-1, d) / (d * d);
          matrix[row * size + row + d * (term.particle() == 0 ? 1 : POINTS)] +=
              term.coefficient() * element / (SPACING * SPACING);
        }
      }
    }
    return Dense.diagonalize(size, matrix)[0];
  }

  /**
   * The energy of the best Gaussian, which is the ground state of the harmonic Hamiltonian that has
   * the same mean force and curvature in it: r⁴ → 6 ⟨r²⟩ r² − 8 ⟨r⟩³ r.
   */
  private static double bestGaussian(ParticleOperator harmonic, double quartic) {
    ParticleOperator trial = harmonic;
    for (int round = 0; round < 150; round++) {
      State<ParticleOperator> state = Exact.oscillators().settle(trial);
      ParticleOperator next = harmonic;
      for (int i = 0; i < harmonic.sites(); i++) {
        var r = ParticleOperator.parse(harmonic.sites(), "r" + i);
        double[] moments = state.measure(List.of(r, r.squared())).means();
        next = next.plus(r.squared().times(6 * quartic * moments[1]));
        next = next.plus(r.times(-8 * quartic * Math.pow(moments[0], 3)));
      }
      trial = trial.times(0.7).plus(next.times(0.3));
    }
    return Exact.oscillators()
        .settle(trial)
        .measure(List.of(anharmonic(harmonic, quartic)))
        .means()[0];
  }

  /** d²E/dβ² under H + β × cost, which is the response of the cost to itself. */
  private static double curvature(
      ParticleOperator harmonic, ParticleOperator cost, ToDoubleFunction<ParticleOperator> energy) {
    double beta = 0.005;
    return (energy.applyAsDouble(harmonic.plus(cost.times(beta)))
            + energy.applyAsDouble(harmonic.plus(cost.times(-beta)))
            - 2 * energy.applyAsDouble(harmonic))
        / (beta * beta);
  }

  @Test
  void bothReferencesGiveKnownEnergies() {
    var one = ParticleOperator.parse(1, ONE);
    var two = ParticleOperator.parse(2, TWO);

    assertThat(onGrid(two))
        .isCloseTo(Exact.oscillators().settle(two).energy().mean(), within(1e-6));
    assertThat(onGrid(anharmonic(one, 1))).isCloseTo(0.8037706512, within(1e-6));
    // ω³ − ω = 6λ gives ω = 2, and E = ω/4 + 1/4ω + 3λ/4ω².
    assertThat(bestGaussian(one, 1)).isCloseTo(0.8125, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({"1, 0.1, 0.3", "1, 1, 1.2", "2, 0.1, 0.3", "2, 1, 1.2"})
  void vmcFindsTheBestGaussianAndWarnsOfTheRest(int particles, double quartic, double percent) {
    var harmonic = ParticleOperator.parse(particles, particles == 1 ? ONE : TWO);
    double truth = onGrid(anharmonic(harmonic, quartic));
    double best = bestGaussian(harmonic, quartic);

    var state = Vmc.gaussian().samples(65_536).settle(anharmonic(harmonic, quartic));

    assertThat(best).isGreaterThan(truth).isCloseTo(truth, withinPercentage(percent));
    assertThat(state.energy().mean()).isCloseTo(best, within(4.5 * state.energy().error()));
    assertThat(state.measure(List.of(anharmonic(harmonic, quartic))).means()[0])
        .isBetween(best, best + (best - truth) / 10);
    assertThat(state.warnings()).extracting(Warning::kind).containsExactly("rough state");
    assertThat(state.warnings().get(0).message()).contains("not quadratic");
  }

  @ParameterizedTest
  @CsvSource({"1, r0^2", "2, r1", "2, r0 r1"})
  void responseIsThatOfTheBestGaussian(int particles, String text) {
    var harmonic = ParticleOperator.parse(particles, particles == 1 ? ONE : TWO);
    var cost = ParticleOperator.parse(particles, text);

    // The best Gaussian is itself 9% off, which leaves little room for noise.
    VmcSettings settings = VmcSettings.defaults().stepSamples(1 << 16).samples(1 << 18);
    var state = Vmc.gaussian(settings).settle(anharmonic(harmonic, 0.3));
    Estimate found = state.response(cost, List.of(cost)).estimate(0);

    double best = curvature(harmonic, cost, h -> bestGaussian(h, 0.3));
    double truth = curvature(harmonic, cost, h -> onGrid(anharmonic(h, 0.3)));
    assertThat(found.mean()).isCloseTo(best, withinPercentage(5));
    assertThat(found.mean()).isCloseTo(truth, withinPercentage(10));
  }
}
