package io.qep.reference.internal.classical;

import io.qep.models.BadInputException;
import io.qep.models.PauliSum;
import io.qep.models.Require;
import io.qep.models.Seeds;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Nudged;
import io.qep.models.solver.Warning;
import io.qep.numerics.Parallel;
import io.qep.reference.internal.Operands;
import io.qep.reference.internal.WarningKinds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One configuration of classical spins, the lowest that annealing found (Kirkpatrick, Gelatt and
 * Vecchi, Science 220, 671, 1983).
 */
public final class AnnealedState extends ClassicalState<PauliSum> {
  private static final Warning DEGENERATE =
      new Warning(
          WarningKinds.DEGENERATE,
          "another configuration has the same energy, so outputs and gradients are those of an"
              + " arbitrary one. The energy holds. Add a field that splits them");

  private static final Warning UNMOVED =
      new Warning(
          "nudge too weak",
          "no spin flipped, though a flip would lower the cost, so this example's gradient is 0."
              + " Classical spins move only under a positive nudge that outweighs their fields:"
              + " raise beta, with the symmetric or positive rule");

  private static final Warning MISSED =
      new Warning(
          WarningKinds.NOT_CONVERGED,
          "a nudge came upon a configuration below the free one. Raise sweeps or restarts");

  private final int sweeps;
  private final int restarts;
  private final PauliSum hamiltonian;
  private final IsingEnergy landscape;
  private final long seed;
  private final int[] spins;

  /** Settles. A configuration to start from competes with the runs, and wins a tie. */
  public AnnealedState(
      int sweeps, int restarts, PauliSum hamiltonian, long seed, int @Nullable [] start) {
    this.sweeps = sweeps;
    this.restarts = restarts;
    this.hamiltonian = hamiltonian;
    this.seed = seed;
    var energy = new IsingEnergy(hamiltonian);
    landscape = energy;
    List<int[]> runs =
        Parallel.map(restarts, run -> energy.anneal(sweeps, Seeds.stream(seed, run)));
    int[] best = start == null ? runs.get(0) : energy.quench(start);
    for (int[] run : runs) {
      if (energy.of(run) < energy.of(best) - energy.resolution()) {
        best = run;
      }
    }
    spins = best;
    double ceiling = energy.of(best) + energy.resolution();
    List<int[]> lowest = runs.stream().filter(run -> energy.of(run) <= ceiling).toList();
    if (energy.cheapestFlip(best) <= energy.resolution()
        || lowest.stream().anyMatch(run -> !Arrays.equals(run, spins))) {
      warnings.add(DEGENERATE);
    }
    if (2 * lowest.size() <= runs.size()) {
      warnings.add(
          new Warning(
              "restarts disagree",
              "only %s of %s runs reached the lowest energy that was found, so there may be a lower"
                      .formatted(lowest.size(), runs.size())
                  + " one. Raise sweeps"));
    }
  }

  @Override
  public Estimate energy() {
    return Estimate.exact(IsingEnergy.value(hamiltonian, spins));
  }

  @Override
  double value(PauliSum observable) {
    return IsingEnergy.value(observable, spins);
  }

  @Override
  public List<Nudged<PauliSum>> nudge(PauliSum cost, double[] betas, List<PauliSum> observables) {
    var pull = new IsingEnergy(Operands.on(spins.length, cost));

    List<AnnealedState> states = new ArrayList<>();
    for (double beta : betas) {
      PauliSum total = hamiltonian.plus(cost.times(Require.finite("beta", beta)));
      states.add(new AnnealedState(sweeps, restarts, total, Seeds.derive(seed, -1), spins));
    }
    List<Warning> doubts = new ArrayList<>();
    if (pull.cheapestFlip(spins) < -pull.resolution()
        && states.stream().allMatch(state -> Arrays.equals(state.spins, spins))) {
      doubts.add(UNMOVED);
    }
    double floor = landscape.of(spins) - landscape.resolution();
    if (states.stream().anyMatch(state -> landscape.of(state.spins) < floor)) {
      doubts.add(MISSED);
    }
    List<Nudged<PauliSum>> results = new ArrayList<>();
    for (int b = 0; b < betas.length; b++) {
      results.add(shiftTo(states.get(b), betas[b], observables, doubts));
    }
    return List.copyOf(results);
  }

  @Override
  public Measurement response(PauliSum cost, List<PauliSum> observables) {
    throw new BadInputException(
        "classical spins move in jumps and have no linear response. Use a finite nudge");
  }
}
