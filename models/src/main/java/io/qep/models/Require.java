package io.qep.models;

import java.util.HashSet;
import java.util.Set;

/** Argument checks that reject NaN too, and name the argument and its value. */
public final class Require {
  private static final int MOST_TERMS = 10_000_000;

  /** With its weight, its name, and its share of a gradient's work space. */
  private static final int BYTES_PER_TERM = 1000;

  private Require() {}

  /** Returns the value if it is neither infinite nor NaN. */
  public static double finite(String name, double value) {
    if (!Double.isFinite(value)) {
      throw new BadInputException(name + " must be a finite number, not " + value);
    }
    return value;
  }

  /** Returns the value if it is finite and above zero. */
  public static double positive(String name, double value) {
    if (!(finite(name, value) > 0)) {
      throw new BadInputException(name + " must be positive, not " + value);
    }
    return value;
  }

  /** Returns the value if it is no smaller than {@code least}. */
  public static int atLeast(String name, int value, int least) {
    if (value < least) {
      throw new BadInputException(name + " must be at least " + least + ", not " + value);
    }
    return value;
  }

  /** Returns the values if there are {@code length} of them and all are finite. */
  public static double[] vector(String name, double[] values, int length) {
    if (values.length != length) {
      throw new BadInputException(name + " must have " + length + " values, not " + values.length);
    }
    for (int i = 0; i < length; i++) {
      if (!Double.isFinite(values[i])) {
        finite(name + "[" + i + "]", values[i]);
      }
    }
    return values;
  }

  /** Refuses a level past the last of the 2ᴺ eigenstates of some spins. */
  public static void level(int level, int spins) {
    if (spins < Integer.SIZE - 1 && level >= 1 << spins) {
      throw new BadInputException(
          "there is no level "
              + level
              + ": the levels of this system are 0 to "
              + ((1 << spins) - 1));
    }
  }

  /** Refuses a model of so many terms before it is built, if that is past the limit or the heap. */
  public static void terms(double count) {
    long most = Math.min(MOST_TERMS, Runtime.getRuntime().maxMemory() / BYTES_PER_TERM);
    if (count > most) {
      throw new BadInputException(
          "the model would have about "
              + (long) count
              + " terms, and "
              + (most == MOST_TERMS ? "qep takes " : "Java's heap holds ")
              + most);
    }
  }

  /** Returns a number of configurations if they fit half the heap, each as a row of doubles. */
  public static int samples(int count, int sites) {
    long most = Runtime.getRuntime().maxMemory() / 2 / (32 + 8L * sites);
    if (atLeast("the number of samples", count, 1) > most) {
      throw new BadInputException(
          count
              + " samples of "
              + sites
              + " sites are more than fit Java's heap, which holds "
              + most
              + ". Draw them in parts");
    }
    return count;
  }

  /** Distinct sites of a system. */
  public static int[] region(int[] sites, int spins) {
    Set<Integer> seen = new HashSet<>();
    for (int site : sites) {
      if (site < 0 || site >= spins || !seen.add(site)) {
        throw new BadInputException(
            "a region is distinct spins from 0 to "
                + (spins - 1)
                + ", and this one has "
                + site
                + (seen.contains(site) ? " twice" : ""));
      }
    }
    return sites;
  }
}
