package io.qep.internal.mps.dmrg;

import io.qep.internal.mps.Mps;
import io.qep.internal.mps.TwoSiteEngine;
import io.qep.models.solver.State;
import java.util.List;

/**
 * A state after its sweeps.
 *
 * @param pass the last of them, whose energy leaves out the chain's constant
 * @param converged whether the energy had come to rest
 */
public record Level(Mps state, TwoSiteEngine.Pass pass, boolean converged, List<State.Step> steps) {
  double energy() {
    return pass.energy();
  }

  static List<Mps> states(List<Level> levels) {
    return levels.stream().map(Level::state).toList();
  }
}
