package io.qep.vmc.internal.pilot;

import static io.qep.samplers.Chains.LANES;

import io.qep.models.PauliSum;
import io.qep.vmc.internal.kernels.Kernels;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The Jastrow factor exp(Σ θᵢₖ sᵢ sₖ) on the pairs that the Hamiltonian couples most strongly, with
 * a field on each spin. It adds what a pilot holds worst: correlations between neighbours that lie
 * far apart on its chain.
 */
final class BondFactor {
  private static final Kernels KERNELS = Kernels.BEST;
  private static final int MOST_PAIRS_PER_SPIN = 4;

  /** The two rows of each term. A field has the row of ones. */
  private final int[] rows;

  private final int[][] termsAt;

  BondFactor(PauliSum hamiltonian) {
    int spins = hamiltonian.sites();
    Map<List<Integer>, Double> strengths = new LinkedHashMap<>();
    for (PauliSum.Term term : hamiltonian.terms()) {
      for (int k = 1; k < term.string().size(); k++) {
        strengths.merge(
            List.of(term.string().site(k - 1), term.string().site(k)),
            Math.abs(term.coefficient()),
            Double::sum);
      }
    }
    Stream<List<Integer>> pairs =
        strengths.entrySet().stream()
            .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
            .limit((long) MOST_PAIRS_PER_SPIN * spins)
            .map(Map.Entry::getKey);
    rows =
        Stream.concat(IntStream.range(0, spins).mapToObj(i -> List.of(i, spins)), pairs)
            .flatMap(List::stream)
            .mapToInt(i -> i)
            .toArray();
    List<IntStream.Builder> lists =
        IntStream.rangeClosed(0, spins).mapToObj(i -> IntStream.builder()).toList();
    for (int k = 0; k < rows.length; k++) {
      lists.get(rows[k]).add(k / 2);
    }
    termsAt = lists.stream().map(list -> list.build().toArray()).toArray(int[][]::new);
  }

  int size() {
    return rows.length / 2;
  }

  /** The terms whose sign the flip of some sites changes, which are in rising order. */
  int[] changedBy(int[] sites) {
    return Arrays.stream(sites)
        .flatMap(site -> Arrays.stream(termsAt[site]))
        .filter(
            k ->
                (Arrays.binarySearch(sites, rows[2 * k]) >= 0)
                    != (Arrays.binarySearch(sites, rows[2 * k + 1]) >= 0))
        .toArray();
  }

  /** Sets a row to its logarithm, which is also the product of its Jacobian with θ. */
  void log(double[] theta, double[] spins, double[] row) {
    KERNELS.sumCouplings(theta, rows, spins, row, 0);
  }

  /** Adds a multiple of the share of some terms in that to a row. */
  void addLog(double factor, int[] terms, double[] theta, double[] spins, double[] row) {
    int ones = termsAt.length - 1;
    for (int k : terms) {
      KERNELS.addProduct(
          factor * theta[k], spins, rows[2 * k], spins, rows[2 * k + 1], spins, ones, row, 0);
    }
  }

  /** Σ value × sᵢ sₖ over the lanes, for one term. */
  double correlation(int term, double[] spins, double[] value) {
    int first = rows[2 * term] * LANES;
    int second = rows[2 * term + 1] * LANES;
    double even = 0;
    double odd = 0;
    for (int l = 0; l < LANES; l += 2) {
      even += value[l] * spins[first + l] * spins[second + l];
      odd += value[l + 1] * spins[first + l + 1] * spins[second + l + 1];
    }
    return even + odd;
  }
}
