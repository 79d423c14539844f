package io.qep.models;

import io.qep.models.Lattice.Bond;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A named spin model, H = Σ value × operator over its couplings. Operators are Pauli matrices, so a
 * Heisenberg energy is four times that of spins ½, and each bond counts as often as its lattice
 * lists it.
 */
public record LatticeModel(Lattice lattice, List<Coupling> couplings) {
  /** One constant of the model, with the sum over the lattice that it multiplies. */
  public record Coupling(String name, double value, PauliSum operator) {
    public Coupling {
      Require.finite(name, value);
    }
  }

  public LatticeModel {
    couplings = List.copyOf(couplings);
  }

  /** H = −J Σ Zᵢ Zⱼ − h Σ Xᵢ. */
  public static LatticeModel ising(Lattice lattice, double coupling, double field) {
    return new LatticeModel(
        lattice,
        List.of(
            new Coupling("J", coupling, overBonds(lattice, lattice.bonds(), Pauli.Z).times(-1)),
            new Coupling("h", field, overSites(lattice, Pauli.X).times(-1))));
  }

  /** H = J Σ (Xᵢ Xⱼ + Yᵢ Yⱼ + Zᵢ Zⱼ), an antiferromagnet for J above 0. */
  public static LatticeModel heisenberg(Lattice lattice, double coupling) {
    return new LatticeModel(
        lattice,
        List.of(new Coupling("J", coupling, overBonds(lattice, lattice.bonds(), Pauli.values()))));
  }

  /** H = J Σ (Xᵢ Xⱼ + Yᵢ Yⱼ) + Jz Σ Zᵢ Zⱼ. */
  public static LatticeModel xxz(Lattice lattice, double inPlane, double alongZ) {
    return new LatticeModel(
        lattice,
        List.of(
            new Coupling("J", inPlane, overBonds(lattice, lattice.bonds(), Pauli.X, Pauli.Y)),
            new Coupling("Jz", alongZ, overBonds(lattice, lattice.bonds(), Pauli.Z))));
  }

  /** The Heisenberg model with J1 between nearest neighbours and J2 between next-nearest ones. */
  public static LatticeModel j1j2(Lattice lattice, double nearest, double nextNearest) {
    return new LatticeModel(
        lattice,
        List.of(
            new Coupling("J1", nearest, overBonds(lattice, lattice.bonds(), Pauli.values())),
            new Coupling(
                "J2", nextNearest, overBonds(lattice, lattice.nextBonds(), Pauli.values()))));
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
    return new LatticeModel(
        lattice,
        Stream.concat(
                couplings.stream(),
                Stream.of(new Coupling("b", b, overSites(lattice, Pauli.Z).times(-1))))
            .toList());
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

  /** A cluster term belongs to the site of its X. */
  private static Map<List<Integer>, List<PauliSum.Term>> parts(Coupling coupling) {
    Map<List<Integer>, List<PauliSum.Term>> parts = new LinkedHashMap<>();
    for (PauliSum.Term term : coupling.operator().terms()) {
      PauliString string = term.string();
      int[] sites =
          string.flippedSites().length == 1
              ? string.flippedSites()
              : IntStream.range(0, string.size()).map(string::site).toArray();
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
    return overBonds(lattice, lattice.bonds(), factor)
        .times(1.0 / Require.atLeast("the number of bonds", lattice.bonds().size(), 1));
  }

  private static PauliSum overSites(Lattice lattice, Pauli factor) {
    return PauliSum.of(
        lattice.sites(),
        IntStream.range(0, lattice.sites())
            .mapToObj(i -> new PauliSum.Term(1, PauliString.of(factor, i)))
            .toList());
  }

  private static PauliSum overBonds(Lattice lattice, List<Bond> bonds, Pauli... factors) {
    return PauliSum.of(
        lattice.sites(),
        bonds.stream()
            .flatMap(
                bond ->
                    Arrays.stream(factors)
                        .map(
                            f ->
                                new PauliSum.Term(
                                    1, PauliString.of(f, bond.first(), bond.second()))))
            .toList());
  }
}
