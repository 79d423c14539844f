package io.qep.reference.internal.qmc;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The means of one line, given all the others. That spin then sees a field f that is constant in
 * stretches, so its own line is summed exactly by 2 × 2 matrices exp(t (hX − fZ)). This takes out
 * the noise of counting kinks, which is most of that of the energy, and it holds where h is 0.
 */
final class LineMeans {
  private static final int ENTRIES = 9;

  private final IsingAction action;
  private final Times steps = new Times();
  private final Times scratch = new Times();
  private final Times events = new Times();
  private final Times bounds = new Times();

  /**
   * For each stretch: f, its span, its matrix over exp(ωt), the vector that enters it, and the
   * value that an event holds the spin to at its end, or 0.
   */
  private double[] stretches = new double[0];

  private double transverse;
  private double coupled;
  private double longitudinal;

  LineMeans(IsingAction action) {
    this.action = action;
  }

  /** The mean of X over the times that were asked for, in the basis where h is positive. */
  double transverse() {
    return transverse;
  }

  /** That of Z. */
  double longitudinal() {
    return longitudinal;
  }

  /** That of Z times the field of the strong couplings. */
  double coupled() {
    return coupled;
  }

  /** Sums a line, for the means between two times. Its weak couplings act through fresh events. */
  void sum(Path path, int spin, double from, double to, UniformRandomProvider random) {
    double own = action.longitudinal(spin);
    double field = own + path.field(spin, action.strong(spin), steps, scratch);
    bounds.clear();
    bounds.add(from, 0);
    bounds.add(to, 0);
    bounds.add(path.length(), 0);
    steps.merge(bounds, 0);
    events.clear();
    IsingAction.Choice weak = action.weak(spin);
    for (double t = pause(weak, random); t < path.length(); t += pause(weak, random)) {
      if (path.satisfies(weak.at(random.nextDouble()), t)) {
        events.add(t, path.at(spin, t));
      }
    }
    steps.merge(events, 0);
    int count = steps.size();
    if (stretches.length < ENTRIES * count) {
      stretches = Arrays.copyOf(stretches, 2 * ENTRIES * count);
    }
    double h = action.rate(spin);
    double time = 0;
    for (int k = 0, event = 0; k < count; k++) {
      prepare(ENTRIES * k, h, field, steps.time(k) - time);
      time = steps.time(k);
      boolean held = event < events.size() && events.time(event) == time;
      stretches[ENTRIES * k + 8] = held ? events.value(event++) : 0;
      field += steps.value(k);
    }
    transverse = 0;
    coupled = 0;
    longitudinal = 0;
    if (!path.isClosed()) {
      forwards(count, 1, 1);
      backwards(count, 1, 1, h, own, from, to, 1);
      return;
    }
    // A closed line starts and ends up, or down.
    double up = forwards(count, 1, 0);
    double down = forwards(count, 0, 1);
    double share = 1 / (1 + Math.exp(up - down));
    backwards(count, 0, 1, h, own, from, to, share);
    forwards(count, 1, 0);
    backwards(count, 1, 0, h, own, from, to, 1 - share);
  }

  private static double pause(IsingAction.Choice weak, UniformRandomProvider random) {
    return weak.total() == 0
        ? Double.POSITIVE_INFINITY
        : -Math.log(1 - random.nextDouble()) / (2 * weak.total());
  }

  private void prepare(int at, double h, double field, double span) {
    double omega = Math.sqrt(h * h + field * field);
    double decay = Math.exp(-2 * omega * span);
    double sinh = omega * span < 1e-5 ? span * (1 - omega * span) : (1 - decay) / (2 * omega);
    double cosh = (1 + decay) / 2;
    stretches[at] = field;
    stretches[at + 1] = span;
    stretches[at + 2] = Math.max(1e-150, cosh - field * sinh);
    stretches[at + 3] = Math.max(1e-150, cosh + field * sinh);
    stretches[at + 4] = h * sinh;
    stretches[at + 5] = sinh;
  }

  /** Stores the vector that enters each stretch, and returns the logarithm of the line's weight. */
  private double forwards(int count, double startUp, double startDown) {
    double up = startUp;
    double down = startDown;
    double log = 0;
    for (int at = 0; at < ENTRIES * count; at += ENTRIES) {
      stretches[at + 6] = up;
      stretches[at + 7] = down;
      double next = stretches[at + 2] * up + stretches[at + 4] * down;
      down = stretches[at + 8] > 0 ? 0 : stretches[at + 4] * up + stretches[at + 3] * down;
      up = stretches[at + 8] < 0 ? 0 : next;
      if (up + down < 1e-30) {
        double size = up + down;
        log += Math.log(size);
        up /= size;
        down /= size;
      }
    }
    return log + Math.log(startUp * up + startDown * down);
  }

  /**
   * Within a stretch, G = hX − fZ has one mean. P = fX + hZ anticommutes with it, so that its
   * integral is P sinh(ωt)/ω.
   */
  private void backwards(
      int count,
      double endUp,
      double endDown,
      double h,
      double own,
      double from,
      double to,
      double share) {
    double up = endUp;
    double down = endDown;
    for (int k = count - 1; k >= 0 && share > 1e-15; k--) {
      int at = ENTRIES * k;
      up = stretches[at + 8] < 0 ? 0 : up;
      down = stretches[at + 8] > 0 ? 0 : down;
      double field = stretches[at];
      double inUp = stretches[at + 6];
      double inDown = stretches[at + 7];
      double nextUp = stretches[at + 2] * up + stretches[at + 4] * down;
      double nextDown = stretches[at + 4] * up + stretches[at + 3] * down;
      if (steps.time(k) > from && steps.time(k) <= to) {
        double square = h * h + field * field;
        double unit = share / ((nextUp * inUp + nextDown * inDown) * (to - from));
        double x = stretches[at + 1] * (nextUp * inDown + nextDown * inUp);
        double z = stretches[at + 1] * (nextUp * inUp - nextDown * inDown);
        if (square > 0) {
          double along = h * x - field * z;
          double across =
              stretches[at + 5]
                  * (field * (up * inDown + down * inUp) + h * (up * inUp - down * inDown));
          x = (h * along + field * across) / square;
          z = (h * across - field * along) / square;
        }
        transverse += unit * x;
        longitudinal += unit * z;
        coupled += unit * z * (field - own);
      }
      double size = nextUp + nextDown < 1e-30 ? 1 / (nextUp + nextDown) : 1;
      up = size * nextUp;
      down = size * nextDown;
    }
  }
}
