package io.qep.internal.mps;

import io.qep.models.BadInputException;
import io.qep.models.PauliSum;
import io.qep.models.Require;
import io.qep.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A matrix product state as numbers: its format, the spins and the sites of its chain, the spin at
 * each position, and for each tensor its columns and its entries.
 */
public record SavedMps(SpinChain chain, Mps state) {
  private static final int FORMAT = 1;

  public double[] numbers() {
    int spins = chain.hamiltonian().sites();
    DoubleStream.Builder numbers = DoubleStream.builder().add(FORMAT).add(spins).add(state.sites());
    IntStream.range(0, spins).forEach(position -> numbers.add(chain.order().spin(position)));
    for (Matrix tensor : state.tensors()) {
      Arrays.stream(tensor.values()).forEach(numbers.add(tensor.columns()));
    }
    return numbers.build().toArray();
  }

  /** On a chain for a Hamiltonian of as many spins. */
  public static SavedMps of(double[] numbers, PauliSum hamiltonian) {
    int spins = hamiltonian.sites();
    Require.vector("the saved parameters", numbers, numbers.length);
    require(numbers.length > 3 && numbers[0] == FORMAT && numbers[1] == spins);
    require(
        (numbers[2] == spins || numbers[2] == spins + 1)
            && numbers[2] > 1
            && numbers.length > 3 + spins);
    int[] order = Arrays.stream(numbers, 3, 3 + spins).mapToInt(spin -> (int) spin).toArray();
    require(
        Arrays.equals(
            Arrays.stream(order).sorted().toArray(), IntStream.range(0, spins).toArray()));
    List<Matrix> tensors = new ArrayList<>();
    int next = 3 + spins;
    int bond = 1;
    while (tensors.size() < numbers[2]) {
      require(
          next < numbers.length
              && numbers[next] >= 1
              && 2.0 * bond * numbers[next] < numbers.length - next);
      int columns = (int) numbers[next++];
      tensors.add(
          new Matrix(
              2 * bond, columns, Arrays.copyOfRange(numbers, next, next + 2 * bond * columns)));
      require(Vectors.norm(tensors.get(tensors.size() - 1).values()) > 0);
      next += 2 * bond * columns;
      bond = columns;
    }
    require(bond == 1 && next == numbers.length);
    return new SavedMps(
        new SpinChain(hamiltonian, new SiteOrder(order), numbers[2] > spins), Mps.of(tensors));
  }

  private static void require(boolean holds) {
    if (!holds) {
      throw new BadInputException(
          "the saved wavefunction is damaged, or of a later format: its numbers are no matrix product state");
    }
  }
}
