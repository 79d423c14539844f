package io.qep.app.internal.io;

import java.util.regex.Pattern;

/** Numbers as people write them, in any locale. Java's own parser takes too much, such as 1d. */
public final class NumberParser {
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?+(?:[0-9]++\\.?+[0-9]*+|\\.[0-9]++)(?:[eE][+-]?+[0-9]++)?+");

  private NumberParser() {}

  /** The text with a Unicode minus made plain. */
  public static String plain(String text) {
    return text.replace('\u2212', '-');
  }

  /** The value of a finite decimal number with a point, or else NaN. */
  public static double parse(String text) {
    String plain = plain(text);
    double value = DECIMAL.matcher(plain).matches() ? Double.parseDouble(plain) : Double.NaN;
    return Double.isFinite(value) ? value : Double.NaN;
  }
}
