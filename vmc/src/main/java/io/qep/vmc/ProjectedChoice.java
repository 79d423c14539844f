package io.qep.vmc;

import io.qep.models.BadInputException;
import io.qep.vmc.internal.analysis.Sector;
import io.qep.vmc.internal.choice.Asked;
import io.qep.vmc.internal.choice.Family;
import io.qep.vmc.internal.projected.ProjectedOptions;
import io.qep.vmc.internal.rbm.RbmOptions;
import io.qep.vmc.internal.spin.SpinFamily;
import io.qep.vmc.internal.spin.SpinSystem;

/**
 * A projected state.
 *
 * @param inner a user's wavefunction that is projected, or else the RBM, which stands in where a
 *     nudge leads out of the built-in state's reach
 */
record ProjectedChoice(ProjectedOptions options, AnsatzChoice inner) implements AnsatzChoice {
  static final RbmChoice RBM = new RbmChoice(RbmOptions.DEFAULTS, Asked.without(Family.PROJECTED));

  @Override
  public void check(int spins, SpinSolver solver) {
    if (solver.isOnNd4j()) {
      throw new BadInputException(
          "a projected state runs on the vector kernels alone. Use VmcSettings.Backend.VECTOR");
    }
  }

  @Override
  public SpinFamily family(SpinSystem system, Sector sector, SpinSolver solver) {
    return inner.family(system, sector, solver);
  }

  @Override
  public AnsatzChoice unconstrained() {
    return inner;
  }

  @Override
  public Asked asked() {
    return Asked.projected(options);
  }

  @Override
  public boolean isTiedToZ() {
    return options.namesSector() || inner.isTiedToZ();
  }

  @Override
  public boolean isComplex() {
    return false;
  }
}
