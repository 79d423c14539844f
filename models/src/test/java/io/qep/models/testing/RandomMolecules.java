package io.qep.models.testing;

import io.qep.models.PauliSum;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Electronic Hamiltonians on qubits, by Jordan and Wigner, with the two spins of each orbital side
 * by side. They conserve the electrons and the total spin, and every third has a mirror too.
 */
public final class RandomMolecules {
  private RandomMolecules() {}

  /**
   * One orbital on each of some atoms, written in orbitals that spread over all of them. The seed
   * picks the hopping, from that of a bond down to a stretched one, where the multiplets of spin
   * lie within 10⁻⁴ of each other.
   */
  public static PauliSum of(int orbitals, long seed) {
    var random = new Random(seed * 7919 + 13);
    boolean mirrored = seed % 3 == 0;
    double[][] atoms = rotation(orbitals, mirrored, random);
    double hopping = 0.3 * Math.pow(10, -1.7 * random.nextDouble());
    PauliSum hamiltonian = PauliSum.parse(2 * orbitals, "0");
    double[] repulsions = random.doubles(orbitals, 0.4, 0.8).toArray();
    for (int a = 0; a < orbitals; a++) {
      double repulsion = repulsions[mirrored ? Math.min(a, orbitals - 1 - a) : a];
      PauliSum excess = transfer(atoms[a], atoms[a]).times(0.5).plus(-1);
      hamiltonian = hamiltonian.plus(excess.squared().times(repulsion / 2));
      for (int b = 0; b < a; b++) {
        double bond = hopping * random.nextGaussian() / (a - b);
        double exchange = hopping * hopping * 3 * random.nextDouble() / (a - b);
        for (int copy = 0; copy < (mirrored ? 2 : 1); copy++) {
          PauliSum hop =
              copy == 0
                  ? transfer(atoms[a], atoms[b])
                  : transfer(atoms[orbitals - 1 - a], atoms[orbitals - 1 - b]);
          hamiltonian = hamiltonian.plus(hop.times(bond)).plus(hop.squared().times(exchange / 2));
        }
      }
    }
    return PauliSum.of(
        2 * orbitals,
        hamiltonian.terms().stream().filter(term -> Math.abs(term.coefficient()) > 1e-13).toList());
  }

  /** Rows of an orthogonal matrix. Under a mirror, its columns are even and odd in turn. */
  private static double[][] rotation(int order, boolean mirrored, Random random) {
    double[][] rows = new double[order][order];
    for (int column = 0; column < order; column++) {
      double[] drawn = random.doubles(order, -1, 1).toArray();
      double[] vector = new double[order];
      for (int a = 0; a < order; a++) {
        vector[a] = drawn[a] + (mirrored ? (1 - 2 * (column % 2)) * drawn[order - 1 - a] : 0);
      }
      for (int other = 0; other <= column; other++) {
        double overlap = 0;
        for (int a = 0; a < order; a++) {
          overlap += vector[a] * (other < column ? rows[a][other] : vector[a]);
        }
        for (int a = 0; a < order; a++) {
          vector[a] -= other < column ? overlap * rows[a][other] : 0;
          rows[a][column] = other < column ? 0 : vector[a] / Math.sqrt(overlap);
        }
      }
    }
    return rows;
  }

  /** Σ over both spins of a†b + b†a, for two orbitals that are given by their components. */
  private static PauliSum transfer(double[] first, double[] second) {
    var text = new StringBuilder("0");
    for (int q = 0; q < 2 * first.length; q++) {
      text.append(" + (%s) (1 - Z%s)".formatted(first[q / 2] * second[q / 2], q));
      for (int p = q % 2; p < q; p += 2) {
        String between =
            IntStream.range(p + 1, q).mapToObj(k -> " Z" + k).collect(Collectors.joining());
        double size = (first[p / 2] * second[q / 2] + first[q / 2] * second[p / 2]) / 2;
        text.append(" + (%s) (X%s X%s + Y%2$s Y%3$s)%s".formatted(size, p, q, between));
      }
    }
    return PauliSum.parse(2 * first.length, text.toString());
  }
}
