package io.qep.reference.internal.exact;

import io.qep.internal.symmetry.Invariance;
import io.qep.internal.symmetry.Irrep;
import io.qep.internal.symmetry.LatticeGroup;
import io.qep.internal.symmetry.LittleGroup;
import io.qep.internal.symmetry.PermutationGroup;
import io.qep.models.PauliSum;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;

/**
 * The quantum numbers of some states.
 *
 * @param down the spins that are down, or −1 if their number is not conserved
 * @param flip the sign under the flip of all spins, or 0 where that is no symmetry
 */
record SymmetrySector(int spins, int down, Irrep irrep, int flip) {
  /** The signs that the flip can have, which a uniform field leaves alone where Σ Z is 0. */
  static List<Integer> flips(PauliSum hamiltonian, int down) {
    boolean even =
        down < 0
            ? Invariance.isEven(hamiltonian)
            : 2 * down == hamiltonian.sites()
                && Invariance.isEven(Invariance.withoutUniformField(hamiltonian));
    return even ? List.of(1, -1) : List.of(0);
  }

  /** With the names that a projected state has. */
  Map<String, Object> names() {
    Map<String, Object> names = new LinkedHashMap<>();
    if (down >= 0) {
      names.put("magnetization", spins - 2 * down);
    }
    if (irrep.projector().length > 1) {
      names.put("wave_vector", irrep.waveVector());
      names.put("representation", irrep.name());
    }
    if (flip != 0) {
      names.put("spin_flip", flip > 0 ? "even" : "odd");
    }
    return names;
  }

  /**
   * The values ψ(g s)/ψ(s), for each permutation g and then for each with the flip, as two parts.
   */
  static double[][] ratios(PermutationGroup group, LongFunction<double[]> psi, long configuration) {
    double[] own = psi.apply(configuration);
    double square = own[0] * own[0] + own[1] * own[1];
    int spins = group.element(0).length;
    double[][] ratios = new double[2 * group.order()][];
    for (int k = 0; k < ratios.length; k++) {
      int[] permutation = group.element(k % group.order());
      long image = k < group.order() ? 0 : (1L << spins) - 1;
      for (int i = 0; i < spins; i++) {
        image ^= (configuration >> i & 1) << permutation[i];
      }
      double[] other = psi.apply(image);
      ratios[k] =
          new double[] {
            (other[0] * own[0] + other[1] * own[1]) / square,
            (other[1] * own[0] - other[0] * own[1]) / square
          };
    }
    return ratios;
  }

  /** (Pψ)(s)/ψ(s) for its projector P. The mean of this over |ψ|² is its share of the state. */
  double share(double[][] ratios) {
    int order = irrep.projector().length;
    double sum = 0;
    for (int k = 0; k < (flip == 0 ? order : 2 * order); k++) {
      double term =
          irrep.projector()[k % order] * ratios[k][0] - irrep.imaginary()[k % order] * ratios[k][1];
      sum += flip == 0 ? term : k < order ? term / 2 : flip * term / 2;
    }
    return sum / order / LittleGroup.meanSquare(irrep);
  }

  /** The names of the sector that holds all of an eigenstate, or none. */
  static Map<String, Object> namesOf(PauliSum hamiltonian, StateVector whole) {
    int size = whole.basis().size();
    double[] values = whole.amplitudes();
    LongFunction<double[]> psi =
        s -> new double[] {values[(int) s], whole.isComplex() ? values[size + (int) s] : 0};
    int peak = whole.peak();
    int down = Invariance.keepsMagnetization(hamiltonian) ? Integer.bitCount(peak) : -1;
    LatticeGroup lattice = LatticeGroup.of(hamiltonian, permutation -> true);
    double[][] ratios = ratios(lattice.permutations(), psi, peak);
    List<SymmetrySector> sectors = new ArrayList<>();
    for (Irrep irrep : lattice.irreps()) {
      flips(hamiltonian, down)
          .forEach(flip -> sectors.add(new SymmetrySector(hamiltonian.sites(), down, irrep, flip)));
    }
    return sectors.stream()
        .filter(sector -> Math.abs(sector.share(ratios) - 1) < 1e-4)
        .findFirst()
        .map(SymmetrySector::names)
        .orElse(Map.of());
  }
}
