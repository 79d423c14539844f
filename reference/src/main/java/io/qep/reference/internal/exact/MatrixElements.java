package io.qep.reference.internal.exact;

import io.qep.internal.symmetry.OrbitMatrix;
import io.qep.internal.symmetry.Orbits;
import io.qep.models.PauliSum;
import io.qep.numerics.Chunks;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Re⟨a|O|b⟩ for many operators O. Strings that flip the same spins share a pass over the state. */
final class MatrixElements {
  /** The number of strings with one flip mask from which a transform beats a sum for each. */
  private static final int MANY = 4;

  record Summand(int operator, PauliMask string) {}

  private final int count;
  private final List<PauliSum> operators;
  private final Map<Integer, List<Summand>> byFlip = new LinkedHashMap<>();

  MatrixElements(List<PauliSum> operators) {
    this.operators = operators;
    count = operators.size();
    for (int k = 0; k < count; k++) {
      PauliSum operator = operators.get(k);
      for (PauliSum.Term term : operator.terms()) {
        if (term.string().size() > 0) {
          PauliMask string = PauliMask.of(term, operator.sites());
          byFlip
              .computeIfAbsent(string.flip(), flip -> new ArrayList<>())
              .add(new Summand(k, string));
        }
      }
    }
  }

  /** The elements between two arrays of one length, without the operators' constant terms. */
  double[] between(double[] a, double[] b) {
    double[][] shares = new double[Chunks.count(a.length)][];
    Chunks.forEach(a.length, (from, to) -> shares[from / Chunks.LENGTH] = share(a, b, from, to));
    double[] elements = new double[count];
    for (double[] share : shares) {
      Chunks.addScaled(1, share, elements);
    }
    return elements;
  }

  /** The same for two arrays in any basis. */
  double[] between(Basis basis, double[] a, double[] b) {
    Orbits orbits = basis.orbits();
    if (orbits != null) {
      Map<PauliSum, Double> known = new HashMap<>();
      return operators.stream()
          .mapToDouble(
              operator ->
                  known.computeIfAbsent(
                      orbits.symmetric(operator), own -> between(orbits, own, a, b)))
          .toArray();
    }
    return basis.isWhole()
        ? between(a, b)
        : SectorElements.between(new SectorIndex(basis), byFlip, count, a, b);
  }

  private static double between(Orbits orbits, PauliSum operator, double[] a, double[] b) {
    double[] image = new double[b.length];
    new OrbitMatrix(orbits, operator, 1, 0).accumulate(1, b, 0, image);
    return Chunks.dot(a, image);
  }

  private double[] share(double[] a, double[] b, int from, int to) {
    double[] share = new double[count];
    double[] products = new double[Math.min(WalshHadamard.BLOCK, to - from)];
    byFlip.forEach(
        (flip, summands) -> {
          // An imaginary string has no real element between real vectors.
          for (int start = from; start < to && flip < a.length; start += products.length) {
            multiply(a, b, start, flip, products);
            addBlock(summands, products, start, share);
          }
        });
    return share;
  }

  private static void multiply(double[] a, double[] b, int start, int flip, double[] products) {
    for (int i = 0; i < products.length; i++) {
      products[i] = a[start + i] * b[(start + i) ^ flip];
    }
  }

  private static void addBlock(
      List<Summand> summands, double[] products, int start, double[] share) {
    boolean transformed = summands.size() >= MANY;
    if (transformed) {
      WalshHadamard.transform(products, 0, products.length);
    }
    for (Summand summand : summands) {
      int read = summand.string().read() & (products.length - 1);
      double sum = transformed ? products[read] : signedSum(products, read);
      share[summand.operator()] += summand.string().element(start) * sum;
    }
  }

  private static double signedSum(double[] products, int read) {
    double even = 0;
    double odd = 0;
    for (int i = 0; i < products.length; i += 2) {
      double sign = read < 2 ? 1 : PauliMask.signed(1, i & read);
      even += sign * products[i];
      odd += sign * products[i + 1];
    }
    return even + PauliMask.signed(odd, read & 1);
  }
}
