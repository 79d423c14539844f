package io.qep.models;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Expands a typed operator into a sum of monomials with real coefficients.
 *
 * <pre>
 * sum     = product {("+" | "-") (product | "h.c.")}
 * product = {"+" | "-"} power {["*"] symbolic power | "*" signed power | "/" number}
 * power   = (number | symbol | ("sum" | "mean") "(" pattern ")" | "(" sum ")") ["^" integer]
 * </pre>
 *
 * @param <M> a monomial
 */
final class OperatorParser<M> {
  /** The symbols of one family of operators, and how they multiply. */
  interface Algebra<M> {
    M one();

    /** What a symbol looks like. */
    Pattern symbols();

    /** The value of a match of {@link #symbols}. */
    Map<M, Double> symbol(Matcher match);

    M multiply(M left, M right);

    /** The Hermitian conjugate of a monomial, which is another. */
    default M conjugate(M monomial) {
      return monomial;
    }

    default boolean isHermitian(Map<M, Double> sum) {
      return true;
    }

    /** The text of each summand of {@code sum(pattern)}. */
    default List<String> summands(String pattern) {
      throw new BadInputException("sum and mean are for spins. Write the terms out");
    }
  }

  private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
  private static final Pattern CONJUGATE = Pattern.compile("(?i)([-+]) *h\\.? ?c\\b\\.?");
  private static final Pattern SUMMATION = Pattern.compile("(?i)(sum|mean) *\\(");
  private static final Pattern EXPONENT = Pattern.compile("\\d{1,2}(?![\\d.])");
  private static final Pattern SPACE = Pattern.compile("[\\h\\v&&[^ ]]");
  private static final int MAX_DEPTH = 64;
  private static final int MAX_PRODUCTS = 1_000_000;
  private static final int QUOTED_LENGTH = 60;

  private final String text;
  private final Algebra<M> algebra;
  private int position;
  private int depth;
  private long products;

  private OperatorParser(String text, Algebra<M> algebra) {
    this.text = plain(text);
    this.algebra = algebra;
  }

  /** With the signs and spaces of print as a keyboard has them. */
  static String plain(String text) {
    return SPACE
        .matcher(text.replace('−', '-').replace('–', '-').replace('·', '*').replace('×', '*'))
        .replaceAll(" ");
  }

  /** Expands the text and hands the sum to {@code finish}. A fault in either quotes the text. */
  static <M, O> O parse(String text, Algebra<M> algebra, Function<Map<M, Double>, O> finish) {
    try {
      var parser = new OperatorParser<>(text, algebra);
      return finish.apply(parser.whole());
    } catch (BadInputException e) {
      throw e.at("operator \"" + quoted(text) + "\"");
    }
  }

  /** Writes one more summand in the form that is read here. The monomial 1 is left out. */
  static void append(StringBuilder text, double coefficient, String monomial) {
    if (text.isEmpty()) {
      text.append(coefficient < 0 ? "-" : "");
    } else {
      text.append(coefficient < 0 ? " - " : " + ");
    }
    if (monomial.equals("1")) {
      text.append(Math.abs(coefficient));
    } else {
      text.append(Math.abs(coefficient) == 1 ? "" : Math.abs(coefficient) + " ").append(monomial);
    }
  }

  private Map<M, Double> whole() {
    Map<M, Double> sum = sum();
    if (more()) {
      throw expected("'+', '-' or another factor");
    }
    return sum;
  }

  private Map<M, Double> sum() {
    Map<M, Double> sum = new LinkedHashMap<>();
    List<Map<M, Double>> open = new ArrayList<>();
    do {
      Optional<Matcher> conjugate = open.isEmpty() ? Optional.empty() : find(CONJUGATE);
      if (conjugate.isPresent()) {
        addConjugates(open, conjugate.get().group(1).equals("-") ? -1 : 1, sum);
        open.clear();
      } else {
        Map<M, Double> product = product();
        open.add(product);
        add(1, product, sum);
      }
    } while (peek() == '+' || peek() == '-');
    return sum;
  }

  /** Some authors would double a Hermitian term among them, and others would not. */
  private void addConjugates(List<Map<M, Double>> terms, double sign, Map<M, Double> sum) {
    if (terms.stream().map(algebra::isHermitian).distinct().count() > 1) {
      throw new BadInputException(
          "h.c. follows both Hermitian terms and others, so it is not clear which it covers. Use brackets, as in Z0 Z1 + (Sp0 Sm1 + h.c.)");
    }
    terms.forEach(
        term ->
            term.forEach(
                (monomial, coefficient) ->
                    sum.merge(algebra.conjugate(monomial), sign * coefficient, Double::sum)));
  }

  private void add(double factor, Map<M, Double> term, Map<M, Double> sum) {
    term.forEach((monomial, coefficient) -> sum.merge(monomial, factor * coefficient, Double::sum));
  }

  /** Just after its opening bracket. */
  private Map<M, Double> summation(boolean mean) {
    int start = position;
    for (int open = 1; open > 0; position++) {
      if (position == text.length()) {
        throw expected("')'");
      }
      open += text.charAt(position) == '(' ? 1 : text.charAt(position) == ')' ? -1 : 0;
    }
    List<String> summands = algebra.summands(text.substring(start, position - 1));
    Map<M, Double> sum = new LinkedHashMap<>();
    for (String summand : summands) {
      var inner = new OperatorParser<>(summand, algebra);
      inner.depth = depth;
      try {
        add(mean ? 1.0 / summands.size() : 1, inner.whole(), sum);
      } catch (BadInputException e) {
        throw e.at("in its summand \"" + quoted(summand) + "\"");
      }
      Require.terms(sum.size());
    }
    return sum;
  }

  private static String quoted(String text) {
    return text.length() > QUOTED_LENGTH ? text.substring(0, QUOTED_LENGTH) + "…" : text;
  }

  private Map<M, Double> product() {
    Map<M, Double> product = signedPower();
    while (true) {
      if (take('*')) {
        product = multiply(product, signedPower());
      } else if (take('/')) {
        double divisor = Double.parseDouble(match(NUMBER, "a number to divide by").group());
        if (divisor == 0) {
          throw new BadInputException("it divides by zero");
        }
        product.replaceAll((monomial, coefficient) -> coefficient / divisor);
      } else if (peek() == '(' || Character.isLetter(peek())) {
        // A bare number may not follow: "Z0 1" is far more likely a slip than a product.
        product = multiply(product, power());
      } else {
        return product;
      }
    }
  }

  private Map<M, Double> signedPower() {
    boolean negative = false;
    while (peek() == '+' || peek() == '-') {
      negative ^= text.charAt(position++) == '-';
    }
    Map<M, Double> power = power();
    if (negative) {
      power.replaceAll((monomial, coefficient) -> -coefficient);
    }
    return power;
  }

  private Map<M, Double> power() {
    Map<M, Double> base = atom();
    if (!take('^')) {
      return base;
    }
    int exponent = Integer.parseInt(match(EXPONENT, "a whole exponent below 100").group());
    Map<M, Double> power = single(algebra.one(), 1);
    for (int k = 0; k < exponent; k++) {
      power = multiply(power, base);
    }
    return power;
  }

  private Map<M, Double> atom() {
    if (take('(')) {
      if (++depth > MAX_DEPTH) {
        throw new BadInputException("its brackets nest deeper than " + MAX_DEPTH);
      }
      Map<M, Double> inner = sum();
      depth--;
      if (!take(')')) {
        throw expected("')'");
      }
      return inner;
    }
    if (Character.isLetter(peek())) {
      Optional<Matcher> summation = find(SUMMATION);
      return summation.isPresent()
          ? summation(summation.get().group(1).equalsIgnoreCase("mean"))
          : new LinkedHashMap<>(
              algebra.symbol(
                  match(algebra.symbols(), "a letter with a site's number, such as Z0,")));
    }
    return single(algebra.one(), Double.parseDouble(match(NUMBER, "a number or a factor").group()));
  }

  private Map<M, Double> single(M monomial, double coefficient) {
    return new LinkedHashMap<>(Map.of(monomial, coefficient));
  }

  private Map<M, Double> multiply(Map<M, Double> left, Map<M, Double> right) {
    products += (long) left.size() * right.size() - 1;
    if (products > MAX_PRODUCTS) {
      throw new BadInputException("its brackets expand to more than " + MAX_PRODUCTS + " terms");
    }
    Map<M, Double> product = new LinkedHashMap<>();
    left.forEach(
        (a, x) ->
            right.forEach((b, y) -> product.merge(algebra.multiply(a, b), x * y, Double::sum)));
    return product;
  }

  private Matcher match(Pattern pattern, String what) {
    return find(pattern).orElseThrow(() -> expected(what));
  }

  private Optional<Matcher> find(Pattern pattern) {
    Optional<Matcher> found =
        more()
            ? Optional.of(pattern.matcher(text).region(position, text.length()))
                .filter(Matcher::lookingAt)
            : Optional.empty();
    found.ifPresent(matcher -> position = matcher.end());
    return found;
  }

  private boolean take(char wanted) {
    boolean found = peek() == wanted;
    position += found ? 1 : 0;
    return found;
  }

  private char peek() {
    return more() ? text.charAt(position) : ' ';
  }

  private boolean more() {
    while (position < text.length()
        && (Character.isWhitespace(text.charAt(position))
            || Character.isSpaceChar(text.charAt(position)))) {
      position++;
    }
    return position < text.length();
  }

  private BadInputException expected(String what) {
    return new BadInputException(
        "expected "
            + what
            + (more() ? " at character " + (position + 1) + ", '" + peek() + "'" : " at its end"));
  }
}
