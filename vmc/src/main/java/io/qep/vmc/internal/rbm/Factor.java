package io.qep.vmc.internal.rbm;

import io.qep.numerics.LinearMap;
import io.qep.vmc.ansatz.FlipCache;
import io.qep.vmc.internal.core.Tile;
import io.qep.vmc.internal.core.Wavefunction;
import java.util.List;

/**
 * One factor of a spin wavefunction, at given parameters. It reads and writes only its own range of
 * a parameter vector. Spins come as a row for each site, and then a row of ones. A real factor
 * leaves the imaginary row of a value alone.
 */
interface Factor {
  Cache on(double[] spins);

  /** As {@link Wavefunction#preconditioner}, for this factor's range. */
  LinearMap preconditioner(List<Cache> caches, double[][] weights, double shift);

  /** The factor on 64 configurations. */
  interface Cache extends FlipCache, Jacobian {
    /** Adds its logarithm to a value. Holds only until the next {@link #flip}. */
    void addLog(double[] value);

    /** As {@link Tile#jacobianFactors}. */
    default List<double[]> jacobianFactors() {
      return List.of();
    }

    /** The same derivatives for flips of one spin, to fewer digits if that is faster. */
    default Jacobian inFloats() {
      return this;
    }
  }

  /** The logarithmic derivatives O of the factor on 64 configurations, and after their flips. */
  interface Jacobian {
    /** Adds O · direction to a value, and begins a pass of the methods below on this thread. */
    void jvp(double[] direction, double[] value);

    /** Adds (O after the flip − O) · direction to a value. */
    void jvpDifference(int[] sites, double[] direction, double[] value);

    /** Gathers Re (O after the flip − O)* × value for the flip that was pushed last. */
    void vjpDifference(int[] sites, double[] value, double[] result);

    /** Adds Re O* × value to the result, with all that was gathered if a pass is {@code open}. */
    void vjp(double[] value, double[] result, boolean open);
  }
}
