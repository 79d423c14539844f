package io.qep.reference.internal.exact;

import io.qep.models.PauliDetector;
import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Warning;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Shots from all the amplitudes of a state. A Clifford rotation makes a commuting group diagonal,
 * and a basis state is then drawn with probability |amplitude|².
 *
 * <p>A string P that flips spin q anticommutes with Z on q, so U = (P + Z)/√2 is unitary and takes
 * P to Z. Another string Q of the group becomes QPZ if it flips q, and stays as it is otherwise.
 * Then nothing flips q, so there is at most one such step for each spin.
 */
final class ExactDetector extends PauliDetector {
  /** i^turns × (X on the bits of flip) × (Z on the bits of read). */
  private record Word(int turns, int flip, int read) {
    static Word of(PauliString string) {
      return new Word(string.yCount() % 4, mask(string.flippedSites()), mask(string.readSites()));
    }

    private static int mask(int[] sites) {
      return Arrays.stream(sites).map(site -> 1 << site).sum();
    }

    Word times(Word right) {
      int swaps = Integer.bitCount(read & right.flip);
      return new Word((turns + right.turns + 2 * swaps) % 4, flip ^ right.flip, read ^ right.read);
    }

    /** The element that takes a basis state to its flipped one, without an odd factor of i. */
    int sign(int from) {
      return 1 - 2 * ((Integer.bitCount(from & read) + turns / 2) & 1);
    }
  }

  private final StateVector state;
  private final Measurement doubt;

  ExactDetector(StateVector state, List<PauliSum> observables, List<Warning> warnings) {
    super(observables);
    this.state = state;
    doubt = Measurement.exact(new double[observables.size()]).withWarnings(warnings);
  }

  @Override
  protected int[][] draw(
      List<PauliString> group, int batches, int shotsEach, UniformRandomProvider random) {
    Word[] words = group.stream().map(Word::of).toArray(Word[]::new);
    double[] cumulative = diagonalize(words);
    int size = 1 << state.spins();
    int[][] sums = new int[words.length][batches];
    for (int b = 0; b < batches; b++) {
      for (int shot = 0; shot < shotsEach; shot++) {
        double u = random.nextDouble() * cumulative[size - 1];
        int outcome = 0;
        for (int step = size / 2; step > 0; step /= 2) {
          outcome += cumulative[outcome + step - 1] <= u ? step : 0;
        }
        for (int s = 0; s < words.length; s++) {
          sums[s][b] += words[s].sign(outcome);
        }
      }
    }
    return sums;
  }

  @Override
  public Measurement doubt() {
    return doubt;
  }

  /** Makes the words diagonal, and returns the running sum of the probabilities in that basis. */
  private double[] diagonalize(Word[] words) {
    int size = 1 << state.spins();
    boolean complex = state.isComplex() || Arrays.stream(words).anyMatch(w -> w.turns() % 2 == 1);
    double[] psi = Arrays.copyOf(state.amplitudes(), complex ? 2 * size : size);
    for (int s = 0; s < words.length; s++) {
      Word pivot = words[s];
      int bit = Integer.lowestOneBit(pivot.flip());
      if (bit != 0) {
        rotate(psi, size, pivot, bit);
        Word factor = pivot.times(new Word(0, 0, bit));
        words[s] = new Word(0, 0, bit);
        for (int later = s + 1; later < words.length; later++) {
          if ((words[later].flip() & bit) != 0) {
            words[later] = words[later].times(factor);
          }
        }
      }
    }
    double sum = 0;
    for (int i = 0; i < size; i++) {
      sum += psi[i] * psi[i] + (complex ? psi[size + i] * psi[size + i] : 0);
      psi[i] = sum;
    }
    return psi;
  }

  /** Applies P + Z in place. The factor 1/√2 is left to the sum of the probabilities. */
  private static void rotate(double[] psi, int size, Word pivot, int bit) {
    boolean imaginary = pivot.turns() % 2 == 1;
    for (int pair = 0; pair < size / 2; pair++) {
      int up = 2 * pair - (pair & (bit - 1));
      int down = up ^ pivot.flip();
      double fromUp = pivot.sign(up);
      double fromDown = pivot.sign(down);
      double upReal = psi[up];
      double downReal = psi[down];
      double upImaginary = psi.length > size ? psi[size + up] : 0;
      double downImaginary = psi.length > size ? psi[size + down] : 0;
      psi[up] = fromDown * (imaginary ? -downImaginary : downReal) + upReal;
      psi[down] = fromUp * (imaginary ? -upImaginary : upReal) - downReal;
      if (psi.length > size) {
        psi[size + up] = fromDown * (imaginary ? downReal : downImaginary) + upImaginary;
        psi[size + down] = fromUp * (imaginary ? upReal : upImaginary) - downImaginary;
      }
    }
  }
}
