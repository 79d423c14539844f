package io.qep.reference.internal.classical;

import io.qep.models.BadInputException;
import io.qep.models.PauliSum;
import io.qep.reference.internal.Operands;
import io.qep.reference.internal.SpectralRange;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;

/** A sum of products of Z, as a function of spins that are ±1. */
public final class IsingEnergy {
  /** Energies that are closer than this share of the scale count as equal. */
  private static final double RESOLUTION = 1e-12;

  /** The last temperature of a run, relative to its first. */
  private static final double COOLING = 0.01;

  /** A flip that costs more than this many temperatures is refused without drawing a number. */
  private static final double HOPELESS = 20;

  private final double[] coefficients;
  private final int[][] spinsOf;
  private final int[][] termsOf;
  private final SpectralRange range;

  IsingEnergy(PauliSum operator) {
    requireDiagonal(operator);
    range = SpectralRange.of(operator);
    var terms = operator.terms().stream().filter(term -> term.string().size() > 0).toList();
    coefficients = terms.stream().mapToDouble(PauliSum.Term::coefficient).toArray();
    spinsOf = terms.stream().map(term -> term.string().readSites()).toArray(int[][]::new);
    int[] degrees = new int[operator.sites()];
    Arrays.stream(spinsOf).flatMapToInt(Arrays::stream).forEach(spin -> degrees[spin]++);
    termsOf = Arrays.stream(degrees).mapToObj(int[]::new).toArray(int[][]::new);
    for (int t = 0; t < spinsOf.length; t++) {
      for (int spin : spinsOf[t]) {
        termsOf[spin][--degrees[spin]] = t;
      }
    }
  }

  public static void requireDiagonal(PauliSum operator) {
    for (PauliSum.Term term : operator.terms()) {
      if (!term.string().isDiagonal()) {
        throw new BadInputException(
            "annealing is for classical spins, which have only products of Z, but there is a term "
                + term.string()
                + ". Remove it (for an ising-network, set its field to 0 and leave trainFields off),"
                + " or use the solver vmc or exact");
      }
    }
  }

  /** The value of a diagonal operator in a configuration. */
  static double value(PauliSum operator, int[] spins) {
    requireDiagonal(Operands.on(spins.length, operator));
    double sum = 0;
    for (PauliSum.Term term : operator.terms()) {
      double product = term.coefficient();
      for (int k = 0; k < term.string().size(); k++) {
        product *= spins[term.string().site(k)];
      }
      sum += product;
    }
    return sum;
  }

  double resolution() {
    return RESOLUTION * range.scale();
  }

  /** The energy without its constant term. */
  double of(int[] spins) {
    return Arrays.stream(termValues(spins)).sum();
  }

  /** The least change in energy that flipping one spin makes. */
  double cheapestFlip(int[] spins) {
    double[] values = termValues(spins);
    double least = Double.POSITIVE_INFINITY;
    for (int spin = 0; spin < spins.length; spin++) {
      least = Math.min(least, flipCost(spin, values));
    }
    return least;
  }

  /** One Metropolis run from a random start: the lowest configuration that it met, quenched. */
  int[] anneal(int sweeps, UniformRandomProvider random) {
    int[] spins = new int[termsOf.length];
    Arrays.setAll(spins, spin -> random.nextBoolean() ? 1 : -1);
    double[] values = termValues(spins);
    int[] best = spins.clone();
    double aboveBest = 0;
    double hottest = hottest();
    for (int sweep = 0; sweep < sweeps; sweep++) {
      double temperature = hottest * Math.pow(COOLING, (sweep + 0.5) / sweeps);
      for (int spin = 0; spin < spins.length; spin++) {
        double cost = flipCost(spin, values);
        if (cost <= 0
            || (cost < HOPELESS * temperature
                && random.nextDouble() < Math.exp(-cost / temperature))) {
          flip(spin, spins, values);
          aboveBest += cost;
          if (aboveBest < 0) {
            System.arraycopy(spins, 0, best, 0, spins.length);
            aboveBest = 0;
          }
        }
      }
    }
    return quench(best);
  }

  /** The local minimum that flipping single spins downhill leads to. */
  int[] quench(int[] start) {
    int[] spins = start.clone();
    double[] values = termValues(spins);
    boolean moved = true;
    while (moved) {
      moved = false;
      for (int spin = 0; spin < spins.length; spin++) {
        if (flipCost(spin, values) < -resolution()) {
          flip(spin, spins, values);
          moved = true;
        }
      }
    }
    return spins;
  }

  /** The typical cost of flipping the most tightly held spin among random neighbours. */
  private double hottest() {
    double largest = 0;
    for (int[] terms : termsOf) {
      double field = 0;
      for (int t : terms) {
        field = Math.hypot(field, coefficients[t]);
      }
      largest = Math.max(largest, field);
    }
    return 2 * largest;
  }

  private double[] termValues(int[] spins) {
    double[] values = coefficients.clone();
    for (int t = 0; t < values.length; t++) {
      for (int spin : spinsOf[t]) {
        values[t] *= spins[spin];
      }
    }
    return values;
  }

  private double flipCost(int spin, double[] values) {
    double sum = 0;
    for (int t : termsOf[spin]) {
      sum += values[t];
    }
    return -2 * sum;
  }

  private void flip(int spin, int[] spins, double[] values) {
    spins[spin] = -spins[spin];
    for (int t : termsOf[spin]) {
      values[t] = -values[t];
    }
  }
}
