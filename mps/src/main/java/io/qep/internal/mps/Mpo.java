package io.qep.internal.mps;

import io.qep.numerics.Parallel;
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
import java.util.stream.IntStream;

/**
 * A sum of strings as a matrix product operator with the least bond dimension.
 *
 * <p>At each bond the operator is Σ C[channel][tail] × (the channel's operator on the left) × (a
 * tail of a string on the right). Taking in one more site and factorizing C leaves only as many
 * channels as C has rank, however many strings cross the bond. The factors come from elimination
 * with complete pivoting, which keeps the zeros of a local H and gives each channel one charge.
 *
 * @param forwards the sites as a sweep from the left meets them
 */
record Mpo(List<Site> forwards, List<Site> backwards) {
  /** What is left below this share of the largest coefficient is rounding. */
  private static final double NEGLIGIBLE = 1e-14;

  /** A number times |row⟩⟨column| on a site, after a channel of the site before. */
  record Entry(int from, int row, int column, double real, double imaginary) {}

  /**
   * One site.
   *
   * @param spins the charge that each of its states adds
   * @param channels the entries that make up each channel that leaves it
   */
  record Site(int[] spins, int incoming, List<List<Entry>> channels) {
    private Site mirrored() {
      List<List<Entry>> back = new ArrayList<>();
      IntStream.range(0, incoming).forEach(channel -> back.add(new ArrayList<>()));
      for (int to = 0; to < channels.size(); to++) {
        for (Entry e : channels.get(to)) {
          back.get(e.from).add(new Entry(to, e.row, e.column, e.real, e.imaginary));
        }
      }
      return new Site(Arrays.stream(spins).map(spin -> -spin).toArray(), channels.size(), back);
    }
  }

  /** A sweep needs two sites, so a lone spin is followed by one that has a single state. */
  static Mpo of(List<ChainString> strings, int spins) {
    List<Site> sites = sites(strings, spins);
    if (spins == 1) {
      sites.add(new Site(new int[1], 1, List.of(List.of(new Entry(0, 0, 0, 1, 0)))));
    }
    List<Site> backwards = new ArrayList<>();
    sites.forEach(site -> backwards.add(0, site.mirrored()));
    return new Mpo(sites, backwards);
  }

  /** The coefficients of a tail hold a real and an imaginary part for each channel. */
  private static List<Site> sites(List<ChainString> strings, int spins) {
    // The empty tail comes first, and keeps a channel open even when there are no strings at all.
    Map<Map<Integer, Integer>, double[]> tails =
        new LinkedHashMap<>(Map.of(Map.of(), new double[2]));
    // Strings that have not begun all hang on the same channel, so one tail stands for them.
    Map<Integer, Integer> waiting = Map.of(spins, 1);
    double unit = strings.stream().mapToDouble(ChainString::size).max().orElse(1);
    tails.put(waiting, new double[] {unit, 0});
    NavigableMap<Integer, List<ChainString>> beginning =
        strings.stream()
            .collect(
                Collectors.groupingBy(
                    s -> s.factors().firstKey(), TreeMap::new, Collectors.toList()));
    List<Site> sites = new ArrayList<>();
    int channels = 1;
    for (int site = 0; site < spins; site++) {
      Parallel.checkInterrupt();
      double[] idle = tails.get(waiting);
      for (ChainString string : beginning.getOrDefault(site, List.of())) {
        int length = Objects.requireNonNull(idle).length;
        double[] sum = tails.computeIfAbsent(string.factors(), unseen -> new double[length]);
        addMultiple(string.real() / unit, string.imaginary() / unit, idle, sum);
      }
      if (beginning.higherKey(site) == null) {
        tails.remove(waiting);
      }
      Map<Map<Integer, Integer>, double[]> columns = takeIn(tails, site, channels);
      List<double[]> weights = new ArrayList<>();
      List<double[]> basis = factorize(List.copyOf(columns.values()), weights, NEGLIGIBLE * unit);
      sites.add(new Site(new int[] {0, 1}, channels, basis.stream().map(Mpo::entries).toList()));
      channels = basis.size();
      tails = new LinkedHashMap<>();
      for (Map<Integer, Integer> tail : columns.keySet()) {
        double[] coefficients = new double[2 * channels];
        int index = tails.size();
        Arrays.setAll(coefficients, k -> weights.get(k / 2)[2 * index + k % 2]);
        tails.put(tail, coefficients);
      }
    }
    return sites;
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
          double[] column =
              columns.computeIfAbsent(rest, unseen -> new double[2 * ChainString.KINDS * channels]);
          for (int k = 0; k < coefficients.length; k++) {
            column[2 * (ChainString.KINDS * (k / 2) + factor) + k % 2] += coefficients[k];
          }
        });
    return columns;
  }

  /**
   * Vectors that span the columns, which are spoilt. The first is the first column itself, so that
   * the strings that have ended go on in a channel of their own.
   *
   * @param weights gets, for each vector, its multiple in every column
   */
  private static List<double[]> factorize(
      List<double[]> columns, List<double[]> weights, double negligible) {
    List<double[]> basis = new ArrayList<>(List.of(columns.get(0)));
    weights.add(new double[2 * columns.size()]);
    weights.get(0)[0] = 1;
    int[] peaks = columns.stream().mapToInt(Mpo::peak).toArray();
    while (true) {
      int best = 0;
      double largest = negligible;
      for (int c = 1; c < peaks.length; c++) {
        double size = size(columns.get(c), peaks[c]);
        best = size > largest ? c : best;
        largest = Math.max(largest, size);
      }
      if (best == 0) {
        return basis;
      }
      int row = peaks[best];
      double[] pivot = columns.get(best);
      double length = Math.hypot(pivot[row], pivot[row + 1]);
      double[] vector = new double[pivot.length];
      addMultiple(pivot[row] / length / length, -pivot[row + 1] / length / length, pivot, vector);
      vector[row] = 1;
      vector[row + 1] = 0;
      double[] multiples = new double[2 * peaks.length];
      for (int c = 1; c < peaks.length; c++) {
        double[] column = columns.get(c);
        if (size(column, row) > 0) {
          System.arraycopy(column, row, multiples, 2 * c, 2);
          addMultiple(-column[row], -column[row + 1], vector, column);
          peaks[c] = peak(column);
        }
      }
      Arrays.fill(pivot, 0);
      basis.add(vector);
      weights.add(multiples);
    }
  }

  private static double size(double[] vector, int at) {
    return Math.abs(vector[at]) + Math.abs(vector[at + 1]);
  }

  private static int peak(double[] vector) {
    int peak = 0;
    double largest = 0;
    for (int at = 0; at < vector.length; at += 2) {
      if (size(vector, at) > largest) {
        peak = at;
        largest = size(vector, at);
      }
    }
    return peak;
  }

  private static void addMultiple(double real, double imaginary, double[] x, double[] y) {
    for (int at = 0; at < x.length; at += 2) {
      y[at] += real * x[at] - imaginary * x[at + 1];
      y[at + 1] += real * x[at + 1] + imaginary * x[at];
    }
  }

  private static List<Entry> entries(double[] vector) {
    List<Entry> entries = new ArrayList<>();
    for (int from = 0; from < vector.length / 2 / ChainString.KINDS; from++) {
      for (int element = 0; element < 4; element++) {
        double real = 0;
        double imaginary = 0;
        for (int factor = 0; factor < ChainString.KINDS; factor++) {
          int sign = ChainString.element(factor, element / 2, element % 2);
          real += sign * vector[2 * (ChainString.KINDS * from + factor)];
          imaginary += sign * vector[2 * (ChainString.KINDS * from + factor) + 1];
        }
        if (real != 0 || imaginary != 0) {
          entries.add(new Entry(from, element / 2, element % 2, real, imaginary));
        }
      }
    }
    return entries;
  }
}
