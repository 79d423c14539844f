package io.qep.reference.internal.classical;

import io.qep.models.BadInputException;
import io.qep.models.ElasticEnergy;
import io.qep.models.solver.Capability;
import io.qep.models.solver.Solver;
import io.qep.models.solver.State;
import io.qep.reference.Classical;

/** See {@link Classical#newton}. */
public record ElasticSolver() implements Solver<ElasticEnergy> {
  private static final int MAX_COORDINATES = 3000;

  @Override
  public void check(ElasticEnergy hamiltonian) {
    int free = ElasticLandscape.of(hamiltonian).order();
    if (free > MAX_COORDINATES) {
      throw new BadInputException(
          "Newton's method keeps a dense Hessian, so it is limited to "
              + MAX_COORDINATES
              + " free coordinates, and this network has "
              + free);
    }
  }

  @Override
  public State<ElasticEnergy> settle(ElasticEnergy hamiltonian, long seed) {
    check(hamiltonian);
    ElasticLandscape landscape = ElasticLandscape.of(hamiltonian);
    return new ElasticState(landscape, new Relaxation(landscape, landscape.start()));
  }

  @Override
  public State<ElasticEnergy> settle(
      ElasticEnergy hamiltonian, State<ElasticEnergy> nearby, long seed) {
    check(hamiltonian);
    return nearby instanceof ElasticState state && state.sharesFrame(hamiltonian)
        ? state.relaxUnder(hamiltonian)
        : settle(hamiltonian, seed);
  }

  @Override
  public boolean offers(Capability capability) {
    return capability == Capability.RESPONSE || capability == Capability.NOISELESS_RESPONSE;
  }
}
