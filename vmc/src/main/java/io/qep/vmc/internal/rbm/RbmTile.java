package io.qep.vmc.internal.rbm;

import static io.qep.samplers.Chains.LANES;

import io.qep.numerics.Vectors;
import io.qep.vmc.internal.analysis.ConnectedElements;
import io.qep.vmc.internal.analysis.ConnectedElements.Flip;
import io.qep.vmc.internal.spin.SpinTile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A product of factors on 64 spin configurations, with the derivatives after each flip. */
final class RbmTile extends SpinTile {
  private static final int FEWEST_ALIKE = 4;
  private static final int WIDEST_STRIDE = 16;

  private final RbmWavefunction wavefunction;
  private final int parts;
  private final Factor.Cache[] caches;

  RbmTile(RbmWavefunction wavefunction, double[] spins, Factor.Cache[] caches) {
    super(wavefunction, spins, caches);
    this.wavefunction = wavefunction;
    this.caches = caches;
    parts = wavefunction.parts();
  }

  Factor.Cache cache(int factor) {
    return caches[factor];
  }

  @Override
  public double[] logModulus() {
    double[] log = new double[parts * LANES];
    for (Factor.Cache cache : caches) {
      cache.addLog(log);
    }
    return log;
  }

  @Override
  public double[] logGuide() {
    double[] log = logModulus();
    Vectors.scale(wavefunction.guidePower(), log);
    return log;
  }

  @Override
  protected RbmTile on(double[] others) {
    return wavefunction.on(others);
  }

  @Override
  public void jvp(double[] direction, double[] change) {
    Arrays.fill(change, 0);
    for (Factor.Cache cache : caches) {
      cache.jvp(direction, change);
    }
  }

  @Override
  public void vjp(double[] value, double[] result) {
    for (Factor.Cache cache : caches) {
      cache.vjp(value, result, false);
    }
  }

  /**
   * The corner of the matrix is the one parameter that may be tied, and its derivative is constant.
   */
  @Override
  public List<double[]> jacobianFactors() {
    boolean untied = wavefunction.dimension() + 1 == wavefunction.parameters().length;
    return untied ? caches[0].jacobianFactors() : List.of();
  }

  @Override
  public Metric stiffness(ConnectedElements hamiltonian, double[] weights, double overlap) {
    return new Stiffness(hamiltonian.offDiagonal(), 1, caches, weights, overlap);
  }

  /** Flips that symmetry makes alike need not all be seen by every tile. */
  @Override
  public Metric subsampledStiffness(
      ConnectedElements hamiltonian, double[] weights, double overlap, int number) {
    List<Flip> all = hamiltonian.offDiagonal();
    int stride =
        Math.max(
            1, Math.min(WIDEST_STRIDE, wavefunction.ansatz().sharing().images() / FEWEST_ALIKE));
    List<Flip> flips =
        IntStream.range(0, all.size())
            .filter(k -> (k + number) % stride == 0)
            .mapToObj(all::get)
            .toList();
    boolean single = flips.stream().allMatch(flip -> flip.sites().length == 1);
    Factor.Jacobian[] jacobians =
        single
            ? Arrays.stream(caches).map(Factor.Cache::inFloats).toArray(Factor.Jacobian[]::new)
            : caches;
    return new Stiffness(flips, stride, jacobians, weights, overlap);
  }

  /** A flip and its strength ½ weight × |Hₛₛ' ψ(s')/ψ(s)| in each lane. */
  private record Spring(int[] sites, double[] strength) {}

  private final class Stiffness implements Metric {
    private final List<Spring> followed = new ArrayList<>();
    private final List<Spring> recomputed = new ArrayList<>();
    private final double[] overlapStrength = new double[LANES];
    private final double[] change = new double[parts * LANES];
    private final double[] difference = new double[parts * LANES];

    private final Factor.Jacobian[] jacobians;

    /** Each flip stands for {@code stride} of them. */
    Stiffness(
        List<Flip> flips,
        int stride,
        Factor.Jacobian[] jacobians,
        double[] weights,
        double overlap) {
      this.jacobians = jacobians;
      Arrays.setAll(overlapStrength, l -> overlap * weights[l]);
      for (Flip flip : flips) {
        double[] strength = hopping(flip);
        for (int l = 0; l < LANES; l++) {
          strength[l] *= stride * weights[l] / 2;
        }
        (canUpdate(flip.sites()) ? followed : recomputed).add(new Spring(flip.sites(), strength));
      }
    }

    @Override
    public void addProduct(double[] direction, double[] result) {
      Arrays.fill(change, 0);
      for (Factor.Jacobian jacobian : jacobians) {
        jacobian.jvp(direction, change);
      }
      for (int k = 0; k < followed.size(); k++) {
        Spring spring = followed.get(k);
        Arrays.fill(difference, 0);
        for (Factor.Jacobian jacobian : jacobians) {
          jacobian.jvpDifference(spring.sites(), direction, difference);
        }
        weigh(difference, spring.strength());
        for (Factor.Jacobian jacobian : jacobians) {
          jacobian.vjpDifference(spring.sites(), difference, result);
        }
      }
      weigh(change, overlapStrength);
      for (Factor.Jacobian jacobian : jacobians) {
        jacobian.vjp(change, result, true);
      }
      for (int r = 0; r < recomputed.size(); r++) {
        Spring spring = recomputed.get(r);
        SpinTile other = flipped(spring.sites());
        other.jvp(direction, difference);
        jvp(direction, change);
        Arrays.setAll(difference, k -> difference[k] - change[k]);
        weigh(difference, spring.strength());
        other.vjp(difference, result);
        Arrays.setAll(difference, k -> -difference[k]);
        vjp(difference, result);
      }
    }

    private void weigh(double[] value, double[] strength) {
      for (int l = 0; l < LANES; l++) {
        value[l] *= strength[l];
      }
      for (int k = LANES; k < value.length; k++) {
        value[k] *= strength[k - LANES];
      }
    }
  }
}
