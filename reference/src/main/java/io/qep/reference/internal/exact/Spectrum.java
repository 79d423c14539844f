package io.qep.reference.internal.exact;

import io.qep.models.PauliSum;
import io.qep.models.solver.Warning;
import io.qep.numerics.Lanczos;
import io.qep.numerics.SymmetricMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * The eigenstates of one Hamiltonian, found from the bottom up as they are asked for. Each is the
 * ground state of H with all the earlier ones lifted out of the way, from a random vector of its
 * own, so a degenerate level counts as often as it has states.
 */
public final class Spectrum {
  static final String DEGENERATE = "degenerate level";

  /** Takes any eigenvalue of a {@link PauliMatrix} clear above all the others. */
  private static final double LIFT = 2.5;

  private final GroundSearch search;
  private final PauliMatrix matrix;
  private final Basis basis;
  private final boolean complex;
  private final List<Eigenstate> found = new ArrayList<>();

  public Spectrum(GroundSearch search, PauliSum hamiltonian) {
    this.search = search;
    basis = search.basis(hamiltonian);
    complex = basis.isComplex(hamiltonian);
    matrix = new PauliMatrix(hamiltonian, basis);
  }

  int dimension() {
    return basis.size();
  }

  StateVector wavefunction(int index) {
    return pair(index).wavefunction();
  }

  /** An eigenstate, with the doubts that the levels under it and the one above it raise. */
  public Eigenstate level(int index) {
    Eigenstate own = pair(index);
    int last = Math.min(index + 1, dimension() - 1);
    int nearest = index == 0 ? 1 : index - 1;
    if (last > index && distance(last, index) < distance(nearest, index)) {
      nearest = last;
    }
    List<Warning> warnings = new ArrayList<>();
    found.stream()
        .limit(last + 1L)
        .flatMap(l -> l.warnings().stream())
        .limit(1)
        .forEach(warnings::add);
    double gap = distance(nearest, index);
    if (gap <= GroundSearch.NARROW_GAP * matrix.range().scale()) {
      warnings.add(
          Warning.of(
              DEGENERATE,
              "levels %d and %d are only %.1e apart, so outputs and gradients may be those of"
                  + " an arbitrary superposition. The energy holds. Add a field that splits"
                  + " the levels",
              Math.min(index, nearest),
              Math.max(index, nearest),
              gap));
    }
    return new Eigenstate(
        own.wavefunction(),
        own.energy(),
        own.residual(),
        Double.NEGATIVE_INFINITY,
        List.copyOf(warnings),
        List.copyOf(found.subList(0, index)));
  }

  private double distance(int first, int second) {
    return Math.abs(pair(first).energy() - pair(second).energy());
  }

  /** The same with no doubts but its own. */
  Eigenstate pair(int index) {
    while (found.size() <= index) {
      found.add(search.footprint(basis, complex).atLevel(index - 1).within(this::next));
    }
    return found.get(index);
  }

  private Eigenstate next() {
    SymmetricMap lifted =
        (factor, x, keep, y) -> {
          double product = matrix.accumulate(factor, x, keep, y);
          for (Eigenstate lower : found) {
            product += factor * LIFT * lower.wavefunction().addProjection(factor * LIFT, x, y);
          }
          return product;
        };
    double[] start = StateVector.random((complex ? 2 : 1) * basis.size(), found.size());
    Lanczos.Eigenpair lowest = search.lowest(basis, lifted, start, GroundSearch.RESIDUAL);
    double residual = matrix.range().scale() * lowest.residual();
    return new Eigenstate(
        new StateVector(basis, lowest.vector()),
        matrix.range().energy(lowest.value()),
        residual,
        Double.NEGATIVE_INFINITY,
        lowest.converged()
            ? List.of()
            : GroundSearch.notConverged(
                String.format(
                    Locale.ROOT,
                    "Lanczos left a residual of %.1e at level %d",
                    residual,
                    found.size())));
  }
}
