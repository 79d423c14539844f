package io.qep.internal.mps;

import io.qep.numerics.Dense;
import io.qep.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A normalized matrix product state, and its expectation values.
 *
 * @param isometries the tensors of all sites but the last two, from the first on
 * @param centre the last two sites, with rows (bond, spin) and a column for the last spin
 */
public record Mps(List<Matrix> isometries, Matrix centre) {
  /** Singular values below this share of the largest are rounding. */
  private static final double NEGLIGIBLE = 1e-13;

  /** The state of any tensors, each with rows (bond, spin). */
  public static Mps of(List<Matrix> tensors) {
    List<Matrix> all = orthonormal(tensors);
    Matrix last = all.get(all.size() - 1);
    return new Mps(
        all.subList(0, all.size() - 2),
        all.get(all.size() - 2).times(last.reshaped(last.rows() / 2)));
  }

  /** The same state, normalized, with every tensor an isometry. */
  public static List<Matrix> orthonormal(List<Matrix> tensors) {
    List<Matrix> isometries = new ArrayList<>();
    Matrix carried = Matrix.identity(1);
    for (Matrix tensor : tensors) {
      Matrix whole = carried.times(tensor.reshaped(tensor.rows() / 2)).reshaped(2 * carried.rows());
      double[] rows =
          Dense.rowSpace(whole.columns(), whole.rows(), whole.transposed().values(), NEGLIGIBLE);
      var basis = new Matrix(rows.length / whole.rows(), whole.rows(), rows);
      isometries.add(basis.transposed());
      carried = basis.times(whole);
      Vectors.scale(1 / Vectors.norm(carried.values()), carried.values());
    }
    Vectors.scale(carried.values()[0], isometries.get(isometries.size() - 1).values());
    return isometries;
  }

  public List<Matrix> tensors() {
    return IntStream.range(0, sites()).mapToObj(this::tensor).toList();
  }

  /** This state plus a multiple of another, normalized. Their bond dimensions add up. */
  public Mps plus(double factor, Mps other) {
    List<Matrix> sums = new ArrayList<>();
    for (int site = 0; site < sites(); site++) {
      Matrix own = tensor(site);
      Matrix added = other.tensor(site);
      int down = site == 0 ? 0 : own.rows();
      int across = site == sites() - 1 ? 0 : own.columns();
      Matrix sum = Matrix.zeros(down + added.rows(), across + added.columns());
      place(1, own, sum, 0, 0);
      place(site == 0 ? factor : 1, added, sum, down, across);
      sums.add(sum);
    }
    return of(sums);
  }

  private static void place(double factor, Matrix block, Matrix into, int row, int column) {
    for (int k = 0; k < block.values().length; k++) {
      into.values()[(row + k / block.columns()) * into.columns() + column + k % block.columns()] =
          factor * block.values()[k];
    }
  }

  double overlap(Mps other) {
    Matrix environment = Matrix.identity(1);
    for (int site = 0; site < sites(); site++) {
      environment = tensor(site).transposedTimes(other.withKet(environment, site));
    }
    return environment.values()[0];
  }

  /** With one more spin, which is up. */
  Mps extended() {
    List<Matrix> longer = new ArrayList<>(tensors());
    longer.add(new Matrix(2, 1, new double[] {1, 0}));
    return of(longer);
  }

  /** The state after XZ on its last spin. Where that is the extra one, this multiplies ψ by i. */
  Mps turned() {
    return new Mps(isometries, acted(centre.transposed(), 3).transposed());
  }

  public int sites() {
    return isometries.size() + 2;
  }

  public int bondDimension() {
    return isometries.stream().mapToInt(Matrix::columns).max().orElse(2);
  }

  private Matrix tensor(int site) {
    return site < isometries.size()
        ? isometries.get(site)
        : site == isometries.size() ? centre : Matrix.identity(2).reshaped(4);
  }

  /** The state after one factor of a {@link RealPauliString} on every site. */
  Mps flipped(int factor) {
    return new Mps(
        isometries.stream().map(tensor -> acted(tensor, factor)).toList(),
        acted(acted(centre, factor).transposed(), factor).transposed());
  }

  /** The state after a string, up to its sign. */
  Mps after(RealPauliString string) {
    return of(
        IntStream.range(0, sites())
            .mapToObj(site -> acted(tensor(site), string.factors().getOrDefault(site, 0)))
            .toList());
  }

  private static Matrix acted(Matrix tensor, int factor) {
    Matrix acted = Matrix.zeros(tensor.rows(), tensor.columns());
    for (int column = 0; column < 2; column++) {
      int row = column ^ (factor & 1);
      acted.addSpinRows(row, RealPauliString.element(factor, row, column), tensor, column);
    }
    return acted;
  }

  /** An environment, as [bra][ket], contracted with a site's ket alone. */
  private Matrix withKet(Matrix environment, int site) {
    Matrix tensor = tensor(site);
    return environment.times(tensor.reshaped(tensor.rows() / 2)).reshaped(2 * environment.rows());
  }

  /** The mean of each sum of strings. */
  double[] means(List<List<RealPauliString>> operators) {
    Matrix[] left = new Matrix[sites() + 1];
    Matrix[] right = new Matrix[sites() + 1];
    left[0] = Matrix.identity(1);
    right[sites()] = Matrix.identity(1);
    for (int site = 0; site < sites(); site++) {
      left[site + 1] = transfer(left[site], site, 0);
      Matrix tensor = tensor(sites() - 1 - site);
      int bond = tensor.rows() / 2;
      right[sites() - 1 - site] =
          tensor.times(right[sites() - site]).reshaped(bond).timesTransposed(tensor.reshaped(bond));
    }
    Map<Map<Integer, Integer>, Double> known = new HashMap<>();
    double[] means = new double[operators.size()];
    for (int k = 0; k < means.length; k++) {
      for (RealPauliString string : operators.get(k)) {
        means[k] +=
            string.coefficient()
                * known.computeIfAbsent(string.factors(), unseen -> mean(string, left, right));
      }
    }
    return means;
  }

  private double mean(RealPauliString string, Matrix[] left, Matrix[] right) {
    if (string.factors().isEmpty()) {
      return 1;
    }
    int last = string.factors().lastKey();
    Matrix environment = left[string.factors().firstKey()];
    for (int site = string.factors().firstKey(); site <= last; site++) {
      environment = transfer(environment, site, string.factors().getOrDefault(site, 0));
    }
    return Vectors.dot(environment.values(), right[last + 1].values());
  }

  private Matrix transfer(Matrix environment, int site, int factor) {
    return tensor(site).transposedTimes(acted(withKet(environment, site), factor));
  }

  /** Every amplitude, with the first site in the highest bit of the index. */
  public double[] contracted() {
    // From both ends, so that no part is larger than the result.
    int middle = sites() / 2;
    Matrix left = Matrix.identity(1);
    for (int site = 0; site < middle; site++) {
      left = left.times(tensor(site).reshaped(left.columns())).reshaped(2 * left.rows());
    }
    Matrix right = Matrix.identity(1);
    for (int site = sites() - 1; site >= middle; site--) {
      right = tensor(site).times(right).reshaped(tensor(site).rows() / 2);
    }
    return left.times(right).values();
  }

  /** ⟨A²⟩, with an environment for each pair of the operator's channels. */
  double meanSquare(List<Mpo.Site> operator) {
    Matrix[] environments = {Matrix.identity(1)};
    for (int site = 0; site < sites(); site++) {
      Mpo.Site w = operator.get(site);
      int here = site;
      Matrix[] kets = Arrays.stream(environments).map(e -> withKet(e, here)).toArray(Matrix[]::new);
      Matrix[] twice = applyToSecond(w, applyToSecond(w, kets));
      environments = Arrays.stream(twice).map(tensor(site)::transposedTimes).toArray(Matrix[]::new);
    }
    return environments[0].values()[0];
  }

  /**
   * Takes blocks [first][second] to [second after the site][first], so that two calls act on both.
   */
  private static Matrix[] applyToSecond(Mpo.Site site, Matrix[] blocks) {
    int firsts = blocks.length / site.left();
    int bond = blocks[0].rows() / 2;
    int columns = blocks[0].columns();
    int width = bond * columns;
    double[] entries = new double[4 * site.left() * site.right()];
    for (Mpo.Entry entry : site.entries()) {
      entries[
              (2 * entry.right() + entry.row()) * 2 * site.left()
                  + 2 * entry.left()
                  + entry.column()] =
          entry.value();
    }
    var operator = new Matrix(2 * site.right(), 2 * site.left(), entries);
    Matrix[] result = new Matrix[site.right() * firsts];
    Arrays.setAll(result, k -> Matrix.zeros(2 * bond, columns));
    // With rows (channel, spin), the site's operator is one matrix product.
    Matrix stacked = Matrix.zeros(2 * site.left(), width);
    for (int first = 0; first < firsts; first++) {
      for (int k = 0; k < stacked.rows() * bond; k++) {
        System.arraycopy(
            blocks[first * site.left() + k / bond / 2].values(),
            (2 * (k % bond) + k / bond % 2) * columns,
            stacked.values(),
            k * columns,
            columns);
      }
      Matrix acted = operator.times(stacked);
      for (int k = 0; k < acted.rows() * bond; k++) {
        System.arraycopy(
            acted.values(),
            k * columns,
            result[k / bond / 2 * firsts + first].values(),
            (2 * (k % bond) + k / bond % 2) * columns,
            columns);
      }
    }
    return result;
  }
}
