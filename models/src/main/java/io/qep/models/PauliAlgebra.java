package io.qep.models;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Sums of Pauli strings with complex coefficients: what typed products can come to. */
record PauliAlgebra(int spins, Bonds bonds) implements OperatorParser.Algebra<PauliString.Product> {
  /** The name of an operator on one spin, without its site. */
  static final String NAME = "(?i:(?:sigma|σ|s)[_^]?[xyzpm+-]|[xyzn])";

  private static final String SITE = "_?(\\d{1,9})(?!\\d)";

  /** A known name, the imaginary unit, or some other word, with a site unless it is that unit. */
  private static final Pattern SYMBOL =
      Pattern.compile(
          "("
              + NAME
              + "|[Ii])"
              + SITE
              + "|(im?|j)(?![_\\da-z])|((?i:sigma|[a-z])[a-z]{0,7}[†^]?)"
              + SITE
              + "|(?i:sigma|σ|s)[_^]?[xyzpm+-]?(?=[(\\[{])|"
              + NAME
              + "(?=_?[(\\[{]?[ijk])");

  @Override
  public PauliString.Product one() {
    return new PauliString.Product(0, PauliString.IDENTITY);
  }

  @Override
  public Pattern symbols() {
    return SYMBOL;
  }

  @Override
  public Map<PauliString.Product, Double> symbol(Matcher match) {
    if (match.group(3) != null) {
      return Map.of(new PauliString.Product(1, PauliString.IDENTITY), 1.0);
    }
    if (match.group(1) == null) {
      throw new BadInputException(
          "'"
              + Objects.requireNonNullElse(match.group(4), match.group())
              + "' is not one of the Pauli matrices X, Y and Z, or of Sx, Sy, Sz, Sp, Sm and n, each with its site as in Sx0."
              + " An index needs a sum, as in sum(Z_i Z_{i+1})."
              + " Spins are ½: higher spins, fermions and bosons are out of scope");
    }
    int site = Integer.parseInt(match.group(2));
    PauliSum.requireSpin(match.group(), site, spins);
    String name = match.group(1).toLowerCase(Locale.ROOT);
    double size = name.startsWith("s") && !name.startsWith("sigma") ? 0.5 : 1;
    return switch (name.charAt(name.length() - 1)) {
      case 'i' -> Map.of(one(), 1.0);
      case 'n' -> halves(one(), on(0, Pauli.Z, site));
      case 'p', '+' -> halves(on(0, Pauli.X, site), on(1, Pauli.Y, site));
      case 'm', '-' -> halves(on(0, Pauli.X, site), on(3, Pauli.Y, site));
      case 'x' -> Map.of(on(0, Pauli.X, site), size);
      case 'y' -> Map.of(on(0, Pauli.Y, site), size);
      default -> Map.of(on(0, Pauli.Z, site), size);
    };
  }

  private static PauliString.Product on(int quarterTurns, Pauli factor, int site) {
    return new PauliString.Product(quarterTurns, PauliString.of(factor, site));
  }

  private static Map<PauliString.Product, Double> halves(
      PauliString.Product first, PauliString.Product second) {
    Map<PauliString.Product, Double> sum = new LinkedHashMap<>();
    sum.put(first, 0.5);
    sum.put(second, 0.5);
    return sum;
  }

  @Override
  public PauliString.Product conjugate(PauliString.Product product) {
    return new PauliString.Product((4 - product.quarterTurns()) % 4, product.string());
  }

  @Override
  public List<String> summands(String pattern) {
    return SitePattern.expand(pattern, spins, bonds);
  }

  @Override
  public boolean isHermitian(Map<PauliString.Product, Double> sum) {
    return imaginaryTerm(sum).isEmpty();
  }

  @Override
  public PauliString.Product multiply(PauliString.Product left, PauliString.Product right) {
    PauliString.Product product = left.string().times(right.string());
    int turns = left.quarterTurns() + right.quarterTurns() + product.quarterTurns();
    return new PauliString.Product(turns % 4, product.string());
  }

  /** The operator, provided that its imaginary coefficients cancel. */
  PauliSum hermitian(Map<PauliString.Product, Double> sum) {
    imaginaryTerm(sum)
        .ifPresent(
            term -> {
              throw new BadInputException(
                  "it is not Hermitian: it has the term "
                      + term.getValue()
                      + "i "
                      + term.getKey()
                      + ". If its conjugate is missing, add + h.c.");
            });
    return PauliSum.of(
        spins,
        sum.entrySet().stream()
            .filter(term -> term.getKey().quarterTurns() % 2 == 0)
            .map(
                term ->
                    new PauliSum.Term(
                        (1 - term.getKey().quarterTurns()) * term.getValue(),
                        term.getKey().string()))
            .toList());
  }

  private static Optional<Map.Entry<PauliString, Double>> imaginaryTerm(
      Map<PauliString.Product, Double> sum) {
    Map<PauliString, Double> imaginary = new LinkedHashMap<>();
    Map<PauliString, Double> size = new HashMap<>();
    sum.forEach(
        (product, coefficient) -> {
          if (product.quarterTurns() % 2 == 1) {
            imaginary.merge(
                product.string(), (2 - product.quarterTurns()) * coefficient, Double::sum);
            size.merge(product.string(), Math.abs(coefficient), Double::sum);
          }
        });
    return imaginary.entrySet().stream()
        .filter(
            term -> !(Math.abs(term.getValue()) <= 1e-14 * size.getOrDefault(term.getKey(), 0.0)))
        .findFirst();
  }
}
