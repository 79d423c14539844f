package io.qep.reference;

import io.qep.models.ElasticEnergy;
import io.qep.models.solver.Solver;
import io.qep.reference.internal.classical.ElasticSolver;

/** The solvers of classical systems, which settle in a minimum of an energy function. */
public final class Classical {
  private Classical() {}

  /** Simulated annealing of Ising spins, with 8 runs of 200 sweeps. */
  public static Annealing annealing() {
    return new Annealing(200, 8);
  }

  /** Newton's method for an elastic network: the minimum that lies downhill of its drawn shape. */
  public static Solver<ElasticEnergy> newton() {
    return new ElasticSolver();
  }
}
