package io.qep.vmc.internal.state;

import io.qep.models.BadInputException;
import io.qep.models.solver.Measurement;
import io.qep.numerics.Vectors;
import io.qep.samplers.ChainStatistics;
import io.qep.vmc.internal.core.Batch;
import io.qep.vmc.internal.core.LocalValues;
import io.qep.vmc.internal.core.Wavefunction;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * The noise that the optimizer leaves in a free state. It is of second order in the energy, but of
 * first order in any other mean, where it can outweigh the noise of a good estimator.
 *
 * @param iterates the last parameters of the descent, which differ by that noise: at most one for
 *     each block
 * @param averaged whether the state is their mean, and not just the last of them
 * @param configurations the samples of the last step
 */
record OptimizerNoise(List<double[]> iterates, boolean averaged, List<double[]> configurations) {
  static final OptimizerNoise NONE = new OptimizerNoise(List.of(), false, List.of());

  /** Whether it is averaged, and then each list as its size and each array after its length. */
  DoubleStream numbers() {
    DoubleStream.Builder numbers = DoubleStream.builder().add(averaged ? 1 : 0);
    for (List<double[]> list : List.of(iterates, configurations)) {
      numbers.add(list.size());
      list.forEach(array -> Arrays.stream(array).forEach(numbers.add(array.length)));
    }
    return numbers.build();
  }

  /** Takes those numbers from the start of some. */
  static OptimizerNoise read(DoubleBuffer numbers) {
    boolean averaged = count(numbers) == 1;
    List<double[]> iterates = arrays(numbers);
    return new OptimizerNoise(iterates, averaged, arrays(numbers));
  }

  private static List<double[]> arrays(DoubleBuffer numbers) {
    List<double[]> arrays = new ArrayList<>();
    for (int left = count(numbers); left > 0; left--) {
      double[] array = new double[count(numbers)];
      numbers.get(array);
      arrays.add(array);
    }
    return arrays;
  }

  private static int count(DoubleBuffer numbers) {
    double count = numbers.hasRemaining() ? numbers.get() : -1;
    if (!(count >= 0 && count <= numbers.remaining())) {
      throw new BadInputException("the stored wavefunction is damaged, or of another solver");
    }
    return (int) count;
  }

  /** The same means, with blocks that also scatter as the operators do over the iterates. */
  <C> Measurement widen(Measurement values, Wavefunction<C> state, List<C> operators) {
    int blocks = ChainStatistics.BLOCKS;
    int count = iterates.size();
    Batch<C> batch = Batch.of(state, configurations);
    List<LocalValues> moves = iterates.stream().map(iterate -> move(batch, iterate)).toList();
    // Gives the blocks' mean the variance of one iterate, or of the mean of all.
    double factor =
        Math.sqrt((blocks - 1.0) * (averaged ? 1 : count) / (count - 1)) * student(count - 1);
    double[][] offsets = new double[blocks][operators.size()];
    for (int k = 0; k < operators.size(); k++) {
      double[][] centred = batch.localValues(operators.get(k)).centredAndWeighted();
      double[] shifts = new double[blocks];
      Arrays.setAll(
          shifts, b -> b < count ? 2 * dot(centred, moves.get(b).rows()) : shifts[b % count]);
      double mean = Arrays.stream(shifts).average().orElse(0);
      for (int b = 0; b < blocks; b++) {
        offsets[b][k] = factor * (shifts[b] - mean);
      }
    }
    return values.scattered(offsets);
  }

  /**
   * A scatter from few iterates is often too small by chance. This widens it, so that two errors
   * cover as much as they would if it were known: Student's quantile over 2, by its series in 1/ν.
   */
  private static double student(double freedom) {
    return 1 + (1.25 + (1.53 + 1.4 / freedom) / freedom) / freedom;
  }

  /** The change of log ψ from the state to an iterate, to first order. */
  private static <C> LocalValues move(Batch<C> batch, double[] iterate) {
    double[] direction = iterate.clone();
    Vectors.addScaled(-1, batch.wavefunction().parameters(), direction);
    return batch.jvp(direction);
  }

  private static double dot(double[][] left, double[][] right) {
    double sum = 0;
    for (int t = 0; t < left.length; t++) {
      sum += Vectors.dot(left[t], right[t]);
    }
    return sum;
  }
}
