package io.qep.vmc.internal.spin;

import io.qep.samplers.SpinProposal;
import java.util.List;
import java.util.stream.Stream;

/**
 * How the chains of spins were asked to move.
 *
 * @param replicas the rungs of parallel tempering, or 1 for none
 * @param proposals offered after the moves in each sweep
 */
public record SamplerOptions(Moves moves, int replicas, List<SpinProposal> proposals) {
  public static final SamplerOptions DEFAULTS = new SamplerOptions(Moves.AUTO, 1, List.of());

  /** Those that were given, by their names in Java. */
  public List<String> keys() {
    return Stream.of(
            moves == Moves.AUTO || moves == Moves.NONE ? "" : "RbmSolver.moves",
            replicas == 1 ? "" : "RbmSolver.tempering",
            proposals.isEmpty() ? "" : "moves of your own")
        .filter(key -> !key.isEmpty())
        .toList();
  }

  /** The choices of the public API, and {@code NONE}, which leaves all to the proposals. */
  public enum Moves {
    AUTO,
    FLIP,
    EXCHANGE,
    HAMILTONIAN,
    SUM,
    NONE
  }
}
