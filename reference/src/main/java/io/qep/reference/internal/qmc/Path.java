package io.qep.reference.internal.qmc;

import io.qep.reference.internal.qmc.IsingAction.Coupling;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The world lines of all spins over a length of imaginary time: each one's value at 0, and the
 * times of its kinks. At a temperature the lines are closed. For a ground state their ends are
 * free, which projects the state with all spins along their fields. That has every symmetry of H,
 * so the odd half of an ordered doublet never enters.
 */
final class Path {
  private final boolean closed;
  private final int[] first;
  private final Times[] kinks;
  private double length;

  /** With no kinks, and random spins. */
  Path(int spins, double length, boolean closed, UniformRandomProvider random) {
    this(
        IntStream.range(0, spins).map(i -> random.nextBoolean() ? 1 : -1).toArray(),
        length,
        closed);
  }

  private Path(int[] first, double length, boolean closed) {
    this.first = first;
    this.length = length;
    this.closed = closed;
    kinks = new Times[first.length];
    Arrays.setAll(kinks, i -> new Times());
  }

  Path copy() {
    var copy = new Path(first.clone(), length, closed);
    IntStream.range(0, first.length).forEach(i -> copy.kinks[i].merge(kinks[i], 0));
    return copy;
  }

  boolean isClosed() {
    return closed;
  }

  double length() {
    return length;
  }

  /**
   * The start of the times that are in the state: all of them, or the middle half of an open path.
   */
  double from() {
    return closed ? 0 : length / 4;
  }

  double to() {
    return length - from();
  }

  /** The same lines over another length of time. */
  void stretch(double to) {
    for (int i = 0; i < first.length; i++) {
      var moved = new Times();
      for (int k = 0; k < kinks[i].size(); k++) {
        moved.add(kinks[i].time(k) / length * to, 0);
      }
      kinks[i] = moved;
    }
    length = to;
  }

  int first(int spin) {
    return first[spin];
  }

  Times kinks(int spin) {
    return kinks[spin];
  }

  /** Starts a line anew, so that its kinks can be added. */
  Times restart(int spin, int value) {
    first[spin] = value;
    kinks[spin].clear();
    return kinks[spin];
  }

  int at(int spin, double time) {
    return kinks[spin].before(time) % 2 == 0 ? first[spin] : -first[spin];
  }

  /** Whether a coupling has the lower of its two energies at a time. */
  boolean satisfies(Coupling coupling, double time) {
    double energy = coupling.strength();
    for (int site : coupling.sites()) {
      energy *= at(site, time);
    }
    return energy < 0;
  }

  /** ∫ Π s dτ of some spins. */
  double integral(int[] sites, Times scratch) {
    scratch.clear();
    int sign = 1;
    for (int site : sites) {
      scratch.merge(kinks[site], 0);
      sign *= first[site];
    }
    double sum = 0;
    for (int k = 0; k < scratch.size(); k++, sign = -sign) {
      sum += 2 * sign * scratch.time(k);
    }
    return sum + sign * length;
  }

  /**
   * The field that some couplings put on a spin. Its steps go into a list, and its value at 0 is
   * returned.
   */
  double field(int spin, Coupling[] couplings, Times steps, Times scratch) {
    steps.clear();
    double field = 0;
    for (Coupling coupling : couplings) {
      double own = coupling.strength() * first[spin];
      int[] sites = coupling.sites();
      scratch.clear();
      for (int site : sites) {
        own *= first[site];
        if (sites.length > 2 && site != spin) {
          scratch.merge(kinks[site], 0);
        }
      }
      steps.merge(sites.length > 2 ? scratch : kinks[sites[0] + sites[1] - spin], -2 * own);
      field += own;
    }
    return field;
  }
}
