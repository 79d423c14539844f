package io.qep.vmc.internal.spin;

import static io.qep.samplers.Chains.LANES;

import io.qep.models.BadInputException;
import io.qep.samplers.Chains;
import io.qep.samplers.Move;
import io.qep.samplers.SpinChains;
import io.qep.samplers.SpinProposal;
import io.qep.samplers.TemperedChains;
import io.qep.vmc.internal.analysis.MeanField.Minimum;
import io.qep.vmc.internal.analysis.OffDiagonalTerm;
import io.qep.vmc.internal.analysis.Sector;
import io.qep.vmc.internal.core.FullSum;
import io.qep.vmc.internal.spin.SamplerOptions.Moves;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * How the chains of one spin system start and move.
 *
 * @param moves one sweep
 * @param wells the product states among which the chains are shared out at the start, so that R-hat
 *     shows it if they cannot cross
 * @param replicas the rungs of parallel tempering, or 1 for none
 */
public record SpinSampler(
    Sector sector,
    List<Move> moves,
    List<Minimum> wells,
    int replicas,
    List<SpinProposal> proposals)
    implements Serializable {
  private static final int SHUFFLES = 8;

  /** As the mean field's mean of ⟨Z⟩², which is 3/4 on a chain that is only critical. */
  private static final double POLARIZED = 0.76;

  /** The local moves that were asked for, and a jump between the first and the last well. */
  static SpinSampler of(
      Sector sector,
      List<OffDiagonalTerm> hoppings,
      List<Minimum> wells,
      boolean even,
      SamplerOptions options) {
    List<Move> moves = new ArrayList<>(localMoves(options.moves(), sector, hoppings));
    Minimum first = wells.get(0);
    Minimum last = wells.get(wells.size() - 1);
    int[] jump =
        IntStream.range(0, sector.spins())
            .filter(i -> even || first.z(i) * last.z(i) < 0)
            .toArray();
    if (options.moves() != Moves.NONE && jump.length > 1 && sector.allows(jump)) {
      moves.add(new Move(jump, sector.fixedMagnetization()));
    }
    return new SpinSampler(
        sector,
        List.copyOf(moves),
        wells,
        options.replicas(),
        options.proposals().stream().map(proposal -> within(sector, proposal)).toList());
  }

  /** ψ vanishes outside the sector, so what leads there is rejected without asking the ansatz. */
  private static SpinProposal within(Sector sector, SpinProposal proposal) {
    return (spins, random) -> {
      double[] before = spins.clone();
      double correction = proposal.propose(spins, random);
      if (sector.contains(spins)) {
        return correction;
      }
      System.arraycopy(before, 0, spins, 0, spins.length);
      return Double.NEGATIVE_INFINITY;
    };
  }

  public static List<Move> localMoves(Moves wanted, Sector sector, List<OffDiagonalTerm> hoppings) {
    List<Move> singles =
        Move.singleFlips(sector.spins()).stream().filter(m -> sector.allows(m.sites())).toList();
    List<Move> terms =
        hoppings.stream().map(h -> new Move(h.sites(), h.keepsMagnetization())).toList();
    if (wanted == Moves.FLIP
        && !terms.stream().flatMapToInt(m -> Arrays.stream(m.sites())).allMatch(sector::allows)) {
      throw new BadInputException(
          "single flips cannot sample a state whose "
              + (sector.fixedMagnetization() ? "magnetization" : "parity")
              + " is fixed, as this Hamiltonian's is. Use RbmSolver.Moves.AUTO");
    }
    if (wanted == Moves.EXCHANGE && !sector.fixedMagnetization()) {
      throw new BadInputException(
          "exchanges keep the magnetization, and this Hamiltonian does not. Use RbmSolver.Moves.AUTO");
    }
    return switch (wanted) {
      case NONE -> List.of();
      case FLIP -> singles;
      case EXCHANGE, HAMILTONIAN -> terms;
      case AUTO, SUM ->
          Stream.concat(singles.stream(), terms.stream().filter(m -> m.sites().length > 1))
              .toList();
    };
  }

  /** Whether spins turn over one by one, and so seldom that few samples show how. */
  public boolean isPolarized() {
    return sector.isWhole()
        && IntStream.range(0, sector.spins()).mapToDouble(wells.get(0)::z).map(z -> z * z).sum()
            > POLARIZED * sector.spins();
  }

  /** Whether a move turns this spin over together with others, and none turns it alone. */
  public boolean movesOnlyJointly(int spin) {
    return !sector.allows(spin)
        && moves.stream().anyMatch(move -> Arrays.binarySearch(move.sites(), spin) >= 0);
  }

  Chains start(SpinWavefunction wavefunction, UniformRandomProvider random) {
    var density = new BornDensity(wavefunction, configurations(LANES, random));
    return resume(wavefunction, new SpinChains(density, moves, random), random);
  }

  /** Where so many chains start. */
  public double[] configurations(int lanes, UniformRandomProvider random) {
    double[] spins = ones(lanes);
    for (int lane = 0; lane < lanes; lane++) {
      setLane(spins, lane, sector.fixedMagnetization() ? shuffled(random) : fromWell(random));
    }
    return spins;
  }

  /** Configurations from all over the sector, and not just from its wells. */
  public double[] scattered(UniformRandomProvider random) {
    double[] spins = ones(LANES);
    for (int lane = 0; lane < LANES; lane++) {
      var down = new BitSet();
      IntStream.range(0, sector.spins()).forEach(i -> down.set(i, random.nextBoolean()));
      sector.enter(down);
      setLane(spins, lane, sector.fixedMagnetization() ? shuffled(random) : down);
    }
    return spins;
  }

  Chains resume(SpinWavefunction wavefunction, Chains previous, UniformRandomProvider random) {
    return replicas == 1
        ? new SpinChains(
            new BornDensity(wavefunction, previous.configurations().clone()),
            moves,
            proposals,
            random)
        : new TemperedChains(
            spins -> new BornDensity(wavefunction, spins),
            previous,
            replicas,
            moves,
            proposals,
            random);
  }

  private BitSet fromWell(UniformRandomProvider random) {
    Minimum well = wells.get(random.nextInt(wells.size()));
    var down = new BitSet();
    for (int i = 0; i < sector.spins(); i++) {
      down.set(i, 2 * random.nextDouble() - 1 >= well.z(i));
    }
    sector.enter(down);
    return down;
  }

  private BitSet shuffled(UniformRandomProvider random) {
    var down = (BitSet) sector.down().clone();
    List<int[]> flips = moves.isEmpty() ? sector.flips() : moves.stream().map(Move::sites).toList();
    for (int k = 0; k < SHUFFLES * flips.size(); k++) {
      int[] sites = flips.get(random.nextInt(flips.size()));
      int balance = sites.length;
      for (int site : sites) {
        balance -= down.get(site) ? 2 : 0;
      }
      for (int site : sites) {
        down.set(site, down.get(site) ^ (balance == 0));
      }
    }
    return down;
  }

  /**
   * Every configuration of the sector. The last tile is filled up with repeats, which do not count.
   */
  public FullSum enumerate() {
    List<double[]> tiles = new ArrayList<>();
    int count = 0;
    for (long bits = 0; bits < 1L << sector.spins(); bits++) {
      BitSet down = BitSet.valueOf(new long[] {bits});
      if (sector.contains(down)) {
        if (count % LANES == 0) {
          tiles.add(ones(LANES));
          IntStream.range(1, LANES)
              .forEach(lane -> setLane(tiles.get(tiles.size() - 1), lane, down));
        }
        setLane(tiles.get(tiles.size() - 1), count++ % LANES, down);
      }
    }
    return new FullSum(tiles, count);
  }

  private double[] ones(int lanes) {
    double[] spins = new double[(sector.spins() + 1) * lanes];
    Arrays.fill(spins, 1);
    return spins;
  }

  private void setLane(double[] spins, int lane, BitSet down) {
    int lanes = spins.length / (sector.spins() + 1);
    for (int i = 0; i < sector.spins(); i++) {
      spins[i * lanes + lane] = down.get(i) ? -1 : 1;
    }
  }
}
