package io.qep.app.internal.models;

import io.qep.models.Pauli;
import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import io.qep.models.solver.Warning;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Tells whether snapshots of Rydberg atoms were read with the wrong bit as the excited one. A fit
 * explains those perfectly well, by detunings that are far too large.
 */
public final class Blockade {
  /** The least share of the pairs that are excited together, beyond errors of readout. */
  private static final double BROKEN = 0.03;

  private final List<int[]> pairs = new ArrayList<>();
  private double shots;
  private double bothExcited;
  private double neither;

  /** A pair is blockaded if its interaction exceeds the Rabi frequency and the detuning of each. */
  Blockade(PauliSum hamiltonian) {
    double[] rabi = new double[hamiltonian.sites()];
    double[] detuning = new double[hamiltonian.sites()];
    List<PauliSum.Term> interactions = new ArrayList<>();
    // With Z = 2n − 1, a term c ZᵢZⱼ is 4c nᵢnⱼ − 2c nᵢ − 2c nⱼ, and c Zᵢ is 2c nᵢ.
    for (PauliSum.Term term : hamiltonian.terms()) {
      PauliString string = term.string();
      if (string.size() == 2 && string.isDiagonal()) {
        interactions.add(term);
        detuning[string.site(0)] += 2 * term.coefficient();
        detuning[string.site(1)] += 2 * term.coefficient();
      } else if (string.size() == 1 && string.factor(0) == Pauli.Z) {
        detuning[string.site(0)] -= 2 * term.coefficient();
      } else if (string.size() == 1) {
        rabi[string.site(0)] = Math.hypot(rabi[string.site(0)], 2 * term.coefficient());
      }
    }
    for (PauliSum.Term term : interactions) {
      int i = term.string().site(0);
      int j = term.string().site(1);
      if (4 * term.coefficient()
          > Math.max(Math.max(rabi[i], rabi[j]), Math.min(detuning[i], detuning[j]))) {
        pairs.add(new int[] {i, j});
      }
    }
  }

  /** Takes note of an outcome, with +1 for an excited atom. */
  public void add(double[] outcome, long count) {
    shots += count;
    for (int[] pair : pairs) {
      double sum = outcome[pair[0]] + outcome[pair[1]];
      bothExcited += sum > 0 ? count : 0;
      neither += sum < 0 ? count : 0;
    }
  }

  /** If the inverted snapshots would break it half as often, by three standard errors. */
  public Optional<Warning> warning(String name, int up) {
    double all = shots * pairs.size();
    if (!(bothExcited > BROKEN * all
        && bothExcited - 2 * neither > 3 * Math.sqrt(bothExcited + 4 * neither))) {
      return Optional.empty();
    }
    return Optional.of(
        Warning.of(
            "blockade broken",
            "as %s is read, both atoms of a blockaded pair are excited %.0f%% of the time, and with its values inverted %.0f%%. Braket and Bloqade write 0 for a Rydberg atom. If these are inverted, so is the fit: for bits, set data.up: %d",
            name,
            100 * bothExcited / all,
            100 * neither / all,
            1 - up));
  }
}
