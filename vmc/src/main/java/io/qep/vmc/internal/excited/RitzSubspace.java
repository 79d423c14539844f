package io.qep.vmc.internal.excited;

import io.qep.models.ComputationException;
import io.qep.numerics.Dense;
import io.qep.vmc.internal.excited.TangentSpace.Column;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A few states, made orthonormal on their samples in the order in which they are added.
 *
 * <p>The sampled matrix ⟨fᵢ (A ψⱼ)/ψ₀⟩ is not symmetric. If the first states are eigenstates, its
 * lower triangle vanishes under them on any samples, so that triangle is taken for the whole.
 */
final class RitzSubspace {
  /** A state of which less than this share of the squared norm is new is left out. */
  private static final double INDEPENDENT = 1e-9;

  private final List<Column> basis = new ArrayList<>();

  void add(Column column) {
    Column rest = Column.combine(List.of(column), 1);
    for (int pass = 0; pass < 2; pass++) {
      basis.forEach(unit -> rest.add(-unit.dot(rest.values()), unit));
    }
    double square = rest.dot(rest.values());
    if (square > INDEPENDENT * column.dot(column.values())) {
      basis.add(Column.combine(List.of(rest), 1 / Math.sqrt(square)));
    }
  }

  int size() {
    return basis.size();
  }

  Column combine(double... coefficients) {
    return Column.combine(basis, coefficients);
  }

  double[] matrix(int operator) {
    int n = size();
    double[] matrix = new double[n * n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        matrix[i * n + j] = basis.get(i).dot(basis.get(j).images()[operator]);
        matrix[j * n + i] = matrix[i * n + j];
      }
    }
    if (!Arrays.stream(matrix).allMatch(Double::isFinite)) {
      throw new ComputationException(
          "a local energy of an excited state is not finite. Rescale the Hamiltonian if its"
              + " coefficients are extreme, or raise VmcSettings.diagonalShift");
    }
    return matrix;
  }

  /**
   * The lowest states of the first operator, or as many as there are. State k minimizes ⟨H⟩ + λ Σ
   * |⟨ψⱼ|ψ⟩|² over j &lt; k. In a linear space that minimum is the k-th Ritz vector for every λ
   * above Eₖ − E₀, so λ needs no value.
   */
  List<Column> lowest(int count) {
    int n = size();
    double[] rows = matrix(0);
    double[] energies = Dense.diagonalize(n, rows);
    double resolution = 1e-6 * (energies[n - 1] - energies[0]);
    List<Column> states = new ArrayList<>();
    double[] variances = new double[n];
    for (int k = 0; k < Math.min(count, n); k++) {
      Column state = combine(Arrays.copyOfRange(rows, k * n, (k + 1) * n));
      // Eigenstates are orthogonal on samples only to 1/√samples. The residual restores that
      // overlap, where the gap stands out from its noise.
      for (int j = k - 1; j >= 0; j--) {
        Column lower = states.get(j);
        double gap = energies[k] - energies[j];
        double size = gap * gap + variances[j] + state.variance();
        state.add(gap > resolution ? lower.dot(state.residual()) * gap / size : 0, lower);
      }
      variances[k] = state.variance();
      states.add(state);
    }
    return states;
  }
}
