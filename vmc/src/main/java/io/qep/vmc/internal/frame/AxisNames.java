package io.qep.vmc.internal.frame;

import io.qep.numerics.Parallel;
import io.qep.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Says which of each spin's three axes is x, y and z, and which way each points, so that a lattice
 * gets its symmetries back. The strongest bonds become XX, YY and ZZ with the same signs
 * everywhere, and where they leave a choice the fields become alike.
 */
final class AxisNames {
  /** A bond counts with this power of its strength, so that the strongest decide. */
  private static final int SHARPNESS = 16;

  private static final double FIELD_WEIGHT = 1e-3;
  private static final double CONSERVED_WEIGHT = 1e3;

  /** J[a][b] couples axis a of another spin to axis b of this one. */
  private record Bond(int other, double[][] matrix, double norm) {}

  private final List<Integer> order;
  private final List<Coupling> couplings;
  private final Optional<double[][]> conserved;
  private final double[][] fields;

  /** Those of each spin to the spins before it. */
  private final List<List<Bond>> bonds = new ArrayList<>();

  AxisNames(List<Integer> order, List<Coupling> couplings, Optional<double[][]> conserved) {
    this.order = order;
    this.couplings = couplings;
    this.conserved = conserved;
    fields = new double[order.size()][3];
    int[] turn = new int[order.size()];
    for (int k = 0; k < turn.length; k++) {
      turn[order.get(k)] = k;
      bonds.add(new ArrayList<>());
    }
    for (Coupling coupling : couplings) {
      int[] sites = coupling.sites();
      double norm = coupling.norm();
      if (sites.length == 1) {
        coupling
            .entries()
            .forEach((word, value) -> fields[sites[0]][Coupling.axis(word, 0)] = value / norm);
      } else if (sites.length == 2) {
        int later = turn[sites[0]] > turn[sites[1]] ? 0 : 1;
        double[][] matrix = new double[3][3];
        coupling
            .entries()
            .forEach(
                (word, value) ->
                    matrix[Coupling.axis(word, 1 - later)][Coupling.axis(word, later)] =
                        value / norm);
        bonds.get(sites[later]).add(new Bond(sites[1 - later], matrix, norm));
      }
    }
    for (List<Bond> own : bonds) {
      double strongest = own.stream().mapToDouble(Bond::norm).max().orElse(0);
      own.removeIf(bond -> bond.norm < strongest / 2);
      own.replaceAll(bond -> new Bond(bond.other, bond.matrix, bond.norm / strongest));
    }
  }

  /** Of the eight patterns of signs that the bonds might have. */
  List<Rotation> mostUniform() {
    List<List<Rotation>> all = IntStream.range(0, 8).mapToObj(this::names).toList();
    List<Integer> kinds = all.stream().map(this::kindsOfTerms).toList();
    return all.get(kinds.indexOf(Collections.min(kinds)));
  }

  /** Bit a of the pattern asks for negative couplings along axis a. */
  private List<Rotation> names(int pattern) {
    List<Rotation> names = new ArrayList<>(Collections.nCopies(order.size(), Rotation.IDENTITY));
    double[] field = new double[3];
    for (int spin : order) {
      Parallel.checkInterrupt();
      double[] model = field;
      // Rounding must not decide between equals.
      names.set(
          spin,
          Collections.max(
              Rotation.OF_THE_CUBE,
              Comparator.comparingLong(
                  name -> Math.round(1e5 * merit(spin, name, names, pattern, model)))));
      field = Vectors.norm(field) == 0 ? names.get(spin).apply(fields[spin]) : field;
    }
    return names;
  }

  private double merit(int spin, Rotation name, List<Rotation> names, int pattern, double[] field) {
    double merit = FIELD_WEIGHT * Vectors.dot(name.apply(fields[spin]), field);
    if (conserved.isPresent()) {
      double[][] axis = conserved.get();
      merit += CONSERVED_WEIGHT * Vectors.dot(name.apply(axis[spin]), axis[order.get(0)]);
    }
    for (Bond bond : bonds.get(spin)) {
      for (int a = 0; a < 3; a++) {
        double element = 0;
        for (int k = 0; k < 9; k++) {
          element +=
              names.get(bond.other).get(a, k / 3) * bond.matrix[k / 3][k % 3] * name.get(a, k % 3);
        }
        boolean wanted = element < 0 == ((pattern >> a & 1) == 1);
        merit += Math.pow(bond.norm, SHARPNESS) * element * element * (wanted ? 1 : 0.6);
      }
    }
    return merit;
  }

  /** The distinct terms, wherever they act, and the distinct coefficients. */
  private int kindsOfTerms(List<Rotation> names) {
    var axes = new Axes(names, 0);
    Set<Object> kinds = new HashSet<>();
    for (Coupling coupling : couplings) {
      double least = 1e-3 * coupling.norm();
      axes.turned(coupling)
          .entries()
          .forEach(
              (word, value) -> {
                if (Math.abs(value) > least) {
                  var size = List.of(value > 0, Math.round(1e3 * Math.log(Math.abs(value))));
                  char[] letters = word.toCharArray();
                  Arrays.sort(letters);
                  kinds.add(size);
                  kinds.add(List.of(size, new String(letters)));
                }
              });
    }
    return kinds.size();
  }
}
