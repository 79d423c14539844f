package io.qep.vmc;

import io.qep.models.PauliSum;
import io.qep.vmc.internal.analysis.ConnectedElements;
import io.qep.vmc.internal.core.Problem;
import io.qep.vmc.internal.rbm.RbmAnsatz;
import io.qep.vmc.internal.spin.SpinFamily;
import io.qep.vmc.internal.spin.SpinSearch;
import java.util.List;

/** What the solver makes of a Hamiltonian in its first sector, for tests of the parts. */
public record RbmProblem(
    Problem<PauliSum, ConnectedElements> problem, RbmAnsatz ansatz, double[] start) {
  public static RbmProblem of(PauliSum hamiltonian, RbmSolver solver) {
    SpinSearch search = solver.engine().search(hamiltonian, 1);
    SpinFamily.Start start = search.start(search.first(), 1);
    return new RbmProblem(
        search.system().problem(start.ansatz(), List.of(), List.of()),
        (RbmAnsatz) start.ansatz(),
        start.candidates().get(0));
  }
}
