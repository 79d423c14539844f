package io.qep.vmc.internal.projected;

import io.qep.models.Seeds;
import io.qep.numerics.Dense;
import io.qep.numerics.Parallel;
import io.qep.vmc.internal.analysis.OffDiagonalTerm;
import io.qep.vmc.internal.core.Supervision;
import io.qep.vmc.internal.spin.SpinSystem;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Starting pair amplitudes, from a mean-field theory of spinons that hop along the exchanges. Each
 * bond's hopping follows a small power of its own bond order, which finds the fluxes and keeps
 * dimers from forming. F is the projector on the lower half of the levels, so its determinant is
 * their Gutzwiller-projected Fermi sea.
 */
final class PairStart {
  private static final int ROUNDS = 100;
  private static final int ATTEMPTS = 6;

  private PairStart() {}

  /** The levels by rows, lowest first, and the mean-field energy. */
  private record Sea(double[] levels, double energy) {}

  /**
   * The powers of the bond order and of the coupling in a hopping. A first of 1 is the plain
   * mean-field theory, and 0 fixes each hopping's size.
   */
  private record Powers(double order, double coupling) {}

  private static final List<Powers> KINDS =
      List.of(new Powers(0, 1), new Powers(0.5, 1), new Powers(0, 3));

  /** The parameters of some different starts. They are fewer and rougher once a clock is up. */
  static List<double[]> all(Layout layout, SpinSystem system, Supervision clock, long seed) {
    List<OffDiagonalTerm> exchanges =
        system.terms().stream().filter(term -> term.sites().length == 2).toList();
    double largest = exchanges.stream().mapToDouble(OffDiagonalTerm::size).max().orElseThrow();
    // Ferromagnetic exchanges favour no singlets, but must still join the spins.
    double[] couplings =
        exchanges.stream()
            .mapToDouble(term -> Math.max(term.most(), 0.1 * term.size()) / largest)
            .toArray();
    return IntStream.range(0, KINDS.size())
        .takeWhile(kind -> kind == 0 || !clock.isUp())
        .mapToObj(
            kind -> {
              List<Sea> seas =
                  Parallel.map(
                      ATTEMPTS,
                      k ->
                          settle(
                              system.spins(),
                              exchanges,
                              couplings,
                              KINDS.get(kind),
                              clock,
                              Seeds.stream(seed, kind, k)));
              double[] parameters = layout.randomParameters(Seeds.derive(seed, kind));
              add(
                  Collections.min(seas, Comparator.comparingDouble(Sea::energy)),
                  layout,
                  parameters);
              return parameters;
            })
        .toList();
  }

  /** From random signs, with noise that fades. */
  private static Sea settle(
      int spins,
      List<OffDiagonalTerm> exchanges,
      double[] couplings,
      Powers powers,
      Supervision clock,
      UniformRandomProvider random) {
    double power = powers.order;
    double[] orders = new double[exchanges.size()];
    Arrays.setAll(orders, b -> random.nextDouble(-1, 1));
    double[] levels = new double[spins * spins];
    double energy = 0;
    for (int round = 0; round < ROUNDS && (round == 0 || !clock.isUp()); round++) {
      Parallel.checkInterrupt();
      Arrays.fill(levels, 0);
      double noise = Math.max(0, 1 - 1.25 * round / ROUNDS);
      for (int b = 0; b < orders.length; b++) {
        int[] sites = exchanges.get(b).sites();
        double order = orders[b] + 0.3 * noise * random.nextDouble(-1, 1);
        double hopping =
            -Math.pow(couplings[b], powers.coupling)
                * order
                / Math.pow(order * order + 0.01, (1 - power) / 2);
        levels[sites[0] * spins + sites[1]] = hopping;
        levels[sites[1] * spins + sites[0]] = hopping;
      }
      Dense.diagonalize(spins, levels);
      energy = 0;
      for (int b = 0; b < orders.length; b++) {
        int[] sites = exchanges.get(b).sites();
        orders[b] = 2 * projector(levels, spins, spins / 2, sites[0], sites[1]);
        energy -=
            Math.pow(couplings[b], powers.coupling) * Math.pow(Math.abs(orders[b]), 1 + power);
      }
    }
    return new Sea(levels, energy);
  }

  private static double projector(double[] levels, int spins, int filled, int i, int k) {
    double sum = 0;
    for (int row = 0; row < filled * spins; row += spins) {
      sum += levels[row + i] * levels[row + k];
    }
    return sum;
  }

  /** Adds the sea to the parameters. */
  private static void add(Sea sea, Layout layout, double[] parameters) {
    int spins = layout.spins();
    int paired = spins - layout.order();
    for (int i = 0; i < spins; i++) {
      for (int k = 0; k < layout.columns(); k++) {
        if (k < i || k >= spins || (k > i && layout.pairs() == Layout.Pairs.GENERAL)) {
          parameters[layout.pair(i, k)] +=
              2
                  * (k < spins
                      ? projector(sea.levels, spins, paired, i, k)
                      : sea.levels[(paired + k - spins) * spins + i]);
        }
      }
    }
  }
}
