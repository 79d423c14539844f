package io.qep.samplers;

import org.apache.commons.rng.UniformRandomProvider;

/**
 * A move that each chain draws for itself, such as the flip of a cluster. It knows nothing of
 * acceptance. Threads call it at once, so it must keep no state, and draw only from the generator.
 */
@FunctionalInterface
public interface SpinProposal {
  /**
   * Changes the spins of one chain, each ±1, from s to the proposed s′.
   *
   * @return the Hastings correction, log q(s | s′) − log q(s′ | s): 0 for a symmetric proposal, and
   *     −∞ for one that is to be rejected
   */
  double propose(double[] spins, UniformRandomProvider random);
}
