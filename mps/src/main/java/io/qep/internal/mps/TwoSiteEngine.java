package io.qep.internal.mps;

import io.qep.numerics.Dense;
import io.qep.numerics.Lanczos;
import io.qep.numerics.Parallel;
import io.qep.numerics.SymmetricMap;
import io.qep.numerics.Vectors;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The sweeps of two-site DMRG (White, Phys. Rev. Lett. 69, 2863, 1992; Schollwöck 2010,
 * arXiv:1008.3477). The chain is two stacks of sites with the two-site wavefunction between them. A
 * step moves a site from the stack ahead to the stack behind, and turning round swaps the stacks,
 * so one piece of code serves both directions.
 */
public final class TwoSiteEngine {

  /**
   * A site's isometry, and what lies on it and on all the sites beyond it.
   *
   * @param environment H's part, for each channel
   * @param overlaps with each state that is avoided, as [own bond][its bond]
   */
  private record Block(Matrix isometry, List<Matrix> environment, List<Matrix> overlaps) {}

  /**
   * The operator's sites in the order in which one side of the chain meets them, and its blocks.
   */
  private record Side(List<Mpo.Site> sites, List<List<Matrix>> avoided, Deque<Block> blocks) {
    /** The overlap with an avoided state, with the next site taken in: (bond, spin) × its bond. */
    Matrix enlargedOverlap(int state) {
      Matrix overlap =
          blocks.isEmpty() ? Matrix.identity(1) : blocks.getFirst().overlaps().get(state);
      Matrix tensor = avoided.get(state).get(blocks.size());
      return overlap.times(tensor.reshaped(tensor.rows() / 2)).reshaped(2 * overlap.rows());
    }

    /** The environment with the next site taken in, on rows and columns (bond, spin). */
    List<Matrix> enlarged() {
      List<Matrix> environment =
          blocks.isEmpty() ? List.of(Matrix.identity(1)) : blocks.getFirst().environment();
      Mpo.Site site = sites.get(blocks.size());
      int bond = environment.get(0).rows();
      // Each (channel, row, column) is summed in one piece, and only then spread out.
      double[][] parts = new double[4 * site.right()][bond * bond];
      for (Mpo.Entry entry : site.entries()) {
        Vectors.addScaled(
            entry.value(),
            environment.get(entry.left()).values(),
            parts[4 * entry.right() + 2 * entry.row() + entry.column()]);
      }
      List<Matrix> enlarged = new ArrayList<>();
      for (int channel = 0; channel < site.right(); channel++) {
        double[] values = new double[4 * bond * bond];
        for (int row = 0; row < 2 * bond; row++) {
          for (int column = 0; column < 2 * bond; column++) {
            values[row * 2 * bond + column] =
                parts[4 * channel + 2 * (row & 1) + (column & 1)][
                    (row >> 1) * bond + (column >> 1)];
          }
        }
        enlarged.add(new Matrix(2 * bond, 2 * bond, values));
      }
      return enlarged;
    }

    void push(Matrix isometry, List<Matrix> enlarged) {
      Parallel.checkInterrupt();
      blocks.addFirst(
          new Block(
              isometry,
              map(enlarged, k -> isometry.transposedTimes(enlarged.get(k).times(isometry))),
              IntStream.range(0, avoided.size())
                  .mapToObj(k -> isometry.transposedTimes(enlargedOverlap(k)))
                  .toList()));
    }
  }

  /**
   * How one sweep treats each of its steps.
   *
   * @param leastBond states that a bond keeps even if they have no weight
   * @param noise the weight of the states that H's parts reach, which keeps a missing one from
   *     being lost for good
   * @param shake changes the centre before it is optimized
   * @param residual at which a local problem counts as solved
   */
  public record Plan(
      int leastBond,
      int mostBond,
      double cutoff,
      double noise,
      Consumer<double[]> shake,
      Lanczos lanczos,
      double residual) {}

  /** The energy after a sweep, and the largest weight that one of its steps discarded. */
  public record Pass(double energy, double discarded) {}

  private Side behind;
  private Side ahead;

  /** With rows (bond behind, spin) and columns (bond ahead, spin). */
  private Matrix centre;

  private double energy;
  private final double penalty;

  /** For H plus {@code penalty} times the projector on each of some states. */
  TwoSiteEngine(List<Mpo.Site> operator, Mps start, List<Mps> avoided, double penalty) {
    this.penalty = penalty;
    List<Mpo.Site> mirrored = new ArrayList<>();
    operator.forEach(site -> mirrored.add(0, site.mirrored()));
    behind = new Side(operator, avoided.stream().map(Mps::tensors).toList(), new ArrayDeque<>());
    ahead =
        new Side(
            mirrored, avoided.stream().map(TwoSiteEngine::backwards).toList(), new ArrayDeque<>());
    start.isometries().forEach(isometry -> behind.push(isometry, behind.enlarged()));
    centre = start.centre();
  }

  private static List<Matrix> backwards(Mps state) {
    List<Matrix> tensors = new ArrayList<>();
    state.tensors().forEach(tensor -> tensors.add(0, tensor.mirrored()));
    return tensors;
  }

  private static List<Matrix> map(List<Matrix> blocks, IntFunction<Matrix> function) {
    return blocks.get(0).rows() < EffectiveHamiltonian.THREADED_ORDER
        ? IntStream.range(0, blocks.size()).mapToObj(function).toList()
        : Parallel.map(blocks.size(), function);
  }

  public Mps state() {
    List<Matrix> isometries = new ArrayList<>();
    behind
        .blocks()
        .descendingIterator()
        .forEachRemaining(block -> isometries.add(block.isometry()));
    return new Mps(isometries, centre);
  }

  /** To the first site and back. */
  public Pass sweep(Plan plan) {

    double discarded = 0;
    for (int half = 0; half < 2; half++) {
      Side former = behind;
      behind = ahead;
      ahead = former;
      centre = centre.transposed();
      List<Matrix> left = optimize(plan);
      while (!ahead.blocks().isEmpty()) {
        discarded = Math.max(discarded, advance(left, plan));
        left = optimize(plan);
      }
    }
    return new Pass(energy, discarded);
  }

  /** Lowers the energy of the centre under Σ left × centre × rightᵀ, and returns the left parts. */
  private List<Matrix> optimize(Plan plan) {
    Parallel.checkInterrupt();
    List<Matrix> left = behind.enlarged();
    List<Matrix> right = ahead.enlarged();
    int rows = centre.rows();
    double[] start = centre.values().clone();
    plan.shake().accept(start);
    Lanczos.Eigenpair lowest =
        plan.lanczos()
            .lowest(penalized(new EffectiveHamiltonian(left, right)), start, plan.residual());

    energy = lowest.value();
    centre = new Matrix(rows, centre.columns(), lowest.vector());
    return left;
  }

  private SymmetricMap penalized(SymmetricMap hamiltonian) {
    List<double[]> images =
        IntStream.range(0, behind.avoided().size())
            .mapToObj(
                k -> behind.enlargedOverlap(k).timesTransposed(ahead.enlargedOverlap(k)).values())
            .toList();
    return (factor, x, keep, y) -> {
      double product = hamiltonian.accumulate(factor, x, keep, y);
      for (double[] image : images) {
        double overlap = Vectors.dot(image, x);
        Vectors.addScaled(factor * penalty * overlap, image, y);
        product += factor * penalty * overlap * overlap;
      }
      return product;
    };
  }

  /** Moves the centre on by a site, and returns the weight that this discarded. */
  private double advance(List<Matrix> left, Plan plan) {
    double noise = plan.noise();
    int order = centre.rows();
    double[] density = centre.timesTransposed(centre).values();
    for (int channel = 0; noise > 0 && channel < left.size(); channel++) {
      Matrix reached = left.get(channel).times(centre);
      double size = Vectors.dot(reached.values(), reached.values());
      Vectors.addScaled(
          size == 0 ? 0 : noise / size, reached.timesTransposed(reached).values(), density);
    }
    double[] weights = Dense.diagonalize(order, density);
    int dropped = 0;
    double discarded = 0;
    while (dropped < order - plan.leastBond()
        && (order - dropped > plan.mostBond() || discarded + weights[dropped] <= plan.cutoff())) {
      discarded += Math.max(0, weights[dropped++]);
    }
    Matrix isometry =
        new Matrix(
                order - dropped, order, Arrays.copyOfRange(density, dropped * order, order * order))
            .transposed();
    behind.push(isometry, left);
    Matrix rest = isometry.transposedTimes(centre);
    Matrix next = ahead.blocks().removeFirst().isometry();
    // From (bond, old bond ahead, spin) to (bond, spin, old bond ahead).
    Matrix turned = Matrix.zeros(2 * rest.rows(), next.columns());
    for (int k = 0; k < rest.values().length; k++) {
      int column = k % rest.columns();
      turned.values()[(2 * (k / rest.columns()) + (column & 1)) * next.columns() + (column >> 1)] =
          rest.values()[k];
    }
    centre = turned.timesTransposed(next);
    return discarded;
  }
}
