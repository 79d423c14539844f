package io.qep.vmc.internal.frame;

import io.qep.models.PauliSum;
import io.qep.numerics.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A rotation of each spin. Turning an operator leaves residues where its terms should cancel, and
 * small differences between those that should be equal. Either would hide a symmetry.
 *
 * @param rounding the relative size up to which both are taken out
 */
record Axes(List<Rotation> rotations, double rounding) {
  /** What arithmetic alone leaves. */
  private static final double LEAST_ROUNDING = 1e-13;

  /** A residue of this share of its coupling may still come from an input of six digits. */
  private static final double LARGEST_RESIDUE = 3e-6;

  private static final double MOST_TERMS = 2e6;

  static Axes written(int spins) {
    return new Axes(Collections.nCopies(spins, Rotation.IDENTITY), 0);
  }

  /** With the rounding that the residues of a Hamiltonian show. */
  static Axes fitted(List<Rotation> rotations, List<Coupling> hamiltonian) {
    var axes = new Axes(rotations, 0);
    double largest = 0;
    for (Coupling coupling : hamiltonian) {
      double norm = coupling.norm();
      for (double entry : axes.turned(coupling).entries().values()) {
        double share = Math.abs(entry) / norm;
        largest = share <= LARGEST_RESIDUE ? Math.max(largest, share) : largest;
      }
    }
    return new Axes(rotations, Math.max(LEAST_ROUNDING, 4 * largest));
  }

  /** Followed by the same rotation of every spin. */
  Axes then(Rotation next) {
    return new Axes(rotations.stream().map(own -> own.then(next)).toList(), rounding);
  }

  boolean isWritten() {
    return rotations.stream().allMatch(rotation -> rotation.distance(Rotation.IDENTITY) == 0);
  }

  boolean keepsZ() {
    return rotations.stream().allMatch(Rotation::keepsZ);
  }

  boolean isUniform() {
    return rotations.stream().allMatch(rotation -> rotation.distance(rotations.get(0)) < 1e-9);
  }

  double distance(Axes other) {
    return IntStream.range(0, rotations.size())
        .mapToDouble(i -> rotations.get(i).distance(other.rotations.get(i)))
        .max()
        .orElse(0);
  }

  /** Whether an operator keeps a workable number of terms. A string of k factors may become 3^k. */
  boolean affords(List<Coupling> operator) {
    double terms = 0;
    for (Coupling coupling : operator) {
      double most = 0;
      for (String word : coupling.entries().keySet()) {
        double count = 1;
        for (int k = 0; k < word.length(); k++) {
          Rotation rotation = rotations.get(coupling.sites()[k]);
          int axis = Coupling.axis(word, k);
          count *= IntStream.range(0, 3).filter(a -> rotation.get(a, axis) != 0).count();
        }
        most += count;
      }
      terms += Math.min(most, Math.pow(3, coupling.sites().length));
    }
    return terms <= MOST_TERMS;
  }

  Coupling turned(Coupling coupling) {
    Parallel.checkInterrupt();
    Coupling turned = coupling;
    for (int k = 0; k < coupling.sites().length; k++) {
      turned = turned.turned(k, rotations.get(coupling.sites()[k]));
    }
    return turned;
  }

  /** An operator along these axes. */
  PauliSum apply(List<Coupling> operator) {
    List<PauliSum.Term> terms =
        operator.stream()
            .flatMap(coupling -> turned(coupling).terms(rounding * coupling.norm()))
            .toList();
    Map<Double, Double> common =
        commonSizes(terms.stream().mapToDouble(term -> Math.abs(term.coefficient())).toArray());
    List<PauliSum.Term> evened = new ArrayList<>();
    for (PauliSum.Term term : terms) {
      double size = common.getOrDefault(Math.abs(term.coefficient()), 0.0);
      evened.add(new PauliSum.Term(Math.copySign(size, term.coefficient()), term.string()));
    }
    return PauliSum.of(rotations.size(), evened);
  }

  /** For each size, the mean of those that differ from it by rounding alone. */
  private Map<Double, Double> commonSizes(double[] sizes) {
    Arrays.sort(sizes);
    Map<Double, Double> common = new HashMap<>();
    for (int from = 0, to = 0; from < sizes.length; from = to) {
      double excess = 0;
      for (; to < sizes.length && sizes[to] <= sizes[from] * (1 + 4 * rounding); to++) {
        excess += sizes[to] - sizes[from];
      }
      for (int k = from; k < to; k++) {
        common.put(sizes[k], sizes[from] + excess / (to - from));
      }
    }
    return common;
  }
}
