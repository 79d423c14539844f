package io.qep.reference.internal.exact;

import io.qep.models.PauliSum;
import io.qep.models.solver.Effort;
import io.qep.models.solver.Warning;
import io.qep.numerics.Lanczos;
import io.qep.numerics.Vectors;
import io.qep.reference.internal.SpectralRange;
import io.qep.reference.internal.WarningKinds;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Finds a ground state, and then makes sure of it.
 *
 * <p>One Lanczos run sees neither a degenerate partner nor a symmetry sector that its start misses.
 * So a second run, from an independent random vector and with the state lifted out of the way,
 * finds the lowest of the other levels. Tolerances are in units of {@link SpectralRange#scale}.
 */
public record GroundSearch(Lanczos lanczos, boolean training) {
  public static final GroundSearch STANDARD = new GroundSearch(new Lanczos(10_000));

  static final double RESIDUAL = 1e-13;

  /** The state is wrong by up to residual / gap, which at this gap is 10⁻⁷. */
  static final double NARROW_GAP = 1e-6;

  /**
   * The second run's residual, relative to the gap. To hide a partner from it, the random start
   * would have to overlap that partner this many times less than it does the level above.
   */
  private static final double GAP_ACCURACY = 1e-4;

  /** Levels that are closer than this count as equal. */
  static final double RESOLUTION = 1e-12;

  /** A level this far below the one that was found shows that the first run missed it. */
  private static final double MISSED = 1e-10;

  /** These are still far below what a step of training can notice, and take half of the work. */
  private static final double TRAINING_RESIDUAL = 1e-8;

  private static final double TRAINING_GAP_ACCURACY = 1e-2;

  public GroundSearch(Lanczos lanczos) {
    this(lanczos, false);
  }

  public GroundSearch at(Effort effort) {
    return new GroundSearch(lanczos, effort == Effort.TRAINING);
  }

  public MemoryEstimate footprint(int spins, boolean complex) {
    return new MemoryEstimate(spins, complex, lanczos);
  }

  public Eigenstate find(PauliSum hamiltonian, @Nullable StateVector nearby) {
    return find(hamiltonian, nearby, Double.NEGATIVE_INFINITY);
  }

  /** The same, given a lower bound on the second level, which may spare the second run. */
  Eigenstate find(PauliSum hamiltonian, @Nullable StateVector nearby, double nextEnergy) {
    int spins = hamiltonian.sites();
    boolean complex = !hamiltonian.isReal();
    return footprint(spins, complex)
        .within(
            () -> {
              var matrix = new PauliMatrix(hamiltonian);
              return matrix.offDiagonal().isEmpty()
                  ? classical(spins, matrix)
                  : quantum(spins, complex, matrix, nearby, nextEnergy);
            });
  }

  private Eigenstate quantum(
      int spins,
      boolean complex,
      PauliMatrix matrix,
      @Nullable StateVector nearby,
      double nextEnergy) {
    int length = (complex ? 2 : 1) << spins;
    // The real part of a complex state may vanish, so it is no start for a real one.
    if (nearby != null && nearby.amplitudes().length <= length) {
      Eigenstate warm = from(spins, matrix, Arrays.copyOf(nearby.amplitudes(), length), nextEnergy);
      if (warm.warnings().stream()
          .noneMatch(warning -> warning.kind().equals(WarningKinds.NOT_CONVERGED))) {
        return warm;
      }
    }
    return from(spins, matrix, StateVector.random(length, 0), nextEnergy);
  }

  private Eigenstate from(int spins, PauliMatrix matrix, double[] start, double nextEnergy) {
    SpectralRange range = matrix.range();
    Lanczos.Eigenpair lowest =
        lanczos.lowest(matrix, start, training ? TRAINING_RESIDUAL : RESIDUAL);
    var state = new StateVector(spins, lowest.vector());
    double energy = range.energy(lowest.value());
    double residual = range.scale() * lowest.residual();
    if (!lowest.converged()) {
      String cause =
          String.format(
              Locale.ROOT,
              "Lanczos left a residual of %.1e after %d steps",
              residual,
              lowest.steps());
      return new Eigenstate(state, energy, residual, Double.NEGATIVE_INFINITY, notConverged(cause));
    }
    if (nextEnergy - energy > NARROW_GAP * range.scale()) {
      return new Eigenstate(state, energy, residual, nextEnergy, List.of());
    }
    double accuracy = training ? TRAINING_GAP_ACCURACY : GAP_ACCURACY;
    Lanczos.RitzValue next =
        lanczos.lowestValue(
            state.lifted(matrix, 1 - lowest.value()),
            StateVector.random(start.length, 1),
            (value, error) ->
                value < lowest.value() - MISSED
                    || error <= Math.max(accuracy * (value - lowest.value()), RESOLUTION));
    double gap = next.value() - lowest.value();
    List<Warning> warnings;
    if (gap < -MISSED) {
      warnings =
          notConverged(
              String.format(Locale.ROOT, "a state lies %.1e or more lower", -gap * range.scale()));
    } else if (gap > NARROW_GAP && !next.converged()) {
      warnings = notConverged("Lanczos could not tell whether the ground state is degenerate");
    } else {
      warnings = degeneracy(Math.abs(gap), range);
    }
    double bound =
        warnings.isEmpty()
            ? range.energy(next.value() - next.residual())
            : Double.NEGATIVE_INFINITY;
    return new Eigenstate(state, energy, residual, bound, warnings);
  }

  /** A diagonal H: the equal superposition of its lowest configurations. */
  private static Eigenstate classical(int spins, PauliMatrix matrix) {
    double[] diagonal = matrix.diagonal();
    double lowest = Double.POSITIVE_INFINITY;
    double next = Double.POSITIVE_INFINITY;
    for (double value : diagonal) {
      next = Math.min(next, Math.max(lowest, value));
      lowest = Math.min(lowest, value);
    }
    double[] amplitudes = new double[diagonal.length];
    double squares = 0;
    for (int i = 0; i < diagonal.length; i++) {
      double excess = diagonal[i] - lowest;
      if (excess <= RESIDUAL) {
        amplitudes[i] = 1;
        squares += excess * excess;
      }
    }
    double norm = Vectors.norm(amplitudes);
    Vectors.scale(1 / norm, amplitudes);
    SpectralRange range = matrix.range();
    return new Eigenstate(
        new StateVector(spins, amplitudes),
        range.energy(lowest),
        range.scale() * Math.sqrt(squares) / norm,
        range.energy(next),
        degeneracy(next - lowest, range));
  }

  private static List<Warning> degeneracy(double gap, SpectralRange range) {
    if (gap > NARROW_GAP) {
      return List.of();
    }
    String cause =
        gap <= RESOLUTION
            ? "another state has the same energy, so outputs and gradients are those of an"
                + " arbitrary superposition"
            : String.format(
                Locale.ROOT,
                "the next level is only %.1e higher, so the slightest field changes the outputs,"
                    + " and gradients are unreliable",
                gap * range.scale());
    return List.of(
        new Warning(
            WarningKinds.DEGENERATE,
            cause + ". The energy holds. Add a field that splits the levels"));
  }

  static List<Warning> notConverged(String cause) {
    return List.of(
        new Warning(
            WarningKinds.NOT_CONVERGED,
            cause
                + ". The lowest levels are crowded for the size of the largest terms: bring the"
                + " coefficients closer in size, or add a field that splits the levels"));
  }
}
