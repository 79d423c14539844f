package io.qep.vmc.internal.spin;

import io.qep.models.PauliSum;
import io.qep.models.solver.Solver;
import io.qep.samplers.Move;
import io.qep.vmc.internal.analysis.ConnectedElements;
import io.qep.vmc.internal.analysis.MeanField.Minimum;
import io.qep.vmc.internal.analysis.OffDiagonalTerm;
import io.qep.vmc.internal.analysis.Sector;
import io.qep.vmc.internal.analysis.SignGauge;
import java.util.List;
import java.util.stream.Stream;

/**
 * Where a state of spins is sought, whatever its ansatz: in a sector, and under a sign gauge.
 *
 * @param solver for the states that lie beyond
 */
public record SpinSpace(SignGauge gauge, SpinSampler sampler, Solver<PauliSum> solver) {
  /** A positive element that is so much smaller than the largest one leaves the state positive. */
  private static final double NEGLIGIBLE = 1e-3;

  public Sector sector() {
    return sampler.sector();
  }

  public int spins() {
    return sector().spins();
  }

  /**
   * The same with chains that start in another well, and also make such moves as the sector allows.
   */
  public SpinSpace around(Minimum well, List<Move> further) {
    List<Move> moves =
        Stream.concat(
                sampler.moves().stream(),
                further.stream()
                    .filter(
                        move ->
                            !sampler.moves().isEmpty()
                                && !sector().fixedMagnetization()
                                && sector().allows(move.sites())))
            .toList();
    return new SpinSpace(
        gauge,
        new SpinSampler(sector(), moves, List.of(well), sampler.replicas(), sampler.proposals()),
        solver);
  }

  /** Whether a nudge neither leads out of the sector nor gives a positive state signs. */
  boolean holds(PauliSum nudged) {
    List<OffDiagonalTerm> terms = OffDiagonalTerm.of(ConnectedElements.of(nudged, gauge.spins()));
    double largest = terms.stream().mapToDouble(OffDiagonalTerm::size).max().orElse(0);
    boolean signChanges =
        gauge.stoquastic() && terms.stream().anyMatch(term -> term.most() > NEGLIGIBLE * largest);
    return !signChanges && sector().holds(terms);
  }
}
