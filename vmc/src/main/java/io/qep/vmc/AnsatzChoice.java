package io.qep.vmc;

import io.qep.vmc.internal.analysis.Sector;
import io.qep.vmc.internal.choice.Asked;
import io.qep.vmc.internal.spin.SpinFamily;
import io.qep.vmc.internal.spin.SpinSystem;

/** The kind of wavefunction of a {@link SpinSolver}, before it has met a Hamiltonian. */
interface AnsatzChoice {
  /** Refuses a number of spins, before any work on the Hamiltonian. */
  void check(int spins, SpinSolver solver);

  /** The family for a Hamiltonian, unless it cannot hold or afford the state in this sector. */
  SpinFamily family(SpinSystem system, Sector sector, SpinSolver solver);

  /** The same for a Hamiltonian with fewer symmetries than it may assume. */
  AnsatzChoice unconstrained();

  /** What it says of the choice among the families. */
  Asked asked();

  /** Whether its parameters are complex even for a positive state. */
  boolean isComplex();

  /** Whether something that was asked of it has its meaning in the Z basis as it is written. */
  boolean isTiedToZ();

  /** Whether it is the RBM with every key left open. */
  default boolean isUsual() {
    return false;
  }
}
