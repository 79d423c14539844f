package io.qep.internal.mps;

import io.qep.internal.mps.Side.Channel;
import io.qep.numerics.Lanczos;
import io.qep.numerics.Parallel;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * The sweeps of two-site DMRG (White, Phys. Rev. Lett. 69, 2863, 1992; Schollwöck 2010,
 * arXiv:1008.3477). The chain is two stacks of sites with the two-site wavefunction between them. A
 * step moves a site from the stack ahead to the stack behind, and turning round swaps the stacks,
 * so one piece of code serves both directions.
 */
public final class TwoSiteEngine {
  /**
   * How one sweep treats each of its steps.
   *
   * @param leastBond states that a bond keeps even if they have no weight
   * @param noise the weight of the states that H's parts reach, which keeps a missing one from
   *     being lost for good (White 2005, cond-mat/0508709)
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

  /**
   * The outcome of a sweep.
   *
   * @param discarded the largest weight that one of its steps discarded
   * @param summed the weight that all the steps of its way back discarded
   * @param drift what the way back changed of the energy
   */
  public record Pass(double energy, double discarded, double summed, double drift) {}

  private final int avoidedStates;
  private final double penalty;
  private final int parts;
  private Side behind;
  private Side ahead;

  /** As [spin ahead][spin behind], each with the bond behind for its rows. */
  private BlockMatrix[][] centre = new BlockMatrix[0][];

  private double energy;

  /** For H plus {@code penalty} times the projector on each of some states, with no sites yet. */
  TwoSiteEngine(Mpo operator, Space end, int parts, List<Mps> states, double penalty) {
    this.penalty = penalty;
    List<Mps> avoided = states.stream().filter(state -> state.total() == end.charges()[0]).toList();
    avoidedStates = avoided.size();
    this.parts = avoided.stream().mapToInt(Mps::parts).reduce(parts, Math::max);
    List<List<BlockMatrix[]>> tensors = avoided.stream().map(TwoSiteEngine::padded).toList();
    behind = new Side(operator.forwards(), Space.single(end.charge(), 0), tensors);
    ahead = new Side(operator.backwards(), end, tensors.stream().map(Tensors::mirrored).toList());
  }

  private static List<BlockMatrix[]> padded(Mps state) {
    List<BlockMatrix[]> tensors = new ArrayList<>(state.tensors());
    if (tensors.size() == 1) {
      tensors.add(new BlockMatrix[] {BlockMatrix.identity(tensors.get(0)[0].columns())});
    }
    return tensors;
  }

  /** Lays a state out, with the centre on its last two sites. */
  TwoSiteEngine from(Mps start) {
    List<BlockMatrix[]> tensors = padded(start);
    int last = tensors.size() - 1;
    tensors.subList(0, last - 1).forEach(isometry -> behind.push(isometry, behind.enlarged()));
    centre = joined(tensors.get(last - 1), tensors.get(last));
    return this;
  }

  private static BlockMatrix[][] joined(BlockMatrix[] first, BlockMatrix[] second) {
    return Truncation.map(
            first[0].rows().size(),
            second.length,
            t -> Tensors.map(first, matrix -> matrix.times(second[t])))
        .toArray(BlockMatrix[][]::new);
  }

  /** Gives both halves of so many sites all their states, so that the centre can hold any state. */
  EffectiveHamiltonian complete(int sites) {
    for (int site = 0; site < sites - 2; site++) {
      Side side = site % 2 == 0 ? behind : ahead;
      Fusion fusion = side.fusion();
      side.push(fusion.split(BlockMatrix.identity(fusion.space())), side.enlarged());
    }
    return hamiltonian();
  }

  private EffectiveHamiltonian hamiltonian() {
    return new EffectiveHamiltonian(behind, ahead, parts, avoidedStates, penalty);
  }

  public Mps state() {
    return state(centre);
  }

  /** With another centre. */
  Mps state(BlockMatrix[][] middle) {
    Fusion fusion = behind.fusion();
    List<BlockMatrix[]> rest = new ArrayList<>();
    rest.add(fusion.split(BlockMatrix.identity(fusion.space())));
    var second = new BlockMatrix[middle.length];
    for (int t = 0; t < middle.length; t++) {
      second[t] = fusion.fuse(middle[t]);
    }
    if (second.length == 1) {
      return new Mps(List.<BlockMatrix[]>of(middle[0]));
    }
    rest.add(second);
    rest.addAll(Tensors.mirrored(ahead.isometries()));
    List<BlockMatrix[]> tensors = behind.isometries();
    tensors.addAll(
        Tensors.orthonormal(
            Tensors.mirrored(Tensors.orthonormal(Tensors.mirrored(rest), Integer.MAX_VALUE)),
            Integer.MAX_VALUE));
    return new Mps(tensors);
  }

  /** To the first site and back. */
  public Pass sweep(Plan plan) {
    double largest = 0;
    double sum = 0;
    double halfway = 0;
    for (int half = 0; half < 2; half++) {
      halfway = energy;
      turnRound();
      sum = 0;
      List<Channel> left = optimize(plan);
      while (ahead.length() > 0) {
        double discarded = advance(left, plan);
        largest = Math.max(largest, discarded);
        sum += discarded;
        left = optimize(plan);
      }
    }
    return new Pass(energy, largest, sum, Math.abs(energy - halfway));
  }

  private void turnRound() {
    Side former = behind;
    behind = ahead;
    ahead = former;
    var turned = new BlockMatrix[centre[0].length][centre.length];
    for (int t = 0; t < centre.length; t++) {
      for (int s = 0; s < turned.length; s++) {
        turned[s][t] = centre[t][s].transposed().copy(parts);
      }
    }
    centre = turned;
  }

  /** Lowers the energy of the centre, and returns the channels behind it. */
  private List<Channel> optimize(Plan plan) {
    Parallel.checkInterrupt();
    EffectiveHamiltonian hamiltonian = hamiltonian();
    double[] start = hamiltonian.vector(centre);
    plan.shake().accept(start);
    Lanczos.Eigenpair lowest =
        plan.lanczos().improved(hamiltonian, start, (value, error) -> error <= plan.residual());
    centre = hamiltonian.centre(lowest.vector());
    energy =
        ahead.length() > 0
            ? lowest.value()
            : hamiltonian.accumulate(1, lowest.vector(), 0, new double[start.length]);
    return hamiltonian.left();
  }

  /** Moves the centre on by a site, and returns the weight that this discarded. */
  private double advance(List<Channel> left, Plan plan) {
    Fusion fusion = behind.fusion();
    BlockMatrix density = density(fusion, centre);
    if (plan.noise() > 0) {
      int groups = Math.min(4, left.size());
      Truncation.map(behind.bond().size(), groups, group -> reached(fusion, left, group, groups))
          .forEach(sum -> density.add(plan.noise(), 0, sum));
    }
    Truncation truncation =
        Truncation.of(density, plan.leastBond(), plan.mostBond(), plan.cutoff());
    BlockMatrix[] isometry = fusion.split(truncation.isometry());
    behind.push(isometry, left);
    BlockMatrix[] rest =
        Truncation.map(
                behind.bond().size(), centre.length, t -> Tensors.overlap(isometry, centre[t]))
            .toArray(BlockMatrix[]::new);
    centre = joined(rest, Tensors.map(ahead.pop(), BlockMatrix::transposed));
    return truncation.discarded();
  }

  private static BlockMatrix density(Fusion fusion, BlockMatrix[][] state) {
    List<BlockMatrix> halves =
        Truncation.map(
            fusion.space().size(),
            2,
            t -> {
              BlockMatrix fused = fusion.fuse(state[t]);
              return fused.times(fused.adjoint());
            });
    halves.get(0).add(1, 0, halves.get(1));
    return halves.get(0);
  }

  /** The density matrices of the states that a group of the channels leads to, each of weight 1. */
  private BlockMatrix reached(Fusion fusion, List<Channel> left, int group, int groups) {
    var sum = new BlockMatrix(fusion.space(), fusion.space(), 0, parts);
    int[] spins = behind.spins();
    for (int k = group; k < left.size(); k += groups) {
      List<BlockMatrix> halves = new ArrayList<>();
      for (BlockMatrix[] half : centre) {
        BlockMatrix up = left.get(k).times(0, half);
        BlockMatrix down = left.get(k).times(1, half);
        BlockMatrix some = up != null ? up : down;
        if (some != null) {
          int shift = some.shift() + (up != null ? spins[1] - spins[0] : spins[0] - spins[1]);
          var none = new BlockMatrix(some.rows(), some.columns(), shift, 1);
          halves.add(
              fusion.fuse(new BlockMatrix[] {up == null ? none : up, down == null ? none : down}));
        }
      }
      double weight = halves.stream().mapToDouble(BlockMatrix::weight).sum();
      for (BlockMatrix half : weight > 0 ? halves : List.<BlockMatrix>of()) {
        sum.addProduct(1 / weight, half, half.adjoint());
      }
    }
    return sum;
  }
}
