package io.qep.app.internal.cli;

import io.qep.app.internal.experiment.Experiment;
import io.qep.app.internal.io.Terminal;
import io.qep.models.Require;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.Warning;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The option {@code --error}. A result that misses it is computed again with as many samples as the
 * miss calls for, since errors fall as 1/√samples.
 */
final class ErrorTarget {
  private static final int MOST_SAMPLES = 1 << 30;

  /** Aims lower than the target, since the largest of many error bars is itself noisy. */
  private static final double MARGIN = 1.5;

  @Option(
      names = "--error",
      paramLabel = "E",
      description = "Raise solver.samples until no standard error is above E.")
  @Nullable Double target;

  /** A result, and why it is less precise than was asked. */
  record Reached<T>(T result, Optional<Warning> miss) {
    List<Warning> with(List<Warning> others) {
      return Stream.concat(others.stream(), miss.stream()).toList();
    }
  }

  /**
   * The first result that is precise enough.
   *
   * @param withSamples the same experiment with another {@code solver.samples}
   * @param estimates the values of a result that the target applies to
   */
  <T> Reached<T> reach(
      Experiment<?> experiment,
      IntFunction<Experiment<?>> withSamples,
      Function<Experiment<?>, T> compute,
      Function<T, List<Estimate>> estimates,
      Terminal terminal) {
    if (target == null) {
      return new Reached<>(compute.apply(experiment), Optional.empty());
    }
    Require.positive("--error", target);
    T result = compute.apply(experiment);
    double samples = experiment.samples().orElse(0).doubleValue();
    double error = largest(estimates.apply(result));
    // The last point at which the error had clearly fallen.
    double samplesBefore = samples;
    double errorBefore = error;
    while (error > target) {
      double needed = Math.ceil(MARGIN * samples * (error / target) * (error / target));
      if (samples == 0 || needed > MOST_SAMPLES) {
        return missed(
            result,
            error,
            samples == 0
                ? "solver.samples does not set it"
                : "that would take more than 2³⁰ samples");
      }
      terminal.note(
          String.format(
              Locale.ROOT,
              "the largest error is %.2g, so sampling again with %.0f samples",
              error,
              needed));
      result = compute.apply(withSamples.apply((int) needed));
      error = largest(estimates.apply(result));
      if (error <= 0.7 * errorBefore) {
        samplesBefore = needed;
        errorBefore = error;
      } else if (error > target && needed > 8 * samplesBefore) {
        return missed(
            result,
            error,
            "it no longer falls with solver.samples. Raise solver.step_samples, lower solver.tolerance, or take more shots if there are any");
      }
      samples = needed;
    }
    return new Reached<>(result, Optional.empty());
  }

  private <T> Reached<T> missed(T result, double error, String cause) {
    String message =
        String.format(
            Locale.ROOT, "the largest error is %.2g and not %.2g: %s", error, target, cause);
    return new Reached<>(result, Optional.of(new Warning("error not reached", message)));
  }

  private static double largest(List<Estimate> estimates) {
    return estimates.stream().mapToDouble(Estimate::error).max().orElse(0);
  }
}
