package io.qep.reference.internal.qmc;

import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Estimators of some operators over a part of a path. A product of Z is its mean on a grid of times
 * that starts anywhere, with 64 of them in a word. X is the rate of a spin's kinks over its h.
 */
final class PathMeans {
  /** The times of the grid for each cut of a line. Fewer would add to the noise. */
  private static final double FINENESS = 8;

  /**
   * Products under this share of their operator's largest term are its tail. If those are many,
   * only a few are drawn for each path, so that a measurement costs no more than a sweep.
   */
  private static final double SLIGHT = 1e-3;

  /** The terms for each spin from which a tail is long. */
  private static final int LONG_TAIL = 8;

  private final IsingAction action;
  private final IsingAction.Choice[] tails;

  /** The other terms of all operators: each one's operator, coefficient and distinct string. */
  private final int[] owners;

  private final double[] coefficients;
  private final int[] numbers;

  /** The spins of each string, and whether it is an X. */
  private final int[][] sites;

  private final boolean[] transverse;

  PathMeans(IsingAction action, List<PauliSum> operators) {
    this.action = action;
    tails = new IsingAction.Choice[operators.size()];
    List<PauliSum.Term> terms = new ArrayList<>();
    IntStream.Builder owning = IntStream.builder();
    for (int k = 0; k < tails.length; k++) {
      double least = SLIGHT * operators.get(k).largestCoefficient();
      Predicate<PauliSum.Term> slight =
          term -> term.string().size() > 1 && Math.abs(term.coefficient()) < least;
      boolean drawn =
          operators.get(k).terms().stream().filter(slight).count()
              > (long) LONG_TAIL * action.spins();
      List<IsingAction.Coupling> tail = new ArrayList<>();
      for (PauliSum.Term term : operators.get(k).terms()) {
        if (drawn && slight.test(term)) {
          tail.add(new IsingAction.Coupling(term.coefficient(), term.string().readSites()));
        } else {
          terms.add(term);
          owning.add(k);
        }
      }
      tails[k] = IsingAction.Choice.of(tail);
    }
    owners = owning.build().toArray();
    coefficients = terms.stream().mapToDouble(PauliSum.Term::coefficient).toArray();
    Map<PauliString, Integer> strings = new LinkedHashMap<>();
    numbers =
        terms.stream()
            .mapToInt(term -> strings.computeIfAbsent(term.string(), unseen -> strings.size()))
            .toArray();
    sites = new int[strings.size()][];
    transverse = new boolean[strings.size()];
    strings.forEach(
        (string, s) -> {
          transverse[s] = !string.isDiagonal();
          sites[s] = transverse[s] ? string.flippedSites() : string.readSites();
        });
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
    private final double[] tailMeans = new double[tails.length];
    private long[] bits = new long[0];
    private int words;

    /** Lays the grid between two times. */
    Reader grid(Path path, double from, double to, UniformRandomProvider random) {
      words = (int) Math.max(1, Math.ceil(FINENESS * action.meanRate() * (to - from) / Long.SIZE));
      bits = bits.length == words * action.spins() ? bits : new long[words * action.spins()];
      double step = (to - from) / Long.SIZE / words;
      double start = from + step * random.nextDouble();
      for (int i = 0; i < action.spins(); i++) {
        Times kinks = path.kinks(i);
        long value = path.first(i) < 0 ? -1L : 0;
        for (int word = 0, k = 0; word < words; word++) {
          long own = value;
          for (; k < kinks.size(); k++, value = ~value) {
            double slice = Math.ceil((kinks.time(k) - start) / step) - (double) word * Long.SIZE;
            if (slice >= Long.SIZE) {
              break;
            }
            own ^= -1L << (int) Math.max(0, slice);
          }
          bits[i * words + word] = own;
        }
      }
      for (int s = 0; s < means.length; s++) {
        means[s] = transverse[s] ? 0 : product(sites[s]);
      }
      for (int k = 0; k < tails.length; k++) {
        int draws = tails[k].total() > 0 ? action.spins() : 0;
        tailMeans[k] = 0;
        for (int draw = 0; draw < draws; draw++) {
          IsingAction.Coupling one = tails[k].at(random.nextDouble());
          tailMeans[k] +=
              Math.signum(one.strength()) * product(one.sites()) * tails[k].total() / draws;
        }
      }
      return this;
    }

    private double product(int[] spins) {
      int down = 0;
      for (int word = 0; word < words; word++) {
        long odd = 0;
        for (int spin : spins) {
          odd ^= bits[spin * words + word];
        }
        down += Long.bitCount(odd);
      }
      return 1 - 2.0 * down / (Long.SIZE * words);
    }

    /** Takes each X from its kinks, under the fields of some H. Covariances need this form. */
    Reader counted(Path path, double from, double to, IsingAction fields) {
      for (int s = 0; s < means.length; s++) {
        if (transverse[s]) {
          means[s] = kinkRate(path, sites[s][0], from, to, fields);
        }
      }
      return this;
    }

    /** Takes each X and each lone Z from the exact sum over its line. */
    Reader summed(Path path, double from, double to, UniformRandomProvider random) {
      Arrays.fill(summed, Double.NaN);
      for (int s = 0; s < means.length; s++) {
        if (sites[s].length == 1) {
          int spin = sites[s][0];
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
      System.arraycopy(tailMeans, 0, values, offset, tailMeans.length);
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
