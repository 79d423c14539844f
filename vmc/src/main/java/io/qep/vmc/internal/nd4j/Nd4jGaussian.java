package io.qep.vmc.internal.nd4j;

import io.qep.models.ParticleOperator;
import io.qep.numerics.Device;
import io.qep.numerics.LinearMap;
import io.qep.samplers.Chains;
import io.qep.vmc.internal.core.Tile;
import io.qep.vmc.internal.gaussian.GaussianAnsatz;
import io.qep.vmc.internal.gaussian.GaussianWavefunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.nd4j.linalg.api.ndarray.INDArray;

/** A Gaussian on ND4J, with the formulas of {@code GaussianTile}. */
record Nd4jGaussian(GaussianWavefunction host, GaussianAnsatz ansatz, DeviceBatch deviceBatch)
    implements Nd4jWavefunction<List<ParticleOperator>> {
  @Override
  public Tile<List<ParticleOperator>> on(double[] configurations) {
    return new Samples(this, ansatz, deviceBatch.device(), configurations);
  }

  @Override
  public Chains startChains(UniformRandomProvider random) {
    return new Nd4jModeChains(
        this,
        ZigguratSampler.NormalizedGaussian.of(random)
            .samples((long) ansatz.particles() * lanes())
            .toArray(),
        random);
  }

  @Override
  public Chains continueChains(Chains previous, UniformRandomProvider random) {
    return new Nd4jModeChains(this, ((Nd4jModeChains) previous).normal(), random);
  }

  @Override
  public LinearMap preconditioner(
      List<Tile<List<ParticleOperator>>> tiles, double[][] weights, double shift) {
    return host.preconditioner(List.of(), weights, shift);
  }

  /** Coordinates with a column of ones after them. */
  INDArray augmented(INDArray coordinates) {
    INDArray all = deviceBatch.device().zeros(lanes(), coordinates.columns() + 1L).addi(1);
    Nd4jLocalEstimators.columns(all, 0, coordinates.columns()).assign(coordinates);
    return all;
  }

  private record Samples(
      Nd4jGaussian gaussian, GaussianAnsatz ansatz, Device device, double[] positions)
      implements Tile<List<ParticleOperator>> {
    @Override
    public double[] configurations() {
      return positions;
    }

    private int side() {
      return ansatz.particles() + 1;
    }

    private INDArray augmented() {
      return gaussian.augmented(device.upload(positions, gaussian.lanes()));
    }

    /** Does some work on x = (z, 1), and downloads its result. */
    private double[] withX(Function<INDArray, INDArray> work) {
      int side = side();
      double[] toUnits = new double[side * side];
      for (int i = 0; i < side - 1; i++) {
        toUnits[i * side + i] = 1 / ansatz.lengths()[i];
        toUnits[i * side + side - 1] = -ansatz.centre()[i] / ansatz.lengths()[i];
      }
      toUnits[side * side - 1] = 1;
      return device.scope(
          () ->
              device.download(work.apply(device.times(augmented(), device.upload(toUnits, side)))));
    }

    private INDArray image(INDArray x, double[] parameters) {
      return device.times(x, device.upload(ansatz.unpack(parameters), side()));
    }

    private INDArray form(INDArray x, INDArray image) {
      return device.rowSums(image.mul(x)).muli(0.5);
    }

    @Override
    public double[] logModulus() {
      return withX(x -> form(x, image(x, gaussian.parameters())));
    }

    @Override
    public void localValues(List<ParticleOperator> operators, double[] values) {
      int side = side();
      double[] exponent = ansatz.unpack(gaussian.parameters());
      double[] kinetic = new double[side * operators.size()];
      double[] constants = new double[operators.size()];
      for (int k = 0; k < operators.size(); k++) {
        double[] factors = kineticFactors(operators.get(k));
        for (int i = 0; i < side; i++) {
          kinetic[k * side + i] = -factors[i];
          constants[k] -= factors[i] * exponent[i * side + i];
        }
      }
      double[] found =
          withX(
              x -> {
                INDArray slopes = image(x, gaussian.parameters());
                return device
                    .times(slopes.muli(slopes), device.upload(kinetic, side))
                    .addi(potentials(operators, constants));
              });
      System.arraycopy(found, 0, values, 0, found.length);
    }

    /** A monomial is a product of columns, filled up with the column of ones. */
    private INDArray potentials(List<ParticleOperator> operators, double[] constants) {
      int count = operators.stream().mapToInt(operator -> operator.terms().size()).sum() + 1;
      int degree = operators.stream().mapToInt(ParticleOperator::degree).max().orElse(0);
      double[] coefficients = new double[count * operators.size()];
      List<int[]> monomials = new ArrayList<>(List.of(new int[0]));
      for (int k = 0; k < operators.size(); k++) {
        coefficients[k * count] = constants[k];
        for (ParticleOperator.Term term : operators.get(k).terms()) {
          coefficients[k * count + monomials.size()] = term.coefficient();
          monomials.add(term.monomial().factors());
        }
      }
      INDArray r = augmented();
      INDArray products = device.zeros(gaussian.lanes(), count).addi(1);
      for (int d = 0; d < degree; d++) {
        int place = d;
        List<int[]> factors =
            monomials.stream()
                .map(m -> new int[] {place < m.length ? m[place] : side() - 1})
                .toList();
        products.muli(device.times(r, Nd4jLocalEstimators.indicators(device, factors, side())));
      }
      return device.times(products, device.upload(coefficients, count));
    }

    /** The coefficient of each −∂²/∂z². */
    private double[] kineticFactors(ParticleOperator operator) {
      double[] factors = new double[side()];
      operator
          .kinetic()
          .forEach(
              t ->
                  factors[t.particle()] =
                      t.coefficient() / Math.pow(ansatz.lengths()[t.particle()], 2));
      return factors;
    }

    @Override
    public void jvp(double[] direction, double[] change) {
      System.arraycopy(withX(x -> form(x, image(x, direction))), 0, change, 0, gaussian.lanes());
    }

    @Override
    public void vjp(double[] value, double[] result) {
      ansatz.addPacked(
          withX(
              x ->
                  device.transposedTimes(
                      device.scaleRows(x, device.upload(value, value.length)), x)),
          result);
    }

    @Override
    public Metric stiffness(List<ParticleOperator> hamiltonian, double[] weights, double overlap) {
      double[] inverseMasses =
          Arrays.stream(kineticFactors(hamiltonian.get(0))).map(f -> 2 * f).toArray();
      return (direction, result) ->
          ansatz.addPacked(
              withX(
                  x -> {
                    INDArray image = image(x, direction);
                    INDArray along = device.scaleRows(x, form(x, image).muli(overlap));
                    INDArray pulls =
                        image.muliRowVector(device.upload(inverseMasses, 1)).addi(along);
                    return device.transposedTimes(
                        device.scaleRows(pulls, device.upload(weights, weights.length)), x);
                  }),
              result);
    }
  }
}
