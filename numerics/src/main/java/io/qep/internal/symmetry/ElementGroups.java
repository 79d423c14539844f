package io.qep.internal.symmetry;

import java.util.Arrays;

/** Sorts the entries of a sparse matrix by their complex values, one batch after another. */
final class ElementGroups {
  private final int[] entries;
  private int[] ends = new int[64];
  private double[] values = new double[2 * ends.length];
  private int size;
  private int groups;

  /** The open batch: its entries, the group of each, and a hash table of its groups, plus one. */
  private final int[] waiting;

  private final int[] owners;
  private final int[] table;
  private int count;
  private int firstGroup;

  /** For so many batches, of at most so many entries each. */
  ElementGroups(int batch, int batches) {
    entries = new int[batch * batches];
    waiting = new int[batch];
    owners = new int[batch];
    table = new int[4 * Integer.highestOneBit(batch)];
  }

  void add(int entry, double real, double imaginary) {
    long bits = Double.doubleToRawLongBits(real + Math.PI * imaginary);
    int slot = (int) (((bits ^ (bits >>> 32)) * 0x9E3779B97F4A7C15L) >>> 40) & (table.length - 1);
    int group = table[slot] - 1;
    while (group >= firstGroup
        && (values[2 * group] != real || values[2 * group + 1] != imaginary)) {
      slot = (slot + 1) & (table.length - 1);
      group = table[slot] - 1;
    }
    if (group < firstGroup) {
      group = open(real, imaginary);
      table[slot] = group + 1;
    }
    ends[group]++;
    owners[count] = group;
    waiting[count++] = entry;
  }

  private int open(double real, double imaginary) {
    if (groups == ends.length) {
      ends = Arrays.copyOf(ends, 2 * groups);
      values = Arrays.copyOf(values, 4 * groups);
    }
    values[2 * groups] = real;
    values[2 * groups + 1] = imaginary;
    return groups++;
  }

  /** Ends a batch. */
  void close() {
    for (int group = firstGroup; group < groups; group++) {
      int members = ends[group];
      ends[group] = size;
      size += members;
    }
    for (int k = 0; k < count; k++) {
      entries[ends[owners[k]]++] = waiting[k];
    }
    count = 0;
    firstGroup = groups;
  }

  int[] entries() {
    return Arrays.copyOf(entries, size);
  }

  /** Where the entries of each group end. */
  int[] ends() {
    return Arrays.copyOf(ends, groups);
  }

  /** The real and the imaginary part for each group. */
  double[] values() {
    return Arrays.copyOf(values, 2 * groups);
  }
}
