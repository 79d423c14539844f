package io.qep.vmc.internal.spin;

import io.qep.models.BadInputException;
import io.qep.models.PauliSum;
import io.qep.models.solver.Detector;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Snapshot;
import io.qep.models.solver.Solver;
import io.qep.models.solver.State;
import io.qep.samplers.Chains;
import io.qep.vmc.internal.analysis.ConnectedElements;
import io.qep.vmc.internal.core.Ansatz;
import io.qep.vmc.internal.core.ChainGroups;
import io.qep.vmc.internal.core.Wavefunction;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A family of wavefunctions on a {@link SpinSpace}. Each is multiplied by the sign of the gauge.
 */
public interface SpinAnsatz extends Ansatz<PauliSum, ConnectedElements> {
  /** Refuses a saved state whose own count of spins is another. */
  static void requireSpins(Snapshot snapshot, double saved, int spins) {
    if (saved != spins) {
      throw new BadInputException(
          "the saved wavefunction is "
              + snapshot.shape()
              + ", and this experiment has "
              + spins
              + " spins");
    }
  }

  static void requireSites(PauliSum operator, int spins) {
    if (operator.sites() != spins) {
      throw new BadInputException(
          operator + " is defined on " + operator.sites() + " spins, and the state has " + spins);
    }
  }

  SpinSpace space();

  /** One configuration of its sector, with 1 for a spin that is down, and then the parameters. */
  @Override
  default Snapshot stored(double[] parameters) {
    DoubleStream down =
        IntStream.range(0, space().spins())
            .mapToDouble(i -> space().sector().down().get(i) ? 1 : 0);
    return new Snapshot(shape(), DoubleStream.concat(down, Arrays.stream(parameters)).toArray());
  }

  /** Whether ψ is held unchanged under the global flip. */
  boolean even();

  @Override
  SpinWavefunction at(double[] parameters);

  /**
   * The parameters here that are nearest to those of another wavefunction, if it is of this kind.
   */
  Optional<double[]> nearest(Wavefunction<?> other);

  @Override
  default ConnectedElements compile(List<PauliSum> local, List<PauliSum> averaged) {
    Stream.concat(local.stream(), averaged.stream())
        .forEach(operator -> requireSites(operator, space().spins()));
    return ConnectedElements.of(local, averaged, space().gauge().spins(), space().sector()::allows);
  }

  @Override
  default Optional<Solver<PauliSum>> solverBeyond(PauliSum nudged) {
    return space().holds(nudged) ? Optional.empty() : Optional.of(space().solver());
  }

  @Override
  default Optional<Measurement> approximateResponses(
      Wavefunction<ConnectedElements> state,
      Supplier<ChainGroups<ConnectedElements>> chains,
      PauliSum hamiltonian,
      List<PauliSum> sources,
      List<PauliSum> observables) {
    boolean real =
        Stream.of(List.of(hamiltonian), sources, observables)
            .flatMap(List::stream)
            .allMatch(PauliSum::isReal);
    return real
            && state.lanes() == Chains.LANES
            && sources.stream()
                .allMatch(source -> space().holds(hamiltonian.plus(source.times(1e-9))))
        ? CorrelatorResponse.of(this, state, hamiltonian, sources, observables)
            .map(block -> block.measure(chains.get()))
        : Optional.empty();
  }

  @Override
  default Detector detector(
      State<PauliSum> state, ChainGroups<ConnectedElements> chains, List<PauliSum> observables) {
    return new SpinDetector(state, chains, observables);
  }
}
