package io.qep.internal.mps;

import java.util.Arrays;
import java.util.Map;

/** The states of a bond, in sectors of one charge each. */
record Space(Charge charge, int[] charges, int[] sizes) {
  /** One state. */
  static Space single(Charge charge, int value) {
    return new Space(charge, new int[] {charge.reduce(value)}, new int[] {1});
  }

  /** From the size of the sector of each charge. */
  static Space of(Charge charge, Map<Integer, Integer> sectors) {
    int[] charges = new int[sectors.size()];
    int[] sizes = new int[sectors.size()];
    int count = 0;
    for (Map.Entry<Integer, Integer> sector : sectors.entrySet()) {
      if (sector.getValue() > 0) {
        charges[count] = sector.getKey();
        sizes[count++] = sector.getValue();
      }
    }
    return new Space(charge, Arrays.copyOf(charges, count), Arrays.copyOf(sizes, count));
  }

  int sectors() {
    return sizes.length;
  }

  /** The sector with a charge, or −1. */
  int indexOf(int value) {
    int wanted = charge.reduce(value);
    for (int sector = 0; sector < charges.length; sector++) {
      if (charges[sector] == wanted) {
        return sector;
      }
    }
    return -1;
  }

  /** The states that come before a sector. */
  int start(int sector) {
    int start = 0;
    for (int k = 0; k < sector; k++) {
      start += sizes[k];
    }
    return start;
  }

  int size() {
    return start(sizes.length);
  }
}
