package io.qep.internal.mps;

import io.qep.numerics.Parallel;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The sites on one side of a sweep's centre, as a stack. Their tensors are isometries whose rows
 * face the end of the chain, so both sides look alike.
 */
final class Side {
  /** A multiple of a matrix, or of the identity, which then takes no product. */
  record Part(double factor, @Nullable BlockMatrix matrix) {
    static final Part ZERO = new Part(0, null);

    boolean isZero() {
      return factor == 0;
    }

    int shift() {
      return matrix == null ? 0 : matrix.shift();
    }

    int parts() {
      return matrix == null ? 1 : matrix.parts();
    }

    /** Adds this times x to y. */
    void addTimes(BlockMatrix x, BlockMatrix y) {
      if (matrix == null) {
        y.add(factor, 0, x);
      } else {
        y.addProduct(factor, matrix, x);
      }
    }
  }

  /** One channel of H on a side and the spin after it: a part for each row and column of that. */
  record Channel(Part[][] parts) {
    /** The row of the channel times some matrices, one for each column, or null if it vanishes. */
    @Nullable BlockMatrix times(int row, BlockMatrix[] x) {
      BlockMatrix sum = null;
      for (int column = 0; column < x.length; column++) {
        Part part = parts[row][column];
        if (!part.isZero()) {
          if (sum == null) {
            int count =
                Math.max(
                    x[column].parts(),
                    Math.max(parts[row][0].parts(), parts[row][x.length - 1].parts()));
            sum =
                new BlockMatrix(
                    x[0].rows(), x[0].columns(), part.shift() + x[column].shift(), count);
          }
          part.addTimes(x[column], sum);
        }
      }
      return sum;
    }

    private boolean isMultipleOfIdentity() {
      int last = parts.length - 1;
      return parts[0][0].matrix == null
          && parts[0][0].equals(parts[last][last])
          && (last == 0 || (parts[0][1].isZero() && parts[1][0].isZero()));
    }
  }

  /**
   * A site's isometry, and what lies on it and on all the sites beyond it.
   *
   * @param environment H's part, for each channel
   * @param overlaps with each state that is avoided, as [own bond][its bond]
   */
  private record Block(
      BlockMatrix[] isometry, Space bond, List<Part> environment, List<BlockMatrix> overlaps) {}

  private final List<Mpo.Site> sites;
  private final List<List<BlockMatrix[]>> avoided;
  private final Deque<Block> blocks = new ArrayDeque<>();

  /** With the operator's sites and the avoided tensors in the order in which it meets them. */
  Side(List<Mpo.Site> sites, Space end, List<List<BlockMatrix[]>> avoided) {
    this.sites = sites;
    this.avoided = avoided;
    blocks.add(
        new Block(
            new BlockMatrix[0],
            end,
            List.of(new Part(1, null)),
            avoided.stream().map(state -> BlockMatrix.identity(end)).toList()));
  }

  int length() {
    return blocks.size() - 1;
  }

  Space bond() {
    return blocks.getFirst().bond;
  }

  /** The charges of the next spin's states. */
  int[] spins() {
    return sites.get(length()).spins();
  }

  Fusion fusion() {
    return new Fusion(bond(), spins());
  }

  /** From the end of the chain on. */
  List<BlockMatrix[]> isometries() {
    List<BlockMatrix[]> isometries = new ArrayList<>();
    blocks.descendingIterator().forEachRemaining(block -> isometries.add(block.isometry));
    isometries.remove(0);
    return isometries;
  }

  /** The overlap with an avoided state, with the next site taken in. */
  BlockMatrix enlargedOverlap(int state, int spin) {
    return blocks.getFirst().overlaps.get(state).times(avoided.get(state).get(length())[spin]);
  }

  /** The environment with the next site taken in. */
  List<Channel> enlarged() {
    List<List<Mpo.Entry>> channels = sites.get(length()).channels();
    return Truncation.map(bond().size(), channels.size(), k -> enlarged(channels.get(k)));
  }

  private Channel enlarged(List<Mpo.Entry> entries) {
    int states = spins().length;
    List<Part> environment = blocks.getFirst().environment;
    Part[][] parts = new Part[states][states];
    List<Mpo.Entry> own = new ArrayList<>();
    for (int element = 0; element < states * states; element++) {
      own.clear();
      for (Mpo.Entry entry : entries) {
        if (states * entry.row() + entry.column() == element
            && !environment.get(entry.from()).isZero()) {
          own.add(entry);
        }
      }
      parts[element / states][element % states] = sum(own, environment);
    }
    return new Channel(parts);
  }

  private Part sum(List<Mpo.Entry> entries, List<Part> environment) {
    if (entries.isEmpty()) {
      return Part.ZERO;
    }
    Part first = environment.get(entries.get(0).from());
    if (entries.size() == 1 && entries.get(0).imaginary() == 0) {
      return new Part(entries.get(0).real() * first.factor, first.matrix);
    }
    int parts = 1;
    for (Mpo.Entry entry : entries) {
      parts = Math.max(parts, entry.imaginary() != 0 ? 2 : environment.get(entry.from()).parts());
    }
    var sum = new BlockMatrix(bond(), bond(), first.shift(), parts);
    for (Mpo.Entry entry : entries) {
      Part part = environment.get(entry.from());
      double real = part.factor * entry.real();
      double imaginary = part.factor * entry.imaginary();
      if (part.matrix == null) {
        sum.addIdentity(real, imaginary);
      } else {
        sum.add(real, imaginary, part.matrix);
      }
    }
    return new Part(1, sum);
  }

  void push(BlockMatrix[] isometry, List<Channel> enlarged) {
    Parallel.checkInterrupt();
    List<Part> environment =
        Truncation.map(bond().size(), enlarged.size(), k -> projected(enlarged.get(k), isometry));
    List<BlockMatrix> overlaps =
        IntStream.range(0, avoided.size())
            .mapToObj(
                k ->
                    Tensors.overlap(
                        isometry,
                        IntStream.range(0, isometry.length)
                            .mapToObj(s -> enlargedOverlap(k, s))
                            .toArray(BlockMatrix[]::new)))
            .toList();
    blocks.addFirst(new Block(isometry, isometry[0].columns(), environment, overlaps));
  }

  private static Part projected(Channel channel, BlockMatrix[] isometry) {
    if (channel.isMultipleOfIdentity()) {
      return channel.parts[0][0];
    }
    BlockMatrix sum = null;
    for (int s = 0; s < isometry.length; s++) {
      BlockMatrix ket = channel.times(s, isometry);
      if (ket != null) {
        sum = Tensors.plusProduct(sum, 1, isometry[s].adjoint(), ket);
      }
    }
    return sum == null ? Part.ZERO : new Part(1, sum);
  }

  BlockMatrix[] pop() {
    return blocks.removeFirst().isometry;
  }
}
