package io.qep.vmc;

import io.qep.models.PauliSum;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Hamiltonians with known answers. */
public final class Systems {
  private Systems() {}

  /** The sum over a ring of a term in which i and j stand for neighbouring spins. */
  static PauliSum ring(int spins, String term) {
    return PauliSum.parse(
        spins,
        IntStream.range(0, spins)
            .mapToObj(i -> term.replace("i", "" + i).replace("j", "" + (i + 1) % spins))
            .collect(Collectors.joining(" + ")));
  }

  public static PauliSum isingRing(int spins, double field) {
    return ring(spins, "-Zi Zj - " + field + " Xi");
  }

  /** The free-fermion energy of the ring with an even number of spins. */
  static double isingRingEnergy(int spins, double coupling, double field) {
    return -IntStream.range(0, spins)
        .mapToDouble(m -> Math.cos(Math.PI * (2 * m + 1) / spins))
        .map(cos -> Math.sqrt(coupling * coupling + field * field - 2 * coupling * field * cos))
        .sum();
  }
}
