package io.qep.reference.internal.exact;

import io.qep.models.PauliSum;
import io.qep.models.Require;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Nudged;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import io.qep.numerics.Dense;
import io.qep.numerics.Dense.Product;
import io.qep.numerics.Vectors;
import io.qep.reference.internal.Operands;
import io.qep.reference.internal.SpectralRange;
import io.qep.reference.internal.WarningKinds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * ρ = exp(−H/T)/Z, from all the levels of H. It minimizes the free energy F = −T log Z, which takes
 * the place of the energy: ∂F/∂w = ⟨∂H/∂w⟩ and ∂F/∂β = ⟨C⟩.
 *
 * <p>A complex H is the real matrix of twice the order that acts on a {@link StateVector}. That has
 * every level twice, which leaves normalized traces as they are.
 */
final class ThermalState implements State<PauliSum> {
  /** Below this share of the scale of H, a gap and a temperature drown in rounding together. */
  private static final double RESOLUTION = 1e-8;

  private final PauliSum hamiltonian;
  private final double temperature;
  private final int copies;
  private final int order;

  /** Row m is the m-th eigenvector. */
  private final double[] vectors;

  /** Eₘ − E₀, ascending. */
  private final double[] excitations;

  private final double[] populations;
  private final double groundEnergy;

  /** log(Z/2ᴺ) + E₀/T, kept apart from the T N log 2 that swamps F at high temperature. */
  private final double logMeanWeight;

  private final double[] density;

  ThermalState(PauliSum hamiltonian, double temperature, boolean complex) {
    this.hamiltonian = hamiltonian;
    this.temperature = temperature;
    copies = complex ? 2 : 1;
    order = copies << hamiltonian.sites();
    SpectralRange range = SpectralRange.of(hamiltonian);
    vectors = new double[order * order];
    for (PauliMask string : strings(hamiltonian)) {
      for (int i = 0; i < order; i++) {
        vectors[i * order + (i ^ string.flip())] += string.element(i);
      }
    }
    double[] levels = Dense.diagonalize(order, vectors);
    groundEnergy = range.offset() + levels[0];
    excitations = new double[order];
    Arrays.setAll(excitations, m -> levels[m - m % copies] - levels[0]);
    populations = Arrays.stream(excitations).map(e -> Math.exp(-e / temperature)).toArray();
    Vectors.scale(1 / Arrays.stream(populations).sum(), populations);
    logMeanWeight =
        Math.log1p(Arrays.stream(excitations).map(e -> Math.expm1(-e / temperature)).sum() / order);
    double[] weighted = new double[vectors.length];
    Arrays.setAll(weighted, i -> populations[i / order] * vectors[i]);
    density = product(Product.LEFT_TRANSPOSED, vectors, weighted);
  }

  /** The free energy F = ⟨H⟩ − TS. */
  @Override
  public Estimate energy() {
    return Estimate.exact(
        groundEnergy - temperature * (logMeanWeight + hamiltonian.sites() * Math.log(2)));
  }

  /** The thermal fluctuation of H, which is T² times the heat capacity. */
  @Override
  public double variance() {
    double mean = Vectors.dot(populations, excitations);
    double variance = 0;
    for (int m = 0; m < order; m++) {
      variance += populations[m] * (excitations[m] - mean) * (excitations[m] - mean);
    }
    return variance;
  }

  @Override
  public List<Warning> warnings() {
    double least = RESOLUTION * SpectralRange.of(hamiltonian).scale();
    return temperature < least && !isolated()
        ? List.of(
            new Warning(
                WarningKinds.DEGENERATE,
                "the gap and the temperature are both so small that rounding decides how the"
                    + " lowest levels are filled. Raise the temperature, or add a field that"
                    + " splits the levels"))
        : List.of();
  }

  @Override
  public Measurement measure(List<PauliSum> observables) {
    double[] values = traces(density, observables);
    for (int k = 0; k < values.length; k++) {
      values[k] += SpectralRange.of(observables.get(k)).offset();
    }
    return Measurement.exact(values).withWarnings(warnings());
  }

  @Override
  public List<Nudged<PauliSum>> nudge(PauliSum cost, double[] betas, List<PauliSum> observables) {
    Measurement minusFree = measure(observables).times(-1);
    List<Nudged<PauliSum>> results = new ArrayList<>();
    for (double beta : betas) {
      PauliSum total = hamiltonian.plus(cost.times(Require.finite("beta", beta)));
      var moved = new ThermalState(total, temperature, !total.isReal());
      double shift =
          moved.groundEnergy - groundEnergy - temperature * (moved.logMeanWeight - logMeanWeight);
      results.add(
          new Nudged<>(
              beta, moved, moved.measure(observables).plus(minusFree), Measurement.exact(shift)));
    }
    return List.copyOf(results);
  }

  /** Kubo's formula: among the eigenstates, dρₘₙ/dβ = (C − ⟨C⟩)ₘₙ (pₘ − pₙ)/(Eₘ − Eₙ). */
  @Override
  public Measurement response(PauliSum cost, List<PauliSum> observables) {
    if (copies == 1 && !Operands.on(hamiltonian.sites(), cost).isReal()) {
      return new ThermalState(hamiltonian, temperature, true).response(cost, observables);
    }
    double[] change = centredElements(cost);
    for (int m = 0; m < order; m++) {
      for (int n = 0; n < order; n++) {
        double gap = Math.abs(excitations[m] - excitations[n]);
        double quotient = gap == 0 ? -1 / temperature : Math.expm1(-gap / temperature) / gap;
        double filled = change[m * order + n] * populations[Math.min(m, n)];
        change[m * order + n] = filled == 0 ? 0 : filled * quotient;
      }
    }
    double[] rotated = product(Product.PLAIN, change, vectors);
    return Measurement.exact(
            traces(product(Product.LEFT_TRANSPOSED, vectors, rotated), observables))
        .withWarnings(warnings());
  }

  /** ⟨m|C − ⟨C⟩|n⟩. */
  private double[] centredElements(PauliSum cost) {
    double[] applied = new double[vectors.length];
    for (PauliMask string : strings(cost)) {
      for (int i = 0; i < applied.length; i++) {
        applied[i] += string.element(i & (order - 1)) * vectors[i ^ string.flip()];
      }
    }
    double[] elements = product(Product.RIGHT_TRANSPOSED, vectors, applied);
    // The ground level's own block is made exactly 0 first, since 1/T would magnify its rounding.
    double ground = elements[0];
    double mean = 0;
    for (int m = 0; m < order; m++) {
      elements[m * order + m] -= ground;
      if (m < copies && isolated()) {
        Arrays.fill(elements, m * order, m * order + copies, 0);
      }
      mean += populations[m] * elements[m * order + m];
    }
    for (int m = 0; m < order; m++) {
      elements[m * order + m] -= mean;
    }
    return elements;
  }

  /** Whether the gap above the ground level is clear of rounding. */
  private boolean isolated() {
    return excitations[copies] > RESOLUTION * SpectralRange.of(hamiltonian).scale();
  }

  /** Tr(matrix × O), without the constant term of O. */
  private double[] traces(double[] matrix, List<PauliSum> observables) {
    double[] traces = new double[observables.size()];
    for (int k = 0; k < traces.length; k++) {
      for (PauliMask string : strings(observables.get(k))) {
        // An imaginary string has no trace with a real symmetric matrix.
        for (int i = 0; i < order && string.flip() < order; i++) {
          traces[k] += string.element(i) * matrix[i * order + (i ^ string.flip())];
        }
      }
    }
    return traces;
  }

  private List<PauliMask> strings(PauliSum operator) {
    return Operands.on(hamiltonian.sites(), operator).terms().stream()
        .filter(term -> term.string().size() > 0)
        .map(term -> PauliMask.of(term, operator.sites()))
        .toList();
  }

  private double[] product(Product form, double[] a, double[] b) {
    double[] product = new double[order * order];
    Dense.multiply(form, order, order, order, a, b, 0, product);
    return product;
  }
}
