package io.qep.vmc.internal.frame;

import io.qep.models.solver.Amplitudes;
import io.qep.numerics.Parallel;
import java.util.BitSet;
import org.apache.commons.numbers.complex.Complex;

/** Takes a state that is written out in full from a frame to the user's basis. */
final class FullVector {
  private FullVector() {}

  static Amplitudes leaving(Frame frame, Amplitudes framed) {
    Clifford circuit = frame.circuit();
    var vector = new Amplitudes(new double[1 << frame.spins()], new double[1 << frame.spins()]);
    int kept = vector.real().length - 1 - mask(circuit.tapered());
    int down = mask(circuit.down());
    for (int k = 0, s = 0; k < framed.real().length; k++, s = (s - kept) & kept) {
      set(vector, s | down, get(framed, k));
    }
    for (int t = circuit.turns().size() - 1; t >= 0; t--) {
      turnBack(circuit.turns().get(t), vector);
    }
    for (int i = 0; i < frame.spins(); i++) {
      Complex[][] states = frame.axes().rotations().get(i).states();
      for (int s = 0; s < vector.real().length; s++) {
        if ((s >> i & 1) == 0) {
          Complex upper = get(vector, s);
          Complex lower = get(vector, s | 1 << i);
          for (int z = 0; z < 2; z++) {
            set(vector, s | z << i, states[0][z].multiply(upper).add(states[1][z].multiply(lower)));
          }
        }
      }
    }
    return vector;
  }

  /** By (1 + iP)/√2. */
  private static void turnBack(Word axis, Amplitudes vector) {
    Parallel.checkInterrupt();
    int flips = mask(axis.flips());
    int reads = mask(axis.reads());
    Complex phase = Complex.I;
    for (int k = 0; k < axis.turns(); k++) {
      phase = phase.multiplyImaginary(1);
    }
    for (int s = 0; s < vector.real().length; s++) {
      int t = s ^ flips;
      if (s <= t) {
        Complex own = get(vector, s);
        Complex other = get(vector, t);
        set(vector, s, mixed(own, phase, other, t & reads));
        set(vector, t, mixed(other, phase, own, s & reads));
      }
    }
  }

  private static Complex mixed(Complex own, Complex phase, Complex other, int down) {
    return own.add(phase.multiply(other).multiply(1 - 2 * (Integer.bitCount(down) % 2)))
        .multiply(Math.sqrt(0.5));
  }

  private static int mask(BitSet spins) {
    return spins.stream().map(i -> 1 << i).sum();
  }

  private static Complex get(Amplitudes vector, int index) {
    return Complex.ofCartesian(vector.real()[index], vector.imaginary()[index]);
  }

  private static void set(Amplitudes vector, int index, Complex value) {
    vector.real()[index] = value.real();
    vector.imaginary()[index] = value.imag();
  }
}
