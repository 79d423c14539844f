package io.qep.vmc.internal.projected;

import io.qep.vmc.internal.analysis.Sector;
import io.qep.vmc.internal.core.Supervision;
import io.qep.vmc.internal.spin.SpinSystem;
import java.io.Serializable;
import java.util.List;

/**
 * The kind of wavefunction φ whose images a projected state sums: the built-in one, or a user's.
 */
sealed interface Form extends Serializable permits Layout, OwnForm {
  /** The parameters of one φ. */
  int size();

  /** 1 if φ is real, and 2 if it is complex. */
  int parts();

  /** Whether φ itself is even or odd under the global flip, as +1 or −1, and otherwise 0. */
  int ownParity();

  /** The same form with nothing tied by the global flip. */
  Form withoutFlip();

  /** Of one image of one sample, roughly. */
  double operations();

  /** In words, for the shape of a snapshot. */
  String name();

  /** The four numbers by which a saved wavefunction tells its form. */
  double[] code();

  /** The parameters of some φ to start from, in groups of which only the lowest few are tried. */
  List<List<double[]>> starts(SpinSystem system, Sector sector, Supervision clock, long seed);

  /** The parameters of one φ, in a form that is at least as free as this one. */
  double[] repacked(double[] parameters, Form other);

  Images at(Projection projection, double[] parameters);
}
