package io.qep.vmc.internal.excited;

import static io.qep.samplers.Chains.LANES;

import io.qep.numerics.Parallel;
import io.qep.numerics.Vectors;
import io.qep.vmc.internal.core.Ansatz;
import io.qep.vmc.internal.core.Batch;
import io.qep.vmc.internal.core.LocalValues;
import io.qep.vmc.internal.core.Tile;
import io.qep.vmc.internal.core.Wavefunction;
import io.qep.vmc.internal.sr.StochasticReconfiguration;
import java.util.Arrays;
import java.util.List;

/**
 * States ψ = ψ₀ f with f = v · O + c, on samples of |ψ₀|². They span the tangent space of the
 * ansatz at ψ₀. A vector holds v, and then c. Nothing is divided by f, so its nodes do no harm.
 */
final class TangentSpace<C> {
  /** The largest change of a parameter in a central difference. */
  private static final double DIFFERENCE = 1e-4;

  private final Ansatz<?, C> ansatz;
  private final List<double[]> configurations;
  private final Batch<C> batch;
  private final C operators;

  /** (A ψ₀)/ψ₀, as [operator][sample]. */
  private final double[][] local;

  /**
   * A state on the samples.
   *
   * @param values f
   * @param images (A ψ)/ψ₀, as [operator][sample]
   */
  record Column(double[] vector, double[] values, double[][] images) {
    /** Σ coefficient × column, over as many columns as there are coefficients. */
    static Column combine(List<Column> columns, double... coefficients) {
      Column first = columns.get(0);
      int samples = first.values.length;
      var sum =
          new Column(
              new double[first.vector.length],
              new double[samples],
              new double[first.images.length][samples]);
      for (int k = 0; k < coefficients.length; k++) {
        sum.add(coefficients[k], columns.get(k));
      }
      return sum;
    }

    void add(double factor, Column other) {
      Vectors.addScaled(factor, other.vector, vector);
      Vectors.addScaled(factor, other.values, values);
      for (int a = 0; a < images.length; a++) {
        Vectors.addScaled(factor, other.images[a], images[a]);
      }
    }

    /** The mean of f × a function on the samples, which is an overlap of two states. */
    double dot(double[] function) {
      return Vectors.dot(values, function) / values.length;
    }

    /** ⟨A⟩ of the first operator. */
    double energy() {
      return dot(images[0]) / dot(values);
    }

    /** ((A − ⟨A⟩) ψ)/ψ₀ for the first operator, which is zero on every sample of an eigenstate. */
    double[] residual() {
      double[] residual = images[0].clone();
      Vectors.addScaled(-energy(), values, residual);
      return residual;
    }

    double variance() {
      double[] residual = residual();
      return Vectors.dot(residual, residual) / Vectors.dot(values, values);
    }
  }

  /** Evaluates ψ₀, and the local values of so many compiled operators. */
  TangentSpace(
      Ansatz<?, C> ansatz,
      Wavefunction<C> origin,
      List<double[]> configurations,
      C operators,
      int count) {
    this.ansatz = ansatz;
    this.configurations = configurations;
    this.operators = operators;
    batch = Batch.of(origin, configurations);
    local = new double[count][batch.samples()];
    Parallel.forEach(configurations.size(), t -> addLocal(1, batch.tiles().get(t), t, local));
  }

  /** ψ₀ itself. */
  Column origin() {
    double[] vector = new double[batch.wavefunction().parameters().length + 1];
    vector[vector.length - 1] = 1;
    return column(vector);
  }

  /** (A ψ)/ψ₀ = f A_loc + d A_loc/dε, where the parameters move by ε v. */
  Column column(double[] vector) {
    double[] direction = Arrays.copyOf(vector, vector.length - 1);
    double[][] pushed = batch.jvp(direction).rows();
    double[] values = new double[batch.samples()];
    Arrays.setAll(values, s -> pushed[s / LANES][s % LANES] + vector[direction.length]);
    double[][] images = new double[local.length][values.length];
    double largest = Arrays.stream(direction).map(Math::abs).max().orElse(0);
    for (int sign = -1; sign <= 1 && largest > 0; sign += 2) {
      double epsilon = sign * DIFFERENCE / largest;
      double[] parameters = batch.wavefunction().parameters().clone();
      Vectors.addScaled(epsilon, direction, parameters);
      Wavefunction<C> moved = ansatz.at(parameters);
      Parallel.forEach(
          configurations.size(),
          t -> addLocal(0.5 / epsilon, moved.on(configurations.get(t)), t, images));
    }
    for (int a = 0; a < local.length; a++) {
      for (int s = 0; s < values.length; s++) {
        images[a][s] += values[s] * local[a][s];
      }
    }
    return new Column(vector, values, images);
  }

  private void addLocal(double factor, Tile<C> tile, int t, double[][] sums) {
    double[] values = new double[sums.length * LANES];
    tile.localValues(operators, values);
    for (int a = 0; a < sums.length; a++) {
      for (int l = 0; l < LANES; l++) {
        sums[a][t * LANES + l] += factor * values[a * LANES + l];
      }
    }
  }

  /** The direction (A + shift)⁻¹ Cov(O, residual), in which a state is to be improved. */
  Column correction(
      double[] residual, StochasticReconfiguration<C> reconfiguration, C hamiltonian) {
    double[][] rows = new double[configurations.size()][];
    Arrays.setAll(rows, t -> Arrays.copyOfRange(residual, t * LANES, (t + 1) * LANES));
    double[] force = batch.covariance(new LocalValues(rows, batch.weights()));
    double[] change = reconfiguration.step(batch, hamiltonian, force, 1).change();
    return column(Arrays.copyOf(change, change.length + 1));
  }
}
