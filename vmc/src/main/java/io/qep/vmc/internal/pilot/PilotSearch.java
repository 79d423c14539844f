package io.qep.vmc.internal.pilot;

import io.qep.internal.mps.Mps;
import io.qep.internal.mps.SiteOrder;
import io.qep.internal.mps.SpinChain;
import io.qep.models.Pauli;
import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import io.qep.models.Seeds;
import io.qep.vmc.internal.analysis.Conservation;
import io.qep.vmc.internal.core.Tuning;
import io.qep.vmc.internal.spin.SpinSystem;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The search for the best pilot of a Hamiltonian, which can be taken further as the need shows.
 *
 * <p>It is held to no sector. It starts from each of the best product states, from a random state,
 * which has a part in every sector, and from its best with the sign of a conserved string changed.
 * Then it looks for the lowest state that is orthogonal to its best (Stoudenmire and White 2011,
 * arXiv:1105.1374). That rival takes over if it is lower, and otherwise tells the gap.
 */
final class PilotSearch {
  private static final int LARGEST_BOND = 256;
  private static final int MOST_TAKEOVERS = 6;

  /** The sweeps that a bond dimension is expected to take. */
  private static final int SWEEPS = 3;

  /** A rival within this share of the energy per spin may be the other half of a superposition. */
  private static final double CLOSE = 0.02;

  private final Sweeps sweeps;
  private final SpinChain chain;
  private final UniformRandomProvider random;
  private Pilot best;
  private double gap = Double.NaN;

  /**
   * Conserved strings with the signs that make them +1 in the ground state, where those are known.
   */
  private List<PauliSum> parities = List.of();

  private PilotSearch(Sweeps sweeps, Pilot first, UniformRandomProvider random) {
    this.sweeps = sweeps;
    this.random = random;
    chain = sweeps.chain();
    best = first;
  }

  /**
   * Empty if not even the smallest pilot fits the budget.
   *
   * @param share the nominal seconds for this. Further starts get half of them
   */
  static Optional<PilotSearch> begin(
      SpinSystem system, Conservation conserved, Tuning tuning, double share, long seed) {
    PauliSum hamiltonian = system.hamiltonian();
    var sweeps =
        new Sweeps(new SpinChain(hamiltonian, SiteOrder.of(hamiltonian, 0), false), tuning);
    double cost = 4 * sweeps.seconds(SpinChain.FIRST_BOND);
    // Sweeps square energies, and a constant has no state to find.
    boolean inRange = sweeps.chain().size() > 1e-100 && sweeps.chain().size() < 1e100;
    if (!inRange || cost > tuning.budget() || !sweeps.fits(SpinChain.FIRST_BOND)) {
      return Optional.empty();
    }
    UniformRandomProvider random = Seeds.stream(seed);
    SpinChain chain = sweeps.chain();
    var search =
        new PilotSearch(
            sweeps,
            sweeps.explore(chain.product(system.minima().get(0).bloch()), List.of(), 1, random),
            random);
    List<Supplier<List<Mps>>> starts =
        List.of(
            () -> List.of(chain.random(SpinChain.FIRST_BOND, random)),
            () -> chain.mirrors(search.best.state()),
            () ->
                system.minima().stream()
                    .skip(1)
                    .limit(system.precise() ? 3 : 1)
                    .map(minimum -> chain.product(minimum.bloch()))
                    .toList(),
            () ->
                conserved.sectorFlips().stream()
                    .limit(system.precise() ? 4 : 1)
                    .map(flip -> chain.after(flip, search.best.state()))
                    .toList());
    for (Supplier<List<Mps>> kind : starts) {
      for (Mps start : kind.get()) {
        if (sweeps.spent() + cost <= share / 2) {
          Pilot other = sweeps.explore(start, List.of(), 1, random);
          search.best = other.energy() < search.best.energy() ? other : search.best;
        }
      }
    }
    if (sweeps.spent() + cost / 2 <= share) {
      search.best =
          sweeps.settle(
              search.best.state(),
              List.of(),
              SpinChain.FIRST_BOND,
              Double.POSITIVE_INFINITY,
              share);
    }
    return Optional.of(search);
  }

  /** Goes on from the state of another Hamiltonian. */
  static PilotSearch from(SpinChain chain, Mps start, Tuning tuning, long seed) {
    var sweeps = new Sweeps(chain, tuning);
    int bond = Math.max(SpinChain.FIRST_BOND, Integer.highestOneBit(2 * start.bondDimension() - 1));
    return new PilotSearch(
        sweeps,
        sweeps.settle(start, List.of(), bond, Double.POSITIVE_INFINITY, tuning.budget()),
        Seeds.stream(seed));
  }

  Pilot best() {
    return best;
  }

  boolean isConverged() {
    return sweeps.isConverged(best);
  }

  private boolean affords(int bond, double limit) {
    return bond <= LARGEST_BOND
        && sweeps.fits(bond)
        && sweeps.spent() + SWEEPS * sweeps.seconds(bond) <= limit;
  }

  /**
   * Doubles the bond dimension until the pilot has converged or the count of work nears a limit.
   *
   * @param target an energy to beat. It gives up if twice the last gain in each step would not
   */
  void grow(double limit, double target) {
    while (!isConverged() && affords(2 * best.bond(), limit)) {
      int doublings = 1;
      while (affords(best.bond() << (doublings + 1), limit)) {
        doublings++;
      }
      if (best.energy() - doublings * best.gain() > target) {
        return;
      }
      best = sweeps.settle(best.state(), List.of(), 2 * best.bond(), best.energy(), limit);
    }
  }

  /**
   * Projects the pilot on the sector that the ground state is known to lie in. Sweeps leave an
   * ordered state in one well, since the tunnelling between the two is far below what they resolve.
   */
  void project(List<PauliSum> known) {
    parities = known;
    for (PauliSum parity : known) {
      double mean = chain.means(best.state(), List.of(parity))[0];
      if (Math.abs(mean) < 1 - sweeps.enough() * 100
          && sweeps.fits(2 * best.state().bondDimension())) {
        PauliSum.Term term = parity.terms().get(0);
        Mps sum = best.state().plus(term.coefficient(), chain.after(term.string(), best.state()));
        double energy = chain.means(sum, List.of(chain.hamiltonian()))[0];
        best =
            new Pilot(
                chain,
                sum,
                energy,
                Math.max(best.bond(), sum.bondDimension()),
                best.discarded(),
                best.gain());
      }
    }
  }

  /** Looks for a lower or an equally low state, as far as the count of work stays under a limit. */
  void challenge(double limit) {
    for (int round = 0; round < MOST_TAKEOVERS && affords(SpinChain.FIRST_BOND, limit); round++) {
      Pilot rival = rival(limit);
      gap = rival.energy() - best.energy();
      double before = best.energy();
      if (gap >= -resolution()
          && Arrays.stream(chain.means(rival.state(), parities)).anyMatch(mean -> mean < -0.9)) {
        gap = Double.NaN;
        return;
      }
      if (gap < -resolution()) {
        best = sweeps.settle(rival.state(), List.of(), best.bond(), before + best.gain(), limit);
      } else if (gap < CLOSE * chain.scale() && affords(best.bond(), limit)) {
        // No local step leads from one well to another, but from their sum one finds the best
        // mixture.
        Pilot mixed =
            sweeps.settle(
                best.state().plus(0.7, rival.state()),
                List.of(),
                affords(2 * best.bond(), limit) ? 2 * best.bond() : best.bond(),
                before + best.gain(),
                limit);
        best = mixed.energy() < before - resolution() ? mixed : best;
      }
      if (best.energy() >= before - resolution()) {
        return;
      }
      gap = Double.NaN;
      grow(limit, Double.POSITIVE_INFINITY);
      project(parities);
    }
  }

  /** Its bond dimension grows for as long as it might yet catch up. */
  private Pilot rival(double limit) {
    List<Mps> avoided = List.of(best.state());
    Pilot rival = sweeps.explore(chain.random(SpinChain.FIRST_BOND, random), avoided, 2, random);
    rival = sweeps.settle(rival.state(), avoided, rival.bond(), Double.POSITIVE_INFINITY, limit);
    while (!sweeps.isConverged(rival)
        && rival.bond() <= best.bond()
        && affords(2 * rival.bond(), limit)
        && rival.energy() - 2 * Math.min(rival.gain(), 10 * rival.excess())
            < best.energy() + CLOSE * chain.scale()) {
      rival = sweeps.settle(rival.state(), avoided, 2 * rival.bond(), rival.energy(), limit);
    }
    return rival;
  }

  /** Whether a spin points against its mean in so small a share of the samples, or less. */
  boolean hasPolarizedSpin(double share) {
    int spins = chain.hamiltonian().sites();
    List<PauliSum> all =
        IntStream.range(0, spins)
            .mapToObj(i -> PauliSum.of(spins, 1, PauliString.of(Pauli.Z, i)))
            .toList();
    return Arrays.stream(chain.means(best.state(), all))
        .anyMatch(z -> (1 - Math.abs(z)) / 2 <= share);
  }

  /** The least difference of energies that the pilot tells. */
  double resolution() {
    return Math.max(sweeps.enough() * chain.typicalSize(), best.excess());
  }

  /** Whether a rival came as low as the best, as far as their energies tell. */
  boolean isDegenerate() {
    return gap <= resolution();
  }
}
