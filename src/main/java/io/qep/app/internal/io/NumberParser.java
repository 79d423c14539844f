package io.qep.app.internal.io;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Numbers as people write them, in any locale. Java's own parser takes too much, such as 1d. */
public final class NumberParser {
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?+(?:[0-9]++\\.?+[0-9]*+|\\.[0-9]++)(?:[eE][+-]?+[0-9]++)?+");

  private static final String SPACES = " '’\u00a0\u202f\u2009";
  private static final Pattern WITH_POINT =
      Pattern.compile("[+-]?[1-9]\\d{0,2}([," + SPACES + "])\\d{3}(?:\\1\\d{3}){0,8}(?:\\.\\d+)?");
  private static final Pattern WITH_COMMA =
      Pattern.compile("[+-]?[1-9]\\d{0,2}([." + SPACES + "])\\d{3}(?:\\1\\d{3}){0,8}(?:,\\d+)?");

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

  /** The same with a point or a comma as the decimal mark, and thousands that may be set off. */
  public static double parse(String text, boolean point) {
    double plain =
        point ? parse(text) : text.contains(".") ? Double.NaN : parse(text.replace(',', '.'));
    if (!Double.isNaN(plain)) {
      return plain;
    }
    Matcher grouped = (point ? WITH_POINT : WITH_COMMA).matcher(plain(text));
    return grouped.matches()
        ? parse(grouped.group().replace(grouped.group(1), "").replace(',', '.'))
        : Double.NaN;
  }
}
