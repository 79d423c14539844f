package io.qep.vmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.qep.models.BadInputException;
import io.qep.models.PauliSum;
import io.qep.models.solver.Effort;
import io.qep.models.solver.Warning;
import io.qep.models.testing.SpinCase;
import io.qep.numerics.Vectors;
import io.qep.vmc.VmcSettings.LinearSolver;
import io.qep.vmc.VmcSettings.Optimizer;
import io.qep.vmc.internal.analysis.ConnectedElements;
import io.qep.vmc.internal.core.Batch;
import io.qep.vmc.internal.core.ChainGroups;
import io.qep.vmc.internal.core.FullSum;
import io.qep.vmc.internal.core.StepTuning;
import io.qep.vmc.internal.core.Wavefunction;
import io.qep.vmc.internal.rbm.RbmWavefunction;
import io.qep.vmc.internal.sr.StochasticReconfiguration;
import io.qep.vmc.internal.state.Descent;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReconfigurationTest {
  private static final VmcSettings PLAIN = VmcSettings.defaults().optimizer(Optimizer.PLAIN);

  @ParameterizedTest
  @ValueSource(strings = {"ising-8", "complex-6", "ring"})
  void parameterSpaceSampleSpaceAndConjugateGradientsTakeTheSameStep(String name) {
    PauliSum hamiltonian =
        name.equals("ring") ? Systems.isingRing(8, 1) : SpinCase.load(name).hamiltonian();
    var posed = RbmProblem.of(hamiltonian, Vmc.rbm().hiddenUnits(8).pairs(true));
    RbmWavefunction wavefunction = posed.ansatz().at(posed.start());
    var batch = Batch.of(wavefunction, ChainGroups.start(wavefunction, 1, 4, 1).draw(2));
    ConnectedElements compiled = posed.problem().compiled();
    double[] force = batch.covariance(batch.localValues(compiled));
    List<StochasticReconfiguration.Step> steps =
        List.of(LinearSolver.PARAMETERS, LinearSolver.SAMPLES, LinearSolver.CONJUGATE_GRADIENTS)
            .stream()
            .map(method -> PLAIN.diagonalShift(0.1).iterations(500).linearSolver(method))
            .map(
                settings ->
                    new StochasticReconfiguration<ConnectedElements>(
                            settings.tuning(false).step(), 1)
                        .step(batch, compiled, force, 1))
            .toList();
    assertThat(steps.get(1).change())
        .containsExactly(steps.get(0).change(), within(1e-9 * Vectors.norm(steps.get(0).change())));
    // Conjugate gradients stop at a residual of 1%, and approach the gain from below.
    assertThat(steps.get(2).gain() / steps.get(0).gain()).isBetween(0.95, 1 + 1e-9);
    assertThat(steps).noneMatch(StochasticReconfiguration.Step::singular);
  }

  @Test
  void theSolverIsChosenBySize() {
    assertThat(PLAIN.tuning(false).step().method(20, 4096)).isEqualTo(StepTuning.Method.PARAMETERS);
    assertThat(PLAIN.tuning(false).step().method(5000, 256)).isEqualTo(StepTuning.Method.SAMPLES);
    assertThat(PLAIN.tuning(false).step().method(5000, 4096))
        .isEqualTo(StepTuning.Method.CONJUGATE_GRADIENTS);
    assertThatThrownBy(() -> VmcSettings.defaults().linearSolver(LinearSolver.SAMPLES))
        .isInstanceOf(BadInputException.class);
  }

  /**
   * SPRING's step is that of no momentum for the residual ε − O × carried, plus what is carried.
   * That holds only if the pull and the solve have one shift, however it was raised.
   */
  @Test
  void theShiftPullsTowardsWhatIsCarriedAsInSpring() {
    var posed = RbmProblem.of(SpinCase.load("ising-8").hamiltonian(), Vmc.rbm());
    RbmWavefunction wavefunction = posed.ansatz().at(posed.start());
    var batch = Batch.of(wavefunction, ChainGroups.start(wavefunction, 1, 4, 1).draw(2));
    ConnectedElements compiled = posed.problem().compiled();
    var steps =
        new StochasticReconfiguration<ConnectedElements>(
            PLAIN.timeStep(0.5).linearSolver(LinearSolver.PARAMETERS).tuning(false).step(), 1);
    double[] force = batch.covariance(batch.localValues(compiled));
    double[] carried = new Random(1).doubles(force.length, -0.01, 0.01).toArray();
    wavefunction.project(carried);
    double[] left = force.clone();
    Vectors.addScaled(1 / 0.5, batch.covariance(batch.jvp(carried)), left);
    double[] expected = steps.step(batch, compiled, left, 7).change();
    Vectors.addScaled(1, carried, expected);
    assertThat(steps.step(batch, compiled, force, 7, carried).change())
        .containsExactly(expected, within(1e-9));
  }

  @Test
  void momentumMakesUpForALargeShift() {
    SpinCase known = SpinCase.load("ising-8");
    VmcSettings damped = VmcSettings.defaults().diagonalShift(30).maxSteps(40).patience(40);
    double[] gaps =
        DoubleStream.of(0, 0.9)
            .map(
                mu ->
                    Vmc.rbm(damped.momentum(mu))
                            .moves(RbmSolver.Moves.SUM)
                            .settle(known.hamiltonian())
                            .energy()
                            .mean()
                        - known.expected().energy())
            .toArray();
    assertThat(gaps[1]).isBetween(0.0, gaps[0] / 2);
  }

  /** From a state that is 12% too high, with exact sums, so that nothing here is noise. */
  @Test
  void theTrustRegionTamesARateThatIsAHundredTimesTooLarge() {
    var posed = RbmProblem.of(Systems.isingRing(8, 1), Vmc.rbm().symmetry(RbmSolver.Symmetry.NONE));
    FullSum all = posed.ansatz().space().sampler().enumerate();
    ConnectedElements hamiltonian = posed.problem().compiled();
    ToDoubleFunction<double[]> excess =
        parameters ->
            all.batch(posed.ansatz().at(parameters)).localValues(hamiltonian).mean()
                - Systems.isingRingEnergy(8, 1, 1);
    double[] start = posed.start().clone();
    Vectors.scale(0.5, start);
    Batch<ConnectedElements> batch = all.batch(posed.ansatz().at(start));

    StochasticReconfiguration.Step step =
        new StochasticReconfiguration<ConnectedElements>(
                PLAIN.timeStep(4).diagonalShift(0.01).tuning(true).step(), 1)
            .step(batch, hamiltonian, batch.covariance(batch.localValues(hamiltonian)), 1);

    double[] taken = step.from(new double[start.length], 1);
    assertThat(Math.sqrt(batch.jvp(taken).variance())).isCloseTo(0.3, within(1e-9));
    assertThat(excess.applyAsDouble(step.from(start, 1)))
        .isBetween(0.0, 0.7 * excess.applyAsDouble(start));
    assertThat(excess.applyAsDouble(step.from(start, 1 / step.fraction())))
        .isGreaterThan(excess.applyAsDouble(start));
  }

  @Test
  void aWholeSearchSurvivesThatRate() {
    VmcSettings reckless = PLAIN.timeStep(4).maxSteps(60).stepSamples(1024).samples(1024);
    double energy = Vmc.rbm(reckless).settle(Systems.isingRing(8, 1)).energy().mean();
    assertThat(energy / Systems.isingRingEnergy(8, 1, 1)).isCloseTo(1, within(0.05));
  }

  @Test
  void aStepThatTurnsTheLocalEnergyToNanIsUndone() {
    var posed = RbmProblem.of(Systems.isingRing(6, 1), Vmc.rbm());
    FullSum all = posed.ansatz().space().sampler().enumerate();
    var calls = new AtomicInteger();
    double[] poisoned = new double[posed.start().length];
    Arrays.fill(poisoned, Double.NaN);
    Wavefunction<ConnectedElements> last =
        Descent.converged(
                posed.problem(),
                posed.ansatz().at(posed.start()),
                (request, samples) ->
                    all.batch(
                        calls.incrementAndGet() == 3
                            ? posed.ansatz().at(poisoned)
                            : request.wavefunction()),
                VmcSettings.defaults().stepSamples(),
                VmcSettings.defaults().tuning(false))
            .wavefunction();
    assertThat(all.batch(last).localValues(posed.problem().compiled()).mean())
        .isCloseTo(-7.727407, within(1e-4));
  }

  /** In the wrong state the local energy is −20 in every sample, with no variance at all. */
  @Test
  void frozenChainsAreReportedAsStuck() {
    RbmSolver solver = Vmc.rbm().symmetry(RbmSolver.Symmetry.NONE).at(Effort.PREDICTION);
    var posed = RbmProblem.of(Systems.isingRing(20, 1), solver);
    double[] frozen = new double[posed.start().length];
    for (int i = 0; i < 20; i++) {
      frozen[posed.ansatz().layout().visible(i)] = 30;
    }
    var state = Descent.settle(posed.problem(), frozen, solver.settings().tuning(false), 1);
    assertThat(state.energy().mean()).isCloseTo(-20, within(1e-6));
    assertThat(state.warnings()).extracting(Warning::kind).contains("stuck");
    GroundStateTest.assertEnergy(
        Vmc.rbm(VmcSettings.defaults().tolerance(5e-4)).settle(Systems.isingRing(20, 1)),
        -25.490990,
        1e-4);
  }
}
