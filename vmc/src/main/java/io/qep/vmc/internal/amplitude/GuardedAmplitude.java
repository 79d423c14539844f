package io.qep.vmc.internal.amplitude;

import io.qep.models.BadInputException;
import io.qep.models.ComputationException;
import io.qep.numerics.Vectors;
import io.qep.vmc.ansatz.FlipCache;
import io.qep.vmc.ansatz.LogAmplitude;
import io.qep.vmc.ansatz.StoredJacobian;
import io.qep.vmc.internal.core.Tile;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * A user's ansatz at some parameters. Whatever it throws, and any result of the wrong size, becomes
 * one message that names it.
 */
public final class GuardedAmplitude {
  private final LogAmplitude amplitude;
  private final LogAmplitude.Evaluator evaluator;
  private final int parameters;

  public GuardedAmplitude(LogAmplitude amplitude, double[] parameters) {
    this.amplitude = amplitude;
    this.parameters = parameters.length;
    evaluator = call(amplitude, "at", () -> amplitude.at(parameters.clone()));
  }

  static <T> T call(LogAmplitude amplitude, String method, Supplier<T> work) {
    T result;
    try {
      result = work.get();
    } catch (BadInputException | ComputationException e) {
      throw e;
    } catch (RuntimeException | LinkageError | AssertionError e) {
      String place = e.getStackTrace().length == 0 ? "" : " at " + e.getStackTrace()[0];
      throw new ComputationException(
          "the ansatz " + amplitude.name() + " failed in " + method + ": " + e + place, e);
    }
    if (result == null) {
      throw fault(amplitude, "returned null from " + method);
    }
    return result;
  }

  static BadInputException fault(LogAmplitude amplitude, String predicate) {
    return new BadInputException("the ansatz " + amplitude.name() + " " + predicate);
  }

  int parts() {
    return amplitude.isComplex() ? 2 : 1;
  }

  public Samples on(double[][] spins) {
    return new Samples(call(amplitude, "evaluate", () -> evaluator.evaluate(spins)), spins.length);
  }

  Optional<FlipCache> flipCache(double[] spins) {
    return call(amplitude, "flipCache", () -> evaluator.flipCache(spins));
  }

  private double[] sized(String method, int length, Supplier<double[]> work) {
    double[] result = call(amplitude, method, work);
    if (result.length != length) {
      throw fault(
          amplitude,
          "returned "
              + result.length
              + " numbers from "
              + method
              + ", where "
              + length
              + " are needed");
    }
    return result;
  }

  /** Its evaluation on some configurations. */
  public final class Samples {
    private final LogAmplitude.Evaluation evaluation;
    private final int count;

    private Samples(LogAmplitude.Evaluation evaluation, int count) {
      this.evaluation = evaluation;
      this.count = count;
    }

    public double[] logPsi() {
      return sized("logPsi", parts() * count, evaluation::logPsi).clone();
    }

    double[] jvp(double[] direction) {
      return sized("jvp", parts() * count, () -> evaluation.jvp(direction)).clone();
    }

    public void addVjp(double[] values, double[] sum) {
      if (evaluation instanceof StoredJacobian stored) {
        call(amplitude, "its derivatives", stored::columns);
        stored.addVjp(values, sum);
      } else {
        Vectors.addScaled(1, sized("vjp", parameters, () -> evaluation.vjp(values)), sum);
      }
    }

    /** As {@link Tile#jacobianFactors}. */
    List<double[]> jacobianFactors() {
      return parts() == 1 && evaluation instanceof StoredJacobian stored
          ? List.of(call(amplitude, "its derivatives", stored::columns))
          : List.of();
    }
  }
}
