package io.qep.training;

import io.qep.models.BadInputException;
import io.qep.models.ComputationException;
import io.qep.models.Cost;
import io.qep.models.Operator;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Nudged;
import io.qep.models.solver.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Works out the {@link Contrastive} bounds of one free state. */
final class Bounds<O extends Operator<O>> {
  private final State<O> free;
  private final List<O> probes;
  private final Measurement signal;

  /** cost − Σₖ sₖ⟨Pₖ⟩, the constant that the nudge leaves out of the tangent. */
  private final double offset;

  private final List<String> notes = new ArrayList<>();

  Bounds(State<O> free, List<O> probes, Measurement probed, Cost cost, double[] target) {
    this.free = free;
    this.probes = probes;
    signal = probed.map(values -> cost.slope(values, target));
    double[] strengths = signal.means();
    offset = probed.map(p -> new double[] {cost.value(p, target) - dot(strengths, p)}).means()[0];
  }

  /**
   * The bounds at ±β. A state is settled only if {@code known} lacks it.
   *
   * @param known nudges by {@code strengths}, whose shifts end with those of the probes
   */
  Contrastive at(double beta, double[] strengths, List<Nudged<O>> known) {
    if (!free.isLowest()) {
      return new Contrastive(
          beta,
          Optional.empty(),
          Optional.empty(),
          List.of("the contrastive bounds hold for the ground state, not for an excited level"));
    }
    List<Nudged<O>> usable = Arrays.equals(strengths, signal.means()) ? known : List.of();
    Optional<Estimate> lower = side("lower", beta, usable);
    Optional<Estimate> upper = side("upper", -beta, usable);
    return new Contrastive(beta, lower, upper, List.copyOf(notes));
  }

  private Optional<Estimate> side(String name, double beta, List<Nudged<O>> known) {
    try {
      Nudged<O> nudged =
          known.stream()
              .filter(candidate -> candidate.beta() == beta)
              .findFirst()
              .orElseGet(() -> settle(name, beta));
      return Optional.of(value(nudged));
    } catch (BadInputException | ComputationException e) {
      notes.add("there is no " + name + " bound: " + e.getMessage());
      return Optional.empty();
    }
  }

  private Nudged<O> settle(String name, double beta) {
    O operator = FreePhase.combination(probes, signal.means());
    Nudged<O> nudged = free.rough().nudge(operator, new double[] {beta}, probes).get(0);
    nudged
        .shifts()
        .withWarnings(nudged.state().warnings())
        .warnings()
        .forEach(warning -> notes.add("the " + name + " bound is in doubt: " + warning));
    return nudged;
  }

  /** Noise δs in the signal moves L by δs · (⟨P⟩ at β − ⟨P⟩ at 0), apart from the energy's own. */
  private Estimate value(Nudged<O> nudged) {
    Measurement shifts = nudged.shifts();
    double[] moved = shifts.slice(shifts.size() - probes.size(), shifts.size()).means();
    double fromSignal = signal.map(s -> new double[] {dot(s, moved)}).estimate(0).error();
    Estimate slope = nudged.energyShift().times(1 / nudged.beta()).estimate(0);
    if (!Double.isFinite(slope.mean() + slope.error())) {
      throw new ComputationException("the energy at β = " + nudged.beta() + " is not finite");
    }
    return new Estimate(
        slope.mean() + offset,
        Math.hypot(slope.error(), fromSignal),
        slope.autocorrelationTime(),
        slope.rHat());
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int k = 0; k < a.length; k++) {
      sum += a[k] * b[k];
    }
    return sum;
  }
}
