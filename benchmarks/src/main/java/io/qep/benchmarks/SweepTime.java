package io.qep.benchmarks;

import io.qep.models.Pauli;
import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import io.qep.reference.Qmc;
import java.util.ArrayList;
import java.util.List;

/** The time of a sweep of path integrals, with its share of the burn-in and of measuring H. */
final class SweepTime {
  private static final int SWEEPS = 1024;
  private static final double FIELD = 3;
  private static final double TEMPERATURE = 0.5;

  private final PauliSum hamiltonian;

  /** For an open ferromagnet whose couplings fall by a power, or with 0 join neighbours alone. */
  SweepTime(int rows, int columns, int power) {
    List<PauliSum.Term> terms = new ArrayList<>();
    for (int i = 0; i < rows * columns; i++) {
      terms.add(new PauliSum.Term(-FIELD, PauliString.of(Pauli.X, i)));
      for (int j = 0; j < i; j++) {
        double distance =
            Math.hypot(i % rows - j % rows, Math.floorDiv(i, rows) - Math.floorDiv(j, rows));
        if (power > 0 || distance == 1) {
          terms.add(
              new PauliSum.Term(-0.7 * Math.pow(distance, -power), PauliString.of(Pauli.Z, j, i)));
        }
      }
    }
    hamiltonian = PauliSum.of(rows * columns, terms);
  }

  /** From two lengths of run, so that reading H counts for nothing. */
  double seconds(int seed) {
    return (run(3 * SWEEPS, seed) - run(SWEEPS, seed)) / (2 * SWEEPS);
  }

  private double run(int sweeps, int seed) {
    int samples = (int) (sweeps * (1 + 2 * FIELD / TEMPERATURE));
    long start = System.nanoTime();
    Qmc.spins().temperature(TEMPERATURE).samples(samples).settle(hamiltonian, seed).warnings();
    return (System.nanoTime() - start) / 1e9;
  }
}
