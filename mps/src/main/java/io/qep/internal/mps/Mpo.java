package io.qep.internal.mps;

import io.qep.numerics.Dense;
import io.qep.numerics.Dense.Product;
import io.qep.numerics.Parallel;
import io.qep.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * A sum of strings as a matrix product operator with the least bond dimension.
 *
 * <p>At each bond the operator is Σ C[channel][tail] × (the channel's operator on the left) × (a
 * tail of a string on the right). Taking in one more site and factorizing C by its singular values
 * leaves only as many channels as C has rank, however many strings cross the bond.
 */
final class Mpo {
  /** Singular values below this share of the largest are rounding. */
  private static final double NEGLIGIBLE = 1e-14;

  /** value × |row⟩⟨column| on a site, between two channels. */
  record Entry(int left, int right, int row, int column, double value) {}

  /** The entries of one site, with the numbers of channels on either side. */
  record Site(int left, int right, List<Entry> entries) {
    /** As a sweep from the right sees it. */
    Site mirrored() {
      return new Site(
          /* left= */ right,
          /* right= */ left,
          entries.stream()
              .map(
                  e ->
                      new Entry(
                          /* left= */ e.right(),
                          /* right= */ e.left(),
                          e.row(),
                          e.column(),
                          e.value()))
              .toList());
    }
  }

  private Mpo() {}

  static List<Site> of(List<RealPauliString> strings, int sites) {
    // The identity keeps a channel open even when there are no strings at all.
    Map<Map<Integer, Integer>, double[]> tails =
        new LinkedHashMap<>(Map.of(Map.of(), new double[1]));
    // Strings that have not begun all hang on the same channels, so one tail stands for them.
    Map<Integer, Integer> waiting = Map.of(sites, 1);
    double unit = strings.stream().mapToDouble(s -> Math.abs(s.coefficient())).max().orElse(1);
    tails.put(waiting, new double[] {unit});
    NavigableMap<Integer, List<RealPauliString>> beginning =
        strings.stream()
            .collect(
                Collectors.groupingBy(
                    s -> s.factors().isEmpty() ? 0 : s.factors().firstKey(),
                    TreeMap::new,
                    Collectors.toList()));
    List<Site> mpo = new ArrayList<>();
    int channels = 1;
    for (int site = 0; site < sites; site++) {
      Parallel.checkInterrupt();
      for (RealPauliString string : beginning.getOrDefault(site, List.of())) {
        double[] sum = tails.computeIfAbsent(string.factors(), unseen -> new double[0]);
        sum = Arrays.copyOf(sum, channels);
        Vectors.addScaled(
            string.coefficient() / unit, Objects.requireNonNull(tails.get(waiting)), sum);
        tails.put(string.factors(), sum);
      }
      if (beginning.higherKey(site) == null) {
        tails.remove(waiting);
      }
      Map<Map<Integer, Integer>, double[]> columns = takeIn(tails, site, channels);
      int rows = 4 * channels;
      double[] matrix = columns.values().stream().flatMapToDouble(Arrays::stream).toArray();
      boolean last = site == sites - 1;
      double[] basis =
          last ? matrix : Dense.rowSpace(columns.size(), rows, matrix.clone(), NEGLIGIBLE);
      int rank = basis.length / rows;
      mpo.add(site(channels, rank, basis));
      double[] reduced = new double[columns.size() * rank];
      Dense.multiply(
          Product.RIGHT_TRANSPOSED, columns.size(), rank, rows, matrix, basis, 0, reduced);
      tails = new LinkedHashMap<>();
      for (Map<Integer, Integer> tail : columns.keySet()) {
        tails.put(
            tail, Arrays.copyOfRange(reduced, tails.size() * rank, (tails.size() + 1) * rank));
      }
      channels = rank;
    }
    return mpo;
  }

  /** For each tail beyond a site, its coefficients by (channel, factor on that site). */
  private static Map<Map<Integer, Integer>, double[]> takeIn(
      Map<Map<Integer, Integer>, double[]> tails, int site, int channels) {
    Map<Map<Integer, Integer>, double[]> columns = new LinkedHashMap<>();
    tails.forEach(
        (tail, coefficients) -> {
          int factor = tail.getOrDefault(site, 0);
          Map<Integer, Integer> rest = tail;
          if (factor != 0) {
            rest = new HashMap<>(tail);
            rest.remove(site);
          }
          double[] column = columns.computeIfAbsent(rest, unseen -> new double[4 * channels]);
          for (int channel = 0; channel < channels; channel++) {
            column[4 * channel + factor] += coefficients[channel];
          }
        });
    return columns;
  }

  private static Site site(int left, int right, double[] basis) {
    List<Entry> entries = new ArrayList<>();
    for (int out = 0; out < right; out++) {
      for (int in = 0; in < left; in++) {
        for (int element = 0; element < 4; element++) {
          double value = 0;
          for (int factor = 0; factor < 4; factor++) {
            value +=
                basis[(out * left + in) * 4 + factor]
                    * RealPauliString.element(factor, element / 2, element % 2);
          }
          if (value != 0) {
            entries.add(new Entry(in, out, element / 2, element % 2, value));
          }
        }
      }
    }
    return new Site(left, right, entries);
  }
}
