package io.qep.vmc.internal.sr;

import io.qep.numerics.ConjugateGradient;
import io.qep.numerics.LinearMap;
import io.qep.numerics.Parallel;
import io.qep.numerics.Vectors;
import io.qep.vmc.internal.core.Batch;
import io.qep.vmc.internal.core.StepMatrix;
import io.qep.vmc.internal.core.StepTuning;
import io.qep.vmc.internal.core.TiedJacobian;
import io.qep.vmc.internal.core.Tile;
import io.qep.vmc.internal.core.Wavefunction;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One step of stochastic reconfiguration (Sorella 1998, arXiv:cond-mat/9803107): solves (S/τ + A +
 * shift) δ = −force.
 *
 * <p>S = Cov(O*, O). Without the stiffness A this is an explicit step τ in imaginary time, which is
 * unstable unless τ is small. With A = ⟨Ō* (H − E) Ō⟩ it is the implicit step, stable at any τ, and
 * as τ grows it becomes the Gauss–Newton step (Webber and Lindsey 2021, arXiv:2106.10558).
 */
public final class StochasticReconfiguration<C> {
  /** The most that a step may change log ψ, as a standard deviation over the samples. */
  private static final double TRUST_RADIUS = 0.3;

  private final StepTuning tuning;
  private final double scale;
  private @Nullable LinearMap preconditioner;

  /** τ and the shift are given in units of {@code scale}, the energy scale of a site. */
  public StochasticReconfiguration(StepTuning tuning, double scale) {
    this.tuning = tuning;
    this.scale = scale;
  }

  /**
   * A change of the parameters.
   *
   * @param gain the fall in energy that the full step would bring, to second order
   * @param fraction how much of the full step the trust region allowed
   * @param singular whether the metric had no inverse, so that the step keeps to its range
   */
  public record Step(double[] change, double gain, double fraction, boolean singular) {
    /** The parameters after a multiple of this step. */
    public double[] from(double[] parameters, double rate) {
      double[] moved = parameters.clone();
      Vectors.addScaled(rate * fraction, change, moved);
      return moved;
    }
  }

  /** The step down a force, with the shift raised by a factor of {@code shiftFactor}. */
  public Step step(Batch<C> all, C hamiltonian, double[] force, double shiftFactor) {
    return step(all, hamiltonian, force, shiftFactor, new double[force.length]);
  }

  /**
   * The same where the shift pulls the step towards one that is carried over, and not towards none
   * (SPRING; Goldshlager, Abrahamsen and Lin 2024, arXiv:2401.10190).
   */
  public Step step(
      Batch<C> all, C hamiltonian, double[] force, double shiftFactor, double[] carried) {
    Wavefunction<C> wavefunction = all.wavefunction();
    // Each flip of a sample tells the stiffness of its own few parameters, so the fewest samples
    // fix
    // a local one. Only the noise of the force then calls for a shift.
    boolean local = tuning.implicit() && wavefunction.regions() > 1;
    Batch<C> sampled = all.thinned(tuning.metricSamples(local ? 1 : wavefunction.dimension()));
    Batch<C> batch = wavefunction.merged(sampled);
    double[] downhill = force.clone();
    Vectors.scale(-1, downhill);
    double shift = shift(local ? all : sampled, shiftFactor);
    Vectors.addScaled(shift * scale, carried, downhill);
    wavefunction.project(downhill);

    StepTuning.Method method =
        tuning.method(wavefunction.dimension(), batch.samples() * wavefunction.parts());
    // A factorization, or a metric with no shift, would trip over the rounding of a subsampled one.
    boolean subsampled =
        tuning.use() != StepTuning.Use.SUMS
            && shift > 0
            && method == StepTuning.Method.CONJUGATE_GRADIENTS;
    double overlap = scale / tuning.timeStep();
    Optional<double[]> tied =
        tiedJacobian(wavefunction, hamiltonian)
            .filter(jacobian -> shift > 0)
            .flatMap(
                jacobian ->
                    CholeskySolvers.overTied(
                        jacobian, batch, hamiltonian, overlap, shift * scale, downhill));
    if (tied.isPresent()) {
      return limited(batch, tied.get(), Vectors.dot(downhill, tied.get()), false);
    }
    List<Tile.Metric> shares = shares(batch, hamiltonian, subsampled);
    try {
      List<double[]> means =
          IntStream.range(0, wavefunction.parts()).mapToObj(batch::meanDerivative).toList();
      var matrix = new StepMatrix(shares, means, scale, overlap, shift * scale);
      return solve(batch, matrix, downhill, shift, method);
    } finally {
      shares.forEach(Tile.Metric::release);
    }
  }

  /** Empty unless the steps of a free state are solved with it. */
  Optional<TiedJacobian<C>> tiedJacobian(Wavefunction<C> wavefunction, C hamiltonian) {
    return tuning.use() == StepTuning.Use.SAMPLES && tuning.implicit() && tuning.method().isEmpty()
        ? wavefunction.tiedJacobian(hamiltonian)
        : Optional.empty();
  }

  private Step solve(
      Batch<C> batch,
      StepMatrix matrix,
      double[] downhill,
      double shift,
      StepTuning.Method method) {
    LinearMap metric = metric(batch, matrix);
    Wavefunction<C> wavefunction = batch.wavefunction();
    Optional<double[]> direct =
        switch (method) {
          case PARAMETERS -> CholeskySolvers.overParameters(wavefunction, metric, downhill);
          case SAMPLES ->
              CholeskySolvers.overSamples(
                  batch, scale / tuning.timeStep(), shift * scale, downhill);
          case CONJUGATE_GRADIENTS -> Optional.empty();
        };
    // The rank of S is less than the number of distinct samples.
    boolean singular =
        shift == 0 && batch.distinctSamples() * wavefunction.parts() <= wavefunction.dimension();
    if (direct.isPresent() && !singular) {
      return limited(batch, direct.get(), Vectors.dot(downhill, direct.get()), false);
    }
    if (preconditioner == null || tuning.use() != StepTuning.Use.NUDGES) {
      preconditioner = wavefunction.preconditioner(batch.tiles(), batch.weights(), shift);
    }
    LinearMap inverse = preconditioner;
    ConjugateGradient limits = tuning.conjugateGradient();
    ConjugateGradient.Solution solution =
        wavefunction
            .solve(matrix, inverse, limits, downhill)
            .orElseGet(
                () ->
                    limits.solve(
                        projected(metric, wavefunction),
                        projected(inverse, wavefunction),
                        downhill));
    singular |=
        solution.singular()
            || (direct.isEmpty() && method != StepTuning.Method.CONJUGATE_GRADIENTS);
    return limited(batch, solution.x(), Vectors.dot(downhill, solution.x()), singular);
  }

  /** The diagonal shift, in units of the energy scale. */
  public double shift(Batch<C> batch, double shiftFactor) {
    double usual = tuning.diagonalShift(batch.wavefunction().dimension(), batch.samples());
    return usual + (shiftFactor - 1) * Math.max(usual, 1e-4);
  }

  /** A step that was solved for a force that differs only by a factor. */
  public Step scaled(Batch<C> batch, Step step, double factor) {
    double[] change = step.change().clone();
    Vectors.scale(factor, change);
    return limited(batch, change, factor * factor * step.gain(), step.singular());
  }

  private Step limited(Batch<C> batch, double[] change, double gain, boolean singular) {
    double spread = Math.sqrt(batch.jvp(change).variance());
    double fraction =
        Math.min(
            TRUST_RADIUS * Math.sqrt(batch.wavefunction().regions()) / spread,
            batch.wavefunction().safeFraction(change));
    return new Step(change, gain, fraction, singular);
  }

  private static LinearMap projected(LinearMap map, Wavefunction<?> wavefunction) {
    return (vector, result) -> {
      map.apply(vector, result);
      wavefunction.project(result);
    };
  }

  /**
   * The tiles see a unit vector, and energies in units of the scale, which single precision needs.
   */
  private List<Tile.Metric> shares(Batch<C> batch, C hamiltonian, boolean subsampled) {
    double overlap = scale / tuning.timeStep();
    return Parallel.map(
        batch.tiles().size(),
        t -> {
          Tile<C> tile = batch.tiles().get(t);
          double[] weights = batch.weights()[t].clone();
          Vectors.scale(1 / scale, weights);
          if (!tuning.implicit()) {
            return tile.overlap(weights, batch.wavefunction().parts(), overlap);
          }
          return subsampled
              ? tile.subsampledStiffness(hamiltonian, weights, overlap, t)
              : tile.stiffness(hamiltonian, weights, overlap);
        });
  }

  private LinearMap metric(Batch<C> batch, StepMatrix matrix) {
    double[] unit = new double[batch.wavefunction().parameters().length];
    Batch.Summation summation = batch.summation();
    return (direction, result) -> {
      double length = Math.max(Vectors.norm(direction), Double.MIN_NORMAL);
      Arrays.setAll(unit, k -> direction[k] / length);
      summation.run((t, sum) -> matrix.shares().get(t).addProduct(unit, sum), result);
      Vectors.scale(length * scale, result);
      for (double[] mean : matrix.means()) {
        Vectors.addScaled(-matrix.overlap() * Vectors.dot(mean, direction), mean, result);
      }
      Vectors.addScaled(matrix.shift(), direction, result);
    };
  }
}
