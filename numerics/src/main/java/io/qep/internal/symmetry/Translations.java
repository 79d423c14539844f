package io.qep.internal.symmetry;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The translations of a lattice that is numbered cell by cell, with its last axis fastest.
 *
 * @param axes those along which it is periodic, the slowest first
 */
public record Translations(int spins, List<Axis> axes) {
  /** A step along it adds {@code stride} to a site's number, and {@code length} steps lead back. */
  public record Axis(int stride, int length) {}

  /** The most translations that pass a test, along the fewest axes. */
  static Translations of(int spins, Predicate<int[]> symmetric) {
    return new Translations(spins, best(spins, 1, symmetric, new HashMap<>()));
  }

  /** Among the axes whose strides are multiples of one. */
  private static List<Axis> best(
      int spins, int stride, Predicate<int[]> symmetric, Map<Integer, List<Axis>> known) {
    List<Axis> best = known.get(stride);
    if (best != null) {
      return best;
    }
    best = List.of();
    for (int length = 2; stride * length <= spins; length++) {
      if (spins % (stride * length) == 0) {
        List<Axis> axes = new ArrayList<>(best(spins, stride * length, symmetric, known));
        var axis = new Axis(stride, length);
        if (symmetric.test(shifted(spins, List.of(axis), new int[] {1}))) {
          axes.add(axis);
        }
        if (count(axes) > count(best)
            || (count(axes) == count(best) && axes.size() < best.size())) {
          best = axes;
        }
      }
    }
    known.put(stride, best);
    return best;
  }

  private static int count(List<Axis> axes) {
    return axes.stream().mapToInt(Axis::length).reduce(1, (a, b) -> a * b);
  }

  public int count() {
    return count(axes);
  }

  /**
   * The steps along each axis of the translation with a number. Wave vectors are numbered alike.
   */
  public int[] steps(int number) {
    int[] steps = new int[axes.size()];
    for (int a = axes.size() - 1, rest = number; a >= 0; rest /= axes.get(a--).length()) {
      steps[a] = rest % axes.get(a).length();
    }
    return steps;
  }

  /** The steps that lead to the cell of a site from the first cell. */
  public int[] cell(int site) {
    return axes.stream().mapToInt(axis -> site / axis.stride() % axis.length()).toArray();
  }

  public int[] by(int[] steps) {
    return shifted(spins, axes, steps);
  }

  /** k · r, for a wave vector in units of 2π over each side. */
  public double phase(int[] wave, int[] steps) {
    double turns = 0;
    for (int a = 0; a < axes.size(); a++) {
      turns += (double) wave[a] * steps[a] / axes.get(a).length();
    }
    return 2 * Math.PI * turns;
  }

  private static int[] shifted(int spins, List<Axis> axes, int[] steps) {
    int[] image = IntStream.range(0, spins).toArray();
    for (int a = 0; a < axes.size(); a++) {
      Axis axis = axes.get(a);
      for (int i = 0; i < spins; i++) {
        int place = i / axis.stride() % axis.length();
        image[i] += ((place + steps[a]) % axis.length() - place) * axis.stride();
      }
    }
    return image;
  }

  PermutationGroup group() {
    PermutationGroup group = PermutationGroup.trivial(spins);
    for (Axis axis : axes) {
      group = group.with(shifted(spins, List.of(axis), new int[] {1}), spins).orElseThrow();
    }
    return group;
  }
}
