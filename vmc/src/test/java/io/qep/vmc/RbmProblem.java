package io.qep.vmc;

import io.qep.models.PauliSum;
import java.util.List;

/** What the solver makes of a Hamiltonian in its first sector, for tests of the parts. */
record RbmProblem(Problem<PauliSum, ConnectedElements> problem, RbmAnsatz ansatz, double[] start) {
  static RbmProblem of(PauliSum hamiltonian, RbmSolver solver) {
    SpinSearch search = solver.engine().search(hamiltonian, 1);
    SpinFamily.Start start = search.start(search.first(), 1);
    return new RbmProblem(
        search.system().problem(start.ansatz(), List.of(), List.of()),
        (RbmAnsatz) start.ansatz(),
        start.candidates().get(0));
  }
}
