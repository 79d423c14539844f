package io.qep.models;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * Sites and the bonds between them. A grid is numbered row by row. Cylinders and tilted tori come
 * from a {@link Crystal}.
 *
 * <p>Two sites have at most one bond, and no site has one with itself. So a periodic side of length
 * 2 has the single bond of an open one, and a side of length 1 has none. Only {@link
 * #withDoubleBonds} lists a pair twice, and a model then counts it twice.
 *
 * @param bonds the nearest neighbours
 * @param nextBonds the next-nearest neighbours, which are no nearest ones unless bonds are doubled
 */
public record Lattice(int sites, List<Bond> bonds, List<Bond> nextBonds) {
  private static final int MOST_SITES = 1_000_000;

  /** An unordered pair of distinct sites, kept with the lower one first. */
  public record Bond(int first, int second) {
    public Bond(int first, int second) {
      if (first == second) {
        throw new BadInputException("site " + first + " cannot have a bond with itself");
      }
      this.first = Require.atLeast("a site's number", Math.min(first, second), 0);
      this.second = Math.max(first, second);
    }
  }

  public Lattice {
    requireSites(sites);
    bonds = List.copyOf(bonds);
    nextBonds = List.copyOf(nextBonds);
    for (List<Bond> list : List.of(bonds, nextBonds)) {
      for (Bond bond : list) {
        if (bond.second() >= sites) {
          throw new BadInputException(name(bond) + " leaves the sites 0 to " + (sites - 1));
        }
      }
    }
  }

  private static String name(Bond bond) {
    return "the bond [" + bond.first() + ", " + bond.second() + "]";
  }

  static void requireSites(long sites) {
    if (sites < 1 || sites > MOST_SITES) {
      throw new BadInputException("a lattice has from 1 to " + MOST_SITES + " sites, not " + sites);
    }
    Require.terms(4.0 * sites);
  }

  /** A periodic chain. */
  public static Lattice ring(int sites) {
    return chain(sites, true);
  }

  public static Lattice chain(int sites, boolean periodic) {
    return Crystal.chain(Supercell.box(periodic, sites)).lattice();
  }

  /** Its next-nearest neighbours lie across the diagonals. */
  public static Lattice square(int rows, int columns, boolean periodic) {
    return Crystal.square(Supercell.box(periodic, rows, columns)).lattice();
  }

  /** A square grid in which (row, column) is also bonded to (row + 1, column + 1). */
  public static Lattice triangular(int rows, int columns, boolean periodic) {
    return Crystal.triangular(Supercell.box(periodic, rows, columns)).lattice();
  }

  /**
   * So many cells along each vector of a unit cell. They are numbered with the last vector fastest,
   * and a cell's sites are numbered in turn.
   */
  public static Lattice of(UnitCell cell, boolean periodic, int... cells) {
    Cells.requireAxes(cell, cells.length);
    return Crystal.of(cell, Supercell.box(periodic, cells)).lattice();
  }

  /**
   * This torus with each pair listed once for every way round on which its sites are neighbours, as
   * they are twice across a side of 2.
   *
   * @param cell with the cells along each of its vectors, those that this lattice is made of
   */
  public Lattice withDoubleBonds(UnitCell cell, int... cells) {
    Cells.requireAxes(cell, cells.length);
    Crystal torus = Crystal.of(cell, Supercell.box(true, cells));
    if (!Set.copyOf(torus.lattice().bonds).equals(Set.copyOf(bonds))) {
      throw new BadInputException("the lattice is no torus of these unit cells");
    }
    return torus.withDoubleBonds(this).lattice();
  }

  /** Any graph. Its next-nearest neighbours are the sites two bonds apart. */
  public static Lattice graph(int sites, List<Bond> bonds) {
    Set<Bond> seen = new HashSet<>();
    for (Bond bond : bonds) {
      if (!seen.add(bond)) {
        throw new BadInputException(name(bond) + " is listed twice");
      }
    }
    Set<Bond> next = new LinkedHashSet<>();
    new Lattice(sites, bonds, List.of())
        .paths()
        .forEach(path -> next.add(new Bond(path.get(0), path.get(2))));
    next.removeAll(seen);
    return new Lattice(sites, bonds, List.copyOf(next));
  }

  /** The neighbours of each site, ascending. */
  List<List<Integer>> neighbours() {
    List<Set<Integer>> sets =
        IntStream.range(0, sites).<Set<Integer>>mapToObj(i -> new TreeSet<>()).toList();
    for (Bond bond : bonds) {
      sets.get(bond.first()).add(bond.second());
      sets.get(bond.second()).add(bond.first());
    }
    return sets.stream().map(List::copyOf).toList();
  }

  /** Every path of two bonds, once, with its middle site second. */
  private List<List<Integer>> paths() {
    List<List<Integer>> neighbours = neighbours();
    List<List<Integer>> paths = new ArrayList<>();
    for (int middle = 0; middle < sites; middle++) {
      List<Integer> ends = neighbours.get(middle);
      for (int a = 0; a < ends.size(); a++) {
        for (int b = 0; b < a; b++) {
          paths.add(List.of(ends.get(b), middle, ends.get(a)));
        }
      }
    }
    return paths;
  }
}
