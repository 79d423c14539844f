package io.qep.vmc.internal.projected;

import io.qep.models.Pauli;
import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import io.qep.models.Seeds;
import io.qep.numerics.Dense;
import io.qep.numerics.Parallel;
import io.qep.vmc.internal.analysis.Sector;
import io.qep.vmc.internal.core.Supervision;
import io.qep.vmc.internal.spin.SpinSystem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Starting Pfaffians, from mean fields of four Majoranas for each spin, with σᵃ = i bᵃ c (Kitaev
 * 2006, cond-mat/0506438). A bond J_ab σᵃσᵇ becomes −u (J_ab i bᵃbᵇ + |J| i c c), with the signs u
 * of a {@link FluxPatterns flux pattern}. On Kitaev's bonds that is exact, and on Heisenberg's it
 * is the hopping of spinons. Fields along the best product state then add classical order.
 */
final class MajoranaStart {
  /** The strengths of those fields, in units of the bonds at a spin. */
  private static final double[] ORDERS = {0, 0.3, 1, 3};

  /**
   * The fluxes are those of the bonds that have this share of the strongest at one of their ends.
   */
  private static final double STRONG = 0.6;

  /** By which hoppings differ, so that no level lies at zero. */
  private static final double UNEVEN = 1e-4;

  private static final double LIFT = 1e-7;

  /**
   * The random hoppings where Σ Z is fixed. A mean field that conserved it could have no weight in
   * the sector.
   */
  private static final double MIXING = 0.3;

  private static final List<Pauli> AXES = List.of(Pauli.values());

  /** J by rows, and its largest singular value. */
  private record Bond(int[] sites, double[] matrix, double size) {}

  private final Layout layout;
  private final SpinSystem system;
  private final Sector sector;
  private final List<Bond> bonds = new ArrayList<>();
  private final double unit;

  private MajoranaStart(Layout layout, SpinSystem system, Sector sector) {
    this.sector = sector;
    this.layout = layout;
    this.system = system;
    Map<List<Integer>, double[]> matrices = new LinkedHashMap<>();
    for (PauliSum.Term term : system.hamiltonian().terms()) {
      PauliString string = term.string();
      if (string.size() == 2) {
        matrices
                .computeIfAbsent(List.of(string.site(0), string.site(1)), unseen -> new double[9])[
                3 * AXES.indexOf(string.factor(0)) + AXES.indexOf(string.factor(1))] =
            term.coefficient();
      }
    }
    double[] strongest = new double[system.spins()];
    matrices.forEach(
        (sites, matrix) -> {
          double[] square = Dense.product(Dense.Product.LEFT_TRANSPOSED, 3, matrix, matrix);
          double size = Math.sqrt(Dense.diagonalize(3, square)[2]);
          bonds.add(new Bond(new int[] {sites.get(0), sites.get(1)}, matrix, size));
          sites.forEach(i -> strongest[i] = Math.max(strongest[i], size));
        });
    bonds.removeIf(
        bond -> bond.size < STRONG * Math.min(strongest[bond.sites[0]], strongest[bond.sites[1]]));
    unit =
        bonds.isEmpty()
            ? system.scale()
            : Math.sqrt(
                2 * bonds.stream().mapToDouble(b -> b.size * b.size).sum() / system.spins());
  }

  /** In groups of one strength of order. They are fewer once a clock is up. */
  static List<List<double[]>> all(
      Layout layout, SpinSystem system, Sector sector, Supervision clock, long seed) {
    var start = new MajoranaStart(layout, system, sector);
    List<BitSet> patterns =
        FluxPatterns.of(
            system.spins(), start.bonds.stream().map(Bond::sites).toList(), Seeds.stream(seed));
    List<List<double[]>> groups = new ArrayList<>();
    int orders = layout.pairs() == Layout.Pairs.ANY ? ORDERS.length : 1;
    for (int g = 0; g < orders; g++) {
      int group = g;
      List<double[]> found =
          Parallel.map(
                  patterns.size(),
                  k ->
                      clock.isUp() && k + group > 0
                          ? Optional.<double[]>empty()
                          : start.parameters(
                              patterns.get(k), ORDERS[group], Seeds.stream(seed, group, k)))
              .stream()
              .flatMap(Optional::stream)
              .toList();
      if (!found.isEmpty()) {
        groups.add(found);
      }
    }
    return groups;
  }

  private Optional<double[]> parameters(
      BitSet negative, double order, UniformRandomProvider random) {
    int n = 2 * layout.orbitals();
    double[] hopping = new double[n * n];
    boolean held = sector.fixedMagnetization() && layout.pairs() == Layout.Pairs.ANY;
    double noise = held ? MIXING / Math.sqrt(n) : LIFT;
    Arrays.setAll(hopping, k -> noise * unit * random.nextDouble(-1, 1));
    for (int b = 0; b < bonds.size(); b++) {
      Bond bond = bonds.get(b);
      double u = (negative.get(b) ? 1 : -1) * (1 + UNEVEN * random.nextDouble(-1, 1));
      int corner = 4 * bond.sites[0] * n + 4 * bond.sites[1];
      for (int k = 0; k < 9; k++) {
        hopping[corner + k / 3 * n + k % 3] += u * bond.matrix[k];
      }
      hopping[corner + 3 * n + 3] += u * bond.size;
    }
    // The orbital of an odd spin is stirred into all others, or it would be empty or full for sure.
    for (int k = 4 * layout.spins() * n; k < n * n; k++) {
      hopping[k] = 0.3 * unit * random.nextDouble(-1, 1) / Math.sqrt(n);
    }
    double[] bloch = system.minima().get(0).bloch().clone();
    if (held) {
      double mean =
          IntStream.range(0, layout.spins())
              .mapToDouble(i -> bloch[3 * i + 2])
              .average()
              .orElseThrow();
      for (int k = 2; k < bloch.length; k += 3) {
        bloch[k] += (double) sector.magnetization() / layout.spins() - mean;
      }
    }
    for (int k = 0; k < bloch.length; k++) {
      int site = k / 3 * 4;
      int axis = k % 3;
      // σᵃ in the form that is the same under every gauge: (i bᵃc − i bᵃ⁺¹bᵃ⁺²)/2.
      hopping[(site + axis) * n + site + 3] -= order * unit * bloch[k];
      hopping[(site + (axis + 1) % 3) * n + site + (axis + 2) % 3] += order * unit * bloch[k];
    }
    return new GaussianPairs(layout.spins(), layout.orbitals(), hopping)
        .amplitudes(random)
        .map(pairs -> layout.withPairs(pairs, random.nextLong()));
  }
}
