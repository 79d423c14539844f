package io.qep.vmc.internal.core;

import java.util.List;

/** Tells when a figure of merit has ceased to fall, so that only noise still moves it. */
public final class Plateau {
  /** A figure above this share of its earlier value has not fallen. */
  private static final double STALLED = 0.9;

  private Plateau() {}

  /** The mean over the last window for {@code back} = 0, and over the one before for 1. */
  public static double mean(List<Double> history, int window, int back) {
    int end = history.size() - back * window;
    return history.subList(end - window, end).stream().mapToDouble(v -> v).average().orElseThrow();
  }

  /** By the means of the last two windows, which must be there. */
  public static boolean betweenWindows(List<Double> history, int window) {
    return mean(history, window, 0) > STALLED * mean(history, window, 1);
  }

  /** By the last value and one that is half a window older. The first value does not count. */
  public static boolean overHalfWindow(List<Double> history, int window) {
    int earlier = history.size() - 1 - Math.max(1, window / 2);
    return earlier > 0 && history.get(history.size() - 1) > STALLED * history.get(earlier);
  }
}
