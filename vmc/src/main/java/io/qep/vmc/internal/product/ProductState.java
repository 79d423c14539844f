package io.qep.vmc.internal.product;

import io.qep.models.BadInputException;
import io.qep.models.Pauli;
import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import io.qep.models.Require;
import io.qep.models.solver.Amplitudes;
import io.qep.models.solver.CentralDifference;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Nudged;
import io.qep.models.solver.Response;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import io.qep.numerics.Parallel;
import io.qep.numerics.Vectors;
import io.qep.vmc.internal.analysis.MeanField;
import io.qep.vmc.internal.spin.SpinSystem;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A local minimum of the energy among the states in which each spin has a Bloch vector of its own.
 */
public final class ProductState implements State<PauliSum> {
  private static final double TOLERANCE = 1e-12;
  private static final int MOST_SWEEPS = 20_000;

  /** The largest term of the nudge that stands for β → 0, over the largest of H. */
  private static final double SMALL_NUDGE = 1e-5;

  private static final Warning UNSETTLED =
      new Warning(
          "not converged",
          "the product state was still turning, as it does at a transition of the mean field, so outputs and gradients may be off");
  private static final Warning TIED =
      new Warning(
          "broken symmetry",
          "another product state has the same energy, so outputs that tell them apart are arbitrary. Add a field that splits them");

  private final PauliSum hamiltonian;

  /** ⟨X⟩, ⟨Y⟩ and ⟨Z⟩ of each spin in turn. */
  private final double[] bloch;

  private final List<Warning> warnings = new ArrayList<>();

  /** The minimum that is downhill from some Bloch vectors. */
  private ProductState(PauliSum hamiltonian, double[] start) {
    this.hamiltonian = hamiltonian;
    var field = new MeanField(hamiltonian);
    bloch = field.settle(start.clone(), TOLERANCE, MOST_SWEEPS).bloch();
    double[] next = field.settle(bloch.clone(), TOLERANCE, 1).bloch();
    Vectors.addScaled(-1, bloch, next);
    if (Vectors.norm(next) > 1e-8) {
      warnings.add(UNSETTLED);
    }
  }

  /** The lowest of the minima that some starts lead to. */
  public static ProductState lowest(PauliSum hamiltonian, boolean precise, long seed) {
    List<ProductState> found =
        SpinSystem.of(hamiltonian, precise, () -> false, seed).minima().stream()
            .limit(2)
            .map(well -> new ProductState(hamiltonian, well.bloch()))
            .sorted(Comparator.comparingDouble(state -> state.mean(hamiltonian)))
            .toList();
    ProductState best = found.get(0);
    ProductState next = found.get(found.size() - 1);
    if (best.logFidelity(next) < -1e-4
        && next.mean(hamiltonian) - best.mean(hamiltonian)
            < 1e-9 * hamiltonian.largestCoefficient()) {
      best.warnings.add(TIED);
    }
    return best;
  }

  private static int index(Pauli axis) {
    return switch (axis) {
      case X -> 0;
      case Y -> 1;
      case Z -> 2;
    };
  }

  private double component(int site, Pauli axis) {
    return bloch[3 * site + index(axis)];
  }

  private double mean(PauliString string) {
    double product = 1;
    for (int k = 0; k < string.size(); k++) {
      product *= component(string.site(k), string.factor(k));
    }
    return product;
  }

  private double mean(PauliSum operator) {
    if (operator.sites() != hamiltonian.sites()) {
      throw new BadInputException(
          operator
              + " is defined on "
              + operator.sites()
              + " spins, and the state has "
              + hamiltonian.sites());
    }
    return operator.terms().stream()
        .mapToDouble(term -> term.coefficient() * mean(term.string()))
        .sum();
  }

  private double logFidelity(ProductState other) {
    double sum = 0;
    for (int i = 0; i < bloch.length; i += 3) {
      double squares = 0;
      for (int k = i; k < i + 3; k++) {
        squares += (bloch[k] - other.bloch[k]) * (bloch[k] - other.bloch[k]);
      }
      sum += Math.log1p(-Math.min(1, squares / 4));
    }
    return sum;
  }

  @Override
  public Estimate energy() {
    return Estimate.exact(mean(hamiltonian));
  }

  /**
   * Only terms that share a spin are correlated. Each such pair is counted at the first that they
   * share.
   */
  @Override
  public double variance() {
    List<List<PauliSum.Term>> termsAt =
        Stream.<List<PauliSum.Term>>generate(ArrayList::new).limit(hamiltonian.sites()).toList();
    for (PauliSum.Term term : hamiltonian.terms()) {
      for (int k = 0; k < term.string().size(); k++) {
        termsAt.get(term.string().site(k)).add(term);
      }
    }
    double sum = 0;
    for (int site = 0; site < termsAt.size(); site++) {
      for (PauliSum.Term left : termsAt.get(site)) {
        for (PauliSum.Term right : termsAt.get(site)) {
          sum +=
              left.coefficient()
                  * right.coefficient()
                  * covariance(left.string(), right.string(), site);
        }
      }
    }
    return Math.max(0, sum);
  }

  /**
   * By σᵢσⱼ = δᵢⱼ + i εᵢⱼₖσₖ on each shared spin. It is 0 unless the first of those is {@code
   * site}.
   */
  private double covariance(PauliString left, PauliString right, int site) {
    double real = 1;
    double imaginary = 0;
    for (int a = 0, b = 0; a < left.size() || b < right.size(); ) {
      int i = a < left.size() ? left.site(a) : Integer.MAX_VALUE;
      int j = b < right.size() ? right.site(b) : Integer.MAX_VALUE;
      if (i != j) {
        double factor = i < j ? component(i, left.factor(a++)) : component(j, right.factor(b++));
        real *= factor;
        imaginary *= factor;
      } else if (i < site) {
        return 0;
      } else {
        int first = index(left.factor(a++));
        int second = index(right.factor(b++));
        if (first != second) {
          double third = ((first + 1) % 3 == second ? 1 : -1) * bloch[3 * i + 3 - first - second];
          double turned = -imaginary * third;
          imaginary = real * third;
          real = turned;
        }
      }
    }
    return real - mean(left) * mean(right);
  }

  @Override
  public List<Warning> warnings() {
    return List.copyOf(warnings);
  }

  @Override
  public Optional<String> ansatz() {
    return Optional.of("product state of " + hamiltonian.sites() + " spins");
  }

  @Override
  public Optional<Amplitudes> amplitudes() {
    int spins = hamiltonian.sites();
    if (spins > Amplitudes.MOST_SPINS) {
      return Optional.empty();
    }
    double[] real = new double[1 << spins];
    double[] imaginary = new double[1 << spins];
    real[0] = 1;
    for (int i = 0; i < spins; i++) {
      double half = Math.acos(Math.max(-1, Math.min(1, component(i, Pauli.Z)))) / 2;
      double azimuth = Math.atan2(component(i, Pauli.Y), component(i, Pauli.X));
      double along = Math.sin(half) * Math.cos(azimuth);
      double across = Math.sin(half) * Math.sin(azimuth);
      double up = Math.cos(half);
      for (int k = 0; k < 1 << i; k++) {
        real[k | 1 << i] = real[k] * along - imaginary[k] * across;
        imaginary[k | 1 << i] = real[k] * across + imaginary[k] * along;
        real[k] *= up;
        imaginary[k] *= up;
      }
    }
    return Optional.of(new Amplitudes(real, imaginary));
  }

  @Override
  public Measurement measure(List<PauliSum> observables) {
    return Measurement.exact(observables.stream().mapToDouble(this::mean).toArray());
  }

  @Override
  public List<Nudged<PauliSum>> nudge(PauliSum cost, double[] betas, List<PauliSum> observables) {
    Measurement before = measure(observables).times(-1);
    List<Nudged<PauliSum>> results = new ArrayList<>();
    for (double beta : betas) {
      var moved =
          new ProductState(hamiltonian.plus(cost.times(Require.finite("beta", beta))), bloch);
      results.add(
          new Nudged<>(
              beta,
              moved,
              moved.measure(observables).plus(before).withWarnings(moved.warnings),
              Measurement.exact(moved.energy().mean() - energy().mean())));
    }
    return results;
  }

  @Override
  public Measurement response(PauliSum cost, List<PauliSum> observables) {
    return respond(cost, observables).slopes();
  }

  @Override
  public List<Response> responses(List<PauliSum> sources, List<PauliSum> observables) {
    return Parallel.map(sources.size(), k -> respond(sources.get(k), observables));
  }

  private Response respond(PauliSum cost, List<PauliSum> observables) {
    double beta = SMALL_NUDGE * hamiltonian.largestCoefficient() / cost.largestCoefficient();
    if (!(beta > 0 && Double.isFinite(beta))) {
      return Response.of(Measurement.exact(new double[observables.size()]), 0);
    }
    CentralDifference<PauliSum> sides =
        CentralDifference.of(nudge(cost, new double[] {beta, -beta}, observables));
    double distance =
        -((ProductState) sides.plus().state()).logFidelity((ProductState) sides.minus().state());
    return Response.of(
        sides.checkedSlopes(1e-3 * SMALL_NUDGE), distance / (sides.span() * sides.span()));
  }
}
