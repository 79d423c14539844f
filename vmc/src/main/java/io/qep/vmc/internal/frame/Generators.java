package io.qep.vmc.internal.frame;

import io.qep.numerics.Dense;
import io.qep.numerics.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The operators Σᵢ nᵢ·σᵢ that commute with a Hamiltonian: one for a U(1), and three for an SU(2).
 * The commutator is linear in the 3N numbers n, so they are a null space.
 *
 * @param vectors each as [spin][axis], with unit vectors n
 */
record Generators(List<double[][]> vectors) {
  /** Past this, the diagonalization takes over a second. */
  private static final int MOST_SPINS = 512;

  /** Of the mean eigenvalue: the square of what an input of six digits leaves. */
  private static final double NULL = 1e-10;

  private static final double UNIT_LENGTH = 1e-3;

  /** None, unless there are one or three that turn all spins alike. */
  static Generators of(int spins, List<Coupling> hamiltonian) {
    if (spins > MOST_SPINS) {
      return new Generators(List.of());
    }
    int n = 3 * spins;
    double[] matrix = new double[n * n];
    hamiltonian.forEach(coupling -> addSquaredCommutators(coupling, n, matrix));
    double[] values = Dense.diagonalize(n, matrix);
    double mean = Arrays.stream(values).average().orElseThrow();
    List<double[][]> found = new ArrayList<>();
    for (int k = 0; k < n && values[k] <= NULL * mean; k++) {
      double[][] vector = new double[spins][3];
      for (int e = 0; e < n; e++) {
        vector[e / 3][e % 3] = Math.sqrt(spins) * matrix[k * n + e];
      }
      found.add(vector);
    }
    boolean alike =
        found.stream()
            .flatMap(Arrays::stream)
            .allMatch(v -> Math.abs(v[0] * v[0] + v[1] * v[1] + v[2] * v[2] - 1) < UNIT_LENGTH);
    return new Generators(alike && (found.size() == 1 || found.size() == 3) ? found : List.of());
  }

  /** [σ_a, σ_b] = 2i ε_abc σ_c. Each coupling counts alike, however weak it is. */
  private static void addSquaredCommutators(Coupling coupling, int n, double[] matrix) {
    Parallel.checkInterrupt();
    int[] sites = coupling.sites();
    double norm = coupling.norm();
    Map<String, double[]> commutators = new HashMap<>();
    coupling
        .entries()
        .forEach(
            (word, value) -> {
              for (int k = 0; k < sites.length; k++) {
                for (int step = 1; step <= 2; step++) {
                  int a = (Coupling.axis(word, k) + step) % 3;
                  String result = Coupling.with(word, k, 3 - a - Coupling.axis(word, k));
                  commutators
                          .computeIfAbsent(result, unseen -> new double[3 * sites.length])[
                          3 * k + a] +=
                      (3 - 2 * step) * value / norm;
                }
              }
            });
    for (double[] row : commutators.values()) {
      for (int p = 0; p < row.length; p++) {
        for (int q = 0; row[p] != 0 && q < row.length; q++) {
          matrix[(3 * sites[p / 3] + p % 3) * n + 3 * sites[q / 3] + q % 3] += row[p] * row[q];
        }
      }
    }
  }

  /** Each spin's axis of a U(1). */
  Optional<double[][]> axis() {
    return vectors.size() == 1 ? Optional.of(vectors.get(0)) : Optional.empty();
  }

  /** The axes along which an SU(2) is the usual one. The first spin keeps its own. */
  Optional<List<Rotation>> isotropic() {
    if (vectors.size() != 3) {
      return Optional.empty();
    }
    List<Rotation> triads =
        IntStream.range(0, vectors.get(0).length)
            .mapToObj(i -> Rotation.along(vectors.get(2)[i], vectors.get(0)[i]))
            .toList();
    return Optional.of(triads.stream().map(own -> own.then(triads.get(0).inverse())).toList());
  }
}
