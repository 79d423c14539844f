package io.qep.vmc;

import io.qep.models.Lattice;
import io.qep.models.LatticeModel;
import io.qep.models.Seeds;
import io.qep.samplers.Chains;
import io.qep.vmc.internal.analysis.ConnectedElements;
import io.qep.vmc.internal.core.Batch;
import io.qep.vmc.internal.core.Tile;
import java.util.Random;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** The hot loops on 64 configurations of a ring of 32, for the bytes that they allocate. */
@State(Scope.Thread)
public class LoopBenchmark {
  private final double[] parameters = new Random(1).doubles(33 * 33, -0.1, 0.1).toArray();
  private final PlainRbm rbm =
      new PlainRbm(LatticeModel.ising(Lattice.ring(32), 1, 1).hamiltonian(), parameters);
  private final Batch<ConnectedElements> batch = rbm.sample();
  private final Chains chains = batch.wavefunction().startChains(Seeds.stream(1));
  private final Tile<ConnectedElements> tile = batch.tiles().get(0);
  private final Tile.Metric metric =
      tile.subsampledStiffness(rbm.problem().compiled(), batch.weights()[0], 1, 0);
  private final double[] result = new double[parameters.length];

  @Benchmark
  public void sweep() {
    chains.sweep();
  }

  @Benchmark
  public void localEnergy() {
    tile.localValues(rbm.problem().compiled(), result);
  }

  @Benchmark
  public void metricProduct() {
    metric.addProduct(parameters, result);
  }
}
