package io.qep.vmc;

/** Tests of the solver, which a subclass runs again on another back end. */
class OnBackend {
  VmcSettings backend(VmcSettings settings) {
    return settings;
  }

  final RbmSolver rbm(VmcSettings settings) {
    return Vmc.rbm(backend(settings)).escalation(RbmSolver.Escalation.NEVER);
  }

  final RbmSolver rbm() {
    return rbm(VmcSettings.defaults());
  }
}
