package io.qep.vmc.internal.projected;

import io.qep.models.Seeds;
import io.qep.numerics.Parallel;
import io.qep.samplers.Chains;
import io.qep.vmc.internal.core.ChainGroups;
import io.qep.vmc.internal.core.Request;
import io.qep.vmc.internal.core.Supervision;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Picks among many mean fields by the sampled energies of their spin states, since a mean field's
 * own energy says little about that.
 */
record Screening(ProjectedAnsatz ansatz, Supervision clock, long seed) {
  private static final int BURN_IN = 6;
  private static final int SWEEPS = 3;

  /** The lowest two of the first group, and the lowest of each other. */
  List<double[]> lowest(List<List<double[]>> groups) {
    LocalTerms hamiltonian = ansatz.problem().compiled();
    List<double[]> kept = new ArrayList<>();
    for (List<double[]> group : groups) {
      List<Double> energies =
          Parallel.map(
              group.size(),
              k ->
                  group.size() == 1 || clock.isUp()
                      ? Double.POSITIVE_INFINITY
                      : energy(group.get(k), hamiltonian, Seeds.derive(seed, kept.size(), k)));
      IntStream.range(0, group.size())
          .boxed()
          .sorted(Comparator.comparing(energies::get))
          .limit(kept.isEmpty() ? 2 : 1)
          .forEach(k -> kept.add(group.get(k)));
    }
    return kept;
  }

  private double energy(double[] parameters, LocalTerms hamiltonian, long stream) {
    ProjectedWavefunction state = ansatz.at(parameters);
    return new ChainGroups<>(state, 1, BURN_IN, stream)
        .sampler(clock.untimed())
        .draw(new Request<>(state, hamiltonian, false), SWEEPS * Chains.LANES)
        .localValues(hamiltonian)
        .mean();
  }
}
