package io.qep.vmc.internal.projected;

import io.qep.models.PauliSum;
import io.qep.models.solver.State;
import io.qep.vmc.internal.core.ChainGroups;
import io.qep.vmc.internal.core.Supervision;
import io.qep.vmc.internal.core.Tuning;
import io.qep.vmc.internal.spin.SpinSystem;
import io.qep.vmc.internal.sr.Spring;
import io.qep.vmc.internal.state.Annealing;
import io.qep.vmc.internal.state.Descent;
import io.qep.vmc.internal.state.FixedSteps;
import java.util.List;

/** A projected state in the search for the lowest: its descent by SPRING, and its chains. */
final class Entrant {
  /** How far a state may still fall, in the biases that its variance suggests. */
  static final double USUAL_BIASES = 1.5;

  private static final int FEWEST_GROUPS = 4;

  /** Past the usual groups, one more is a job for so many samples of a step. */
  private static final int JOB = 1024;

  private static final int BURN_IN = 16;

  /** Quick steps cannot tell energies apart that are within this share of the energy scale. */
  private static final double RESOLUTION = 0.005;

  /** A quick step takes about one sample for each parameter of φ, and no fewer than these. */
  private static final int FEWEST_SAMPLES = 256;

  private final ProjectedAnsatz ansatz;
  private final ChainGroups<LocalTerms> chains;
  private final Spring<LocalTerms> spring;
  private final Descent<PauliSum, LocalTerms> descent;

  Entrant(
      ProjectedAnsatz ansatz,
      ProjectedWavefunction start,
      ChainGroups<LocalTerms> chains,
      Spring<LocalTerms> spring) {
    this.ansatz = ansatz;
    this.chains = chains;
    this.spring = spring;
    Tuning tuning = ansatz.space().tuning();
    descent =
        new Descent<>(
            ansatz.problem(), tuning, chains.sampler(tuning.supervision()), spring, start);
  }

  private Entrant(
      ProjectedAnsatz ansatz, ProjectedWavefunction start, ChainGroups<LocalTerms> chains) {
    this(
        ansatz,
        start,
        chains,
        new Spring<>(
            ansatz.space().system().scale(), ansatz.space().tuning(), start.parameters().length));
  }

  Entrant(ProjectedAnsatz ansatz, ProjectedWavefunction start, long seed) {
    this(ansatz, start, freshChains(start, ansatz.space().tuning(), seed));
  }

  static ChainGroups<LocalTerms> freshChains(
      ProjectedWavefunction start, Tuning tuning, long seed) {
    int groups =
        Math.max(
            Math.max(FEWEST_GROUPS, tuning.groups()),
            Integer.highestOneBit(tuning.stepSamples() / JOB));
    return new ChainGroups<>(start, groups, BURN_IN, seed);
  }

  /**
   * One from another wavefunction, which takes over the chains' places and the record of the steps.
   */
  Entrant then(ProjectedAnsatz other, ProjectedWavefunction start, long seed) {
    var next = new Entrant(other, start, chains.fork(start, seed));
    next.descent.after(descent.steps(), 0);
    return next;
  }

  /** The same, going on from where another descent on its chains has ended. */
  Entrant at(Descent<PauliSum, LocalTerms> other) {
    var next = new Entrant(ansatz, (ProjectedWavefunction) other.wavefunction(), chains, spring);
    next.descent.after(other.steps(), 0);
    return next;
  }

  /** So many quick steps, or as many as a clock allows. */
  Entrant step(String stage, int count, Supervision clock) {
    descent.run(
        stage,
        new FixedSteps(
            count,
            Math.min(
                Math.max(FEWEST_SAMPLES, Integer.highestOneBit(ansatz.projection().form().size())),
                Annealing.firstSamples(space().tuning())),
            clock,
            true),
        () -> {});
    return this;
  }

  ProjectedAnsatz ansatz() {
    return ansatz;
  }

  ProjectedSpace space() {
    return ansatz.space();
  }

  ChainGroups<LocalTerms> chains() {
    return chains;
  }

  Spring<LocalTerms> spring() {
    return spring;
  }

  Descent<PauliSum, LocalTerms> descent() {
    return descent;
  }

  ProjectedWavefunction wavefunction() {
    return (ProjectedWavefunction) descent.wavefunction();
  }

  double energy() {
    return descent.standing(step -> step.energy().mean());
  }

  /** Whether it is a Pfaffian whose mean field has left nothing to a projection. */
  boolean isEigenstate() {
    return ansatz.projection().images().size() == 1
        && !ansatz.hasSector()
        && ansatz.isLowest()
        && ansatz.projection().form() instanceof Layout layout
        && layout.complex()
        && Annealing.isExact(descent);
  }

  /** Whether φ has so little weight in its sector that its energy is all rounding and noise. */
  boolean isLost() {
    double variance = descent.standing(State.Step::variance);
    return Double.isFinite(variance)
        && descent.problem().bias(variance) > SpinSystem.size(space().system().hamiltonian());
  }

  /** How far its last step lies under the few before. */
  double fall() {
    List<State.Step> steps = descent.steps();
    return !Double.isFinite(energy())
        ? 0
        : Math.max(0, energy() - steps.get(steps.size() - 1).energy().mean());
  }

  /** An energy that it is sure to have reached. */
  double ceiling() {
    return ceiling(descent);
  }

  static double ceiling(Descent<?, ?> descent) {
    return descent.standing(step -> step.energy().mean() + step.energy().error());
  }

  /** The lowest energy that further steps could well bring. */
  double floor() {
    return floor(USUAL_BIASES);
  }

  /**
   * The same after a projection, which also removes levels that lie low and add little variance.
   */
  double floorOnceProjected() {
    return floor(4);
  }

  private double floor(double biases) {
    return floor(descent, biases) - RESOLUTION * space().system().scale();
  }

  static double floor(Descent<?, ?> descent, double biases) {
    return descent.standing(
        step ->
            step.energy().mean()
                - biases * descent.problem().bias(step.variance())
                - step.energy().error());
  }
}
