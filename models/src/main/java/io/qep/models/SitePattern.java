package io.qep.models;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The inside of {@code sum(…)}: an operator whose sites are left open. One letter runs over the
 * sites, and with a shift as in Z_i Z_{i+1} along a chain. Two letters, as in Zi Zj, run over the
 * bonds. Without letters, the first factor of a product is on i and the second on j.
 */
final class SitePattern {
  /** A bracket, or a sign between summands. */
  private static final Pattern PUNCTUATION =
      Pattern.compile("(?i)[\\d.]e[-+]\\d|\\* *[-+]|([-+()])");

  private static final Pattern NESTED = Pattern.compile("(?i)(sum|mean|each|structure) *\\(");
  private static final Pattern DISTANCE =
      Pattern.compile("(?:, *|(?<=[A-Za-z]) +)(\\d*\\.?\\d+)(?:/(\\d+))? *$");
  private static final Pattern POWER_OF_INDEX = Pattern.compile("\\bi\\b[-+ \\d)]*(\\^|\\* *i\\b)");

  /** The summands within one bracket. */
  private static final class Bracket {
    /** The factors without a letter that came before it, and the most that a summand reached. */
    private final int before;

    private int most;
    private final IntSummaryStatistics shifts = new IntSummaryStatistics();
    private final Set<Integer> widths = new HashSet<>();
    private IntSummaryStatistics ofSummand = new IntSummaryStatistics();

    Bracket(int before) {
      this.before = before;
    }

    void endSummand(int factors) {
      most = Math.max(most, factors);
      if (ofSummand.getCount() > 0) {
        widths.add(ofSummand.getMax() - ofSummand.getMin());
      }
      shifts.combine(ofSummand);
      ofSummand = new IntSummaryStatistics();
    }
  }

  private final String text;
  private final List<SiteIndex> indices;

  /** For each index, 0 for the first site of a pair and 1 for the second. */
  private final List<Integer> slots = new ArrayList<>();

  private final Deque<Bracket> brackets = new ArrayDeque<>(List.of(new Bracket(0)));
  private final Set<Integer> degrees = new HashSet<>();
  private int factors;

  /** Whether some summands reach further along a chain than others. */
  private boolean uneven;

  private SitePattern(String text) {
    this.text = text;
    indices = SiteIndex.allIn(text);
    List<String> letters = SiteIndex.letters(indices);
    boolean allNamed = indices.stream().allMatch(SiteIndex::isNamed);
    int read = 0;
    for (SiteIndex index : indices) {
      String between = text.substring(read, index.name());
      if (!index.isNamed()
          && !slots.isEmpty()
          && between.matches("[ *]*")
          && indices.get(slots.size() - 1).isNamed()) {
        throw new BadInputException(
            "give each factor a letter or none, as in sum(Zi Zj) or sum(ZZ)");
      }
      punctuate(between);
      read = index.end();
      brackets.element().ofSummand.accept(index.shift());
      slots.add(
          !index.isNamed()
              ? factors++
              : allNamed ? letters.indexOf(index.letter()) : index.letter().charAt(0) - 'i');
    }
    punctuate(text.substring(read) + " +");
    uneven |= brackets.element().widths.size() > 1;
    if (slots.isEmpty() || Collections.max(slots) > 1) {
      throw new BadInputException(
          "a sum is over sites or over pairs, so it needs one or two factors without a site's number, as in sum(X) or sum(Sp Sm + h.c.). On a chain it may have more, as in sum(Z_{i-1} X_i Z_{i+1})");
    }
    if (degrees.contains(1) && degrees.contains(2)) {
      throw new BadInputException(
          "a sum cannot be over both sites and pairs. Write two, as in sum(ZZ) + sum(X), or name the ends of the pair, as in sum(Zi Zj + Xi)");
    }
    if (isShifted() && (!allNamed || letters.size() > 1)) {
      throw new BadInputException(
          "where a site is shifted, each factor needs the same letter, as in sum(Z_i Z_{i+1})");
    }
    if (letters.contains("i") && POWER_OF_INDEX.matcher(with(k -> "0")).find()) {
      throw new BadInputException(
          "a coefficient cannot depend on the site, and i on its own is the imaginary unit. Write the terms out");
    }
  }

  /** Follows the brackets and signs in some text between two factors. */
  private void punctuate(String between) {
    for (Matcher mark = PUNCTUATION.matcher(between); mark.find(); ) {
      Bracket inner = brackets.element();
      if ("(".equals(mark.group(1))) {
        brackets.push(new Bracket(factors));
      } else if (")".equals(mark.group(1)) && brackets.size() > 1) {
        inner.endSummand(factors);
        factors = brackets.pop().most;
        uneven |= inner.widths.size() > 1;
        brackets.element().ofSummand.combine(inner.shifts);
      } else if (mark.group(1) != null) {
        if (brackets.size() == 1) {
          degrees.add(factors);
        }
        inner.endSummand(factors);
        factors = inner.before;
      }
    }
  }

  private boolean isShifted() {
    return indices.stream().anyMatch(index -> index.shift() != 0);
  }

  /** The text for each site or pair. The pattern may end in the greatest distance of a pair. */
  static List<String> expand(String written, int spins, Bonds bonds) {
    String text = OperatorParser.plain(written);
    if (NESTED.matcher(text).find()) {
      throw new BadInputException("one sum cannot stand inside another");
    }
    Matcher given = DISTANCE.matcher(text);
    OptionalDouble distance =
        given.find()
            ? OptionalDouble.of(
                Double.parseDouble(given.group(1))
                    / Double.parseDouble(Objects.requireNonNullElse(given.group(2), "1")))
            : OptionalDouble.empty();
    var pattern = new SitePattern(distance.isPresent() ? text.substring(0, given.start()) : text);
    if (pattern.slots.contains(1)) {
      List<int[]> pairs = bonds.within(distance);
      Require.atLeast("the number of bonds", pairs.size(), 1);
      return pairs.stream()
          .map(pair -> pattern.with(k -> String.valueOf(pair[pattern.slots.get(k)])))
          .toList();
    }
    if (distance.isPresent()) {
      throw new BadInputException(
          "only a pair takes a number, which is its greatest distance, as in each(ZZ, 2)");
    }
    return (pattern.isShifted() ? pattern.alongChain(spins, bonds) : IntStream.range(0, spins))
        .mapToObj(
            i ->
                pattern.with(
                    k -> String.valueOf(Math.floorMod(i + pattern.indices.get(k).shift(), spins))))
        .toList();
  }

  /** The values of the index: every site of a ring, or those at which it fits an open chain. */
  private IntStream alongChain(int spins, Bonds bonds) {
    if (bonds.equals(Bonds.NONE)) {
      throw new BadInputException(
          "a shifted site needs a lattice that is a chain or a ring. Use a model that has one, or write the terms out");
    }
    Set<Lattice.Bond> pairs =
        bonds.within(OptionalDouble.empty()).stream()
            .map(pair -> new Lattice.Bond(pair[0], pair[1]))
            .collect(Collectors.toSet());
    IntSummaryStatistics shifts = brackets.getLast().shifts;
    if (pairs.equals(Set.copyOf(Lattice.ring(spins).bonds()))
        && (spins > 2 || bonds.isPeriodic())) {
      return IntStream.range(0, spins);
    }
    if (!pairs.equals(Set.copyOf(Lattice.chain(spins, false).bonds()))) {
      boolean adjacent = shifts.getMax() - shifts.getMin() == 1;
      throw new BadInputException(
          "this lattice is no chain or ring, so a shifted site has no meaning. Two letters run over its bonds, as in "
              + (adjacent
                  ? "sum("
                      + with(k -> indices.get(k).shift() == shifts.getMin() ? "_i" : "_j")
                      + ")"
                  : "sum(Z_i Z_j), or over the pairs up to a distance, as in sum(Z_i Z_j, 2)"));
    }
    if (uneven) {
      throw new BadInputException(
          "its terms differ in length, so on an open chain it is not clear where each ends. Give each a sum of its own, as in sum(Z_i Z_{i+1}) + sum(X_i)");
    }
    int first = Math.max(0, -shifts.getMin());
    int end = spins - Math.max(0, shifts.getMax());
    if (first >= end) {
      throw new BadInputException("its terms are longer than the chain of " + spins + " sites");
    }
    return IntStream.range(first, end);
  }

  /** The pattern with other text in place of each index. */
  private String with(IntFunction<String> site) {
    var filled = new StringBuilder();
    int read = 0;
    for (int k = 0; k < indices.size(); k++) {
      filled.append(text, read, indices.get(k).start()).append(site.apply(k));
      read = indices.get(k).end();
      filled.append(
          read < text.length() && Character.isLetterOrDigit(text.charAt(read)) ? " " : "");
    }
    return filled.append(text, read, text.length()).toString().strip();
  }
}
