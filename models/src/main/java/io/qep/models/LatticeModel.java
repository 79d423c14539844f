package io.qep.models;

import io.qep.models.Lattice.Bond;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A named spin model, H = Σ value × operator over its couplings. Operators are Pauli matrices, so a
 * Heisenberg energy is four times that of spins ½, and each bond counts as often as its lattice
 * lists it. {@link Exchange} has the two-spin models with a twist, a power law or
 * Dzyaloshinskii–Moriya terms.
 */
public record LatticeModel(Lattice lattice, List<Coupling> couplings) {
  /** What the terms of a coupling belong to, when each place gets a value of its own. */
  public enum Places {
    /** The site that a term flips if it flips just one, as a cluster term does, or its support. */
    CENTRES,
    /** The sites that a term acts on. */
    SUPPORT,
    /** Each term is a place of its own, and goes by its number. */
    TERMS
  }

  /** One constant of the model, with the sum over the lattice that it multiplies. */
  public record Coupling(String name, double value, PauliSum operator, Places places) {
    public Coupling {
      Require.finite(name, value);
    }

    public Coupling(String name, double value, PauliSum operator) {
      this(name, value, operator, Places.CENTRES);
    }
  }

  public LatticeModel {
    couplings = List.copyOf(couplings);
  }

  /** H = −J Σ Zᵢ Zⱼ − h Σ Xᵢ. */
  public static LatticeModel ising(Lattice lattice, double coupling, double field) {
    return Exchange.on(lattice).ising(coupling, field);
  }

  /** H = J Σ (Xᵢ Xⱼ + Yᵢ Yⱼ + Zᵢ Zⱼ), an antiferromagnet for J above 0. */
  public static LatticeModel heisenberg(Lattice lattice, double coupling) {
    return Exchange.on(lattice).heisenberg(coupling);
  }

  /** H = J Σ (Xᵢ Xⱼ + Yᵢ Yⱼ) + Jz Σ Zᵢ Zⱼ. */
  public static LatticeModel xxz(Lattice lattice, double inPlane, double alongZ) {
    return Exchange.on(lattice).xxz(inPlane, alongZ);
  }

  /** H = Σ (Jx Xᵢ Xⱼ + Jy Yᵢ Yⱼ + Jz Zᵢ Zⱼ). */
  public static LatticeModel xyz(Lattice lattice, double alongX, double alongY, double alongZ) {
    return Exchange.on(lattice).xyz(alongX, alongY, alongZ);
  }

  /** The Heisenberg model with J1 between nearest neighbours and J2 between next-nearest ones. */
  public static LatticeModel j1j2(Lattice lattice, double nearest, double nextNearest) {
    return Exchange.on(lattice).j1j2(nearest, nextNearest);
  }

  /**
   * H = −Jx Σ Xᵢ Xⱼ − Jy Σ Yᵢ Yⱼ − Jz Σ Zᵢ Zⱼ on a patch of {@link UnitCell#honeycomb}, each sum
   * over the bonds of one direction. A z bond lies within a cell, an x bond leads to the next
   * column, and a y bond to the next row.
   */
  public static LatticeModel kitaev(Supercell patch, double alongX, double alongY, double alongZ) {
    return KitaevHoneycomb.model(patch, alongX, alongY, alongZ);
  }

  /**
   * H = −Js Σ XXXX − Jp Σ ZZZZ over the stars and the plaquettes of a square lattice, with the
   * spins on a patch of {@link UnitCell#squareEdges}. An open axis begins with a smooth side, whose
   * stars lack an edge, and ends with a rough one, whose plaquettes do.
   */
  public static LatticeModel toricCode(Supercell patch, double stars, double plaquettes) {
    return ToricCode.model(patch, stars, plaquettes);
  }

  /**
   * H = g Σᵢ Xᵢ Πⱼ Zⱼ − J Σ Zᵢ Zⱼ − h Σ Xᵢ, where j runs over the neighbours of i. On a ring the
   * first term is Z X Z, and at the ends of an open chain it is X Z.
   */
  public static LatticeModel clusterIsing(
      Lattice lattice, double cluster, double coupling, double field) {
    List<PauliSum.Term> stabilizers = new ArrayList<>();
    for (List<Integer> neighbours : lattice.neighbours()) {
      Map<Integer, Pauli> factors = new HashMap<>(Map.of(stabilizers.size(), Pauli.X));
      neighbours.forEach(site -> factors.put(site, Pauli.Z));
      stabilizers.add(new PauliSum.Term(1, PauliString.of(factors)));
    }
    List<Coupling> couplings = new ArrayList<>();
    couplings.add(new Coupling("g", cluster, PauliSum.of(lattice.sites(), stabilizers)));
    couplings.addAll(ising(lattice, coupling, field).couplings());
    return new LatticeModel(lattice, couplings);
  }

  /**
   * H = Σ Ω/2 Xᵢ − Σ Δ nᵢ + Σ C6/r⁶ nᵢnⱼ over all pairs, with n = (1 + Z)/2. Its couplings are
   * rabi, detuning and C6, and its bonds are the nearest pairs.
   *
   * @param reach pairs that are more than so many spacings apart are left out
   */
  public static LatticeModel rydberg(
      Geometry atoms, double c6, double rabi, double detuning, double reach) {
    if (atoms.positions()[0].length > 3) {
      throw new BadInputException(
          "an atom has up to 3 coordinates, not "
              + atoms.positions()[0].length
              + ". Give a row for each atom");
    }
    var lattice = Lattice.graph(atoms.sites(), atoms.pairsWithin(1));
    Geometry.Distances distances = atoms.distances();
    List<PauliSum.Term> blockade = new ArrayList<>();
    for (Bond pair : atoms.pairsWithin(Math.min(reach, Double.MAX_VALUE))) {
      double strength = Math.pow(distances.between(pair.first(), pair.second()), -6) / 4;
      for (int[] sites :
          new int[][] {{}, {pair.first()}, {pair.second()}, {pair.first(), pair.second()}}) {
        blockade.add(new PauliSum.Term(strength, PauliString.of(Pauli.Z, sites)));
      }
    }
    return new LatticeModel(
        lattice,
        List.of(
            new Coupling("rabi", rabi, overSites(lattice, Pauli.X).times(0.5)),
            new Coupling(
                "detuning",
                detuning,
                overSites(lattice, Pauli.Z).plus(lattice.sites()).times(-0.5)),
            new Coupling("C6", c6, PauliSum.of(lattice.sites(), blockade))));
  }

  /** The same with a further term, −b Σ Zᵢ. */
  public LatticeModel withLongitudinalField(double b) {
    return with(new Coupling("b", b, overSites(lattice, Pauli.Z).times(-1)));
  }

  /** The same with one component of a field, −h·Σ σᵢ. It is named hx, hy or hz. */
  public LatticeModel withField(Pauli component, double value) {
    return with(
        new Coupling(named("h", component), value, overSites(lattice, component).times(-1)));
  }

  /** The same with a further coupling. */
  public LatticeModel with(Coupling further) {
    return new LatticeModel(
        lattice, Stream.concat(couplings.stream(), Stream.of(further)).toList());
  }

  static String named(String vector, Pauli component) {
    return vector + component.name().toLowerCase(Locale.ROOT);
  }

  /** The sites or the bonds that a coupling acts on, in the order of its {@link #local} values. */
  public List<List<Integer>> places(String name) {
    return List.copyOf(parts(coupling(name)).keySet());
  }

  private Coupling coupling(String name) {
    return couplings.stream()
        .filter(c -> c.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "the model has no coupling "
                        + name
                        + ". It has "
                        + couplings.stream().map(Coupling::name).toList()));
  }

  private static Map<List<Integer>, List<PauliSum.Term>> parts(Coupling coupling) {
    Map<List<Integer>, List<PauliSum.Term>> parts = new LinkedHashMap<>();
    for (PauliSum.Term term : coupling.operator().terms()) {
      PauliString string = term.string();
      int[] support = IntStream.range(0, string.size()).map(string::site).toArray();
      int[] sites =
          switch (coupling.places()) {
            case CENTRES -> string.flippedSites().length == 1 ? string.flippedSites() : support;
            case SUPPORT -> support;
            case TERMS -> support.length == 0 ? support : new int[] {parts.size()};
          };
      if (sites.length > 0) {
        parts
            .computeIfAbsent(Arrays.stream(sites).boxed().toList(), unseen -> new ArrayList<>())
            .add(term);
      }
    }
    return parts;
  }

  /**
   * The same with a coupling of its own for each of the {@link #places} of one. They are named as
   * h3 for a site and J3_4 for a bond, or J1_3_4 after a digit.
   */
  public LatticeModel local(String name, double... values) {
    Coupling whole = coupling(name);
    Map<List<Integer>, List<PauliSum.Term>> parts = parts(whole);
    Require.vector("the values of " + name, values, parts.size());
    double constant =
        whole.operator().terms().stream()
            .filter(term -> term.string().size() == 0)
            .mapToDouble(PauliSum.Term::coefficient)
            .sum();
    String stem = Character.isDigit(name.charAt(name.length() - 1)) ? name + "_" : name;
    List<Coupling> pieces = new ArrayList<>();
    parts.forEach(
        (sites, terms) ->
            pieces.add(
                new Coupling(
                    sites.stream().map(String::valueOf).collect(Collectors.joining("_", stem, "")),
                    values[pieces.size()],
                    PauliSum.of(lattice.sites(), terms).plus(constant / parts.size()))));
    return new LatticeModel(
        lattice,
        couplings.stream()
            .flatMap(c -> c.name().equals(name) ? pieces.stream() : Stream.of(c))
            .toList());
  }

  public PauliSum hamiltonian() {
    return PauliSum.of(
        lattice.sites(),
        couplings.stream().flatMap(c -> c.operator().times(c.value()).terms().stream()).toList());
  }

  /** A model in which each coupling is a weight, to which outputs and more terms can be added. */
  public SpinModel.Builder builder() {
    SpinModel.Builder model = SpinModel.builder(lattice.sites());
    couplings.forEach(c -> model.weight(c.name(), c.value()).term(c.operator(), c.name()));
    return model;
  }

  /** The mean over the sites of one Pauli matrix. */
  public PauliSum siteMean(Pauli factor) {
    return overSites(lattice, factor).times(1.0 / lattice.sites());
  }

  /** The mean over the bonds of one Pauli matrix on both ends. */
  public PauliSum bondMean(Pauli factor) {
    return PauliSum.of(
            lattice.sites(),
            lattice.bonds().stream()
                .map(
                    bond ->
                        new PauliSum.Term(1, PauliString.of(factor, bond.first(), bond.second())))
                .toList())
        .times(1.0 / Require.atLeast("the number of bonds", lattice.bonds().size(), 1));
  }

  static PauliSum overSites(Lattice lattice, Pauli factor) {
    return PauliSum.of(
        lattice.sites(),
        IntStream.range(0, lattice.sites())
            .mapToObj(i -> new PauliSum.Term(1, PauliString.of(factor, i)))
            .toList());
  }
}
