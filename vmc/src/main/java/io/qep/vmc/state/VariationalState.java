package io.qep.vmc.state;

import io.qep.models.BadInputException;
import io.qep.models.Operator;
import io.qep.models.Require;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.State;
import io.qep.vmc.internal.core.Purity;
import java.util.Arrays;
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

  /**
   * By the swap estimator (Hastings, González, Kallin and Melko 2010, arXiv:1001.2335): Tr ρ² is
   * the mean of ψ(a′, b) ψ(a, b′)/ψ(a, b) ψ(a′, b′) over two replicas. Its relative error grows as
   * exp S.
   */
  @Override
  default Measurement renyi2(int... sites) {
    double[] one = sample(1)[0];
    if (!Arrays.stream(one).allMatch(value -> Math.abs(value) == 1)) {
      throw new BadInputException("the Rényi entropy is for states of spins");
    }
    if (Require.region(sites, one.length).length % one.length == 0) {
      return Measurement.exact(0);
    }
    return Purity.entropy(estimate(2, List.of(new SwapEstimator(this::logPsi, sites))))
        .withWarnings(warnings());
  }
}
