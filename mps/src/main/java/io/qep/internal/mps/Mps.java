package io.qep.internal.mps;

import io.qep.numerics.Strided;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A normalized matrix product state, real or complex, on block-sparse tensors. Each is an isometry
 * from its bond on the left and its spin to its bond on the right. The last bond has one state,
 * whose charge is that of the whole.
 */
public final class Mps {
  private static final double[] HADAMARD = {1, 1, 1, -1};

  private final List<BlockMatrix[]> tensors;

  /** From isometries. */
  Mps(List<BlockMatrix[]> tensors) {
    int parts = tensors.stream().mapToInt(tensor -> tensor[0].parts()).max().orElseThrow();
    this.tensors =
        tensors.stream()
            .map(tensor -> Tensors.map(tensor, one -> one.parts() < parts ? one.copy(parts) : one))
            .toList();
  }

  /**
   * The state of any tensors, with no more states on a bond than it needs. Empty if it vanishes.
   */
  static Optional<Mps> of(List<BlockMatrix[]> tensors) {
    List<BlockMatrix[]> backwards =
        Tensors.orthonormal(Tensors.mirrored(tensors), Integer.MAX_VALUE);
    return backwards.isEmpty()
        ? Optional.empty()
        : Optional.of(new Mps(Tensors.orthonormal(Tensors.mirrored(backwards), Integer.MAX_VALUE)));
  }

  List<BlockMatrix[]> tensors() {
    return tensors;
  }

  public int sites() {
    return tensors.size();
  }

  /** 2 if it is complex. */
  public int parts() {
    return tensors.get(0)[0].parts();
  }

  Space end() {
    return tensors.get(sites() - 1)[0].columns();
  }

  public Charge charge() {
    return end().charge();
  }

  /** The value of its charge. */
  public int total() {
    return end().charges()[0];
  }

  public int bondDimension() {
    return tensors.stream().mapToInt(tensor -> tensor[0].columns().size()).max().orElseThrow();
  }

  /** The same state, with room for imaginary parts. */
  public Mps complex() {
    return new Mps(
        tensors.stream().map(tensor -> Tensors.map(tensor, one -> one.copy(2))).toList());
  }

  /** With at most so many states on each bond. */
  public Mps truncated(int bond) {
    return bondDimension() <= bond
        ? this
        : new Mps(
            Tensors.orthonormal(
                Tensors.mirrored(Tensors.orthonormal(Tensors.mirrored(tensors), bond)), bond));
  }

  /** The same state with no charge, in the Z basis. */
  public Mps dense() {
    return charge() == Charge.X_PARITY
        ? merged().acted(site -> HADAMARD, Math.sqrt(0.5))
        : merged();
  }

  /** With the sectors of each bond taken together. */
  private Mps merged() {
    if (charge() == Charge.NONE) {
      return this;
    }
    return new Mps(tensors.stream().map(tensor -> Tensors.map(tensor, Mps::merged)).toList());
  }

  private static BlockMatrix merged(BlockMatrix matrix) {
    Space rows = matrix.rows();
    Space columns = matrix.columns();
    var dense = new BlockMatrix(plain(rows.size()), plain(columns.size()), 0, matrix.parts());
    for (int r = 0; r < rows.sectors(); r++) {
      dense.place(0, rows.start(r), columns.start(matrix.partner(r)), 1, matrix, r);
    }
    return dense;
  }

  /** So many states with no charge. */
  static Space plain(int size) {
    return new Space(Charge.NONE, new int[1], new int[] {size});
  }

  /**
   * Its part that has one value of a charge, unless that vanishes. Each bond gets a copy of its
   * states for each charge, so this is for small bond dimensions.
   */
  public Optional<Mps> projected(Charge charge, int total) {
    Mps plain =
        charge == Charge.X_PARITY ? dense().acted(site -> HADAMARD, Math.sqrt(0.5)) : dense();
    List<BlockMatrix[]> blocks = new ArrayList<>();
    Space rows = Space.single(charge, 0);
    for (BlockMatrix[] tensor : plain.tensors) {
      int left = blocks.size() + 1;
      Map<Integer, Integer> sizes = new TreeMap<>();
      for (int before : rows.charges()) {
        for (int value : new int[] {charge.reduce(before), charge.reduce(before + 1)}) {
          if (RandomStates.states(charge, sites() - left, total - value) > 0) {
            sizes.put(value, tensor[0].columns().size());
          }
        }
      }
      Space columns = Space.of(charge, sizes);
      var copies = new BlockMatrix[2];
      for (int s = 0; s < 2; s++) {
        copies[s] = new BlockMatrix(rows, columns, s, parts());
        for (int r = 0; r < rows.sectors(); r++) {
          if (copies[s].width(r) > 0) {
            copies[s].place(r, 0, 0, 1, tensor[s], 0);
          }
        }
      }
      blocks.add(copies);
      rows = columns;
    }
    return of(blocks);
  }

  /** After a real 2 × 2 matrix on each site, which the scale makes orthogonal. It must be dense. */
  Mps acted(IntFunction<double[]> matrices, double scale) {
    return new Mps(
        IntStream.range(0, sites())
            .mapToObj(
                site -> {
                  double[] matrix = matrices.apply(site);
                  BlockMatrix[] tensor = tensors.get(site);
                  BlockMatrix[] acted = Tensors.map(tensor, one -> one.blank(1));
                  for (int k = 0; k < 4; k++) {
                    acted[k / 2].add(scale * matrix[k], 0, tensor[k % 2]);
                  }
                  return acted;
                })
            .toList());
  }

  /** After a factor of a {@link ChainString} on each site, with no charge. */
  Mps after(IntFunction<Integer> factors) {
    return dense()
        .acted(
            site ->
                IntStream.range(0, 4)
                    .mapToDouble(k -> ChainString.element(factors.apply(site), k / 2, k % 2))
                    .toArray(),
            1);
  }

  /** This state plus a multiple of another of the same charge. Their bond dimensions add up. */
  public Mps plus(double factor, Mps other) {
    List<BlockMatrix[]> sums = new ArrayList<>();
    Space rows = tensors.get(0)[0].rows();
    for (int site = 0; site < sites(); site++) {
      BlockMatrix[] own = tensors.get(site);
      BlockMatrix[] added = other.tensors.get(site);
      boolean last = site == sites() - 1;
      Space columns = last ? end() : joined(own[0].columns(), added[0].columns());
      var sum = new BlockMatrix[2];
      for (int s = 0; s < 2; s++) {
        sum[s] = new BlockMatrix(rows, columns, s, Math.max(parts(), other.parts()));
        BlockMatrix second = sum[s].blank(1);
        embed(own[s], sum[s], false, false);
        embed(added[s], second, site > 0, !last);
        sum[s].add(site == 0 ? factor : 1, 0, second);
      }
      sums.add(sum);
      rows = columns;
    }
    return of(sums).orElse(this);
  }

  private static Space joined(Space first, Space second) {
    Map<Integer, Integer> sizes = new TreeMap<>();
    for (Space space : List.of(first, second)) {
      for (int r = 0; r < space.sectors(); r++) {
        sizes.merge(space.charges()[r], space.sizes()[r], Integer::sum);
      }
    }
    return Space.of(first.charge(), sizes);
  }

  /** Puts each block into a corner of a larger one. */
  private static void embed(BlockMatrix small, BlockMatrix large, boolean bottom, boolean right) {
    for (int r = 0; r < small.rows().sectors(); r++) {
      int sector = large.rows().indexOf(small.rows().charges()[r]);
      large.place(
          sector,
          bottom ? large.rows().sizes()[sector] - small.rows().sizes()[r] : 0,
          right ? large.width(sector) - small.width(r) : 0,
          1,
          small,
          r);
    }
  }

  /** |⟨this|other⟩|². */
  public double fidelity(Mps other) {
    if (charge() != other.charge()) {
      return dense().fidelity(other.dense());
    }
    BlockMatrix environment = BlockMatrix.identity(tensors.get(0)[0].rows());
    for (int site = 0; site < sites(); site++) {
      environment = Tensors.transfer(environment, tensors.get(site), other.tensors.get(site));
    }
    return environment.weight();
  }

  /** The same state on dense, real tensors. */
  public RealForm realForm() {
    int parts = parts();
    List<RealForm.Tensor> real = new ArrayList<>();
    for (BlockMatrix[] tensor : dense().tensors) {
      int rows = tensor[0].rows().size();
      int columns = tensor[0].columns().size();
      double[] values = new double[2 * parts * rows * parts * columns];
      for (int k = 0; k < 2 * parts * parts; k++) {
        int in = k / 2 / parts;
        int out = k / 2 % parts;
        Strided block = tensor[k % 2].block(0, in ^ out);
        for (int i = 0; i < rows; i++) {
          int start = ((2 * (in * rows + i) + k % 2) * parts + out) * columns;
          for (int j = 0; j < columns; j++) {
            values[start + j] = in > out ? -block.get(i, j) : block.get(i, j);
          }
        }
      }
      real.add(new RealForm.Tensor(2 * parts * rows, parts * columns, values));
    }
    return new RealForm(real, parts);
  }
}
