package io.qep.vmc;

import io.qep.vmc.ansatz.LogAmplitude;
import io.qep.vmc.internal.amplitude.AmplitudeFamily;
import io.qep.vmc.internal.analysis.Sector;
import io.qep.vmc.internal.choice.Asked;
import io.qep.vmc.internal.choice.Family;
import io.qep.vmc.internal.spin.SpinFamily;
import io.qep.vmc.internal.spin.SpinSystem;

/** A user's own wavefunction. */
record AmplitudeChoice(LogAmplitude amplitude) implements AnsatzChoice {
  @Override
  public void check(int spins, SpinSolver solver) {
    AmplitudeFamily.initialParameters(amplitude, spins, 1);
  }

  @Override
  public SpinFamily family(SpinSystem system, Sector sector, SpinSolver solver) {
    return new AmplitudeFamily(system, amplitude);
  }

  @Override
  public AnsatzChoice unconstrained() {
    return this;
  }

  @Override
  public Asked asked() {
    return Asked.only(Family.OWN);
  }

  @Override
  public boolean isTiedToZ() {
    return true;
  }

  @Override
  public boolean isComplex() {
    return amplitude.isComplex();
  }
}
