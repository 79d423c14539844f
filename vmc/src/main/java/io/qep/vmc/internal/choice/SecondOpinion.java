package io.qep.vmc.internal.choice;

import static io.qep.samplers.Chains.LANES;

import io.qep.models.Pauli;
import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import io.qep.models.Seeds;
import io.qep.models.solver.Effort;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.Warning;
import io.qep.numerics.Parallel;
import io.qep.numerics.Vectors;
import io.qep.vmc.internal.core.Diagnostics;
import io.qep.vmc.internal.core.Lanes;
import io.qep.vmc.internal.core.LocalValues;
import io.qep.vmc.internal.core.Tuning;
import io.qep.vmc.internal.core.Wavefunction;
import io.qep.vmc.internal.pilot.Pilot;
import io.qep.vmc.internal.pilot.PilotAnsatz;
import io.qep.vmc.internal.pilot.PilotSearch;
import io.qep.vmc.internal.spin.SpinSearch;
import io.qep.vmc.internal.spin.SpinWavefunction;
import io.qep.vmc.internal.state.VmcState;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Compares a sampled state with the pilot of its Hamiltonian. */
final class SecondOpinion {
  /** The energy above the pilot's that passes, as a share of the energy. */
  private static final double PRECISE_EXCESS = 1e-4;

  /** An error of 0.02 in an output takes this infidelity at the least. It grows with the spins. */
  private static final double PRECISE_INFIDELITY = 1e-4;

  /** A state that nothing may replace is doubted only past so many allowances. */
  private static final double LENIENCE = 5;

  private final VmcState<PauliSum, ?> state;
  private final PilotSearch search;
  private final SpinSearch spins;
  private final Tuning tuning;

  SecondOpinion(VmcState<PauliSum, ?> state, PilotSearch search, SpinSearch spins) {
    this.state = state;
    this.search = search;
    this.spins = spins;
    tuning = state.tuning();
  }

  /** Whether the energy or the wavefunction is off by more than so many allowances. */
  boolean objects(double allowances) {
    return isAbove(allowances) || differs(allowances);
  }

  /**
   * The warnings for a state that is to answer.
   *
   * @param cleared whether the pilot is known not to object
   */
  List<Warning> objections(boolean cleared) {
    if (cleared) {
      return !spins.isPlain() && search.isForcedToDegeneracy()
          ? List.of(Diagnostics.DEGENERATE)
          : List.of();
    }
    if (isAbove(LENIENCE)) {
      return List.of(above(state.energy(), search));
    }
    if (!state.warnings().isEmpty() || !differs(LENIENCE * LENIENCE)) {
      return List.of();
    }
    search.challenge(tuning.budget());
    if (search.isDegenerate()) {
      return List.of(Diagnostics.DEGENERATE);
    }
    return differs(LENIENCE * LENIENCE) ? List.of(different()) : List.of();
  }

  /** The bias of a precise state's energy, and the pilot's energy if there is one. */
  static Map<String, Number> figures(VmcState<PauliSum, ?> state, Optional<PilotSearch> search) {
    if (state.tuning().effort() != Effort.PRECISE) {
      return Map.of();
    }
    Map<String, Number> figures = new LinkedHashMap<>();
    double bias = state.problem().bias(state.variance());
    if (search.isPresent()) {
      Pilot best = search.get().best();
      bias = Math.max(bias, state.energy().mean() - 2 * state.energy().error() - best.energy());
      figures.put("pilot_energy", best.energy());
    }
    figures.put("energy_bias", bias);
    return figures;
  }

  /** The size of the energy, which a constant in the Hamiltonian may neither inflate nor cancel. */
  private static double energySize(Pilot best) {
    double depth = Math.abs(best.energy() - best.chain().constant());
    return Math.min(depth, Math.max(Math.abs(best.energy()), 0.01 * depth));
  }

  /** Whether the energy is above the pilot's by more than noise and so many allowances. */
  private boolean isAbove(double allowances) {
    Estimate energy = state.energy();
    double allowed =
        tuning.accuracy() > 0
            ? tuning.accuracy() * Math.abs(search.best().energy())
            : allowances * tuning.byEffort(1e-2, 4e-3, PRECISE_EXCESS) * energySize(search.best());
    return energy.mean() - search.best().energy()
        > 3 * energy.error() + allowed + 1e-12 * search.best().chain().size();
  }

  /**
   * Whether the two wavefunctions differ by more than so many allowances. Over a small gap they
   * can, at nearly the same energy. Only a converged pilot can tell, and none that has broken a
   * symmetry which the state is right to keep.
   */
  private boolean differs(double allowances) {
    if (!search.isConverged() || tuning.supervision().isUp() || keepsWhatThePilotBreaks()) {
      return false;
    }
    double allowed =
        allowances
            * Math.max(tuning.byEffort(0.05, 0.02, PRECISE_INFIDELITY), 10 * tuning.accuracy())
            * Math.max(1, spins.system().spins() / 8.0);
    if (allowed >= 0.5) {
      return false;
    }
    Wavefunction<?> other = PilotAnsatz.of(search.best(), tuning, spins.beyond()).bare();
    Wavefunction<?> own = state.wavefunction().host();
    int tiles = tuning.byEffort(4, 8, 64);
    List<double[]> drawn =
        Parallel.map(tiles, t -> other.startChains(Seeds.stream(1, t)).configurations());
    double[][] rows = state.sample(tiles * LANES);
    List<double[]> visited =
        IntStream.range(0, tiles).mapToObj(t -> Lanes.tile(rows, t * LANES)).toList();
    return !(Math.min(fidelity(other, own, drawn), fidelity(own, other, visited)) >= 1 - allowed);
  }

  /** Whether the state is even under the global flip, as the ground state is sure to be. */
  private boolean isSureOfItsParity() {
    return state.wavefunction().host() instanceof SpinWavefunction own
        && own.ansatz().even()
        && own.ansatz().space().gauge().stoquastic()
        && own.ansatz().space().sector().isWhole();
  }

  private boolean keepsWhatThePilotBreaks() {
    int count = spins.system().spins();
    PauliSum parity =
        PauliSum.of(count, 1, PauliString.of(Pauli.X, IntStream.range(0, count).toArray()));
    if (!isSureOfItsParity()) {
      return false;
    }
    double sign =
        ((SpinWavefunction) state.wavefunction().host())
                        .ansatz()
                        .space()
                        .gauge()
                        .spins()
                        .cardinality()
                    % 2
                == 0
            ? 1
            : -1;
    return sign * search.best().chain().means(search.best().state(), List.of(parity))[0]
        < 1 - PRECISE_INFIDELITY;
  }

  /**
   * |⟨r⟩|²/⟨|r|²⟩ for r = other/sampled. It is blind to what the other has where no sample goes.
   */
  private static double fidelity(
      Wavefunction<?> sampled, Wavefunction<?> other, List<double[]> tiles) {
    List<double[]> logs =
        Parallel.map(
            tiles.size(),
            t -> {
              double[] log = other.logPsi(tiles.get(t));
              Vectors.addScaled(-1, sampled.logPsi(tiles.get(t)), log);
              return log;
            });
    double[][] weights = new double[tiles.size()][LANES];
    Arrays.stream(weights).forEach(row -> Arrays.fill(row, 1.0 / (LANES * tiles.size())));
    return 1 / (1 + LocalValues.exponential(logs, weights).overMean().variance());
  }

  private static Warning above(Estimate energy, PilotSearch search) {
    return Warning.of(
        "above the pilot",
        "the energy %s is above %.8g, which a matrix product state reaches, so this is not the ground state, and its outputs and gradients may be wrong too. Leave the ansatz to RbmSolver.Escalation.AUTO, with no setting of the RBM",
        energy,
        search.best().energy());
  }

  private static Warning different() {
    return new Warning(
        "unlike the pilot",
        "a converged matrix product state of about the same energy is another state, so the energy holds, and outputs and gradients may be wrong. Leave the ansatz to RbmSolver.Escalation.AUTO, with no setting of the RBM");
  }

  static Warning missed() {
    return new Warning(
        "missed by the RBM",
        "on one of the few examples that are checked, the pilot found the RBM wrong with no sign of it, so outputs and gradients may be wrong on any. Use RbmSolver.Escalation.ALWAYS");
  }
}
