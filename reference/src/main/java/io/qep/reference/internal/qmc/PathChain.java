package io.qep.reference.internal.qmc;

import io.qep.reference.internal.qmc.IsingAction.Choice;
import io.qep.reference.internal.qmc.IsingAction.Coupling;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * A Markov chain on paths (Rieger and Kawashima 1999, cond-mat/9802104). Both of its moves cut
 * lines at their kinks and at Poisson points of the rate |h|, after which the pieces are classical
 * spins. One draws each piece of one line by heat bath, which works in any fields. The other joins
 * the pieces of all lines into the clusters of Swendsen and Wang, which turn ordered regions over.
 */
final class PathChain {
  private final IsingAction action;
  private final Path path;
  private final UniformRandomProvider random;
  private final ContinuousSampler waiting;

  /** For each line, the end of each piece, with its spin. */
  private final Times[] pieces;

  private final Times steps = new Times();
  private final Times scratch = new Times();

  /** Of the pieces of all lines: where each line's begin, the forest of clusters, and energies. */
  private final int[] starts;

  private int[] parents = new int[0];
  private double[] energies = new double[0];

  PathChain(IsingAction action, Path path, UniformRandomProvider random) {
    this.action = action;
    this.path = path;
    this.random = random;
    waiting = ZigguratSampler.Exponential.of(random);
    pieces = new Times[action.spins()];
    Arrays.setAll(pieces, i -> new Times());
    starts = new int[action.spins() + 1];
  }

  Path path() {
    return path;
  }

  UniformRandomProvider random() {
    return random;
  }

  /** The time to the next event of a Poisson process. */
  private double pause(double rate) {
    return rate == 0 ? Double.POSITIVE_INFINITY : waiting.sample() / rate;
  }

  private void cut(int spin, Times into) {
    into.clear();
    Times kinks = path.kinks(spin);
    double rate = action.rate(spin);
    double next = pause(rate);
    int value = path.first(spin);
    for (int k = 0; k <= kinks.size(); k++, value = -value) {
      double end = k < kinks.size() ? kinks.time(k) : path.length();
      for (; next < end; next += pause(rate)) {
        into.add(next, value);
      }
      into.add(end, value);
    }
  }

  private void reserve(int count) {
    if (energies.length < count) {
      energies = new double[2 * count];
      parents = new int[2 * count];
    }
  }

  /** Whether the heat bath turns over something of this ∫ H dτ. */
  private boolean turns(double energy) {
    return random.nextDouble() * (1 + Math.exp(-2 * energy)) < 1;
  }

  /** Draws a line anew, from the factor ±1 of each of its pieces. */
  private void rebuild(int spin, Times own, int start) {
    int value = (int) (own.value(0) * energies[start]);
    Times kinks = path.restart(spin, value);
    for (int k = 1; k < own.size(); k++) {
      if (own.value(k) * energies[start + k] != value) {
        kinks.add(own.time(k - 1), 0);
        value = -value;
      }
    }
  }

  /** The heat bath on each line in turn. */
  void sweepLines() {
    for (int spin = 0; spin < action.spins(); spin++) {
      Times own = pieces[0];
      cut(spin, own);
      reserve(own.size());
      integrate(spin, own);
      Choice weak = action.weak(spin);
      for (double t = pause(2 * weak.total()); t < path.length(); t += pause(2 * weak.total())) {
        if (path.satisfies(weak.at(random.nextDouble()), t)) {
          energies[own.before(t)] = Double.NEGATIVE_INFINITY;
        }
      }
      int last = own.size() - 1;
      boolean joined = path.isClosed() && last > 0;
      energies[0] += joined ? energies[last] : 0;
      for (int k = 0; k <= last; k++) {
        energies[k] = joined && k == last ? energies[0] : turns(energies[k]) ? -1 : 1;
      }
      rebuild(spin, own, 0);
    }
  }

  /** The energy of each piece of a line, in its own field and that of its strong couplings. */
  private void integrate(int spin, Times own) {
    double field =
        action.longitudinal(spin) + path.field(spin, action.strong(spin), steps, scratch);
    double time = 0;
    for (int k = 0, step = 0; k < own.size(); k++) {
      double sum = 0;
      for (; step < steps.size() && steps.time(step) < own.time(k); step++) {
        sum += field * (steps.time(step) - time);
        time = steps.time(step);
        field += steps.value(step);
      }
      energies[k] = own.value(k) * (sum + field * (own.time(k) - time));
      time = own.time(k);
    }
  }

  private int root(int piece) {
    int root = piece;
    while (parents[root] != root) {
      parents[root] = parents[parents[root]];
      root = parents[root];
    }
    return root;
  }

  /** The lower number is the root, so that one pass in order finds all roots. */
  private void join(int first, int second) {
    int a = root(first);
    int b = root(second);
    if (a != b) {
      parents[Math.max(a, b)] = Math.min(a, b);
      energies[Math.min(a, b)] += energies[Math.max(a, b)];
    }
  }

  /** One move of all clusters. It returns the share of the path that has turned over. */
  double sweepClusters() {
    int spins = action.spins();
    for (int i = 0; i < spins; i++) {
      cut(i, pieces[i]);
      starts[i + 1] = starts[i] + pieces[i].size();
    }
    int count = starts[spins];
    reserve(count);
    for (int k = 0; k < count; k++) {
      parents[k] = k;
      energies[k] = 0;
    }
    bind();
    for (int i = 0; i < spins; i++) {
      Times own = pieces[i];
      for (int k = 0; k < own.size() && action.longitudinal(i) != 0; k++) {
        double span = own.time(k) - (k == 0 ? 0 : own.time(k - 1));
        energies[root(starts[i] + k)] += action.longitudinal(i) * own.value(k) * span;
      }
    }
    int turned = 0;
    for (int k = 0; k < count; k++) {
      boolean free = energies[k] == 0;
      energies[k] =
          parents[k] != k
              ? energies[parents[k]]
              : (free ? random.nextBoolean() : turns(energies[k])) ? -1 : 1;
      turned += energies[k] < 0 ? 1 : 0;
    }
    for (int i = 0; i < spins; i++) {
      rebuild(i, pieces[i], starts[i]);
    }
    return (double) turned / count;
  }

  /** Each coupling has events at the rate 2|J|, and one that finds it satisfied binds its spins. */
  private void bind() {
    for (int i = 0; i < action.spins() && path.isClosed(); i++) {
      join(starts[i], starts[i + 1] - 1);
    }
    for (int i = 0; i < action.spins(); i++) {
      Choice own = action.led(i);
      Times line = pieces[i];
      int piece = 0;
      for (double t = pause(2 * own.total()); t < path.length(); t += pause(2 * own.total())) {
        while (line.time(piece) < t) {
          piece++;
        }
        Coupling coupling = own.at(random.nextDouble());
        if (coupling.sites().length > 2) {
          bindMany(coupling, t);
          continue;
        }
        int other = coupling.sites()[1];
        int beside = pieces[other].before(t);
        if (coupling.strength() * line.value(piece) * pieces[other].value(beside) < 0) {
          join(starts[i] + piece, starts[other] + beside);
        }
      }
    }
  }

  /** A product of an odd number of spins would change its sign with them, so they stay. */
  private void bindMany(Coupling coupling, double time) {
    if (path.satisfies(coupling, time)) {
      int[] sites = coupling.sites();
      int first = starts[sites[0]] + pieces[sites[0]].before(time);
      for (int site : sites) {
        join(first, starts[site] + pieces[site].before(time));
      }
      energies[root(first)] += sites.length % 2 == 1 ? Double.NEGATIVE_INFINITY : 0;
    }
  }
}
