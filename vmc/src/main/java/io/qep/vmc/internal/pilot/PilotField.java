package io.qep.vmc.internal.pilot;

import io.qep.models.Pauli;
import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import io.qep.vmc.internal.analysis.ConnectedElements;
import io.qep.vmc.internal.analysis.MeanField.Minimum;
import io.qep.vmc.internal.analysis.OffDiagonalTerm;
import io.qep.vmc.internal.spin.SpinSystem;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The mean field of a pilot, as a system from which starts are read as they are from H itself. Each
 * bond is scaled by the root of the share of its energy that the pilot gains, as a spinon's hopping
 * is, and the best product state has the pilot's moments. So it knows of order that only quantum
 * fluctuations choose.
 */
public final class PilotField {
  /** The least share, which keeps all spins joined. */
  private static final double WEAKEST = 0.05;

  private PilotField() {}

  public static SpinSystem of(Pilot pilot, SpinSystem system) {
    PauliSum bonds = bonds(pilot, system.hamiltonian());
    Minimum classical = system.minima().get(0);
    return new SpinSystem(
        bonds,
        OffDiagonalTerm.of(ConnectedElements.of(bonds, new BitSet())),
        system.gauge(),
        SpinSystem.energyScale(bonds),
        List.of(new Minimum(pilot.energy(), moments(pilot, system.spins()), classical.field())),
        system.precise(),
        system.seed());
  }

  private static PauliSum bonds(Pilot pilot, PauliSum hamiltonian) {
    Map<List<Integer>, List<PauliSum.Term>> bySites = new LinkedHashMap<>();
    for (PauliSum.Term term : hamiltonian.terms()) {
      if (term.string().size() == 2) {
        bySites
            .computeIfAbsent(
                List.of(term.string().site(0), term.string().site(1)), unseen -> new ArrayList<>())
            .add(term);
      }
    }
    List<PauliSum> bonds =
        bySites.values().stream().map(terms -> PauliSum.of(hamiltonian.sites(), terms)).toList();
    double[] energies = pilot.chain().means(pilot.state(), bonds);
    List<PauliSum.Term> scaled = new ArrayList<>();
    for (int b = 0; b < energies.length; b++) {
      double share = Math.max(WEAKEST, -energies[b] / SpinSystem.size(bonds.get(b)));
      scaled.addAll(bonds.get(b).times(Math.sqrt(share)).terms());
    }
    return PauliSum.of(hamiltonian.sites(), scaled);
  }

  private static double[] moments(Pilot pilot, int spins) {
    List<PauliSum> axes = new ArrayList<>();
    for (int i = 0; i < spins; i++) {
      for (Pauli axis : Pauli.values()) {
        axes.add(PauliSum.of(spins, List.of(new PauliSum.Term(1, PauliString.of(axis, i)))));
      }
    }
    return pilot.chain().means(pilot.state(), axes);
  }
}
