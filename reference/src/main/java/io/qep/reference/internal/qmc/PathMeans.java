package io.qep.reference.internal.qmc;

import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Estimators of some operators over a part of a path. A product of Z is its mean on a grid of times
 * that starts anywhere, with 64 of them in a word. X is the rate of a spin's kinks over its h.
 */
final class PathMeans {
  /** The times of the grid for each cut of a line. Fewer would add to the noise. */
  private static final double FINENESS = 8;

  /** A term under this share of its operator's largest is read on the first word alone. */
  private static final double SLIGHT = 1e-3;

  private final IsingAction action;
  private final int operatorCount;

  /** The terms of all operators: each one's operator, its coefficient, and its distinct string. */
  private final int[] owners;

  private final double[] coefficients;
  private final int[] numbers;

  /** The strings: where the spins of each end, whether it is an X, and whether it is slight. */
  private final int[] sites;

  private final int[] ends;
  private final boolean[] transverse;
  private final boolean[] slight;

  PathMeans(IsingAction action, List<PauliSum> operators) {
    this.action = action;
    operatorCount = operators.size();
    int count = operators.stream().mapToInt(operator -> operator.terms().size()).sum();
    owners = new int[count];
    coefficients = new double[count];
    numbers = new int[count];
    boolean[] large = new boolean[count];
    Map<PauliString, Integer> strings = new LinkedHashMap<>();
    int next = 0;
    for (int k = 0; k < operatorCount; k++) {
      double largest = operators.get(k).largestCoefficient();
      for (PauliSum.Term term : operators.get(k).terms()) {
        owners[next] = k;
        coefficients[next] = term.coefficient();
        numbers[next] = strings.computeIfAbsent(term.string(), unseen -> strings.size());
        large[numbers[next++]] |= Math.abs(term.coefficient()) >= SLIGHT * largest;
      }
    }
    List<PauliString> distinct = new ArrayList<>(strings.keySet());
    sites = new int[distinct.stream().mapToInt(PauliString::size).sum()];
    ends = new int[distinct.size() + 1];
    transverse = new boolean[distinct.size()];
    slight = new boolean[distinct.size()];
    for (int s = 0; s < distinct.size(); s++) {
      PauliString string = distinct.get(s);
      for (int k = 0; k < string.size(); k++) {
        sites[ends[s] + k] = string.site(k);
      }
      ends[s + 1] = ends[s] + string.size();
      transverse[s] = !string.isDiagonal();
      slight[s] = !large[s];
    }
  }

  /** For one chain. */
  Reader reader() {
    return new Reader();
  }

  /** Holds the scratch of a thread. */
  final class Reader {
    private final LineMeans line = new LineMeans(action);
    private final double[] means = new double[transverse.length];
    private final double[] summed = new double[2 * action.spins()];
    private long[] bits = new long[0];
    private int words;

    /** Lays the grid between two times. Each word is a coarse grid of its own. */
    Reader grid(Path path, double from, double to, UniformRandomProvider random) {
      words = (int) Math.max(1, Math.ceil(FINENESS * action.meanRate() * (to - from) / Long.SIZE));
      bits = bits.length == words * action.spins() ? bits : new long[words * action.spins()];
      double step = (to - from) / Long.SIZE / words;
      double start = from + step * random.nextDouble();
      for (int i = 0; i < action.spins(); i++) {
        Arrays.fill(bits, i * words, (i + 1) * words, path.first(i) < 0 ? -1L : 0);
        Times kinks = path.kinks(i);
        for (int k = 0; k < kinks.size() && kinks.time(k) < to; k++) {
          int slice = (int) Math.max(0, Math.ceil((kinks.time(k) - start) / step));
          int bit = slice / words;
          long later = bit >= Long.SIZE - 1 ? 0 : -2L << bit;
          long here = bit >= Long.SIZE ? 0 : -1L << bit;
          for (int word = 0, first = slice % words; word < words; word++) {
            bits[i * words + word] ^= word < first ? later : here;
          }
        }
      }
      for (int s = 0; s < means.length; s++) {
        means[s] = transverse[s] ? 0 : product(s);
      }
      return this;
    }

    private double product(int string) {
      int used = slight[string] ? 1 : words;
      int down = 0;
      for (int word = 0; word < used; word++) {
        long odd = 0;
        for (int k = ends[string]; k < ends[string + 1]; k++) {
          odd ^= bits[sites[k] * words + word];
        }
        down += Long.bitCount(odd);
      }
      return 1 - 2.0 * down / (Long.SIZE * used);
    }

    /** Takes each X from its kinks, under the fields of some H. Covariances need this form. */
    Reader counted(Path path, double from, double to, IsingAction fields) {
      for (int s = 0; s < means.length; s++) {
        if (transverse[s]) {
          means[s] = kinkRate(path, sites[ends[s]], from, to, fields);
        }
      }
      return this;
    }

    /** Takes each X and each lone Z from the exact sum over its line. */
    Reader summed(Path path, double from, double to, UniformRandomProvider random) {
      Arrays.fill(summed, Double.NaN);
      for (int s = 0; s < means.length; s++) {
        if (ends[s + 1] - ends[s] == 1) {
          int spin = sites[ends[s]];
          if (Double.isNaN(summed[2 * spin])) {
            line.sum(path, spin, from, to, random);
            summed[2 * spin] = line.longitudinal();
            summed[2 * spin + 1] =
                action.transverse(spin) < 0 ? -line.transverse() : line.transverse();
          }
          means[s] = summed[2 * spin + (transverse[s] ? 1 : 0)];
        }
      }
      return this;
    }

    /** The value of each operator, from a place on. */
    void write(double[] values, int offset) {
      Arrays.fill(values, offset, offset + operatorCount, 0);
      for (int t = 0; t < owners.length; t++) {
        values[offset + owners[t]] += coefficients[t] * means[numbers[t]];
      }
    }
  }

  /** Over the spin's h, with its sign. */
  static double kinkRate(Path path, int spin, double from, double to, IsingAction fields) {
    Times kinks = path.kinks(spin);
    int count = kinks.before(to) - kinks.before(from);
    return fields.rate(spin) == 0 ? 0 : count / (fields.transverse(spin) * (to - from));
  }
}
