package io.qep.vmc.internal.nd4j;

import io.qep.numerics.Device;
import io.qep.samplers.Chains;
import io.qep.samplers.Move;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.ops.transforms.Transforms;

/**
 * The moves and the acceptance rule of {@link io.qep.samplers.SpinChains}, on whole arrays. A sweep
 * uploads all that it needs first, its random numbers too, and downloads nothing until it is over.
 */
final class Nd4jSpinChains implements Chains {
  private final Device device;
  private final int lanes;
  private final List<Move> moves;
  private final Supplier<Function<INDArray, INDArray[]>> wavefunction;
  private final UniformRandomProvider random;
  private double[] configurations;
  private double proposals;
  private double acceptances;

  /** {@code wavefunction} uploads the parameters, and gives log ψ for the rest of the scope. */
  Nd4jSpinChains(
      DeviceBatch deviceBatch,
      List<Move> moves,
      Supplier<Function<INDArray, INDArray[]>> wavefunction,
      double[] start,
      UniformRandomProvider random) {
    device = deviceBatch.device();
    lanes = deviceBatch.lanes();
    this.moves = moves;
    this.wavefunction = wavefunction;
    this.random = random;
    configurations = start;
  }

  @Override
  public int lanes() {
    return lanes;
  }

  @Override
  public double[] configurations() {
    return configurations;
  }

  @Override
  public void sweep() {
    if (!moves.isEmpty()) {
      device.run(this::sweepInScope);
    }
  }

  private void sweepInScope() {
    Function<INDArray, INDArray[]> log = wavefunction.get();
    INDArray spins = device.upload(configurations, lanes);
    INDArray sites =
        Nd4jLocalEstimators.indicators(
            device, moves.stream().map(Move::sites).toList(), spins.columns());
    INDArray uniform = device.upload(random.doubles((long) lanes * moves.size()).toArray(), lanes);
    // u < r / (1 + r) where ½ log(u / (1 − u)) < the change of log |ψ|.
    INDArray thresholds = Transforms.log(uniform.divi(uniform.rsub(1)), false).muli(0.5);
    INDArray present = log.apply(spins)[0];
    INDArray accepted = device.zeros(lanes, 1);
    for (int m = 0; m < moves.size(); m++) {
      int move = m;
      device.run(
          () -> {
            INDArray indicator = Nd4jLocalEstimators.columns(sites, move, move + 1).dup('f');
            INDArray change =
                device.timesTransposed(device.zeros(lanes, 1).subi(2), indicator).muli(spins);
            INDArray gain = log.apply(spins.add(change))[0].subi(present);
            INDArray accept =
                Nd4jLocalEstimators.positive(
                    gain.sub(Nd4jLocalEstimators.columns(thresholds, move, move + 1)));
            if (moves.get(move).keepsMagnetization()) {
              accept.muli(Nd4jLocalEstimators.balanced(device, spins, indicator));
            }
            spins.addi(device.scaleRows(change, accept));
            present.addi(gain.muli(accept));
            accepted.addi(accept);
          });
    }
    configurations = device.download(spins);
    acceptances += device.download(accepted.sum(true, 0))[0];
    proposals += (double) lanes * moves.size();
  }

  @Override
  public double acceptance() {
    return proposals == 0 ? 0 : acceptances / proposals;
  }
}
