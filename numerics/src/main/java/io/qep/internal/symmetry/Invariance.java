package io.qep.internal.symmetry;

import io.qep.models.BadInputException;
import io.qep.models.Pauli;
import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Which symmetries an operator has, once it is conjugated by a gauge. */
public final class Invariance {
  private final Map<PauliString, Double> coefficients = new HashMap<>();

  public Invariance(PauliSum operator, BitSet gauge) {
    for (PauliSum.Term term : operator.terms()) {
      boolean odd = Arrays.stream(term.string().flippedSites()).filter(gauge::get).count() % 2 == 1;
      coefficients.put(term.string(), odd ? -term.coefficient() : term.coefficient());
    }
  }

  /** The operator as the gauge leaves it. */
  public PauliSum gauged(int spins) {
    return PauliSum.of(
        spins,
        coefficients.entrySet().stream()
            .map(term -> new PauliSum.Term(term.getValue(), term.getKey()))
            .toList());
  }

  /** Whether an operator commutes with the global flip, Π X. */
  public static boolean isEven(PauliSum operator) {
    return operator.terms().stream().allMatch(term -> term.string().readSites().length % 2 == 0);
  }

  /**
   * Whether an operator commutes with Σ Z. That commutator turns one X of a string to Y, or one Y
   * to −X.
   */
  public static boolean keepsMagnetization(PauliSum operator) {
    Map<PauliString, Double> commutator = new HashMap<>();
    for (PauliSum.Term term : operator.terms()) {
      PauliString string = term.string();
      if (string.flippedSites().length % 2 == 1) {
        return false;
      }
      Map<Integer, Pauli> factors = new HashMap<>();
      IntStream.range(0, string.size()).forEach(k -> factors.put(string.site(k), string.factor(k)));
      for (int site : string.flippedSites()) {
        boolean x = factors.get(site) == Pauli.X;
        factors.put(site, x ? Pauli.Y : Pauli.X);
        commutator.merge(
            PauliString.of(factors), x ? term.coefficient() : -term.coefficient(), Double::sum);
        factors.put(site, x ? Pauli.X : Pauli.Y);
      }
    }
    double rounding = 1e-14 * operator.largestCoefficient();
    return commutator.values().stream().allMatch(sum -> Math.abs(sum) <= rounding);
  }

  /**
   * The spins that are down where Σ Z has a value.
   *
   * @throws BadInputException if there is no such value, or an operator does not conserve it
   */
  public static int downAt(PauliSum operator, int magnetization) {
    int spins = operator.sites();
    if (Math.abs((long) magnetization) > spins || (spins - magnetization) % 2 != 0) {
      throw new BadInputException(
          "the magnetization is the sum of Z over "
              + spins
              + " spins, so it cannot be "
              + magnetization);
    }
    if (!keepsMagnetization(operator)) {
      throw new BadInputException(
          "the magnetization cannot be fixed, since the Hamiltonian or its nudge does not conserve it");
    }
    return (spins - magnetization) / 2;
  }

  /** An operator less a uniform Z field, which within one magnetization is a constant. */
  public static PauliSum withoutUniformField(PauliSum operator) {
    List<PauliSum.Term> fields =
        operator.terms().stream()
            .filter(term -> term.string().size() == 1 && term.string().isDiagonal())
            .toList();
    boolean uniform =
        fields.size() == operator.sites()
            && fields.stream().allMatch(term -> term.coefficient() == fields.get(0).coefficient());
    return uniform ? operator.plus(PauliSum.of(operator.sites(), fields).times(-1)) : operator;
  }

  /** Whether an operator stays as it is when X, Y and Z take each other's places in turn. */
  public static boolean isCyclic(PauliSum operator) {
    Map<Pauli, Pauli> next = Map.of(Pauli.X, Pauli.Y, Pauli.Y, Pauli.Z, Pauli.Z, Pauli.X);
    return new Invariance(operator, new BitSet())
        .under(
            string -> {
              Map<Integer, Pauli> image = new HashMap<>();
              for (int k = 0; k < string.size(); k++) {
                image.put(string.site(k), next.get(string.factor(k)));
              }
              return PauliString.of(image);
            });
  }

  /** A string with each spin i moved to {@code permutation[i]}. */
  public static PauliString image(PauliString string, int[] permutation) {
    Map<Integer, Pauli> image = new HashMap<>();
    for (int k = 0; k < string.size(); k++) {
      image.put(permutation[string.site(k)], string.factor(k));
    }
    return PauliString.of(image);
  }

  /** Whether moving each spin i to {@code permutation[i]} changes nothing but rounding. */
  public boolean under(int[] permutation) {
    return under(string -> image(string, permutation));
  }

  private boolean under(UnaryOperator<PauliString> image) {
    for (Map.Entry<PauliString, Double> term : coefficients.entrySet()) {
      double other = coefficients.getOrDefault(image.apply(term.getKey()), 0.0);
      if (Math.abs(other - term.getValue()) > 1e-14 * Math.abs(term.getValue())) {
        return false;
      }
    }
    return true;
  }
}
