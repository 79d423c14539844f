package io.qep.reference.internal.dmrg;

import io.qep.numerics.Vectors;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A normalized matrix product state, and its expectation values.
 *
 * @param isometries the tensors of all sites but the last two, from the first on
 * @param centre the last two sites, with rows (bond, spin) and a column for the last spin
 */
record Mps(List<Matrix> isometries, Matrix centre) {
  int sites() {
    return isometries.size() + 2;
  }

  int bondDimension() {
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
    return environment.times(tensor.reshaped(tensor.rows() / 2)).reshaped(tensor.rows());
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
  double[] contracted() {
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
    Matrix[] result = new Matrix[site.right() * firsts];
    Arrays.setAll(result, k -> Matrix.zeros(blocks[0].rows(), blocks[0].columns()));
    for (Mpo.Entry entry : site.entries()) {
      for (int first = 0; first < firsts; first++) {
        result[entry.right() * firsts + first].addSpinRows(
            entry.row(), entry.value(), blocks[first * site.left() + entry.left()], entry.column());
      }
    }
    return result;
  }
}
