package io.qep.vmc.internal.nd4j;

import io.qep.numerics.Device;
import io.qep.samplers.Chains;
import io.qep.samplers.ContinuousChains.Proposal;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * Chains on a Gaussian's normal coordinates y, as whole arrays. Their density is exp(−y²/2)
 * whatever the state, so the best step is known and needs no tuning.
 */
final class Nd4jModeChains implements Chains {
  /** The best random-walk step for one coordinate. */
  private static final double WALK = 2.4;

  private final Nd4jGaussian gaussian;
  private final Device device;
  private final UniformRandomProvider random;
  private final int particles;
  private final boolean langevin;
  private final int moves;
  private double[] normal;
  private double shares;
  private int sweeps;

  Nd4jModeChains(Nd4jGaussian gaussian, double[] normal, UniformRandomProvider random) {
    this.gaussian = gaussian;
    this.normal = normal;
    this.random = random;
    device = gaussian.deviceBatch().device();
    particles = gaussian.ansatz().particles();
    langevin = gaussian.ansatz().proposal() == Proposal.MALA;
    moves = langevin ? (int) Math.ceil(2 * Math.cbrt(particles)) : 1;
  }

  double[] normal() {
    return normal;
  }

  @Override
  public int lanes() {
    return gaussian.lanes();
  }

  @Override
  public double[] configurations() {
    return device.scope(
        () ->
            device.download(
                device.times(
                    gaussian.augmented(device.upload(normal, lanes())),
                    device.upload(gaussian.host().placement(), particles + 1))));
  }

  /**
   * MALA decides for a whole chain. The coordinates are independent, so a random walk decides for
   * each.
   */
  @Override
  public void sweep() {
    int decisions = langevin ? 1 : particles;
    device.run(
        () -> {
          INDArray y = device.upload(normal, lanes());
          INDArray noise =
              device.upload(
                  ZigguratSampler.NormalizedGaussian.of(random)
                      .samples((long) normal.length * moves)
                      .toArray(),
                  lanes());
          INDArray slack =
              device.upload(
                  ZigguratSampler.Exponential.of(random)
                      .samples((long) lanes() * decisions * moves)
                      .toArray(),
                  lanes());
          INDArray accepted = device.zeros(lanes(), decisions);
          for (int m = 0; m < moves; m++) {
            INDArray kick = Nd4jLocalEstimators.columns(noise, m * particles, (m + 1) * particles);
            INDArray room = Nd4jLocalEstimators.columns(slack, m * decisions, (m + 1) * decisions);
            device.run(() -> accepted.addi(move(y, kick, room)));
          }
          normal = device.download(y);
          shares += device.download(device.rowSums(accepted).mean(true, 0))[0] / moves / decisions;
          sweeps++;
        });
  }

  /** For MALA with the step ε, the logarithm of the Hastings ratio is ε² (y² − y'²)/8. */
  private INDArray move(INDArray y, INDArray kick, INDArray slack) {
    double step = langevin ? 1.65 / Math.pow(particles, 1.0 / 6) : WALK;
    INDArray change = y.mul(langevin ? -step * step / 2 : 0).addi(kick.mul(step));
    INDArray rise = y.mul(2).addi(change).muli(change);
    INDArray accept =
        Nd4jLocalEstimators.positive(
            (langevin ? device.rowSums(rise).muli(-step * step / 8) : rise.muli(-0.5)).addi(slack));
    y.addi(langevin ? device.scaleRows(change, accept) : change.muli(accept));
    return accept;
  }

  @Override
  public double acceptance() {
    return sweeps == 0 ? 0 : shares / sweeps;
  }
}
