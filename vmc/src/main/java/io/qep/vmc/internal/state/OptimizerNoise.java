package io.qep.vmc.internal.state;

import io.qep.models.BadInputException;
import io.qep.models.Operator;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Snapshot;
import io.qep.numerics.Vectors;
import io.qep.vmc.internal.core.Ansatz;
import io.qep.vmc.internal.core.Batch;
import io.qep.vmc.internal.core.LocalValues;
import io.qep.vmc.internal.core.Wavefunction;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * What the optimizer leaves in a free state: its noise, and the distance that it has not gone. It
 * is of second order in the energy, but of first order in any other mean, where it can outweigh the
 * noise of a good estimator.
 *
 * @param iterates the last parameters of the descent, which differ by that noise: at most one for
 *     each block
 * @param averaged whether the state is their mean, and not just the last of them
 * @param remaining a step that the descent would still have taken, if it knows of one
 * @param configurations the samples of the last step
 */
public record OptimizerNoise(
    List<double[]> iterates,
    boolean averaged,
    List<double[]> remaining,
    List<double[]> configurations) {
  static final OptimizerNoise NONE = new OptimizerNoise(List.of(), false, List.of(), List.of());

  /** The operators whose local values are held at once. */
  private static final int CHUNK = 64;

  /**
   * Its numbers and then those of a wavefunction. They are whether it is averaged, and each list as
   * its size and each array after its length.
   */
  Snapshot before(Snapshot wavefunction) {
    DoubleStream.Builder numbers = DoubleStream.builder().add(averaged ? 1 : 0);
    for (List<double[]> list : List.of(iterates, remaining, configurations)) {
      numbers.add(list.size());
      list.forEach(array -> Arrays.stream(array).forEach(numbers.add(array.length)));
    }
    Arrays.stream(wavefunction.parameters()).forEach(numbers);
    return new Snapshot(wavefunction.shape(), numbers.build().toArray());
  }

  /** The state of {@link VmcState#stored}, from a maker that is given what its ansatz stored. */
  public static <O extends Operator<O>> VmcState<O, ?> restore(
      Snapshot stored, Function<Snapshot, VmcState<O, ?>> maker) {
    DoubleBuffer numbers = DoubleBuffer.wrap(stored.parameters());
    boolean averaged = count(numbers) == 1;
    List<double[]> iterates = arrays(numbers);
    List<double[]> remaining = arrays(numbers);
    var noise = new OptimizerNoise(iterates, averaged, remaining, arrays(numbers));
    double[] rest = new double[numbers.remaining()];
    numbers.get(rest);
    return maker.apply(new Snapshot(stored.shape(), rest)).after(List.of(), noise);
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

  /**
   * The same means, with blocks that also scatter as the operators do over the iterates and along
   * the remaining step. A change δ of log ψ moves a mean by 2 Cov(local value, δ), which for that
   * step is the force times the response.
   */
  <O extends Operator<O>, C> Measurement widen(
      Measurement values, Wavefunction<C> state, Ansatz<O, C> ansatz, List<O> operators) {
    int blocks = values.blocks().length;
    List<double[]> changes = changesOfBlocks(blocks);
    if (changes.isEmpty() || operators.isEmpty()) {
      return values;
    }
    Batch<C> batch = Batch.of(state, configurations);
    List<LocalValues> moves = changes.stream().map(batch::jvp).toList();
    double[][] offsets = new double[blocks][operators.size()];
    for (int first = 0; first < operators.size(); first += CHUNK) {
      List<O> some = operators.subList(first, Math.min(first + CHUNK, operators.size()));
      List<LocalValues> locals = batch.localValues(ansatz.compile(some, List.of()), some.size());
      for (int k = 0; k < some.size(); k++) {
        double[][] centred = locals.get(k).centredAndWeighted();
        double[] shifts =
            moves.stream().mapToDouble(move -> 2 * dot(centred, move.rows())).toArray();
        double mean =
            IntStream.range(0, offsets.length).mapToDouble(b -> shifts[b % shifts.length]).sum()
                / offsets.length;
        for (int b = 0; b < offsets.length; b++) {
          offsets[b][first + k] = shifts[b % shifts.length] - mean;
        }
      }
    }
    return values.scattered(offsets);
  }

  /** The same means, each with a further error that is a share of itself. */
  static Measurement inProportion(Measurement values, double share) {
    int blocks = values.blocks().length;
    double[][] offsets = new double[blocks][];
    for (int b = 0; b < blocks; b++) {
      offsets[b] = values.means();
      Vectors.scale((b % 2 == 0 ? 1 : -1) * share * Math.sqrt(blocks - 1.0), offsets[b]);
    }
    return values.scattered(offsets);
  }

  /**
   * Changes of the parameters, which the blocks take in turn. They give the blocks' mean the error
   * of the remaining step, of one iterate, or of the mean of all.
   */
  private List<double[]> changesOfBlocks(int blocks) {
    double root = Math.sqrt(blocks - 1.0);
    if (!remaining.isEmpty()) {
      double[] none = new double[remaining.get(0).length];
      return List.of(scaled(root, remaining.get(0), none), scaled(-root, remaining.get(0), none));
    }
    int count = iterates.size();
    if (count < 2) {
      return List.of();
    }
    double factor = root * Math.sqrt((averaged ? 1.0 : count) / (count - 1)) * student(count - 1);
    return iterates.stream().map(iterate -> scaled(factor, iterate, iterates.get(0))).toList();
  }

  private static double[] scaled(double factor, double[] to, double[] from) {
    double[] change = Vectors.difference(to, from);
    Vectors.scale(factor, change);
    return change;
  }

  /**
   * A scatter from few iterates is often too small by chance. This widens it, so that two errors
   * cover as much as they would if it were known: Student's quantile over 2, by its series in 1/ν.
   */
  private static double student(double freedom) {
    return 1 + (1.25 + (1.53 + 1.4 / freedom) / freedom) / freedom;
  }

  private static double dot(double[][] left, double[][] right) {
    double sum = 0;
    for (int t = 0; t < left.length; t++) {
      sum += Vectors.dot(left[t], right[t]);
    }
    return sum;
  }
}
