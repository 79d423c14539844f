package io.qep.vmc.internal.rbm;

import io.qep.numerics.LinearMap;
import io.qep.vmc.internal.analysis.ConnectedElements;
import io.qep.vmc.internal.core.TiedJacobian;
import io.qep.vmc.internal.core.Tile;
import io.qep.vmc.internal.spin.SpinWavefunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** An RBM, perhaps times a Jastrow factor. */
public record RbmWavefunction(
    RbmAnsatz ansatz, double[] parameters, List<Factor> factors, double guidePower)
    implements SpinWavefunction {
  /** The spins that count as one region. */
  private static final double REGION = 32;

  @Override
  public RbmWavefunction unguided() {
    return new RbmWavefunction(ansatz, parameters, factors, 1);
  }

  @Override
  public int parts() {
    return ansatz.layout().complex() ? 2 : 1;
  }

  @Override
  public RbmTile on(double[] configurations) {
    var caches = new Factor.Cache[factors.size()];
    Arrays.setAll(caches, k -> factors.get(k).on(configurations));
    return new RbmTile(this, configurations, caches);
  }

  @Override
  public LinearMap preconditioner(
      List<Tile<ConnectedElements>> tiles, double[][] weights, double shift) {
    List<LinearMap> blocks = new ArrayList<>();
    for (int k = 0; k < factors.size(); k++) {
      int factor = k;
      List<Factor.Cache> caches =
          tiles.stream().map(tile -> ((RbmTile) tile).cache(factor)).toList();
      blocks.add(factors.get(k).preconditioner(caches, weights, shift));
    }
    return (vector, result) -> blocks.forEach(block -> block.apply(vector, result));
  }

  @Override
  public void project(double[] change) {
    ansatz.sharing().project(change);
  }

  @Override
  public Optional<TiedJacobian<ConnectedElements>> tiedJacobian(ConnectedElements hamiltonian) {
    // An exact solve would fit the noise of rare flips.
    return !ansatz.space().sampler().isPolarized()
            && TiedRbmJacobian.pays(ansatz.layout(), ansatz.sharing(), hamiltonian)
        ? Optional.of(ansatz.sharing().jacobian(ansatz.layout()))
        : Optional.empty();
  }

  @Override
  public double regions() {
    return ansatz.layout().connectivity().isLocal()
        ? Math.max(1, ansatz.layout().spins() / REGION)
        : 1;
  }

  @Override
  public int dimension() {
    return ansatz.sharing().dimension();
  }

  /** As {@link WeightSharing#sets}. */
  public int[] sets() {
    return ansatz.sharing().sets();
  }
}
