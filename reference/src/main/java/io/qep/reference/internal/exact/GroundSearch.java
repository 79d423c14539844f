package io.qep.reference.internal.exact;

import io.qep.internal.symmetry.Invariance;
import io.qep.models.BadInputException;
import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import io.qep.models.solver.Effort;
import io.qep.models.solver.Warning;
import io.qep.numerics.Lanczos;
import io.qep.numerics.SymmetricMap;
import io.qep.numerics.Vectors;
import io.qep.reference.internal.SpectralRange;
import io.qep.reference.internal.WarningKinds;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Finds a ground state, and then makes sure of it.
 *
 * <p>One Lanczos run sees neither a degenerate partner nor a symmetry sector that its start misses.
 * So a second run, from an independent random vector and with the state lifted out of the way,
 * finds the lowest of the other levels. Tolerances are in units of {@link SpectralRange#scale}.
 *
 * @param magnetization the Σ Z that it is held to, if any
 * @param sector the orbits that it is held to, if any
 */
public record GroundSearch(
    Lanczos lanczos, boolean training, OptionalInt magnetization, @Nullable Basis sector) {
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

  /** From so many spins on, a search of each sector is quicker than one of the whole space. */
  private static final int SECTORS_FROM = 16;

  private static final Lanczos KEEPING = new Lanczos(300);

  public GroundSearch(Lanczos lanczos) {
    this(lanczos, false, OptionalInt.empty(), null);
  }

  public GroundSearch at(Effort effort) {
    return new GroundSearch(lanczos, effort == Effort.TRAINING, magnetization, sector);
  }

  public GroundSearch at(int total) {
    return new GroundSearch(lanczos, training, OptionalInt.of(total), sector);
  }

  GroundSearch in(Basis orbits) {
    return new GroundSearch(lanczos, training, magnetization, orbits);
  }

  MemoryEstimate footprint(Basis basis, boolean complex) {
    var estimate = new MemoryEstimate(basis, complex, lanczos);
    return basis.orbits() == null ? estimate : estimate.ofOrbits(basis.count());
  }

  /** What the search for a level takes. It refuses a sector or a level that there is not. */
  public MemoryEstimate footprint(PauliSum hamiltonian, int level) {
    Basis basis =
        level == 0 && choosesSector(hamiltonian)
            ? new Basis(hamiltonian.sites(), hamiltonian.sites() / 2)
            : basis(hamiltonian);
    if (!basis.isWhole() && level >= basis.count()) {
      throw new BadInputException(
          "there is no level "
              + level
              + ", since this magnetization has only "
              + basis.size()
              + " states");
    }
    return footprint(basis, basis.isComplex(hamiltonian)).atLevel(level);
  }

  /** The sector that it is held to, or else the whole space. */
  Basis basis(PauliSum operator) {
    if (sector != null) {
      return sector;
    }
    return magnetization.isPresent()
        ? Basis.sector(operator, magnetization.getAsInt())
        : Basis.whole(operator.sites());
  }

  boolean choosesSector(PauliSum hamiltonian) {
    return magnetization.isEmpty()
        && sector == null
        && hamiltonian.sites() >= SECTORS_FROM
        && hamiltonian.terms().stream().anyMatch(term -> !term.string().isDiagonal())
        && Invariance.keepsMagnetization(hamiltonian);
  }

  public Eigenstate find(PauliSum hamiltonian, @Nullable StateVector nearby) {
    return find(hamiltonian, nearby, Double.NEGATIVE_INFINITY);
  }

  /** The same, given a lower bound on the second level, which may spare the second run. */
  Eigenstate find(PauliSum hamiltonian, @Nullable StateVector nearby, double nextEnergy) {
    return footprint(hamiltonian, 0)
        .within(
            () ->
                choosesSector(hamiltonian)
                    ? amongSectors(hamiltonian, nearby, nextEnergy)
                    : within(basis(hamiltonian), hamiltonian, nearby, nextEnergy));
  }

  /**
   * The sector of a nearby state holds for as long as the bound shows that no other has come down
   * to it.
   */
  private Eigenstate amongSectors(
      PauliSum hamiltonian, @Nullable StateVector nearby, double nextEnergy) {
    SpectralRange range = SpectralRange.of(hamiltonian);
    if (nearby != null && !nearby.basis().isWhole() && nextEnergy > Double.NEGATIVE_INFINITY) {
      Eigenstate same = within(nearby.basis(), hamiltonian, nearby, Double.POSITIVE_INFINITY);
      if (nextEnergy - same.energy() > NARROW_GAP * range.scale()) {
        return new Eigenstate(
            same.wavefunction(), same.energy(), same.residual(), nextEnergy, same.warnings());
      }
    }
    SectorChoice choice =
        SectorChoice.of(hamiltonian, lanczos, training ? TRAINING_GAP_ACCURACY : GAP_ACCURACY);
    Eigenstate found = within(choice.basis(), hamiltonian, nearby, Double.NEGATIVE_INFINITY);
    double gap = (choice.elsewhere() - found.energy()) / range.scale();
    List<Warning> warnings =
        !found.warnings().isEmpty()
            ? found.warnings()
            : choice.converged()
                ? degeneracy(Math.max(0, gap), range)
                : notConverged("Lanczos could not tell which magnetization is the lowest");
    return new Eigenstate(
        found.wavefunction(),
        found.energy(),
        found.residual(),
        warnings.isEmpty()
            ? Math.min(found.nextEnergy(), choice.elsewhere())
            : Double.NEGATIVE_INFINITY,
        warnings);
  }

  private Eigenstate within(
      Basis basis, PauliSum hamiltonian, @Nullable StateVector nearby, double nextEnergy) {
    var matrix = new PauliMatrix(hamiltonian, basis);
    if (matrix.isDiagonal() || basis.size() == 1) {
      return classical(basis, matrix);
    }
    int length = basis.length(hamiltonian);
    StateVector start = nearby != null && basis.isWhole() ? nearby.whole() : nearby;
    // The real part of a complex state may vanish, so it is no start for a real one.
    if (start != null && start.basis().equals(basis) && start.amplitudes().length <= length) {
      Eigenstate warm = from(basis, matrix, Arrays.copyOf(start.amplitudes(), length), nextEnergy);
      if (warm.warnings().stream()
          .noneMatch(warning -> warning.kind().equals(WarningKinds.NOT_CONVERGED))) {
        return warm;
      }
    }
    return from(
        basis,
        matrix,
        basis.isWhole() && isInTransverseFields(hamiltonian)
            ? alongFields(matrix, length)
            : StateVector.random(length, 0),
        nextEnergy);
  }

  /** Whether each spin has an X field, and nothing else is off the diagonal. */
  private static boolean isInTransverseFields(PauliSum hamiltonian) {
    List<PauliString> flips =
        hamiltonian.terms().stream()
            .map(PauliSum.Term::string)
            .filter(string -> !string.isDiagonal())
            .toList();
    return flips.size() == hamiltonian.sites()
        && flips.stream().allMatch(string -> string.size() == 1 && string.yCount() == 0);
  }

  /**
   * It has the signs of the ground state, by Perron and Frobenius, and so a far greater overlap
   * than a random vector.
   */
  private static double[] alongFields(PauliMatrix matrix, int length) {
    int turned =
        matrix.offDiagonal().stream()
            .filter(string -> string.element(0) > 0)
            .mapToInt(PauliMask::flip)
            .sum();
    double[] vector = new double[length];
    Arrays.setAll(vector, row -> PauliMask.signed(1, row & turned));
    return vector;
  }

  /**
   * Orbits are few and their products dear. So where the heap has room, a first run keeps its
   * vectors and need not be repeated, and the usual one only checks it.
   */
  Lanczos.Eigenpair lowest(Basis basis, SymmetricMap matrix, double[] start, double residual) {
    boolean kept =
        basis.orbits() != null
            && 4.0 * Double.BYTES * KEEPING.maxSteps() * start.length
                < Runtime.getRuntime().maxMemory();
    return lanczos.lowest(
        matrix,
        kept
            ? KEEPING.improved(matrix, start, (value, error) -> 2 * error <= residual).vector()
            : start,
        residual);
  }

  private Eigenstate from(Basis basis, PauliMatrix matrix, double[] start, double nextEnergy) {
    SpectralRange range = matrix.range();
    Lanczos.Eigenpair lowest =
        lowest(basis, matrix, start, training ? TRAINING_RESIDUAL : RESIDUAL);
    var state = new StateVector(basis, lowest.vector());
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
  private static Eigenstate classical(Basis basis, PauliMatrix matrix) {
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
        new StateVector(basis, amplitudes),
        range.energy(lowest),
        range.scale() * Math.sqrt(squares) / norm,
        range.energy(next),
        degeneracy(next - lowest, range));
  }

  static List<Warning> degeneracy(double gap, SpectralRange range) {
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
