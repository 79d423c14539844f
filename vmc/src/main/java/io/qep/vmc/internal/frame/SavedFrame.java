package io.qep.vmc.internal.frame;

import io.qep.models.BadInputException;
import io.qep.models.solver.Snapshot;
import io.qep.vmc.internal.spin.SpinAnsatz;
import java.nio.BufferUnderflowException;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * The snapshot of a state in a frame. Its numbers are the format, the spins, the rounding, nine for
 * each spin's axes, the tapered spins, those that are down, the number of quarter turns, the flips
 * and reads of each, and at last those of the state. A set of spins is its size and its members.
 */
public record SavedFrame(Frame frame, Snapshot state) {
  private static final String KIND = "in a frame of its own, ";
  private static final int FORMAT = 1;

  public static boolean isIn(Snapshot snapshot) {
    return snapshot.shape().startsWith(KIND);
  }

  public Snapshot snapshot() {
    DoubleStream.Builder numbers = DoubleStream.builder();
    numbers.add(FORMAT).add(frame.spins()).add(frame.axes().rounding());
    frame.axes().rotations().forEach(own -> Arrays.stream(own.entries()).forEach(numbers));
    write(frame.circuit().tapered(), numbers);
    write(frame.circuit().down(), numbers);
    numbers.add(frame.circuit().turns().size());
    for (Word axis : frame.circuit().turns()) {
      write(axis.flips(), numbers);
      write(axis.reads(), numbers);
    }
    Arrays.stream(state.parameters()).forEach(numbers);
    return new Snapshot(KIND + state.shape(), numbers.build().toArray());
  }

  private static void write(BitSet set, DoubleStream.Builder numbers) {
    numbers.add(set.cardinality());
    set.stream().forEach(numbers::add);
  }

  /** For a system of so many spins. */
  public static SavedFrame read(Snapshot snapshot, int spins) {
    DoubleBuffer numbers = DoubleBuffer.wrap(snapshot.parameters());
    try {
      double format = numbers.get();
      if (format != FORMAT) {
        throw new BadInputException(
            "the saved wavefunction has a frame of format "
                + Math.round(format)
                + ", and this version of qep reads format "
                + FORMAT);
      }
      SpinAnsatz.requireSpins(snapshot, numbers.get(), spins);
      double rounding = numbers.get();
      List<Rotation> rotations = new ArrayList<>();
      for (double[] entries = new double[9]; rotations.size() < spins; ) {
        numbers.get(entries);
        rotations.add(new Rotation(entries));
      }
      BitSet tapered = set(numbers, spins);
      BitSet down = set(numbers, spins);
      List<Word> turns = new ArrayList<>();
      for (double count = numbers.get(); turns.size() < count; ) {
        turns.add(Word.of(spins, set(numbers, spins), set(numbers, spins)));
      }
      double[] rest = new double[numbers.remaining()];
      numbers.get(rest);
      return new SavedFrame(
          new Frame(new Axes(rotations, rounding), new Clifford(spins, turns, tapered, down)),
          new Snapshot(snapshot.shape().substring(KIND.length()), rest));
    } catch (BufferUnderflowException e) {
      throw damaged();
    }
  }

  private static BitSet set(DoubleBuffer numbers, int spins) {
    var set = new BitSet();
    for (double left = numbers.get(); left > 0; left--) {
      double spin = numbers.get();
      if (!(spin >= 0 && spin < spins)) {
        throw damaged();
      }
      set.set((int) spin);
    }
    return set;
  }

  private static BadInputException damaged() {
    return new BadInputException("the numbers of the saved wavefunction do not make up its frame");
  }
}
