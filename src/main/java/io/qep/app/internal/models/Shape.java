package io.qep.app.internal.models;

import io.qep.models.BadInputException;
import io.qep.models.Crystal;
import io.qep.models.Exchange;
import io.qep.models.Geometry;
import io.qep.models.Lattice;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Supplier;

/**
 * A lattice, with the positions of its sites if it has any. They are worked out only when asked
 * for.
 *
 * @param backward the edges of a graph that were written with their higher site first
 * @param sides the cells along each vector of a crystal that is not tilted
 * @param periodic whether any axis is
 * @param crystal that which the lattice is, unless it is a graph or an array of atoms
 */
record Shape(
    Lattice lattice,
    Optional<Supplier<Geometry>> geometry,
    Set<Lattice.Bond> backward,
    List<Integer> sides,
    boolean periodic,
    Optional<Crystal> crystal) {
  static Shape graph(Lattice lattice, Set<Lattice.Bond> backward) {
    return new Shape(lattice, Optional.empty(), backward, List.of(), false, Optional.empty());
  }

  static Shape of(Crystal crystal) {
    return new Shape(
        crystal.lattice(),
        Optional.of(crystal::geometry),
        Set.of(),
        crystal.patch().sides(),
        crystal.patch().periodicAxes().length > 0,
        Optional.of(crystal));
  }

  Exchange exchange() {
    return crystal.map(Exchange::on).orElseGet(() -> Exchange.on(lattice, backward));
  }

  /** Directed as {@link Geometry#directed} has it, or in a graph as its edges were written. */
  List<int[]> bonds(OptionalDouble distance) {
    if (geometry.isEmpty() && distance.isEmpty()) {
      return lattice.bonds().stream()
          .map(
              bond ->
                  backward.contains(bond)
                      ? new int[] {bond.second(), bond.first()}
                      : new int[] {bond.first(), bond.second()})
          .toList();
    }
    Geometry places = positions();
    return places.directed(
        distance.isEmpty() ? lattice.bonds() : places.pairsWithin(distance.getAsDouble()));
  }

  /** As in "4 atoms in 2 dimensions, 3 bonds". */
  String summary(String site) {
    return counted(lattice.sites(), site)
        + " in "
        + counted(positions().positions()[0].length, "dimension")
        + ", "
        + counted(lattice.bonds().size(), "bond");
  }

  private static String counted(int count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  Geometry positions() {
    return geometry
        .orElseThrow(
            () ->
                new BadInputException(
                    "a graph has no positions, and so no distances. Use a lattice of another kind, or write the operators out"))
        .get();
  }
}
