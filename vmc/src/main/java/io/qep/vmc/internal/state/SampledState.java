package io.qep.vmc.internal.state;

import io.qep.models.Operator;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import io.qep.vmc.internal.core.Ansatz;
import io.qep.vmc.internal.core.Diagnostics;
import io.qep.vmc.internal.core.Supervision;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A state whose energy, variance and warnings are taken along with its first measurement. */
public abstract class SampledState<O extends Operator<O>> implements State<O> {
  /** The size of the nudge that stands for β → 0, as a share of the energy scale. */
  private static final double INFINITESIMAL = 1e-5;

  /** What a measurement shows of the state itself. */
  public record Quality(Estimate energy, double variance, List<Warning> warnings) {}

  private @Nullable Quality quality;
  private final List<Warning> added = new ArrayList<>();
  private Map<String, Number> figures = Map.of();
  private List<Candidate> plan = List.of();

  /**
   * A β at which a one-sided difference is the derivative to five digits. All noise is proportional
   * to β, so it is as precise as a finite nudge.
   *
   * @param size the root mean square of the cost's local value
   */
  public static double vanishingBeta(double scale, double size) {
    return INFINITESIMAL * scale / Math.max(size, 1e-3 * Math.min(1, scale));
  }

  /** Takes note of what a measurement shows, if it is the first. */
  protected final void assessOnce(Supplier<Quality> assessment) {
    if (quality == null) {
      quality = assessment.get();
    }
  }

  protected final boolean isAssessed() {
    return quality != null;
  }

  /** Takes note of what a second opinion found. */
  public final void reviewed(Map<String, Number> found, List<Warning> objections) {
    figures = found;
    added.addAll(objections);
  }

  /** Takes note of how its ansatz was chosen. */
  public final void chosenBy(List<Candidate> candidates) {
    plan = candidates;
  }

  /** Gives a supervisor the last checkpoint, if a limit of time has kept it from converging. */
  public final void keepIfCutOff(Supervision clock) {
    if (clock.isTimed()
        && warnings().stream()
            .anyMatch(warning -> warning.kind().equals(Diagnostics.NOT_CONVERGED))) {
      snapshot()
          .ifPresent(own -> clock.supervisor().lastCheckpoint(() -> Ansatz.asCheckpoint(own)));
    }
  }

  @Override
  public Map<String, Number> figures() {
    return figures;
  }

  @Override
  public final List<Candidate> plan() {
    return plan;
  }

  /** From a measurement of nothing else. */
  protected abstract Quality assess();

  private Quality quality() {
    assessOnce(this::assess);
    return Objects.requireNonNull(quality);
  }

  @Override
  public final Estimate energy() {
    return quality().energy();
  }

  @Override
  public final double variance() {
    return quality().variance();
  }

  @Override
  public final List<Warning> warnings() {
    return Stream.concat(quality().warnings().stream(), added.stream()).distinct().toList();
  }
}
