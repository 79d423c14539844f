package io.qep.vmc.internal.core;

import io.qep.models.Seeds;
import io.qep.models.solver.Supervisor;
import io.qep.samplers.Chains;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * The next samples of one group of chains. They depend on nothing but what this holds, so it does
 * not matter where it runs.
 *
 * @param burnIn the sweeps before the first sample, if the chains come from another wavefunction
 * @param spacing the sweeps for each sample
 * @param length the samples of each chain
 */
record Draw<C>(Request<C> request, Chains start, int burnIn, int spacing, int length, long seed)
    implements Supervisor.Job<Draw.Result<C>> {
  /** The samples, and where the chains end. */
  record Result<C>(List<Tile<C>> tiles, Chains end) implements Serializable {}

  @Override
  public Result<C> run() {
    Wavefunction<C> wavefunction = request.wavefunction();
    Chains chains = wavefunction.continueChains(start, Seeds.stream(seed));
    chains.burnIn(burnIn);
    List<Tile<C>> tiles = new ArrayList<>();
    while (tiles.size() < length) {
      Tile<C> tile = request.on(ChainGroups.next(chains, spacing));
      tile.steer(chains);
      tiles.add(tile);
    }
    return new Result<>(tiles, chains);
  }
}
