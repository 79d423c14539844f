package io.qep.internal.mps;

import io.qep.numerics.Lanczos;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The step of DMRG in the middle of a chain whose halves keep all their states. Its local problem
 * is then H itself, and Lanczos from a random vector cannot miss a level, whatever H conserves.
 */
public final class WholeSpace {
  /** The most spins, at which the halves have 128 states each. */
  public static final int MOST_SPINS = 16;

  private static final Lanczos LONG = new Lanczos(1000);
  private static final Lanczos GLANCE = new Lanczos(6);

  /** As a share of the energy per spin. Levels that are closer than this stay mixed. */
  private static final double RESIDUAL = 1e-8;

  /**
   * The residual of a level that has lost, over the distance by which it has. To hide a lower one,
   * a random vector would have to overlap that so many times less.
   */
  private static final double LOSER = 1e-3;

  /** A level, whose energy leaves out the chain's constant. */
  public record Found(Mps state, double energy, boolean converged) {}

  private final SpinChain chain;
  private final UniformRandomProvider random;

  /** For each value of the charge, an energy that the next level there is not under. */
  private final Map<Integer, Double> floors = new HashMap<>();

  private final List<Integer> totals;

  /** Among some values of the chain's charge. */
  public WholeSpace(SpinChain chain, List<Integer> totals, UniformRandomProvider random) {
    this.chain = chain;
    this.random = random;
    this.totals = new ArrayList<>(totals);
    Map<Integer, Double> glances = new HashMap<>();
    for (int total : totals.size() > 2 ? totals : List.<Integer>of()) {
      EffectiveHamiltonian matrix =
          chain.emptyEngine(total, 1, List.of(), 0).complete(chain.sites());
      glances.put(total, GLANCE.lowestValue(matrix, start(matrix), (v, r) -> r == 0).value());
    }
    this.totals.sort(Comparator.comparingDouble(total -> glances.getOrDefault(total, 0.0)));
  }

  /** Whether the halves of so many spins are few enough, and fit a bond dimension. */
  public static boolean holds(int spins, int bond) {
    return spins <= MOST_SPINS && 1 << ((spins - 1) / 2) <= bond;
  }

  /** About the multiplications of a search for one level and its gap. */
  public static double work(SpinChain chain) {
    double saving =
        chain.charge() == Charge.MAGNETIZATION ? 12 : chain.charge() == Charge.NONE ? 1 : 2;
    double channels = Arrays.stream(chain.mostChannels()).max().orElse(1);
    return 8000
        * channels
        * Math.pow(2, 1.5 * chain.sites() - 3)
        * chain.parts()
        * chain.parts()
        / saving;
  }

  private double[] start(EffectiveHamiltonian matrix) {
    return random.doubles(matrix.length(), -1, 1).toArray();
  }

  /**
   * The lowest state that is orthogonal to some eigenstates, unless there is no other.
   *
   * @param toBeat an energy above which the state may be rough
   */
  public Optional<Found> lowest(List<Mps> avoided, double toBeat) {
    Optional<Found> best = Optional.empty();
    for (int total : totals) {
      double bar = Math.min(toBeat, best.map(Found::energy).orElse(Double.POSITIVE_INFINITY));
      double lowest = best.map(Found::energy).orElse(Double.POSITIVE_INFINITY);
      long taken = avoided.stream().filter(state -> state.total() == total).count();
      if (floors.getOrDefault(total, Double.NEGATIVE_INFINITY) > lowest
          || taken >= RandomStates.states(chain.charge(), chain.sites(), total)) {
        continue;
      }
      TwoSiteEngine engine = chain.emptyEngine(total, 1, avoided, 2 * chain.size() + chain.scale());
      EffectiveHamiltonian matrix = engine.complete(chain.sites());
      Lanczos.Eigenpair pair =
          LONG.improved(
              matrix,
              start(matrix),
              (value, error) -> error <= Math.max(RESIDUAL * chain.scale(), LOSER * (value - bar)));
      floors.put(total, pair.value() - pair.residual());
      if (pair.value() < lowest) {
        best =
            Optional.of(
                new Found(
                    engine.state(matrix.centre(pair.vector())), pair.value(), pair.converged()));
      }
    }
    totals.sort(Comparator.comparingDouble(total -> floors.getOrDefault(total, 0.0)));
    return best;
  }
}
