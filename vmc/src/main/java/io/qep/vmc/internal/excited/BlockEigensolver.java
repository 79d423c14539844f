package io.qep.vmc.internal.excited;

import io.qep.models.Operator;
import io.qep.models.Seeds;
import io.qep.models.solver.Warning;
import io.qep.vmc.internal.core.Diagnostics;
import io.qep.vmc.internal.core.Plateau;
import io.qep.vmc.internal.core.Supervision;
import io.qep.vmc.internal.core.Tuning;
import io.qep.vmc.internal.core.Wavefunction;
import io.qep.vmc.internal.excited.TangentSpace.Column;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Lowers the penalized energies of a block of states together, by preconditioned inverse iteration
 * (Knyazev, SIAM J. Sci. Comput. 23, 517, 2001) with fresh samples for each step.
 */
public final class BlockEigensolver<O extends Operator<O>, C> {
  /**
   * The vectors of the lowest states, from the ground state up, the doubts about them, and whether
   * the clock cut their search short.
   */
  record Block(List<double[]> vectors, List<Warning> warnings, boolean hurried) {}

  /** A search that ended sooner began near its answer, and counts as one of so many steps. */
  private static final int FEWEST_STEPS = 20;

  private final LevelProblem<O, C> problem;
  private final Tuning tuning;
  private final C hamiltonian;

  /** After each step, the mean variance of the excited states up to the one above the level. */
  private final List<Double> variances = new ArrayList<>();

  private List<Column> states = List.of();

  private BlockEigensolver(LevelProblem<O, C> problem) {
    this.problem = problem;
    tuning = problem.tuning();
    hamiltonian = problem.ansatz().compile(problem.hamiltonian());
  }

  /** ψ₀, and random vectors, which have a share in every symmetry sector. */
  public static List<double[]> start(LevelProblem<?, ?> problem, long seed) {
    Wavefunction<?> origin = problem.origin();
    int size = origin.parameters().length;
    UniformRandomProvider random = Seeds.stream(seed, 0);
    double[] constant = new double[size + 1];
    constant[size] = 1;
    List<double[]> vectors = new ArrayList<>(List.of(constant));
    while (vectors.size() < 3 * problem.blockSize()) {
      double[] direction = random.doubles(size, -1, 1).toArray();
      origin.project(direction);
      vectors.add(Arrays.copyOf(direction, size + 1));
    }
    return vectors;
  }

  static <O extends Operator<O>, C> Block settle(LevelProblem<O, C> problem, List<double[]> start) {
    return new BlockEigensolver<>(problem).run(start);
  }

  private Block run(List<double[]> start) {
    // The clock binds the free state alone.
    boolean free = problem.hamiltonian().equals(problem.ground().problem().hamiltonian());
    Supervision clock = free ? tuning.supervision() : tuning.supervision().untimed();
    boolean converged = false;
    tuning.begin("level " + problem.level());
    int steps = 0;
    while (steps < tuning.maxSteps() && !converged && !clock.isUp()) {
      List<double[]> vectors = vectors(start);
      Optional<Boolean> step = clock.attempt(() -> step(vectors));
      converged = step.orElse(false);
      steps += step.isPresent() ? 1 : 0;
    }
    if (states.isEmpty()) {
      states =
          problem.lowest(
              problem.glance(hamiltonian),
              start.subList(0, Math.min(start.size(), problem.blockSize())));
    }
    boolean hurried = !converged && clock.isUp();
    List<Warning> warnings = new ArrayList<>(hurried ? List.of() : degeneracy());
    if (!hurried && warnings.isEmpty()) {
      warnings.addAll(band(steps));
    }
    if (!converged) {
      warnings.add(
          hurried
              ? Diagnostics.outOfTime(steps)
              : Diagnostics.notConverged("level " + problem.level(), steps));
    }
    return new Block(vectors(start), List.copyOf(warnings), hurried);
  }

  private List<double[]> vectors(List<double[]> start) {
    return states.isEmpty() ? start : states.stream().map(Column::vector).toList();
  }

  /** Returns whether the block has converged. */
  private boolean step(List<double[]> vectors) {
    TangentSpace<C> tangent = problem.draw(hamiltonian, 1);
    List<Column> before = problem.lowest(tangent, vectors);
    var subspace = new RitzSubspace();
    before.forEach(subspace::add);
    subspace.add(tangent.origin());
    boolean settled = problem.hamiltonian().equals(problem.ground().problem().hamiltonian());
    for (Column state : before.subList(settled ? 1 : 0, before.size())) {
      subspace.add(problem.correction(tangent, state.residual()));
    }
    states = problem.lowest(subspace);
    int last = Math.min(problem.level() + 1, before.size() - 1);
    double variance = 0;
    double fall = 0;
    for (int k = 1; k <= last; k++) {
      variance += before.get(k).variance() / last;
      fall = Math.max(fall, before.get(k).energy() - states.get(k).energy());
    }
    variances.add(variance);
    // A mixture of close levels has little variance too, so the energies must also be at rest.
    double enough = tuning.tolerance() * problem.scale();
    return (variance <= enough * problem.scale() * problem.hamiltonian().sites() && fall <= enough)
        || (variances.size() > 2 * tuning.patience()
            && Plateau.betweenWindows(variances, tuning.patience()));
  }

  /**
   * A step takes from a state the part of a level that lies δ higher only by the share δ over the
   * energy scale. So if the whole block above a level is that near, the steps have not told it from
   * the levels beyond, although all of them have the variance of eigenstates.
   */
  private List<Warning> band(int steps) {
    int level = problem.level();
    double width = states.get(states.size() - 1).energy() - states.get(level).energy();
    double resolution = problem.scale() / Math.max(steps, FEWEST_STEPS);
    return states.size() < problem.blockSize() || width > resolution
        ? List.of()
        : List.of(
            Warning.of(
                "level in a band",
                "the next levels lie within %.1e of level %d, and the steps tell apart only %.1e, so this may be any mixture of that band, and its outputs and gradients wrong. Use RbmSolver.Escalation.AUTO, the Exact solver or the Dmrg solver",
                width,
                level,
                resolution));
  }

  /**
   * An energy is too high by about its variance over the distance to the levels that spoil it,
   * which is some energy scales. A gap within that, or within the noise, is not resolved.
   */
  private List<Warning> degeneracy() {
    int level = problem.level();
    Column own = states.get(level);
    for (int k = Math.max(0, level - 1); k <= Math.min(level + 1, states.size() - 1); k++) {
      double gap = Math.abs(states.get(k).energy() - own.energy());
      double variance = own.variance() + states.get(k).variance();
      double resolution =
          1e-4 * problem.scale()
              + variance / (2 * problem.scale())
              + 4 * Math.sqrt(variance / own.values().length);
      if (k != level && gap <= resolution) {
        return List.of(
            Warning.of(
                "degenerate level",
                "levels %d and %d are %.1e apart, and the states resolve only %.1e, so outputs"
                    + " and gradients may be those of an arbitrary superposition. Add a field"
                    + " that splits the levels, or lower VmcSettings.tolerance",
                Math.min(k, level),
                Math.max(k, level),
                gap,
                resolution));
      }
    }
    return List.of();
  }
}
