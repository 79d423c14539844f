package io.qep.models;

import io.qep.models.LatticeModel.Coupling;
import java.util.List;

/** Builds {@link LatticeModel#kitaev}. */
final class KitaevHoneycomb {
  private KitaevHoneycomb() {}

  static LatticeModel model(Supercell patch, double alongX, double alongY, double alongZ) {
    Lattice lattice = Crystal.of(UnitCell.honeycomb(), patch).lattice();
    var cells = new Cells(UnitCell.honeycomb(), patch);
    return new LatticeModel(
        lattice,
        List.of(
            coupling(cells, Pauli.X, alongX, 0, 1),
            coupling(cells, Pauli.Y, alongY, 1, 0),
            coupling(cells, Pauli.Z, alongZ, 0, 0)));
  }

  /** From the second site of each cell to the first of the cell so many steps on. */
  private static Coupling coupling(Cells cells, Pauli factor, double value, int... steps) {
    List<PauliSum.Term> terms =
        cells
            .hops(List.of(new UnitCell.Link(1, 0, steps, 1)))
            .map(hop -> new PauliSum.Term(-1, PauliString.of(factor, hop.from(), hop.to())))
            .toList();
    return new Coupling(LatticeModel.named("J", factor), value, PauliSum.of(cells.sites(), terms));
  }
}
