package io.qep.benchmarks;

import io.qep.models.PauliSum;
import io.qep.numerics.Parallel;
import io.qep.reference.Dmrg;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** DMRG in a given time, at a bond dimension that trials have chosen. Those are not counted. */
record TimedDmrg(PauliSum hamiltonian, double seconds) {
  private static final Pattern ENERGY = Pattern.compile("dmrg, sweep \\d+: energy (\\S+),");

  /** The sweeps at the full bond dimension that the time is to hold, with the way up to it. */
  private static final int SWEEPS = 4;

  /** A sweep that takes this share of the time shows well enough what a larger one costs. */
  private static final double TELLING = 0.03;

  record Sweep(int bond, double seconds, double energy) {}

  /** The sweep of the lowest energy, or none if there was no time for one. */
  List<Sweep> lowest() {
    List<Sweep> all = new ArrayList<>();
    int bond = 16;
    // The bond dimension is 16 in the first sweep, and doubles with each.
    for (int count = 2; ; count++) {
      List<Sweep> trial = sweeps(2 * bond, count);
      if (trial.size() < count) {
        break;
      }
      all.addAll(trial);
      bond *= 2;
      double cost = trial.get(count - 1).seconds() - trial.get(count - 2).seconds();
      if (cost > TELLING * seconds) {
        bond = (int) (bond * Math.cbrt(seconds / SWEEPS / cost));
        break;
      }
    }
    all.addAll(sweeps(bond, Dmrg.DEFAULT_SWEEPS));
    return all.stream().min(Comparator.comparingDouble(Sweep::energy)).stream().toList();
  }

  private List<Sweep> sweeps(int bond, int most) {
    List<Sweep> done = new ArrayList<>();
    long start = System.nanoTime();
    Dmrg solver =
        Dmrg.spins()
            .bondDimension(bond)
            .maxSweeps(most)
            .reporting(
                line -> {
                  Matcher energy = ENERGY.matcher(line);
                  if (energy.find()) {
                    double spent = (System.nanoTime() - start) / 1e9;
                    done.add(new Sweep(bond, spent, Double.parseDouble(energy.group(1))));
                  }
                });
    Parallel.within(seconds, () -> solver.settle(hamiltonian, 1));
    return done;
  }
}
