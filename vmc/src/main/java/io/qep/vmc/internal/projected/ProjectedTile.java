package io.qep.vmc.internal.projected;

import static io.qep.samplers.Chains.LANES;

import io.qep.samplers.Chains;
import io.qep.vmc.internal.core.Tile;
import java.io.Serializable;
import java.util.List;
import java.util.UUID;

/**
 * A projected state on 64 configurations. One pass over the images gives ψ, the local values of one
 * list of operators and, if they were asked for, the rows of the Jacobian. Anything else takes
 * another pass.
 */
final class ProjectedTile implements Tile<LocalTerms>, Serializable {
  private static final long serialVersionUID = 1;

  /** Stands for ψ/√q on a node. A weight times a local value is then what it tends to there. */
  private static final double TINY = 1e-60;

  private final ProjectedWavefunction wavefunction;
  private final double[] configurations;
  private final UUID operators;

  /** The rows log |ψ| and phase. */
  private final double[] log = new double[2 * LANES];

  private final double[] logGuide = new double[LANES];
  private final double[] values;

  /** O × |ψ|/√q, which is finite on a node. It is empty until it is needed. */
  private float[] rows = new float[0];

  private final transient double[][] terms;

  ProjectedTile(
      ProjectedWavefunction wavefunction,
      double[] configurations,
      LocalTerms wanted,
      boolean derive) {
    this.wavefunction = wavefunction;
    this.configurations = configurations;
    operators = wanted.identity();
    Projection projection = wavefunction.projection();
    int parts = wavefunction.parts();
    Images.Terms found =
        wavefunction.images().apply(wanted, GuideChains.bytes(configurations), derive);
    terms = found.values();
    values = new double[wanted.operators().count() * parts * LANES];
    if (derive) {
      rows = new float[Math.multiplyExact(parts * LANES, projection.size())];
    }
    for (int l = 0; l < LANES; l++) {
      double guide = projection.guide(terms[l]);
      double x = projection.sum(terms[l], 0) / guide;
      double y = projection.sum(terms[l], 1) / guide;
      x = Math.hypot(x, y) < TINY ? TINY : x;
      double size = Math.hypot(x, y);
      logGuide[l] = Math.log(guide);
      log[l] = logGuide[l] + Math.log(size);
      log[LANES + l] = Math.atan2(y, x);
      for (int a = 0; a < found.applied()[l].length; a++) {
        double real = projection.sum(found.applied()[l][a], 0) / guide;
        double imaginary = projection.sum(found.applied()[l][a], 1) / guide;
        values[a * parts * LANES + l] = (real * x + imaginary * y) / (size * size);
        if (parts == 2) {
          values[(2 * a + 1) * LANES + l] = (imaginary * x - real * y) / (size * size);
        }
      }
      if (derive) {
        found.derivatives().write(l, x / size / guide, -y / size / guide, rows);
      }
    }
  }

  @Override
  public double[] configurations() {
    return configurations;
  }

  @Override
  public double[] logModulus() {
    return log;
  }

  @Override
  public double[] logGuide() {
    return logGuide;
  }

  @Override
  public void steer(Chains chains) {
    ((GuideChains) chains).chooseImages(terms);
  }

  @Override
  public void localValues(LocalTerms wanted, double[] result) {
    double[] own =
        wanted.identity().equals(operators)
            ? values
            : wavefunction.on(configurations, wanted, false).values;
    System.arraycopy(own, 0, result, 0, own.length);
  }

  private float[] stored() {
    if (rows.length == 0) {
      rows =
          wavefunction.on(
                  configurations,
                  LocalTerms.of(List.of(), wavefunction.projection().sampler().sector()),
                  true)
              .rows;
    }
    return rows;
  }

  /** What turns a stored row into one of O. */
  private double unscaling(int row) {
    return Math.exp(logGuide[row % LANES] - log[row % LANES]);
  }

  @Override
  public void rows(double[] factors, int parameters, float[] result) {
    float[] own = stored();
    for (int r = 0; r < own.length / parameters; r++) {
      float factor = (float) (factors[r % LANES] * unscaling(r));
      for (int k = r * parameters; k < (r + 1) * parameters; k++) {
        result[k] = factor * own[k];
      }
    }
  }

  @Override
  public void jvp(double[] direction, double[] change) {
    float[] own = stored();
    for (int r = 0; r < change.length; r++) {
      double sum = 0;
      for (int k = 0; k < direction.length; k++) {
        sum += own[r * direction.length + k] * direction[k];
      }
      change[r] = sum * unscaling(r);
    }
  }

  @Override
  public void vjp(double[] value, double[] result) {
    float[] own = stored();
    for (int r = 0; r < value.length; r++) {
      double factor = value[r] * unscaling(r);
      for (int k = 0; k < result.length; k++) {
        result[k] += factor * own[r * result.length + k];
      }
    }
  }

  @Override
  public Metric stiffness(LocalTerms hamiltonian, double[] weights, double overlap) {
    return overlap(weights, wavefunction.parts(), overlap);
  }
}
