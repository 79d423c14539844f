package io.qep.vmc.internal.core;

import io.qep.models.solver.Amplitudes;
import io.qep.numerics.ConjugateGradient;
import io.qep.numerics.LinearMap;
import io.qep.samplers.Chains;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;

/** One member of an {@link Ansatz}. It is immutable, and threads share it. */
public interface Wavefunction<C> {
  /** tanh θ bends over this change of one parameter. */
  double LARGEST_CHANGE = 0.5;

  double[] parameters();

  /** The rows that a value takes in a {@link Tile}: 1 if it is real, 2 if it is complex. */
  int parts();

  /** The configurations in a tile, and the chains in a group. */
  default int lanes() {
    return Chains.LANES;
  }

  /** Itself, unless it is the copy of a wavefunction on another back end. */
  default Wavefunction<C> host() {
    return this;
  }

  /** Evaluates configurations laid out as {@link Chains#configurations}, which are not copied. */
  Tile<C> on(double[] configurations);

  /** The same for a {@link Request}. */
  default Tile<C> on(double[] configurations, C operators, boolean rows) {
    return on(configurations);
  }

  /**
   * Whether its chains sample a guide, and not |ψ|² itself. Its samples then have weights, which
   * keep every mean finite at the nodes of ψ.
   */
  default boolean isGuided() {
    return false;
  }

  /** The same state with chains on |ψ|² itself. */
  default Wavefunction<C> unguided() {
    return this;
  }

  /** Whether it can be serialized, with its chains and tiles, and so be sampled elsewhere. */
  default boolean isPortable() {
    return false;
  }

  /** The rows log |ψ| and phase of 64 configurations, with all signs, on the {@link #host}. */
  default double[] logPsi(double[] configurations) {
    return Arrays.copyOf(on(configurations).logModulus(), 2 * Chains.LANES);
  }

  /** Chains on |ψ|² that still need their burn-in. */
  Chains startChains(UniformRandomProvider random);

  /** Chains on |ψ|² that go on from where others stand, and leave those as they are. */
  Chains continueChains(Chains previous, UniformRandomProvider random);

  /**
   * A cheap positive approximation to the inverse of S + shift, up to a factor, from this
   * wavefunction's tiles and their weights.
   */
  default LinearMap preconditioner(List<Tile<C>> tiles, double[][] weights, double shift) {
    return (vector, result) -> System.arraycopy(vector, 0, result, 0, vector.length);
  }

  /** Removes from a change of the parameters the part that would break an imposed symmetry. */
  default void project(double[] change) {}

  /**
   * A batch of this wavefunction with the same averages, in which repeated samples may be merged.
   */
  default Batch<C> merged(Batch<C> batch) {
    return batch;
  }

  /** Every amplitude, if there are finitely many and not too many. */
  default Optional<Amplitudes> amplitudes() {
    return Optional.empty();
  }

  /** The number of parameters that {@link #project} leaves independent. */
  default int dimension() {
    return parameters().length;
  }

  /** Empty unless that is the cheaper way to the steps under a Hamiltonian. */
  default Optional<TiedJacobian<C>> tiedJacobian(C hamiltonian) {
    return Optional.empty();
  }

  /** The number of independent regions, over which a step may add up its changes of log ψ. */
  default double regions() {
    return 1;
  }

  /** The fraction, at most 1, of a change over which log ψ stays near to linear in it. */
  default double safeFraction(double[] change) {
    return fractionWithin(LARGEST_CHANGE, change);
  }

  /** The fraction, at most 1, of a change that moves no parameter by more than a limit. */
  static double fractionWithin(double limit, double[] change) {
    double largest = limit;
    for (double entry : change) {
      largest = Math.max(largest, Math.abs(entry));
    }
    return limit / largest;
  }

  /**
   * Conjugate gradients among the symmetric parameters, if this back end keeps their vectors
   * itself.
   *
   * @param preconditioner one that {@link #preconditioner} gave
   */
  default Optional<ConjugateGradient.Solution> solve(
      StepMatrix matrix, LinearMap preconditioner, ConjugateGradient limits, double[] b) {
    return Optional.empty();
  }
}
