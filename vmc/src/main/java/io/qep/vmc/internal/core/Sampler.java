package io.qep.vmc.internal.core;

/** Where a descent gets its samples: from Markov chains, or from a list of all configurations. */
@FunctionalInterface
public interface Sampler<C> {
  /** A wavefunction on at least so many fresh samples. */
  Batch<C> draw(Request<C> request, int samples);
}
