package io.qep.vmc.internal.projected;

import static io.qep.samplers.Chains.LANES;

import io.qep.samplers.Chains;
import io.qep.vmc.internal.core.Tile;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A projected state on 64 configurations. One pass over the images gives ψ, the local values of one
 * list of operators and, if they were asked for, the rows of the Jacobian. Anything else takes
 * another pass.
 */
final class ProjectedTile implements Tile<LocalTerms>, Serializable {
  private static final long serialVersionUID = 1;

  private final ProjectedWavefunction wavefunction;
  private final double[] configurations;
  private final UUID operators;

  /** The rows log |ψ| and phase. */
  private final double[] log = new double[2 * LANES];

  private final double[] logGuide = new double[LANES];
  private final double[] values;

  /** The {@link Evaluation#row} of each lane, which is empty until it is needed. */
  private float[][] rows;

  /** The number of an image on each lane, drawn by its share of the guide. */
  private final transient Function<UniformRandomProvider, int[]> images;

  ProjectedTile(
      ProjectedWavefunction wavefunction,
      double[] configurations,
      LocalTerms wanted,
      boolean derive) {
    this.wavefunction = wavefunction;
    this.configurations = configurations;
    operators = wanted.identity();
    byte[][] samples = GuideChains.bytes(configurations);
    Orbits orbits = wanted.orbits();
    List<Orbits.First> firsts =
        orbits.serve(wavefunction.projection())
            ? Arrays.stream(samples).map(orbits::first).toList()
            : List.of();
    List<Evaluation> found =
        firsts.isEmpty()
            ? Evaluation.all(wavefunction, samples, wanted, derive)
            : wavefunction.table(wanted, derive).on(wavefunction, samples, firsts);
    values = new double[found.get(0).values().length * LANES];
    for (int l = 0; l < LANES; l++) {
      Evaluation own = found.get(l);
      logGuide[l] = own.logGuide();
      log[l] = own.logModulus();
      boolean negated = !firsts.isEmpty() && firsts.get(l).symmetry().coefficient() < 0;
      log[LANES + l] = own.phase() - (!negated ? 0 : own.phase() > 0 ? Math.PI : -Math.PI);
      for (int k = 0; k < own.values().length; k++) {
        values[k * LANES + l] = own.values()[k];
      }
    }
    rows = found.stream().map(Evaluation::row).toArray(float[][]::new);
    images =
        random ->
            IntStream.range(0, LANES)
                .map(
                    l -> {
                      int image = GuideChains.draw(found.get(l).shares(), random);
                      return firsts.isEmpty()
                          ? image
                          : orbits.place(image, firsts.get(l).symmetry());
                    })
                .toArray();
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
    ((GuideChains) chains).walkOn(images);
  }

  @Override
  public void localValues(LocalTerms wanted, double[] result) {
    double[] own =
        wanted.identity().equals(operators)
            ? values
            : wavefunction.on(configurations, wanted, false).values;
    System.arraycopy(own, 0, result, 0, own.length);
  }

  private float[][] stored() {
    if (rows[0].length == 0) {
      rows =
          wavefunction.on(
                  configurations,
                  LocalTerms.none(wavefunction.projection().sampler().sector()),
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
    for (int r = 0; r < wavefunction.parts() * LANES; r++) {
      float[] own = stored()[r % LANES];
      int from = r / LANES * parameters;
      float factor = (float) (factors[r % LANES] * unscaling(r));
      for (int k = 0; k < parameters; k++) {
        result[r * parameters + k] = factor * own[from + k];
      }
    }
  }

  @Override
  public void jvp(double[] direction, double[] change) {
    for (int r = 0; r < change.length; r++) {
      float[] own = stored()[r % LANES];
      int from = r / LANES * direction.length;
      double sum = 0;
      for (int k = 0; k < direction.length; k++) {
        sum += own[from + k] * direction[k];
      }
      change[r] = sum * unscaling(r);
    }
  }

  @Override
  public void vjp(double[] value, double[] result) {
    for (int r = 0; r < value.length; r++) {
      float[] own = stored()[r % LANES];
      int from = r / LANES * result.length;
      double factor = value[r] * unscaling(r);
      for (int k = 0; k < result.length; k++) {
        result[k] += factor * own[from + k];
      }
    }
  }

  @Override
  public Metric stiffness(LocalTerms hamiltonian, double[] weights, double overlap) {
    return overlap(weights, wavefunction.parts(), overlap);
  }
}
