package io.qep.vmc.internal.rbm;

import io.qep.models.Pauli;
import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import io.qep.samplers.Move;
import io.qep.vmc.internal.analysis.Loops;
import io.qep.vmc.internal.analysis.MeanField.Minimum;
import io.qep.vmc.internal.analysis.OffDiagonalTerm;
import io.qep.vmc.internal.spin.SpinSpace;
import io.qep.vmc.internal.spin.SpinSystem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A positive state in which the long diagonal terms of H are ordered and the spins are not, as in
 * the toric code. It is near the equal sum over all configurations that satisfy those terms. They
 * are called plaquettes here, and the flips that keep them all are called stars.
 */
final class GaugeOrder {
  /** For each spin. With more, they would be most of the RBM. */
  private static final int MOST_PLAQUETTES = 2;

  private static final double LARGEST_AMPLITUDE = 0.5;

  /**
   * The pairs of defects in a typical sample of the guide. The error of ψ lies in configurations
   * with several, which |ψ|² shows too seldom for a step to learn from them.
   */
  private static final double GUIDED_PAIRS = 1.5;

  private static final double LEAST_POWER = 0.5;

  /** A flip that breaks some plaquettes, and its amplitude to first order. */
  private record Defect(int[] plaquettes, double amplitude) {}

  private final SpinSystem system;
  private final List<PauliSum.Term> plaquettes;
  private final List<OffDiagonalTerm> stars = new ArrayList<>();
  private final List<Defect> defects = new ArrayList<>();

  private GaugeOrder(SpinSystem system, List<PauliSum.Term> plaquettes) {
    this.system = system;
    this.plaquettes = plaquettes;
    int spins = system.spins();
    var inputs = new Inputs(spins, plaquettes.stream().map(PauliSum.Term::string).toList());
    for (OffDiagonalTerm flip : system.terms()) {
      int[] broken =
          Arrays.stream(inputs.turnedBy(flip.sites()))
              .filter(input -> input >= spins)
              .map(input -> input - spins)
              .toArray();
      double cost =
          Arrays.stream(broken)
              .mapToDouble(p -> 2 * Math.abs(plaquettes.get(p).coefficient()))
              .sum();
      if (broken.length == 0) {
        stars.add(flip);
      } else {
        defects.add(new Defect(broken, Math.min(LARGEST_AMPLITUDE, flip.size() / cost)));
      }
    }
  }

  /** Empty unless it is lower than every product state, and has defects. */
  static Optional<GaugeOrder> of(SpinSystem system) {
    List<PauliSum.Term> terms =
        system.hamiltonian().terms().stream()
            .filter(term -> term.string().isDiagonal() && term.string().size() > 2)
            .toList();
    if (!system.gauge().stoquastic()
        || terms.isEmpty()
        || terms.size() > MOST_PLAQUETTES * system.spins()) {
      return Optional.empty();
    }
    return Optional.of(new GaugeOrder(system, terms))
        .filter(
            order -> !order.defects.isEmpty() && order.energy() < system.minima().get(0).energy());
  }

  /** Without defects. */
  private double energy() {
    return system.hamiltonian().terms().stream()
            .filter(term -> term.string().size() == 0)
            .mapToDouble(PauliSum.Term::coefficient)
            .sum()
        - plaquettes.stream().mapToDouble(term -> Math.abs(term.coefficient())).sum()
        - stars.stream().mapToDouble(star -> Math.abs(star.least() + star.most()) / 2).sum();
  }

  private List<int[]> plaquetteSites() {
    return plaquettes.stream().map(term -> term.string().readSites()).toList();
  }

  private List<int[]> starSites() {
    return stars.stream().map(OffDiagonalTerm::sites).toList();
  }

  /**
   * The spins and the plaquettes. Then the product of any two that one flip breaks, with which a
   * pair factor can weigh pairs of pairs, and the short loops that tell the lowest levels apart.
   */
  Inputs inputs() {
    List<int[]> sites = plaquetteSites();
    Stream<int[]> pairs =
        defects.stream()
            .map(Defect::plaquettes)
            .filter(broken -> broken.length == 2)
            .map(broken -> inJustOne(sites.get(broken[0]), sites.get(broken[1])));
    return new Inputs(
        system.spins(),
        Stream.of(sites.stream(), pairs, Loops.of(system.spins(), starSites(), sites).stream())
            .flatMap(products -> products)
            .filter(product -> product.length > 1)
            .map(product -> PauliString.of(Pauli.Z, product))
            .distinct()
            .toList());
  }

  private static int[] inJustOne(int[] first, int[] second) {
    var odd = new BitSet();
    Stream.of(first, second).flatMapToInt(Arrays::stream).forEach(odd::flip);
    return odd.stream().toArray();
  }

  /** With chains that start in this state, and that cross between its levels by loops of X. */
  SpinSpace around(SpinSpace space, Inputs inputs) {
    return space.around(
        well(inputs),
        Loops.of(system.spins(), plaquetteSites(), starSites()).stream()
            .map(loop -> new Move(loop, false))
            .toList());
  }

  /** As a product state of the inputs, in which the plaquettes of a defect share its amplitude. */
  private Minimum well(Inputs inputs) {
    double[] broken = new double[plaquettes.size()];
    for (Defect defect : defects) {
      for (int p : defect.plaquettes) {
        broken[p] = Math.max(broken[p], Math.pow(defect.amplitude, 1.0 / defect.plaquettes.length));
      }
    }
    double[] bloch = new double[3 * inputs.size()];
    for (int i = 0; i < inputs.size(); i++) {
      int p = i - system.spins();
      boolean ordered = p >= 0 && p < broken.length;
      double ratio = ordered ? broken[p] : 1;
      double sign = ordered ? -Math.signum(plaquettes.get(p).coefficient()) : 1;
      bloch[3 * i] = 2 * ratio / (1 + ratio * ratio);
      bloch[3 * i + 2] = sign * (1 - ratio * ratio) / (1 + ratio * ratio);
    }
    double[] field = new double[inputs.size()];
    Arrays.fill(field, system.scale());
    // The plaquettes may be frustrated, so only the product state's energy is sure to be reached.
    return new Minimum(system.minima().get(0).energy(), bloch, field);
  }

  /** The power of |ψ|² that the chains sample. */
  double guidePower() {
    double usual =
        defects.stream()
            .mapToDouble(defect -> Math.pow(defect.amplitude, 2))
            .average()
            .orElseThrow();
    double power = Math.log(GUIDED_PAIRS / defects.size()) / Math.log(usual);
    return Math.max(LEAST_POWER, Math.min(1, power));
  }
}
