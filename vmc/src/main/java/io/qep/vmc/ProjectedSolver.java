package io.qep.vmc;

import io.qep.models.BadInputException;
import io.qep.models.PauliSum;
import io.qep.models.Require;
import io.qep.models.solver.Capability;
import io.qep.models.solver.Effort;
import io.qep.models.solver.Snapshot;
import io.qep.models.solver.Solver;
import io.qep.models.solver.State;
import io.qep.models.solver.Supervisor;
import io.qep.vmc.internal.projected.ProjectedOptions;
import io.qep.vmc.internal.projected.ProjectedSearch;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * Variational Monte Carlo with amplitudes that are projected on a sector of the Hamiltonian's space
 * group and of the spin flip. Immutable. What is left open of the sector is searched, and {@link
 * State#sector} tells which was chosen. The lowest state of a chosen sector is an excited level, so
 * two runs give a gap.
 */
public final class ProjectedSolver implements Solver<PauliSum> {
  /** Under the flip of all spins. */
  public enum Parity {
    EVEN,
    ODD
  }

  private final ProjectedOptions options;
  private final AnsatzChoice inner;
  private final SpinSolver engine;

  ProjectedSolver(AnsatzChoice inner, VmcSettings settings) {
    this(ProjectedOptions.DEFAULTS, inner, new SpinSolver(inner, settings));
  }

  private ProjectedSolver(ProjectedOptions options, AnsatzChoice inner, SpinSolver engine) {
    this.options = options;
    this.inner = inner;
    this.engine = engine.ansatz(new ProjectedChoice(options, inner));
  }

  public VmcSettings settings() {
    return engine.settings();
  }

  /**
   * In units of π, with a number for each periodic axis: [1, 1] is the corner of a square lattice's
   * zone. The state is real, so it holds −k and the rest of the star too.
   */
  public ProjectedSolver waveVector(double... components) {
    List<Double> wave =
        Arrays.stream(Require.vector("the wave vector", components, components.length))
            .boxed()
            .toList();
    return new ProjectedSolver(
        new ProjectedOptions(
            wave,
            options.representation(),
            options.spinFlip(),
            options.hiddenUnits(),
            options.copies()),
        inner,
        engine);
  }

  /**
   * Of the point operations that keep the wave vector, such as A1 or B2. The wave vector is 0
   * unless it is given.
   */
  public ProjectedSolver representation(String name) {
    return new ProjectedSolver(
        new ProjectedOptions(
            options.waveVector(),
            name.strip(),
            options.spinFlip(),
            options.hiddenUnits(),
            options.copies()),
        inner,
        engine);
  }

  public ProjectedSolver spinFlip(Parity parity) {
    return new ProjectedSolver(
        new ProjectedOptions(
            options.waveVector(),
            options.representation(),
            parity == Parity.EVEN ? 1 : -1,
            options.hiddenUnits(),
            options.copies()),
        inner,
        engine);
  }

  /** Of each image of the built-in wavefunction: from 1 to 100. */
  public ProjectedSolver hiddenUnits(int units) {
    if (Require.atLeast("hidden units", units, 1) > ProjectedOptions.MOST_UNITS) {
      throw new BadInputException(
          "a projected state has at most "
              + ProjectedOptions.MOST_UNITS
              + " hidden units in each image, not "
              + units
              + ". Raise ProjectedSolver.copies");
    }
    return new ProjectedSolver(
        new ProjectedOptions(
            options.waveVector(),
            options.representation(),
            options.spinFlip(),
            units,
            options.copies()),
        inner,
        engine);
  }

  /** The state is a sum of so many projected wavefunctions, each with parameters of its own. */
  public ProjectedSolver copies(int copies) {
    return new ProjectedSolver(
        new ProjectedOptions(
            options.waveVector(),
            options.representation(),
            options.spinFlip(),
            options.hiddenUnits(),
            Require.atLeast("copies", copies, 1)),
        inner,
        engine);
  }

  /** The lowest state with this Σ Z, which the Hamiltonian must conserve. */
  public ProjectedSolver magnetization(int total) {
    return new ProjectedSolver(options, inner, engine.magnetization(total));
  }

  public ProjectedSolver frame(RbmSolver.Frame frame) {
    return new ProjectedSolver(options, inner, engine.frame(frame));
  }

  @Override
  public ProjectedSolver at(Effort effort) {
    return new ProjectedSolver(options, inner, engine.at(effort));
  }

  @Override
  public ProjectedSolver reporting(Consumer<String> progress) {
    return new ProjectedSolver(options, inner, engine.reporting(progress));
  }

  @Override
  public ProjectedSolver supervised(Supervisor supervisor) {
    return new ProjectedSolver(options, inner, engine.supervised(supervisor));
  }

  @Override
  public ProjectedSolver checked() {
    return new ProjectedSolver(options, inner, engine.checked());
  }

  @Override
  public boolean offers(Capability capability) {
    return engine.offers(capability);
  }

  @Override
  public void check(PauliSum hamiltonian) {
    PauliSum image = new Framing(engine, hamiltonian, 1).image();
    new ProjectedSearch(engine.search(image, 1), options).check();
  }

  @Override
  public State<PauliSum> restore(PauliSum hamiltonian, Snapshot stored, long seed) {
    return engine.restore(hamiltonian, stored, seed);
  }

  @Override
  public State<PauliSum> settle(PauliSum hamiltonian, long seed) {
    return engine.settle(hamiltonian, seed);
  }

  @Override
  public State<PauliSum> settle(PauliSum hamiltonian, State<PauliSum> nearby, long seed) {
    return engine.settle(hamiltonian, nearby, seed);
  }

  @Override
  public State<PauliSum> settle(PauliSum hamiltonian, Snapshot start, long seed) {
    return engine.settle(hamiltonian, start, seed);
  }
}
