package io.qep.vmc.internal.amplitude;

import io.qep.models.Seeds;
import io.qep.vmc.internal.analysis.ConnectedElements;
import io.qep.vmc.internal.core.Tile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/** The derivatives of a user's wavefunction on a tile of any width, taken when first needed. */
public final class AmplitudeJacobian {
  /** The most flips of one sample that enter the stiffness. */
  private static final int MOST_FLIPS = 4;

  private final AmplitudeWavefunction wavefunction;
  private final double[] spins;
  private GuardedAmplitude.@Nullable Samples samples;

  /** A flip of one lane's configuration, with the strength ½ weight × |Hₛₛ' ψ(s')/ψ(s)|. */
  private record Spring(int lane, double[] flipped, double strength) {}

  public AmplitudeJacobian(AmplitudeWavefunction wavefunction, double[] spins) {
    this.wavefunction = wavefunction;
    this.spins = spins;
  }

  private GuardedAmplitude.Samples samples() {
    if (samples == null) {
      samples = wavefunction.guarded().on(wavefunction.rows(spins));
    }
    return samples;
  }

  public void jvp(double[] direction, double[] change) {
    double[] values = samples().jvp(direction);
    System.arraycopy(values, 0, change, 0, values.length);
  }

  public void vjp(double[] value, double[] result) {
    samples().addVjp(value, result);
  }

  public List<double[]> factors() {
    return samples().jacobianFactors();
  }

  /**
   * As {@link Tile#stiffness}. Each flip costs an evaluation, so a sample with many stands for them
   * by a few, drawn in proportion to their strength. The mean is the same, and it only steers the
   * step.
   *
   * @param hoppings for each flip, the row |Hₛₛ' ψ(s')/ψ(s)|
   */
  public Tile.Metric stiffness(
      List<ConnectedElements.Flip> flips,
      List<double[]> hoppings,
      double[] weights,
      double overlap) {
    double[][] rows = wavefunction.rows(spins);
    UniformRandomProvider random = Seeds.stream(Arrays.hashCode(spins));
    List<Spring> springs = new ArrayList<>();
    for (int l = 0; l < rows.length; l++) {
      int lane = l;
      double[] sizes =
          thinned(hoppings.stream().mapToDouble(row -> row[lane]).toArray(), random.nextDouble());
      for (int f = 0; f < sizes.length; f++) {
        if (sizes[f] * weights[l] > 0) {
          double[] flipped = rows[l].clone();
          Arrays.stream(flips.get(f).sites()).forEach(site -> flipped[site] *= -1);
          springs.add(new Spring(l, flipped, weights[l] * sizes[f] / 2));
        }
      }
    }
    GuardedAmplitude.Samples ends =
        springs.isEmpty()
            ? null
            : wavefunction
                .guarded()
                .on(springs.stream().map(Spring::flipped).toArray(double[][]::new));
    return (direction, result) -> {
      double[] here = samples().jvp(direction);
      double[] forces = new double[here.length];
      Arrays.setAll(forces, k -> overlap * weights[k % rows.length] * here[k]);
      if (ends != null) {
        double[] there = ends.jvp(direction);
        for (int k = 0; k < there.length; k++) {
          Spring spring = springs.get(k % springs.size());
          int start = k / springs.size() * rows.length + spring.lane();
          there[k] = spring.strength() * (there[k] - here[start]);
          forces[start] -= there[k];
        }
        ends.addVjp(there, result);
      }
      samples().addVjp(forces, result);
    };
  }

  /** Systematic sampling: evenly spaced marks along the sizes, from a random offset. */
  private static double[] thinned(double[] sizes, double offset) {
    if (Arrays.stream(sizes).filter(size -> size > 0).count() <= MOST_FLIPS) {
      return sizes;
    }
    double spacing = Arrays.stream(sizes).sum() / MOST_FLIPS;
    double[] kept = new double[sizes.length];
    double reach = offset;
    for (int f = 0; f < sizes.length; f++) {
      double next = reach + sizes[f] / spacing;
      kept[f] = spacing * (Math.floor(next) - Math.floor(reach));
      reach = next;
    }
    return kept;
  }
}
