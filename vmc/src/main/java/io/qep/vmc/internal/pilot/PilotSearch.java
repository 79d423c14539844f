package io.qep.vmc.internal.pilot;

import io.qep.internal.mps.Charge;
import io.qep.internal.mps.Mps;
import io.qep.internal.mps.RandomStates;
import io.qep.internal.mps.SavedMps;
import io.qep.internal.mps.SiteOrder;
import io.qep.internal.mps.SpinChain;
import io.qep.internal.mps.WholeSpace;
import io.qep.internal.mps.dmrg.DmrgState;
import io.qep.models.Pauli;
import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import io.qep.models.Seeds;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.Snapshot;
import io.qep.models.solver.State;
import io.qep.vmc.internal.analysis.Conservation;
import io.qep.vmc.internal.analysis.Sector;
import io.qep.vmc.internal.core.Ansatz;
import io.qep.vmc.internal.core.Problem;
import io.qep.vmc.internal.core.Supervision;
import io.qep.vmc.internal.core.Tuning;
import io.qep.vmc.internal.spin.SpinAnsatz;
import io.qep.vmc.internal.spin.SpinSearch;
import io.qep.vmc.internal.spin.SpinSystem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * The search for the best pilot of a Hamiltonian, which can be taken further as the need shows.
 *
 * <p>It is held to no sector but a given Σ Z. It starts from each of the best product states, from
 * a random state, which has a part in every sector, and from its best with the sign of a conserved
 * string changed. Then it looks for the lowest state that is orthogonal to its best (Stoudenmire
 * and White 2011, arXiv:1105.1374). That rival takes over if it is lower, and otherwise tells the
 * gap. Where a {@link FullSearch} is cheap or called for, its answer stands in place of all that.
 */
public final class PilotSearch {
  static final int LARGEST_BOND = 256;
  private static final int MOST_TAKEOVERS = 6;

  /** The sweeps that a bond dimension is expected to take. */
  private static final int SWEEPS = 3;

  /** A rival within this share of the energy per spin may be the other half of a superposition. */
  private static final double CLOSE = 0.02;

  /** The share of the budget that a proof of the lowest state may take in place of a rival. */
  private static final double PROOF_SHARE = 1.0 / 20;

  private final SpinSearch spins;
  private final Sweeps sweeps;
  private final SpinChain chain;
  private final UniformRandomProvider random;
  private final Tuning tuning;
  private final Conservation conserved;
  private final List<State.Step> steps = new ArrayList<>();
  private boolean checkpoints;
  private @Nullable Pilot judged;
  private boolean accurate;
  private boolean finished;
  private Pilot best;
  private double gap = Double.NaN;

  /**
   * Conserved strings with the signs that make them +1 in the ground state, where those are known.
   */
  private List<PauliSum> parities = List.of();

  private PilotSearch(Sweeps sweeps, SpinSearch spins, Pilot first, UniformRandomProvider random) {
    this.spins = spins;
    tuning = spins.tuning();
    this.sweeps = sweeps;
    this.random = random;
    chain = sweeps.chain();
    conserved = Conservation.of(chain.hamiltonian());
    best = first;
  }

  /**
   * Empty if not even the smallest pilot fits the budget, or is done before a clock is up.
   *
   * @param share the nominal seconds for this. Further starts get half of them
   */
  public static Optional<PilotSearch> begin(
      SpinSearch spins, Supervision clock, double share, long seed) {
    if (isFull(spins)) {
      Optional<PilotSearch> full = clock.attempt(() -> full(spins, seed)).flatMap(found -> found);
      if (full.isPresent()) {
        return full;
      }
    }
    Optional<PilotSearch> search = clock.attempt(() -> first(spins, seed)).flatMap(found -> found);
    search.ifPresent(found -> clock.attempt(() -> found.compareStarts(spins.system(), share)));
    return search;
  }

  private static boolean isFull(SpinSearch spins) {
    return spins.tuning().isPrecise()
        && !spins.isPlain()
        && FullSearch.isCalledFor(spins.system().hamiltonian());
  }

  private static FullSearch fullSearch(SpinSearch spins) {
    return new FullSearch(
        spins.system().hamiltonian(),
        spins.tuning(),
        spins.pinned() ? OptionalInt.of(spins.first().magnetization()) : OptionalInt.empty(),
        0);
  }

  private static Optional<PilotSearch> full(SpinSearch spins, long seed) {
    Tuning tuning = spins.tuning();
    return fullSearch(spins)
        .within(tuning.budget())
        .map(search -> search.lowest(seed))
        .map(
            found -> {
              var sweeps = new Sweeps(found.chain(), tuning, tuning.supervision());
              var search =
                  new PilotSearch(sweeps, spins, FullSearch.asPilot(found), Seeds.stream(seed));
              search.adopt(found);
              return search;
            });
  }

  private Pilot adopt(DmrgState found) {
    best = FullSearch.asPilot(found);
    gap = found.isDegenerate() ? 0 : Double.NaN;
    finished = true;
    return best;
  }

  /** The bond dimension that a state counts as having been allowed. */
  static int allowedFor(Mps state) {
    return Math.max(SpinChain.FIRST_BOND, Integer.highestOneBit(2 * state.bondDimension() - 1));
  }

  /** The charge that a pilot is held to. */
  private static Charge charge(SpinSearch spins) {
    return spins.pinned() ? Charge.MAGNETIZATION : Charge.NONE;
  }

  private static int total(SpinSearch spins) {
    return spins.pinned() ? (spins.system().spins() - spins.first().magnetization()) / 2 : 0;
  }

  /** A state with that charge: the part of one that has it, or else a random one. */
  private static Mps held(
      Mps state, SpinChain chain, SpinSearch spins, UniformRandomProvider random) {
    if (!spins.pinned() || (state.charge() == chain.charge() && state.total() == total(spins))) {
      return chain.fitted(state);
    }
    return state
        .truncated(SpinChain.FIRST_BOND)
        .projected(chain.charge(), total(spins))
        .map(part -> part.truncated(SpinChain.FIRST_BOND))
        .orElseGet(() -> chain.random(total(spins), SpinChain.FIRST_BOND, random));
  }

  private Mps randomState() {
    return chain.random(best.state().total(), SpinChain.FIRST_BOND, random);
  }

  private static Optional<PilotSearch> first(SpinSearch spins, long seed) {
    SpinSystem system = spins.system();
    Tuning tuning = spins.tuning();
    PauliSum hamiltonian = system.hamiltonian();
    if (4 * Sweeps.leastSeconds(hamiltonian) > tuning.budget()) {
      return Optional.empty();
    }
    var sweeps =
        new Sweeps(
            new SpinChain(hamiltonian, SiteOrder.of(hamiltonian, 0)).keeping(charge(spins)),
            tuning,
            tuning.supervision());
    double cost = 4 * sweeps.seconds(SpinChain.FIRST_BOND);
    // Sweeps square energies, and a constant has no state to find.
    boolean inRange = sweeps.chain().size() > 1e-100 && sweeps.chain().size() < 1e100;
    if (!inRange || cost > tuning.budget() || !sweeps.fits(SpinChain.FIRST_BOND)) {
      return Optional.empty();
    }
    UniformRandomProvider random = Seeds.stream(seed);
    Mps product =
        held(sweeps.chain().product(system.minima().get(0).bloch()), sweeps.chain(), spins, random);
    return Optional.of(
        new PilotSearch(sweeps, spins, sweeps.explore(product, List.of(), 1, random), random));
  }

  private Pilot compareStarts(SpinSystem system, double share) {
    double cost = 4 * sweeps.seconds(SpinChain.FIRST_BOND);
    List<Supplier<List<Mps>>> starts =
        List.of(
            () -> List.of(randomState()),
            () -> spins.pinned() ? List.of() : chain.mirrors(best.state()),
            () ->
                system.minima().stream()
                    .skip(1)
                    .limit(system.precise() ? 3 : 1)
                    .map(minimum -> chain.product(minimum.bloch()))
                    .toList(),
            () ->
                conserved.sectorFlips().stream()
                    .limit(spins.pinned() ? 0 : system.precise() ? 4 : 1)
                    .map(flip -> chain.after(flip, best.state()))
                    .toList());
    for (Supplier<List<Mps>> kind : starts) {
      for (Mps start : kind.get()) {
        if (sweeps.spent() + cost <= share / 2) {
          Pilot other = sweeps.explore(held(start, chain, spins, random), List.of(), 1, random);
          best = other.energy() < best.energy() ? other : best;
        }
      }
    }
    if (sweeps.spent() + cost / 2 <= share) {
      best =
          sweeps.settle(
              best.state(), List.of(), SpinChain.FIRST_BOND, Double.POSITIVE_INFINITY, share);
    }
    return best;
  }

  /** Goes on from a saved pilot, which may be of another Hamiltonian. */
  public static PilotSearch from(Snapshot saved, SpinSearch spins, long seed) {
    if (saved.parameters().length > 1) {
      SpinAnsatz.requireSpins(saved, saved.parameters()[1], spins.system().spins());
    }
    Tuning tuning = spins.tuning();
    var start = SavedMps.of(saved.parameters(), spins.system().hamiltonian());
    SpinChain chain =
        isFull(spins) && !spins.pinned() ? start.chain() : start.chain().keeping(charge(spins));
    UniformRandomProvider random = Seeds.stream(seed);
    Mps state = held(start.state(), chain, spins, random);
    var sweeps = new Sweeps(chain, tuning, tuning.supervision());
    int bond = allowedFor(state);
    double unknown = Double.POSITIVE_INFINITY;
    Pilot first =
        tuning
            .supervision()
            .attempt(() -> sweeps.settle(state, List.of(), bond, unknown, tuning.budget()))
            .orElseGet(
                () ->
                    new Pilot(
                        chain,
                        state,
                        chain.means(state, List.of(chain.hamiltonian()))[0],
                        bond,
                        1,
                        unknown));
    return new PilotSearch(sweeps, spins, first, random);
  }

  public Conservation conserved() {
    return conserved;
  }

  /** Whether conserved strings make every level degenerate, as far as no sector was given. */
  public boolean isForcedToDegeneracy() {
    return !spins.pinned() && conserved.forcesDegeneracy();
  }

  /** The energy at each bond dimension. */
  List<State.Step> steps() {
    return Stream.concat(steps.stream(), Stream.of(step())).toList();
  }

  private State.Step step() {
    return new State.Step(Estimate.exact(best.energy()), Double.NaN);
  }

  /** From now on it offers itself to the supervisor, after each doubling. */
  void offerCheckpoints() {
    checkpoints = true;
    tuning
        .supervision()
        .supervisor()
        .checkpoint(
            () ->
                Ansatz.asCheckpoint(
                    new Snapshot(
                        PilotAnsatz.KIND, new SavedMps(best.chain(), best.state()).numbers())));
  }

  /** The spins that are down in one of its samples. */
  public BitSet configuration(UniformRandomProvider stream) {
    return Sector.downIn(
        new PilotAmplitudes(best.chain(), best.state()).sample(stream),
        chain.hamiltonian().sites(),
        0);
  }

  /**
   * Whether it has the accuracy that was asked for, by its truncation and by its variance. Its
   * energy has no sampling error to leave room for.
   */
  public boolean isAccurate() {
    double allowed = 0.9 * tuning.accuracy() * Math.abs(best.energy());
    double excitation = Problem.TYPICAL_EXCITATION * SpinSystem.energyScale(chain.hamiltonian());
    if (!best.equals(judged)) {
      judged = best;
      accurate =
          best.excess() <= 2 * allowed
              && allowed > 0
              && best.chain().variance(best.state(), best.energy()) <= allowed * excitation;
    }
    return accurate;
  }

  /** Whether a {@link FullSearch} has given it, so that there is nothing more to try. */
  public boolean isFinished() {
    return finished;
  }

  public Pilot best() {
    return best;
  }

  public boolean isConverged() {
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
   * @param worthwhile whether to go on from a pilot that has so many doublings left, none of which
   *     would make it exact
   */
  public void grow(double limit, BiPredicate<Pilot, Integer> worthwhile, Supervision clock) {
    while (!finished
        && !isConverged()
        && !isAccurate()
        && affords(2 * best.bond(), limit)
        && !clock.isUp()) {
      int doublings = 1;
      while (affords(best.bond() << (doublings + 1), limit)) {
        doublings++;
      }
      if ((best.bond() << doublings) < Math.scalb(1.0, chain.sites() / 2)
          && !worthwhile.test(best, doublings)) {
        return;
      }
      steps.add(step());
      best =
          clock
              .attempt(
                  () ->
                      sweeps.settle(best.state(), List.of(), 2 * best.bond(), best.energy(), limit))
              .orElse(best);
      if (checkpoints) {
        offerCheckpoints();
      }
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
  public void challenge(double limit) {
    if (!finished) {
      tuning
          .supervision()
          .attempt(() -> proof(limit).map(this::adopt).orElseGet(() -> takeOver(limit)));
    }
  }

  /** The lowest state for certain, where that is cheap. A positive one has no sector to miss. */
  private Optional<DmrgState> proof(double limit) {
    if (spins.isPlain() || chain.sites() > WholeSpace.MOST_SPINS) {
      return Optional.empty();
    }
    FullSearch search = fullSearch(spins);
    return search.isWholeWithin((isFull(spins) ? 1 : PROOF_SHARE) * limit)
        ? Optional.of(search.at(LARGEST_BOND).lowest(random.nextLong()))
        : Optional.empty();
  }

  private Pilot takeOver(double limit) {
    // A sector of one configuration has no rival.
    boolean alone = RandomStates.states(chain.charge(), chain.sites(), best.state().total()) < 2;
    for (int round = 0;
        round < MOST_TAKEOVERS && !alone && affords(SpinChain.FIRST_BOND, limit);
        round++) {
      Pilot rival = rival(limit);
      gap = rival.energy() - best.energy();
      double before = best.energy();
      if (gap >= -resolution()
          && Arrays.stream(chain.means(rival.state(), parities)).anyMatch(mean -> mean < -0.9)) {
        gap = Double.NaN;
        break;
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
        break;
      }
      gap = Double.NaN;
      grow(limit, (pilot, doublings) -> true, tuning.supervision());
      project(parities);
    }
    return best;
  }

  /** Its bond dimension grows for as long as it might yet catch up. */
  private Pilot rival(double limit) {
    List<Mps> avoided = List.of(best.state());
    Pilot rival = sweeps.explore(randomState(), avoided, 2, random);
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
  public boolean hasPolarizedSpin(double share) {
    int spins = chain.hamiltonian().sites();
    List<PauliSum> all =
        IntStream.range(0, spins)
            .mapToObj(i -> PauliSum.of(spins, 1, PauliString.of(Pauli.Z, i)))
            .toList();
    return Arrays.stream(best.chain().means(best.state(), all))
        .anyMatch(z -> (1 - Math.abs(z)) / 2 <= share);
  }

  /** The least difference of energies that the pilot tells. */
  public double resolution() {
    return Math.max(sweeps.enough() * chain.typicalSize(), best.excess());
  }

  /** Whether a rival came as low as the best, as far as their energies tell. */
  public boolean isDegenerate() {
    return gap <= resolution();
  }
}
