package io.qep.internal.symmetry;

import io.qep.numerics.Vectorization;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The least of a configuration's images, with one image in each entry of two arrays. */
interface LeastImage {
  /** The arrays' lengths are multiples of this, and it is the length of a thread's scratch. */
  int PADDING = 8;

  LeastImage BEST = Vectorization.enabled() ? Lanes.create() : new Scalar();

  /** The least a ⊕ b. */
  long ofXor(long[] a, long[] b, long[] scratch);

  /** The least a ∨ b. */
  long ofOr(long[] a, long[] b, long[] scratch);

  /** The twin of {@link Lanes}. */
  final class Scalar implements LeastImage {
    @Override
    public long ofXor(long[] a, long[] b, long[] scratch) {
      long least = Long.MAX_VALUE;
      for (int g = 0; g < a.length; g++) {
        least = Math.min(least, a[g] ^ b[g]);
      }
      return least;
    }

    @Override
    public long ofOr(long[] a, long[] b, long[] scratch) {
      long least = Long.MAX_VALUE;
      for (int g = 0; g < a.length; g++) {
        least = Math.min(least, a[g] | b[g]);
      }
      return least;
    }
  }

  /** On the Vector API, with two minima so that neither waits for the other. */
  final class Lanes implements LeastImage {
    private static final VectorSpecies<Long> SPECIES =
        LongVector.SPECIES_PREFERRED.length() < 4 ? LongVector.SPECIES_128 : LongVector.SPECIES_256;
    private static final int LANES = SPECIES.length();

    /** Keeps the vector module from being linked where it is absent. */
    static LeastImage create() {
      return new Lanes();
    }

    @Override
    public long ofXor(long[] a, long[] b, long[] scratch) {
      LongVector even = LongVector.broadcast(SPECIES, Long.MAX_VALUE);
      LongVector odd = even;
      for (int g = 0; g < a.length; g += 2 * LANES) {
        even = even.min(load(a, g).lanewise(VectorOperators.XOR, load(b, g)));
        odd = odd.min(load(a, g + LANES).lanewise(VectorOperators.XOR, load(b, g + LANES)));
      }
      return least(even.min(odd), scratch);
    }

    @Override
    public long ofOr(long[] a, long[] b, long[] scratch) {
      LongVector even = LongVector.broadcast(SPECIES, Long.MAX_VALUE);
      LongVector odd = even;
      for (int g = 0; g < a.length; g += 2 * LANES) {
        even = even.min(load(a, g).or(load(b, g)));
        odd = odd.min(load(a, g + LANES).or(load(b, g + LANES)));
      }
      return least(even.min(odd), scratch);
    }

    private static LongVector load(long[] values, int at) {
      return LongVector.fromArray(SPECIES, values, at);
    }

    /**
     * Without AVX-512, Java 17 compiles neither a minimum over lanes of longs nor a read of one.
     */
    private static long least(LongVector vector, long[] scratch) {
      vector.intoArray(scratch, 0);
      return Math.min(
          Math.min(scratch[0], scratch[1]), Math.min(scratch[LANES - 2], scratch[LANES - 1]));
    }
  }
}
