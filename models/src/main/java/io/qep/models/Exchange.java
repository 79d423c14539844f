package io.qep.models;

import io.qep.models.Cells.Hop;
import io.qep.models.Crystal.Shell;
import io.qep.models.Lattice.Bond;
import io.qep.models.LatticeModel.Coupling;
import io.qep.models.LatticeModel.Places;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The models of two-spin exchange, on bonds that may be twisted at the boundary or reach over all
 * pairs. {@link LatticeModel} states their Hamiltonians.
 *
 * <pre>{@code
 * Exchange bonds = Exchange.on(Crystal.chain(Supercell.box(true, 12))).twisted(0.3);
 * LatticeModel model = bonds.xxz(1, 0.5).with(bonds.dzyaloshinskiiMoriya(Pauli.Z, 0.2));
 * }</pre>
 */
public final class Exchange {
  /** Sines and cosines below this are rounding, so that a twist of π leaves H real. */
  private static final double ROUNDING = 1e-12;

  /** Two spins that interact, the second of them turned about z by an angle. */
  private record Pair(int from, int to, double strength, double angle) {}

  private record PowerLaw(double alpha, double reach) {}

  private final Lattice lattice;
  private final Set<Bond> backward;
  private final Optional<Crystal> crystal;
  private final Optional<PowerLaw> powerLaw;

  /** An angle for each periodic axis, or none. */
  private final double[] twist;

  private Exchange(
      Lattice lattice,
      Set<Bond> backward,
      Optional<Crystal> crystal,
      Optional<PowerLaw> powerLaw,
      double[] twist) {
    this.lattice = lattice;
    this.backward = backward;
    this.crystal = crystal;
    this.powerLaw = powerLaw;
    this.twist = twist;
  }

  /** Each bond is directed from its lower site to its higher one. */
  public static Exchange on(Lattice lattice) {
    return on(lattice, Set.of());
  }

  /** The same, but for some bonds that are directed the other way. */
  public static Exchange on(Lattice lattice, Set<Bond> backward) {
    return new Exchange(
        lattice, Set.copyOf(backward), Optional.empty(), Optional.empty(), new double[0]);
  }

  /** Its bonds are directed as by {@link Geometry#directed}. */
  public static Exchange on(Crystal crystal) {
    return new Exchange(
        crystal.lattice(), Set.of(), Optional.of(crystal), Optional.empty(), new double[0]);
  }

  /**
   * The same with σ⁺(r + L) = exp(iθ) σ⁺(r), for the period L and the angle θ of each periodic
   * axis. Only the terms that cross the boundary change. It is for terms that conserve ΣZ.
   *
   * @param angles in radians
   */
  public Exchange twisted(double... angles) {
    int axes = crystal.map(known -> known.patch().periodicAxes().length).orElse(0);
    if (axes == 0) {
      throw new BadInputException("a twist needs a periodic axis, and this lattice has none");
    }
    if (angles.length != axes) {
      throw new BadInputException(
          "a twist takes an angle for each periodic axis, so %s here, and not %s"
              .formatted(axes, angles.length));
    }
    return new Exchange(
        lattice, backward, crystal, powerLaw, Require.vector("the twist", angles, axes).clone());
  }

  /** The same over all pairs, with 1 / r^alpha. r is in spacings, by the shortest way round. */
  public Exchange powerLaw(double alpha) {
    return powerLaw(alpha, Double.POSITIVE_INFINITY);
  }

  /** The same without the pairs that are more than so many spacings apart. */
  public Exchange powerLaw(double alpha, double reach) {
    if (Require.finite("the power", alpha) < 0) {
      throw new BadInputException(
          "couplings fall as 1 / r^alpha, so alpha must be at least 0, not " + alpha);
    }
    double limit = Require.positive("the reach", Math.min(reach, Double.MAX_VALUE));
    if (crystal.isEmpty()) {
      throw new BadInputException(
          "a power of the distance needs a lattice with positions, and a graph has none");
    }
    if (crystal.get().hasDoubleBonds()) {
      throw new BadInputException(
          "a power of the distance counts each pair once, by the shortest way, so it takes no double bonds");
    }
    return new Exchange(lattice, backward, crystal, Optional.of(new PowerLaw(alpha, limit)), twist);
  }

  /** As {@link LatticeModel#ising}. */
  public LatticeModel ising(double coupling, double field) {
    requireNoTwist("the Ising model's field");
    return model(
        new Coupling("J", coupling, products(pairs(1), Pauli.Z).times(-1)),
        new Coupling("h", field, LatticeModel.overSites(lattice, Pauli.X).times(-1)));
  }

  /** As {@link LatticeModel#heisenberg}. */
  public LatticeModel heisenberg(double coupling) {
    return model(new Coupling("J", coupling, products(pairs(3), Pauli.values())));
  }

  /** As {@link LatticeModel#xxz}. */
  public LatticeModel xxz(double inPlane, double alongZ) {
    List<Pair> pairs = pairs(3);
    return model(
        new Coupling("J", inPlane, products(pairs, Pauli.X, Pauli.Y)),
        new Coupling("Jz", alongZ, products(pairs, Pauli.Z)));
  }

  /** As {@link LatticeModel#xyz}. */
  public LatticeModel xyz(double alongX, double alongY, double alongZ) {
    requireNoTwist("the XYZ model");
    List<Pair> pairs = pairs(3);
    return model(
        new Coupling("Jx", alongX, products(pairs, Pauli.X)),
        new Coupling("Jy", alongY, products(pairs, Pauli.Y)),
        new Coupling("Jz", alongZ, products(pairs, Pauli.Z)));
  }

  /** As {@link LatticeModel#j1j2}. */
  public LatticeModel j1j2(double nearest, double nextNearest) {
    if (powerLaw.isPresent()) {
      throw new BadInputException(
          "the J1-J2 model has a coupling for each of two distances, so it takes no power of the distance");
    }
    return model(
        new Coupling("J1", nearest, products(bonds(Shell.NEAREST), Pauli.values())),
        new Coupling("J2", nextNearest, products(bonds(Shell.NEXT), Pauli.values())));
  }

  /**
   * One component of Σ D·(σᵢ × σⱼ), over the nearest neighbours, directed from i to j. It is named
   * Dx, Dy or Dz, and the last is Dz Σ (XᵢYⱼ − YᵢXⱼ).
   */
  public Coupling dzyaloshinskiiMoriya(Pauli component, double value) {
    String name = LatticeModel.named("D", component);
    if (component != Pauli.Z) {
      requireNoTwist(name);
    }
    List<PauliSum.Term> terms = new ArrayList<>();
    for (Pair pair : crystal.map(known -> directed(known, Shell.NEAREST)).orElseGet(this::edges)) {
      addCross(terms, pair, component, cosine(pair));
      terms.add(product(pair, Pauli.X, sine(pair)));
      terms.add(product(pair, Pauli.Y, sine(pair)));
    }
    return new Coupling(name, value, sum(terms), Places.SUPPORT);
  }

  private void requireNoTwist(String what) {
    if (twist.length > 0) {
      throw new BadInputException(what + " does not conserve ΣZ, so it takes no twist");
    }
  }

  private LatticeModel model(Coupling... couplings) {
    return new LatticeModel(lattice, List.of(couplings));
  }

  /** A turn by θ takes XX + YY to cos θ (XX + YY) − sin θ (XY − YX). */
  private PauliSum products(List<Pair> pairs, Pauli... factors) {
    List<PauliSum.Term> terms = new ArrayList<>();
    for (Pair pair : pairs) {
      for (Pauli factor : factors) {
        terms.add(product(pair, factor, factor == Pauli.Z ? 1 : cosine(pair)));
        if (factor == Pauli.Y && sine(pair) != 0) {
          addCross(terms, pair, Pauli.Z, -sine(pair));
        }
      }
    }
    return sum(terms);
  }

  private PauliSum sum(List<PauliSum.Term> terms) {
    return PauliSum.of(lattice.sites(), terms);
  }

  private static PauliSum.Term product(Pair pair, Pauli factor, double times) {
    return new PauliSum.Term(times * pair.strength, PauliString.of(factor, pair.from, pair.to));
  }

  private static void addCross(
      List<PauliSum.Term> terms, Pair pair, Pauli component, double times) {
    Pauli first = PauliString.next(component);
    Pauli second = PauliString.next(first);
    double coefficient = times * pair.strength;
    terms.add(
        new PauliSum.Term(coefficient, PauliString.of(Map.of(pair.from, first, pair.to, second))));
    terms.add(
        new PauliSum.Term(-coefficient, PauliString.of(Map.of(pair.from, second, pair.to, first))));
  }

  private static double cosine(Pair pair) {
    return rounded(Math.cos(pair.angle));
  }

  private static double sine(Pair pair) {
    return rounded(Math.sin(pair.angle));
  }

  private static double rounded(double value) {
    return Math.abs(value) < ROUNDING ? 0 : value;
  }

  private List<Pair> pairs(int termsOfEach) {
    return powerLaw.map(law -> distant(law, termsOfEach)).orElseGet(() -> bonds(Shell.NEAREST));
  }

  private List<Pair> bonds(Shell shell) {
    if (twist.length > 0) {
      return directed(crystal.orElseThrow(), shell);
    }
    return (shell == Shell.NEAREST ? lattice.bonds() : lattice.nextBonds())
        .stream().map(bond -> new Pair(bond.first(), bond.second(), 1, 0)).toList();
  }

  private List<Pair> edges() {
    return lattice.bonds().stream()
        .map(
            bond ->
                backward.contains(bond)
                    ? new Pair(bond.second(), bond.first(), 1, 0)
                    : new Pair(bond.first(), bond.second(), 1, 0))
        .toList();
  }

  private List<Pair> directed(Crystal known, Shell shell) {
    List<Pair> pairs = new ArrayList<>();
    for (List<Hop> ways : known.ways(shell)) {
      List<Pair> all =
          ways.stream().map(hop -> new Pair(hop.from(), hop.to(), 1, angle(hop.turns()))).toList();
      Pair first = all.get(0);
      if (!known.hasDoubleBonds()
          && all.stream()
              .anyMatch(way -> (way.from == first.from ? way.angle : -way.angle) != first.angle)) {
        throw new BadInputException(
            "sites %s and %s are neighbours both ways round, and the twist differs between the ways, so it does not fit their single bond. Use Crystal.withDoubleBonds, or a longer side"
                .formatted(ways.get(0).bond().first(), ways.get(0).bond().second()));
      }
      pairs.addAll(known.hasDoubleBonds() ? all : List.of(first));
    }
    return pairs;
  }

  /** Under a twist, ways round that are equally short share the coupling of their pair. */
  private List<Pair> distant(PowerLaw law, int termsOfEach) {
    double sites = lattice.sites();
    Require.terms((law.reach == Double.MAX_VALUE ? termsOfEach : 1) * sites * (sites - 1) / 2);
    Geometry places = crystal.orElseThrow().geometry();
    List<Bond> within = places.pairsWithin(law.reach);
    Require.terms((double) termsOfEach * within.size());
    double spacing = places.spacing();
    var translations = new Translations(places.periods());
    List<Pair> pairs = new ArrayList<>();
    for (Bond pair : within) {
      double[] apart =
          Geometry.difference(places.positions()[pair.second()], places.positions()[pair.first()]);
      double distance = translations.distance(apart);
      double strength = Math.pow(distance / spacing, -law.alpha);
      double[] angles =
          twist.length == 0
              ? new double[1]
              : translations.around(apart, 1).stream()
                  .filter(way -> way.length() <= distance * (1 + ROUNDING))
                  .mapToDouble(way -> angle(way.steps()))
                  .toArray();
      Arrays.stream(angles)
          .mapToObj(angle -> new Pair(pair.first(), pair.second(), strength / angles.length, angle))
          .forEach(pairs::add);
    }
    return pairs;
  }

  private double angle(int[] turns) {
    return IntStream.range(0, twist.length).mapToDouble(a -> turns[a] * twist[a]).sum();
  }
}
