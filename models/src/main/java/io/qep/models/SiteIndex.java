package io.qep.models;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The open site of one factor in a sum, as it is written: nothing as in ZZ, a letter as in Zi, or a
 * letter and a shift as in Z_{i+1}, Z(i+1) and Zi+1.
 *
 * @param name where the factor begins in the text
 * @param start where its name ends
 * @param end where its index ends
 * @param letter empty if it has none
 */
record SiteIndex(int name, int start, int end, String letter, int shift) {
  private static final String SHIFT = " *[-+] *\\d{1,6}";

  /** What is no factor comes first, so that its letters are passed over. */
  private static final Pattern FACTOR =
      Pattern.compile(
          "(?i:h\\.? ?c\\b)|(?<name>"
              + PauliAlgebra.NAME
              + ")(?:_?(?<site>\\d+)|_? *[({\\[] *(?<enclosed>[i-s])(?<shift>"
              + SHIFT
              + ")? *[)}\\]]|(?:_|(?=[i-m]))(?<bare>[i-s]))?");

  /** After a bare letter, this may be its shift or a summand. */
  private static final Pattern TAIL = Pattern.compile(SHIFT + "(?![\\d.]|[eE][-+]?\\d)");

  private static final Pattern MORE_FACTORS =
      Pattern.compile("[ *]*(?:\\(|" + PauliAlgebra.NAME + ")");

  /** Brackets after a name that hold a number or an index, but none that is known. */
  private static final Pattern OTHER_INDEX =
      Pattern.compile(
          "_?[{\\[][^}\\]]*.|_[^ *]*|\\([\\d .+*-]*\\)|\\(+[^()]*(?<![A-Za-z_])[i-l]\\b[^()]*\\)| +i[ *]+"
              + PauliAlgebra.NAME
              + " +[ij]\\b");

  /** What follows a bare letter. */
  private enum Tail {
    SUMMAND,
    SHIFT,
    /** A shift if the pattern has others. */
    DOUBTFUL
  }

  boolean isNamed() {
    return !letter.isEmpty();
  }

  /** The factors of a pattern that have no site's number. */
  static List<SiteIndex> allIn(String text) {
    List<SiteIndex> found = new ArrayList<>();
    List<Integer> bare = new ArrayList<>();
    for (Matcher factor = FACTOR.matcher(text); factor.find(); ) {
      if (factor.group("name") == null || factor.group("site") != null) {
        continue;
      }
      String letter =
          Objects.requireNonNullElse(
              factor.group("enclosed"), Objects.requireNonNullElse(factor.group("bare"), ""));
      Matcher other = at(OTHER_INDEX, text, factor.end());
      if (letter.isEmpty() && other.lookingAt()) {
        throw new BadInputException(
            "the index of '"
                + text.substring(factor.start(), other.end())
                + "' is not known. Write i, or i plus or minus a number, as in Z_i Z_{i+1}, which wraps on a ring. One site is written Z0");
      }
      if (factor.group("bare") != null) {
        bare.add(found.size());
      }
      found.add(
          new SiteIndex(
              factor.start(),
              factor.end("name"),
              factor.end(),
              letter,
              number(Objects.requireNonNullElse(factor.group("shift"), "0"))));
    }
    takeShifts(text, found, bare);
    return found;
  }

  private static void takeShifts(String text, List<SiteIndex> all, List<Integer> bare) {
    boolean overPairs = letters(all).size() > 1;
    boolean surely = all.stream().anyMatch(index -> index.shift != 0);
    String doubtful = "";
    for (int k : bare) {
      SiteIndex index = all.get(k);
      Matcher tail = at(TAIL, text, index.end);
      if (!tail.lookingAt()) {
        continue;
      }
      boolean afterFactor =
          k > 0 && text.substring(all.get(k - 1).end, index.name).matches("[ *]*");
      Tail kind =
          index.kindOf(text, tail, overPairs, afterFactor, k > 0 && all.get(k - 1).shift != 0);
      if (kind != Tail.SUMMAND) {
        all.set(
            k,
            new SiteIndex(index.name, index.start, tail.end(), index.letter, number(tail.group())));
        surely |= kind == Tail.SHIFT;
        doubtful = kind == Tail.DOUBTFUL ? index.unclear(text, tail) : doubtful;
      }
    }
    if (!surely && !doubtful.isEmpty()) {
      throw new BadInputException(doubtful);
    }
  }

  /** Nobody means Zi Zi + 1, which is 2, nor a factor of 1 as in Zi + 1 Zi. */
  private Tail kindOf(
      String text, Matcher tail, boolean overPairs, boolean afterFactor, boolean afterShifted) {
    boolean beforeFactor = at(MORE_FACTORS, text, tail.end()).lookingAt();
    boolean coefficient = beforeFactor && Math.abs(number(tail.group())) != 1;
    if (tail.group().contains(" ")) {
      if (afterFactor && !afterShifted && !overPairs && !coefficient) {
        throw new BadInputException(unclear(text, tail));
      }
      return Tail.SUMMAND;
    }
    if (overPairs) {
      return beforeFactor && !coefficient ? Tail.SHIFT : Tail.SUMMAND;
    }
    if (afterFactor || (beforeFactor && !coefficient)) {
      return Tail.SHIFT;
    }
    if (coefficient) {
      throw new BadInputException(unclear(text, tail));
    }
    String rest = text.substring(tail.end()).strip();
    boolean bracketed = text.substring(0, name).strip().endsWith("(") && rest.startsWith(")");
    return bracketed || rest.startsWith("/") ? Tail.SUMMAND : Tail.DOUBTFUL;
  }

  private String unclear(String text, Matcher tail) {
    return "it is not clear whether '%s' names another site or adds a number. Write %s_{%s%s} for the site, or %s_{%s} before the number"
        .formatted(
            text.substring(name, tail.end()),
            text.substring(name, start),
            letter,
            tail.group().replace(" ", ""),
            text.substring(name, start),
            letter);
  }

  /** Those that are used, in the order of the alphabet. */
  static List<String> letters(List<SiteIndex> all) {
    return all.stream()
        .filter(SiteIndex::isNamed)
        .map(SiteIndex::letter)
        .distinct()
        .sorted()
        .toList();
  }

  private static int number(String shift) {
    return Integer.parseInt(shift.replace(" ", ""));
  }

  private static Matcher at(Pattern pattern, String text, int position) {
    return pattern.matcher(text).region(position, text.length());
  }
}
