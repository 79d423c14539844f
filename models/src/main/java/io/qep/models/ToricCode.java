package io.qep.models;

import io.qep.models.LatticeModel.Coupling;
import io.qep.models.LatticeModel.Places;
import io.qep.models.UnitCell.Link;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** Builds {@link LatticeModel#toricCode}. A cell has the star and the plaquette of its vertex. */
final class ToricCode {
  private static final int RIGHT = 0;
  private static final int DOWN = 1;

  private static final List<Link> STAR =
      List.of(edge(RIGHT, 0, 0), edge(DOWN, 0, 0), edge(RIGHT, 0, -1), edge(DOWN, -1, 0));

  private static final List<Link> PLAQUETTE =
      List.of(edge(RIGHT, 0, 0), edge(DOWN, 0, 0), edge(RIGHT, 1, 0), edge(DOWN, 0, 1));

  private ToricCode() {}

  /** To an edge of the cell so many rows and columns on. */
  private static Link edge(int which, int... steps) {
    return new Link(0, which, steps, 1);
  }

  static LatticeModel model(Supercell patch, double stars, double plaquettes) {
    if (patch.sides().isEmpty() && patch.periodicAxes().length < patch.axes()) {
      throw new BadInputException(
          "the toric code takes no open side on a tilted patch, which would cut its stars and plaquettes so that they do not commute");
    }
    Lattice lattice = Crystal.of(UnitCell.squareEdges(), patch).lattice();
    var cells = new Cells(UnitCell.squareEdges(), patch);
    return new LatticeModel(
        lattice,
        List.of(
            new Coupling("Js", stars, stabilizers(cells, STAR, Pauli.X), Places.TERMS),
            new Coupling("Jp", plaquettes, stabilizers(cells, PLAQUETTE, Pauli.Z), Places.TERMS)));
  }

  private static PauliSum stabilizers(Cells cells, List<Link> edges, Pauli factor) {
    Map<Integer, Set<Integer>> byCell = new TreeMap<>();
    for (Cells.Hop hop : cells.hops(edges).toList()) {
      if (!byCell.computeIfAbsent(hop.from(), unseen -> new TreeSet<>()).add(hop.to())) {
        throw new BadInputException(
            "the toric code needs at least 2 cells round a periodic axis, or a star meets one edge twice");
      }
    }
    return PauliSum.of(
        cells.sites(),
        byCell.values().stream()
            .map(spins -> spins.stream().mapToInt(Integer::intValue).toArray())
            .map(spins -> new PauliSum.Term(-1, PauliString.of(factor, spins)))
            .toList());
  }
}
