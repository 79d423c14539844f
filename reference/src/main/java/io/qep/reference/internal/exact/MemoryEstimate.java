package io.qep.reference.internal.exact;

import io.qep.models.BadInputException;
import io.qep.models.ComputationException;
import io.qep.numerics.Lanczos;
import java.util.Locale;
import java.util.function.Supplier;

/**
 * The heap that exact diagonalization needs for one system and its gradient.
 *
 * @param orbits their number in a sector of the space group, and else 0
 */
public record MemoryEstimate(
    Basis basis, boolean complex, Lanczos lanczos, int level, double orbits) {
  /** An array's length is an int. */
  private static final int MAX_BITS = 30;

  /** The state, two nudged ones or the vectors of conjugate gradients, beyond those of Lanczos. */
  private static final int FURTHER_VECTORS = 3;

  /** Large arrays end up in the old generation, which is not the whole heap. */
  private static final double USABLE = 0.7;

  /** The share that every collector lets long-lived arrays fill. */
  private static final double OLD_GENERATION = 0.65;

  private static final String SAMPLE = "use the vmc solver, which stores no amplitudes";

  MemoryEstimate(Basis basis, boolean complex, Lanczos lanczos) {
    this(basis, complex, lanczos, 0, 0);
  }

  public MemoryEstimate atLevel(int index) {
    return new MemoryEstimate(basis, complex, lanczos, Math.max(0, index), orbits);
  }

  MemoryEstimate ofOrbits(double count) {
    return new MemoryEstimate(basis, complex, lanczos, level, count);
  }

  /** What is left for a stored matrix, beside the vectors of a search. */
  static long spareBytes(int length) {
    return (long) (OLD_GENERATION * Runtime.getRuntime().maxMemory() - 8.0 * Double.BYTES * length);
  }

  boolean fits() {
    return !isPastAnyHeap() && heapNeeded() <= Runtime.getRuntime().maxMemory();
  }

  private boolean isPastAnyHeap() {
    return orbits > 0
        ? orbits > 1 << (MAX_BITS - 1)
        : basis.spins() > MAX_BITS - (basis.isWhole() && complex ? 1 : 0);
  }

  /** Refuses what this process cannot hold so many times at once. */
  public void require(int copies) {
    require(copies, Runtime.getRuntime().maxMemory());
  }

  void require(int copies, long heap) {
    int spins = basis.spins();
    if (orbits > 0 && isPastAnyHeap()) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "%s has %.1e states, which no heap holds: %s",
              subject(),
              orbits,
              SAMPLE));
    }
    if (!basis.isWhole() && isPastAnyHeap()) {
      throw new BadInputException(
          subject()
              + " stops at "
              + MAX_BITS
              + " spins on any heap, unless a space group makes it smaller: "
              + SAMPLE);
    }
    if (isPastAnyHeap()) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "%s needs 2^%d amplitudes, %s for each vector, and stops at %d spins (%d if complex)"
                  + " on any heap: %s",
              subject(),
              spins,
              spins > 60 ? "over 10^10 GB" : size(Math.scalb(complex ? 16.0 : 8.0, spins)),
              MAX_BITS,
              MAX_BITS - 1,
              SAMPLE));
    }
    double each = heapNeeded();
    if (each > heap) {
      throw new BadInputException(shortage(each, "", heap) + ", or " + SAMPLE);
    }
    if (each * copies > heap) {
      throw new BadInputException(
          shortage(each * copies, " to settle " + copies + " examples at once", heap)
              + ", run with --threads "
              + (int) (heap / each)
              + ", or "
              + SAMPLE);
    }
  }

  /**
   * Does some work on such a system, if it fits. Other users of the heap may still crowd it out.
   */
  <T> T within(Supplier<T> work) {
    require(1);
    try {
      return work.get();
    } catch (OutOfMemoryError e) {
      throw new ComputationException(
          subject()
              + " ran out of memory: it needs "
              + size(heapNeeded())
              + " of free heap for each system in progress. Raise Java's -Xmx, use fewer threads,"
              + " or "
              + SAMPLE,
          e);
    }
  }

  private double heapNeeded() {
    long diagonal = orbits > 0 ? (long) orbits : basis.size();
    long vector = complex ? 2 * diagonal : diagonal;
    // The free state and both nudged ones keep the levels under them, and a search the next one.
    double levels = level == 0 ? 0 : 3.0 * level + 2;
    return Double.BYTES
        * (lanczos.workspace(vector)
            + (FURTHER_VECTORS + levels) * vector
            + (orbits > 0 ? 4 : 1) * diagonal)
        / USABLE;
  }

  private String shortage(double needed, String purpose, long heap) {
    return String.format(
        Locale.ROOT,
        "%s needs %s of heap%s, and Java has %s: raise its -Xmx",
        subject(),
        size(needed),
        purpose,
        size((double) heap));
  }

  private String subject() {
    return "exact diagonalization of "
        + basis.spins()
        + (complex ? " spins (complex)" : " spins")
        + (basis.isWhole() && orbits == 0 ? "" : " in a sector")
        + (level == 0 ? "" : " up to level " + level);
  }

  private static String size(double bytes) {
    return bytes < 0x1p30
        ? String.format(Locale.ROOT, "%.0f MB", bytes / 0x1p20)
        : String.format(Locale.ROOT, "%,.1f GB", bytes / 0x1p30);
  }
}
