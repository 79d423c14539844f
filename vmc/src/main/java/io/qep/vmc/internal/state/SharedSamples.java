package io.qep.vmc.internal.state;

import io.qep.models.Seeds;
import io.qep.numerics.Parallel;
import io.qep.vmc.internal.core.Batch;
import io.qep.vmc.internal.core.ChainGroups;
import io.qep.vmc.internal.core.Request;
import io.qep.vmc.internal.core.Tile;
import io.qep.vmc.internal.core.Tuning;
import io.qep.vmc.internal.core.Wavefunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Lets one set of samples stand for several wavefunctions, so that their noise cancels in a
 * difference.
 *
 * <p>The samples come from the chains of the first wavefunction, or in equal numbers from those of
 * all, and so from the mixture q = Σₖ qₖ/Zₖ. Each wavefunction weighs them by |ψ|²/q. The norms Zₖ
 * are found from the samples themselves, by the self-consistent equations of Bennett's method
 * (Shirts and Chodera 2008, arXiv:0801.1426).
 */
final class SharedSamples<C> {
  private static final int MOST_ITERATIONS = 100;

  private final Tuning tuning;
  private final long seed;

  /** The chains of the first wavefunction, alone or followed by those of every other. */
  private final List<ChainGroups<C>> sources = new ArrayList<>();

  SharedSamples(ChainGroups<C> first, Tuning tuning, long seed) {
    this.tuning = tuning;
    this.seed = seed;
    sources.add(first);
  }

  boolean isMixture() {
    return sources.size() > 1;
  }

  /** From now on, every one of these wavefunctions gives its share. */
  void mix(List<Wavefunction<C>> states) {
    for (int k = 1; k < states.size(); k++) {
      sources.add(chainsFor(0, states.get(k), Seeds.derive(seed, k)));
    }
  }

  /** New chains, in equilibrium on a wavefunction that is near the k-th. */
  ChainGroups<C> chainsFor(int k, Wavefunction<C> wavefunction, long other) {
    ChainGroups<C> chains = sources.get(k % sources.size()).fork(wavefunction, other);
    chains.on(wavefunction, tuning.groups()).draw(tuning.burnIn() - 1);
    return chains;
  }

  /** A batch for each request. */
  List<Batch<C>> draw(List<Request<C>> requests, int samples) {
    int each = (samples - 1) / sources.size() + 1;
    return weigh(
        requests,
        IntStream.range(0, sources.size())
            .mapToObj(
                k ->
                    sources
                        .get(k)
                        .sampler(tuning.supervision())
                        .draw(requests.get(k), each)
                        .tiles())
            .toList());
  }

  /** Starts every group, and returns the samples of each chain that fill so many measurements. */
  int readyFor(List<Wavefunction<C>> states, int times) {
    IntStream.range(0, sources.size())
        .forEach(k -> sources.get(k).on(states.get(k), tuning.groups()));
    return Averages.length(
        (long) times * tuning.samples(), sources.size() * tuning.groups() * states.get(0).lanes());
  }

  /** The same from one group of each source. */
  List<Batch<C>> drawFrom(int group, List<Request<C>> requests, int length, int round) {
    return weigh(
        requests,
        IntStream.range(0, sources.size())
            .mapToObj(k -> sources.get(k).drawFrom(group, requests.get(k), length, round))
            .toList());
  }

  /** From the first few wavefunctions, each on its own samples. */
  private List<Batch<C>> weigh(List<Request<C>> requests, List<List<Tile<C>>> drawn) {
    int each = drawn.get(0).size();
    List<List<Tile<C>>> tiles = new ArrayList<>();
    for (Request<C> request : requests) {
      int own = tiles.size();
      tiles.add(
          Parallel.map(
              each * drawn.size(),
              t -> {
                Tile<C> tile = drawn.get(t / each).get(t % each);
                return t / each == own ? tile : request.on(tile.configurations());
              }));
    }
    int lanes = requests.get(0).wavefunction().lanes();
    double[] logGuide =
        logMixture(
            tiles.stream()
                .limit(drawn.size())
                .map(
                    own ->
                        own.stream()
                            .flatMapToDouble(tile -> Arrays.stream(tile.logGuide(), 0, lanes))
                            .toArray())
                .toList());
    return IntStream.range(0, requests.size())
        .mapToObj(
            k ->
                Batch.weighed(
                    requests.get(k).wavefunction(),
                    tiles.get(k),
                    t -> Arrays.copyOfRange(logGuide, t * lanes, (t + 1) * lanes)))
        .toList();
  }

  /** log √q from each log √qₖ, by iterating Zₖ = Σ qₖ/q over the samples. */
  private static double[] logMixture(List<double[]> guides) {
    double[] mixture = guides.get(0).clone();
    double[] norms = new double[guides.size()];
    for (int iteration = 0; iteration < MOST_ITERATIONS && norms.length > 1; iteration++) {
      double first = logLength(mixture.length, i -> guides.get(0)[i] - mixture[i]);
      double change = 0;
      for (int k = 1; k < norms.length; k++) {
        double[] own = guides.get(k);
        double updated = logLength(mixture.length, i -> own[i] - mixture[i]) - first;
        change = Math.max(change, Math.abs(updated - norms[k]));
        norms[k] = updated;
      }
      Arrays.setAll(mixture, i -> logLength(norms.length, k -> guides.get(k)[i] - norms[k]));
      if (iteration > 0 && change < 5e-5) {
        break;
      }
    }
    return mixture;
  }

  /** The logarithm of a vector's length, from those of its entries. */
  private static double logLength(int count, IntToDoubleFunction log) {
    double top = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < count; i++) {
      top = Math.max(top, log.applyAsDouble(i));
    }
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += Math.exp(2 * (log.applyAsDouble(i) - top));
    }
    return top + Math.log(sum) / 2;
  }
}
