package io.qep.internal.mps;

import io.qep.models.BadInputException;
import io.qep.models.PauliSum;
import io.qep.models.Require;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A matrix product state as numbers: its format, its spins, its parts, the spin at each position,
 * and its charge. Each tensor follows with the number of its sectors on the right, the charge and
 * size of each, and its blocks for spin up and for spin down.
 *
 * <p>Format 1 has the sites of the chain in place of the parts, no charge, and dense, real tensors
 * with the rows (bond, spin). A complex state has one more site there: ψ(s) = Φ(s, ↑) − i Φ(s, ↓).
 */
public record SavedMps(SpinChain chain, Mps state) {
  private static final int FORMAT = 2;

  /** By their numbers in a file. */
  private static final List<Charge> CHARGES =
      List.of(Charge.NONE, Charge.MAGNETIZATION, Charge.Z_PARITY, Charge.X_PARITY);

  public double[] numbers() {
    DoubleStream.Builder numbers =
        DoubleStream.builder().add(FORMAT).add(state.sites()).add(state.parts());
    IntStream.range(0, state.sites()).forEach(at -> numbers.add(chain.order().spin(at)));
    numbers.add(CHARGES.indexOf(state.charge()));
    for (BlockMatrix[] tensor : state.tensors()) {
      Space columns = tensor[0].columns();
      numbers.add(columns.sectors());
      for (int r = 0; r < columns.sectors(); r++) {
        numbers.add(columns.charges()[r]).add(columns.sizes()[r]);
      }
      Arrays.stream(tensor).forEach(matrix -> Arrays.stream(matrix.values()).forEach(numbers));
    }
    return numbers.build().toArray();
  }

  /** On a chain for a Hamiltonian of as many spins. It keeps its charge if that conserves it. */
  public static SavedMps of(double[] numbers, PauliSum hamiltonian) {
    int spins = hamiltonian.sites();
    var reader = new Reader(Require.vector("the saved parameters", numbers, numbers.length));
    int format = reader.whole(1, FORMAT);
    reader.whole(spins, spins);
    int parts = format == 1 ? reader.whole(spins, spins + 1) - spins + 1 : reader.whole(1, 2);
    int[] order = IntStream.range(0, spins).map(at -> reader.whole(0, spins - 1)).toArray();
    require(Arrays.stream(order).distinct().count() == spins);
    List<BlockMatrix[]> tensors =
        format == 1 ? reader.dense(spins, parts) : reader.blocks(spins, parts);
    require(tensors.get(spins - 1)[0].columns().size() == 1 && reader.next == numbers.length);
    Mps state = Mps.of(tensors).orElseThrow(SavedMps::damaged);
    SpinChain chain = new SpinChain(hamiltonian, new SiteOrder(order)).keeping(state.charge());
    return new SavedMps(chain, chain.fitted(state));
  }

  private static final class Reader {
    private final double[] numbers;
    private int next;

    Reader(double[] numbers) {
      this.numbers = numbers;
    }

    int whole(int least, int most) {
      require(next < numbers.length);
      double value = numbers[next++];
      require(value >= least && value <= most && value == Math.rint(value));
      return (int) value;
    }

    /** Zero, once it is known that so many numbers are left. */
    private BlockMatrix matrix(Space rows, Space columns, int spin, int parts) {
      double area = 0;
      for (int r = 0; r < rows.sectors(); r++) {
        int partner = columns.indexOf(rows.charges()[r] + spin);
        area += partner < 0 ? 0 : (double) rows.sizes()[r] * columns.sizes()[partner];
      }
      require(parts * area <= numbers.length - next);
      return new BlockMatrix(rows, columns, spin, parts);
    }

    List<BlockMatrix[]> blocks(int spins, int parts) {
      Charge charge = CHARGES.get(whole(0, CHARGES.size() - 1));
      List<BlockMatrix[]> tensors = new ArrayList<>();
      Space rows = Space.single(charge, 0);
      while (tensors.size() < spins) {
        Map<Integer, Integer> sizes = new LinkedHashMap<>();
        for (int sectors = whole(1, spins + 1); sectors > 0; sectors--) {
          int value = whole(0, spins);
          require(value == charge.reduce(value) && sizes.put(value, whole(1, 1 << 14)) == null);
        }
        Space columns = Space.of(charge, sizes);
        var tensor = new BlockMatrix[2];
        for (int s = 0; s < 2; s++) {
          tensor[s] = matrix(rows, columns, s, parts);
          System.arraycopy(numbers, next, tensor[s].values(), 0, tensor[s].values().length);
          next += tensor[s].values().length;
        }
        tensors.add(tensor);
        rows = columns;
      }
      return tensors;
    }

    List<BlockMatrix[]> dense(int spins, int parts) {
      List<BlockMatrix[]> tensors = new ArrayList<>();
      Space rows = Mps.plain(1);
      while (tensors.size() < spins + parts - 1) {
        int width = whole(1, 1 << 14);
        Space columns = Mps.plain(width);
        BlockMatrix[] tensor = {matrix(rows, columns, 0, 1), matrix(rows, columns, 1, 1)};
        require(2L * rows.size() * width <= numbers.length - next);
        for (int row = 0; row < 2 * rows.size(); row++, next += width) {
          System.arraycopy(numbers, next, tensor[row % 2].values(), row / 2 * width, width);
        }
        tensors.add(tensor);
        rows = columns;
      }
      if (parts == 2) {
        BlockMatrix[] extra = tensors.remove(spins);
        BlockMatrix end = extra[0].copy(2);
        end.add(0, -1, extra[1]);
        tensors.set(spins - 1, Tensors.map(tensors.get(spins - 1), matrix -> matrix.times(end)));
      }
      return tensors;
    }
  }

  private static void require(boolean holds) {
    if (!holds) {
      throw damaged();
    }
  }

  private static BadInputException damaged() {
    return new BadInputException(
        "the saved wavefunction is damaged, or of a later format: its numbers are no matrix product state");
  }
}
