package io.qep.vmc.state;

import io.qep.models.BadInputException;
import io.qep.models.Operator;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.State;
import java.util.List;

/**
 * A state that is an optimized wavefunction with its Markov chains. A configuration is a row with
 * the Z of each spin, +1 or −1, or with the position of each particle.
 */
public interface VariationalState<O extends Operator<O>> extends State<O> {
  /**
   * The same state, with its samples in view.
   *
   * @throws BadInputException unless it is a free or nudged ground state that VMC sampled
   */
  static <O extends Operator<O>> VariationalState<O> of(State<O> state) {
    if (state instanceof VariationalState<O> sampled) {
      return sampled;
    }
    throw new BadInputException(
        "only a ground state that VMC sampled has samples and log ψ. This one is from another solver, a sum over all configurations or an excited level");
  }

  /** Fresh configurations from |ψ|². Successive rows come from different chains. */
  double[][] sample(int count);

  /** Unlike the other methods, this may be called by several threads, and from an estimator. */
  LogPsi logPsi(double[][] configurations);

  /**
   * The means of some estimators on the same fresh samples, each with its error, autocorrelation
   * time and R-hat. The errors are those of sampling this wavefunction. {@link Measurement#map}
   * carries them into any function of the means.
   *
   * @param replicas the independent copies of the state that each estimator sees
   */
  Measurement estimate(int replicas, List<LocalEstimator> estimators);
}
