package io.qep.models;

import io.qep.models.Cells.Hop;
import io.qep.models.Lattice.Bond;
import io.qep.models.UnitCell.Link;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Stream;

/**
 * A unit cell repeated over a patch: an open box, a torus, a cylinder, or a tilted one of these. It
 * has a {@link Lattice} and a {@link Geometry}, and knows which bonds cross its boundary.
 */
public final class Crystal {
  /** The nearest neighbours, and the next-nearest ones. */
  enum Shell {
    NEAREST,
    NEXT
  }

  private final UnitCell cell;
  private final Supercell patch;

  /** Whether a link to a next-nearest neighbour, from the cell at some coordinates, is a bond. */
  private final BiPredicate<int[], Link> isNextBond;

  private final boolean doubled;
  private final Cells cells;
  private final Lattice lattice;

  /** With the links of each shell in the order of their bonds. */
  private Crystal(
      UnitCell cell, Supercell patch, List<List<Link>> links, BiPredicate<int[], Link> isNextBond) {
    this.cell = cell;
    this.patch = patch;
    this.isNextBond = isNextBond;
    doubled = false;
    cells = new Cells(cell, patch);
    Set<Bond> bonds = new LinkedHashSet<>();
    Set<Bond> next = new LinkedHashSet<>();
    hops(links, Shell.NEAREST).forEach(hop -> bonds.add(hop.bond()));
    hops(links, Shell.NEXT).forEach(hop -> next.add(hop.bond()));
    next.removeAll(bonds);
    lattice = new Lattice(cells.sites(), List.copyOf(bonds), List.copyOf(next));
  }

  /** With double bonds, in the order of some single ones. */
  private Crystal(Crystal single, Lattice order) {
    cell = single.cell;
    patch = single.patch;
    isNextBond = single.isNextBond;
    doubled = true;
    cells = single.cells;
    lattice =
        new Lattice(
            order.sites(),
            single.repeated(order.bonds(), Shell.NEAREST),
            single.repeated(order.nextBonds(), Shell.NEXT));
  }

  /** Its bonds are at the cell's shortest distance, and its next bonds at the second. */
  public static Crystal of(UnitCell cell, Supercell patch) {
    Cells.requireFit(cell, patch);
    return new Crystal(cell, patch, cell.shells(), (at, link) -> true);
  }

  public static Crystal chain(Supercell patch) {
    return grid(
        new double[][] {{1}}, patch, new int[][] {{1}}, new int[][] {{2}}, (at, link) -> true);
  }

  /** Its next-nearest neighbours lie across the diagonals. */
  public static Crystal square(Supercell patch) {
    return square(patch, (at, link) -> true);
  }

  private static Crystal square(Supercell patch, BiPredicate<int[], Link> diagonals) {
    return grid(
        new double[][] {{1, 0}, {0, 1}},
        patch,
        new int[][] {{0, 1}, {1, 0}},
        new int[][] {{1, 1}, {1, -1}},
        diagonals);
  }

  /**
   * A square grid in which (row, column) is also bonded to (row + 1, column + 1), so that its
   * vectors are 120° apart.
   */
  public static Crystal triangular(Supercell patch) {
    return grid(
        new double[][] {{1, 0}, {-0.5, Math.sqrt(0.75)}},
        patch,
        new int[][] {{0, 1}, {1, 0}, {1, 1}},
        new int[][] {{1, -1}, {1, 2}, {2, 1}},
        (at, link) -> true);
  }

  /**
   * The square lattice, whose only next bonds are orthogonal dimers. From each site of an even
   * column, one runs down to the right in an even row, and down to the left in an odd one.
   *
   * @param patch in sites of the square lattice
   */
  public static Crystal shastrySutherland(Supercell patch) {
    for (int axis : patch.periodicAxes()) {
      if (patch.periods().get(axis).stream().anyMatch(sites -> sites % 2 != 0)) {
        throw new BadInputException(
            "the dimers of the Shastry–Sutherland lattice repeat after two sites, so a periodic side or a period must be even, not "
                + (patch.sides().isEmpty() ? patch.periods().get(axis) : patch.sides().get(axis)));
      }
    }
    return square(patch, Crystal::isDimer);
  }

  private static boolean isDimer(int[] start, Link diagonal) {
    int[] steps = diagonal.steps();
    boolean down = steps[0] > 0;
    int row = start[0] + (down ? 0 : steps[0]);
    int column = start[1] + (down ? 0 : steps[1]);
    return column % 2 == 0 && (row % 2 == 0) == (steps[0] == steps[1]);
  }

  private static Crystal grid(
      double[][] vectors,
      Supercell patch,
      int[][] nearest,
      int[][] next,
      BiPredicate<int[], Link> isNextBond) {
    return new Crystal(
        new UnitCell(vectors, new double[1][vectors.length]),
        patch,
        List.of(links(nearest), links(next)),
        isNextBond);
  }

  private static List<Link> links(int[][] steps) {
    return Arrays.stream(steps).map(step -> new Link(0, 0, step, 1)).toList();
  }

  /** The same with each pair listed once for every way round on which its sites are neighbours. */
  public Crystal withDoubleBonds() {
    return doubled ? this : withDoubleBonds(lattice);
  }

  Crystal withDoubleBonds(Lattice order) {
    return new Crystal(this, order);
  }

  public Lattice lattice() {
    return lattice;
  }

  public Geometry geometry() {
    return Geometry.of(cell, patch);
  }

  public Supercell patch() {
    return patch;
  }

  boolean hasDoubleBonds() {
    return doubled;
  }

  private Stream<Hop> hops(List<List<Link>> links, Shell shell) {
    return cells
        .hops(links.get(shell == Shell.NEAREST ? 0 : 1))
        .filter(hop -> hop.from() != hop.to())
        .filter(
            hop ->
                shell == Shell.NEAREST
                    || isNextBond.test(cells.coordinates(hop.from()), hop.link()));
  }

  /** The cell's shells hold each link from both of its ends. */
  private List<Bond> repeated(List<Bond> order, Shell shell) {
    Map<Bond, Integer> ends = new LinkedHashMap<>();
    order.forEach(bond -> ends.put(bond, 0));
    hops(cell.shells(), shell).forEach(hop -> ends.merge(hop.bond(), 1, Integer::sum));
    List<Bond> bonds = new ArrayList<>();
    ends.forEach((bond, count) -> bonds.addAll(Collections.nCopies(count / 2, bond)));
    return bonds;
  }

  /**
   * For each bonded pair in order, the ways round on which its sites are neighbours. They are
   * directed and ordered as by {@link Geometry#directed}.
   */
  List<List<Hop>> ways(Shell shell) {
    Map<Bond, List<Hop>> ways = new LinkedHashMap<>();
    (shell == Shell.NEAREST ? lattice.bonds() : lattice.nextBonds())
        .forEach(bond -> ways.put(bond, new ArrayList<>()));
    for (Hop hop : hops(cell.shells(), shell).toList()) {
      List<Hop> known = ways.get(hop.bond());
      if (known != null && Geometry.isForward(cell.vector(hop.link()))) {
        known.add(hop);
      }
    }
    Comparator<Hop> order =
        Comparator.comparing((Hop hop) -> Arrays.stream(hop.turns()).anyMatch(turn -> turn != 0))
            .thenComparing(Crystal::turnsFromLowerSite, Translations.LAST_SLOWEST);
    return ways.values().stream().map(hops -> hops.stream().sorted(order).toList()).toList();
  }

  private static int[] turnsFromLowerSite(Hop hop) {
    return Arrays.stream(hop.turns()).map(turn -> hop.from() < hop.to() ? turn : -turn).toArray();
  }
}
