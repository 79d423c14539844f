package io.qep.vmc.ansatz;

import java.util.Optional;

/**
 * A family of wavefunctions of spins, given by log ψ(s; θ) and the two products with its Jacobian.
 * That is all that {@code Vmc.spins} needs. Threads call it at once, and it must leave the arrays
 * that it is given as they are.
 *
 * <p>The parameters θ are real: a complex weight is two of them. <em>Values</em> hold one number
 * for each sample. For a complex ansatz those are the real parts, and the imaginary parts follow
 * them.
 *
 * <p>Before each search, the products and any {@link FlipCache} are checked against log ψ itself.
 */
public interface LogAmplitude {
  /**
   * Where the optimizer starts, which must be the same for the same seed.
   *
   * @throws io.qep.models.BadInputException if it cannot take so many spins
   */
  double[] initialParameters(int spins, long seed);

  /** The wavefunction with these parameters. What depends on them alone can be worked out here. */
  Evaluator at(double[] parameters);

  /** Whether log ψ has an imaginary part, the phase. */
  default boolean isComplex() {
    return false;
  }

  /**
   * Whether ψ is used as it is. Otherwise it is multiplied by the product of spins that removes the
   * most signs from the Hamiltonian, such as the Marshall sign.
   */
  default boolean hasOwnSign() {
    return false;
  }

  /** Its name in messages and saved wavefunctions, which start only an ansatz of the same name. */
  default String name() {
    return getClass().getName();
  }

  /** One wavefunction of the family. */
  @FunctionalInterface
  interface Evaluator {
    /** On one or more configurations, as {@code spins[sample][site]}, each +1 or −1. */
    Evaluation evaluate(double[][] spins);

    /**
     * A faster way to the ratios of flips, if there is one.
     *
     * @param spins the live configurations, laid out as {@link FlipCache} says
     */
    default Optional<FlipCache> flipCache(double[] spins) {
      return Optional.empty();
    }
  }

  /**
   * A wavefunction on some samples, for one thread at a time. Most are asked for log ψ alone, so
   * work on the derivatives should wait for the first product. {@link StoredJacobian} is one of
   * these.
   */
  interface Evaluation {
    /** The values of log ψ, which must be finite. */
    double[] logPsi();

    /** The values of Σₖ directionₖ ∂ log ψ/∂θₖ. */
    double[] jvp(double[] direction);

    /** The transpose of {@link #jvp}: the gradient in θ of Σₙ valuesₙ × logPsi()ₙ. */
    double[] vjp(double[] values);
  }
}
