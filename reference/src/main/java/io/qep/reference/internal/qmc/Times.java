package io.qep.reference.internal.qmc;

import java.util.Arrays;

/** A growing list of imaginary times in rising order, each with a value. */
final class Times {
  private double[] times = new double[8];
  private double[] values = new double[8];
  private int size;

  int size() {
    return size;
  }

  double time(int k) {
    return times[k];
  }

  double value(int k) {
    return values[k];
  }

  void clear() {
    size = 0;
  }

  private void reserve(int wanted) {
    if (wanted > times.length) {
      times = Arrays.copyOf(times, 2 * wanted);
      values = Arrays.copyOf(values, 2 * wanted);
    }
  }

  /** After all the others. */
  void add(double time, double value) {
    reserve(size + 1);
    times[size] = time;
    values[size++] = value;
  }

  /** Takes in the times of another list, with values that alternate from a first one. */
  void merge(Times other, double first) {
    reserve(size + other.size);
    int own = size - 1;
    double value = other.size % 2 == 1 ? first : -first;
    for (int k = other.size - 1, to = size + k; k >= 0; k--, value = -value) {
      double time = other.times[k];
      for (; own >= 0 && times[own] > time; own--, to--) {
        times[to] = times[own];
        values[to] = values[own];
      }
      times[to] = time;
      values[to--] = value;
    }
    size += other.size;
  }

  /** How many come before a time. */
  int before(double time) {
    int place = Arrays.binarySearch(times, 0, size, time);
    return place < 0 ? -place - 1 : place;
  }
}
