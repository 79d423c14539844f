package io.qep.vmc.internal.rbm;

import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import io.qep.numerics.Vectors;
import io.qep.vmc.internal.analysis.MeanField.Minimum;
import io.qep.vmc.internal.analysis.SpaceGroup;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Starting parameters for an RBM: the mean-field state with its first correction.
 *
 * <p>A coupling −J Zᵢ Zₖ adds K (sᵢ − mᵢ)(sₖ − mₖ) to log ψ, with K = J / 2(εᵢ + εₖ) for local
 * fields ε. Small random weights would sit on a saddle, from which no pair term can grow at first
 * order. So each hidden unit is anchored on a spin by one large weight w, for then log cosh(w sᵢ +
 * x) ≈ sᵢ x tanh w: the unit is linear in every pair term of that spin.
 *
 * <p>Two product states add up to exp(ā · s) cosh(d · s + b), so one more unit holds a second well.
 */
final class RbmStart {
  private static final double ANCHOR = 0.7;

  /** A pair factor needs no help with the pair terms, and softer units then converge sooner. */
  private static final double ANCHOR_BESIDE_PAIRS = 0.4;

  /** The anchor of a unit whose spin has one already. */
  private static final double SPARE_ANCHOR = 0.3;

  /**
   * That of a spare filter, and the noise on the anchor's neighbours. A soft filter stays for
   * dozens of steps on a saddle, and one with noise on every spin may never become local.
   */
  private static final double FILTER_ANCHOR = 1;

  private static final double NEIGHBOUR_NOISE = 0.15;

  private static final double NOISE = 0.05;
  private static final double SPARE_NOISE = 0.2;

  /** A real state is a saddle of a real Hamiltonian, which imaginary parts must be kicked off. */
  private static final double IMAGINARY_NOISE = 0.2;

  private static final double LARGEST_PAIR = 0.4;

  /** In a broad start, the input of the last unit is the lean ± the reach at the two wells. */
  private static final double BROAD_REACH = 2.5;

  private static final double BROAD_LEAN = 1;

  private record Bond(int first, int second, double coupling) {}

  private final int spins;
  private final boolean real;
  private final List<Bond> bonds = new ArrayList<>();

  /** The spins in the order in which they get a unit. The first few touch every bond. */
  private final int[] order;

  private final int cover;

  private final List<List<Integer>> neighbours;

  RbmStart(PauliSum hamiltonian) {
    spins = hamiltonian.sites();
    real = hamiltonian.isReal();
    neighbours = Connectivity.neighbours(spins, hamiltonian.terms());
    for (PauliSum.Term term : hamiltonian.terms()) {
      PauliString string = term.string();
      if (string.size() == 2 && string.isDiagonal()) {
        bonds.add(new Bond(string.site(0), string.site(1), -term.coefficient()));
      }
    }
    int[] uncovered = neighbours.stream().mapToInt(List::size).toArray();
    order = new int[spins];
    int needed = 0;
    for (int k = 0; k < spins; k++) {
      int best = 0;
      for (int i = 1; i < spins; i++) {
        best = uncovered[i] > uncovered[best] ? i : best;
      }
      needed += uncovered[best] > 0 ? 1 : 0;
      order[k] = best;
      uncovered[best] = -1;
      neighbours.get(best).forEach(i -> uncovered[i]--);
    }
    cover = needed;
  }

  /** How many units it takes to give every coupling one. */
  int cover() {
    return cover;
  }

  /** For each spin, those that a term joins it to. */
  List<List<Integer>> neighbours() {
    return neighbours;
  }

  /** One spin of each orbit. */
  private List<Integer> orbits(SpaceGroup group) {
    List<Integer> orbits = new ArrayList<>();
    var seen = new BitSet();
    for (int spin : order) {
      if (!seen.get(spin)) {
        orbits.add(spin);
        group.elements().forEach(element -> seen.set(element[spin]));
      }
    }
    return orbits;
  }

  /** Each filter is anchored on the images of one spin, taking the orbits of the spins in turn. */
  int[] anchors(SpaceGroup group, int units) {
    List<Integer> orbits = orbits(group);
    return IntStream.range(0, units)
        .map(
            j ->
                group.elements()
                    .get(j % group.order())[orbits.get(j / group.order() % orbits.size())])
        .toArray();
  }

  /**
   * The parameters for the sampler's first well, or for a superposition of its two.
   *
   * @param secondAmplitude the amplitude of the second well over that of the first
   */
  double[] parameters(RbmAnsatz ansatz, double secondAmplitude, UniformRandomProvider random) {
    return parameters(ansatz, ansatz.space().sampler().wells(), secondAmplitude, random);
  }

  /**
   * One broad peak over two wells, which leans to the first. Near a transition that is the state,
   * and a start in one well lacks the unit that would broaden it.
   */
  double[] broad(RbmAnsatz ansatz, List<Minimum> wells, UniformRandomProvider random) {
    double[] parameters = parameters(ansatz, wells, 1, random);
    RbmLayout layout = ansatz.layout();
    int last = layout.units() - 1;
    double reach = 0;
    for (int i = 0; i < spins; i++) {
      reach += parameters[layout.weight(i, last)] * (wells.get(0).z(i) - wells.get(1).z(i)) / 2;
    }
    for (int i = 0; i < spins; i++) {
      parameters[layout.weight(i, last)] *= BROAD_REACH / Math.max(BROAD_REACH, reach);
    }
    parameters[layout.hidden(last)] = BROAD_LEAN;
    return parameters;
  }

  private double[] parameters(
      RbmAnsatz ansatz, List<Minimum> wells, double secondAmplitude, UniformRandomProvider random) {
    var draft = new Draft(ansatz, wells);
    draft.anchor(random);
    draft.addPairs();
    draft.centre();
    draft.setFields(secondAmplitude);
    if (ansatz.layout().complex()) {
      draft.setPhases(random);
    }
    ansatz.sharing().project(draft.parameters);
    return draft.parameters;
  }

  /** The visible biases that give a well its magnetization, and the log of the state's norm. */
  private record Match(double[] fields, double logNorm) {}

  private final class Draft {
    private final RbmAnsatz ansatz;
    private final RbmLayout layout;
    private final List<Minimum> wells;
    private final double[] parameters;

    /**
     * The spin of each anchored unit. The last unit of the layout may be left for a second well.
     */
    private final int[] anchors;

    /** For each spin, the units that hold its pair terms. */
    private final List<List<Integer>> holders = new ArrayList<>();

    Draft(RbmAnsatz ansatz, List<Minimum> wells) {
      this.ansatz = ansatz;
      layout = ansatz.layout();
      this.wells = wells;
      parameters = new double[layout.size()];
      int filter = ansatz.group().order();
      anchors = anchors(ansatz.group(), (layout.units() - wells.size() + 1) / filter * filter);
      for (int i = 0; i < spins; i++) {
        holders.add(new ArrayList<>());
      }
    }

    void anchor(UniformRandomProvider random) {
      int primary =
          Math.min(anchors.length, orbits(ansatz.group()).size() * ansatz.group().order());
      for (int j = 0; j < primary; j++) {
        holders.get(anchors[j]).add(j);
      }

      boolean filters =
          ansatz.group().order() > 1
              && ansatz.space().sector().isWhole()
              && !ansatz.space().sampler().isPolarized();
      for (int j = 0; j < anchors.length; j++) {
        boolean quiet = j < primary ? holders.get(anchors[j]).size() == 1 : filters;
        for (int i : layout.spinsOf(j)) {
          parameters[layout.weight(i, j)] = noise(quiet ? NOISE : SPARE_NOISE, j, random);
        }
        List<Integer> near = j >= primary && filters ? neighbours.get(anchors[j]) : List.of();
        for (int i : near) {
          parameters[layout.weight(i, j)] =
              NEIGHBOUR_NOISE * (2 * random.nextDouble() - 1) / Math.sqrt(near.size());
        }
        parameters[layout.weight(anchors[j], j)] =
            j < primary ? anchorWeight() : filters ? FILTER_ANCHOR : SPARE_ANCHOR;
      }
      ansatz.sharing().copyFirst(parameters);
    }

    private double anchorWeight() {
      return layout.pairs() ? ANCHOR_BESIDE_PAIRS : ANCHOR;
    }

    private double noise(double size, int unit, UniformRandomProvider random) {
      return size * (2 * random.nextDouble() - 1) / Math.sqrt(layout.spinsOf(unit).length);
    }

    void addPairs() {
      for (Bond bond : bonds) {
        List<Integer> first = holders.get(bond.first());
        List<Integer> second = holders.get(bond.second());
        double fields = wells.get(0).field()[bond.first()] + wells.get(0).field()[bond.second()];
        double pair =
            Math.max(-LARGEST_PAIR, Math.min(LARGEST_PAIR, bond.coupling() / (2 * fields)));
        double weight = pair / Math.tanh(anchorWeight()) / (first.size() + second.size());
        first.forEach(j -> parameters[layout.weight(bond.second(), j)] += weight);
        second.forEach(j -> parameters[layout.weight(bond.first(), j)] += weight);
      }
    }

    /** Takes the mean of each unit's input from the other spins off its bias. */
    void centre() {
      for (int j = 0; j < anchors.length; j++) {
        for (int i : layout.spinsOf(j)) {
          double mean = (wells.get(0).z(i) + wells.get(wells.size() - 1).z(i)) / 2;
          parameters[layout.hidden(j)] -=
              i == anchors[j] ? 0 : parameters[layout.weight(i, j)] * mean;
        }
      }
    }

    void setFields(double secondAmplitude) {
      Match first = match(wells.get(0));
      Match second = wells.size() > 1 ? match(wells.get(1)) : first;
      int last = layout.units() - 1;
      for (int i = 0; i < spins; i++) {
        parameters[layout.visible(i)] = (first.fields()[i] + second.fields()[i]) / 2;
        parameters[layout.weight(i, last)] += (first.fields()[i] - second.fields()[i]) / 2;
      }
      if (wells.size() > 1) {
        parameters[layout.hidden(last)] =
            (second.logNorm() - first.logNorm() - Math.log(secondAmplitude)) / 2;
      }
    }

    /** A lone spin exp(a s) has ⟨Z⟩ = tanh 2a. The hidden units' own pull on it is taken off a. */
    private Match match(Minimum well) {
      double[] fields = new double[spins];
      double logNorm = 0;
      for (int j = 0; j < anchors.length; j++) {
        int anchor = anchors[j];
        double input = parameters[layout.hidden(j)];
        for (int i : layout.spinsOf(j)) {
          input += i == anchor ? 0 : parameters[layout.weight(i, j)] * well.z(i);
        }
        double own = parameters[layout.weight(anchor, j)];
        double up = (1 + well.z(anchor)) / 2;
        double tanh = up * Math.tanh(input + own) + (1 - up) * Math.tanh(input - own);
        double logUp = Math.log(Math.cosh(input + own));
        double logDown = Math.log(Math.cosh(input - own));
        logNorm += up * logUp + (1 - up) * logDown;
        for (int i : layout.spinsOf(j)) {
          fields[i] -= i == anchor ? (logUp - logDown) / 2 : parameters[layout.weight(i, j)] * tanh;
        }
      }
      for (int i = 0; i < spins; i++) {
        // Flips of several spins at once are invisible to a polarized product state, which they
        // melt.
        double most =
            i < ansatz.inputs().spins() && ansatz.space().sampler().movesOnlyJointly(i)
                ? 0.9
                : 1 - 1e-14;
        double z = Math.max(-most, Math.min(most, well.z(i)));
        logNorm += fields[i] * z - Math.log1p(-z * z) / 4;
        fields[i] += (Math.log1p(z) - Math.log1p(-z)) / 4;
      }
      return new Match(fields, logNorm);
    }

    /** A spin at the azimuth φ has the phase exp(−iφs/2). */
    void setPhases(UniformRandomProvider random) {
      double[] phases = new double[layout.size()];
      double kick = real && !ansatz.space().gauge().stoquastic() ? IMAGINARY_NOISE : NOISE;
      for (int i = 0; i < spins; i++) {
        for (int j = 0; j < anchors.length; j++) {
          phases[layout.imaginary() + layout.weight(i, j)] = noise(kick, j, random);
        }
        double sign = ansatz.space().gauge().spins().get(i) ? -1 : 1;
        double[] bloch = wells.get(0).bloch();
        boolean tilted = Math.abs(bloch[3 * i + 2]) < 1 - 1e-4;
        phases[layout.imaginary() + layout.visible(i)] =
            tilted ? -Math.atan2(sign * bloch[3 * i + 1], sign * bloch[3 * i]) / 2 : 0;
      }
      ansatz.sharing().copyFirst(phases);
      Vectors.addScaled(1, phases, parameters);
    }
  }
}
