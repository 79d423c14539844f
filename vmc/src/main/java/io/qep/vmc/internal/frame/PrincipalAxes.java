package io.qep.vmc.internal.frame;

import io.qep.models.Seeds;
import io.qep.numerics.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finds the axes along which a Hamiltonian has the fewest terms. Each term acts on a spin by a
 * vector v. If those are all along three axes, then these are the eigenvectors of Σ w v vᵀ for any
 * weights w, and unequal weights keep the eigenvalues apart. The spins take their turns along the
 * strongest couplings, so that an isotropic bond hands on the axes of the spin before.
 */
final class PrincipalAxes {
  private final int spins;
  private final List<Coupling> couplings;
  private final Optional<double[][]> conserved;
  private final List<List<Integer>> bySpin = new ArrayList<>();
  private final BitSet done = new BitSet();
  private final List<Integer> order = new ArrayList<>();
  private final List<Rotation> rotations;

  /** A conserved axis of each spin comes first, then the couplings, and then the fields. */
  PrincipalAxes(int spins, List<Coupling> hamiltonian, Optional<double[][]> conserved) {
    this.spins = spins;
    this.conserved = conserved;
    couplings = new ArrayList<>(hamiltonian);
    rotations = new ArrayList<>(Collections.nCopies(spins, Rotation.IDENTITY));
    IntStream.range(0, spins).forEach(i -> bySpin.add(new ArrayList<>()));
    for (int c = 0; c < couplings.size(); c++) {
      for (int site : couplings.get(c).sites()) {
        bySpin.get(site).add(c);
      }
    }
  }

  /** The one rotation that suits all spins together. */
  Rotation common() {
    List<double[]> sums = List.of(new double[9], new double[9], new double[9]);
    IntStream.range(0, spins).forEach(i -> gather(i, false, sums));
    return Rotation.principal(sums);
  }

  /** A rotation for each spin, with its axes named after those of its neighbours. */
  List<Rotation> individual() {
    double[] pull = new double[spins];
    while (order.size() < spins) {
      Parallel.checkInterrupt();
      int spin = done.nextClearBit(0);
      for (int i = spin; i < spins; i = done.nextClearBit(i + 1)) {
        spin = pull[i] > pull[spin] * (1 + 1e-4) ? i : spin;
      }
      List<double[]> sums = List.of(new double[9], new double[9], new double[9]);
      gather(spin, true, sums);
      rotations.set(spin, Rotation.principal(sums));
      done.set(spin);
      order.add(spin);
      for (int c : bySpin.get(spin)) {
        Coupling coupling = couplings.get(c);
        couplings.set(c, coupling.turned(coupling.place(spin), rotations.get(spin)));
        double strength = coupling.norm() / (coupling.sites().length == 2 ? 1 : 1000);
        Arrays.stream(coupling.sites()).forEach(i -> pull[i] = Math.max(pull[i], strength));
      }
    }
    List<Rotation> names =
        new AxisNames(
                order,
                couplings,
                conserved.map(
                    axis ->
                        IntStream.range(0, spins)
                            .mapToObj(i -> rotations.get(i).apply(axis[i]))
                            .toArray(double[][]::new)))
            .mostUniform();
    return IntStream.range(0, spins).mapToObj(i -> rotations.get(i).then(names.get(i))).toList();
  }

  /** A weight may depend on the letters of those spins alone whose axes are settled. */
  private void gather(int spin, boolean unequal, List<double[]> sums) {
    conserved.ifPresent(axis -> add(1, axis[spin], sums.get(0)));
    for (int c : bySpin.get(spin)) {
      Coupling coupling = couplings.get(c);
      double norm = coupling.norm();
      double[] sum = sums.get(coupling.sites().length > 1 ? 1 : 2);
      coupling
          .vectors(coupling.place(spin))
          .forEach(
              (word, vector) -> {
                long key = c;
                for (int k = 0; k < word.length(); k++) {
                  key = 4 * key + (done.get(coupling.sites()[k]) ? Coupling.axis(word, k) : 3);
                }
                double weight = unequal ? 0.25 + (Seeds.derive(key) >>> 11) * 0x1p-53 : 1;
                add(weight / norm, vector, sum);
              });
    }
  }

  private static void add(double weight, double[] vector, double[] sum) {
    for (int k = 0; k < 9; k++) {
      sum[k] += weight * vector[k / 3] * vector[k % 3];
    }
  }
}
