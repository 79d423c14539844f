package io.qep.vmc.internal.amplitude;

import io.qep.models.Seeds;
import io.qep.numerics.LinearMap;
import io.qep.vmc.ansatz.LogAmplitude;
import io.qep.vmc.internal.analysis.ConnectedElements;
import io.qep.vmc.internal.analysis.Sector;
import io.qep.vmc.internal.core.Lanes;
import io.qep.vmc.internal.core.Tile;
import io.qep.vmc.internal.spin.SpinWavefunction;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/** A user's {@link LogAmplitude} at some parameters. */
public record AmplitudeWavefunction(
    AmplitudeAnsatz ansatz, double[] parameters, GuardedAmplitude guarded)
    implements SpinWavefunction {
  /** The products from which the diagonal of S is estimated, at the least. */
  private static final int PROBES = 32;

  @Override
  public int parts() {
    return guarded.parts();
  }

  @Override
  public AmplitudeTile on(double[] configurations) {
    return new AmplitudeTile(this, configurations);
  }

  /** The configurations of a tile of any width. */
  public double[][] rows(double[] tile) {
    int spins = ansatz.space().spins();
    return Lanes.rows(tile, spins, tile.length / (spins + 1));
  }

  /** The values of log ψ, with −∞ outside the sector, where the ansatz is never asked. */
  public double[] logPsi(double[][] rows) {
    Sector sector = ansatz.space().sector();
    if (sector.isWhole()) {
      return guarded.on(rows).logPsi();
    }
    int[] inside = IntStream.range(0, rows.length).filter(k -> sector.contains(rows[k])).toArray();
    double[] log = new double[parts() * rows.length];
    Arrays.fill(log, 0, rows.length, Double.NEGATIVE_INFINITY);
    if (inside.length > 0) {
      double[] found =
          guarded
              .on(Arrays.stream(inside).mapToObj(k -> rows[k]).toArray(double[][]::new))
              .logPsi();
      for (int k = 0; k < found.length; k++) {
        log[k / inside.length * rows.length + inside[k % inside.length]] = found[k];
      }
    }
    return log;
  }

  /** The diagonal of S, from products with random signs, which make the cross terms cancel. */
  @Override
  public LinearMap preconditioner(
      List<Tile<ConnectedElements>> tiles, double[][] weights, double shift) {
    double[] diagonal = new double[parameters.length];
    UniformRandomProvider random = Seeds.stream(1);
    int rounds = (PROBES - 1) / tiles.size() + 1;
    for (int k = 0; k < rounds * tiles.size(); k++) {
      double[] row = weights[k % tiles.size()];
      double[] signs = new double[parts() * row.length];
      Arrays.setAll(
          signs, l -> (random.nextBoolean() ? 1 : -1) * Math.sqrt(row[l % row.length] / rounds));
      double[] probe = new double[parameters.length];
      tiles.get(k % tiles.size()).vjp(signs, probe);
      Arrays.setAll(diagonal, i -> diagonal[i] + probe[i] * probe[i]);
    }

    double floor = Math.max(shift, Double.MIN_NORMAL);
    return (vector, result) -> Arrays.setAll(result, i -> vector[i] / (diagonal[i] + floor));
  }
}
